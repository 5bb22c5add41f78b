/* The members of a ZIP archive, a piece at a time. A build without zlib refuses to unpack them. */
#ifndef FORMATS_CAPTURE_ZIP_H
#define FORMATS_CAPTURE_ZIP_H

#include <stdio.h>

#include "lutlib/base/error.h"

#define ZIP_FIRST_NAME_AT 30

struct zip_member {
    char name[32]; /* cut if it is longer */
    uint16_t method;
    uint32_t crc;
    uint32_t packed_bytes;
    uint32_t offset;
};

struct zip {
    FILE *file;
    struct zip_member *members;
    size_t count;
};

typedef bool zip_sink(void *context, const uint8_t *bytes, size_t length, struct error *error);

bool zip_recognise(const uint8_t *start, size_t length);

/* Call zip_close() whether or not it succeeds. The file stays the caller's. */
bool zip_open(struct zip *zip, FILE *file, struct error *error);
void zip_close(struct zip *zip);

/* NULL if there is none. */
const struct zip_member *zip_find(const struct zip *zip, const char *name);

bool zip_unpack(const struct zip *zip, const struct zip_member *member, zip_sink *sink,
                void *context, struct error *error);

#endif
