/* A waveform drawn as one self-contained HTML page. */
#include <inttypes.h>

#include "formats/base/markup.h"
#include "formats/show/captions.h"
#include "formats/show/inspector.h"
#include "formats/show/svg_diagram.h"

static const char page_start[] =
    "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
    "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; "
    "style-src 'unsafe-inline'; script-src 'unsafe-inline'\">\n"
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n";

static const char page_style[] =
    "body { font: 14px/1.45 system-ui, sans-serif; color: #1f2733; background: #f3f5f8;"
    " max-width: 1500px; margin: 0 auto; padding: 16px 20px }\n"
    "h1, h2, h3, h4, p, pre { margin: 0; overflow-wrap: anywhere }\n"
    "a { color: #1b62b5 }\n"
    "h1 { font-size: 22px }\n"
    "h2 { font-size: 17px }\n"
    "h3 { font-size: 14px }\n"
    "h4 { font-size: 12px; margin-top: 8px }\n"
    "h1 span, h4, thead th, .aside, .hint, .note { color: #5b6675; font-weight: normal }\n"
    "section { background: #fff; border: 1px solid #dde2e9; border-radius: 8px; margin: 14px 0;"
    " padding: 14px 20px }\n"
    "table { border-collapse: collapse }\n"
    "th, td { text-align: left; padding: 1px 14px 1px 0; vertical-align: baseline }\n"
    "#bands { overflow-x: auto; white-space: nowrap }\n"
    "#bands td:last-child { width: 40% }\n"
    ".bar { height: 9px; background: #46536a; border-radius: 2px }\n"
    "#findings p { border-left: 3px solid; padding-left: 8px; margin-top: 6px }\n"
    ".warning { color: #9a6400 }\n"
    ".error { color: #c4271e }\n"
    ".band { display: grid; grid-template-columns: minmax(0, 1fr) 385px; gap: 10px 24px }\n"
    ".band header { grid-column: 1 / -1 }\n"
    ".figures { font-size: 16px }\n"
    ".drawing { overflow-x: auto }\n"
    ".drawing svg { display: block; width: 100%; min-width: 680px }\n"
    "svg * { pointer-events: none }\n"
    ".target { fill: #f5a300; fill-opacity: 0; pointer-events: all }\n"
    ".target.on { fill-opacity: .28 }\n"
    "pre, .steps td, .card td { font: 12px/1.55 ui-monospace, Menlo, Consolas, monospace }\n"
    "[data-byte], [data-step] { cursor: default }\n"
    "span.on, tr.on { background: #ffd77a; color: #1f2733; box-shadow: 0 0 0 2px #ffd77a }\n"
    "aside { position: sticky; top: 10px; align-self: start; background: #fff }\n"
    ".cards { min-height: 205px; background: #f3f5f8; border-radius: 6px; padding: 10px 12px }\n"
    ".card:not(.on), .card.on ~ .hint { display: none }\n"
    ".card th { font-size: 12px; font-weight: normal }\n"
    ".card table { margin-top: 6px }\n"
    ".nil, .bits, pre i { color: #8994a3 }\n"
    ".bits b { color: #1f2733; background: #ffd77a }\n"
    "@media (max-width: 1150px) {\n"
    "  .band { display: block }\n"
    "  .drawing { margin-top: 8px }\n"
    "  aside { top: auto; bottom: 0; display: flex; flex-wrap: wrap; gap: 0 12px;"
    " padding: 8px 0; height: 225px; overflow: auto }\n"
    "  .cards { flex: 1 0 290px }\n"
    "  .tables { flex: 0 1 400px; height: 225px; overflow: auto }\n"
    "}\n";

static void put_element(struct buffer *out, const char *tag, const char *classes, const char *text)
{
    if (!text[0])
        return;
    buffer_printf(out, "<%s class=\"%s\">", tag, classes);
    markup_put_text(out, text);
    buffer_printf(out, "</%s>\n", tag);
}

static void put_head(struct buffer *out, const struct sheet *sheet)
{
    buffer_printf(out, "%s<title>", page_start);
    markup_put_text(out, caption_title(sheet));
    buffer_printf(out, "</title>\n<style>\n%s%s</style>\n</head>\n<body>\n<h1>", page_style,
                  svg_diagram_style);
    markup_put_text(out, caption_title(sheet));
    buffer_puts(out, " <span>on ");
    markup_put_text(out, caption_of_target(sheet).text);
    buffer_puts(out, "</span></h1>\n");
}

