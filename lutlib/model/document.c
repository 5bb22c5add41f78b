#include "lutlib/model/document.h"

#include <stdio.h>

bool document_add_entries(struct document *document, size_t count, struct error *error)
{
    document->entries = arena_alloc(&document->arena, count, sizeof(*document->entries));
    if (!document->entries)
        return FAIL_NO_MEMORY(error);
    document->entry_count = count;
    for (size_t i = 0; i < count; i++) {
        document->entries[i].temperatures = EVERY_TEMPERATURE;
        document->entries[i].program.target = document->target;
    }
    return true;
}

size_t document_waveform_count(const struct document *document)
{
    return document->entry_count ? document->entries[document->entry_count - 1].waveform + 1 : 0;
}

struct series document_series(const struct document *document, size_t waveform)
{
    struct series series = {document, document->entries, 0};

    for (size_t i = 0; i < document->entry_count; i++) {
        series.entries += document->entries[i].waveform < waveform;
        series.count += document->entries[i].waveform == waveform;
    }
    return series;
}

const struct entry *series_entry_at(struct series series, int32_t temperature_mc)
{
    for (size_t i = 0; i < series.count; i++)
        if (series.entries[i].temperatures.above_mc < temperature_mc &&
            temperature_mc <= series.entries[i].temperatures.up_to_mc)
            return &series.entries[i];
    return NULL;
}

bool document_entry_at(const struct document *document, int32_t temperature_mc,
                       const struct entry **entry, struct error *error)
{
    *entry = series_entry_at((struct series){document, document->entries, document->entry_count},
                             temperature_mc);
    if (*entry)
        return true;
    error_set(error, STATUS_INVALID, NO_PLACE, "no band serves %s; choose another --temperature",
              quantity_text(temperature_mc, UNIT_CELSIUS).text);
    for (size_t i = 0; i < document->entry_count; i++)
        error_append(error, "%s%s", i ? "; " : ", or add a band. There are: ",
                     temperatures_text(document->entries[i].temperatures).text);
    return false;
}

void document_free(struct document *document)
{
    arena_free(&document->arena);
    *document = (struct document){0};
}

struct place entry_place_of_byte(const struct entry *entry, size_t offset)
{
    const struct layout *layout = entry->program.target.controller->layout;
    size_t table = 0;

    while (table + 1 < layout->table_count && offset >= layout->tables[table].length)
        offset -= layout->tables[table++].length;

    struct place place = entry->origin.tables[table].place;
    if (place.has_offset)
        place.offset += (uint32_t)offset;
    return place_is_known(place) ? place : entry->origin.band;
}

struct place entry_place_of_field(const struct entry *entry, struct lut_field field)
{
    const struct program *program = &entry->program;
    const struct layout *layout = program->target.controller->layout;
    enum row_name row = layout->modes[program->mode].rows[field.lane];

    if (field.kind == FIELD_RATE && place_is_known(entry->origin.settings[SETTING_FRAME_RATE]))
        return entry->origin.settings[SETTING_FRAME_RATE];
    if (row != ROW_NONE && place_is_known(entry->origin.rows[row]))
        return entry->origin.rows[row];
    return entry_place_of_byte(entry, layout->locate(layout, program->mode, field).low.offset);
}

struct temperatures_text temperatures_text(struct temperatures temperatures)
{
    struct temperatures_text out = {"every temperature"};
    struct quantity_text above = quantity_text(temperatures.above_mc, UNIT_CELSIUS);
    struct quantity_text up_to = quantity_text(temperatures.up_to_mc, UNIT_CELSIUS);

    if (temperatures.above_mc != OPEN_BELOW && temperatures.up_to_mc != OPEN_ABOVE)
        snprintf(out.text, sizeof(out.text), "above %s up to %s", above.text, up_to.text);
    else if (temperatures.above_mc != OPEN_BELOW)
        snprintf(out.text, sizeof(out.text), "above %s", above.text);
    else if (temperatures.up_to_mc != OPEN_ABOVE)
        snprintf(out.text, sizeof(out.text), "up to %s", up_to.text);
    return out;
}

bool holds_any_command(const struct controller *controller, uint8_t opcode)
{
    (void)controller;
    (void)opcode;
    return true;
}
