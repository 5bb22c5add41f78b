/* `epdprog ledger report`: sums a ledger up. */
#include "programmer/ledger/report.h"

#include "formats/base/file.h"
#include "programmer/centre/sources.h"
#include "programmer/ledger/summary.h"
#include "tools/epdprog/line/commands.h"
#include "tools/epdprog/line/filter.h"
#include "tools/epdprog/line/ledger_options.h"

enum {
    FORMAT_TEXT,
    FORMAT_HTML,
    FORMAT_JSON
};
static const char *const format_names[] = {"text", "html", "json", NULL};

static const struct cli_option format_option = {.name = "format",
                                                .letter = 'f',
                                                .value = "FORMAT",
                                                .help = "text (the default), html or json",
                                                .choices = format_names};

static bool write_summary(json_t *summary, int format, const char *output, struct error *error)
{
    struct buffer out = {0};

    if (format == FORMAT_TEXT)
        ledger_summary_put_text(&out, summary);
    else if (format == FORMAT_HTML)
        ledger_summary_put_html(&out, summary);
    else
        json_put_document(&out, json_incref(summary));
    bool ok = file_write_buffer(output, &out, error);
    buffer_free(&out);
    return ok;
}

static bool run(const struct cli_arguments *arguments, struct error *error)
{
    struct ledger *ledger = NULL;
    json_t *summary = NULL;
    const char *output = ledger_output_path(arguments);
    struct filter_choice choice;
    const struct ledger_query query = {LEDGER_ALL, .filter = &choice.filter};
    int format;

    bool ok = ledger_choose_format(arguments, &format_option, format_names, &format, error) &&
              filter_choose(arguments, &choice, error) &&
              sources_open(arguments->operands, arguments->operand_count, query, &ledger, error) &&
              ledger_summary_make(ledger, &choice.filter, &summary, error) &&
              write_summary(summary, format, output, error);
    if (ok && json_is_null(json_object_get(json_object_get(summary, "totals"), "first_at")))
        filter_note_nothing(&choice.filter);
    json_decref(summary);
    ledger_close(ledger);
    return ok;
}

const struct cli_command ledger_report_command = {
    .name = "ledger report",
    .operands = "LEDGER...",
    .least_operands = 1,
    .most_operands = CLI_ANY_NUMBER,
    .summary = "sum up yield, causes of failure, VCOM and cycle time",
    .details = "A LEDGER may be the URL of a central record.",
    .example =
        "epdprog ledger report line1.db\n"
        "epdprog ledger report line1.db line2.db -o week.html\n"
        "epdprog ledger report line1.db --since \"2026-03-02 06:00\" --until \"2026-03-02 14:00\"",
    .options =
        CLI_OPTIONS(&format_option, &ledger_json_option, &ledger_output_option, FILTER_OPTIONS),
    .run = run,
};
