#include "formats/emit/devicetree.h"

#include <string.h>

#include "formats/emit/command_names.h"
#include "lutlib/model/figures.h"

/* ssd16xx_set_profile() sends its flag for gate-line-width in place of the value. */
#define LINE_WIDTH_SENT 0x01

static uint64_t driven_frames(const struct lut *lut, enum row_name row)
{
    enum lane lane = layout_lane_of(lut->layout, lut->mode, row);
    uint64_t frames = 0;

    for (unsigned index = 0; lane < LANE_COUNT && index < lut->lanes[lane].live_groups; index++) {
        const struct group *group = &lut->lanes[lane].groups[index];

        for (unsigned phase = 0; phase < lut->layout->phases; phase++)
            if (group->levels[phase] != LEVEL_G && group->levels[phase] != LEVEL_Z)
                frames += (uint64_t)group->frames[phase] * group_phase_runs(group, phase);
    }
    return frames;
}

/* Full waveforms can be differential too, but they drive the pixels that stay as well. */
static bool spares_unchanged_pixels(const struct program *program)
{
    struct lut lut;

    if (program->mode != MODE_DIFFERENTIAL)
        return false;
    program_decode_lut(program, &lut);
    return 2 * (driven_frames(&lut, ROW_BLACK_TO_BLACK) + driven_frames(&lut, ROW_WHITE_TO_WHITE)) <
           driven_frames(&lut, ROW_BLACK_TO_WHITE) + driven_frames(&lut, ROW_WHITE_TO_BLACK);
}

/* uc8175_set_cdi() always selects absolute mode, where unchanged pixels are driven too. */
static bool runs_as_absolute(const struct program *program)
{
    return program->mode == MODE_DIFFERENTIAL &&
           layout_lane_of(program->target.controller->layout, program->mode, ROW_WHITE_TO_WHITE) ==
               LANE_COUNT;
}

static struct figures figures_as_absolute(const struct program *program)
{
    struct program absolute = *program;
    struct figures figures;
    struct lut lut;

    absolute.mode = MODE_ABSOLUTE;
    program_decode_lut(&absolute, &lut);
    figures_compute(&figures, &absolute, &lut);
    return figures;
}

static bool needs_two_planes(const struct program *program)
{
    return program->mode == MODE_GREY4 || program->mode == MODE_TRICOLOUR;
}

static bool would_harm(const struct program *program)
{
    return runs_as_absolute(program) &&
           figures_as_absolute(program).drift_frames > DRIFT_PASSING_FRAMES;
}

/* The drivers look only for `full` and `partial`, so under any other name a profile never runs. */
static const char *profile_of(const struct listing *listing)
{
    if (needs_two_planes(listing->program) || would_harm(listing->program))
        return mode_names[listing->program->mode];
    if (strstr(listing->name.lower, "partial"))
        return "partial";
    if (strstr(listing->name.lower, "full"))
        return "full";
    return spares_unchanged_pixels(listing->program) ? "partial" : "full";
}

/* Says it to the user, and in a comment. */
static void PRINTF_LIKE(4, 5)
    warn(struct buffer *out, const char *indent, struct findings *notes, const char *format, ...)
{
    struct finding finding = {.severity = SEVERITY_WARNING};
    va_list arguments;

    va_start(arguments, format);
    message_format(finding.message, sizeof(finding.message), format, arguments);
    va_end(arguments);
    buffer_printf(out, "%s// Warning: %s\n", indent, finding.message);
    findings_add(notes, &finding);
}

static void warn_of_mode(struct buffer *out, const struct listing *listing, struct findings *notes)
{
    const struct program *program = listing->program;
    const char *chip = program->target.controller->name;

    if (needs_two_planes(program))
        warn(out, "", notes,
             "Zephyr's drivers have one bit a pixel, so the node is named '%s' and they will not "
             "run it; write C for a driver of your own",
             profile_of(listing));
    else if (would_harm(program))
        warn(
            out, "", notes,
            "Zephyr runs the %s in absolute mode only, where this would leave %.4g volt-seconds on "
            "unchanged pixels per update, so the node is named '%s' and will not run; give Zephyr "
            "a balanced absolute waveform",
            chip, figures_as_absolute(program).drift_volt_seconds, profile_of(listing));
    else if (runs_as_absolute(program))
        warn(out, "", notes,
             "Zephyr runs the %s in absolute mode only, so unchanged pixels will be driven too",
             chip);
}

