#include "tools/epdwave/compile_format.h"

#include <string.h>
#include <unistd.h>

#include "formats/base/file.h"
#include "formats/bytes/commands_file.h"
#include "formats/bytes/hex_intel_write.h"
#include "formats/bytes/table_files.h"
#include "tools/cli/input_options.h"
#include "tools/cli/messages.h"
#include "tools/epdwave/output.h"

static const struct extension extensions[] = {
    {"bin", FORMAT_BIN},
    {"lut", FORMAT_BIN},
    {"otp", FORMAT_BIN},
    {"txt", FORMAT_COMMANDS},
    {"cmd", FORMAT_COMMANDS},
    {"hex", FORMAT_IHEX},
    {"ihex", FORMAT_IHEX},
    {"c", FORMAT_C},
    {"h", FORMAT_C},
    {"cpp", FORMAT_C},
    {"hpp", FORMAT_C},
    {"py", FORMAT_PYTHON},
    {"rs", FORMAT_RUST},
    {"dts", FORMAT_DEVICETREE},
    {"dtsi", FORMAT_DEVICETREE},
    {"overlay", FORMAT_DEVICETREE},
    {0},
};

static const enum source_language languages[] = {
    [FORMAT_C] = SOURCE_C,
    [FORMAT_PYTHON] = SOURCE_PYTHON,
    [FORMAT_RUST] = SOURCE_RUST,
    [FORMAT_DEVICETREE] = SOURCE_DEVICETREE,
};

const struct cli_option option_compile_format = {
    .name = "format",
    .letter = 'f',
    .value = "FORMAT",
    .help = "bin, tables, commands, ihex, c, python, rust or devicetree",
    .choices =
        CLI_CHOICES("bin", "tables", "commands", "ihex", "c", "python", "rust", "devicetree"),
};

static bool choose(const struct cli_arguments *arguments, bool is_image, int *format,
                   struct error *error)
{
    const char *path = output_path(arguments);
    bool to_stdout = strcmp(path, "-") == 0;

    *format = FORMAT_BIN;
    if (to_stdout && isatty(STDOUT_FILENO))
        *format = is_image ? FORMAT_IHEX : FORMAT_COMMANDS;
    if (!to_stdout && !cli_has(arguments, &option_compile_format) &&
        (file_is_folder(path) || !*path_basename(path))) {
        *format = FORMAT_TABLES;
        return true;
    }
    return output_choose_format(arguments, &option_compile_format, extensions, format, error);
}

bool compile_format_choose(const struct cli_arguments *arguments, enum compile_format *format,
                           struct error *error)
{
    bool is_image = cli_has(arguments, &option_otp);
    int index;

    if (!choose(arguments, is_image, &index, error))
        return false;
    *format = (enum compile_format)index;
    if (is_image &&
        (index == FORMAT_TABLES || index == FORMAT_COMMANDS || index == FORMAT_DEVICETREE))
        return FAIL(error, STATUS_USAGE,
                    "an OTP image cannot be written as %s; use -f bin, ihex, c, python or rust",
                    option_compile_format.choices[index]);
    if (index == FORMAT_TABLES && strcmp(output_path(arguments), "-") == 0)
        return FAIL(error, STATUS_USAGE, "-f tables writes a folder; name it with -o");
    return true;
}

static void put_bytes(struct buffer *out, enum compile_format format, const uint8_t *bytes,
                      size_t length)
{
    if (format == FORMAT_IHEX)
        output_ihex(out, bytes, length);
    else
        buffer_append(out, bytes, length);
}

static bool put_source(struct buffer *out, enum source_language language,
                       const struct named_program *programs, size_t count, struct error *error)
{
    struct findings notes = {0};
    bool ok = output_source(out, language, programs, count, &notes, error);

    report_findings("epdwave", &notes);
    findings_free(&notes);
    return ok;
}

bool compile_format_write(enum compile_format format, const char *path,
                          const struct named_program *programs, size_t count, struct error *error)
{
    const struct program *first = programs[0].program;
    struct buffer out = {0};
    bool ok = true;

    if (count > 1 && format < FORMAT_C)
        return FAIL(error, STATUS_USAGE,
                    "-f %s holds one waveform, and there are %zu; compile them one by one, or "
                    "into source code or an --otp image",
                    option_compile_format.choices[format], count);
    if (format == FORMAT_TABLES)
        return table_folder_write(path, first, error);
    if (format >= FORMAT_C)
        ok = put_source(&out, languages[format], programs, count, error);
    else if (format == FORMAT_COMMANDS)
        commands_file_write(&out, first);
    else
        put_bytes(&out, format, first->lut, layout_size(first->target.controller->layout));
    ok = ok && file_write_buffer(path, &out, error);
    buffer_free(&out);
    return ok;
}

bool compile_format_write_image(enum compile_format format, const char *path, const char *name,
                                const struct otp_image *image, struct error *error)
{
    struct buffer out = {0};
    bool ok = true;

    if (format >= FORMAT_C)
        ok = output_source_image(&out, languages[format], name, image, error);
    else
        put_bytes(&out, format, image->bytes, image->length);
    ok = ok && file_write_buffer(path, &out, error);
    buffer_free(&out);
    return ok;
}
