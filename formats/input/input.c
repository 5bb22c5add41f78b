#include "formats/input/input.h"

#include <string.h>

#include "formats/base/file.h"
#include "formats/base/text.h"
#include "formats/bytes/commands_file.h"
#include "formats/bytes/guess_controller.h"
#include "formats/bytes/hex.h"
#include "formats/bytes/table_files.h"
#include "formats/capture/capture.h"
#include "formats/import/import.h"
#include "formats/input/file_type.h"
#include "formats/input/paste.h"
#include "formats/yaml/waveform_file.h"
#include "lutlib/decode/from_bytes.h"
#include "lutlib/decode/suggest_mode.h"
#include "lutlib/otp/otp.h"

struct input {
    const char *path;
    const uint8_t *bytes;
    size_t length;
    const struct input_options *options;
    struct document *document;
    struct findings *notes;
};

typedef bool hex_reader(const char *text, struct buffer *bytes, struct findings *notes,
                        struct error *error);

static bool refuse_sets(const struct input_options *options, struct error *error)
{
    return !options->sets[0] ||
           FAIL(error, STATUS_USAGE,
                "--set needs a YAML waveform or source code, and this is neither");
}

static bool take_target(const struct input_options *options, struct document *document,
                        struct error *error)
{
    document->target = options->target;
    if (!document->target.controller)
        return FAIL(error, STATUS_USAGE,
                    "bytes do not say which controller they are for; give --for");
    return refuse_sets(options, error);
}

static bool start_one_entry(const struct input_options *options, struct document *document,
                            struct error *error)
{
    return take_target(options, document, error) && document_add_entries(document, 1, error);
}

static bool bytes_fit(const struct controller *controller, void *context)
{
    const struct input *input = context;

    return otp_form_of(controller, input->length) != OTP_FORM_NONE ||
           (!input->options->otp &&
            (fit_is_exact(controller, input->bytes, input->length) ||
             table_is_whole(controller->layout, input->bytes, input->length)));
}

/* What people pass by mistake. NULL for anything else. */
static const char *foreign_format(struct input input)
{
    static const struct {
        const char *start;
        const char *name;
    } formats[] = {
        {"PK\x03\x04", "a ZIP archive"},   {"\x1f\x8b\x08", "a gzip archive"},
        {"7z\xbc\xaf", "a 7-Zip archive"}, {"Rar!", "a RAR archive"},
        {"\177ELF", "a compiled program"}, {"\x89PNG", "a picture"},
        {"%PDF-", "a PDF document"},
    };

    for (size_t i = 0; i < ARRAY_SIZE(formats); i++)
        if (input.length >= strlen(formats[i].start) &&
            memcmp(input.bytes, formats[i].start, strlen(formats[i].start)) == 0)
            return formats[i].name;
    return NULL;
}

static bool refuse_foreign(struct input input, struct error *error)
{
    const struct controller *controller = input.document->target.controller;
    const char *format = foreign_format(input);

    if (controller && bytes_fit(controller, &input))
        return true;
    if (format)
        return FAIL(error, STATUS_INVALID, "this is %s, not a LUT; take the LUT's file out of it",
                    format);
    if (!controller || input.options->otp || !fit_is_far_too_long(controller, input.length))
        return true;
    if (controller->otp && input.length < 2 * (size_t)controller->otp->bank_size)
        error_set(
            error, STATUS_INVALID, NO_PLACE,
            "%zu bytes are neither a LUT (%zu) nor an OTP image (%u) for %s; check --for, and "
            "that the file is whole, or cut the LUT out of it",
            input.length, layout_size(controller->layout), controller->otp->bank_size,
            controller->name);
    else
        error_set(error, STATUS_INVALID, NO_PLACE,
                  "these %zu bytes are no LUT for %s, which takes %zu; cut the LUT out of them",
                  input.length, controller->name, layout_size(controller->layout));
    fit_suggest(bytes_fit, &input, error);
    return false;
}

