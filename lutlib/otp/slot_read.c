/* From the bytes of one slot to a program. */
#include <string.h>

#include "lutlib/decode/from_bytes.h"
#include "lutlib/otp/slot.h"

uint8_t slot_byte_bits(const struct controller *controller, const struct otp_layout *layout,
                       const struct otp_slot_byte *byte)
{
    for (enum setting setting = 0; layout->has_factory && setting < SETTING_COUNT; setting++) {
        const struct setting_field *field = &controller->settings[setting];

        if (slot_byte_of_setting(layout, controller, setting) == byte)
            return (uint8_t)(((1U << field->width) - 1) << field->shift);
    }
    return UINT8_MAX;
}

/* The register as a slot leaves it: the bytes that the slot has, over their reset values. */
static struct register_write read_register(const struct controller *controller,
                                           const struct otp_layout *layout, const uint8_t *slot,
                                           uint8_t opcode)
{
    const struct setting_register *known = controller_register(controller, opcode);
    struct register_write write = {.opcode = opcode, .length = known->length};

    memcpy(write.data, known->reset, known->length);
    for (size_t i = 0; i < layout->byte_count; i++) {
        const struct otp_slot_byte *byte = &layout->bytes[i];

        if (byte->opcode == opcode)
            write.data[byte->index] = slot[byte->offset] & slot_byte_bits(controller, layout, byte);
    }
    return write;
}

/* Every slot has the all-gates-on byte, but an author writes it only to turn something on. */
static bool goes_without_saying(struct target target, const struct register_write *write)
{
    const struct controller *controller = target.controller;

    if (controller->gates_on.width == 0 || write->opcode != controller->gates_on.opcode ||
        (target.panel && registers_find(&target.panel->setup, write->opcode)))
        return false;
    return memcmp(write->data, controller_register(controller, write->opcode)->reset,
                  write->length) == 0;
}

static bool read_settings(struct bank bank, const struct otp_layout *layout, size_t start,
                          struct entry *entry, struct error *error)
{
    const struct controller *controller = entry->program.target.controller;

    for (size_t i = 0; i < layout->byte_count; i++) {
        const struct otp_slot_byte *byte = &layout->bytes[i];
        struct register_write write =
            read_register(controller, layout, bank.bytes + start, byte->opcode);

        write.place = bank_place(bank, start + byte->offset);
        if (!registers_find(&entry->program.registers, byte->opcode) &&
            !goes_without_saying(entry->program.target, &write) &&
            !registers_set(&entry->program.registers, &write, error))
            return false;
    }
    for (enum setting setting = 0; setting < SETTING_COUNT; setting++) {
        const struct otp_slot_byte *byte = slot_byte_of_setting(layout, controller, setting);

        if (byte)
            entry->origin.settings[setting] = bank_place(bank, start + byte->offset);
    }
    return true;
}

static void read_tables(struct bank bank, const struct otp_layout *layout, size_t start,
                        struct entry *entry)
{
    const struct layout *lut = entry->program.target.controller->layout;

    for (size_t table = 0; table < lut->table_count; table++) {
        struct otp_area area = layout->tables[table];

        memcpy(entry->program.lut + layout_table_offset(lut, table),
               bank.bytes + start + area.offset, area.length);
        entry->origin.tables[table] = (struct arrival){
            .length = lut->tables[table].length,
            .expected = lut->tables[table].length,
            .place = bank_place(bank, start + area.offset),
        };
    }
}

bool slot_read(struct bank bank, const struct otp_layout *layout, size_t slot, enum mode mode,
               struct entry *entry, struct error *error)
{
    size_t start = slot_area(layout, slot).offset;

    entry->program = (struct program){.target = entry->program.target};
    entry->origin = (struct origin){.band = bank_place(bank, start)};
    read_tables(bank, layout, start, entry);
    return read_settings(bank, layout, start, entry, error) &&
           entry_settle_mode(entry, mode, error);
}
