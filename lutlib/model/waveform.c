#include "lutlib/model/waveform.h"

bool band_uses(const struct band *band, enum level level)
{
    for (enum row_name name = 0; name < ROW_COUNT; name++) {
        for (size_t i = 0; i < band->rows[name].count; i++) {
            const struct token *token = &band->rows[name].tokens[i];

            if (token->level == level && (token->count > 0 || token->time_us > 0))
                return true;
        }
    }
    return false;
}

void band_spell_as_transitions(struct band *band)
{
    band->mode = MODE_DIFFERENTIAL;
    band->rows[ROW_BLACK_TO_BLACK] = band->rows[ROW_WHITE_TO_BLACK] = band->rows[ROW_TO_BLACK];
    band->rows[ROW_BLACK_TO_WHITE] = band->rows[ROW_WHITE_TO_WHITE] = band->rows[ROW_TO_WHITE];
    for (enum row_name name = 0; name < ROW_VCOM; name++)
        band->has_row[name] = mode_has_row(MODE_DIFFERENTIAL, name);
}

/* A bare code moves only if its meaning is known. */
static bool move_value(struct value *value, enum setting setting, const struct controller *from,
                       const struct controller *to, struct error *error)
{
    if (value->kind != VALUE_CODE)
        return true;
    if (!scale_read(from->settings[setting].scale, (uint8_t)value->number, &value->number))
        return FAIL_AT(error, value->place,
                       "%s: 0x%02x is a bare code of %s, with no known equivalent on %s; give the "
                       "value itself, or remove it",
                       setting_names[setting], (unsigned)value->number, from->name, to->name);
    value->kind = VALUE_PHYSICAL;
    return true;
}

bool band_move(struct band *band, const struct controller *from, const struct controller *to,
               struct findings *notes, struct error *error)
{
    struct value *red = &band->settings[SETTING_RED];

    if (from->layout == to->layout && from->settings == to->settings)
        return true;
    if (band->registers.count > 0)
        return FAIL_AT(error, band->registers.writes[0].place,
                       "these registers are %s's and may mean something else on %s; remove them, "
                       "or check them and name %s in the file",
                       from->name, to->name, to->name);
    if (band->patch_count > 0)
        return FAIL_AT(error, band->patches[0].place,
                       "'raw' patches %s's bytes, which %s does not have; remove it", from->name,
                       to->name);
    if (red->kind != VALUE_ABSENT && !band_uses(band, LEVEL_R) &&
        (red->kind == VALUE_CODE || to->settings[SETTING_RED].width == 0)) {
        findings_note(notes, red->place, "'red' is left out for %s: no step uses R", to->name);
        *red = (struct value){.kind = VALUE_ABSENT};
    }
    for (enum setting setting = 0; setting < SETTING_COUNT; setting++)
        if (!move_value(&band->settings[setting], setting, from, to, error))
            return false;
    for (size_t group = 0; group < band->group_rate_count; group++)
        if (!move_value(&band->group_rates[group], SETTING_FRAME_RATE, from, to, error))
            return false;
    return true;
}
