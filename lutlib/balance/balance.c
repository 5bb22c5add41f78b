#include "lutlib/balance/balance.h"

#include <inttypes.h>
#include <string.h>

#include "lutlib/balance/payback.h"
#include "lutlib/compile/compile.h"
#include "lutlib/decode/decompile.h"
#include "lutlib/decode/suggest_mode.h"
#include "lutlib/model/border.h"

static void measure(const struct program *program, struct lut *lut, struct figures *figures)
{
    program_decode_lut(program, lut);
    figures_compute(figures, program, lut);
}

static bool is_balanced(const struct program *program)
{
    struct figures figures;
    struct lut lut;

    measure(program, &lut, &figures);
    return figures.drift_frames <= DRIFT_PASSING_FRAMES;
}

/* Each row drives only towards its colour, and the two are each other's mirror. */
static bool is_one_way(const struct program *program, const struct figures *figures)
{
    struct program differential = *program;

    if (program->mode != MODE_ABSOLUTE || figures->lanes[LANE_WB].frames_at[LEVEL_L] > 0 ||
        figures->lanes[LANE_BW].frames_at[LEVEL_H] > 0)
        return false;
    program_make_differential(&differential);
    return is_balanced(&differential);
}

/* The bits of a field belong to a group that may have moved. Reserved bits stay where they are. */
static bool keep_reserved_patches(struct band *band, const struct lut *lut, struct arena *arena,
                                  struct findings *notes, struct error *error)
{
    struct patch *kept = arena_copy(arena, band->patches, band->patch_count * sizeof(*kept));
    uint8_t used[LUT_MAX_BYTES] = {0};

    if (!kept)
        return FAIL_NO_MEMORY(error);
    layout_used_bits(lut->layout, lut->mode, used);
    for (struct patch *patch = kept; patch < kept + band->patch_count; patch++) {
        size_t table = (size_t)layout_find_table(lut->layout, patch->opcode);
        uint8_t in_fields = used[layout_table_offset(lut->layout, table) + patch->index];

        if (patch->mask & in_fields)
            findings_note(notes, NO_PLACE,
                          "bits of the LUT that only 'raw' can set are left out, since their "
                          "groups have moved");
        patch->mask &= (uint8_t)~in_fields;
    }
    band->patches = kept;
    return true;
}

static bool compile_film(const struct film *film, struct band band, struct arena *arena,
                         struct program *program, struct error *error)
{
    struct entry entry = {.program.target = program->target};

    if (!film_into_band(film, &band, arena, error) || !compile_band(&band, &entry, NULL, error))
        return false;
    if (!is_balanced(&entry.program))
        return FAIL(error, STATUS_INVALID,
                    "no whole number of frames pays the charge back at these rails and rates");
    entry.program.intended_rate_millihz = program->intended_rate_millihz;
    *program = entry.program;
    return true;
}

/* Of the ways to use idle frames that the chip can hold, takes the shortest, then the plainest. */
static bool pay_back(struct program *program, const struct film *film, const struct band *band,
                     struct arena *arena, struct error *error)
{
    size_t shortest = SIZE_MAX;

    for (unsigned idle_uses = IDLE_ALL + 1; idle_uses-- > 0;) {
        struct film paid;

        if (film_pay_back(film, idle_uses, arena, &paid, error) && paid.count <= shortest &&
            compile_film(&paid, *band, arena, program, error))
            shortest = paid.count;
    }
    if (shortest == SIZE_MAX)
        return false;
    *error = (struct error){0};
    return true;
}

static bool balance_program(struct program *program, struct findings *notes, struct error *error)
{
    struct arena arena = {0};
    struct figures figures;
    struct band band;
    struct film film;
    struct lut lut;

    measure(program, &lut, &figures);
    if (is_one_way(program, &figures))
        findings_note(notes, NO_PLACE,
                      "each row drives one way only, so --differential balances this at no cost "
                      "in time or flashes; the driver must then send the old picture too");
    if (figures.rails_assumed)
        findings_note(notes, NO_PLACE,
                      "the rails are not given, so they are taken as equal; if they are not, name "
                      "the panel with --for");
    if (figures.red_assumed && lut.mode == MODE_TRICOLOUR)
        findings_note(notes, NO_PLACE,
                      "'red' is not given, so R is counted as H, which overpays a lower rail; "
                      "name the panel with --for");

    bool ok = film_make(&film, program, &lut, &figures, &arena, error) &&
              decompile(program, &arena, &band, error) &&
              keep_reserved_patches(&band, &lut, &arena, notes, error) &&
              pay_back(program, &film, &band, &arena, error);
    arena_free(&arena);
    return ok;
}

