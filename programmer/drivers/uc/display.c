/* The UC operations that burn nothing. */
#include <stdio.h>

#include "programmer/drivers/own_programs.h"
#include "programmer/drivers/uc/uc.h"

/* UC8175c p11, UC8151d p11 */
#define PSR_AT_RESET 0x0f
#define PSR_LUT_FROM_REGISTERS 0x20
#define PSR_BLACK_WHITE 0x10 /* on the UC8175, "LUT from OTP" */
#define PSR_RUNNING 0x03     /* neither shut down nor in reset */

/* UC8175c p20, UC8151d p20 */
#define CDI_BORDER 0xc0
#define CDI_CHANGES_ONLY 0x20
#define CDI_ONE_IS_WHITE 0x10

#define FLAG_POWERED 0x04
#define CCSET_FIXED_TEMPERATURE 0x02
#define AMV_FIVE_SECONDS_START 0x11
#define SENSE_US 5000000
#define VV_CODE 0x3f

/* The waveform's register if it has one, or else the panel's, or else the chip's own. */
static struct register_write choose_register(const struct device *device,
                                             const struct program *program, uint8_t opcode,
                                             uint8_t at_reset)
{
    const struct register_write *write = registers_find(&program->registers, opcode);

    if (!write || write->length == 0)
        write = registers_find(&device->panel->setup, opcode);
    if (write && write->length > 0)
        return *write;
    return (struct register_write){.opcode = opcode, .length = 1, .data = {at_reset}};
}

static void send_psr(struct device *device, const struct program *program, bool from_otp)
{
    struct register_write psr = choose_register(device, program, UC_PSR, PSR_AT_RESET);
    bool bit_4 = uc_traits(device)->two_tables ? from_otp : program->mode != MODE_TRICOLOUR;

    psr.data[0] &= (uint8_t) ~(PSR_LUT_FROM_REGISTERS | PSR_BLACK_WHITE);
    psr.data[0] |=
        PSR_RUNNING | (from_otp ? 0 : PSR_LUT_FROM_REGISTERS) | (bit_4 ? PSR_BLACK_WHITE : 0);
    bus_send(&device->bus, UC_PSR, psr.data, psr.length);
}

/* The planes always have 1 for white. The other polarity also reverses the border's codes. */
static void send_cdi(struct device *device, const struct program *program)
{
    const struct uc_traits *traits = uc_traits(device);
    struct register_write cdi = choose_register(device, program, UC_CDI, traits->reset_cdi);
    bool changes_only = traits->two_tables && program->mode == MODE_DIFFERENTIAL;

    if (!(cdi.data[0] & CDI_ONE_IS_WHITE))
        cdi.data[0] ^= CDI_BORDER;
    cdi.data[0] &= (uint8_t)~CDI_CHANGES_ONLY;
    cdi.data[0] |= CDI_ONE_IS_WHITE | (changes_only ? CDI_CHANGES_ONLY : 0);
    bus_send(&device->bus, UC_CDI, cdi.data, cdi.length);
}

static void send_resolution(struct device *device)
{
    uint8_t sources = (uint8_t)((device->panel->width + 7) / 8 * 8);
    uint16_t gates = device->panel->height;

    if (uc_traits(device)->two_tables)
        BUS_SEND(&device->bus, UC_TRES, sources, (uint8_t)gates);
    else
        BUS_SEND(&device->bus, UC_TRES, sources, (uint8_t)(gates >> 8), (uint8_t)gates);
}

static void load(struct device *device, const struct program *program, bool from_otp)
{
    const bool kept[OPCODE_COUNT] = {
        [UC_PSR] = true, [UC_POF] = true,  [UC_PON] = true,      [UC_PMES] = true, [UC_DSLP] = true,
        [UC_DSP] = true, [UC_DRF] = true,  [UC_AUTO] = true,     [UC_CDI] = true,  [UC_AMV] = true,
        [UC_PTL] = true, [UC_PTIN] = true, [UC_VDCS] = from_otp,
    };

    send_psr(device, program, from_otp);
    if (!registers_find(&device->panel->setup, UC_TRES))
        send_resolution(device);
    driver_send_registers(device, &device->panel->setup, kept);
    driver_send_registers(device, &program->registers, kept);
    send_cdi(device, program);
    if (!from_otp)
        driver_send_lut(device, program);
}

