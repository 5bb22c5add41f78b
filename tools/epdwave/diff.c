#include "tools/epdwave/diff.h"

#include <string.h>

#include "formats/file.h"
#include "formats/form.h"
#include "lutlib/otp.h"
#include "tools/cli/input_options.h"
#include "tools/epdwave/commands.h"

bool comparison_temperature_from(const struct cli_arguments *arguments,
                                 struct comparison *comparison, struct error *error)
{
    const char *text = cli_value(arguments, &option_temperature);

    comparison->one_temperature = text != NULL;
    comparison->temperature_mc = DEFAULT_TEMPERATURE_MC;
    return !text ||
           quantity_parse(text, UNIT_CELSIUS, NO_PLACE, &comparison->temperature_mc, error) ||
           cli_blame(&option_temperature, error);
}

static bool is_yaml(const char *path)
{
    return form_of_path(path) == FORM_YAML;
}

static bool read_one(const char *path, struct input_options options, struct document *document,
                     struct error *error)
{
    options.otp &= !is_yaml(path);
    if (input_read_aloud(path, &options, document, error) && otp_require_entries(document, error))
        return true;
    error_name_file(error, path);
    return false;
}

/* A lone waveform file is read first, so that its target can serve for the other input. */
static bool read_both(const char *const paths[2], struct input_options options,
                      struct document documents[2], struct error *error)
{
    size_t first = is_yaml(paths[1]) && !is_yaml(paths[0]);
    size_t second = 1 - first;

    if (strcmp(paths[0], "-") == 0 && strcmp(paths[1], "-") == 0)
        return FAIL(error, STATUS_USAGE, "only one of the two can be standard input");
    if (!read_one(paths[first], options, &documents[first], error))
        return false;
    if (is_yaml(paths[first]) && !is_yaml(paths[second]))
        options.target = documents[first].target;
    return read_one(paths[second], options, &documents[second], error);
}

static bool print_comparison(const struct comparison *comparison, struct error *error)
{
    static const char *const leads[REMARK_KINDS] = {"", "", "  ", "note: "};
    struct buffer out = {0};

    for (const struct remark *remark = comparison->first; remark; remark = remark->next)
        buffer_printf(&out, "%s%s\n", leads[remark->kind], remark->text);
    if (comparison->counts[REMARK_DIFFERENCE] == 0)
        buffer_puts(&out, comparison->counts[REMARK_PACKING] ? "same drive, packed differently\n"
                                                             : "same drive, same LUT bytes\n");
    bool ok = file_write_buffer("-", &out, error);
    buffer_free(&out);
    return ok;
}

static bool run(const struct cli_arguments *arguments, struct error *error)
{
    struct arena arena = {0};
    struct input_options options = {0};
    struct document documents[2] = {0};
    struct comparison comparison = {.was = "was"};
    bool ok = input_options_from(arguments, &arena, &options, error) &&
              comparison_temperature_from(arguments, &comparison, error) &&
              read_both(arguments->operands, options, documents, error) &&
              compare_documents(&comparison, &documents[0], &documents[1], error) &&
              print_comparison(&comparison, error) &&
              (comparison.counts[REMARK_DIFFERENCE] == 0 || FAIL_QUIETLY(error, STATUS_INVALID));

    comparison_free(&comparison);
    document_free(&documents[0]);
    document_free(&documents[1]);
    arena_free(&arena);
    return ok;
}

const struct cli_command command_diff = {
    .name = "diff",
    .operands = "OLD NEW",
    .least_operands = 2,
    .most_operands = 2,
    .summary = "compare two waveforms by what they do, whatever their formats",
    .details =
        "Exits with 0 if both drive the panel alike, however they are packed, and with 1 if\n"
        "they do not. Without --for, a binary takes the target of the waveform file that it\n"
        "is compared with.",
    .example = "epdwave diff full.yaml fast.yaml\n"
               "epdwave diff vendor.c mine.bin --for ssd1681",
    .options = CLI_OPTIONS(&option_for, &option_mode, &option_temperature, &option_otp,
                           &option_symbol, &option_set),
    .run = run,
};
