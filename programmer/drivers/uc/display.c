/* The UC operations that burn nothing. */
#include <stdio.h>

#include "programmer/drivers/own_programs.h"
#include "programmer/drivers/uc/uc.h"

/* UC8175c p11, UC8151d p11 */
#define PSR_LUT_FROM_REGISTERS 0x20
#define PSR_BLACK_WHITE 0x10 /* on the UC8175, "LUT from OTP" */
#define PSR_RUNNING 0x03     /* neither shut down nor in reset */

#define FLAG_POWERED 0x04
#define CCSET_FIXED_TEMPERATURE 0x02

/* The waveform's register if it has one, or else the panel's, or else the chip's own. */
static struct register_write choose_register(const struct device *device,
                                             const struct program *program,
                                             struct register_write at_reset)
{
    const struct register_write *write = registers_find(&program->registers, at_reset.opcode);

    if (!write || write->length == 0)
        write = registers_find(&device->panel->setup, at_reset.opcode);
    return write && write->length > 0 ? *write : at_reset;
}

static void send_psr(struct device *device, const struct program *program, bool from_otp)
{
    const struct register_write at_reset = {UC_PSR, 1, .data = {UC_PSR_AT_RESET}};
    struct register_write psr = choose_register(device, program, at_reset);
    bool bit_4 = uc_traits(device)->psr_selects_otp ? from_otp : program->mode != MODE_TRICOLOUR;

    psr.data[0] &= (uint8_t) ~(PSR_LUT_FROM_REGISTERS | PSR_BLACK_WHITE);
    psr.data[0] |=
        PSR_RUNNING | (from_otp ? 0 : PSR_LUT_FROM_REGISTERS) | (bit_4 ? PSR_BLACK_WHITE : 0);
    bus_send(&device->bus, UC_PSR, psr.data, psr.length);
}

/* The planes always have 1 for white. The other polarity also reverses the border's codes. */
static void send_cdi(struct device *device, const struct program *program)
{
    const struct border_control *control = device->panel->controller->border;
    struct register_write at_reset = {UC_CDI, control->length,
                                      .data = {control->reset[0], control->reset[1]}};
    struct register_write cdi = choose_register(device, program, at_reset);
    uint8_t second_polarity = (uint8_t)(control->polarity << 1);
    bool skips = uc_traits(device)->can_skip_unchanged && program->mode == MODE_DIFFERENTIAL;

    if (!(cdi.data[0] & control->polarity))
        cdi.data[0] ^= control->reversed;
    cdi.data[0] &= (uint8_t)~second_polarity;
    cdi.data[0] |= control->polarity | (skips ? second_polarity : 0);
    bus_send(&device->bus, UC_CDI, cdi.data, cdi.length);
}

/* Two numbers of one or two bytes each, the high byte first. */
void uc_send_resolution(struct device *device, unsigned sources, unsigned gates)
{
    uint8_t data[4];
    size_t length = 0;

    for (unsigned byte = uc_traits(device)->x_bytes; byte-- > 0;)
        data[length++] = (uint8_t)(sources >> 8 * byte);
    for (unsigned byte = uc_traits(device)->y_bytes; byte-- > 0;)
        data[length++] = (uint8_t)(gates >> 8 * byte);
    bus_send(&device->bus, UC_TRES, data, length);
}

void uc_load(struct device *device, const struct program *program, bool from_otp)
{
    uint8_t first_opcode = uc_traits(device)->first_opcode;
    const struct register_write *first =
        first_opcode ? registers_find(&device->panel->setup, first_opcode) : NULL;
    bool kept[OPCODE_COUNT] = {
        [UC_PSR] = true, [UC_POF] = true,  [UC_PON] = true,      [UC_PMES] = true, [UC_DSLP] = true,
        [UC_DSP] = true, [UC_DRF] = true,  [UC_AUTO] = true,     [UC_CDI] = true,  [UC_AMV] = true,
        [UC_PTL] = true, [UC_PTIN] = true, [UC_VDCS] = from_otp,
    };

    if (first)
        bus_send(&device->bus, first->opcode, first->data, first->length);
    send_psr(device, program, from_otp);
    if (!registers_find(&device->panel->setup, UC_TRES))
        uc_send_resolution(device, (device->panel->width + 7U) / 8 * 8, device->panel->height);
    kept[first_opcode] = true;
    driver_send_registers(device, &device->panel->setup, kept);
    driver_send_registers(device, &program->registers, kept);
    send_cdi(device, program);
    if (from_otp)
        return;
    driver_send_missing_vcom(device, program);
    driver_send_lut(device, program);
}

