#include "formats/show/inspector.h"

#include "formats/show/captions.h"
#include "formats/show/svg_strip.h"

#define BYTES_BY_LINE 16
#define MOST_LETTERED_PHASES 4

const char inspector_script[] =
    "for (const band of document.querySelectorAll('.band')) {\n"
    "  const all = selector => [...band.querySelectorAll(selector)];\n"
    "  const mark = selector => all(selector).forEach(found => found.classList.add('on'));\n"
    "  const show = ({target}) => {\n"
    "    const {step, byte} = target.dataset;\n"
    "    if (!step && !byte) return;\n"
    "    const cards = step ? all(`.card[data-step='${step}']`)\n"
    "      : all(`.card [data-of='${byte}']`).map(field => field.closest('.card'));\n"
    "    all('.on').forEach(found => found.classList.remove('on'));\n"
    "    for (const card of cards) mark(`:not(.card)[data-step='${card.dataset.step}']`);\n"
    "    cards[0]?.classList.add('on');\n"
    "    mark(`[data-byte='${byte}'], [data-of='${byte}']`);\n"
    "    if (step)\n"
    "      for (const field of all('.card.on [data-of]'))\n"
    "        mark(`[data-byte='${field.dataset.of}']`);\n"
    "  };\n"
    "  band.addEventListener('pointerover', show);\n"
    "  band.addEventListener('focusin', show);\n"
    "}\n";

static void put_bits(struct buffer *out, const struct chart *chart, const char *name,
                     struct bits bits)
{
    const struct table *table = chart->lut.layout->tables;
    unsigned byte = chart->entry->program.lut[bits.offset];
    unsigned index = bits.offset;

    if (bits.width == 0)
        return;
    while (index >= table->length)
        index -= table++->length;
    buffer_printf(out, "<tr data-of=\"%u\"><th>%s<td>0x%02x<td>%u<td>%02x<td class=\"bits\">",
                  bits.offset, name, table->opcode, index, byte);
    for (unsigned bit = 8; bit-- > 0;)
        buffer_printf(out, "%s%u%s", bit + 1 == bits.shift + bits.width ? "<b>" : "",
                      byte >> bit & 1, bit == bits.shift ? "</b>" : "");
}

/* A mode with fewer rows than the chip has lanes keeps a row in two of them. */
static void put_copies(struct buffer *out, const struct chart *chart, struct lut_field field)
{
    const struct lut *lut = &chart->lut;
    const enum row_name *rows = lut->layout->modes[lut->mode].rows;
    struct bits original = lut->layout->locate(lut->layout, lut->mode, field).low;
    enum lane own = field.lane;

    for (field.lane = 0; field.lane < LANE_COUNT; field.lane++) {
        struct bits bits = lut->layout->locate(lut->layout, lut->mode, field).low;

        if (rows[field.lane] == rows[own] &&
            (bits.offset != original.offset || bits.shift != original.shift))
            put_bits(out, chart, "(copy)", bits);
    }
}

static void put_fields(struct buffer *out, const struct chart *chart, struct lut_field step)
{
    const struct layout *layout = chart->lut.layout;
    const unsigned pair = step.index / 2;
    const struct {
        const char *name;
        enum field field;
        unsigned index;
    } fields[] = {
        {"level", FIELD_LEVEL, step.index},
        {"frames", FIELD_FRAMES, step.index},
        {layout->runs_bias ? "pair runs - 1" : "pair runs", FIELD_PAIR_RUNS, pair},
        {layout->runs_bias ? "group runs - 1" : "group runs", FIELD_RUNS, 0},
        {"frame rate", FIELD_RATE, 0},
        {"all gates on", FIELD_GATES_ON, pair},
    };

    buffer_puts(out, "<table><thead><tr><th><th>command<th>byte<th>hex<th>bits<tbody>");
    for (size_t i = 0; i < ARRAY_SIZE(fields); i++) {
        struct lut_field field = {fields[i].field, step.lane, step.group, fields[i].index};
        struct location location = layout->locate(layout, chart->lut.mode, field);

        put_bits(out, chart, fields[i].name, location.low);
        put_bits(out, chart, "(high bits)", location.high);
        put_copies(out, chart, field);
    }
    buffer_puts(out, "</table>");
}

