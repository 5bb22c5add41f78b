#include "programmer/ledger/record.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <sys/random.h>
#include <time.h>

#define NAMED_FIELD(name, member, kind)                                                            \
    {                                                                                              \
        name, kind, offsetof(struct record, member), sizeof(((struct record *)0)->member)          \
    }
#define FIELD(member, kind) NAMED_FIELD(#member, member, kind)

#define KEY_BYTES (RECORD_KEY_SIZE / 2)
#define KEY_TIME_BYTES 6

const struct record_field record_fields[] = {
    FIELD(started_at, FIELD_TEXT),
    FIELD(serial, FIELD_NUMBER),
    FIELD(id_text, FIELD_TEXT),
    FIELD(id_hex, FIELD_TEXT),
    FIELD(result, FIELD_TEXT),
    FIELD(cause, FIELD_TEXT),
    FIELD(message, FIELD_TEXT),
    FIELD(exit_code, FIELD_NUMBER),
    FIELD(burned, FIELD_FLAG),
    FIELD(verification, FIELD_TEXT),
    FIELD(vcom_mv, FIELD_NUMBER),
    FIELD(vcom_measured_mv, FIELD_NUMBER),
    FIELD(vcom_readings_mv, FIELD_JSON),
    FIELD(vcom_least_mv, FIELD_NUMBER),
    FIELD(vcom_most_mv, FIELD_NUMBER),
    FIELD(cycle_us, FIELD_NUMBER),
    FIELD(steps, FIELD_JSON),
    FIELD(panel, FIELD_TEXT),
    FIELD(station, FIELD_TEXT),
    FIELD(adapter, FIELD_TEXT),
    NAMED_FIELD("operator", operator_name, FIELD_TEXT),
    FIELD(tool_version, FIELD_TEXT),
    FIELD(job_sha256, FIELD_TEXT),
    FIELD(image_sha256, FIELD_TEXT),
    FIELD(prior_sha256, FIELD_TEXT),
    FIELD(id_left_hex, FIELD_TEXT),
    FIELD(unit, FIELD_TEXT),
    FIELD(attempt, FIELD_TEXT),
    {0},
};

bool field_is_number(const struct record_field *field)
{
    return field->kind == FIELD_NUMBER || field->kind == FIELD_FLAG;
}

int64_t record_number(const struct record *record, const struct record_field *field)
{
    int64_t number;

    memcpy(&number, (const char *)record + field->offset, sizeof(number));
    return number;
}

const char *record_text(const struct record *record, const struct record_field *field)
{
    return (const char *)record + field->offset;
}

void record_clear(struct record *record)
{
    const int64_t none = RECORD_NO_NUMBER;

    memset(record, 0, sizeof(*record));
    for (const struct record_field *field = record_fields; field->name; field++)
        if (field_is_number(field))
            memcpy((char *)record + field->offset, &none, sizeof(none));
}

void record_spell_hex(char *hex, const uint8_t *bytes, size_t length)
{
    hex[0] = '\0';
    for (size_t i = 0; i < length; i++)
        snprintf(hex + 2 * i, 3, "%02x", bytes[i]);
}

static bool get_random(uint8_t *bytes, size_t length, struct error *error)
{
    return getentropy(bytes, length) == 0 ||
           FAIL(error, STATUS_USAGE, "cannot get random bytes: %s", strerror(errno));
}

/* The time leads, so that new keys land at the end of the ledger's index however large it is. */
static bool make_key(char key[RECORD_KEY_SIZE], uint64_t now_ms, struct error *error)
{
    uint8_t bytes[KEY_BYTES];

    if (!get_random(bytes, sizeof(bytes), error))
        return false;
    for (size_t i = 0; i < KEY_TIME_BYTES; i++)
        bytes[i] = (uint8_t)(now_ms >> 8 * (KEY_TIME_BYTES - 1 - i));
    record_spell_hex(key, bytes, sizeof(bytes));
    return true;
}

bool record_start(struct record *record, struct error *error)
{
    struct timespec now;
    struct tm utc;

    record_clear(record);
    clock_gettime(CLOCK_REALTIME, &now);
    unsigned milliseconds = (unsigned)(now.tv_nsec / 1000000) % 1000;
    size_t length = strftime(record->started_at, sizeof(record->started_at), "%Y-%m-%dT%H:%M:%S",
                             gmtime_r(&now.tv_sec, &utc));
    snprintf(record->started_at + length, sizeof(record->started_at) - length, ".%03uZ",
             milliseconds);
    RECORD_SET(record->tool_version, EPDWAVE_VERSION);
    record->burned = false;
    if (!make_key(record->attempt, (uint64_t)now.tv_sec * 1000 + milliseconds, error))
        return false;
    memcpy(record->unit, record->attempt, sizeof(record->unit));
    return true;
}

void record_join_unit(struct record *record, const struct record *earlier)
{
    record->serial = earlier->serial;
    RECORD_SET(record->id_text, earlier->id_text);
    RECORD_SET(record->id_hex, earlier->id_hex);
    RECORD_SET(record->unit, earlier->unit);
}

bool record_passed(const struct record *record)
{
    return strcmp(record->result, RESULT_PASS) == 0 ||
           strcmp(record->result, RESULT_ALREADY_DONE) == 0;
}

bool run_mark_make(struct run_mark *mark, struct error *error)
{
    uint8_t bytes[sizeof(mark->text) / 2];

    if (!get_random(bytes, sizeof(bytes), error))
        return false;
    record_spell_hex(mark->text, bytes, sizeof(bytes));
    return true;
}

void record_put_mark(struct record *record, const struct run_mark *mark)
{
    size_t length = strlen(mark->text);

    memcpy(record->attempt + strlen(record->attempt) - length, mark->text, length);
    memcpy(record->unit, record->attempt, sizeof(record->unit));
}

struct unit_name record_unit_name(const struct record *record)
{
    struct unit_name name;

    if (record->serial != RECORD_NO_NUMBER)
        snprintf(name.text, sizeof(name.text), "serial %" PRId64, record->serial);
    else if (record->id_hex[0])
        snprintf(name.text, sizeof(name.text), "ID %s",
                 record->id_text[0] ? record->id_text : record->id_hex);
    else
        snprintf(name.text, sizeof(name.text), "unit %s", record->unit);
    return name;
}

void record_put_names(struct buffer *out, const char *before)
{
    for (const struct record_field *field = record_fields; field->name; field++)
        buffer_printf(out, "%s%s%s", field == record_fields ? "" : ", ", before, field->name);
}

static json_t *field_to_json(const struct record *record, const struct record_field *field,
                             bool nests)
{
    if (field_is_number(field)) {
        int64_t number = record_number(record, field);

        if (number == RECORD_NO_NUMBER)
            return json_null();
        return field->kind == FIELD_FLAG ? json_boolean(number) : json_integer(number);
    }

    const char *text = record_text(record, field);
    json_t *nested = nests && field->kind == FIELD_JSON ? json_loads(text, 0, NULL) : NULL;
    return nested ? nested : json_from_text(text[0] ? text : NULL);
}

static json_t *to_json(const struct record *record, bool nests)
{
    json_t *object = json_object();

    for (const struct record_field *field = record_fields; field->name; field++) {
        if (json_object_set_new(object, field->name, field_to_json(record, field, nests)) != 0) {
            json_decref(object);
            return NULL;
        }
    }
    return object;
}

json_t *record_to_json(const struct record *record)
{
    return to_json(record, true);
}

json_t *record_to_flat_json(const struct record *record)
{
    return to_json(record, false);
}
