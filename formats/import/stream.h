/* Arrays that hold a whole start-up sequence, with the LUT as one of its commands. */
#ifndef FORMATS_IMPORT_STREAM_H
#define FORMATS_IMPORT_STREAM_H

#include "lutlib/model/program.h"

#define STREAM_MAX_COMMANDS 256
#define STREAM_MAX_BYTES 4096

/* The commands point into `data`, so a stream is not to be copied. */
struct stream {
    const char *form; /* in words */
    bool is_exact;    /* some table has just the length that the chip takes */
    bool lacks_end_mark;
    bool is_ambiguous; /* another form fits as well, and sends something else */
    size_t oddities;   /* commands of a length that the chip does not take */
    struct command commands[STREAM_MAX_COMMANDS];
    size_t count;
    uint8_t data[STREAM_MAX_BYTES];
    size_t length;
};

/* True only if the bytes follow one of the known forms throughout, and load a table. */
bool stream_parse(const struct controller *controller, const uint8_t *bytes, size_t length,
                  struct stream *stream);

/* The same for a sequence that need not load a table, and must then be beyond doubt. */
bool stream_parse_setup(const struct controller *controller, const uint8_t *bytes, size_t length,
                        struct stream *stream);

/* A command whose plain count CircuitPython would take for a smaller one and a delay, or NULL. */
const struct command *stream_count_with_delay_bit(const struct stream *stream);

/* For bytes that do not parse: whether a table's opcode stands beside a count that suits it. */
bool stream_seems_broken(const struct layout *layout, const uint8_t *bytes, size_t length);

#endif