static struct caption caption_of_level(const struct chart *chart, enum lane lane, enum level level)
{
    struct caption voltage = caption_of_voltage(chart->figures.level_mv[level]);

    if (level >= LEVEL_Z)
        return caption_printf("%s", level == LEVEL_Z ? "Floating" : "A forbidden code");
    if (lane != LANE_VCOM)
        return voltage;
    return caption_printf("DC %s", level == LEVEL_G ? "level" : voltage.text);
}

static void put_card(struct buffer *out, const struct chart *chart, enum row_name row,
                     struct lut_field step)
{
    const struct group *group = chart_group(chart, step);
    unsigned frames = group->frames[step.index];
    uint32_t runs = group_phase_runs(group, step.index);

    buffer_puts(out, "<div class=\"card\"");
    svg_put_step_attribute(out, step);
    buffer_puts(out, "><h3>");
    caption_put_step(out, chart, step);
    buffer_printf(out, " in %s, group %u, phase ", row_names[row], step.group + 1);
    if (chart->lut.layout->phases <= MOST_LETTERED_PHASES)
        buffer_put(out, (uint8_t)('A' + step.index));
    else
        buffer_printf(out, "%u", step.index + 1);
    buffer_printf(out, "</h3><p>%s for %s (%s)",
                  caption_of_level(chart, step.lane, group->levels[step.index]).text,
                  caption_of_frames(frames).text,
                  caption_of_time(frames * chart->figures.frame_seconds[step.group]).text);
    if (runs > 1)
        buffer_printf(out, ", %u times", runs);
    buffer_puts(out, "</p>");
    put_fields(out, chart, step);
    buffer_puts(out, "</div>\n");
}

static void put_cards(struct buffer *out, const struct chart *chart, const struct chart_row *row)
{
    struct lut_field step = {FIELD_LEVEL, row->lane, 0, 0};

    for (; step.group < chart->lut.lanes[row->lane].live_groups; step.group++)
        for (step.index = 0; step.index < chart->lut.layout->phases; step.index++)
            if (chart_step_runs(chart, step))
                put_card(out, chart, row->name, step);
}

static void put_table(struct buffer *out, const struct chart *chart, size_t index)
{
    const struct table *table = &chart->lut.layout->tables[index];
    size_t offset = layout_table_offset(chart->lut.layout, index);

    buffer_printf(out, "<h4>Command 0x%02x, %u bytes</h4>\n<pre>", table->opcode, table->length);
    for (size_t at = 0; at < table->length; at++) {
        uint8_t byte = chart->entry->program.lut[offset + at];

        if (at % BYTES_BY_LINE == 0)
            buffer_printf(out, "%s<i>%3zu</i>", at ? "\n" : "", at);
        buffer_printf(out, " <span data-byte=\"%zu\"%s>%02x</span>", offset + at,
                      byte ? "" : " class=\"nil\"", byte);
    }
    buffer_puts(out, "</pre>\n");
}

void inspector_put(struct buffer *out, const struct chart *chart)
{
    buffer_puts(out, "<aside>\n<div class=\"cards\">\n");
    for (size_t i = 0; i < chart->row_count; i++)
        put_cards(out, chart, &chart->rows[i]);
    buffer_puts(out, "<p class=\"hint\">Point at a step to see the bytes that encode it, or at a "
                     "byte to see its steps.</p>\n</div>\n<div class=\"tables\">\n");
    for (size_t table = 0; table < chart->lut.layout->table_count; table++)
        put_table(out, chart, table);
    buffer_puts(out, "</div>\n</aside>\n");
}
