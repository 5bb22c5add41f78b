#include "formats/emit/devicetree.h"

#include <string.h>

#include "formats/emit/command_names.h"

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

static const char *profile_of(const struct listing *listing)
{
    if (strstr(listing->name.lower, "partial"))
        return "partial";
    if (strstr(listing->name.lower, "full"))
        return "full";
    return spares_unchanged_pixels(listing->program) ? "partial" : "full";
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
    bool has_property = name && name->property && command->length > 0;

    comment_put_lines(out, "\t//", array->comment);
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
                            "'%s' and '%s' would both be Zephyr's '%s' profile; put 'full' in one "
                            "waveform's name and 'partial' in the other's",
                            before->name.lower, listing->name.lower, profile_of(listing));
        buffer_put(out, '\n');
        comment_put_lines(out, "//", listing->comment);
        buffer_printf(out, "%s {\n", profile_of(listing));
        for (size_t i = 0; i < listing->count; i++)
            put_command(out, listing, &listing->arrays[i], notes);
        buffer_puts(out, "};\n");
    }
    return true;
}
