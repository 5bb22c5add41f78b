/* A waveform drawn for a terminal. */
#include "formats/base/text.h"
#include "formats/base/wrap.h"
#include "formats/show/captions.h"
#include "formats/show/text_plot.h"

static void put_paragraph(struct text_pen *pen, unsigned indent, const char *ink, const char *text)
{
    struct buffer printable = {0};
    struct buffer line = {0};

    text_put_printable(&printable, text);
    for (const char *rest = buffer_text(&printable);
         wrap_next_line(&rest, pen->columns + TEXT_MARGIN - indent, &line);) {
        text_pen_dip(pen, ink);
        buffer_printf(pen->out, "%*s%s", indent, "", buffer_text(&line));
        text_pen_end_line(pen);
    }
    pen->out->failed |= printable.failed || line.failed;
    buffer_free(&printable);
    buffer_free(&line);
}

static void put_row_heading(struct text_pen *pen, const struct chart *chart,
                            const struct chart_row *row)
{
    struct caption figures = caption_of_frames(chart->figures.lanes[row->lane].frames);
    struct buffer steps = {0};

    if (row->name != ROW_VCOM)
        figures = caption_printf("%s, %s, charge %s (peak %s)", figures.text,
                                 caption_of_flashes(row->flashes).text,
                                 caption_of_charge(row->volt_seconds).text,
                                 caption_of_charge(row->peak_volt_seconds).text);
    text_pen_dip(pen, PEN_BOLD);
    buffer_printf(pen->out, "%s:", row_names[row->name]);
    text_pen_dip(pen, NULL);
    buffer_printf(pen->out, " %s\n", figures.text);

    caption_put_row(&steps, chart, row->lane, caption_put_step);
    put_paragraph(pen, TEXT_MARGIN, NULL, buffer_text(&steps));
    pen->out->failed |= steps.failed;
    buffer_free(&steps);
}

static void put_row(struct text_pen *pen, const struct chart *chart, const struct chart_row *row)
{
    text_pen_end_line(pen);
    put_row_heading(pen, chart, row);
    if (row->name == chart->border_drift.rows[0])
        put_paragraph(pen, TEXT_MARGIN, PEN_FAINT, "the border follows it");
    text_plot_voltage(pen, chart, row, CURVE_LANE);
    if (row->name == ROW_VCOM)
        return;
    if (chart->vcom_swings) {
        put_paragraph(pen, TEXT_MARGIN, PEN_FAINT, "source minus VCOM");
        text_plot_voltage(pen, chart, row, CURVE_ACROSS);
    }
    text_plot_charge(pen, chart, row);
}

static void put_chart(struct text_pen *pen, const struct sheet *sheet, const struct chart *chart)
{
    struct caption band = caption_of_band(sheet, chart);

    if (band.text[0]) {
        text_pen_end_line(pen);
        put_paragraph(pen, 0, PEN_BOLD, caption_printf("== %s ==", band.text).text);
    }
    put_paragraph(pen, 0, NULL, caption_of_figures(chart).text);
    put_paragraph(pen, 0, NULL, caption_of_settings(chart).text);
    put_paragraph(pen, 0, NULL, caption_of_border(chart).text);
    put_paragraph(pen, 0, NULL, caption_of_assumptions(chart).text);
    if (chart->figures.frames == 0)
        return;
    for (size_t i = 0; i < chart->row_count; i++)
        put_row(pen, chart, &chart->rows[i]);
    text_plot_time_axis(pen, chart);
}

static void put_overview(struct text_pen *pen, const struct sheet *sheet)
{
    for (size_t i = 0; i < sheet->chart_count; i++)
        put_paragraph(pen, 2, NULL,
                      caption_printf("%s: %s", caption_of_band(sheet, &sheet->charts[i]).text,
                                     caption_of_figures(&sheet->charts[i]).text)
                          .text);
}

static void put_findings(struct text_pen *pen, const struct show *show)
{
    static const char *const inks[] = {NULL, PEN_MAGENTA, PEN_RED};
    struct buffer text = {0};

    text_pen_end_line(pen);
    if (show->findings->count == 0)
        buffer_puts(pen->out, "No findings.\n");
    for (size_t i = 0; i < show->findings->count; i++) {
        text_pen_dip(pen, inks[caption_of_finding(&text, show, i)]);
        buffer_puts(pen->out, buffer_text(&text));
        text_pen_end_line(pen);
    }
    pen->out->failed |= text.failed;
    buffer_free(&text);
}

void sheet_put_text(struct buffer *out, const struct sheet *sheet)
{
    struct text_pen pen = text_pen_for(out, sheet->show->columns, sheet->show->colour);

    text_pen_dip(&pen, PEN_BOLD);
    text_put_printable(out, caption_title(sheet));
    text_pen_dip(&pen, NULL);
    buffer_puts(out, " on ");
    text_put_printable(out, caption_of_target(sheet).text);
    text_pen_end_line(&pen);
    if (sheet->chart_count > 1)
        put_overview(&pen, sheet);
    for (size_t i = 0; i < sheet->chart_count; i++)
        put_chart(&pen, sheet, &sheet->charts[i]);
    put_findings(&pen, sheet->show);
}
