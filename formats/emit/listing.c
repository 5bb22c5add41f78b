#include "formats/emit/listing.h"

#include <stdio.h>
#include <string.h>

#include "formats/emit/command_names.h"
#include "lutlib/otp/version.h"

#define MOST_BYTES_A_LINE 12

/* Moves the text into the arena. */
static bool keep(struct buffer *text, struct arena *arena, const char **kept, struct error *error)
{
    *kept = text->failed ? NULL : arena_copy_text(arena, buffer_text(text));
    buffer_free(text);
    return *kept || FAIL_NO_MEMORY(error);
}

static void put_title(struct buffer *out, const struct listing *listing, struct target target)
{
    buffer_printf(out, "%s, for the ", listing->name.lower);
    if (target.panel) {
        comment_put_text(out, target.panel->name);
        buffer_puts(out, " with its ");
    }
    buffer_puts(out, target.controller->name);
}

static void put_rows(struct buffer *out, const struct program *program)
{
    struct row_storage storage;
    struct lut lut;

    program_decode_lut(program, &lut);
    for (enum row_name row = 0; row < ROW_COUNT; row++) {
        enum lane lane = layout_lane_of(lut.layout, lut.mode, row);

        if (!mode_has_row(lut.mode, row) || lane == LANE_COUNT ||
            lut_lane_frames(&lut.lanes[lane]) == 0)
            continue;
        buffer_printf(out, "  %s: ", row_names[row]);
        row_format(out, lut_lane_row(&lut, lane, &storage));
        buffer_put(out, '\n');
    }
}

static bool holds_setting(const struct program *program, uint8_t opcode, enum setting setting)
{
    const struct controller *controller = program->target.controller;
    const struct setting_field *field = &controller->settings[setting];

    if (setting == SETTING_FRAME_RATE && controller->line_clock)
        return opcode == controller->line_clock->width_opcode;
    return field->width > 0 && field->opcode == opcode;
}

static void put_meaning(struct buffer *out, const struct program *program, uint8_t opcode)
{
    const struct layout *layout = program->target.controller->layout;
    int table = layout_find_table(layout, opcode);
    const char *separator = ": ";

    buffer_printf(out, "Command 0x%02x", opcode);
    if (table >= 0 && layout->table_count > 1 && layout->tables[table].lane < LANE_COUNT) {
        enum row_name row = layout->modes[program->mode].rows[layout->tables[table].lane];

        buffer_printf(out, ": %s", row == ROW_NONE ? "unused in this mode" : row_names[row]);
    }
    for (enum setting setting = 0; setting < SETTING_COUNT; setting++) {
        struct value value = program_setting(program, setting);

        if (value.kind == VALUE_ABSENT || !holds_setting(program, opcode, setting))
            continue;
        buffer_printf(out, "%s%s %s", separator, setting_names[setting],
                      value_text(setting, value).text);
        separator = ", ";
    }
    buffer_put(out, '\n');
}

/* The first byte of the fields in the joined tables; LUT_MAX_BYTES if the layout has neither. */
static size_t first_byte(const struct program *program, struct lut_field a, struct lut_field b)
{
    const struct layout *layout = program->target.controller->layout;
    struct bits of_a = layout->locate(layout, program->mode, a).low;
    struct bits of_b = layout->locate(layout, program->mode, b).low;
    size_t first = of_a.width ? of_a.offset : LUT_MAX_BYTES;

    return of_b.width ? MIN(first, of_b.offset) : first;
}

/* As vendors print them: a line for each group, and for each row of levels that share timing. */
static void find_line_starts(const struct program *program, bool starts[LUT_MAX_BYTES + 1])
{
    const struct layout *layout = program->target.controller->layout;
    const struct lut_field rate = {.kind = FIELD_RATE};
    const struct lut_field gates_on = {.kind = FIELD_GATES_ON};

    starts[first_byte(program, rate, rate)] = true;
    starts[first_byte(program, gates_on, gates_on)] = true;
    for (enum lane lane = 0; lane < LANE_COUNT; lane++) {
        for (unsigned group = 0; group < layout_stored_groups(layout, program->mode, lane);
             group++) {
            const struct lut_field level = {FIELD_LEVEL, lane, group, 0};
            const struct lut_field frames = {FIELD_FRAMES, lane, group, 0};
            const struct lut_field runs = {FIELD_RUNS, lane, group, 0};

            starts[first_byte(program, layout->shared_timing ? frames : level, runs)] = true;
            if (layout->shared_timing && group == 0)
                starts[first_byte(program, level, level)] = true;
        }
    }
}

static bool add_command(struct listing *listing, struct command command, struct arena *arena,
                        struct error *error)
{
    const struct controller *controller = listing->program->target.controller;
    const struct command_name *known = command_name_find(controller, command.opcode);
    int table = layout_find_table(controller->layout, command.opcode);
    struct listed_array *array = &listing->arrays[listing->count++];
    struct buffer comment = {0};
    char by_opcode[sizeof("reg_00")];

