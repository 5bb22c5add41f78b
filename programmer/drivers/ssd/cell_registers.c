/* The option, ID and VCOM cells of an SSD1680 or SSD1681, which are reached through registers. */
#include <string.h>

#include "programmer/drivers/ssd/ssd.h"

#define FLOATING 0xff
#define NO_SLOTS_TEMPERATURE_MC (-128000) /* a range matches only above its lower limit */

enum cell {
    CELL_OPTION,
    CELL_ID,
    CELL_VCOM,
    CELL_COUNT,
};

struct cell_registers {
    uint8_t of[CELL_COUNT][ID_CELL_BYTES];
};

static const struct {
    uint8_t opcode;
    size_t length;
} cells[CELL_COUNT] = {
    [CELL_OPTION] = {SSD_OPTION, OTP_DISPLAY_OPTION_BYTES},
    [CELL_ID] = {SSD_USER_ID, ID_CELL_BYTES},
    [CELL_VCOM] = {SSD_VCOM, 1},
};

static struct cell_registers registers_of(const struct otp_contents *contents)
{
    struct cell_registers registers = {.of[CELL_VCOM] = {contents->vcom_cell}};

    memcpy(registers.of[CELL_OPTION], contents->option, sizeof(contents->option));
    memcpy(registers.of[CELL_ID], contents->id_cell, sizeof(contents->id_cell));
    return registers;
}

static struct cell_registers read_registers(struct device *device)
{
    struct cell_registers registers = {0};
    uint8_t reply[SSD_OPTION_REPLY_BYTES];

    bus_read_register(&device->bus, SSD_READ_OPTION, reply, sizeof(reply));
    bus_read_register(&device->bus, SSD_READ_USER_ID, registers.of[CELL_ID], ID_CELL_BYTES);
    registers.of[CELL_VCOM][0] = reply[SSD_OPTION_REPLY_VCOM];
    registers.of[CELL_OPTION][0] = reply[0];
    memcpy(registers.of[CELL_OPTION] + 1, reply + SSD_OPTION_REPLY_VCOM + 1,
           OTP_DISPLAY_OPTION_BYTES - 1);
    return registers;
}

static void send_registers(struct device *device, const struct cell_registers *registers)
{
    for (enum cell cell = 0; cell < CELL_COUNT; cell++)
        bus_send(&device->bus, cells[cell].opcode, registers->of[cell], cells[cell].length);
}

static bool agree(const struct cell_registers *a, const struct cell_registers *b, enum cell cell)
{
    return memcmp(a->of[cell], b->of[cell], cells[cell].length) == 0;
}

/* The first byte may still be low from a line that rises slowly. */
static bool floats(const struct cell_registers *registers, enum cell cell)
{
    return cells[cell].length > 1 &&
           is_blank(registers->of[cell] + 1, cells[cell].length - 1, FLOATING);
}

/* What the resets left, together. False if the decoy outlived them all. */
static bool merge_loads(const struct cell_registers loads[2], const struct cell_registers *decoy,
                        enum cell cell, uint8_t *merged)
{
    bool loaded = false;

    for (size_t i = 0; i < 2; i++) {
        if (agree(&loads[i], decoy, cell))
            continue;
        loaded = true;
        for (size_t k = 0; k < cells[cell].length; k++)
            merged[k] |= loads[i].of[cell][k];
    }
    return loaded;
}

/*
 * No datasheet of these chips says which reset loads a register from its cell; the SSD1619A loads
 * VCOM at the software reset (p40). One that does not leaves 00, which is also blank, so both are
 * tried. A decoy is sent before them, so that what was merely sent cannot pass for what is burned.
 */
