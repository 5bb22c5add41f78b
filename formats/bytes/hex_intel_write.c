#include "formats/bytes/hex_intel_write.h"

#define RECORD_BYTES 16

enum record_type {
    RECORD_DATA,
    RECORD_END,
};

static void put_record(struct buffer *out, enum record_type type, size_t address,
                       const uint8_t *bytes, size_t length)
{
    size_t sum = length + (address >> 8) + address + type;

    buffer_printf(out, ":%02zX%04zX%02X", length, address, type);
    for (size_t i = 0; i < length; i++) {
        buffer_printf(out, "%02X", bytes[i]);
        sum += bytes[i];
    }
    buffer_printf(out, "%02zX\n", -sum & 0xff);
}

void output_ihex(struct buffer *out, const uint8_t *bytes, size_t length)
{
    for (size_t at = 0; at < length; at += RECORD_BYTES)
        put_record(out, RECORD_DATA, at, bytes + at, MIN(RECORD_BYTES, length - at));
    put_record(out, RECORD_END, 0, NULL, 0);
}