static bool parse_bytes(struct input input, struct error *error)
{
    struct document *document = input.document;
    const struct controller **controller = &document->target.controller;
    enum mode mode = input_mode(input.options);

    if (!refuse_sets(input.options, error) || !refuse_foreign(input, error) ||
        (!*controller && !fit_only_controller(bytes_fit, &input, controller, input.notes, error)))
        return false;
    if (input.options->otp || otp_form_of(*controller, input.length) != OTP_FORM_NONE)
        return otp_read(input.bytes, input.length, mode, NULL, document, input.notes, error);
    if (!document_add_entries(document, 1, error))
        return false;
    if (!table_is_whole((*controller)->layout, input.bytes, input.length))
        return entry_from_bytes(document->entries, input.bytes, input.length, place_at_offset(0),
                                mode, input.notes, error);

    findings_note(input.notes, NO_PLACE,
                  "this is one of the %zu tables of %s; to read them together, give their folder",
                  (size_t)(*controller)->layout->table_count, (*controller)->name);
    struct command table = {*input.bytes, input.bytes + 1, input.length - 1, place_at_offset(1)};
    return entry_from_commands(document->entries, &table, 1, mode, input.notes, error);
}

static bool parse_hex(struct input input, hex_reader *read, const char *text, struct error *error)
{
    struct buffer bytes = {0};
    bool ok = read(text, &bytes, input.notes, error);

    input.bytes = (const uint8_t *)buffer_text(&bytes);
    input.length = bytes.length;
    ok = ok && parse_bytes(input, error);
    buffer_free(&bytes);
    return ok;
}

static bool parse_source(struct input input, enum language language, const char *text,
                         struct error *error)
{
    return import_source(text, language, strcmp(input.path, "-") == 0 ? NULL : input.path,
                         input.options, input.document, input.notes, error);
}

/* A LUT without a zero in it passes for text. Words taken for a LUT would be far worse. */
static bool parse_unknown(struct input input, const char *text, struct error *error)
{
    const struct controller *controller = input.options->target.controller;
    bool is_prose = strchr(text, '\n') && !strstr(text, TEXT_REPLACEMENT);

    if (!is_prose && (!controller || bytes_fit(controller, &input)))
        return parse_bytes(input, error);
    return FAIL(error, STATUS_INVALID,
                "this text is no waveform, list of commands, hex dump or source code; "
                "cut out the LUT's bytes, as hex or as an array");
}

static bool parse_as(enum file_type type, struct input input, const char *text, struct error *error)
{
    switch (type) {
    case FILE_TYPE_BINARY:
        return parse_bytes(input, error);
    case FILE_TYPE_YAML:
        return waveform_file_compile(input.path, input.bytes, input.length, input.options->sets,
                                     input.document, input.notes, error);
    case FILE_TYPE_COMMANDS:
        return take_target(input.options, input.document, error) &&
               commands_file_read(text, input.options, input.document, input.notes, error);
    case FILE_TYPE_PLAIN_HEX:
        return parse_hex(input, hex_read_plain, text, error);
    case FILE_TYPE_DUMP:
        return parse_hex(input, hex_read_dump, text, error);
    case FILE_TYPE_INTEL_HEX:
        return parse_hex(input, hex_read_intel, text, error);
    default:
        return file_type_is_source(type)
                   ? parse_source(input, file_type_language(type), text, error)
                   : parse_unknown(input, text, error);
    }
}

static bool has_entry_in_mode(const struct document *document, enum mode mode)
{
    for (size_t i = 0; i < document->entry_count; i++)
        if (document->entries[i].program.mode == mode)
            return true;
    return false;
}

