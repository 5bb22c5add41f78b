#include "formats/input.h"

#include <string.h>
#include <strings.h>

#include "formats/commands_file.h"
#include "formats/file.h"
#include "formats/table_files.h"
#include "formats/text.h"
#include "formats/waveform_file.h"
#include "lutlib/intake.h"
#include "lutlib/names.h"
#include "lutlib/otp.h"

static enum mode mode_of(const struct input_options *options)
{
    return options->has_mode ? options->mode : MODE_UNKNOWN;
}

static bool require_target(const struct input_options *options, struct document *document,
                           struct error *error)
{
    document->target = options->target;
    if (options->sets[0])
        return FAIL(error, STATUS_USAGE, "--set needs a YAML waveform, and this is not one");
    return document->target.controller ||
           FAIL(error, STATUS_USAGE, "bytes do not say which controller they are for; give --for");
}

static bool start_one_entry(const struct input_options *options, struct document *document,
                            struct error *error)
{
    return require_target(options, document, error) && document_add_entries(document, 1, error);
}

static bool is_one_table(const struct layout *layout, const uint8_t *bytes, size_t length)
{
    int table = length > 0 && layout->table_count > 1 ? layout_find_table(layout, bytes[0]) : -1;

    return table >= 0 && length == layout->tables[table].length + 1U;
}

static bool parse_bytes(const uint8_t *bytes, size_t length, const struct input_options *options,
                        struct document *document, struct findings *notes, struct error *error)
{
    const struct controller *controller = options->target.controller;

    if (!require_target(options, document, error))
        return false;
    if (options->otp || otp_form_of(controller, length) != OTP_FORM_NONE)
        return otp_read(bytes, length, mode_of(options), NULL, document, notes, error);
    if (!document_add_entries(document, 1, error))
        return false;
    if (is_one_table(controller->layout, bytes, length))
        return intake_commands(
            document->entries,
            &(struct command){bytes[0], bytes + 1, length - 1, place_at_offset(1)}, 1,
            mode_of(options), notes, error);
    return intake_bytes(document->entries, bytes, length, place_at_offset(0), mode_of(options),
                        notes, error);
}

static bool has_extension(const char *path, const char *const extensions[])
{
    return names_find(extensions, path_extension(path)) >= 0;
}

static bool is_waveform(const char *path, const char *text)
{
    static const char *const extensions[] = {"yaml", "yml", NULL};

    for (const char *line = text; *line; line += *line == '\n') {
        if (strncasecmp(line, "epdwave:", 8) == 0 || strncasecmp(line, "drive:", 6) == 0)
            return true;
        line += strcspn(line, "\n");
    }
    return has_extension(path, extensions);
}

static bool parse(const char *path, const uint8_t *bytes, size_t length,
                  const struct input_options *options, struct document *document,
                  struct findings *notes, struct error *error)
{
    static const char *const binary_extensions[] = {"bin", "lut", "otp", NULL};
    struct buffer text = {0};
    bool is_text =
        !has_extension(path, binary_extensions) && text_decode(bytes, length, &text, error);
    bool ok;

    document->target = options->target;
    if (is_waveform(path, is_text ? buffer_text(&text) : ""))
        ok = waveform_file_compile(path, bytes, length, options->sets, document, notes, error);
    else if (is_text && commands_file_recognise(buffer_text(&text)))
        ok = start_one_entry(options, document, error) &&
             commands_file_read(buffer_text(&text), document->entries, mode_of(options), notes,
                                error);
    else
        ok = parse_bytes(bytes, length, options, document, notes, error);
    buffer_free(&text);
    return ok;
}

static bool named(bool ok, const char *path, struct error *error)
{
    if (!ok)
        error_name_file(error, path);
    return ok;
}

bool input_parse(const char *path, const uint8_t *bytes, size_t length,
                 const struct input_options *options, struct document *document,
                 struct findings *notes, struct error *error)
{
    return named(parse(path, bytes, length, options, document, notes, error), path, error);
}

bool input_read(const char *path, const struct input_options *options, struct document *document,
                struct findings *notes, struct error *error)
{
    struct buffer contents = {0};

    if (file_is_folder(path))
        return named(start_one_entry(options, document, error) &&
                         table_folder_read(path, document->entries, mode_of(options), notes, error),
                     path, error);
    bool ok = file_read(path, FILE_MAX_BYTES, &contents, error) &&
              parse(path, (const uint8_t *)buffer_text(&contents), contents.length, options,
                    document, notes, error);
    buffer_free(&contents);
    return named(ok, path, error);
}

bool input_read_tables(const char *const paths[], size_t count, const struct input_options *options,
                       struct document *document, struct findings *notes, struct error *error)
{
    return named(
        start_one_entry(options, document, error) &&
            table_files_read(paths, count, document->entries, mode_of(options), notes, error),
        paths[0], error);
}

bool input_is_table_folder(const char *path)
{
    return table_folder_recognise(path);
}