void ssd_read_cells(struct device *device, struct otp_contents *contents)
{
    struct cell_registers decoy = {0};
    struct cell_registers burned = {0};
    struct cell_registers loads[2];

    ssd_reset(device);
    struct cell_registers first = read_registers(device);
    for (enum cell cell = 0; cell < CELL_COUNT; cell++)
        for (size_t k = 0; k < cells[cell].length; k++)
            decoy.of[cell][k] = (uint8_t)~first.of[cell][k];
    send_registers(device, &decoy);
    struct cell_registers echo = read_registers(device);
    ssd_reset(device);
    loads[0] = read_registers(device);
    ssd_software_reset(device);
    loads[1] = read_registers(device);

    for (enum cell cell = 0; cell < CELL_COUNT; cell++) {
        if (floats(&first, cell) && floats(&echo, cell))
            driver_doubt(device, "the chip does not give register 0x%02x back", cells[cell].opcode);
        if (merge_loads(loads, &decoy, cell, burned.of[cell]))
            continue;
        memcpy(burned.of[cell], first.of[cell], cells[cell].length);
        send_registers(device, &first);
        bus_exchange(&device->bus);
        driver_doubt(device,
                     "no reset loads register 0x%02x from the OTP, so what is burned cannot "
                     "be told from what was sent",
                     cells[cell].opcode);
    }
    contents->has_cells = true;
    contents->vcom_cell = burned.of[CELL_VCOM][0];
    memcpy(contents->option, burned.of[CELL_OPTION], sizeof(contents->option));
    memcpy(contents->id_cell, burned.of[CELL_ID], sizeof(contents->id_cell));
}

/* A slot brings its own VCOM, which says nothing about the cell. */
static void check_nothing_appears(struct device *device, const struct otp_contents *contents,
                                  bool has_loaded_slot)
{
    struct cell_registers believed = registers_of(contents);
    struct cell_registers now = read_registers(device);
    uint8_t slots[OTP_MAX_SLOTS];
    size_t count = has_loaded_slot ? bank_vcoms(device_target(device), contents->otp, slots) : 0;

    if (contents->vcom_cell || memchr(slots, now.of[CELL_VCOM][0], count))
        now.of[CELL_VCOM][0] = contents->vcom_cell;
    for (enum cell cell = 0; cell < CELL_COUNT; cell++)
        if (first_unreachable(now.of[cell], believed.of[cell], cells[cell].length, 0) <
            cells[cell].length)
            driver_doubt(device,
                         "register 0x%02x has more once the chip has run than after a reset, so "
                         "a used cell may read as blank",
                         cells[cell].opcode);
}

/* Whatever else might load the cells is done once: 0x31, a LUT load and the booster. */
void ssd_prove_cells(struct device *device, const struct otp_contents *contents)
{
    const int32_t temperatures_mc[] = {NO_SLOTS_TEMPERATURE_MC, ROOM_TEMPERATURE_MC};
    struct program resting;

    ssd_wake(device);
    driver_make_resting(device, &resting, 0);
    ssd_load_leaving(device, &resting, SSD_LEAVE_VCOM);
    if (contents->otp_length > 0) {
        ssd_run(device, SSD_CLOCK_ON);
        ssd_open_window(device, ssd_traits(device)->staging);
        ssd_copy_otp_to_ram(device);
    }
    ssd_load_slot(device, &temperatures_mc[0], false);
    ssd_run(device, SSD_CLOCK_ON | SSD_ANALOG_ON);
    check_nothing_appears(device, contents, false);
    ssd_run(device, SSD_ANALOG_OFF | SSD_CLOCK_OFF);
    if (contents->otp_length > 0) {
        ssd_load_slot(device, &temperatures_mc[1], false);
        check_nothing_appears(device, contents, true);
    }
}

/* A chip may answer from its cells and not from the registers, which shows nothing either way. */
void ssd_stage_cells(struct device *device, const struct otp_contents *present,
                     const struct otp_contents *wanted)
{
    struct cell_registers held = registers_of(present);
    struct cell_registers sent = registers_of(wanted);

    send_registers(device, &sent);
    struct cell_registers echo = read_registers(device);
    for (enum cell cell = 0; cell < CELL_COUNT; cell++)
        if (!agree(&echo, &sent, cell) && !agree(&echo, &held, cell))
            bus_fail(&device->bus, STATUS_NO_DEVICE,
                     "register 0x%02x reads back wrong" BUS_NOISE_ADVICE, cells[cell].opcode);
}