/* Left out, it keeps its reset value, since the driver resets the chip before each profile. */
static void put_line_width(struct buffer *out, const struct program *program,
                           const struct command *command, struct findings *notes)
{
    uint8_t reset = controller_register(program->target.controller, command->opcode)->reset[0];

    if (command->data[0] == reset)
        buffer_printf(
            out,
            "\t// Left at its reset value, 0x%02x: Zephyr sends any gate-line-width as 0x%02x\n",
            reset, LINE_WIDTH_SENT);
    else
        warn(out, "\t", notes,
             "Zephyr sends any gate-line-width as 0x%02x, so 0x%02x is left out and the frame rate "
             "will differ; choose a rate that needs the reset value, 0x%02x",
             LINE_WIDTH_SENT, command->data[0], reset);
}

static void put_property(struct buffer *out, const struct listed_array *array,
                         const struct command_name *name)
{
    const struct command *command = &array->command;

    buffer_printf(out, "\t%s = ", name->property);
    if (name->type != PROPERTY_BYTES) {
        buffer_printf(out, "<0x%02x>;\n", command->data[command->length - 1]);
    } else if (command->length <= SHORT_ARRAY_BYTES) {
        buffer_put(out, '[');
        buffer_put_hex(out, command->data, command->length);
        buffer_puts(out, "];\n");
    } else {
        buffer_puts(out, "[\n");
        array_put_lines(out, array, "\t\t", "", "");
        buffer_puts(out, "\t];\n");
    }
}

static void put_command(struct buffer *out, const struct listing *listing,
                        const struct listed_array *array, struct findings *notes)
{
    const struct command *command = &array->command;
    const struct command_name *name =
        command_name_find(listing->program->target.controller, command->opcode);
    const struct line_clock *clock = listing->program->target.controller->line_clock;
    bool has_property = name && name->property && command->length > 0;

    comment_put_lines(out, "\t//", array->comment);
    if (has_property && clock && command->opcode == clock->width_opcode &&
        command->data[0] != LINE_WIDTH_SENT) {
        put_line_width(out, listing->program, command, notes);
        return;
    }
    if (has_property)
        put_property(out, array, name);
    if (has_property && (name->type == PROPERTY_BYTES || command->length == 1))
        return;

    const char *lack = has_property ? "takes only the last byte of" : "has no property for";
    buffer_printf(out, "\t// Zephyr %s this: [", lack);
    buffer_put_hex(out, command->data, command->length);
    buffer_puts(out, "]\n");
    findings_note(notes, NO_PLACE, "Zephyr %s command 0x%02x; its data is kept in a comment", lack,
                  command->opcode);
}

bool devicetree_put_file(struct buffer *out, const struct listing *listings, size_t count,
                         struct findings *notes, struct error *error)
{
    comment_put_lines(out, "//", GENERATED_NOTICE "Put this inside the display's node.\n");
    for (const struct listing *listing = listings; listing < listings + count; listing++) {
        for (const struct listing *before = listings; before < listing; before++)
            if (strcmp(profile_of(before), profile_of(listing)) == 0)
                return FAIL(error, STATUS_INVALID,
                            "'%s' and '%s' would both be Zephyr's '%s' profile; %s",
                            before->name.lower, listing->name.lower, profile_of(listing),
                            profile_of(listing) == mode_names[listing->program->mode]
                                ? "leave one out"
                                : "put 'full' in one waveform's name and 'partial' in the other's");
        buffer_put(out, '\n');
        comment_put_lines(out, "//", listing->comment);
        warn_of_mode(out, listing, notes);
        buffer_printf(out, "%s {\n", profile_of(listing));
        for (size_t i = 0; i < listing->count; i++)
            put_command(out, listing, &listing->arrays[i], notes);
        buffer_puts(out, "};\n");
    }
    return true;
}
