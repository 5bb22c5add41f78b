/*
 * A chip that cannot be read has no ID, but its timing can show that it holds an image which the
 * ledger has burned before. The job of that burn then tells which banks and cells are spent.
 */
#ifndef PROGRAMMER_LINE_SPENT_H
#define PROGRAMMER_LINE_SPENT_H

#include "programmer/ledger/ledger.h"
#include "programmer/line/loaded_job.h"

struct spent_image {
    struct spent_image *next;
    enum bank_part part; /* that went with it where this job would burn */
    char started_at[RECORD_TIME_SIZE];
    size_t length;
    uint8_t bytes[];
};

/* The images that mark a panel as not for this job. Free the list even if this fails. */
bool spent_images_find(struct ledger *ledger, const struct loaded_job *loaded,
                       struct spent_image **list, struct error *error);
void spent_images_free(struct spent_image *list);

/* Fails with STATUS_REFUSED if the panel's refreshes take as long as one of them. */
bool spent_images_check(const struct spent_image *list, struct device *device, struct error *error);

#endif
