/* `epdprog ledger merge`: joins several ledgers. */
#include "programmer/ledger/merge.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "formats/base/file.h"
#include "programmer/ledger/report_tables.h"
#include "tools/epdprog/line/commands.h"
#include "tools/epdprog/session.h"
#include "programmer/centre/sources.h"
#include "programmer/centre/url.h"

static const struct cli_option output_option = {
    .name = "output",
    .letter = 'o',
    .value = "LEDGER",
    .help = "the ledger to add to; it is created if it is not there"};
static const struct cli_option dry_run_option = {.name = "dry-run",
                                                 .help = "only look for collisions"};
static const struct cli_option json_option = {.name = "json", .help = "give the result as JSON"};

static const struct ledger_query everything = {.selection = LEDGER_ALL};

static void put_collision(struct buffer *out, const json_t *collision)
{
    static const struct report_column parts[] = {
        {"kind", "collision: ", CELL_TEXT},
        {"value", " ", CELL_TEXT},
        {"units", " went to ", CELL_COUNT},
        {"stations", " units, at ", CELL_TEXT},
    };
    struct buffer cell = {0};

    for (size_t i = 0; i < ARRAY_SIZE(parts); i++)
        buffer_printf(out, "%s%s", parts[i].heading, report_cell(&cell, collision, &parts[i]));
    buffer_put(out, '\n');
    buffer_free(&cell);
}

static bool print_result(const struct cli_arguments *arguments, int64_t added, int64_t interrupted,
                         json_t *collisions, struct error *error)
{
    size_t count = json_array_size(collisions);
    struct buffer out = {0};

    if (cli_has(arguments, &json_option)) {
        json_put_document(&out, json_pack("{sisIsO}", "version", RESULT_VERSION, "added",
                                          (json_int_t)added, "collisions", collisions));
    } else {
        for (size_t i = 0; i < count; i++)
            put_collision(&out, json_array_get(collisions, i));
        buffer_printf(&out, "%lld attempt%s %s, %zu collision%s\n", (long long)added, PLURAL(added),
                      cli_has(arguments, &dry_run_option) ? "to add" : "added", count,
                      PLURAL(count));
    }
    if (interrupted > 0)
        fprintf(stderr,
                "Note: %lld interrupted unit%s may hold any part of what was meant; "
                "'ledger export --interrupted' lists them.\n",
                (long long)interrupted, PLURAL(interrupted));

    bool ok = file_write_buffer("-", &out, error);
    buffer_free(&out);
    return ok && (count == 0 || FAIL(error, STATUS_INVALID,
                                     "units share a serial or an ID; find them with 'ledger "
                                     "export'. Give each station serials of its own, and finish or "
                                     "scrap interrupted units"));
}

/* A mistyped name should not leave an empty ledger behind. */
static bool check_sources(const struct cli_arguments *arguments, struct error *error)
{
    for (size_t i = 0; i < arguments->operand_count; i++)
        if (!sources_check(arguments->operands[i], error))
            return false;
    return true;
}

/* A dry run merges into a copy. So does a merge into a centre, to find the collisions. */
static bool open_output(const char *output, bool dry_run, struct ledger **ledger,
                        struct error *error)
{
    bool is_centre = output && centre_is_url(output);
    int64_t added;

    if (!dry_run && (!output || strcmp(output, "-") == 0))
        return FAIL(error, STATUS_USAGE, "name the merged ledger's file with -o, as in -o all.db");
    if (!dry_run && !is_centre)
        return ledger_open(output, LEDGER_WRITE, ledger, error);
    if (output && !is_centre && !ledger_check_not_moved(output, error))
        return false;

    bool exists = is_centre || (output && access(output, F_OK) == 0);
    return ledger_open("the temporary ledger", LEDGER_SCRATCH, ledger, error) &&
           sources_merge(*ledger, &output, exists, everything, &added, error);
}

static bool run(const struct cli_arguments *arguments, struct error *error)
{
    const char *output = cli_value(arguments, &output_option);
    bool dry_run = cli_has(arguments, &dry_run_option);
    struct ledger *ledger = NULL;
    json_t *collisions = NULL;
    int64_t added;
    int64_t interrupted;

    bool ok = check_sources(arguments, error) && open_output(output, dry_run, &ledger, error) &&
              sources_merge(ledger, arguments->operands, arguments->operand_count, everything,
                            &added, error) &&
              (dry_run || !centre_is_url(output) ||
               sources_send(output, arguments->operands, arguments->operand_count, error)) &&
              ledger_collisions(ledger, &collisions, error) &&
              ledger_count(ledger, LEDGER_INTERRUPTED, &interrupted, error) &&
              print_result(arguments, added, interrupted, collisions, error);
    json_decref(collisions);
    ledger_close(ledger);
    return ok;
}

const struct cli_command ledger_merge_command = {
    .name = "ledger merge",
    .operands = "LEDGER...",
    .least_operands = 1,
    .most_operands = CLI_ANY_NUMBER,
    .summary = "join the stations' ledgers, and report any serial or ID given twice",
    .details = "Merging a ledger again adds only what is new in it. Units that collide are all\n"
               "kept, and the exit code is 1. A LEDGER, or the output, may be a centre's URL.",
    .example = "epdprog ledger merge line1.db line2.db -o all.db",
    .options = CLI_OPTIONS(&output_option, &dry_run_option, &json_option),
    .run = run,
};
