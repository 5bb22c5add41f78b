#include "formats/show/captions.h"

#include <inttypes.h>
#include <math.h>

#include "formats/base/diagnostic.h"
#include "formats/base/file.h"

struct caption caption_printf(const char *format, ...)
{
    struct caption caption;
    va_list arguments;

    va_start(arguments, format);
    message_format(caption.text, sizeof(caption.text), format, arguments);
    va_end(arguments);
    return caption;
}

static void list(struct caption *caption, struct caption item)
{
    *caption = caption_printf("%s%s%s", caption->text, caption->text[0] ? ", " : "", item.text);
}

/* Print with "%.12g", which then gives neither trailing zeros nor an exponent. */
static double to_hundredths(double value)
{
    return round(value * 100) / 100 + 0.0;
}

struct caption caption_of_time(double seconds)
{
    if (seconds > 0 && to_hundredths(seconds) < 1)
        return caption_printf("%.3g ms", seconds * 1000);
    return caption_printf("%.12g s", to_hundredths(seconds));
}

struct caption caption_of_voltage(int32_t mv)
{
    return caption_printf("%s%s", mv > 0 ? "+" : "", quantity_text(mv, UNIT_VOLT).text);
}

struct caption caption_of_charge(double volt_seconds)
{
    double rounded = fabs(volt_seconds) < 100 ? to_hundredths(volt_seconds) : round(volt_seconds);

    return caption_printf("%s%.12g V·s", rounded > 0 ? "+" : "", rounded);
}

struct caption caption_of_frames(uint64_t frames)
{
    return caption_printf("%" PRIu64 " frame%s", frames, PLURAL(frames));
}

struct caption caption_of_flashes(uint64_t flashes)
{
    return caption_printf("%" PRIu64 " flash%s", flashes, flashes == 1 ? "" : "es");
}

const char *caption_title(const struct sheet *sheet)
{
    const char *path = path_for_message(sheet->show->path);

    if (sheet->show->document->name)
        return sheet->show->document->name;
    return path_basename(path)[0] ? path_basename(path) : path;
}

struct caption caption_of_target(const struct sheet *sheet)
{
    struct target target = sheet->show->document->target;

    if (target.panel)
        return caption_printf("%s (%s)", target.panel->name, target.controller->name);
    return caption_printf("%s", target.controller->name);
}

struct caption caption_of_band(const struct sheet *sheet, const struct chart *chart)
{
    const struct document *document = sheet->show->document;
    struct temperatures temperatures = chart->entry->temperatures;
    struct caption caption = {""};

    if (document->entries[document->entry_count - 1].waveform > 0)
        list(&caption, caption_printf("waveform %zu", chart->entry->waveform + 1));
    if (temperatures.above_mc != OPEN_BELOW || temperatures.up_to_mc != OPEN_ABOVE)
        list(&caption, caption_printf("%s", temperatures_text(temperatures).text));
    return caption;
}

struct caption caption_of_drift(const struct chart *chart)
{
    double frames = to_hundredths(chart->figures.drift_frames);

    return caption_printf("%.12g V·s (%.12g frame%s)",
                          to_hundredths(chart->figures.drift_volt_seconds), frames, PLURAL(frames));
}

struct caption caption_of_figures(const struct chart *chart)
{
    return caption_printf("%s, %s, %s, DC drift %s", caption_of_time(chart->figures.seconds).text,
                          caption_of_frames(chart->figures.frames).text,
                          caption_of_flashes(chart->flashes).text, caption_of_drift(chart).text);
}

/* Empty for a value that the input gives. */
static const char *source_of(const struct program *program, enum setting setting)
{
    return program_setting(program, setting).kind == VALUE_ABSENT ? " (panel file)" : "";
}

struct caption caption_of_settings(const struct chart *chart)
{
    struct caption caption = caption_printf("%s mode", mode_names[chart->lut.mode]);

    for (enum setting setting = 0; setting < SETTING_COUNT; setting++) {
        struct value value = program_effective_setting(&chart->entry->program, setting);

        if (setting == SETTING_FRAME_RATE && chart->rates_vary)
            list(&caption, caption_printf("%s by group", setting_names[setting]));
        else if (value.kind != VALUE_ABSENT &&
                 (setting != SETTING_RED || chart_uses(chart, LEVEL_R)))
            list(&caption,
                 caption_printf("%s %s%s", setting_names[setting], value_text(setting, value).text,
                                source_of(&chart->entry->program, setting)));
    }
    return caption;
}

