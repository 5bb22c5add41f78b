#include "formats/show/balance_text.h"

#include <inttypes.h>

#include "formats/show/chart.h"
#include "lutlib/compare/compare.h"

static void put_cost(struct buffer *out, const struct entry *old, const struct entry *now,
                     bool names_band)
{
    struct chart before;
    struct chart after;

    chart_measure(&before, old);
    chart_measure(&after, now);
    buffer_puts(out, "cost");
    if (names_band)
        buffer_printf(out, " (%s)", temperatures_text(now->temperatures).text);
    buffer_printf(out, ": %+.0f ms, to %.0f ms%s; flashes %+" PRId64 ", to %" PRIu64 "\n",
                  (after.figures.seconds - before.figures.seconds) * 1000 + 1e-6,
                  after.figures.seconds * 1000, after.figures.rate_assumed ? " assuming 50Hz" : "",
                  (int64_t)(after.flashes - before.flashes), after.flashes);
}

bool balance_put_changes(struct buffer *out, const struct document *old, const struct document *now,
                         struct error *error)
{
    struct comparison comparison = {.was = "was", .temperature_mc = ROOM_TEMPERATURE_MC};
    bool ok = compare_documents(&comparison, old, now, error);

    if (comparison.counts[REMARK_DIFFERENCE] == 0) {
        buffer_puts(out, "already balanced, so no row was changed\n");
    } else {
        comparison_put_remarks(out, &comparison);
        for (size_t i = 0; i < now->entry_count; i++)
            put_cost(out, &old->entries[i], &now->entries[i], now->entry_count > 1);
        buffer_puts(out,
                    "Each final drive is kept, but the picture may differ: try it on glass.\n");
    }
    comparison_free(&comparison);
    return ok && buffer_check(out, error);
}
