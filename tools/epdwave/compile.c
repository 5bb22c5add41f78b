#include "tools/epdwave/compile.h"

#include <math.h>
#include <string.h>

#include "formats/base/file.h"
#include "lutlib/checks/check.h"
#include "lutlib/model/border.h"
#include "tools/cli/input_options.h"
#include "tools/cli/messages.h"
#include "tools/epdwave/commands.h"
#include "tools/epdwave/output.h"

static const struct cli_option option_make_image = {
    .name = "otp",
    .help = "write the OTP image of one bank, with every band",
};

static const struct cli_option option_all_bands = {
    .name = "all-bands",
    .help = "write every band, and a function that picks one by temperature",
};

struct program_list {
    struct named_program *programs; /* with room for every band of every input */
    size_t count;
    struct arena *arena;
};

/* `check` is the gate; here findings are only told. */
bool compile_warn(const struct compile_input *input, const struct entry *entry, struct error *error)
{
    struct findings findings = {0};
    bool ok = entry ? check_entry(&input->document, entry, NULL, &findings, error)
                    : check_document(&input->document, NULL, &findings, error);

    for (size_t i = 0; i < findings.count; i++)
        findings.items[i].severity = MIN(findings.items[i].severity, SEVERITY_WARNING);
    report_findings(input->path, &findings);
    findings_free(&findings);
    return ok;
}

/* A file has one name, so where it holds several waveforms they are numbered. */
static bool add_program(const struct compile_input *input, const struct entry *entry, bool with_all,
                        struct program_list *list, struct error *error)
{
    const struct document *document = &input->document;
    struct series series = document_series(document, entry->waveform);
    struct band_choice band = {entry->temperatures, (size_t)(entry - series.entries) + 1,
                               series.count, with_all};
    struct named_program *named = &list->programs[list->count++];
    struct buffer name = {0};

    *named = (struct named_program){input->name, &entry->program, band};
    if (document->entries[document->entry_count - 1].waveform == 0)
        return true;
    buffer_printf(&name, "%s %zu", input->name, entry->waveform + 1);
    named->name = name.failed ? NULL : arena_copy_text(list->arena, buffer_text(&name));
    buffer_free(&name);
    return named->name || FAIL_NO_MEMORY(error);
}

/* `upload` rests it, but a driver that sends the panel's set-up and then this output does not. */
static void note_border(const struct program *program, struct findings *notes)
{
    struct figures figures;
    struct lut lut;

    if (program->mode != MODE_DIFFERENTIAL || !program->target.panel ||
        border_in(program, &program->registers).kind != BORDER_UNKNOWN)
        return;
    program_decode_lut(program, &lut);
    figures_compute(&figures, program, &lut);

    struct drift drift =
        border_drift(border_in(program, &program->target.panel->setup), &figures, &lut);
    if (fabs(drift.frames) > DRIFT_PASSING_FRAMES)
        findings_note(
            notes, NO_PLACE,
            "with the panel's set-up, each update leaves %.4g volt-seconds on the border; "
            "add 'border: rest', or rest it in the driver",
            fabs(drift.volt_seconds));
}

static void note_what_is_left_out(const struct compile_input *input,
                                  const struct named_program *named)
{
    struct band_choice band = named->band;
    struct findings notes = {0};

    note_border(named->program, &notes);
    if (band.count > 1 && !band.with_all)
        findings_note(&notes, NO_PLACE,
                      "only the band for %s is written, of %zu; --temperature picks another, and "
                      "--all-bands puts them all in C, Python or Rust",
                      temperatures_text(band.temperatures).text, band.count);
    report_findings(input->path, &notes);
    findings_free(&notes);
}

static bool add_chosen_bands(const struct cli_arguments *arguments,
                             const struct compile_input *input, struct program_list *list,
                             struct error *error)
{
    struct chosen_bands bands;

    if (!input_bands_for(arguments, &input->document, &bands, error))
        return false;
    for (size_t i = 0; i < bands.count; i++) {
        if (!compile_warn(input, bands.entries[i], error) ||
            !add_program(input, bands.entries[i], false, list, error))
            return false;
        note_what_is_left_out(input, &list->programs[list->count - 1]);
    }
    return true;
}

static bool add_all_bands(const struct compile_input *input, struct program_list *list,
                          struct error *error)
{
    const struct document *document = &input->document;

    if (!otp_require_entries(document, error) || !compile_warn(input, NULL, error))
        return false;
    for (size_t i = 0; i < document->entry_count; i++) {
        if (!add_program(input, &document->entries[i], true, list, error))
            return false;
        if (list->programs[list->count - 1].band.number == 1)
            note_what_is_left_out(input, &list->programs[list->count - 1]);
    }
    return true;
}

