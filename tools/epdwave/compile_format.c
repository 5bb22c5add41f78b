#include "tools/epdwave/compile_format.h"

#include <string.h>
#include <unistd.h>

#include "formats/commands_file.h"
#include "formats/file.h"
#include "formats/output_ihex.h"
#include "formats/table_files.h"
#include "lutlib/names.h"
#include "tools/cli/input_options.h"
#include "tools/cli/report.h"

enum kind {
    KIND_BIN,
    KIND_TABLES,
    KIND_COMMANDS,
    KIND_IHEX,
    KIND_SOURCE,
};

struct compile_format {
    const char *name;
    const char *extensions[6]; /* ends with NULL */
    enum kind kind;
    enum source_language language;
    bool holds_image;
};

/* Those that are not source code stand at the index of their kind. */
static const struct compile_format formats[] = {
    {"bin", {"bin", "lut", "otp", ""}, .kind = KIND_BIN, .holds_image = true},
    {"tables", {NULL}, .kind = KIND_TABLES},
    {"commands", {"txt", "cmd"}, .kind = KIND_COMMANDS},
    {"ihex", {"hex", "ihex"}, .kind = KIND_IHEX, .holds_image = true},
    {"c", {"c", "h", "cpp", "hpp"}, KIND_SOURCE, SOURCE_C, .holds_image = true},
    {"python", {"py"}, KIND_SOURCE, SOURCE_PYTHON, .holds_image = true},
    {"rust", {"rs"}, KIND_SOURCE, SOURCE_RUST, .holds_image = true},
    {"devicetree",
     {"dts", "dtsi", "overlay"},
     KIND_SOURCE,
     SOURCE_DEVICETREE,
     .holds_image = false},
};

const struct cli_option option_compile_format = {
    .name = "format",
    .letter = 'f',
    .value = "FORMAT",
    .help = "bin, tables, commands, ihex, c, python, rust or devicetree",
    .choices =
        CLI_CHOICES("bin", "tables", "commands", "ihex", "c", "python", "rust", "devicetree"),
};

static bool choose_by_name(const struct cli_arguments *arguments, int *index, struct error *error)
{
    const char *names[ARRAY_SIZE(formats) + 1] = {NULL};

    for (size_t i = 0; i < ARRAY_SIZE(formats); i++)
        names[i] = formats[i].name;
    return cli_choice(arguments, &option_compile_format, names, index, error);
}

static bool choose_by_path(const char *path, bool is_image, int *index, struct error *error)
{
    if (strcmp(path, "-") == 0) {
        enum kind readable = is_image ? KIND_IHEX : KIND_COMMANDS;

        *index = (int)(isatty(STDOUT_FILENO) ? readable : KIND_BIN);
        return true;
    }
    if (file_is_folder(path) || !*path_basename(path)) {
        *index = KIND_TABLES;
        return true;
    }
    for (*index = 0; *index < (int)ARRAY_SIZE(formats); ++*index)
        if (names_find(formats[*index].extensions, path_extension(path)) >= 0)
            return true;
    return FAIL(error, STATUS_USAGE, "'.%s' does not say which format to write; give -f",
                path_extension(path));
}

bool compile_format_choose(const struct cli_arguments *arguments,
                           const struct compile_format **format, struct error *error)
{
    const char *path = output_path(arguments);
    bool is_image = cli_has(arguments, &option_otp);
    int index = 0;

    if (cli_has(arguments, &option_compile_format) ? !choose_by_name(arguments, &index, error)
                                                   : !choose_by_path(path, is_image, &index, error))
        return false;
    *format = &formats[index];
    if (is_image && !formats[index].holds_image)
        return FAIL(error, STATUS_USAGE,
                    "an OTP image cannot be written as %s; use -f bin, ihex, c, python or rust",
                    formats[index].name);
    if (formats[index].kind == KIND_TABLES && strcmp(path, "-") == 0)
        return FAIL(error, STATUS_USAGE, "-f tables writes a folder; name it with -o");
    return true;
}

static void put_bytes(struct buffer *out, enum kind kind, const uint8_t *bytes, size_t length)
{
    if (kind == KIND_IHEX)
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

bool compile_format_write(const struct compile_format *format, const char *path,
                          const struct named_program *programs, size_t count, struct error *error)
{
    const struct program *first = programs[0].program;
    struct buffer out = {0};
    bool ok = true;

    if (count > 1 && format->kind != KIND_SOURCE)
        return FAIL(error, STATUS_USAGE,
                    "-f %s holds one waveform, and there are %zu; compile them one by one, or "
                    "into source code or an --otp image",
                    format->name, count);
    if (format->kind == KIND_TABLES)
        return table_folder_write(path, first, error);
    if (format->kind == KIND_SOURCE)
        ok = put_source(&out, format->language, programs, count, error);
    else if (format->kind == KIND_COMMANDS)
        commands_file_write(&out, first);
    else
        put_bytes(&out, format->kind, first->lut, layout_size(first->target.controller->layout));
    ok = ok && file_write_buffer(path, &out, error);
    buffer_free(&out);
    return ok;
}

bool compile_format_write_image(const struct compile_format *format, const char *path,
                                const char *name, const struct otp_image *image,
                                struct error *error)
{
    struct buffer out = {0};
    bool ok = true;

    if (format->kind == KIND_SOURCE)
        ok = output_source_image(&out, format->language, name, image, error);
    else
        put_bytes(&out, format->kind, image->bytes, image->length);
    ok = ok && file_write_buffer(path, &out, error);
    buffer_free(&out);
    return ok;
}
