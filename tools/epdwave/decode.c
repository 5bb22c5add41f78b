#include "formats/file.h"
#include "formats/waveform_file.h"
#include "lutlib/otp.h"
#include "tools/cli/input_options.h"
#include "tools/epdwave/commands.h"

static bool run(const struct cli_arguments *arguments, struct error *error)
{
    struct document document = {0};
    struct input_options options;
    struct buffer yaml = {0};
    bool ok = input_options_from(arguments, &document.arena, &options, error) &&
              input_read_operands_aloud(arguments, &options, &document, error) &&
              otp_require_entries(&document, error) &&
              waveform_file_write(&yaml, &document, error) &&
              file_write_buffer(output_path(arguments), &yaml, error);

    buffer_free(&yaml);
    document_free(&document);
    return ok;
}

const struct cli_command command_decode = {
    .name = "decode",
    .operands = "FILE...",
    .least_operands = 1,
    .most_operands = CLI_ANY_NUMBER,
    .summary = "turn LUT bytes into a waveform that compiles to them again",
    .details = "Several files are the tables of one waveform, each with its opcode first.",
    .example = "epdwave decode lut.bin --for ssd1681 -o vendor.yaml",
    .options = CLI_OPTIONS(&option_for, &option_mode, &option_symbol, &option_otp, &option_set,
                           &option_output),
    .run = run,
};