    array->command = command;
    if (table >= 0) {
        bool starts[LUT_MAX_BYTES + 1] = {0};

        find_line_starts(listing->program, starts);
        memcpy(array->starts_line, starts + layout_table_offset(controller->layout, (size_t)table),
               command.length);
    }
    snprintf(by_opcode, sizeof(by_opcode), "reg_%02x", command.opcode);
    put_meaning(&comment, listing->program, command.opcode);
    return keep(&comment, arena, &array->comment, error) &&
           identifier_make(&array->name, listing->name.lower, known ? known->identifier : by_opcode,
                           arena, error);
}

static bool start(struct listing *listing, const char *name, size_t room, struct arena *arena,
                  struct error *error)
{
    *listing = (struct listing){.arrays = arena_alloc(arena, room, sizeof(*listing->arrays))};
    return (listing->arrays || FAIL_NO_MEMORY(error)) &&
           identifier_make(&listing->name, name, NULL, arena, error);
}

static bool name_band(struct listing *listing, struct band_choice band, struct arena *arena,
                      struct error *error)
{
    char suffix[32];

    listing->band = band;
    listing->waveform = listing->name;
    snprintf(suffix, sizeof(suffix), "band%zu", band.number);
    return !band.with_all ||
           identifier_make(&listing->name, listing->waveform.lower, suffix, arena, error);
}

static void put_band(struct buffer *out, struct band_choice band)
{
    if (band.count > 1)
        buffer_printf(out, "Band %zu of %zu, for %s%s\n", band.number, band.count,
                      temperatures_text(band.temperatures).text,
                      band.with_all ? "" : "; the others are left out");
}

bool listing_of_program(struct listing *listing, const struct named_program *named,
                        struct arena *arena, struct error *error)
{
    const struct program *program = named->program;
    struct buffer comment = {0};
    struct command command;

    if (!start(listing, named->name, program->registers.count + LUT_MAX_TABLES, arena, error) ||
        !name_band(listing, named->band, arena, error))
        return false;
    listing->program = program;
    for (size_t i = 0; program_command(program, i, &command); i++)
        if (!add_command(listing, command, arena, error))
            return false;
    put_title(&comment, listing, program->target);
    buffer_printf(&comment, ", in %s mode\n", mode_names[program->mode]);
    put_band(&comment, listing->band);
    put_rows(&comment, program);
    return keep(&comment, arena, &listing->comment, error);
}

static bool add_display_option(struct listing *listing, const struct otp_image *image,
                               struct arena *arena, struct error *error)
{
    uint8_t *option = arena_alloc(arena, OTP_DISPLAY_OPTION_BYTES, 1);
    struct listed_array *array = &listing->arrays[listing->count++];
    struct buffer comment = {0};

    if (!option)
        return FAIL_NO_MEMORY(error);
    otp_display_option_put(option, image->mode2_slots);
    otp_option_put_version(option, image->version);
    array->command =
        (struct command){OTP_DISPLAY_OPTION_OPCODE, option, OTP_DISPLAY_OPTION_BYTES, NO_PLACE};
    buffer_printf(&comment, "Command 0x%02x; slots for display mode 2%s: %s\n",
                  OTP_DISPLAY_OPTION_OPCODE, image->modes_are_guess ? ", as inferred" : "",
                  otp_slots_text(image->mode2_slots).text);
    return keep(&comment, arena, &array->comment, error) &&
           identifier_make(&array->name, listing->name.lower, "display_option", arena, error);
}

bool listing_of_image(struct listing *listing, const char *name, const struct otp_image *image,
                      struct arena *arena, struct error *error)
{
    struct buffer comment = {0};

    if (!start(listing, name, 2, arena, error))
        return false;
    struct listed_array *array = &listing->arrays[listing->count++];
    array->comment = "One bank of OTP\n";
    array->command = (struct command){.data = image->bytes, .length = image->length};
    put_title(&comment, listing, image->target);
    buffer_put(&comment, '\n');
    return keep(&comment, arena, &listing->comment, error) &&
           identifier_make(&array->name, listing->name.lower, "otp", arena, error) &&
           (!image->target.controller->otp->has_display_modes ||
            add_display_option(listing, image, arena, error));
}

void array_put_lines(struct buffer *out, const struct listed_array *array, const char *indent,
                     const char *before, const char *after)
{
    for (size_t at = 0, column = 0; at < array->command.length; at++, column++) {
        if (column == MOST_BYTES_A_LINE ||
            (at > 0 && at < LUT_MAX_BYTES && array->starts_line[at])) {
            buffer_put(out, '\n');
            column = 0;
        }
        buffer_printf(out, "%s%s%02x%s", column ? " " : indent, before, array->command.data[at],
                      after);
    }
    buffer_put(out, '\n');
}

void comment_put_lines(struct buffer *out, const char *lead, const char *comment)
{
    for (const char *end; (end = strchr(comment, '\n')); comment = end + 1)
        buffer_printf(out, "%s %.*s\n", lead, (int)(end - comment), comment);
}
