/* How a job makes each unit's ID: "LOT7-{yy}{ww}-{serial:5}", or "{scan}" for a barcode. */
#ifndef PROGRAMMER_LINE_ID_TEMPLATE_H
#define PROGRAMMER_LINE_ID_TEMPLATE_H

#include <time.h>

#include "lutlib/base/error.h"

#define TEMPLATE_MAX_CHARACTERS 64          /* of an ID; no controller has room for as many */
#define SERIAL_MAX INT64_C(999999999999999) /* spreadsheets keep 15 digits */

enum template_field {
    TEMPLATE_LITERAL,
    TEMPLATE_SERIAL,
    TEMPLATE_SERIAL_HEX,
    TEMPLATE_SCAN,
    TEMPLATE_YEAR,
    TEMPLATE_MONTH,
    TEMPLATE_DAY,
    TEMPLATE_WEEK,
};

struct template_part {
    enum template_field field;
    int width; /* in characters; for a scan, the least */
    char literal;
    bool is_from_hook; /* a scan that the job's hook supplies */
};

/* Numbers have a fixed width, so that no unit's ID is the start of another's. */
struct id_template {
    struct template_part parts[TEMPLATE_MAX_CHARACTERS];
    size_t part_count; /* 0 if the job burns no ID */
    bool is_hex;       /* the characters are hex digits that spell the bytes */
};

struct template_values {
    int64_t serial;
    const char *scan;
    struct tm date;
};

struct unit_id {
    uint8_t bytes[TEMPLATE_MAX_CHARACTERS];
    size_t length;
};

/* `last_serial` is the highest that the ID must hold, or -1 if the job has no serials. */
bool template_parse(const char *text, bool is_hex, int64_t last_serial, struct place place,
                    struct id_template *form, struct error *error);

/* An ID from a hook is a scanned one in all but where it comes from. */
bool template_scans(const struct id_template *form);
bool template_asks_hook(const struct id_template *form);

/* In bytes. A scan counts as the shortest that there can be. */
size_t template_length(const struct id_template *form);

bool template_render(const struct id_template *form, const struct template_values *values,
                     struct unit_id *id, struct error *error);

/* Whether the bytes start with a whole ID of some serial and date. Never so for a scan. */
bool template_matches(const struct id_template *form, const struct unit_id *id);

#endif
