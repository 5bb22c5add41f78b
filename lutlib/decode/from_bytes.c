#include "lutlib/decode/from_bytes.h"

#include <string.h>

static size_t count_nonzero(const uint8_t *bytes, size_t length)
{
    size_t count = 0;

    for (size_t i = 0; i < length; i++)
        count += bytes[i] != 0;
    return count;
}

static struct place advanced(struct place place, size_t bytes)
{
    if (place.has_offset)
        place.offset += (uint32_t)bytes;
    return place;
}

static bool take_register(struct entry *entry, struct command command, struct findings *notes,
                          struct error *error)
{
    const struct controller *controller = entry->program.target.controller;
    const struct register_write *old = registers_find(&entry->program.registers, command.opcode);
    struct register_write write = {.opcode = command.opcode, .place = command.place};

    if (controller_takes_image_with(controller, command.opcode)) {
        findings_note(notes, command.place, "left out command 0x%02x: %zu byte%s of image data",
                      command.opcode, command.length, PLURAL(command.length));
        return true;
    }
    if (!controller_admits(controller, &write, error)) {
        error_append(error, ". Is this file really for %s?", controller->name);
        return false;
    }
    if (command.length > REGISTER_MAX_BYTES)
        return FAIL_AT(
            error, command.place,
            "command 0x%02x has %zu bytes, but it is no LUT of %s, and other commands may "
            "have at most %d; check --for",
            command.opcode, command.length, controller->name, REGISTER_MAX_BYTES);

    write.length = (uint8_t)command.length;
    if (command.length > 0)
        memcpy(write.data, command.data, command.length);
    if (old && !register_writes_equal(old, &write))
        findings_note(notes, command.place, "command 0x%02x is sent again; the last one is kept",
                      command.opcode);
    for (enum setting setting = 0; setting < SETTING_COUNT; setting++)
        if (controller->settings[setting].width > 0 &&
            controller->settings[setting].index < command.length &&
            controller->settings[setting].opcode == command.opcode)
            entry->origin.settings[setting] =
                advanced(command.place, controller->settings[setting].index);
    return registers_set(&entry->program.registers, &write, error);
}

/* A setting that was sent as a command of its own is what the chip really has. */
static bool take_tail(struct entry *entry, const uint8_t *bytes, struct place place,
                      struct error *error)
{
    const struct controller *controller = entry->program.target.controller;

    for (size_t i = 0; i < ARRAY_SIZE(controller->tail) && controller->tail[i]; i++) {
        size_t length = controller_register(controller, controller->tail[i])->length;
        struct command command = {controller->tail[i], bytes, length, place};

        if (!registers_find(&entry->program.registers, command.opcode) &&
            !take_register(entry, command, NULL, error))
            return false;
        bytes += length;
        place = advanced(place, length);
    }
    return true;
}

/* Takes `size` bytes of the LUT, starting at a table, from what was sent for them. */
static bool take_span(struct entry *entry, size_t table, size_t size, struct command sent,
                      bool may_have_opcode, struct error *error)
{
    const struct controller *controller = entry->program.target.controller;
    uint8_t *lut = entry->program.lut + layout_table_offset(controller->layout, table);
    struct arrival *arrival = &entry->origin.tables[table];

    *arrival = (struct arrival){.length = sent.length, .expected = size};
    arrival->had_opcode =
        may_have_opcode && sent.length > 1 && sent.data[0] == sent.opcode &&
        (sent.length - 1 == size || controller_has_tail_at(controller, sent.length - 1));
    const uint8_t *data = sent.data + arrival->had_opcode;
    size_t length = sent.length - arrival->had_opcode;

    arrival->place = advanced(sent.place, arrival->had_opcode);
    arrival->had_tail = length > size && controller_has_tail_at(controller, length);
    memset(lut, 0, size);
    memcpy(lut, data, MIN(length, size));
    if (arrival->had_tail)
        return take_tail(entry, data + size, advanced(arrival->place, size), error);
    if (length > size)
        arrival->live_dropped = count_nonzero(data + size, length - size);
    return true;
}

/* Drivers often load a full and then a partial LUT, and taking the last would be a guess. */
static bool find_table(const struct command *commands, size_t count, uint8_t opcode,
                       const struct command **found, struct error *error)
{
    *found = NULL;
    for (const struct command *command = commands; command < commands + count; command++) {
        if (command->opcode != opcode || command->length == 0)
            continue;
        if (*found && ((*found)->length != command->length ||
                       memcmp((*found)->data, command->data, command->length) != 0))
            return FAIL_AT(error, command->place,
                           "a second, different LUT is sent with 0x%02x; keep one waveform a file",
                           opcode);
        *found = command;
    }
    return true;
}

