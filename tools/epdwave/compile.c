#include "tools/epdwave/compile.h"

#include <string.h>

#include "formats/base/file.h"
#include "formats/yaml/waveform_file.h"
#include "lutlib/checks/check.h"
#include "tools/cli/input_options.h"
#include "tools/cli/messages.h"
#include "tools/epdwave/commands.h"
#include "tools/epdwave/output.h"

static const struct cli_option option_make_image = {
    .name = "otp",
    .help = "write the OTP image of one bank, with every band",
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
static bool name_program(const struct compile_input *input, const struct entry *entry,
                         struct arena *arena, struct named_program *named, struct error *error)
{
    const struct document *document = &input->document;
    struct buffer name = {0};

    *named = (struct named_program){input->name, &entry->program};
    if (document->entries[document->entry_count - 1].waveform == 0)
        return true;
    buffer_printf(&name, "%s %zu", input->name, entry->waveform + 1);
    named->name = name.failed ? NULL : arena_copy_text(arena, buffer_text(&name));
    buffer_free(&name);
    return named->name || FAIL_NO_MEMORY(error);
}

/* Adds a program for each of the input's waveforms. */
static bool add_programs(const struct cli_arguments *arguments, const struct compile_input *input,
                         struct arena *arena, struct named_program *programs, size_t *count,
                         struct error *error)
{
    struct chosen_bands bands;

    if (!input_bands_for(arguments, &input->document, &bands, error))
        return false;
    for (size_t i = 0; i < bands.count; i++)
        if (!compile_warn(input, bands.entries[i], error) ||
            !name_program(input, bands.entries[i], arena, &programs[(*count)++], error))
            return false;
    return true;
}

static bool compile_luts(const struct cli_arguments *arguments, const struct compile_input *inputs,
                         enum compile_format format, struct arena *arena, struct error *error)
{
    struct named_program *programs = arena_alloc(
        arena, arguments->operand_count * WAVEFORM_FILE_MAX_DOCUMENTS, sizeof(*programs));
    size_t count = 0;

    if (!programs)
        return FAIL_NO_MEMORY(error);
    for (size_t i = 0; i < arguments->operand_count; i++) {
        if (add_programs(arguments, &inputs[i], arena, programs, &count, error))
            continue;
        if (error->status == STATUS_INVALID)
            error_name_file(error, inputs[i].path);
        return false;
    }
    return compile_format_write(format, output_path(arguments), programs, count, error);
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

static bool check_usage(const struct cli_arguments *arguments, struct error *error)
{
    bool otp = cli_has(arguments, &option_otp);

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
    bool ok = check_usage(arguments, error) && compile_format_choose(arguments, &format, error) &&
              read_inputs(arguments, &arena, inputs, error) &&
              (cli_has(arguments, &option_otp) ? compile_image : compile_luts)(
                  arguments, inputs, format, &arena, error);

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
               "epdwave compile --otp full.yaml --vcom=-1.2V -o otp.bin",
    .options = CLI_OPTIONS(&option_for, &option_temperature, &option_set, &option_mode,
                           &option_symbol, &option_refresh, &option_channel, &option_make_image,
                           &option_image_vcom, &option_compile_format, &option_output),
    .run = run,
};