static void put_findings(struct buffer *out, const struct show *show)
{
    struct buffer text = {0};

    buffer_printf(out, "<section id=\"findings\">\n%s\n",
                  show->findings->count ? "<h2>Findings</h2>" : "No findings.");
    for (size_t i = 0; i < show->findings->count; i++) {
        enum severity severity = caption_of_finding(&text, show, i);

        put_element(out, "p", severity_name(severity), buffer_text(&text));
    }
    buffer_puts(out, "</section>\n");
    out->failed |= text.failed;
    buffer_free(&text);
}

static void put_overview(struct buffer *out, const struct sheet *sheet)
{
    double longest = 0;

    for (size_t i = 0; i < sheet->chart_count; i++)
        longest = MAX(longest, sheet->charts[i].figures.seconds);
    buffer_puts(out, "<section id=\"bands\">\n<table>\n<thead><tr><th>Band<th>Frames<th>Flashes"
                     "<th>DC drift<th>Duration<th>\n<tbody>\n");
    for (size_t i = 0; i < sheet->chart_count; i++) {
        const struct chart *chart = &sheet->charts[i];

        buffer_printf(out,
                      "<tr><td><a href=\"#band-%zu\">%s</a><td>%" PRIu64 "<td>%" PRIu64
                      "<td>%s<td>%s<td><div class=\"bar\" style=\"width: %.1f%%\"></div>\n",
                      i + 1, caption_of_band(sheet, chart).text, chart->figures.frames,
                      chart->flashes, caption_of_drift(chart).text,
                      caption_of_time(chart->figures.seconds).text,
                      longest > 0 ? 100 * chart->figures.seconds / longest : 0);
    }
    buffer_puts(out, "</table>\n</section>\n");
}

/* A step that is too thin to point at in the drawing can be reached here, by keyboard too. */
static void put_step(struct buffer *out, const struct chart *chart, struct lut_field step)
{
    buffer_puts(out, "<span tabindex=\"0\"");
    svg_put_step_attribute(out, step);
    buffer_put(out, '>');
    caption_put_step(out, chart, step);
    buffer_puts(out, "</span>");
}

static void put_drawing(struct buffer *out, const struct chart *chart)
{
    buffer_printf(out,
                  "<div class=\"drawing\">\n<svg viewBox=\"%d 0 %d %u\" role=\"img\" "
                  "aria-label=\"Voltage against time\">\n",
                  SVG_MARGIN, SVG_WIDTH - SVG_MARGIN, svg_diagram_height(chart));
    svg_put_diagram(out, chart, 0, true);
    buffer_puts(out, "</svg>\n<table class=\"steps\">\n");
    for (size_t i = 0; i < chart->row_count; i++) {
        buffer_printf(out, "<tr><th>%s<td>", row_names[chart->rows[i].name]);
        caption_put_row(out, chart, chart->rows[i].lane, put_step);
        buffer_put(out, '\n');
    }
    buffer_puts(out, "</table>\n</div>\n");
}

static void put_band(struct buffer *out, const struct sheet *sheet, size_t index)
{
    const struct chart *chart = &sheet->charts[index];

    buffer_printf(out, "<section class=\"band\" id=\"band-%zu\">\n<header>\n", index + 1);
    put_element(out, "h2", "temperatures", caption_of_band(sheet, chart).text);
    put_element(out, "p", "figures", caption_of_figures(chart).text);
    put_element(out, "p", "aside", caption_of_settings(chart).text);
    put_element(out, "p", "aside", caption_of_border(chart).text);
    put_element(out, "p", "aside", caption_of_assumptions(chart).text);
    buffer_puts(out, "</header>\n");
    put_drawing(out, chart);
    inspector_put(out, chart);
    buffer_puts(out, "</section>\n");
}

void sheet_put_html(struct buffer *out, const struct sheet *sheet)
{
    put_head(out, sheet);
    put_findings(out, sheet->show);
    if (sheet->chart_count > 1)
        put_overview(out, sheet);
    for (size_t i = 0; i < sheet->chart_count; i++)
        put_band(out, sheet, i);
    buffer_printf(out, "<script>\n%s</script>\n</body>\n</html>\n", inspector_script);
}
