#include "lutlib/checks/check.h"

#include <stdio.h>

#include "lutlib/base/names.h"
#include "lutlib/checks/inspection.h"
#include "lutlib/checks/otp.h"

const struct check checks[] = {
    {"lut-length", "the LUT has the length that the controller takes",
     .of_entry = check_lut_length},
    {"reserved-bits", "bits that belong to no field are 0", .of_entry = check_reserved_bits},
    {"invalid-level", "no step uses a level code that the datasheet forbids",
     .of_entry = check_invalid_level},
    {"dead-data", "no group that takes time lies where the chip never gets to",
     .of_entry = check_dead_data},
    {"early-stop", "no level byte FF ends the refresh", .of_entry = check_early_stop},
    {"row-lengths", "all rows last the same number of frames", .of_entry = check_row_lengths},
    {"dc-balance", "every closed path of updates leaves no net charge",
     .of_entry = check_dc_balance},
    {"border-drift", "an update leaves no net charge on the border",
     .of_entry = check_border_drift},
    {"no-drive", "every row that must change a pixel drives it", .of_entry = check_no_drive},
    {"wrong-direction", "no row ends by driving away from its colour",
     .of_entry = check_wrong_direction},
    {"voltage-range", "the voltages are within the chip's and the panel's limits",
     .of_entry = check_voltage_range},
    {"frame-rate", "the frame rate's code has a known meaning", .of_entry = check_frame_rate},
    {"mode", "the registers select the mode that the rows are written for", .of_entry = check_mode},
    {"lut-unused", "nothing makes the chip run its OTP's waveform in the LUT's place",
     .of_entry = check_lut_unused},
    {"temperature-coverage", "the bands leave no gap and cover the panel's range",
     .of_document = check_temperature_coverage},
    {"otp-check-code", "an OTP image has the check code that makes its bank live",
     .of_document = check_otp_check_code},
    {"otp-boundaries", "an OTP image's ranges or boundaries are in order and select filled slots",
     .of_document = check_otp_boundaries},
    {"otp-reserved", "an OTP image leaves reserved areas and the chip maker's blank",
     .of_document = check_otp_reserved},
    {"otp-controller", "an OTP image whose layout is unknown is not another controller's",
     .of_document = check_otp_controller},
    {0},
};

bool check_find(const char *name, const struct check **check, struct error *error)
{
    const char *names[ARRAY_SIZE(checks)];
    int index;

    for (size_t i = 0; i < ARRAY_SIZE(checks); i++)
        names[i] = checks[i].name;
    if (!names_choose(names, "check", name, NO_PLACE, &index, error)) {
        error->status = STATUS_USAGE;
        return false;
    }
    *check = &checks[index];
    return true;
}

static const char *waiver_of(const struct inspection *inspection)
{
    const struct document *document = inspection->document;
    const char *name = inspection->check->name;

    for (size_t i = 0; i < document->waiver_count; i++)
        if (names_equal(document->waivers[i].check, name))
            return document->waivers[i].reason;
    if (inspection->allowed && names_find(inspection->allowed, name) >= 0)
        return WAIVED_BY_OPTION;
    return NULL;
}

/* Returns the length of the prefix, which is empty unless the document has several entries. */
static size_t name_entry(const struct inspection *inspection, char *text, size_t size)
{
    const struct document *document = inspection->document;
    const struct entry *entry = inspection->entry;

    if (!entry || document->entry_count < 2)
        return 0;
    if (entry->origin.refresh > 0)
        return (size_t)snprintf(text, size, "refresh %zu: ", entry->origin.refresh);
    struct temperatures_text band = temperatures_text(entry->temperatures);
    if (document_waveform_count(document) == 1)
        return (size_t)snprintf(text, size, "%s: ", band.text);
    return (size_t)snprintf(text, size, "waveform %zu, %s: ", entry->waveform + 1, band.text);
}

void inspection_report(const struct inspection *inspection, enum severity severity,
                       struct place place, const char *format, ...)
{
    struct finding finding = {.severity = severity,
                              .place = place,
                              .check = inspection->check->name,
                              .waiver = waiver_of(inspection)};
    size_t used = name_entry(inspection, finding.message, sizeof(finding.message));
    va_list arguments;

    va_start(arguments, format);
    message_format(finding.message + used, sizeof(finding.message) - used, format, arguments);
    va_end(arguments);
    findings_add(inspection->findings, &finding);
}

enum lane inspection_lane(const struct inspection *inspection, enum row_name row)
{
    const struct lut *lut = inspection->lut;

    return mode_has_row(lut->mode, row) ? layout_lane_of(lut->layout, lut->mode, row) : LANE_COUNT;
}

struct place inspection_place(const struct inspection *inspection, enum lane lane, unsigned group)
{
    return entry_place_of_field(inspection->entry, (struct lut_field){FIELD_LEVEL, lane, group, 0});
}

static void report_unknown_waivers(const struct document *document, struct findings *findings)
{
    for (size_t i = 0; i < document->waiver_count; i++) {
        struct finding finding = {.severity = SEVERITY_ERROR, .place = document->waivers[i].place};
        const struct check *check;
        struct error error;

        if (check_find(document->waivers[i].check, &check, &error))
            continue;
        snprintf(finding.message, sizeof(finding.message), "%.*s", (int)sizeof(finding.message) - 1,
                 error.message);
        findings_add(findings, &finding);
    }
}

static void inspect_entry(struct inspection inspection, const struct entry *entry)
{
    struct lut lut;
    struct figures figures;

    program_decode_lut(&entry->program, &lut);
    figures_compute(&figures, &entry->program, &lut);
    inspection.entry = entry;
    inspection.lut = &lut;
    inspection.figures = &figures;
    for (inspection.check = checks; inspection.check->name; inspection.check++)
        if (inspection.check->of_entry)
            inspection.check->of_entry(&inspection);
}

static bool inspect(const struct document *document, const struct entry *only,
                    const char *const allowed[], struct findings *findings, struct error *error)
{
    struct inspection inspection = {.document = document, .allowed = allowed, .findings = findings};

    for (size_t i = 0; allowed && allowed[i]; i++)
        if (!check_find(allowed[i], &inspection.check, error))
            return false;
    report_unknown_waivers(document, findings);
    for (inspection.check = checks; !only && inspection.check->name; inspection.check++)
        if (inspection.check->of_document)
            inspection.check->of_document(&inspection);
    for (size_t i = 0; i < (only ? 1 : document->entry_count); i++)
        inspect_entry(inspection, only ? only : &document->entries[i]);
    return !findings->failed || FAIL_NO_MEMORY(error);
}

bool check_document(const struct document *document, const char *const allowed[],
                    struct findings *findings, struct error *error)
{
    return inspect(document, NULL, allowed, findings, error);
}

bool check_entry(const struct document *document, const struct entry *entry,
                 const char *const allowed[], struct findings *findings, struct error *error)
{
    return inspect(document, entry, allowed, findings, error);
}

bool check_passes(const struct findings *findings, bool strict)
{
    return !findings->failed && findings_count(findings, SEVERITY_ERROR) == 0 &&
           (!strict || findings_count(findings, SEVERITY_WARNING) == 0);
}
