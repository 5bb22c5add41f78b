/* A waveform's rows and figures as JSON. */
#include "formats/base/json.h"
#include "formats/show/captions.h"

#define JSON_VERSION 1

static json_t *thousandths_if(bool known, int32_t value)
{
    return known ? json_real(value / 1000.0) : json_null();
}

/* Takes over `item`. When memory runs out the list becomes NULL, and stays so. */
static void append(json_t **list, json_t *item)
{
    if (json_array_append_new(*list, item) != 0) {
        json_decref(*list);
        *list = NULL;
    }
}

static json_t *json_from_row(const struct chart *chart, const struct chart_row *row)
{
    const struct lane_figures *lane = &chart->figures.lanes[row->lane];
    struct buffer steps = {0};

    caption_put_row(&steps, chart, row->lane, caption_put_step);
    json_t *json = json_pack(
        "{s:s, s:s, s:I, s:I, s:I, s:f, s:I, s:f, s:f}", "name", row_names[row->name], "steps",
        steps.failed ? NULL : buffer_text(&steps), "frames", (json_int_t)lane->frames,
        "driven_frames", (json_int_t)lane->driven_frames, "net_frames",
        (json_int_t)lane->net_frames, "seconds", lane->seconds, "flashes", (json_int_t)row->flashes,
        "charge_volt_seconds", row->volt_seconds, "peak_volt_seconds", row->peak_volt_seconds);
    buffer_free(&steps);
    return json;
}

static json_t *json_from_rows(const struct chart *chart)
{
    json_t *rows = json_array();

    for (size_t i = 0; i < chart->row_count; i++)
        append(&rows, json_from_row(chart, &chart->rows[i]));
    return rows;
}

static json_t *json_from_voltages(const struct program *program)
{
    json_t *voltages = json_object();

    for (enum setting setting = 0; setting < VOLTAGE_COUNT; setting++) {
        struct value value = program_effective_setting(program, setting);

        if (json_object_set_new(voltages, setting_names[setting],
                                thousandths_if(value.kind == VALUE_PHYSICAL, value.number)) != 0) {
            json_decref(voltages);
            return NULL;
        }
    }
    return voltages;
}

static json_t *json_from_rates(const struct chart *chart)
{
    json_t *rates = json_array();

    for (unsigned group = 0; group < LUT_MAX_GROUPS; group++) {
        if (!figures_group_runs(&chart->lut, group))
            continue;
        int32_t rate_millihz =
            program_group_rate_millihz(&chart->entry->program, &chart->lut, group);

        append(&rates, thousandths_if(rate_millihz > 0, rate_millihz));
    }
    return rates;
}

static json_t *json_from_drift(const struct figures *figures)
{
    json_t *rows = json_array();

    for (size_t i = 0; i < ARRAY_SIZE(figures->drift_rows); i++)
        if (figures->drift_rows[i] != ROW_NONE)
            append(&rows, json_string(row_names[figures->drift_rows[i]]));
    return json_pack("{s:f, s:f, s:o}", "volt_seconds", figures->drift_volt_seconds, "frames",
                     figures->drift_frames, "rows", rows);
}

static json_t *json_from_border(const struct chart *chart)
{
    static const char *const states[] = {
        [BORDER_FOLLOWS] = "follows", [BORDER_HELD] = "held",       [BORDER_AT_VCOM] = "vcom",
        [BORDER_FLOATS] = "floating", [BORDER_OWN_TABLE] = "table",
    };
    struct drift drift = chart->border_drift;

    if (chart->border.kind == BORDER_UNKNOWN)
        return json_null();
    return json_pack("{s:s, s:s?, s:o}", "state", states[chart->border.kind], "row",
                     drift.rows[0] == ROW_NONE ? NULL : row_names[drift.rows[0]], "volt_seconds",
                     chart->border.kind == BORDER_OWN_TABLE ? json_null()
                                                            : json_real(drift.volt_seconds));
}

static json_t *json_from_assumptions(const struct chart *chart)
{
    const struct figures *figures = &chart->figures;

    return json_pack("{s:b, s:b, s:b, s:b}", "mode", chart->entry->origin.mode_is_guess, "rails",
                     figures->rails_assumed, "red",
                     figures->red_assumed && chart_uses(chart, LEVEL_R), "frame_rate",
                     figures->rate_assumed);
}

static json_t *json_from_panel_values(const struct program *program)
{
    json_t *names = json_array();

    for (enum setting setting = 0; setting < SETTING_COUNT; setting++)
        if (program_setting(program, setting).kind == VALUE_ABSENT &&
            program_effective_setting(program, setting).kind != VALUE_ABSENT)
            append(&names, json_string(setting_names[setting]));
    return names;
}

static json_t *json_from_chart(const struct chart *chart)
{
    const struct entry *entry = chart->entry;
    struct temperatures range = entry->temperatures;

    return json_pack(
        "{s:I, s:o, s:o, s:s, s:o, s:o, s:o, s:o, s:I, s:f, s:I, s:b, s:o, s:o, s:o}", "waveform",
        (json_int_t)entry->waveform + 1, "above_celsius",
        thousandths_if(range.above_mc != OPEN_BELOW, range.above_mc), "up_to_celsius",
        thousandths_if(range.up_to_mc != OPEN_ABOVE, range.up_to_mc), "mode",
        mode_names[chart->lut.mode], "volts", json_from_voltages(&entry->program), "frame_rates_hz",
        json_from_rates(chart), "assumed", json_from_assumptions(chart), "from_panel",
        json_from_panel_values(&entry->program), "frames", (json_int_t)chart->figures.frames,
        "seconds", chart->figures.seconds, "flashes", (json_int_t)chart->flashes, "vcom_swings",
        chart->vcom_swings, "drift", json_from_drift(&chart->figures), "border",
        json_from_border(chart), "rows", json_from_rows(chart));
}

void sheet_put_json(struct buffer *out, const struct sheet *sheet)
{
    const struct document *document = sheet->show->document;
    const struct panel *panel = document->target.panel;
    json_t *bands = json_array();

    for (size_t i = 0; i < sheet->chart_count; i++)
        append(&bands, json_from_chart(&sheet->charts[i]));
    json_put_document(out, json_pack("{s:i, s:o, s:o, s:s, s:o, s:o, s:o}", "version", JSON_VERSION,
                                     "path", json_from_text(sheet->show->path), "name",
                                     json_from_text(document->name), "controller",
                                     document->target.controller->name, "panel",
                                     json_from_text(panel ? panel->name : NULL), "bands", bands,
                                     "findings", json_from_findings(sheet->show->findings)));
}
