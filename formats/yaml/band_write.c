#include "formats/yaml/band_write.h"

#include <string.h>

#include "formats/yaml/waveform_file.h"

#define ROW_LINE_MAX 72

static void put_rates(struct buffer *out, const struct band *band)
{
    struct value rate = band->settings[SETTING_FRAME_RATE];

    if (band->group_rate_count == 0 && rate.kind != VALUE_ABSENT)
        buffer_printf(out, "frame_rate: %s\n", value_text(SETTING_FRAME_RATE, rate).text);
    for (size_t i = 0; i < band->group_rate_count; i++)
        buffer_printf(out, "%s%s%s", i ? ", " : "frame_rate: [",
                      value_text(SETTING_FRAME_RATE, band->group_rates[i]).text,
                      i + 1 == band->group_rate_count ? "]\n" : "");
}

static void put_voltages(struct buffer *out, const struct band *band)
{
    size_t count = 0;

    for (enum setting setting = 0; setting < VOLTAGE_COUNT; setting++)
        if (band->settings[setting].kind != VALUE_ABSENT)
            buffer_printf(out, "%s%s: %s", count++ ? ", " : "voltages: {", setting_names[setting],
                          value_text(setting, band->settings[setting]).text);
    if (count > 0)
        buffer_puts(out, "}\n");
}

static void put_end(struct buffer *out, const struct band *band)
{
    if (band->settings[SETTING_END].kind != VALUE_ABSENT)
        buffer_printf(out, "end: %s\n", value_text(SETTING_END, band->settings[SETTING_END]).text);
}

static void put_gates_on(struct buffer *out, const struct band *band)
{
    size_t count = 0;

    for (unsigned group = 0; group < LUT_MAX_GROUPS; group++) {
        const bool *on = band->gates_on[group];
        const char *half = on[0] ? "ab" : "cd";

        if (on[0] || on[1])
            buffer_printf(out, "%s%u%s", count++ ? ", " : "all_gates_on: [", group + 1,
                          on[0] == on[1] ? "" : half);
    }
    if (count > 0)
        buffer_puts(out, "]\n");
}

static void put_border(struct buffer *out, const struct band *band)
{
    if (band->rests_border)
        buffer_puts(out, "border: rest\n");
}

static bool is_first_use(const struct band *band, const struct token *token)
{
    for (enum row_name name = 0; name < ROW_COUNT; name++)
        for (size_t i = 0; i < band->rows[name].count; i++)
            if (band->rows[name].tokens[i].name == token->name)
                return &band->rows[name].tokens[i] == token;
    return false;
}

static void put_lets(struct buffer *out, const struct band *band)
{
    size_t count = 0;

    for (enum row_name name = 0; name < ROW_COUNT; name++) {
        for (size_t i = 0; i < band->rows[name].count; i++) {
            const struct token *token = &band->rows[name].tokens[i];

            if (token->name && is_first_use(band, token))
                buffer_printf(out, "%s%s: %u", count++ ? ", " : "let: {", token->name,
                              token->count);
        }
    }
    if (count > 0)
        buffer_puts(out, "}\n");
}

static void put_group_list(struct buffer *out, struct row row)
{
    buffer_put(out, '\n');
    for (size_t first = 0, end = 0; first < row.count; first = ++end) {
        while (end < row.count && row.tokens[end].kind != TOKEN_BAR)
            end++;
        buffer_puts(out, "    - ");
        row_format(out, (struct row){row.tokens + first, end - first});
        buffer_put(out, '\n');
    }
}

/* Rows are lists all together or not at all, so that they can be read against each other. */
static bool needs_lists(struct buffer *scratch, const struct band *band)
{
    size_t start = scratch->length;
    bool too_long = false;

    for (enum row_name name = 0; name < ROW_COUNT; name++) {
        row_format(scratch, band->rows[name]);
        too_long |= scratch->length - start > ROW_LINE_MAX && row_group_count(band->rows[name]) > 1;
        buffer_truncate(scratch, start);
    }
    return too_long;
}

static void put_drive(struct buffer *out, const struct band *band)
{
    size_t width = 0;

    buffer_puts(out, "drive:\n");
    bool as_lists = needs_lists(out, band);
    for (enum row_name name = 0; name < ROW_COUNT; name++)
        width = MAX(width, band->has_row[name] ? strlen(row_names[name]) : 0);
    for (enum row_name name = 0; name < ROW_COUNT; name++) {
        struct row row = band->rows[name];

        if (!band->has_row[name])
            continue;
        buffer_printf(out, "  %s:", row_names[name]);
        if (as_lists && row.count > 0) {
            put_group_list(out, row);
            continue;
        }
        buffer_printf(out, "%*s", (int)(width - strlen(row_names[name]) + 1), "");
        row_format(out, row);
        buffer_puts(out, row.count > 0 ? "\n" : "[]\n");
    }
}

static void put_registers(struct buffer *out, const struct band *band)
{
    for (size_t i = 0; i < band->registers.count; i++) {
        const struct register_write *write = &band->registers.writes[i];

        buffer_printf(out, "%s  0x%02x: \"", i ? "" : "registers:\n", write->opcode);
        buffer_put_hex(out, write->data, write->length);
        buffer_puts(out, "\"\n");
    }
}

static void put_patches(struct buffer *out, const struct band *band)
{
    for (size_t i = 0; i < band->patch_count; i++) {
        const struct patch *patch = &band->patches[i];

        buffer_printf(out, "%s  - {command: 0x%02x, byte: %u, mask: 0x%02x, value: 0x%02x}\n",
                      i ? "" : "raw:\n", patch->opcode, patch->index, patch->mask, patch->value);
    }
}

void band_write_key(struct buffer *out, const struct band *band, size_t key)
{
    static void (*const writers[BAND_KEY_COUNT])(struct buffer *, const struct band *) = {
        put_rates, put_voltages, put_end,       put_gates_on, put_border,
        put_lets,  put_drive,    put_registers, put_patches,
    };

    writers[key](out, band);
}

void waveform_file_put_settings(struct buffer *out, const struct value settings[SETTING_COUNT])
{
    struct band band = {0};

    memcpy(band.settings, settings, sizeof(band.settings));
    put_rates(out, &band);
    put_voltages(out, &band);
    put_end(out, &band);
}
