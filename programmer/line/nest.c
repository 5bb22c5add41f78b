#include "programmer/line/nest.h"

#include "programmer/centre/journal.h"

bool nest_open(struct nest *nest, const struct station *station,
               const struct device_options *options, struct error *error)
{
    const char *path = station->loaded->ledger_path;

    *nest = (struct nest){.station = station, .options = *options};

    bool opened = station->dry_run ? ledger_open_rehearsal(path, &nest->ledger, error)
                                   : ledger_open(path, LEDGER_WRITE, &nest->ledger, error);
    if (opened && station->loaded->job.central.url)
        opened = journal_prepare(nest->ledger, error);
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
