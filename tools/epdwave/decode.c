/* `epdwave decode`: turns bytes or source code back into YAML. */
#include <string.h>

#include "formats/base/file.h"
#include "formats/yaml/waveform_file.h"
#include "lutlib/otp/kept.h"
#include "lutlib/otp/search.h"
#include "tools/cli/input_options.h"
#include "tools/cli/messages.h"
#include "tools/epdwave/commands.h"
#include "tools/epdwave/output.h"

static const struct cli_option option_display_option = {
    .name = "display-option",
    .value = "HEX",
    .help = "the data of command 0x37, which gives an image's slots their modes",
};

static const struct cli_option option_lets = {
    .name = "lets",
    .help = "name the lengths that recur, so that --set can change them",
};

static bool parse_display_option(const char *text, uint8_t option[OTP_DISPLAY_OPTION_BYTES],
                                 struct error *error)
{
    size_t length;

    if (!hex_parse(text, NO_PLACE, option, OTP_DISPLAY_OPTION_BYTES, &length, error))
        return false;
    return length == OTP_DISPLAY_OPTION_BYTES ||
           FAIL(error, STATUS_USAGE, "give all %d bytes, not %zu", OTP_DISPLAY_OPTION_BYTES,
                length);
}

/* The first reading only gets the bytes out of a file of whatever type. */
static bool read_with_display_option(const struct cli_arguments *arguments,
                                     const struct input_options *options, struct document *document,
                                     struct error *error)
{
    const char *path = arguments->operands[0];
    struct findings notes = {0};
    uint8_t option[OTP_DISPLAY_OPTION_BYTES];

    if (!parse_display_option(cli_value(arguments, &option_display_option), option, error))
        return cli_blame(&option_display_option, error);
    bool ok = input_read(path, options, document, NULL, error);
    if (ok && !otp_has_display_modes(document))
        ok = FAIL(error, STATUS_USAGE,
                  "--display-option is for OTP images that have display modes; leave it out");
    ok = ok && otp_read_again(document, input_mode(options), option, &notes, error);
    report_findings(path, &notes);
    findings_free(&notes);
    return ok;
}

/* Where an image's layout is unknown, a search may find one. `inferred` then says what it found. */
static bool read_one(const char *path, const struct input_options *options,
                     struct document *document, struct buffer *inferred, struct error *error)
{
    struct findings notes = {0};
    struct error why;
    bool ok = input_read(path, options, document, &notes, error);

    if (!document->otp || otp_layout_of(document->target) ||
        !otp_map_to_search(document->target.controller) ||
        (!ok && document->target.controller->otp))
        return input_tell(path, ok, document, &notes);
    findings_free(&notes);
    if (otp_infer(document, input_mode(options), inferred, &why)) {
        findings_note(&notes, NO_PLACE,
                      "the layout is inferred from the bytes, and no chip has confirmed it");
        return input_tell(path, true, document, &notes);
    }
    buffer_truncate(inferred, 0);
    findings_note(&notes, NO_PLACE, "no layout can be inferred: %s", why.message);
    return input_tell(path, ok, document, &notes);
}

static bool read_operands(const struct cli_arguments *arguments,
                          const struct input_options *options, struct document *document,
                          struct buffer *inferred, struct error *error)
{
    bool has_display_option = cli_has(arguments, &option_display_option);

    if ((options->otp || has_display_option) && arguments->operand_count > 1)
        return FAIL(error, STATUS_USAGE, "an OTP image is one file; decode them one by one");
    if (has_display_option)
        return read_with_display_option(arguments, options, document, error);
    if (arguments->operand_count == 1)
        return read_one(arguments->operands[0], options, document, inferred, error);
    return input_read_operands_aloud(arguments, options, document, error);
}

/* With no layout there is no waveform to write, but the dump can help the user to find one. */
static void print_unknown_layout(const struct document *document)
{
    const struct controller *controller = document->target.controller;
    struct buffer text = {0};
    struct error ignored; /* the caller has the failure that matters */

    if (otp_form_of(controller, document->otp_length) != OTP_FORM_NONE)
        otp_describe_header(&text, controller->otp, document->otp, document->otp_length);
    if (otp_can_find_tables(controller))
        otp_describe_tables(&text, document->otp, document->otp_length);
    file_write_buffer("-", &text, &ignored);
    buffer_free(&text);
}

static void put_comment(struct buffer *yaml, const struct buffer *text)
{
    for (const char *line = buffer_text(text), *end; (end = strchr(line, '\n')); line = end + 1)
        buffer_printf(yaml, "# %.*s\n", (int)(end - line), line);
}

/* What the waveform will not hold: the header as a comment, and a note for each loss. */
static void describe_image(struct buffer *yaml, const char *path, const struct document *document)
{
    struct findings notes = {0};
    struct buffer header = {0};

    otp_describe_header(&header, document->target.controller->otp, document->otp,
                        document->otp_length);
    put_comment(yaml, &header);
    otp_note_losses(document, &notes);
    report_findings(path, &notes);
    findings_free(&notes);
    buffer_free(&header);
}

/* A layout that is being written by hand is tried out by decoding, so it is not held to this. */
static bool check_lot(const struct document *document, struct error *error)
{
    if (!document->otp || !otp_is_learned(document->target))
        return true;

    const struct otp_map *map = document->target.controller->otp;
    int live = otp_live_bank(map, document->otp, document->otp_length);
    if (live < 0 ||
        otp_require_fit(document->target, document->otp + (size_t)live * map->bank_size, error))
        return true;
    error->status = STATUS_INVALID;
    return false;
}

static bool run(const struct cli_arguments *arguments, struct error *error)
{
    const char *path = arguments->operands[0];
    struct document document = {0};
    struct input_options options;
    struct buffer inferred = {0};
    struct buffer yaml = {0};
    bool ok = input_options_from(arguments, &document.arena, &options, error) &&
              read_operands(arguments, &options, &document, &inferred, error);

    if (ok && (!check_lot(&document, error) || !otp_require_entries(&document, error))) {
        error_name_file(error, path);
        ok = false;
    }
    if (inferred.length > 0)
        put_comment(&yaml, &inferred);
    else if (document.otp && !otp_layout_of(document.target))
        print_unknown_layout(&document);
    else if (ok && document.otp)
        describe_image(&yaml, path, &document);
    if (ok && cli_has(arguments, &option_lets))
        ok = waveform_file_write_with_lets(&yaml, &document, error);
    else if (ok)
        ok = waveform_file_write(&yaml, &document, error);
    ok = ok && file_write_buffer(output_path(arguments), &yaml, error);
    buffer_free(&yaml);
    buffer_free(&inferred);
    document_free(&document);
    return ok;
}

const struct cli_command command_decode = {
    .name = "decode",
    .operands = "FILE...",
    .least_operands = 1,
    .most_operands = CLI_ANY_NUMBER,
    .summary = "turn LUT bytes into a waveform that compiles to them again",
    .details = "Several files are the tables of one waveform, each with its opcode first.\n"
               "--otp takes an image or a whole dump. Where its layout is unknown, it is inferred\n"
               "if only one fits. Otherwise the plausible LUT tables are listed, with exit code 1.",
    .example = "epdwave decode lut.bin --for ssd1681 -o vendor.yaml\n"
               "epdwave decode --otp dump.bin --for GDEW0102I4F",
    .options =
        CLI_OPTIONS(&option_for, &option_mode, &option_symbol, &option_refresh, &option_channel,
                    &option_otp, &option_display_option, &option_set, &option_lets, &option_output),
    .run = run,
};
