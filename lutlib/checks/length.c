/* lut-length: what arrived, against what the chip keeps. */
#include "lutlib/checks/inspection.h"

#include <stdio.h>
#include <string.h>

struct phrase {
    char text[200];
};

static bool is_joined(const struct inspection *inspection, size_t table)
{
    const struct layout *layout = inspection->lut->layout;

    return inspection->entry->origin.tables[table].expected == layout_size(layout);
}

static struct phrase table_name(const struct inspection *inspection, size_t table)
{
    struct phrase name = {"the LUT"};

    if (!is_joined(inspection, table))
        snprintf(name.text, sizeof(name.text), "table 0x%02x",
                 inspection->lut->layout->tables[table].opcode);
    return name;
}

static bool would_fit(const struct controller *other, const struct inspection *inspection,
                      size_t table)
{
    const struct layout *layout = other->layout;
    size_t length = inspection->entry->origin.tables[table].length;

    if (is_joined(inspection, table))
        return length == layout_size(layout) || controller_has_tail_at(other, length);
    int same = layout_find_table(layout, inspection->lut->layout->tables[table].opcode);
    return same >= 0 && layout->tables[same].length == length;
}

/* " (that length fits ssd1681, ssd1680)", or nothing. */
static struct phrase fitting_controllers(const struct inspection *inspection, size_t table)
{
    struct phrase list = {""};
    size_t used = 0;

    for (const struct controller *const *other = controllers; *other; other++)
        if (would_fit(*other, inspection, table) && used < sizeof(list.text))
            used += (size_t)snprintf(list.text + used, sizeof(list.text) - used, "%s%s",
                                     used ? ", " : " (that length fits ", (*other)->name);
    if (used > 0 && used < sizeof(list.text))
        snprintf(list.text + used, sizeof(list.text) - used, ")");
    return list;
}

/* Whether the drive depends on the bytes that did not arrive, tried by filling them with ones. */
static bool missing_bytes_matter(const struct inspection *inspection, size_t table)
{
    const struct arrival *arrival = &inspection->entry->origin.tables[table];
    const struct lut *lut = inspection->lut;
    uint8_t bytes[LUT_MAX_BYTES];
    struct lut filled;

    memcpy(bytes, inspection->entry->program.lut, sizeof(bytes));
    memset(bytes + layout_table_offset(lut->layout, table) + arrival->length, 1,
           arrival->expected - arrival->length);
    lut_decode(&filled, lut->layout, lut->mode, bytes);
    for (enum lane lane = 0; lane < LANE_COUNT; lane++)
        if (lut_lane_frames(&filled.lanes[lane]) != inspection->figures->lanes[lane].frames)
            return true;
    return false;
}

static void report_length(const struct inspection *inspection, size_t table, bool harmful,
                          const char *consequence)
{
    const struct arrival *arrival = &inspection->entry->origin.tables[table];
    /* A driver's habits are its own affair, but a binary of another size is the wrong file. */
    bool is_binary = arrival->place.line == 0 && inspection->entry->origin.refresh == 0;

    inspection_report(inspection, harmful || is_binary ? SEVERITY_ERROR : SEVERITY_WARNING,
                      arrival->place, "%s has %zu byte%s, but %s takes %zu%s: %s",
                      table_name(inspection, table).text, arrival->length, PLURAL(arrival->length),
                      inspection->entry->program.target.controller->name, arrival->expected,
                      arrival->had_opcode ? "" : fitting_controllers(inspection, table).text,
                      consequence);
}

static void check_surplus(const struct inspection *inspection, size_t table)
{
    const struct arrival *arrival = &inspection->entry->origin.tables[table];
    struct phrase consequence = {
        "the chip drops the rest, which is all 0; remove it, or check --for"};

    if (arrival->had_opcode) {
        snprintf(consequence.text, sizeof(consequence.text),
                 "it starts with the opcode 0x%02x, which as data would shift every field; remove "
                 "that byte unless the driver sends it as the command",
                 inspection->lut->layout->tables[table].opcode);
    } else if (arrival->live_dropped > 0) {
        snprintf(consequence.text, sizeof(consequence.text),
                 "the chip drops the rest, which has live data in %zu byte%s; make the waveform "
                 "fit, or check --for",
                 arrival->live_dropped, PLURAL(arrival->live_dropped));
    } else if (arrival->had_tail) {
        inspection_report(inspection, SEVERITY_NOTE, arrival->place,
                          "the %zu bytes after the LUT's %zu were read as settings, which take "
                          "effect only if the driver sends them with their own commands",
                          arrival->length - arrival->expected, arrival->expected);
        return;
    }
    report_length(inspection, table, arrival->live_dropped > 0, consequence.text);
}

static void check_shortfall(const struct inspection *inspection, size_t table)
{
    const struct arrival *arrival = &inspection->entry->origin.tables[table];

    if (arrival->length == 0) {
        const struct lut *lut = inspection->lut;
        const struct table *missing = &lut->layout->tables[table];
        enum row_name row = lut->layout->modes[lut->mode].rows[missing->lane];

        if (is_joined(inspection, table) || row != ROW_NONE)
            inspection_report(inspection, SEVERITY_ERROR, arrival->place,
                              "%s is missing, so the chip would run whatever it held before; add "
                              "its %zu bytes",
                              table_name(inspection, table).text, arrival->expected);
    } else if (missing_bytes_matter(inspection, table)) {
        report_length(
            inspection, table, true,
            "the drive depends on what the chip held before; pad it with 0, or check --for");
    } else {
        report_length(inspection, table, false,
                      "the chip keeps its old bytes for the rest; pad it with 0, or check --for");
    }
}

void check_lut_length(const struct inspection *inspection)
{
    for (size_t table = 0; table < inspection->lut->layout->table_count; table++) {
        const struct arrival *arrival = &inspection->entry->origin.tables[table];

        if (arrival->length > arrival->expected)
            check_surplus(inspection, table);
        else if (arrival->length < arrival->expected)
            check_shortfall(inspection, table);
    }
}
