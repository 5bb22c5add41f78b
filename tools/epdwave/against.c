#include "tools/epdwave/against.h"

#include "formats/check_report.h"
#include "lutlib/check.h"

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
    if (!options->has_mode && source->entry_count > 0 && !source->entries[0].origin.mode_is_guess &&
        source->entries[source->entry_count - 1].waveform == 0) {
        options->has_mode = true;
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

void against_compare(const struct against *against, const struct document *document,
                     struct findings *findings)
{
    struct comparison comparison = against->blank;
    struct error error;

    comparison.was = "should be";
    if (!compare_documents(&comparison, &against->source, document, &error))
        add_error(findings, NO_PLACE, "cannot compare it with %s: %s", against->path,
                  error.message);
    for (const struct remark *remark = comparison.first; remark; remark = remark->next)
        if (remark->kind == REMARK_DIFFERENCE || remark->kind == REMARK_PACKING)
            add_error(findings, remark->place, "%s; compile %s again", remark->text, against->path);
    comparison_free(&comparison);
}
