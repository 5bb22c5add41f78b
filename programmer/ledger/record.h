/* One attempt at one panel: a row of the ledger, a line of an export and of `run --json`. */
#ifndef PROGRAMMER_LEDGER_RECORD_H
#define PROGRAMMER_LEDGER_RECORD_H

#include "formats/base/json.h"

#define RECORD_NO_NUMBER INT64_MIN
#define RECORD_TIME_SIZE 32
#define RECORD_KEY_SIZE 33
#define RECORD_HASH_SIZE 65
#define RECORD_NAME_SIZE 256
#define RECORD_ID_SIZE 129

/* Words, not an enum: the ledger and its exports hold them as they stand here. */
#define RESULT_PASS "pass"
#define RESULT_ALREADY_DONE "already-done"
#define RESULT_FAIL "fail"
#define RESULT_UNFINISHED "unfinished" /* the intent to burn, with no outcome so far */
#define RESULT_SCRAPPED "scrapped"     /* no attempt, but the word that a unit has left the line */
#define RESULT_GOLDEN                                                                              \
    "golden" /* no unit, but a check of the fixture; it failed if it has a cause */
#define RESULT_DRY_RUN "dry-run" /* never in a ledger */

/* What does not apply is "" or RECORD_NO_NUMBER. docs/factory.md describes each field. */
struct record {
    char started_at[RECORD_TIME_SIZE];
    int64_t serial;
    char id_text[RECORD_ID_SIZE];
    char id_hex[RECORD_ID_SIZE];
    char result[16];
    char cause[32];
    char message[1024];
    int64_t exit_code;
    int64_t burned;
    char verification[16];
    int64_t vcom_mv;
    int64_t vcom_measured_mv;
    char vcom_readings_mv[256];
    int64_t vcom_least_mv;
    int64_t vcom_most_mv;
    int64_t cycle_us;
    char steps[2048];
    char panel[RECORD_NAME_SIZE];
    char station[RECORD_NAME_SIZE];
    char adapter[1024];
    char operator_name[RECORD_NAME_SIZE];
    char tool_version[32];
    char job_sha256[RECORD_HASH_SIZE];
    char image_sha256[RECORD_HASH_SIZE];
    char prior_sha256[RECORD_HASH_SIZE];
    char id_left_hex[RECORD_ID_SIZE];
    char unit[RECORD_KEY_SIZE];
    char attempt[RECORD_KEY_SIZE];
};

enum field_kind {
    FIELD_NUMBER,
    FIELD_FLAG,
    FIELD_TEXT,
    FIELD_JSON,
};

struct record_field {
    const char *name;
    enum field_kind kind;
    size_t offset;
    size_t size;
};

/* In the order of an export's columns; a field without a name ends it. */
extern const struct record_field record_fields[];

#define RECORD_SET(member, text) snprintf(member, sizeof(member), "%s", text)

void record_clear(struct record *record);

/* Clears the record, and gives it the time and fresh keys as an attempt at a new unit. */
bool record_start(struct record *record, struct error *error);

/* Makes the record one of the same unit as `earlier`, with its serial and ID. */
void record_join_unit(struct record *record, const struct record *earlier);

bool record_passed(const struct record *record);

/* The end of every key that one run makes, by which it knows its own attempts. */
struct run_mark {
    char text[9];
};

bool run_mark_make(struct run_mark *mark, struct error *error);

/* For a record that has just been started. */
void record_put_mark(struct record *record, const struct run_mark *mark);

struct unit_name {
    char text[RECORD_ID_SIZE + 16];
};

/* For messages: "serial 3", or else "ID AX-1", or else "unit KEY". */
struct unit_name record_unit_name(const struct record *record);

bool field_is_number(const struct record_field *field);
int64_t record_number(const struct record *record, const struct record_field *field);
const char *record_text(const struct record *record, const struct record_field *field);

/* `hex` has room for 2 * length + 1 characters. */
void record_spell_hex(char *hex, const uint8_t *bytes, size_t length);

/* "a, b, c", with `before` in front of each field's name. */
void record_put_names(struct buffer *out, const char *before);

json_t *record_to_json(const struct record *record);

/* The same, but a field that holds JSON stays the text that it is. */
json_t *record_to_flat_json(const struct record *record);

#endif
