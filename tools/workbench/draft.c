#include "tools/workbench/draft.h"

#include <string.h>

#include "formats/yaml/waveform_file.h"
#include "lutlib/model/figures.h"

static const char *target_of(const struct node *root)
{
    const struct node *panel = node_find(root, "panel");
    const struct node *named = panel ? panel : node_find(root, "controller");

    return named ? named->text : NULL;
}

static const struct entry *chosen_entry(const struct document *document,
                                        const struct request *request)
{
    size_t band = request_number(request, "band"); /* from 1 */

    if (band > 0 && band <= document->entry_count)
        return &document->entries[band - 1];

    const struct entry *usual =
        series_entry_at(document_series(document, 0), DEFAULT_TEMPERATURE_MC);
    return usual ? usual : document->entries;
}

bool draft_compile(struct draft *draft, const struct request *request, const char *key,
                   struct error *error)
{
    static const char *const no_sets[] = {NULL};

    draft->text = request_text(request, key);
    const uint8_t *bytes = (const uint8_t *)draft->text;
    size_t length = strlen(draft->text);
    if (!yaml_parse_all(&draft->document.arena, bytes, length, &draft->roots, error))
        return false;
    draft->target = target_of(draft->roots->first);
    if (!waveform_file_compile(request->workbench->name, bytes, length, no_sets, &draft->document,
                               &draft->findings, error))
        return false;
    draft->entry = chosen_entry(&draft->document, request);
    return true;
}

void draft_free(struct draft *draft)
{
    findings_free(&draft->findings);
    document_free(&draft->document);
}

int32_t draft_temperature_mc(struct temperatures served)
{
    return MIN(MAX(DEFAULT_TEMPERATURE_MC, served.above_mc + 1), served.up_to_mc);
}

unsigned draft_group_count(const struct lut *lut)
{
    unsigned groups = LUT_MAX_GROUPS;

    while (groups > 0 && !figures_group_runs(lut, groups - 1))
        groups--;
    return groups;
}

void draft_name_panel(struct buffer *out, const char *yaml, const struct panel *panel,
                      const char *target)
{
    for (const char *line; panel && !panel->built_in && (line = strstr(yaml, "\ncontroller: "));) {
        buffer_append(out, yaml, (size_t)(line - yaml));
        buffer_puts(out, "\npanel: ");
        waveform_file_put_text(out, target);
        yaml = line + 1 + strcspn(line + 1, "\n");
    }
    buffer_puts(out, yaml);
}

bool draft_write(struct buffer *out, const struct document *document, const char *target,
                 struct error *error)
{
    struct buffer yaml = {0};
    bool ok = waveform_file_write_with_lets(&yaml, document, error);

    draft_name_panel(out, buffer_text(&yaml), document->target.panel, target);
    buffer_free(&yaml);
    return ok && buffer_check(out, error);
}
