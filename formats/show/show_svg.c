/* A waveform drawn as an SVG file. */
#include "formats/base/markup.h"
#include "formats/base/text.h"
#include "formats/base/wrap.h"
#include "formats/show/captions.h"
#include "formats/show/svg_diagram.h"

/* SVG does not wrap text, so lines are cut where the widest of the usual fonts still fits. */
struct text_style {
    const char *classes;
    unsigned line_height;
    size_t columns;
};

static const struct text_style title_style = {"title", 26, 76};
static const struct text_style band_style = {"band", 22, 96};
static const struct text_style plain_style = {"plain", 18, 136};
static const struct text_style aside_style = {"aside", 18, 136};

static const char sheet_style[] = "svg .title { font-size: 18px; font-weight: bold }\n"
                                  "svg .band { font-size: 15px; font-weight: bold }\n"
                                  "svg .aside, svg .note { fill: #5b6675 }\n"
                                  "svg .warning { fill: #9a6400 }\n"
                                  "svg .error { fill: #c4271e }\n";

/* The root element needs the height, so the body is written first. */
struct body {
    struct buffer elements;
    unsigned height;
};

static void put_paragraph(struct body *body, struct text_style style, const char *text)
{
    struct buffer printable = {0};
    struct buffer line = {0};

    text_put_printable(&printable, text);
    for (const char *rest = buffer_text(&printable); wrap_next_line(&rest, style.columns, &line);) {
        body->height += style.line_height;
        svg_put_text(&body->elements, style.classes, SVG_MARGIN, body->height - 5,
                     buffer_text(&line));
    }
    body->elements.failed |= printable.failed || line.failed;
    buffer_free(&printable);
    buffer_free(&line);
}

static void put_chart(struct body *body, const struct sheet *sheet, const struct chart *chart)
{
    struct caption band = caption_of_band(sheet, chart);

    body->height += band.text[0] ? 16 : 0;
    put_paragraph(body, band_style, band.text);
    put_paragraph(body, plain_style, caption_of_figures(chart).text);
    put_paragraph(body, aside_style, caption_of_settings(chart).text);
    put_paragraph(body, aside_style, caption_of_border(chart).text);
    put_paragraph(body, aside_style, caption_of_assumptions(chart).text);
    body->height += 8;
    svg_put_diagram(&body->elements, chart, body->height, false);
    body->height += svg_diagram_height(chart);
}

static void put_findings(struct body *body, const struct show *show)
{
    struct text_style style = plain_style;
    struct buffer text = {0};

    if (show->findings->count == 0)
        put_paragraph(body, aside_style, "No findings.");
    for (size_t i = 0; i < show->findings->count; i++) {
        style.classes = severity_name(caption_of_finding(&text, show, i));
        body->height += 4;
        put_paragraph(body, style, buffer_text(&text));
    }
    body->elements.failed |= text.failed;
    buffer_free(&text);
}

static void put_root(struct buffer *out, const char *title, const struct body *body)
{
    unsigned height = body->height + SVG_MARGIN / 2;

    buffer_printf(out,
                  "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%u\" "
                  "viewBox=\"0 0 %d %u\" role=\"img\">\n<title>",
                  SVG_WIDTH, height, SVG_WIDTH, height);
    markup_put_text(out, title);
    buffer_printf(out, "</title>\n<style>\n%s%s</style>\n", svg_diagram_style, sheet_style);
    buffer_puts(out, "<rect width=\"100%\" height=\"100%\" rx=\"6\" fill=\"#fff\"/>\n");
    buffer_printf(out, "%s</svg>\n", buffer_text(&body->elements));
    out->failed |= body->elements.failed;
}

void sheet_put_svg(struct buffer *out, const struct sheet *sheet)
{
    struct body body = {.height = SVG_MARGIN / 2};
    struct buffer title = {0};

    buffer_printf(&title, "%s on %s", caption_title(sheet), caption_of_target(sheet).text);
    put_paragraph(&body, title_style, buffer_text(&title));
    for (size_t i = 0; i < sheet->chart_count; i++)
        put_chart(&body, sheet, &sheet->charts[i]);
    put_findings(&body, sheet->show);
    put_root(out, buffer_text(&title), &body);
    out->failed |= title.failed;
    buffer_free(&title);
    buffer_free(&body.elements);
}
