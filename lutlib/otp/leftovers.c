/* Commands of a waveform that its slots have no room for. */
#include <string.h>

#include "lutlib/otp/display_modes.h"
#include "lutlib/otp/slot.h"

/* A burn with slots of display mode 2 sets ping-pong, which is all that vendors send 0x37 for. */
static bool is_burned_as_option(const struct program *program, const struct register_write *write)
{
    uint8_t option[OTP_DISPLAY_OPTION_BYTES] = {0};

    if (write->opcode != OTP_DISPLAY_OPTION_OPCODE ||
        !is_display_mode2(program->target.controller->otp, program->mode))
        return false;
    otp_display_option_set_ping_pong(option);
    return write->length <= sizeof(option) && memcmp(write->data, option, write->length) == 0;
}

/*
 * The command with the bytes that a slot holds put back to their reset values. False if nothing is
 * left of it that a driver would have to send.
 */
static bool find_leftover(const struct program *program, uint8_t opcode,
                          struct register_write *leftover)
{
    const struct otp_layout *layout = otp_layout_of(program->target);
    const struct setting_register *known = controller_register(program->target.controller, opcode);
    const struct register_write *write = registers_find(&program->registers, opcode);
    bool in_slot = false;

    if (!write || is_burned_as_option(program, write))
        return false;
    *leftover = *write;
    for (size_t i = 0; i < write->length; i++) {
        if (slot_byte_of(layout, opcode, i)) {
            leftover->data[i] = known->reset[i];
            in_slot = true;
        }
    }
    return !in_slot || write->length > known->length ||
           memcmp(leftover->data, known->reset, write->length) != 0;
}

static bool has_same_leftover(const struct program *program, const struct register_write *leftover)
{
    struct register_write other;

    return find_leftover(program, leftover->opcode, &other) &&
           register_writes_equal(&other, leftover);
}

/* "0x03 (gate, gate_low)", or only the opcode where it holds no setting that a slot lacks. */
static void put_command(struct buffer *out, const struct program *program, uint8_t opcode)
{
    const struct controller *controller = program->target.controller;
    const struct line_clock *clock = controller->line_clock;
    bool times_lines = clock && (opcode == clock->dummy_opcode || opcode == clock->width_opcode);
    size_t count = 0;

    buffer_printf(out, "0x%02x", opcode);
    for (enum setting setting = 0; setting < SETTING_COUNT; setting++) {
        const struct setting_field *field = &controller->settings[setting];

        if (((field->width > 0 && field->opcode == opcode) ||
             (setting == SETTING_FRAME_RATE && times_lines)) &&
            !slot_byte_of_setting(otp_layout_of(program->target), controller, setting))
            buffer_printf(out, "%s%s", count++ ? ", " : " (", setting_names[setting]);
    }
    if (count > 0)
        buffer_put(out, ')');
}

static bool fail_differs(const struct entry *entry, const struct register_write *leftover,
                         struct error *error)
{
    struct buffer command = {0};

    put_command(&command, &entry->program, leftover->opcode);
    error_set(error, STATUS_INVALID,
              place_is_known(leftover->place) ? leftover->place : entry->origin.band,
              "command %s differs between bands, but the %s's OTP has no room for it; make it the "
              "same in every band",
              buffer_text(&command), entry->program.target.controller->name);
    buffer_free(&command);
    return false;
}

static bool check_alike(const struct entry *entry, const struct entry *other, struct error *error)
{
    const struct registers *registers = &entry->program.registers;
    struct register_write leftover;

    for (size_t i = 0; i < registers->count; i++)
        if (find_leftover(&entry->program, registers->writes[i].opcode, &leftover) &&
            !has_same_leftover(&other->program, &leftover))
            return fail_differs(entry, &leftover, error);
    return true;
}

bool slots_note_leftovers(const struct entry *entries, size_t count, struct findings *notes,
                          struct error *error)
{
    const struct program *program = &entries[0].program;
    struct register_write leftover;
    struct buffer list = {0};

    for (size_t i = 1; i < count; i++)
        if (!check_alike(&entries[i], &entries[0], error) ||
            !check_alike(&entries[0], &entries[i], error))
            return false;
    for (size_t i = 0; i < program->registers.count; i++) {
        if (!find_leftover(program, program->registers.writes[i].opcode, &leftover))
            continue;
        buffer_puts(&list, list.length ? ", " : "");
        put_command(&list, program, leftover.opcode);
    }
    if (list.length > 0)
        findings_note(
            notes, NO_PLACE,
            "the OTP has no room for these commands, so the driver must still send them: %s",
            buffer_text(&list));
    buffer_free(&list);
    return true;
}
