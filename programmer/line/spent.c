#include "programmer/line/spent.h"

#include <stdlib.h>
#include <string.h>

#include "programmer/drivers/driver.h"

struct search {
    struct ledger *ledger;
    const struct job *job;
    struct otp_image own; /* the burn route itself refuses a panel that holds this one */
    struct spent_image **list;
};

static bool burns_part(const struct job *job, enum bank_part part)
{
    return part == BANK_PART_WAVEFORM ? job->waveform_count > 0 : job->vcom.burns;
}

/* Returns BANK_PART_COUNT if the earlier job left room for this one. */
static enum bank_part spent_part(const struct job *earlier, const struct job *job)
{
    enum bank_part part = 0;

    while (part < BANK_PART_COUNT && !(burns_part(earlier, part) && burns_part(job, part) &&
                                       earlier->bank_states.of[part] >= job->bank_states.of[part]))
        part++;
    return part;
}

static bool is_listed(const struct search *search, const struct buffer *image)
{
    for (const struct spent_image *spent = *search->list; spent; spent = spent->next)
        if (spent->length == image->length && memcmp(spent->bytes, image->data, image->length) == 0)
            return true;
    return search->own.length == image->length &&
           memcmp(search->own.bytes, image->data, image->length) == 0;
}

static bool add_image(struct search *search, const struct record *record, enum bank_part part,
                      const struct buffer *image, struct error *error)
{
    if (part == BANK_PART_COUNT || image->length == 0 || is_listed(search, image))
        return true;

    struct spent_image *spent = malloc(sizeof(*spent) + image->length);
    if (!spent)
        return FAIL_NO_MEMORY(error);
    *spent = (struct spent_image){.next = *search->list, .part = part, .length = image->length};
    RECORD_SET(spent->started_at, record->started_at);
    memcpy(spent->bytes, image->data, image->length);
    *search->list = spent;
    return true;
}

static bool try_burn(void *context, const struct record *record, struct error *error)
{
    struct search *search = context;
    struct buffer source = {0};
    struct buffer image = {0};
    struct arena arena = {0};
    struct job earlier;

    bool ok = ledger_get_contents(search->ledger, record->job_sha256, &source, error) &&
              ledger_get_contents(search->ledger, record->image_sha256, &image, error);
    if (ok &&
        !job_parse(&arena, (const uint8_t *)buffer_text(&source), source.length, &earlier, error))
        ok = FAIL(error, STATUS_USAGE,
                  "the ledger's job of %s cannot be read; is it from a newer release?",
                  record->started_at);
    ok = ok && add_image(search, record, spent_part(&earlier, search->job), &image, error);
    arena_free(&arena);
    buffer_free(&image);
    buffer_free(&source);
    return ok;
}

bool spent_images_find(struct ledger *ledger, const struct loaded_job *loaded,
                       struct spent_image **list, struct error *error)
{
    const struct job *job = &loaded->job;
    struct ledger_query query = {LEDGER_BURNED_IMAGES, .value = loaded->target.panel->name};
    struct search search = {.ledger = ledger, .job = job, .list = list};
    bool has_waveform = burns_part(job, BANK_PART_WAVEFORM);

    /* A bank that is said to be fresh is refused if it holds any waveform at all. */
    *list = NULL;
    if (!job->no_readback ||
        (has_waveform && job->bank_states.of[BANK_PART_WAVEFORM] == BANK_STATE_FRESH))
        return true;
    if (has_waveform && !payload_build(&loaded->payload, (struct value){.kind = VALUE_ABSENT},
                                       &search.own, NULL, error))
        return false;
    return ledger_each(ledger, query, try_burn, &search, error);
}

void spent_images_free(struct spent_image *list)
{
    while (list) {
        struct spent_image *next = list->next;

        free(list);
        list = next;
    }
}

bool spent_images_check(const struct spent_image *list, struct device *device, struct error *error)
{
    for (const struct spent_image *spent = list; spent; spent = spent->next) {
        bool alike = device->driver->otp->takes_as_long(device, spent->bytes, spent->length);

        if (!bus_finish(&device->bus, error))
            return false;
        if (alike)
            return FAIL(error, STATUS_REFUSED,
                        "this panel was burned before; it takes as long as the waveform first "
                        "burned at %s, whose job used up the %s that this one would burn",
                        spent->started_at,
                        spent->part == BANK_PART_WAVEFORM ? "bank" : "VCOM cell");
    }
    return true;
}
