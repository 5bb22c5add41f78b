/* A function that can fail returns false and fills the struct error that is its last argument. */
#ifndef LUTLIB_BASE_ERROR_H
#define LUTLIB_BASE_ERROR_H

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "lutlib/base/macros.h"

/* These are the tools' exit codes. */
enum status {
    STATUS_OK = 0,
    STATUS_INVALID = 1,     /* the input was read and is wrong */
    STATUS_USAGE = 2,       /* wrong usage, or a file that cannot be opened or written */
    STATUS_NO_DEVICE = 3,   /* no adapter, no panel, wrong chip, link lost; nothing was burned */
    STATUS_REFUSED = 4,     /* a burn was refused or declined; nothing was burned */
    STATUS_BURN_FAILED = 5, /* a burn began and did not verify */
};

/* A line and column, counted from 1, or a byte offset. All zero is the file as a whole. */
struct place {
    uint32_t line;
    uint32_t column;
    uint32_t offset;
    bool has_offset;
};

#define NO_PLACE ((struct place){0})

struct error {
    enum status status;
    struct place place;
    char file[1024];
    char message[1024]; /* the cause, then the mend */
};

struct place place_at_line(size_t line, size_t column);
struct place place_at_offset(size_t offset);
bool place_is_known(struct place place);

void error_set(struct error *error, enum status status, struct place place, const char *format, ...)
    PRINTF_LIKE(4, 5);

/* Puts context in front of the message: "band 2: ". */
void error_prefix(struct error *error, const char *format, ...) PRINTF_LIKE(2, 3);
void error_append(struct error *error, const char *format, ...) PRINTF_LIKE(2, 3);

/* Names the file that the place is in, unless a nested reader has named its own. */
void error_name_file(struct error *error, const char *path);

/* Like vsnprintf, but text that does not fit ends in "..." on a character boundary. */
void message_format(char *message, size_t size, const char *format, va_list arguments)
    PRINTF_LIKE(3, 0);

/* For `return FAIL(...)`. Macros, so that the static analyser sees the false. */
#define FAIL(error, status, ...) (error_set(error, status, NO_PLACE, __VA_ARGS__), false)
#define FAIL_AT(error, place, ...) (error_set(error, STATUS_INVALID, place, __VA_ARGS__), false)
#define FAIL_NO_MEMORY(error) FAIL(error, STATUS_USAGE, "out of memory")

#endif
