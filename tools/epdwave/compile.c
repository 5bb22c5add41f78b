#include <string.h>
#include <unistd.h>

#include "formats/commands_file.h"
#include "formats/file.h"
#include "formats/table_files.h"
#include "lutlib/check.h"
#include "lutlib/names.h"
#include "tools/cli/input_options.h"
#include "tools/cli/report.h"
#include "tools/epdwave/commands.h"

enum format {
    FORMAT_BIN,
    FORMAT_TABLES,
    FORMAT_COMMANDS
};

static const char *const format_names[] = {"bin", "tables", "commands", NULL};

static const struct cli_option option_format = {
    .name = "format",
    .letter = 'f',
    .value = "FORMAT",
    .help = "bin, tables or commands",
};

static bool choose_format(const struct cli_arguments *arguments, int *format, struct error *error)
{
    const char *path = output_path(arguments);
    const char *extension = path_extension(path);

    if (cli_has(arguments, &option_format))
        return cli_choice(arguments, &option_format, format_names, format, error);
    if (strcmp(path, "-") == 0)
        *format = isatty(STDOUT_FILENO) ? FORMAT_COMMANDS : FORMAT_BIN;
    else if (file_is_folder(path) || !*path_basename(path))
        *format = FORMAT_TABLES;
    else if (names_equal(extension, "txt"))
        *format = FORMAT_COMMANDS;
    else if (!*extension || names_equal(extension, "bin"))
        *format = FORMAT_BIN;
    else
        return FAIL(error, STATUS_USAGE, "'.%s' does not say which format to write; give -f",
                    extension);
    return true;
}

/* `check` is the gate; here findings are only told. */
static bool warn(const char *path, const struct document *document, const struct entry *entry,
                 struct error *error)
{
    struct findings findings = {0};
    bool ok = check_entry(document, entry, NULL, &findings, error);

    for (size_t i = 0; i < findings.count; i++)
        findings.items[i].severity = MIN(findings.items[i].severity, SEVERITY_WARNING);
    report_findings(path, &findings);
    findings_free(&findings);
    return ok;
}

static bool emit(const char *path, enum format format, const struct program *program,
                 struct error *error)
{
    struct buffer out = {0};

    if (format == FORMAT_TABLES && strcmp(path, "-") == 0)
        return FAIL(error, STATUS_USAGE, "-f tables writes a folder; name it with -o");
    if (format == FORMAT_TABLES)
        return table_folder_write(path, program, error);
    if (format == FORMAT_BIN)
        buffer_append(&out, program->lut, layout_size(program->target.controller->layout));
    else
        commands_file_write(&out, program);
    bool ok = file_write_buffer(path, &out, error);
    buffer_free(&out);
    return ok;
}

static bool run(const struct cli_arguments *arguments, struct error *error)
{
    const char *path = arguments->operands[0];
    struct document document = {0};
    struct input_options options;
    const struct entry *entry;
    int format;
    bool ok = choose_format(arguments, &format, error) &&
              input_options_from(arguments, &document.arena, &options, error) &&
              input_read_aloud(path, &options, &document, error) &&
              input_entry_for(arguments, &document, &entry, error) &&
              warn(path, &document, entry, error) &&
              emit(output_path(arguments), (enum format)format, &entry->program, error);

    document_free(&document);
    return ok;
}

const struct cli_command command_compile = {
    .name = "compile",
    .operands = "FILE",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "turn a waveform into LUT bytes",
    .details = "Without -f the format follows the extension of OUT. Standard output gets bin, or\n"
               "commands if it is a terminal.",
    .example = "epdwave compile fast.yaml -o fast.bin",
    .options =
        CLI_OPTIONS(&option_for, &option_temperature, &option_set, &option_format, &option_output),
    .run = run,
};
