/* A text from the page, compiled. */
#ifndef TOOLS_WORKBENCH_DRAFT_H
#define TOOLS_WORKBENCH_DRAFT_H

#include "formats/base/yaml_tree.h"
#include "lutlib/model/document.h"
#include "tools/workbench/request.h"

/* It starts zeroed and is always freed. */
struct draft {
    const char *text;
    const struct node *roots; /* a list: one for each waveform */
    const char *target;       /* the panel or controller, as the text names it */
    struct document document;
    struct findings findings;
    const struct entry *entry; /* the band that the page shows */
};

/* Compiles the request's field of that name, and picks its "band" or the one for 25 C. */
bool draft_compile(struct draft *draft, const struct request *request, const char *key,
                   struct error *error);
void draft_free(struct draft *draft);

/* A temperature that the band serves: the nearest to 25 C. */
int32_t draft_temperature_mc(struct temperatures served);

/* Up to the last that takes time. */
unsigned draft_group_count(const struct lut *lut);

/* Written YAML names only the controller of a panel file. This puts its path, `target`, back. */
void draft_name_panel(struct buffer *out, const char *yaml, const struct panel *panel,
                      const char *target);

/* waveform_file_write_with_lets(), and then that. */
bool draft_write(struct buffer *out, const struct document *document, const char *target,
                 struct error *error);

#endif