static const char *border_source(const struct chart *chart)
{
    const struct program *program = &chart->entry->program;

    if (border_in(program, &program->registers).kind != BORDER_UNKNOWN)
        return "";
    return border_in(program, &program->target.panel->setup).kind == chart->border.kind
               ? " (panel file)"
               : " (in upload; elsewhere add 'border: rest')";
}

struct caption caption_of_border(const struct chart *chart)
{
    struct caption charge = caption_of_charge(chart->border_drift.volt_seconds);

    switch (chart->border.kind) {
    case BORDER_FOLLOWS:
        return caption_printf("The border follows %s%s: %s an update",
                              row_names[chart->border_drift.rows[0]], border_source(chart),
                              charge.text);
    case BORDER_HELD:
        return caption_printf("The border is held at %c%s: %s an update",
                              LEVEL_LETTERS[chart->border.level], border_source(chart),
                              charge.text);
    case BORDER_AT_VCOM:
        return caption_printf("The border rests at VCOM%s", border_source(chart));
    case BORDER_FLOATS:
        return caption_printf("The border floats%s", border_source(chart));
    case BORDER_OWN_TABLE:
        return caption_printf("The border has its own table%s, which is not drawn",
                              border_source(chart));
    default:
        return (struct caption){""};
    }
}

struct caption caption_of_assumptions(const struct chart *chart)
{
    const struct figures *figures = &chart->figures;
    struct quantity_text rail = quantity_text(figures->level_mv[LEVEL_H], UNIT_VOLT);
    struct caption caption = {""};

    if (chart->entry->origin.mode_is_guess)
        list(&caption, caption_printf("%s mode (see --mode)", mode_names[chart->lut.mode]));
    if (figures->rails_assumed)
        list(&caption, caption_printf("rails of ±%s", rail.text));
    if (figures->red_assumed && chart_uses(chart, LEVEL_R))
        list(&caption, caption_printf("R at %s", rail.text));
    if (figures->rate_assumed)
        list(&caption,
             caption_printf("%s%s", quantity_text(figures->assumed_rate_millihz, UNIT_HERTZ).text,
                            figures->rate_is_reset_value ? " (the chip's reset value)" : ""));
    return caption.text[0] ? caption_printf("Not known, and assumed: %s", caption.text) : caption;
}

enum severity caption_of_finding(struct buffer *text, const struct show *show, size_t index)
{
    const struct finding *finding = &show->findings->items[index];

    buffer_truncate(text, 0);
    diagnostic_put_finding(text, show->path, finding);
    return finding->waiver ? SEVERITY_NOTE : finding->severity;
}

void caption_put_step(struct buffer *out, const struct chart *chart, struct lut_field step)
{
    const struct group *group = chart_group(chart, step);

    buffer_printf(out, "%c%u", LEVEL_LETTERS[group->levels[step.index]], group->frames[step.index]);
}

static void put_group(struct buffer *out, const struct chart *chart, struct lut_field step,
                      void (*put_step)(struct buffer *, const struct chart *, struct lut_field))
{
    const struct group *group = chart_group(chart, step);
    const char *space = "";

    buffer_puts(out, group->runs > 1 ? "(" : "");
    for (step.index = 0; step.index < chart->lut.layout->phases; step.index++) {
        if (!chart_step_runs(chart, step))
            continue;
        unsigned pair_runs = group_phase_runs(group, step.index) / group->runs;
        bool is_alone = group->frames[step.index ^ 1] == 0;
        bool is_first = step.index % 2 == 0;

        buffer_printf(out, "%s%s", space, pair_runs > 1 && (is_first || is_alone) ? "(" : "");
        put_step(out, chart, step);
        if (pair_runs > 1 && (!is_first || is_alone))
            buffer_printf(out, ")x%u", pair_runs);
        space = " ";
    }
    if (group->runs > 1)
        buffer_printf(out, ")x%u", group->runs);
}

void caption_put_row(struct buffer *out, const struct chart *chart, enum lane lane,
                     void (*put_step)(struct buffer *out, const struct chart *chart,
                                      struct lut_field step))
{
    const char *bar = "";

    for (struct lut_field step = {FIELD_LEVEL, lane, 0, 0};
         step.group < chart->lut.lanes[lane].live_groups; step.group++) {
        if (group_frames(chart_group(chart, step)) == 0)
            continue;
        buffer_puts(out, bar);
        put_group(out, chart, step, put_step);
        bar = " | ";
    }
}
