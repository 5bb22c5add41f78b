#include "tools/epdwave/against.h"

#include "formats/report/report.h"
#include "lutlib/checks/check.h"
#include "lutlib/otp/otp.h"

/* Said here, as the files that borrow the waivers would give a wrong place for it. */
static bool has_known_waivers(const struct against *against, struct error *error)
{
    for (size_t i = 0; i < against->source.waiver_count; i++) {
        const struct waiver *waiver = &against->source.waivers[i];
        const struct check *check;

        if (!check_find(waiver->check, &check, error)) {
            error->status = STATUS_INVALID;
            error->place = waiver->place;
            error_name_file(error, against->path);
            return false;
        }
    }
    return true;
}

bool against_read(struct against *against, struct input_options *options, struct error *error)
{
    const struct document *source = &against->source;
    struct input_options own = *options;

    /* These describe the checked files. */
    own.otp = false;
    own.symbols[0] = NULL;
    if (!input_read(against->path, &own, &against->source, NULL, error) ||
        !has_known_waivers(against, error))
        return false;
    options->target = source->target;
    options->sets[0] = NULL; /* they were the source's */
    if (!options->has_mode && source->entry_count > 0 && !source->entries[0].origin.mode_is_guess &&
        source->entries[source->entry_count - 1].waveform == 0) {
        against->lends_mode = options->has_mode = true;
        options->mode = source->entries[0].program.mode;
    }
    return true;
}

static void add_error(struct findings *findings, struct place place, const char *format, ...)
    PRINTF_LIKE(3, 4);

static void add_error(struct findings *findings, struct place place, const char *format, ...)
{
    struct finding finding = {.severity = SEVERITY_ERROR, .place = place, .check = RULE_AGAINST};
    va_list arguments;

    va_start(arguments, format);
    message_format(finding.message, sizeof(finding.message), format, arguments);
    va_end(arguments);
    findings_add(findings, &finding);
}

static bool add_differences(const struct against *against, const struct document *expected,
                            const struct document *document, struct findings *findings,
                            struct error *error)
{
    struct comparison comparison = against->blank;

    comparison.was = "should be";
    bool ok = compare_documents(&comparison, expected, document, error);
    for (const struct remark *remark = comparison.first; remark; remark = remark->next)
        if (remark->kind == REMARK_DIFFERENCE || remark->kind == REMARK_PACKING)
            add_error(findings, remark->place, "%s; compile %s again", remark->text, against->path);
    comparison_free(&comparison);
    return ok;
}

/* VCOM belongs to each glass, so a source that gives none accepts the image's. */
static bool build_image(const struct against *against, const struct document *document,
                        struct otp_image *image, struct error *error)
{
    const struct otp_source source = {.document = &against->source};

    if (!otp_require_entries(document, error) ||
        !otp_build(&source, 1, (struct value){VALUE_ABSENT, 0, NO_PLACE}, image, error))
        return false;
    return image->vcom != OTP_VCOM_DEFAULT ||
           otp_build(&source, 1, program_setting(&document->entries[0].program, SETTING_VCOM),
                     image, error);
}

static void add_first_odd_byte(const struct against *against, const struct otp_image *image,
                               const uint8_t *bytes, struct findings *findings)
{
    for (size_t i = 0; i < image->length; i++) {
        if (bytes[i] != image->bytes[i]) {
            add_error(findings, place_at_offset(i),
                      "this byte is 0x%02x, should be 0x%02x; compile %s again", bytes[i],
                      image->bytes[i], against->path);
            return;
        }
    }
}

/* An image fills in settings and widens bands, so the source takes the same way first. */
static bool add_image_differences(const struct against *against, const struct document *document,
                                  struct findings *findings, struct error *error)
{
    struct document expected = {.target = against->source.target};
    enum mode mode = against->lends_mode ? against->source.entries[0].program.mode : MODE_UNKNOWN;
    size_t before = findings->count;
    struct otp_image image;
    bool ok = build_image(against, document, &image, error) &&
              otp_read(image.bytes, image.length, mode, NULL, &expected, NULL, error) &&
              add_differences(against, &expected, document, findings, error);

    if (ok && findings->count == before && document->otp_length == image.length &&
        !against->blank.one_temperature)
        add_first_odd_byte(against, &image, document->otp, findings);
    document_free(&expected);
    return ok;
}

void against_compare(const struct against *against, const struct document *document,
                     struct findings *findings)
{
    struct error error;
    bool ok = document->otp && !against->source.otp
                  ? add_image_differences(against, document, findings, &error)
                  : add_differences(against, &against->source, document, findings, &error);

    if (!ok)
        add_error(findings, NO_PLACE, "cannot compare it with %s: %s", against->path,
                  error.message);
}
