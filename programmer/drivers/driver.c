/* What the families' sequences share. */
#include "programmer/drivers/driver.h"

#include <string.h>

#include "programmer/drivers/own_programs.h"

#define REFRESH_SLACK_US 5000000
#define OTP_REFRESH_TIMEOUT_US 120000000 /* three-colour panels take half a minute */
#define SLOWEST_RATE_FACTOR 8            /* for a frame-rate code that is not known */

void driver_doubt(struct device *device, const char *format, ...)
{
    char text[sizeof(device->doubts[0])];
    va_list arguments;

    va_start(arguments, format);
    message_format(text, sizeof(text), format, arguments);
    va_end(arguments);
    if (!device->trusts_panel)
        bus_fail(&device->bus, STATUS_NO_DEVICE, "%s. --trust-panel lets anything but a burn go on",
                 text);
    if (device->bus.failed || device->doubt_count == MAX_DOUBTS)
        return;
    for (size_t i = 0; i < device->doubt_count; i++)
        if (strcmp(device->doubts[i], text) == 0)
            return;
    memcpy(device->doubts[device->doubt_count++], text, sizeof(text));
}

bool driver_can_check(struct device *device, const char *what)
{
    if (!bus_why_no_reads(&device->bus))
        return true;
    if (!strstr(buffer_text(&device->unchecked), what))
        buffer_printf(&device->unchecked, "%s%s", device->unchecked.length ? "; " : "", what);
    return false;
}

struct reply driver_ask(struct device *device, uint8_t opcode, size_t length)
{
    struct reply reply = {opcode, length, {0}};

    bus_read_once(&device->bus, opcode, reply.bytes, length);
    return reply;
}

void driver_ask_twice(struct device *device, uint8_t opcode, size_t length,
                      struct double_read *read)
{
    *read = (struct double_read){0};
    bus_ask(&device->bus, opcode, read->bytes[0], length);
    bus_ask(&device->bus, opcode, read->bytes[1], length);
}

bool double_read_agrees(const struct double_read *read)
{
    return memcmp(read->bytes[0], read->bytes[1], sizeof(read->bytes[0])) == 0;
}

uint8_t driver_settle_read(struct device *device, uint8_t opcode, const struct double_read *read)
{
    if (!double_read_agrees(read))
        bus_fail(&device->bus, STATUS_NO_DEVICE,
                 "two reads of register 0x%02x differ" BUS_NOISE_ADVICE, opcode);
    return read->bytes[0][0];
}

bool driver_should_survey(struct device *device, const struct refresh *refresh)
{
    if (!refresh->program || !device->consults_glass || device->glass.is_surveyed)
        return false;
    driver_can_check(device, CHECK_OF_CHIP); /* for the order of what is listed as unchecked */
    return driver_can_check(device, CHECK_OF_GLASS);
}

bool driver_take_own_vcom(struct device *device, uint8_t code)
{
    struct value vcom = vcom_of_code(device->panel->controller, code);

    if (vcom.kind != VALUE_PHYSICAL)
        return false;
    device->glass.own_vcom = vcom;
    device->glass.own_vcom_code = code;
    return true;
}

void driver_send_missing_vcom(struct device *device, const struct program *program)
{
    struct program alone = {.target = program->target};
    struct value vcom = device->panel->defaults[SETTING_VCOM];
    struct error error;

    if (device->glass.own_vcom.kind != VALUE_ABSENT)
        vcom = (struct value){.kind = VALUE_CODE, .number = device->glass.own_vcom_code};
    if (vcom.kind == VALUE_ABSENT || program_setting(program, SETTING_VCOM).kind != VALUE_ABSENT)
        return;
    if (!program_set(&alone, SETTING_VCOM, vcom, NULL, &error))
        bus_fail_with(&device->bus, &error);
    driver_send_registers(device, &alone.registers, (const bool[OPCODE_COUNT]){0});
}

struct entry *driver_add_band(struct device *device, struct document *document)
{
    if (document->entry_count == MOST_EXTRACTED_BANDS)
        bus_fail(&device->bus, STATUS_NO_DEVICE,
                 "the chip gives more than %d bands, which no OTP has room for" BUS_NOISE_ADVICE,
                 MOST_EXTRACTED_BANDS);
    return device->bus.failed ? NULL : &document->entries[document->entry_count++];
}

void driver_send_registers(struct device *device, const struct registers *registers,
                           const bool kept[OPCODE_COUNT])
{
    for (size_t i = 0; i < registers->count; i++) {
        const struct register_write *write = &registers->writes[i];

        if (controller_burns_with(device->panel->controller, write->opcode))
            bus_fail(&device->bus, STATUS_INVALID, "command 0x%02x burns or arms OTP; remove it",
                     write->opcode);
        if (!kept[write->opcode])
            bus_send(&device->bus, write->opcode, write->data, write->length);
    }
}

void driver_send_lut(struct device *device, const struct program *program)
{
    struct command command;

    for (size_t i = program->registers.count; program_command(program, i, &command); i++)
        bus_send(&device->bus, command.opcode, command.data, command.length);
}

void driver_send_plane(struct device *device, uint8_t opcode, const struct refresh *refresh,
                       enum mode mode, enum plane plane)
{
    struct buffer bits = {0};
    struct error error;

    picture_put_plane(&bits, refresh->picture, refresh->base, device->panel->controller->layout,
                      mode, plane);
    if (!buffer_check(&bits, &error))
        bus_fail_with(&device->bus, &error);
    bus_send(&device->bus, opcode, bits.data, bits.length);
    buffer_free(&bits);
}

void driver_make_resting(struct device *device, struct program *program, unsigned frames)
{
    struct error error;

    if (!program_resting(program, device->panel, frames, &error))
        bus_fail_with(&device->bus, &error);
}

uint64_t driver_await_refresh(struct device *device, const struct program *program)
{
    struct wait wait = {"the refresh", OTP_REFRESH_TIMEOUT_US, .precise = true};

    if (program) {
        bool assumed;
        uint64_t expected_us = program_duration_us(program, &assumed);

        wait.timeout_us = expected_us * (assumed ? SLOWEST_RATE_FACTOR : 2) + REFRESH_SLACK_US;
        wait.must_move = expected_us > 0;
    }
    return bus_wait(&device->bus, wait);
}

void driver_compare_reads(struct device *device, const struct otp_contents *first,
                          const struct otp_contents *second)
{
    struct difference difference = contents_compare(second, first, device_target(device));

    if (difference.count > 0)
        bus_fail(&device->bus, STATUS_NO_DEVICE, "two reads differ: %s" BUS_NOISE_ADVICE,
                 difference.text);
}