/* Only notes, since one command line can name inputs of many types. */
static void note_unused_options(enum file_type type, struct input input)
{
    const struct input_options *options = input.options;
    const struct document *document = input.document;

    if (options->symbols[0] && !file_type_is_source(type))
        findings_note(input.notes, NO_PLACE,
                      "--symbol has no effect, since this is no source code");
    if (options->refresh.number && (!document->entry_count || !document->entries->origin.refresh))
        findings_note(input.notes, NO_PLACE,
                      "--refresh has no effect, since this shows no refresh");
    if (type == FILE_TYPE_YAML && options->has_mode &&
        options->mode != document->entries->program.mode &&
        !(options->mode_chooses && has_entry_in_mode(document, options->mode)))
        findings_note(input.notes, NO_PLACE, "the row names make this %s, so it is not read as %s",
                      mode_names[document->entries->program.mode], mode_names[options->mode]);
}

/* Without bytes, it is read from the path as a stream. */
static bool parse_capture(struct input input, struct error *error)
{
    if (input.options->otp)
        return FAIL(error, STATUS_USAGE, "a capture is no OTP image; leave out --otp");
    if (!take_target(input.options, input.document, error) ||
        !capture_read(input.path, input.bytes, input.length, input.options, input.document,
                      input.notes, error))
        return false;
    note_unused_options(FILE_TYPE_BINARY, input);
    document_suggest_mode(input.document, input.notes);
    return true;
}

/* For a file whose name does not give its type: it may be anything, even a paste. */
static bool find_type(struct input *input, struct buffer *text, enum file_type *type,
                      struct error *error)
{
    *type = FILE_TYPE_BINARY;
    if (!paste_decode(input->bytes, input->length, text, error))
        return !paste_is_nearly_text(input->bytes, input->length);
    if (!paste_unwrap(text, input->options->target.controller, input->notes, error))
        return false;
    *type = file_type_of_text(buffer_text(text));
    if (*type == FILE_TYPE_YAML) {
        input->bytes = text->data;
        input->length = text->length;
    }
    return true;
}

static bool parse(struct input input, struct error *error)
{
    enum file_type type = file_type_of_path(input.path);
    struct buffer text = {0};
    bool ok = true;

    input.document->target = input.options->target;
    if (input.length == 0)
        return FAIL(error, STATUS_INVALID,
                    "the input is empty; did the command that was to write it fail?");
    if (type == FILE_TYPE_UNKNOWN && capture_recognise(input.path, input.bytes, input.length))
        return parse_capture(input, error);
    if (type == FILE_TYPE_UNKNOWN)
        ok = find_type(&input, &text, &type, error);
    else if (type != FILE_TYPE_BINARY && type != FILE_TYPE_YAML)
        ok = text_decode(input.bytes, input.length, &text, error);
    ok = ok && parse_as(type, input, buffer_text(&text), error);
    if (ok) {
        note_unused_options(type, input);
        document_suggest_mode(input.document, input.notes);
    }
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
    return named(parse((struct input){path, bytes, length, options, document, notes}, error), path,
                 error);
}

bool input_is_capture(const char *path)
{
    return file_type_of_path(path) == FILE_TYPE_UNKNOWN && capture_recognise_file(path);
}

bool input_read(const char *path, const struct input_options *options, struct document *document,
                struct findings *notes, struct error *error)
{
    struct buffer contents = {0};

    if (file_is_folder(path))
        return named(
            start_one_entry(options, document, error) &&
                table_folder_read(path, document->entries, input_mode(options), notes, error),
            path, error);
    if (input_is_capture(path))
        return named(parse_capture((struct input){path, NULL, 0, options, document, notes}, error),
                     path, error);
    bool ok = file_read(path, FILE_MAX_BYTES, &contents, error) &&
              input_parse(path, (const uint8_t *)buffer_text(&contents), contents.length, options,
                          document, notes, error);
    buffer_free(&contents);
    return named(ok, path, error);
}

bool input_read_tables(const char *const paths[], size_t count, const struct input_options *options,
                       struct document *document, struct findings *notes, struct error *error)
{
    bool ok = start_one_entry(options, document, error) &&
              table_files_read(paths, count, document->entries, input_mode(options), notes, error);

    if (ok)
        document_suggest_mode(document, notes);
    return named(ok, paths[0], error);
}