/* A waveform that is written out does not name a user's panel file, so it takes these along. */
static bool adopt_panel_settings(struct program *program, struct error *error)
{
    static const enum setting weighed[] = {SETTING_HIGH, SETTING_LOW, SETTING_RED};
    const struct panel *panel = program->target.panel;

    for (size_t i = 0; panel && !panel->built_in && i < ARRAY_SIZE(weighed); i++) {
        struct value value = program_effective_setting(program, weighed[i]);

        if (value.kind != VALUE_ABSENT &&
            program_setting(program, weighed[i]).kind == VALUE_ABSENT &&
            !program_set(program, weighed[i], value, NULL, error))
            return false;
    }
    return true;
}

static bool rest_unchanged_pixels(struct entry *entry, struct findings *notes, struct error *error)
{
    struct program *program = &entry->program;

    if (program->mode == MODE_DIFFERENTIAL) {
        program_rest_lanes(program, 1U << LANE_BB | 1U << LANE_WW);
        return true;
    }
    if (program->mode != MODE_ABSOLUTE)
        return FAIL(error, STATUS_INVALID,
                    "a %s waveform has no differential form; leave --differential out",
                    mode_names[program->mode]);
    program_make_differential(program);
    entry->origin.as_transitions = false;

    /* Not done unasked: the register's other bits, such as the data polarity, are the driver's. */
    enum border_kind border = border_in(program, &program->registers).kind;

    if (program->target.controller->border && border != BORDER_AT_VCOM && border != BORDER_FLOATS)
        findings_note(notes, NO_PLACE,
                      "the border never changes colour, so a push on it is not paid back; add "
                      "'border: rest', or rest it in the driver");
    return true;
}

static bool balance_entry(struct entry *entry, enum balance_form form, struct findings *notes,
                          struct error *error)
{
    struct program *program = &entry->program;
    enum mode likely = entry_likely_mode(entry);

    /* Read as differential, two greys would cancel each other, and each would still drift. */
    if (likely != program->mode)
        return FAIL(error, STATUS_USAGE,
                    "the mode decides which rows must cancel; give --mode %s or --mode %s",
                    mode_names[likely], mode_names[program->mode]);
    if (form == BALANCE_DIFFERENTIAL && !rest_unchanged_pixels(entry, notes, error))
        return false;
    return adopt_panel_settings(program, error) &&
           (is_balanced(program) || balance_program(program, notes, error));
}

static void note_kept_version(const struct document *old, const struct document *now,
                              struct findings *notes)
{
    bool changed = false;

    for (size_t i = 0; i < now->entry_count; i++)
        changed |= memcmp(old->entries[i].program.lut, now->entries[i].program.lut,
                          layout_size(now->target.controller->layout)) != 0;
    if (changed && now->version.given)
        findings_note(notes, now->version.place,
                      "the rows have changed, but the version is still %" PRIu32
                      "; raise it if any panel has that one",
                      now->version.number);
}

bool balance_document(const struct document *document, enum balance_form form,
                      struct document *balanced, struct findings *notes, struct error *error)
{
    *balanced = (struct document){
        .name = document->name,
        .version = document->version,
        .target = document->target,
        .banded = document->banded,
        .waivers = document->waivers,
        .waiver_count = document->waiver_count,
    };
    if (!document_add_entries(balanced, document->entry_count, error))
        return false;
    for (size_t i = 0; i < document->entry_count; i++) {
        struct entry *entry = &balanced->entries[i];

        *entry = document->entries[i];
        if (balance_entry(entry, form, notes, error))
            continue;
        error->place = entry->origin.band;
        error_prefix(error, "this cannot be balanced: ");
        if (document->entry_count > 1)
            error_append(error, " (band: %s)", temperatures_text(entry->temperatures).text);
        return false;
    }
    note_kept_version(document, balanced, notes);
    return true;
}
