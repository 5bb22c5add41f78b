/* What the maker of a UC chip that is not burned has put in its OTP. */
#include <string.h>

#include "programmer/drivers/uc/uc.h"

static void read_whole(struct device *device, struct peek *peek)
{
    const struct uc_otp_shape *shape = uc_traits(device)->shape;

    peek->otp_length = (size_t)shape->bank_bytes * shape->banks;
    uc_wake(device);
    if (!uc_peek_otp(device, peek->otp, peek->otp_length))
        bus_fail(&device->bus, STATUS_NO_DEVICE, "two reads of the OTP differ" BUS_NOISE_ADVICE);
    bus_stop_chip(&device->bus);
}

void uc_peek(struct device *device, enum operation operation, struct peek *peek)
{
    const struct uc_otp_shape *shape = uc_traits(device)->shape;
    size_t ranges;

    (void)operation;
    read_whole(device, peek);

    const uint8_t *bank = uc_live_bank(shape, peek->otp, &ranges);
    if (bank)
        driver_take_own_vcom(device, uc_stored_code(shape, &bank[shape->ranges_at], SETTING_VCOM));
}

static bool read_range(const struct uc_otp_shape *shape, const struct uc_form *form,
                       const uint8_t *range, struct program *program, struct error *error)
{
    const struct layout *layout = program->target.controller->layout;
    const uint8_t *stored = &range[form->tables_at];

    for (size_t table = 0; table < layout->table_count; table++) {
        memcpy(&program->lut[layout_table_offset(layout, table)], stored, form->lengths[table]);
        stored += form->lengths[table];
    }
    for (enum setting setting = 0; setting < SETTING_COUNT; setting++) {
        const struct setting_field *field = &program->target.controller->settings[setting];

        if (shape->settings[setting].width > 0 &&
            !program_set_field(program, field, uc_stored_code(shape, range, setting), NO_PLACE,
                               error))
            return false;
    }
    return true;
}

static void read_bank(struct device *device, const uint8_t *bank, size_t ranges,
                      struct document *document)
{
    const struct uc_otp_shape *shape = uc_traits(device)->shape;
    const int8_t *boundaries = (const int8_t *)&bank[shape->boundaries_at];
    enum mode mode = uc_otp_mode(device);
    const struct uc_form *form =
        mode == MODE_TRICOLOUR ? &shape->three_colour : &shape->black_and_white;
    struct error error;

    for (size_t n = 0; n < ranges; n++) {
        struct entry *entry = driver_add_band(device, document);

        if (!entry)
            return;
        entry->temperatures.above_mc = n == 0 ? OPEN_BELOW : boundaries[n - 1] * 1000;
        entry->temperatures.up_to_mc = n == ranges - 1 ? OPEN_ABOVE : boundaries[n] * 1000;
        entry->program.mode = mode;
        if (!read_range(shape, form, &bank[shape->ranges_at + n * shape->range_bytes],
                        &entry->program, &error))
            bus_fail_with(&device->bus, &error);
    }
}

void uc_extract(struct device *device, struct document *document, struct findings *notes)
{
    const struct uc_otp_shape *shape = uc_traits(device)->shape;
    struct peek peek;
    size_t ranges;

    if (!shape || shape->black_and_white.tables_at == 0) {
        bus_fail(&device->bus, STATUS_USAGE,
                 "no datasheet says for sure where the OTP of %s keeps its tables",
                 device->driver->name);
        return;
    }
    read_whole(device, &peek);

    const uint8_t *bank = uc_live_bank(shape, peek.otp, &ranges);
    if (bank)
        read_bank(device, bank, ranges, document);
    else if (!is_blank(peek.otp, peek.otp_length, UC_BLANK))
        bus_fail(&device->bus, STATUS_INVALID,
                 "the OTP has no check code with rising boundaries where the datasheet says; check "
                 "--panel, or save it with 'epdprog otp dump'");
    findings_note(
        notes, NO_PLACE,
        "read as %s, as the panel file's register 0x00 says; any bits for all gates on or for "
        "single groups are left out",
        uc_otp_mode(device) == MODE_TRICOLOUR ? "three colours" : "black and white");
}
