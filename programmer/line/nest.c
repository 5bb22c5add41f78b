#include "programmer/line/nest.h"

#include "programmer/centre/journal.h"

/* Alone, it would count on from its own last serial, into those of other stations. */
static bool check_may_work_alone(const struct nest *nest, struct error *error)
{
    const struct loaded_job *loaded = nest->station->loaded;
    bool has_joined;

    if (!loaded->job.serials.given && !loaded->job.id_text)
        return true;
    if (!journal_has_joined(nest->ledger, &has_joined, error))
        return false;
    return !has_joined ||
           FAIL(error, STATUS_REFUSED,
                "%s shares a central record, without which it could give another station's "
                "serials and IDs; add --central URL, or give this job a ledger of its own",
                loaded->ledger_path);
}

bool nest_open(struct nest *nest, const struct station *station,
               const struct device_options *options, struct error *error)
{
    const char *path = station->loaded->ledger_path;

    *nest = (struct nest){.station = station, .options = *options};

    bool opened = station->dry_run ? ledger_open_rehearsal(path, &nest->ledger, error)
                                   : ledger_open(path, LEDGER_WRITE, &nest->ledger, error);
    if (opened)
        opened = station->loaded->job.central.url ? journal_prepare(nest->ledger, error)
                                                  : check_may_work_alone(nest, error);
    return opened && spent_images_find(nest->ledger, station->loaded, &nest->spent, error);
}

bool nest_close(struct nest *nest, struct error *error)
{
    spent_images_free(nest->spent);
    ledger_close(nest->ledger);
    return device_close(nest->device, error);
}

bool nest_connect(struct nest *nest, struct error *error)
{
    if (!nest->device)
        nest->device = device_open(&nest->options, error);
    return nest->device != NULL;
}

bool nest_drop_dead_link(struct nest *nest)
{
    struct error expected;

    if (!nest->device || device_link_is_up(nest->device))
        return false;
    device_close(nest->device, &expected);
    nest->device = NULL;
    return true;
}