static bool compile_luts(const struct cli_arguments *arguments, const struct compile_input *inputs,
                         enum compile_format format, struct arena *arena, struct error *error)
{
    struct program_list list = {.arena = arena};
    size_t room = 1;

    for (size_t i = 0; i < arguments->operand_count; i++)
        room += inputs[i].document.entry_count;
    list.programs = arena_alloc(arena, room, sizeof(*list.programs));
    if (!list.programs)
        return FAIL_NO_MEMORY(error);
    for (size_t i = 0; i < arguments->operand_count; i++) {
        if (cli_has(arguments, &option_all_bands)
                ? add_all_bands(&inputs[i], &list, error)
                : add_chosen_bands(arguments, &inputs[i], &list, error))
            continue;
        if (error->status == STATUS_INVALID)
            error_name_file(error, inputs[i].path);
        return false;
    }
    return compile_format_write(format, output_path(arguments), list.programs, list.count, error);
}

static bool read_input(const char *path, const struct input_options *options,
                       struct compile_input *input, struct error *error)
{
    input->path = path;
    if (!input_read_aloud(path, options, &input->document, error))
        return false;
    input->name = input->document.name;
    if (input->name)
        return true;

    char *stem = arena_copy_text(&input->document.arena, path_basename(path));
    if (stem && strrchr(stem, '.'))
        *strrchr(stem, '.') = '\0';
    input->name = stem;
    return stem || FAIL_NO_MEMORY(error);
}

static bool read_inputs(const struct cli_arguments *arguments, struct arena *arena,
                        struct compile_input *inputs, struct error *error)
{
    struct input_options options;

    if (!input_options_from(arguments, arena, &options, error))
        return false;
    options.otp = false; /* here --otp is about the output; an image is known by its length */
    for (size_t i = 0; i < arguments->operand_count; i++)
        if (!read_input(arguments->operands[i], &options, &inputs[i], error))
            return false;
    return true;
}

static bool check_usage(const struct cli_arguments *arguments, enum compile_format format,
                        struct error *error)
{
    bool otp = cli_has(arguments, &option_otp);
    bool all_bands = cli_has(arguments, &option_all_bands);

    if (all_bands && (otp || cli_has(arguments, &option_temperature)))
        return FAIL(error, STATUS_USAGE, "--all-bands does not go with %s; leave one out",
                    otp ? "--otp, whose image has them all" : "--temperature");
    if (all_bands && (format < FORMAT_C || format == FORMAT_DEVICETREE))
        return FAIL(error, STATUS_USAGE, "--all-bands needs -f c, python or rust, not %s",
                    option_compile_format.choices[format]);
    if (otp && cli_has(arguments, &option_temperature))
        return FAIL(error, STATUS_USAGE, "an OTP image holds every band; leave out --temperature");
    if (!otp && cli_has(arguments, &option_image_vcom))
        return FAIL(error, STATUS_USAGE,
                    "--vcom goes with --otp; otherwise set vcom in the waveform's voltages");
    return true;
}

static bool run(const struct cli_arguments *arguments, struct error *error)
{
    struct arena arena = {0};
    struct compile_input *inputs = arena_alloc(&arena, arguments->operand_count, sizeof(*inputs));
    enum compile_format format;

    if (!inputs)
        return FAIL_NO_MEMORY(error);
    bool ok =
        compile_format_choose(arguments, &format, error) && check_usage(arguments, format, error) &&
        read_inputs(arguments, &arena, inputs, error) &&
        (cli_has(arguments, &option_otp) ? compile_image : compile_luts)(arguments, inputs, format,
                                                                         &arena, error);

    for (size_t i = 0; i < arguments->operand_count; i++)
        document_free(&inputs[i].document);
    arena_free(&arena);
    return ok;
}

const struct cli_command command_compile = {
    .name = "compile",
    .operands = "FILE...",
    .least_operands = 1,
    .most_operands = CLI_ANY_NUMBER,
    .summary = "turn a waveform into LUT bytes, source code or an OTP image",
    .details = "Without -f the format follows the extension of OUT. Standard output gets bin, or\n"
               "text if it is a terminal. Source code can hold several waveforms, and the OTP\n"
               "image of an ssd1681 or ssd1680 a full and a partial one.",
    .example = "epdwave compile fast.yaml -o fast.bin\n"
               "epdwave compile full.yaml partial.yaml -o luts.h\n"
               "epdwave compile banded.yaml --all-bands -o luts.rs\n"
               "epdwave compile --otp full.yaml --vcom=-1.2V -o otp.bin",
    .options =
        CLI_OPTIONS(&option_for, &option_temperature, &option_all_bands, &option_set, &option_mode,
                    &option_symbol, &option_refresh, &option_channel, &option_make_image,
                    &option_image_vcom, &option_compile_format, &option_output),
    .run = run,
};
