#include "formats/emit/pickers.h"

#define ABSOLUTE_ZERO_MC (-273150) /* the floor of a band that is open at both ends */

struct syntax {
    const char *both;
    const char *float_suffix;
};

static void put_bound(struct buffer *out, const char *comparison, int32_t bound_mc,
                      struct syntax syntax)
{
    buffer_printf(out, "celsius %s %.*f%s", comparison, bound_mc % 100 ? 3 : 1, bound_mc / 1000.0,
                  syntax.float_suffix);
}

/* Both edges are tested, so that a gap between bands, or a NaN, picks none. */
static void put_condition(struct buffer *out, struct temperatures served, struct syntax syntax)
{
    bool has_floor = served.above_mc != OPEN_BELOW;
    bool has_ceiling = served.up_to_mc != OPEN_ABOVE;

    if (has_floor || !has_ceiling)
        put_bound(out, ">", has_floor ? served.above_mc : ABSOLUTE_ZERO_MC, syntax);
    if (has_floor && has_ceiling)
        buffer_printf(out, " %s ", syntax.both);
    if (has_ceiling)
        put_bound(out, "<=", served.up_to_mc, syntax);
}

void picker_put_c(struct buffer *out, const struct listing *bands)
{
    const char *name = bands->waveform.lower;

    buffer_printf(
        out,
        "\n// The commands for a temperature, and their number. NULL if no band serves it.\n"
        "static inline const struct %s_command *%s_commands_for(float celsius, size_t *count)\n{\n",
        name, name);
    for (const struct listing *band = bands; band < bands + bands->band.count; band++) {
        buffer_puts(out, "    if (");
        put_condition(out, band->band.temperatures, (struct syntax){"&&", "f"});
        buffer_printf(
            out, ") {\n        *count = %s_COMMAND_COUNT;\n        return %s_commands;\n    }\n",
            band->name.upper, band->name.lower);
    }
    buffer_puts(out, "    *count = 0;\n    return NULL;\n}\n");
}

void picker_put_python(struct buffer *out, const struct listing *bands)
{
    buffer_printf(out,
                  "\n\ndef %s_commands_for(celsius):\n"
                  "    \"\"\"The commands for a temperature, or None if no band serves it.\"\"\"\n",
                  bands->waveform.lower);
    for (const struct listing *band = bands; band < bands + bands->band.count; band++) {
        buffer_puts(out, "    if ");
        put_condition(out, band->band.temperatures, (struct syntax){"and", ""});
        buffer_printf(out, ":\n        return %s_COMMANDS\n", band->name.upper);
    }
    buffer_puts(out, "    return None\n");
}

void picker_put_rust(struct buffer *out, const struct listing *bands)
{
    buffer_printf(
        out,
        "\n/// The commands for a temperature, or `None` if no band serves it.\n"
        "pub fn %s_commands_for(celsius: f32) -> Option<&'static [(u8, &'static [u8])]> {\n",
        bands->waveform.lower);
    for (const struct listing *band = bands; band < bands + bands->band.count; band++) {
        buffer_puts(out, "    if ");
        put_condition(out, band->band.temperatures, (struct syntax){"&&", ""});
        buffer_printf(out, " {\n        return Some(&%s_COMMANDS);\n    }\n", band->name.upper);
    }
    buffer_puts(out, "    None\n}\n");
}
