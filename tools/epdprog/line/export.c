/* `epdprog ledger export`: writes out a ledger's records. */
#include <string.h>

#include "formats/base/file.h"
#include "programmer/ledger/csv.h"
#include "programmer/centre/sources.h"
#include "tools/epdprog/line/commands.h"
#include "tools/epdprog/line/filter.h"
#include "tools/epdprog/line/ledger_options.h"

#define CHUNK_BYTES (64 * 1024)

enum {
    FORMAT_CSV,
    FORMAT_JSON
};
static const char *const format_names[] = {"csv", "json", NULL};

static const struct cli_option format_option = {.name = "format",
                                                .letter = 'f',
                                                .value = "FORMAT",
                                                .help = "csv (the default) or json",
                                                .choices = format_names};
static const struct cli_option interrupted_option = {
    .name = "interrupted", .help = "only the last burn of each unit that is still to be finished"};
static const struct cli_option contents_option = {
    .name = "contents", .help = "add the job, the image and the prior contents, in hex (JSON)"};

struct export_state {
    struct ledger *ledger;
    int format;
    bool with_contents;
    size_t count;
    struct buffer out; /* not yet in the stream */
    struct file_stream stream;
};

static bool flush(struct export_state *state, struct error *error)
{
    bool ok = buffer_check(&state->out, error) &&
              file_stream_put(&state->stream, state->out.data, state->out.length, error);

    buffer_truncate(&state->out, 0);
    return ok;
}

static bool add_contents(struct ledger *ledger, json_t *object, const char *key, const char *sha256,
                         struct error *error)
{
    struct buffer bytes = {0};
    struct buffer hex = {0};

    bool ok = ledger_get_contents(ledger, sha256, &bytes, error);
    for (size_t i = 0; i < bytes.length; i++)
        buffer_printf(&hex, "%02x", bytes.data[i]);
    json_t *value = json_from_text(bytes.length ? buffer_text(&hex) : NULL);
    bool added = json_object_set_new(object, key, value) == 0 && !hex.failed;
    buffer_free(&bytes);
    buffer_free(&hex);
    return ok && (added || FAIL_NO_MEMORY(error));
}

static bool put_json(struct export_state *state, const struct record *record, struct error *error)
{
    json_t *object = record_to_json(record);

    bool ok = !state->with_contents ||
              (add_contents(state->ledger, object, "job_hex", record->job_sha256, error) &&
               add_contents(state->ledger, object, "image_hex", record->image_sha256, error) &&
               add_contents(state->ledger, object, "prior_hex", record->prior_sha256, error));
    buffer_puts(&state->out, state->count > 0 ? ",\n" : "\n");
    json_put(&state->out, object);
    return ok;
}

static bool put_record(void *context, const struct record *record, struct error *error)
{
    struct export_state *state = context;

    if (state->format == FORMAT_CSV)
        csv_put_record(&state->out, record);
    else if (!put_json(state, record, error))
        return false;
    state->count++;
    return state->out.length < CHUNK_BYTES || flush(state, error);
}

static bool put_all(struct export_state *state, struct ledger_query query, struct error *error)
{
    if (state->format == FORMAT_CSV)
        csv_put_header(&state->out);
    else
        buffer_put(&state->out, '[');
    if (!ledger_each(state->ledger, query, put_record, state, error))
        return false;
    if (state->format == FORMAT_JSON)
        buffer_puts(&state->out, "\n]\n");
    if (query.value && state->count == 0)
        return ledger_fail_no_unit(query, error);
    if (state->count == 0)
        filter_note_nothing(query.filter);
    return flush(state, error);
}

static bool write_all(struct export_state *state, const char *output, struct ledger_query query,
                      struct error *error)
{
    bool ok = file_stream_open(&state->stream, output, FILE_OUTPUT, error) &&
              put_all(state, query, error);

    return file_stream_close(&state->stream, ok, error);
}

static bool choose_query(const struct cli_arguments *arguments, struct unit_choice *choice,
                         struct error *error)
{
    if (!ledger_choose_unit(arguments, choice, error))
        return false;
    choice->query.by_time = true;
    if (!cli_has(arguments, &interrupted_option))
        return true;
    if (choice->query.value)
        return FAIL(error, STATUS_USAGE, "--interrupted chooses the units itself; name none");
    choice->query.selection = LEDGER_INTERRUPTED;
    return true;
}

static bool run(const struct cli_arguments *arguments, struct error *error)
{
    struct export_state state = {.with_contents = cli_has(arguments, &contents_option)};
    const char *output = ledger_output_path(arguments);
    struct filter_choice filter;
    struct unit_choice choice;

    if (!ledger_choose_format(arguments, &format_option, format_names, &state.format, error) ||
        !choose_query(arguments, &choice, error) || !filter_choose(arguments, &filter, error))
        return false;
    choice.query.filter = &filter.filter;
    if (state.with_contents && state.format != FORMAT_JSON)
        return FAIL(error, STATUS_USAGE, "--contents is too much for a table; add -f json");

    bool ok = sources_open(arguments->operands, arguments->operand_count, choice.query,
                           &state.ledger, error) &&
              write_all(&state, output, choice.query, error);
    ledger_close(state.ledger);
    buffer_free(&state.out);
    return ok;
}

const struct cli_command ledger_export_command = {
    .name = "ledger export",
    .operands = "LEDGER...",
    .least_operands = 1,
    .most_operands = CLI_ANY_NUMBER,
    .summary = "write every attempt as CSV or JSON",
    .details = "In CSV, text that a spreadsheet would take for a formula or a number starts with\n"
               "an apostrophe. JSON has every value as it is stored. A LEDGER may be the URL\n"
               "of a central record.",
    .example = "epdprog ledger export line1.db -o units.csv\n"
               "epdprog ledger export line1.db --serial 31207 --contents -f json",
    .options = CLI_OPTIONS(&format_option, &ledger_json_option, &ledger_output_option,
                           &ledger_serial_option, &ledger_id_option, &ledger_unit_option,
                           &interrupted_option, &contents_option, FILTER_OPTIONS),
    .run = run,
};
