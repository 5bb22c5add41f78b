/* Bytes as hex text: plain, or as xxd, hexdump -C and od -tx1 print them. */
#ifndef FORMATS_BYTES_HEX_H
#define FORMATS_BYTES_HEX_H

#include "lutlib/base/buffer.h"
#include "lutlib/base/findings.h"

/* For every hex form. Ten times the largest OTP. */
#define HEX_MAX_BYTES 65536

/* These go by the first lines that are not blank or comments. */
bool hex_recognise_plain(const char *text);
bool hex_recognise_dump(const char *text);
bool hex_recognise_intel(const char *text);

/* `text` comes from text_decode(), and `bytes` starts empty. */
bool hex_read_plain(const char *text, struct buffer *bytes, struct findings *notes,
                    struct error *error);
bool hex_read_dump(const char *text, struct buffer *bytes, struct findings *notes,
                   struct error *error);
bool hex_read_intel(const char *text, struct buffer *bytes, struct findings *notes,
                    struct error *error);

#endif
