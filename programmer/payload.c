#include "programmer/payload.h"

#include <string.h>

#include "lutlib/check.h"
#include "programmer/driver.h"
#include "programmer/dump.h"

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

static bool read_option(struct payload *payload, const struct payload_file *file,
                        struct error *error)
{
    const struct document *document = &file->document;

    return !document->otp || !document->target.controller->otp->has_display_modes ||
           dump_read_option(file->path, document->otp, document->otp_length, &payload->has_option,
                            payload->option, error);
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
            !settle_target(payload, file, error) || !read_option(payload, file, error)) {
            error_name_file(error, file->path);
            return false;
        }
        if (!check_document(&file->document, allowed, &file->findings, error))
            return false;
    }
    return true;
}

bool payload_build(const struct payload *payload, struct value vcom, struct otp_image *image,
                   struct findings *notes, struct error *error)
{
    struct otp_source sources[PAYLOAD_MAX_FILES];

    for (size_t i = 0; i < payload->count; i++)
        sources[i] =
            (struct otp_source){&payload->files[i].document, payload->files[i].path, notes};
    return otp_build(sources, payload->count, vcom, image, error);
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