bool entry_from_commands(struct entry *entry, const struct command *commands, size_t count,
                         enum mode mode, struct findings *notes, struct error *error)
{
    const struct controller *controller = entry->program.target.controller;
    const struct layout *layout = controller->layout;
    bool has_lut = false;

    for (size_t i = 0; i < count; i++)
        if (layout_find_table(layout, commands[i].opcode) < 0 &&
            !take_register(entry, commands[i], notes, error))
            return false;
    for (size_t table = 0; table < layout->table_count; table++) {
        const struct command *sent;

        entry->origin.tables[table].expected = layout->tables[table].length;
        if (!find_table(commands, count, layout->tables[table].opcode, &sent, error) ||
            (sent && !take_span(entry, table, layout->tables[table].length, *sent,
                                layout->table_count == 1, error)))
            return false;
        has_lut |= sent != NULL;
    }
    if (!has_lut)
        return FAIL(error, STATUS_INVALID,
                    "there is no LUT here: %s takes it with command 0x%02x%s; check --for",
                    controller->name, layout->tables[0].opcode,
                    layout->table_count > 1 ? " and those after it" : "");
    return entry_settle_mode(entry, mode, error);
}

/* Tables that each have their opcode in front, as `cat` of a tables folder gives. */
static bool split_tables(const struct layout *layout, const uint8_t *bytes, size_t length,
                         struct place place, struct command *commands)
{
    if (layout->table_count == 1 || length != layout_size(layout) + layout->table_count)
        return false;
    for (size_t table = 0; table < layout->table_count; table++) {
        size_t at = layout_table_offset(layout, table) + table;

        if (bytes[at] != layout->tables[table].opcode)
            return false;
        commands[table] = (struct command){bytes[at], bytes + at + 1, layout->tables[table].length,
                                           advanced(place, at + 1)};
    }
    return true;
}

bool entry_from_bytes(struct entry *entry, const uint8_t *bytes, size_t length, struct place place,
                      enum mode mode, struct findings *notes, struct error *error)
{
    const struct layout *layout = entry->program.target.controller->layout;
    struct command joined = {layout->tables[0].opcode, bytes, length, place};
    struct command tables[LUT_MAX_TABLES];

    if (length == 0)
        return FAIL_AT(error, place, "there are no bytes; a LUT for %s has %zu",
                       entry->program.target.controller->name, layout_size(layout));
    if (split_tables(layout, bytes, length, place, tables))
        return entry_from_commands(entry, tables, layout->table_count, mode, notes, error);
    if (!take_span(entry, 0, layout_size(layout), joined, true, error))
        return false;
    for (size_t table = 1; table < layout->table_count; table++)
        entry->origin.tables[table] = (struct arrival){
            .length = layout->tables[table].length,
            .expected = layout->tables[table].length,
            .place = advanced(entry->origin.tables[0].place, layout_table_offset(layout, table)),
        };
    return entry_settle_mode(entry, mode, error);
}

static void describe(const struct arrival *arrival, uint8_t opcode, const char *chip,
                     struct findings *notes)
{
    size_t length = arrival->length - arrival->had_opcode;

    if (arrival->had_opcode)
        findings_note(notes, arrival->place, "took the first byte, 0x%02x, as the opcode", opcode);
    if (arrival->had_tail)
        findings_note(
            notes, arrival->place,
            "took the last %zu of the %zu bytes as settings; %s keeps only %zu of command "
            "0x%02x, so a driver must send them as commands of their own",
            length - arrival->expected, length, chip, arrival->expected, opcode);
    else if (length > arrival->expected)
        findings_note(
            notes, arrival->place,
            "dropped the last %zu of the %zu bytes for 0x%02x (%zu not zero): %s keeps %zu",
            length - arrival->expected, length, opcode, arrival->live_dropped, chip,
            arrival->expected);
    else if (length < arrival->expected)
        findings_note(notes, arrival->place,
                      "padded the %zu bytes for 0x%02x with %zu zeros: %s takes %zu", length,
                      opcode, arrival->expected - length, chip, arrival->expected);
}

void entry_describe_lengths(const struct entry *entry, struct findings *notes)
{
    const struct controller *controller = entry->program.target.controller;

    for (size_t table = 0; table < controller->layout->table_count; table++)
        describe(&entry->origin.tables[table], controller->layout->tables[table].opcode,
                 controller->name, notes);
}
