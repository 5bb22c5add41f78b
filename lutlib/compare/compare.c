/* Which entries are compared with which. The comparing itself is in compare/. */
#include "lutlib/compare/compare.h"

#include <stdio.h>

#include "lutlib/compare/pair.h"
#include "lutlib/decode/from_bytes.h"

/* Formats spell "any colder" and "any warmer" differently, so the far ends do not count. */
#define COLDEST_MC (-55000)
#define WARMEST_MC 125000

static bool is_authored(const struct entry *entry)
{
    for (enum row_name row = 0; row < ROW_COUNT; row++)
        if (entry->origin.written[row])
            return true;
    return false;
}

/* Bytes whose mode is a guess take the other side's, if their rows allow it. */
static enum mode mode_to_read(const struct entry *entry, const struct entry *other)
{
    enum mode theirs = other->origin.mode_is_guess ? MODE_DIFFERENTIAL : other->program.mode;

    return entry->origin.mode_is_guess && program_allows_mode(&entry->program, theirs)
               ? theirs
               : entry->program.mode;
}

static void fill_side(struct side *side, const struct document *document, const struct entry *entry,
                      const struct entry *other)
{
    const struct program *program = &entry->program;

    side->entry = entry;
    side->from_otp = document->otp != NULL;
    lut_decode(&side->lut, program->target.controller->layout, mode_to_read(entry, other),
               program->lut);
}

static void compare_bytes(const struct pair *pair)
{
    const struct program *old = &pair->old.entry->program;
    const struct program *now = &pair->now.entry->program;

    if (old->target.controller != now->target.controller) {
        pair_remark(pair, REMARK_PACKING, NO_PLACE, "the controller is %s, %s %s",
                    now->target.controller->name, pair->comparison->was,
                    old->target.controller->name);
        return;
    }
    for (size_t i = 0; i < layout_size(pair->now.lut.layout); i++) {
        if (old->lut[i] != now->lut[i]) {
            pair_remark(pair, REMARK_PACKING, entry_place_of_byte(pair->now.entry, i),
                        "LUT byte %zu is 0x%02x, %s 0x%02x, though the drive is the same", i,
                        now->lut[i], pair->comparison->was, old->lut[i]);
            return;
        }
    }
}

static void compare_entries(struct pair *pair, struct series old, const struct entry *old_entry,
                            struct series now, const struct entry *now_entry)
{
    const size_t *differences = &pair->comparison->counts[REMARK_DIFFERENCE];
    size_t before = *differences;

    fill_side(&pair->old, old.document, old_entry, now_entry);
    fill_side(&pair->now, now.document, now_entry, old_entry);
    compare_rows(pair);
    compare_settings(pair);
    if (*differences == before)
        compare_bytes(pair);
}

/* The first boundary above the temperature, or `limit_mc` if that comes before. */
static int32_t next_boundary(struct series series, int32_t above_mc, int32_t limit_mc)
{
    for (const struct entry *entry = series.entries; entry < series.entries + series.count;
         entry++) {
        const int32_t edges[] = {entry->temperatures.above_mc, entry->temperatures.up_to_mc};

        for (size_t i = 0; i < ARRAY_SIZE(edges); i++)
            if (edges[i] > MAX(above_mc, COLDEST_MC) && edges[i] < WARMEST_MC)
                limit_mc = MIN(limit_mc, edges[i]);
    }
    return limit_mc;
}

/* Cuts the temperatures at both sides' boundaries, so a moved boundary shows as what it changes. */
static void compare_bands(struct comparison *comparison, const char *waveform, struct series old,
                          struct series now)
{
    char label[128];
    struct pair pair = {.comparison = comparison, .label = label};

