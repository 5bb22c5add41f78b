/* `epdwave diff`: says how two waveforms differ. */
#include <string.h>

#include "formats/base/file.h"
#include "formats/input/file_type.h"
#include "lutlib/compare/compare.h"
#include "lutlib/otp/otp.h"
#include "tools/cli/input_options.h"
#include "tools/epdwave/commands.h"
#include "formats/import/setup.h"

static const struct cli_option option_one_band = {
    .name = "temperature",
    .value = "T",
    .help = "compare only the bands for this temperature",
};

static const struct cli_option option_refreshes = {
    .name = "refresh",
    .value = "N",
    .help = "the refresh to take from a capture or a trace; a second one is NEW's",
    .repeats = true,
};

struct side {
    const char *path;
    bool is_by_path; /* a folder or a capture, which has no contents here */
    size_t refresh;
    struct buffer contents;
    enum file_type type;
    struct input_options options;
    struct document document;
};

/* How each input is read depends on what the other is, and a pipe can be read only once. */
static bool load(struct side *side, const char *path, struct error *error)
{
    side->path = path;
    side->is_by_path = (strcmp(path, "-") != 0 && file_is_folder(path)) || input_is_capture(path);
    if (side->is_by_path)
        return true;
    if (!file_read(path, FILE_MAX_BYTES, &side->contents, error))
        return false;
    side->type = file_type_of_file(path, &side->contents);
    return true;
}

static bool has_names_to_set(const struct side *side)
{
    return side->type == FILE_TYPE_YAML || file_type_is_source(side->type);
}

/* Of two arrays' names, each input takes its own. A choice of set-ups goes to both. */
static void share_symbols(const char *symbols[INPUT_MAX_LISTED + 1], size_t index)
{
    const char *arrays[INPUT_MAX_LISTED + 1];
    size_t kept = 0;

    setup_take_choices(symbols, arrays, &(struct setup_choice){0});
    if (!arrays[0] || !arrays[1] || arrays[2] || strchr(arrays[0], '=') || strchr(arrays[1], '='))
        return;
    for (size_t i = 0; symbols[i]; i++)
        if (strchr(symbols[i], '='))
            symbols[kept++] = symbols[i];
    symbols[kept++] = arrays[index];
    symbols[kept] = NULL;
}

/* An option that only the other input can use is the other's alone. */
static void share_options(const struct input_options *given, struct side sides[2], size_t index)
{
    struct side *side = &sides[index];
    const struct side *other = &sides[1 - index];
    const char **symbols = side->options.symbols;

    side->options = *given;
    side->options.refresh.number =
        has_names_to_set(side) && !has_names_to_set(other) ? 0 : side->refresh;
    side->options.otp &= side->type != FILE_TYPE_YAML;
    if (!has_names_to_set(side) && has_names_to_set(other))
        side->options.sets[0] = NULL;
    if (!file_type_is_source(other->type))
        return;
    if (file_type_is_source(side->type))
        share_symbols(symbols, index);
    else
        symbols[0] = NULL;
}

static bool parse(struct side *side, struct error *error)
{
    struct document *document = &side->document;
    struct findings notes = {0};
    bool ok = side->is_by_path
                  ? input_read(side->path, &side->options, document, &notes, error)
                  : input_parse(side->path, (const uint8_t *)buffer_text(&side->contents),
                                side->contents.length, &side->options, document, &notes, error);

    if (input_tell(side->path, ok, document, &notes) && otp_require_entries(document, error))
        return true;
    error_name_file(error, side->path);
    return false;
}

/* A lone waveform file is read first, so that its target can serve for the other input. */
static bool read_both(const char *const paths[2], const struct input_options *options,
                      struct side sides[2], struct error *error)
{
    if (strcmp(paths[0], "-") == 0 && strcmp(paths[1], "-") == 0)
        return FAIL(error, STATUS_USAGE, "only one of the two can be standard input");
    if (!load(&sides[0], paths[0], error) || !load(&sides[1], paths[1], error))
        return false;
    share_options(options, sides, 0);
    share_options(options, sides, 1);

    size_t lead = sides[1].type == FILE_TYPE_YAML && sides[0].type != FILE_TYPE_YAML;
    struct side *first = &sides[lead];
    struct side *second = &sides[1 - lead];
    if (!parse(first, error))
        return false;
    if (first->type == FILE_TYPE_YAML && second->type != FILE_TYPE_YAML)
        second->options.target = first->document.target;
    return parse(second, error);
}

static bool choose_refreshes(const struct cli_arguments *arguments, size_t first,
                             struct side sides[2], struct error *error)
{
    sides[0].refresh = sides[1].refresh = first;
    if (cli_value_at(arguments, &option_refreshes, 2))
        return FAIL(error, STATUS_USAGE, "--refresh may be given once for each input");
    return input_refresh_from(arguments, 1, &sides[1].refresh, error);
}

static bool print_comparison(const struct comparison *comparison, struct error *error)
{
    struct buffer out = {0};

    comparison_put_remarks(&out, comparison);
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
    struct side sides[2] = {0};
    struct comparison comparison = {.was = "was",
                                    .one_temperature = cli_has(arguments, &option_one_band)};
    bool ok = input_options_from(arguments, &arena, &options, error) &&
              input_temperature_from(arguments, &comparison.temperature_mc, error) &&
              choose_refreshes(arguments, options.refresh.number, sides, error) &&
              read_both(arguments->operands, &options, sides, error) &&
              compare_documents(&comparison, &sides[0].document, &sides[1].document, error) &&
              print_comparison(&comparison, error) &&
              (comparison.counts[REMARK_DIFFERENCE] == 0 || FAIL_QUIETLY(error, STATUS_INVALID));

    comparison_free(&comparison);
    for (size_t i = 0; i < ARRAY_SIZE(sides); i++) {
        document_free(&sides[i].document);
        buffer_free(&sides[i].contents);
    }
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
        "is compared with. Of two --symbol names, the first is OLD's and the second NEW's.",
    .example = "epdwave diff full.yaml fast.yaml\n"
               "epdwave diff vendor.c mine.bin --for ssd1681\n"
               "epdwave diff epd.c epd.c --for ssd1681 --symbol lut_full --symbol lut_fast",
    .options = CLI_OPTIONS(&option_for, &option_mode, &option_one_band, &option_otp, &option_symbol,
                           &option_refreshes, &option_channel, &option_set),
    .run = run,
};
