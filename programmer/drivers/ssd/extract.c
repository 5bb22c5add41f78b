/* What an SSD chip's maker has burned, as far as it shows without a map of the OTP. */
#include <string.h>

#include "programmer/drivers/own_programs.h"
#include "programmer/drivers/ssd/ssd.h"

/* Makers keep their fast waveforms at temperatures that no panel meets. */
#define COLDEST_C (-40)
#define HOTTEST_C 127

struct slot {
    bool matches;
    uint8_t lut[LUT_MAX_BYTES];
    uint8_t vcom;
};

static size_t lut_length(const struct device *device)
{
    return layout_size(device->panel->controller->layout);
}

/* A temperature with no slot leaves the decoy in the register. */
static struct slot read_slot(struct device *device, const struct program *decoy, int32_t degrees,
                             bool mode_2)
{
    int32_t temperature_mc = degrees * 1000;
    size_t length = lut_length(device);
    uint8_t again[LUT_MAX_BYTES];
    struct double_read option;
    struct slot slot = {0};

    driver_send_lut(device, decoy);
    ssd_load_slot(device, &temperature_mc, mode_2);
    bus_ask(&device->bus, SSD_READ_LUT, slot.lut, length);
    bus_ask(&device->bus, SSD_READ_LUT, again, length);
    driver_ask_twice(device, SSD_READ_OPTION, SSD_OPTION_REPLY_VCOM + 1, &option);
    bus_exchange(&device->bus);
    driver_settle_read(device, SSD_READ_OPTION, &option);
    if (memcmp(slot.lut, again, length) != 0)
        bus_fail(&device->bus, STATUS_NO_DEVICE, "two reads of the LUT differ" BUS_NOISE_ADVICE);
    slot.matches = memcmp(slot.lut, decoy->lut, length) != 0 && !is_blank(slot.lut, length, 0);
    slot.vcom = option.bytes[0][SSD_OPTION_REPLY_VCOM];
    return slot;
}

static void prove_lut_reads_back(struct device *device, const struct program *decoy)
{
    uint8_t heard[LUT_MAX_BYTES];

    driver_send_lut(device, decoy);
    bus_read_once(&device->bus, SSD_READ_LUT, heard, lut_length(device));
    if (memcmp(heard, decoy->lut, lut_length(device)) != 0)
        bus_fail(&device->bus, STATUS_NO_DEVICE,
                 "this chip does not give its LUT back (command 0x33); try 'epdprog otp dump'");
}

static void add_band(struct device *device, struct document *document, const struct slot *slot,
                     int32_t degrees, bool mode_2)
{
    struct entry *entry = driver_add_band(device, document);
    const struct entry *first = document->entries;
    struct value vcom = {.kind = VALUE_CODE, .number = slot->vcom};
    struct error error;

    if (!entry)
        return;
    entry->waveform = mode_2 && entry != first && first->program.mode != MODE_DIFFERENTIAL;
    entry->temperatures.above_mc = degrees == COLDEST_C ? OPEN_BELOW : (degrees - 1) * 1000;
    entry->program.mode = mode_2                              ? MODE_DIFFERENTIAL
                          : ssd_traits(device)->mode_1_is_red ? MODE_TRICOLOUR
                                                              : MODE_GREY4;
    memcpy(entry->program.lut, slot->lut, lut_length(device));
    if (slot->vcom != 0 && !program_set(&entry->program, SETTING_VCOM, vcom, NULL, &error))
        bus_fail_with(&device->bus, &error);
}

static void walk_temperatures(struct device *device, const struct program *decoy, bool mode_2,
                              struct document *document)
{
    struct slot last = {0};

    for (int32_t degrees = COLDEST_C; degrees <= HOTTEST_C && !device->bus.failed; degrees++) {
        struct slot slot = read_slot(device, decoy, degrees, mode_2);

        if (slot.matches && memcmp(&slot, &last, sizeof(slot)) != 0)
            add_band(device, document, &slot, degrees, mode_2);
        if (slot.matches && !device->bus.failed)
            document->entries[document->entry_count - 1].temperatures.up_to_mc =
                degrees == HOTTEST_C ? OPEN_ABOVE : degrees * 1000;
        last = slot;
    }
}

void ssd_extract(struct device *device, struct document *document, struct findings *notes)
{
    struct program decoy;

    if (!ssd_traits(device)->answers) {
        bus_fail(&device->bus, STATUS_USAGE, "%s cannot be read over SPI", device->driver->name);
        return;
    }
    driver_make_resting(device, &decoy, 1);
    ssd_wake(device);
    prove_lut_reads_back(device, &decoy);
    walk_temperatures(device, &decoy, false, document);
    walk_temperatures(device, &decoy, true, document);
    findings_note(notes, NO_PLACE,
                  "the chip gives its LUT and VCOM back, but not the rails%s, so an upload takes "
                  "those of the panel file",
                  device->panel->controller->line_clock ? " or the frame rate" : "");
    /* SSD1683 p16 and command 0x37 */
    if (document->entry_count > 0 && document->entries->program.mode == MODE_TRICOLOUR)
        findings_note(notes, NO_PLACE,
                      "this chip keeps display mode 1 in three-colour form, whatever the glass, so "
                      "that waveform is tricolour; a black-and-white picture never uses to_red");
}

/* One reset or the other loads the ID, and one that does not leaves it blank. */
static void peek_id(struct device *device, struct user_id *id)
{
    uint8_t later[ID_CELL_BYTES];

    id->length = ID_CELL_BYTES;
    ssd_reset(device);
    bus_read_register(&device->bus, SSD_READ_USER_ID, id->bytes, id->length);
    ssd_software_reset(device);
    bus_read_register(&device->bus, SSD_READ_USER_ID, later, id->length);
    for (size_t i = 0; i < id->length; i++)
        id->bytes[i] |= later[i];
}

static void peek_vcom(struct device *device)
{
    struct double_read late_cell;

    ssd_wake_and_survey(device, &late_cell);
    bus_exchange(&device->bus);
    driver_settle_read(device, SSD_READ_OPTION, &late_cell);
    ssd_take_vcom(device, &late_cell);
}

static void peek_otp(struct device *device, struct peek *peek)
{
    struct otp_contents contents = {.otp_length = ssd_traits(device)->otp_bytes};

    ssd_wake(device);
    ssd_read_image(device, &contents);
    peek->otp_length = contents.otp_length;
    memcpy(peek->otp, contents.otp, contents.otp_length);
}

void ssd_peek(struct device *device, enum operation operation, struct peek *peek)
{
    if (operation == OPERATION_ID_READ)
        peek_id(device, &peek->id);
    else if (operation == OPERATION_VCOM_READ)
        peek_vcom(device);
    else
        peek_otp(device, peek);
}
