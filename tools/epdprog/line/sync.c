/* `epdprog ledger sync`: catches the centre up with a ledger. */
#include "formats/base/file.h"
#include "programmer/centre/borrow.h"
#include "programmer/centre/exchange.h"
#include "programmer/centre/journal.h"
#include "tools/epdprog/line/commands.h"
#include "tools/epdprog/session.h"

static const struct cli_option central_option = {
    .name = "central", .value = "URL", .help = "the centre, as postgresql://USER@HOST/DATABASE"};
static const struct cli_option json_option = {.name = "json", .help = "give the result as JSON"};

static bool print_result(const struct cli_arguments *arguments, int64_t added, struct error *error)
{
    struct buffer out = {0};

    if (cli_has(arguments, &json_option))
        json_put_document(
            &out, json_pack("{sisI}", "version", RESULT_VERSION, "added", (json_int_t)added));
    else
        buffer_printf(&out, "%lld record%s added to the centre\n", (long long)added, PLURAL(added));

    bool ok = file_write_buffer("-", &out, error);
    buffer_free(&out);
    return ok;
}

static bool run(const struct cli_arguments *arguments, struct error *error)
{
    struct exchange exchange = {
        .centre = {cli_value(arguments, &central_option), .patience_ms = CENTRE_PATIENCE_MS},
        .station = "",
    };

    if (!exchange.centre.url)
        return FAIL(error, STATUS_USAGE,
                    "name the centre, as in --central postgresql://epd@hub/line");

    bool ok = ledger_open(arguments->operands[0], LEDGER_APPEND, &exchange.ledger, error) &&
              centre_connect(&exchange.centre, error) && journal_prepare(exchange.ledger, error) &&
              exchange_last_round(&exchange, error) &&
              centre_borrow(&exchange.centre, exchange.ledger, NULL, error) &&
              print_result(arguments, exchange.added, error);
    centre_disconnect(&exchange.centre);
    ledger_close(exchange.ledger);
    return ok;
}

const struct cli_command ledger_sync_command = {
    .name = "ledger sync",
    .operands = "LEDGER",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "send the central record what it lacks of a ledger",
    .details = "A run does this as it goes; this is for after an outage or a crash. Sending twice\n"
               "adds nothing. A password belongs in ~/.pgpass or PGPASSWORD, not in the URL.",
    .example = "epdprog ledger sync line1.db --central postgresql://epd@hub/line",
    .options = CLI_OPTIONS(&central_option, &json_option),
    .run = run,
};
