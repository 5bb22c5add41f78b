/* `epdprog ledger scrap`: records that a unit will never be finished. */
#include "programmer/ledger/scrap.h"

#include <string.h>

#include "formats/base/file.h"
#include "formats/base/text.h"
#include "tools/epdprog/line/commands.h"
#include "tools/epdprog/line/ledger_options.h"

static const struct cli_option reason_option = {
    .name = "reason", .value = "TEXT", .help = "for the record"};
static const struct cli_option json_option = {.name = "json", .help = "print the new row as JSON"};

static bool start_record(const struct cli_arguments *arguments, struct record *record,
                         struct error *error)
{
    const char *reason = cli_value(arguments, &reason_option);
    struct signature signature;

    if (reason && strlen(reason) >= sizeof(record->message))
        return FAIL(error, STATUS_USAGE, "--reason takes up to %zu bytes",
                    sizeof(record->message) - 1);
    if (!ledger_choose_signature(arguments, &signature, error) || !record_start(record, error))
        return false;
    RECORD_SET(record->message, reason ? reason : "");
    RECORD_SET(record->station, signature.station);
    RECORD_SET(record->operator_name, signature.operator_name);
    return true;
}

static bool print_result(const struct cli_arguments *arguments, const struct record *record,
                         struct error *error)
{
    struct buffer out = {0};

    if (cli_has(arguments, &json_option)) {
        json_put(&out, record_to_json(record));
    } else {
        text_put_printable(&out, record_unit_name(record).text);
        buffer_puts(&out, " is scrapped; see that its panel is never loaded again");
    }
    buffer_put(&out, '\n');

    bool ok = file_write_buffer("-", &out, error);
    buffer_free(&out);
    return ok;
}

static bool run(const struct cli_arguments *arguments, struct error *error)
{
    struct ledger *ledger = NULL;
    struct unit_choice choice;
    struct record record;

    if (!ledger_choose_unit(arguments, &choice, error) || !start_record(arguments, &record, error))
        return false;
    if (!choice.query.value)
        return FAIL(error, STATUS_USAGE,
                    "name the unit with --serial, --id or --unit; 'ledger export --interrupted' "
                    "lists those that are not finished");

    bool ok = ledger_open(arguments->operands[0], LEDGER_APPEND, &ledger, error) &&
              ledger_scrap(ledger, choice.query, &record, error) &&
              print_result(arguments, &record, error);
    ledger_close(ledger);
    return ok;
}

const struct cli_command ledger_scrap_command = {
    .name = "ledger scrap",
    .operands = "LEDGER",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "record that an interrupted or failed unit has left the line",
    .details = "Until then, any panel that its burn could have left is refused as ambiguous. The\n"
               "record is a new row, and no other changes. To save the panel instead, load it\n"
               "and give 'epdprog run' --finish.",
    .example = "epdprog ledger scrap line1.db --serial 3 --reason \"flex torn\"",
    .options = CLI_OPTIONS(&ledger_serial_option, &ledger_id_option, &ledger_unit_option,
                           &reason_option, &station_option, &operator_option, &json_option),
    .run = run,
};