/* The sensor's answer comes with the next exchange. `degrees` is NULL if it is not wanted. */
void uc_power_on(struct device *device, uint8_t *degrees)
{
    struct bus *bus = &device->bus;
    struct double_read read;

    bus_command(bus, UC_PON);
    bus_wait(bus, (struct wait){"the power-up", 2000000, .must_move = true,
                                .finds_panel = bus_why_no_reads(bus) != NULL});
    if (!driver_can_check(device, "that the booster started"))
        return;
    driver_ask_twice(device, UC_FLG, 1, &read);
    if (degrees) {
        bus_command(bus, UC_TSC);
        bus_wait(bus, (struct wait){.activity = "reading the sensor", .timeout_us = 1000000});
        bus_ask_more(bus, UC_TSC, degrees, 1);
    } else {
        bus_exchange(bus);
    }

    uint8_t flags = driver_settle_read(device, UC_FLG, &read);
    if (!(flags & FLAG_POWERED))
        driver_doubt(device,
                     "the chip did not power up (status %02x); check its supply and the booster",
                     flags);
}

void uc_power_off(struct device *device)
{
    bus_command(&device->bus, UC_POF);
    bus_wait(&device->bus, (struct wait){.activity = "the power-down", .timeout_us = 2000000});
}

static void identify(struct device *device, struct identity *identity)
{
    struct uc_answers answers = uc_wake(device);
    struct program resting;
    uint8_t degrees = 0;

    driver_make_resting(device, &resting, 1);
    uc_load(device, &resting, false);
    uc_power_on(device, &degrees);
    uc_power_off(device);
    identity->has_temperature = !bus_why_no_reads(&device->bus);
    identity->temperature_mc = (int8_t)degrees * 1000;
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
enum mode uc_otp_mode(const struct device *device)
{
    const struct register_write *psr = registers_find(&device->panel->setup, UC_PSR);

    if (uc_traits(device)->psr_selects_otp)
        return MODE_ABSOLUTE;
    return psr && !(psr->data[0] & PSR_BLACK_WHITE) ? MODE_TRICOLOUR : MODE_DIFFERENTIAL;
}

static bool tells_vcom(const struct panel *panel)
{
    const struct uc_traits *traits = driver_of(panel->controller)->traits;
    struct error no_place;

    return traits->shape || panel_supports(panel, OPERATION_VCOM_READ, &no_place);
}

static uint64_t refresh_panel(struct device *device, const struct refresh *refresh)
{
    const struct program *program = refresh->program;
    bool surveys = driver_should_survey(device, refresh);
    struct program usual;
    uint8_t sensed = 0;

    if (!program) {
        driver_make_resting(device, &usual, 0);
        usual.mode = uc_otp_mode(device);
        program = &usual;
    }
    uc_wake(device);
    if (surveys && tells_vcom(device->panel))
        uc_survey_otp(device);
    uc_load(device, program, !refresh->program);
    if (!refresh->program && refresh->has_temperature) {
        int32_t degrees = MIN(MAX(refresh->temperature_mc / 1000, INT8_MIN), INT8_MAX);

        BUS_SEND(&device->bus, UC_CCSET, CCSET_FIXED_TEMPERATURE);
        BUS_SEND(&device->bus, UC_TSSET, (uint8_t)degrees);
    }
    uc_power_on(device, surveys ? &sensed : NULL);
    driver_send_plane(device, UC_DTM1, refresh, program->mode, PLANE_OLD);
    driver_send_plane(device, UC_DTM2, refresh, program->mode, PLANE_NEW);
    bus_command(&device->bus, UC_DRF);
    uint64_t duration_us = driver_await_refresh(device, refresh->program);
    uc_power_off(device);
    if (surveys) {
        device->glass.is_surveyed = device->glass.has_temperature = true;
        device->glass.temperature_mc = (int8_t)sensed * 1000;
    }
    return duration_us;
}

const struct display_ops uc_display_ops = {
    .detect = uc_detect,
    .identify = identify,
    .refresh = refresh_panel,
    .sensing = &uc_sensing_ops,
    .gather_replies = uc_gather_replies,
    .tells_vcom = tells_vcom,
    .extract = uc_extract,
    .peek = uc_peek,
};
