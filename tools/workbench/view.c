/* All that follows a keystroke: findings, figures, the diagram, the bytes and the comparison. */
#include "formats/show/captions.h"
#include "formats/show/inspector.h"
#include "formats/show/svg_diagram.h"
#include "lutlib/checks/check.h"
#include "lutlib/compare/compare.h"
#include "tools/workbench/knobs.h"

static json_t *diagram_of(const struct chart *chart, bool with_targets)
{
    struct buffer svg = {0};

    buffer_printf(&svg,
                  "<svg viewBox=\"%d 0 %d %u\" role=\"img\" aria-label=\"Voltage against time\">",
                  SVG_MARGIN, SVG_WIDTH - SVG_MARGIN, svg_diagram_height(chart));
    svg_put_diagram(&svg, chart, 0, with_targets);
    buffer_puts(&svg, "</svg>");
    return json_take_text(&svg);
}

static void reply_captions(struct request *request, const struct draft *draft,
                           const struct chart *chart)
{
    const struct document *document = &draft->document;
    struct sheet sheet = {&(struct show){.document = document}, chart, 1};
    json_t *bands = json_array();

    for (size_t i = 0; i < document->entry_count; i++) {
        struct chart other = {.entry = &document->entries[i]};

        json_array_append_new(bands, json_from_text(caption_of_band(&sheet, &other).text));
    }
    reply_set(request, "bands", bands);
    reply_set(request, "band", json_integer(draft->entry - document->entries + 1));
    reply_set(request, "groups", json_integer(draft_group_count(&chart->lut)));
    reply_set(request, "chip", json_from_text(caption_of_target(&sheet).text));
    reply_set(request, "figures", json_from_text(caption_of_figures(chart).text));
    reply_set(request, "captions",
              json_pack("[ooo]", json_from_text(caption_of_settings(chart).text),
                        json_from_text(caption_of_border(chart).text),
                        json_from_text(caption_of_assumptions(chart).text)));
}

/* The other's band for the temperatures of this one, or else its first. */
static const struct entry *counterpart(const struct draft *draft, const struct draft *other)
{
    struct temperatures served = draft->entry->temperatures;
    size_t last = document_waveform_count(&other->document) - 1;
    struct series series = document_series(&other->document, MIN(draft->entry->waveform, last));
    const struct entry *entry = series_entry_at(series, draft_temperature_mc(served));

    return entry ? entry : series.entries;
}

/* Both charts get the longer one's time axis. */
static json_t *overlay_of(struct request *request, const struct draft *draft, struct chart *chart)
{
    struct comparison comparison = {
        .was = "was", .temperature_mc = draft_temperature_mc(draft->entry->temperatures)};
    struct draft other = {0};
    struct buffer words = {0};
    struct error error;
    struct chart under;
    json_t *diagram = json_null();

    if (draft_compile(&other, request, "other", &error) &&
        compare_documents(&comparison, &other.document, &draft->document, &error)) {
        comparison_put_remarks(&words, &comparison);
        if (comparison.counts[REMARK_DIFFERENCE] == 0)
            buffer_puts(&words, "same drive\n");
        chart_measure(&under, counterpart(draft, &other));
        under.figures.seconds = MAX(under.figures.seconds, chart->figures.seconds);
        chart->figures.seconds = under.figures.seconds;
        diagram = diagram_of(&under, false);
    } else {
        buffer_printf(&words, "cannot compare: %s\n", error.message);
    }
    comparison_free(&comparison);
    draft_free(&other);
    return json_pack("{soso}", "words", json_take_text(&words), "diagram", diagram);
}

static bool reply_pictures(struct request *request, struct draft *draft, struct error *error)
{
    struct buffer bytes = {0};
    struct chart chart;

    chart_measure(&chart, draft->entry);
    reply_captions(request, draft, &chart);
    inspector_put(&bytes, &chart);
    reply_set(request, "bytes", json_take_text(&bytes));
    if (request_text(request, "other")[0])
        reply_set(request, "overlay", overlay_of(request, draft, &chart));
    reply_set(request, "diagram", diagram_of(&chart, true));
    return knobs_reply(request, draft, &chart, error);
}

bool handle_view(struct request *request, struct error *error)
{
    struct draft draft = {0};
    bool ok = draft_compile(&draft, request, "text", error) &&
              check_document(&draft.document, NULL, &draft.findings, error) &&
              reply_pictures(request, &draft, error);

    reply_set(request, "target", json_from_text(draft.target));
    reply_set(request, "findings", json_from_findings(&draft.findings));
    draft_free(&draft);
    return ok;
}