static void power_on(struct device *device)
{
    uint8_t flags;

    bus_command(&device->bus, UC_PON);
    bus_wait(&device->bus, (struct wait){"the power-up", 2000000, .must_move = true,
                                         .finds_panel = bus_why_no_reads(&device->bus) != NULL});
    if (!driver_can_check(device, "that the booster started"))
        return;
    bus_read_register(&device->bus, UC_FLG, &flags, 1);
    if (!(flags & FLAG_POWERED))
        driver_doubt(device,
                     "the chip did not power up (status %02x); check its supply and the booster",
                     flags);
}

static void power_off(struct device *device)
{
    bus_command(&device->bus, UC_POF);
    bus_wait(&device->bus, (struct wait){.activity = "the power-down", .timeout_us = 2000000});
}

static int32_t read_temperature_mc(struct device *device)
{
    uint8_t degrees;

    bus_command(&device->bus, UC_TSC);
    bus_wait(&device->bus, (struct wait){.activity = "reading the sensor", .timeout_us = 1000000});
    bus_read_more(&device->bus, UC_TSC, &degrees, 1);
    return (int8_t)degrees * 1000;
}

static void identify(struct device *device, struct identity *identity)
{
    struct uc_answers answers = uc_wake(device);
    struct program resting;

    driver_make_resting(device, &resting, 1);
    load(device, &resting, false);
    power_on(device);
    identity->has_temperature = !bus_why_no_reads(&device->bus);
    if (identity->has_temperature)
        identity->temperature_mc = read_temperature_mc(device);
    power_off(device);
    if (bus_why_no_reads(&device->bus)) {
        snprintf(identity->evidence, sizeof(identity->evidence),
                 "it cannot be read, but BUSY followed a power-up");
        return;
    }
    snprintf(identity->evidence, sizeof(identity->evidence),
             "status %02x, revision %s; BUSY and the status followed a power-up", answers.flags,
             id_hex(answers.revision, uc_traits(device)->revision_bytes).text);
}

/* A panel file whose PSR is not black-and-white has a three-colour waveform in OTP. */
static enum mode otp_mode(const struct device *device)
{
    const struct register_write *psr = registers_find(&device->panel->setup, UC_PSR);

    if (uc_traits(device)->two_tables)
        return MODE_ABSOLUTE;
    return psr && !(psr->data[0] & PSR_BLACK_WHITE) ? MODE_TRICOLOUR : MODE_DIFFERENTIAL;
}

static uint64_t refresh_panel(struct device *device, const struct refresh *refresh)
{
    const struct program *program = refresh->program;
    struct program usual;

    if (!program) {
        driver_make_resting(device, &usual, 0);
        usual.mode = otp_mode(device);
        program = &usual;
    }
    uc_wake(device);
    load(device, program, !refresh->program);
    if (!refresh->program && refresh->has_temperature) {
        int32_t degrees = MIN(MAX(refresh->temperature_mc / 1000, INT8_MIN), INT8_MAX);

        BUS_SEND(&device->bus, UC_CCSET, CCSET_FIXED_TEMPERATURE);
        BUS_SEND(&device->bus, UC_TSSET, (uint8_t)degrees);
    }
    power_on(device);
    driver_send_plane(device, UC_DTM1, refresh, program->mode, PLANE_OLD);
    driver_send_plane(device, UC_DTM2, refresh, program->mode, PLANE_NEW);
    bus_command(&device->bus, UC_DRF);
    uint64_t duration_us = driver_await_refresh(device, refresh->program);
    power_off(device);
    return duration_us;
}

/* No datasheet gives an order. The gates scan meanwhile (UC8175c p24), so the rails are on. */
static uint8_t sense_vcom(struct device *device, const struct program *conditions)
{
    uint8_t reading;

    uc_wake(device);
    load(device, conditions, false);
    power_on(device);
    BUS_SEND(&device->bus, UC_AMV, AMV_FIVE_SECONDS_START);
    driver_await_sensing(device, SENSE_US);
    bus_read_register(&device->bus, UC_VV, &reading, 1);
    power_off(device);
    return reading & VV_CODE;
}

const struct display_ops uc_display_ops = {uc_detect, identify, refresh_panel, sense_vcom,
                                           uc_gather_replies};
