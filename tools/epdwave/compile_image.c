/* compile --otp */
#include "lutlib/otp/kept.h"
#include "tools/cli/input_options.h"
#include "tools/cli/messages.h"
#include "tools/epdwave/compile.h"
#include "tools/epdwave/output.h"
#include "lutlib/otp/version.h"

const struct cli_option option_image_vcom = {
    .name = "vcom",
    .value = "VOLTS",
    .help = "with --otp, the VCOM of every slot",
};

static bool read_vcom(const struct cli_arguments *arguments, struct value *vcom,
                      struct error *error)
{
    const char *text = cli_value(arguments, &option_image_vcom);

    *vcom = (struct value){.kind = text ? VALUE_PHYSICAL : VALUE_ABSENT};
    return !text || quantity_parse(text, UNIT_VOLT, NO_PLACE, &vcom->number, error) ||
           cli_blame(&option_image_vcom, error);
}

static bool build(const struct compile_input *inputs, size_t count, struct value vcom,
                  struct arena *arena, struct otp_image *image, struct error *error)
{
    struct otp_source *sources = arena_alloc(arena, count, sizeof(*sources));
    struct findings *notes = arena_alloc(arena, count, sizeof(*notes));

    if (!sources || !notes)
        return FAIL_NO_MEMORY(error);
    for (size_t i = 0; i < count; i++)
        sources[i] = (struct otp_source){&inputs[i].document, inputs[i].path, &notes[i]};
    bool ok = otp_build(sources, count, vcom, image, error);
    for (size_t i = 0; i < count; i++) {
        if (ok)
            report_findings(inputs[i].path, &notes[i]);
        findings_free(&notes[i]);
    }
    return ok;
}

static void note_display_option(const struct otp_image *image, struct findings *notes)
{
    uint8_t option[OTP_DISPLAY_OPTION_BYTES] = {0};
    struct buffer hex = {0};

    otp_display_option_put(option, image->mode2_slots);
    otp_option_put_version(option, image->version);
    if (image->mode2_slots)
        otp_display_option_set_ping_pong(option);
    buffer_put_hex(&hex, option, sizeof(option));
    findings_note(notes, NO_PLACE,
                  "slots for display mode 2: %s%s; the image cannot say so, and needs this command "
                  "burned with it, as 'epdprog otp burn' does: %02x: %s",
                  otp_slots_text(image->mode2_slots).text,
                  image->version.given ? ", and a version" : "", OTP_DISPLAY_OPTION_OPCODE,
                  buffer_text(&hex));
    buffer_free(&hex);
}

static void describe(const struct otp_image *image)
{
    static const struct finding default_vcom = {
        .severity = SEVERITY_WARNING,
        .message =
            "the image holds a default VCOM, not your panel's; give --vcom before you burn it",
    };
    struct findings notes = {0};

    if (image->vcom == OTP_VCOM_DEFAULT && otp_is_proved(image->target, SETTING_VCOM))
        findings_add(&notes, &default_vcom);
    otp_note_gaps(image, &notes);
    if (image->mode2_slots ||
        (image->version.given && image->target.controller->otp->has_display_modes))
        note_display_option(image, &notes);
    report_findings("epdwave", &notes);
    findings_free(&notes);
}

bool compile_image(const struct cli_arguments *arguments, const struct compile_input *inputs,
                   enum compile_format format, struct arena *arena, struct error *error)
{
    struct otp_image image;
    struct value vcom;

    if (!read_vcom(arguments, &vcom, error) ||
        !build(inputs, arguments->operand_count, vcom, arena, &image, error))
        return false;
    if (vcom.kind != VALUE_ABSENT && image.vcom != OTP_VCOM_OVERRIDE)
        return FAIL(error, STATUS_USAGE,
                    "this image holds no VCOM; leave out --vcom, and see 'epdprog vcom burn'");
    for (size_t i = 0; i < arguments->operand_count; i++)
        if (!compile_warn(&inputs[i], NULL, error))
            return false;
    describe(&image);
    return compile_format_write_image(format, output_path(arguments), inputs[0].name, &image,
                                      error);
}
