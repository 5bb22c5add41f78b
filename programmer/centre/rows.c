#include "programmer/centre/rows.h"

#include <stdlib.h>
#include <string.h>

#define BATCH_ROWS 500

struct batch {
    struct centre *centre;
    struct ledger *ledger;
    json_t *rows;
    int64_t added;
};

void rows_note_hashes(const json_t *row, json_t *hashes)
{
    static const char *const keys[] = {"job_sha256", "image_sha256", "prior_sha256"};

    for (size_t i = 0; i < ARRAY_SIZE(keys); i++)
        json_object_set_new(hashes, json_string_value(json_object_get(row, keys[i])), json_null());
}

static bool send_contents(struct batch *batch, const char *sha256, struct error *error)
{
    struct buffer bytes = {0};
    struct buffer hex = {0};

    bool ok = ledger_get_contents(batch->ledger, sha256, &bytes, error);
    buffer_put_hex(&hex, bytes.data, bytes.length);
    if (ok && bytes.length > 0)
        ok = buffer_check(&hex, error) &&
             centre_ask(batch->centre,
                        "INSERT INTO contents SELECT encode(sha256(bytes), 'hex'), bytes "
                        "FROM decode($1, 'hex') bytes ON CONFLICT DO NOTHING",
                        PARAMETERS(buffer_text(&hex)), NULL, error);
    buffer_free(&bytes);
    buffer_free(&hex);
    return ok;
}

static bool send_missing_contents(struct batch *batch, struct error *error)
{
    json_t *hashes = json_object();
    json_t *missing = NULL;

    for (size_t i = 0; i < json_array_size(batch->rows); i++)
        rows_note_hashes(json_array_get(batch->rows, i), hashes);

    bool ok = centre_ask_with(batch->centre,
                              "SELECT to_json(hash) FROM json_object_keys($1) hash "
                              "WHERE (SELECT 1 FROM contents WHERE sha256 = hash) IS NULL",
                              hashes, &missing, error);
    for (size_t i = 0; ok && i < json_array_size(missing); i++)
        ok = send_contents(batch, json_string_value(json_array_get(missing, i)), error);
    json_decref(missing);
    return ok;
}

/* Contents go first, so that the centre never has a row without them. */
static bool send_batch(struct batch *batch, struct error *error)
{
    struct buffer columns = {0};
    struct buffer sql = {0};
    json_t *added = NULL;

    if (json_array_size(batch->rows) == 0)
        return true;
    record_put_names(&columns, "");
    buffer_printf(&sql,
                  "INSERT INTO records (%s) SELECT %s FROM json_populate_recordset(NULL::records, "
                  "$1) ON CONFLICT DO NOTHING RETURNING 1",
                  buffer_text(&columns), buffer_text(&columns));

    bool ok =
        buffer_check(&columns, error) && buffer_check(&sql, error) &&
        send_missing_contents(batch, error) &&
        centre_ask_with(batch->centre, buffer_text(&sql), json_incref(batch->rows), &added, error);
    batch->added += (int64_t)json_array_size(added);
    json_array_clear(batch->rows);
    json_decref(added);
    buffer_free(&columns);
    buffer_free(&sql);
    return ok;
}

static bool add_to_batch(void *context, const struct record *record, struct error *error)
{
    struct batch *batch = context;

    if (json_array_append_new(batch->rows, record_to_flat_json(record)) != 0)
        return FAIL_NO_MEMORY(error);
    return json_array_size(batch->rows) < BATCH_ROWS || send_batch(batch, error);
}

bool rows_send(struct centre *centre, struct ledger *ledger, struct ledger_query query,
               int64_t *added, struct error *error)
{
    struct batch batch = {centre, ledger, .rows = json_array()};

    bool ok = ledger_each(ledger, query, add_to_batch, &batch, error) && send_batch(&batch, error);
    *added += batch.added;
    json_decref(batch.rows);
    return ok;
}

/* Bytes that are not UTF-8 were sent as \xNN, so only such text can have outgrown its field. */
static bool read_field(const json_t *value, const struct record_field *field, struct record *record)
{
    char *member = (char *)record + field->offset;
    int64_t number = json_is_true(value) ? 1 : json_integer_value(value);
    const char *text = json_string_value(value);

    if (json_is_null(value))
        return true;
    if (field_is_number(field)) {
        memcpy(member, &number, sizeof(number));
        return json_is_integer(value) || json_is_boolean(value);
    }
    return text &&
           ((size_t)snprintf(member, field->size, "%s", text) < field->size || strstr(text, "\\x"));
}

bool rows_read(const json_t *row, struct record *record, struct error *error)
{
    record_clear(record);
    for (const struct record_field *field = record_fields; field->name; field++)
        if (!read_field(json_object_get(row, field->name), field, record))
            return FAIL(error, STATUS_INVALID,
                        "the centre's attempt of %s has a damaged '%s'; was it edited?",
                        record->started_at, field->name);
    return true;
}

static bool store_contents(void *ledger, json_t *row, struct error *error)
{
    const char *hex = json_string_value(row);
    char sha256[RECORD_HASH_SIZE];
    struct buffer bytes = {0};

    for (size_t i = 0; i + 1 < json_string_length(row); i += 2)
        buffer_put(&bytes, (uint8_t)strtoul((char[]){hex[i], hex[i + 1], '\0'}, NULL, 16));

    bool ok =
        buffer_check(&bytes, error) &&
        (bytes.length == 0 || ledger_put_contents(ledger, bytes.data, bytes.length, sha256, error));
    buffer_free(&bytes);
    return ok;
}

bool rows_fetch_contents(struct centre *centre, json_t *hashes, struct ledger *ledger,
                         struct error *error)
{
    bool ok = true;

    for (void *at = json_object_iter(hashes); ok && at; at = json_object_iter_next(hashes, at)) {
        const char *sha256 = json_object_iter_key(at);
        struct buffer held = {0};

        ok = ledger_get_contents(ledger, sha256, &held, error);
        if (ok && held.length == 0)
            ok = centre_each(centre,
                             "SELECT to_json(encode(bytes, 'hex')) FROM contents WHERE sha256 = $1",
                             PARAMETERS(sha256), store_contents, ledger, error);
        buffer_free(&held);
    }
    return ok;
}