    for (struct temperatures span = {.up_to_mc = OPEN_BELOW}; span.up_to_mc != OPEN_ABOVE;) {
        span.above_mc = span.up_to_mc;
        span.up_to_mc =
            next_boundary(now, span.above_mc, next_boundary(old, span.above_mc, OPEN_ABOVE));
        const struct entry *old_entry = series_entry_at(old, MIN(span.up_to_mc, WARMEST_MC));
        const struct entry *now_entry = series_entry_at(now, MIN(span.up_to_mc, WARMEST_MC));
        bool whole = span.above_mc == OPEN_BELOW && span.up_to_mc == OPEN_ABOVE;

        snprintf(label, sizeof(label), "%s%s%s", waveform,
                 whole ? "" : temperatures_text(span).text, whole ? "" : ": ");
        if (old_entry && now_entry)
            compare_entries(&pair, old, old_entry, now, now_entry);
        else if (old_entry || now_entry)
            pair_remark(&pair, REMARK_DIFFERENCE, now_entry ? now_entry->origin.band : NO_PLACE,
                        "this range is %s, %s %s", now_entry ? "served" : "not served",
                        comparison->was, old_entry ? "served" : "not served");
    }
}

static bool compare_at_temperature(struct comparison *comparison, const char *waveform,
                                   struct series old, struct series now, struct error *error)
{
    const struct entry *old_entry = series_entry_at(old, comparison->temperature_mc);
    const struct entry *now_entry = series_entry_at(now, comparison->temperature_mc);
    struct quantity_text temperature = quantity_text(comparison->temperature_mc, UNIT_CELSIUS);
    char label[128];
    struct pair pair = {.comparison = comparison, .label = label};

    if (!old_entry || !now_entry)
        return FAIL(error, STATUS_INVALID, "no band serves %s; choose one with --temperature",
                    temperature.text);
    snprintf(label, sizeof(label), "%sat %s: ", waveform, temperature.text);
    if (!comparison->one_temperature)
        pair_remark(&pair, REMARK_NOTE, NO_PLACE,
                    "only this band is compared; choose another with --temperature");
    compare_entries(&pair, old, old_entry, now, now_entry);
    return true;
}

/* A LUT that was compiled for some temperature, which it does not record. */
static bool is_lone_lut(struct series series)
{
    return !series.document->banded && !series.document->otp && !is_authored(series.entries);
}

static bool compare_series(struct comparison *comparison, const char *waveform, struct series old,
                           struct series now, struct error *error)
{
    if (comparison->one_temperature || (is_lone_lut(old) && now.document->banded) ||
        (is_lone_lut(now) && old.document->banded))
        return compare_at_temperature(comparison, waveform, old, now, error);
    compare_bands(comparison, waveform, old, now);
    return true;
}

bool compare_documents(struct comparison *comparison, const struct document *old,
                       const struct document *now, struct error *error)
{
    const struct pair whole = {.comparison = comparison, .label = ""};

    if (old->entry_count == 0 || now->entry_count == 0)
        return FAIL(error, STATUS_INVALID, "there is no waveform to compare");
    size_t old_count = document_waveform_count(old);
    size_t now_count = document_waveform_count(now);

    if (old_count != now_count)
        pair_remark(&whole, REMARK_DIFFERENCE, NO_PLACE, "the number of waveforms is %zu, %s %zu",
                    now_count, comparison->was, old_count);
    for (size_t i = 0; i < MIN(old_count, now_count); i++) {
        char waveform[40] = "";

        if (MAX(old_count, now_count) > 1)
            snprintf(waveform, sizeof(waveform), "waveform %zu, ", i + 1);
        if (!compare_series(comparison, waveform, document_series(old, i), document_series(now, i),
                            error))
            return false;
    }
    return !comparison->failed || FAIL_NO_MEMORY(error);
}

void comparison_free(struct comparison *comparison)
{
    arena_free(&comparison->arena);
}

void comparison_put_remarks(struct buffer *out, const struct comparison *comparison)
{
    static const char *const leads[REMARK_KINDS] = {"", "", "  ", "note: "};

    for (const struct remark *remark = comparison->first; remark; remark = remark->next)
        buffer_printf(out, "%s%s\n", leads[remark->kind], remark->text);
}
