#include "programmer/otp/payload.h"

#include <string.h>

#include "lutlib/checks/check.h"

static bool settle_target(struct payload *payload, const struct payload_file *file,
                          struct error *error)
{
    const struct panel *panel = file->document.target.panel;

    if (!panel)
        return FAIL(error, STATUS_USAGE, "this file names no panel; give --panel");
    if (!payload->target.panel)
        payload->target = file->document.target;
    return strcmp(panel->name, payload->target.panel->name) == 0 ||
           FAIL(error, STATUS_INVALID, "this file is for %s, but %s is for %s", panel->name,
                payload->files[0].path, payload->target.panel->name);
}

/* The cells give the display modes, which were only inferred, so the image is read again. */
static bool read_cells(struct payload *payload, struct payload_file *file,
                       const struct input_options *options, struct error *error)
{
    struct document *document = &file->document;

    if (!otp_has_display_modes(document))
        return true;
    if (!dump_read_cells(file->path, document->otp, document->otp_length, &payload->cells, error))
        return false;
    if (!payload->cells.found)
        return true;
    findings_free(&file->findings);
    return otp_read_again(document, input_mode(options), payload->cells.option, &file->findings,
                          error);
}

bool payload_read(struct payload *payload, const char *const paths[], size_t count,
                  const struct input_options *options, const char *const allowed[],
                  struct error *error)
{
    if (count > PAYLOAD_MAX_FILES)
        return FAIL(error, STATUS_USAGE, "a burn takes at most %d files", PAYLOAD_MAX_FILES);
    for (size_t i = 0; i < count; i++) {
        struct payload_file *file = &payload->files[payload->count++];

        file->path = paths[i];
        if (!input_read(file->path, options, &file->document, &file->findings, error) ||
            !settle_target(payload, file, error) || !read_cells(payload, file, options, error)) {
            error_name_file(error, file->path);
            return false;
        }
        if (!check_document(&file->document, allowed, &file->findings, error))
            return false;
    }
    return true;
}

/* The panel's own VCOM stands in for a missing one, and must not override one that is given. */
static bool refuse_partial_vcom(const struct payload *payload, struct error *error)
{
    const char *giving = NULL;
    const char *lacking = NULL;

    for (const struct payload_file *file = payload->files; file < payload->files + payload->count;
         file++) {
        for (size_t i = 0; i < file->document.entry_count; i++) {
            struct value vcom = program_setting(&file->document.entries[i].program, SETTING_VCOM);

            *(vcom.kind == VALUE_ABSENT ? &lacking : &giving) = file->path;
        }
    }
    return !giving || !lacking ||
           FAIL(error, STATUS_INVALID,
                "%s gives a VCOM, but %s does not; give it in all or in none, or override it with "
                "a fixed or measured VCOM",
                giving, giving == lacking ? "another of its bands" : lacking);
}

bool payload_build(const struct payload *payload, struct value vcom, struct otp_image *image,
                   struct findings *notes, struct error *error)
{
    struct otp_source sources[PAYLOAD_MAX_FILES];

    for (size_t i = 0; i < payload->count; i++)
        sources[i] =
            (struct otp_source){&payload->files[i].document, payload->files[i].path, notes};
    return otp_build(sources, payload->count, vcom, image, error) &&
           (image->vcom != OTP_VCOM_DEFAULT || refuse_partial_vcom(payload, error));
}

bool payload_is_partial_only(const struct payload *payload)
{
    for (size_t i = 0; i < payload->count; i++) {
        const struct document *document = &payload->files[i].document;

        for (size_t k = 0; k < document->entry_count; k++)
            if (document->entries[k].program.mode != MODE_DIFFERENTIAL)
                return false;
    }
    return payload->count > 0 && payload->target.controller->otp->has_display_modes;
}

const struct program *payload_usual_program(const struct payload *payload)
{
    const struct entry *entry;
    struct error ignored;

    if (payload->count == 0 || payload->files[0].document.entry_count == 0 ||
        !document_entry_at(&payload->files[0].document, ROOM_TEMPERATURE_MC, &entry, &ignored))
        return NULL;
    return &entry->program;
}

void payload_free(struct payload *payload)
{
    for (size_t i = 0; i < payload->count; i++) {
        document_free(&payload->files[i].document);
        findings_free(&payload->files[i].findings);
    }
    *payload = (struct payload){0};
}
