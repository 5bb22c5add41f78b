#include "tests/support/sim_host.h"

#include <stdio.h>

#include "lutlib/base/buffer.h"
#include "lutlib/base/quantity.h"

#define MOST_BYTES 8192

static size_t from_hex(const char *hex, uint8_t bytes[MOST_BYTES])
{
    struct error error;
    size_t length = 0;

    if (hex[0])
        assert_succeeds(hex_parse(hex, NO_PLACE, bytes, MOST_BYTES, &length, &error), &error);
    return length;
}

void assert_bytes(const uint8_t *bytes, const char *hex)
{
    uint8_t expected[MOST_BYTES];
    size_t length = from_hex(hex, expected);

    assert_memory_equal(bytes, expected, length);
}

static bool flush(struct host *host, struct buffer *out)
{
    bool ok = host->port.write(host->port.context, out->data, out->length, &host->error);

    buffer_free(out);
    return ok;
}

bool host_write(struct host *host, const char *hex)
{
    uint8_t bytes[MOST_BYTES];
    size_t length = from_hex(hex, bytes);

    return host->port.write(host->port.context, bytes, length, &host->error);
}

static size_t take_reply(struct host *host, uint8_t *bytes, size_t capacity)
{
    size_t length = 0;

    assert_succeeds(host->port.read(host->port.context, bytes, capacity, &length, &host->error),
                    &host->error);
    return length;
}

void host_assert_reply(struct host *host, const char *hex)
{
    uint8_t reply[MOST_BYTES];

    assert_int_equal(take_reply(host, reply, sizeof(reply)), (strlen(hex) + 1) / 3);
    assert_bytes(reply, hex);
}

static void put_pins(struct buffer *out, int values, int outputs)
{
    buffer_append(out, (const uint8_t[]){0x80, (uint8_t)values, (uint8_t)outputs}, 3);
}

static void set_pin(struct host *host, int pin, bool level, uint32_t hold_us)
{
    struct buffer out = {0};

    host->pins = (uint8_t)(level ? host->pins | pin : host->pins & ~pin);
    put_pins(&out, host->pins, HOST_OUTPUTS);
    flush(host, &out);
    host->port.pause(host->port.context, hold_us);
}

static void begin_word(const struct host *host, struct buffer *out, bool is_data)
{
    put_pins(out, (host->pins & ~HOST_CS) | (is_data ? HOST_DC : 0), HOST_OUTPUTS);
    if (host->three_wire)
        buffer_append(out, (const uint8_t[]){0x13, 0x00, is_data ? 0x80 : 0x00}, 3);
}

static void put_word(const struct host *host, struct buffer *out, bool is_data, uint8_t byte)
{
    begin_word(host, out, is_data);
    buffer_append(out, (const uint8_t[]){0x11, 0x00, 0x00, byte}, 4);
}

void host_send(struct host *host, uint8_t opcode, const uint8_t *data, size_t length)
{
    struct buffer out = {0};

    put_word(host, &out, false, opcode);
    for (size_t i = 0; i < length; i++)
        put_word(host, &out, true, data[i]);
    put_pins(&out, host->pins, HOST_OUTPUTS);
    flush(host, &out);
}

void host_fill(struct host *host, uint8_t opcode, uint8_t byte, size_t length)
{
    uint8_t data[MOST_BYTES];

    memset(data, byte, sizeof(data));
    host_send(host, opcode, data, length);
}

void host_send_padded(struct host *host, uint8_t opcode, const char *hex, size_t length)
{
    uint8_t data[MOST_BYTES] = {0};

    from_hex(hex, data);
    host_send(host, opcode, data, length);
}

void host_read(struct host *host, int opcode, uint8_t *bytes, size_t length)
{
    struct buffer out = {0};

    if (opcode != HOST_NO_OPCODE)
        put_word(host, &out, false, (uint8_t)opcode);
    for (size_t i = 0; i < length; i++) {
        if (host->ultrachip)
            put_pins(&out, host->pins, HOST_OUTPUTS);
        begin_word(host, &out, true);
        put_pins(&out, (host->pins & ~HOST_CS) | HOST_DC, HOST_OUTPUTS & ~HOST_OUT);
        buffer_append(&out, (const uint8_t[]){0x20, 0x00, 0x00, 0x87}, 4);
        flush(host, &out);
        assert_int_equal(take_reply(host, &bytes[i], 1), 1);
    }
    set_pin(host, HOST_CS, true, 0);
}

void host_assert_reads(struct host *host, int opcode, const char *hex)
{
    uint8_t bytes[MOST_BYTES];

    host_read(host, opcode, bytes, from_hex(hex, bytes));
    assert_bytes(bytes, hex);
}

bool host_sees_busy(struct host *host)
{
    uint8_t levels = 0;

    host_write(host, "81 87");
    assert_int_equal(take_reply(host, &levels, 1), 1);
    return !!(levels & HOST_BUSY) != host->ultrachip;
}

static void run_step(struct host *host, const char *step)
{
    uint8_t bytes[MOST_BYTES];

    if (strcmp(step, "wait") == 0) {
        host_write(host, host->ultrachip ? "88" : "89");
    } else if (strcmp(step, "reset") == 0) {
        set_pin(host, HOST_RESET, false, 200);
        set_pin(host, HOST_RESET, true, 2000);
    } else if (strncmp(step, "vpp ", 4) == 0) {
        set_pin(host, HOST_VPP, strcmp(step, "vpp on") == 0, 10000);
    } else {
        size_t length = from_hex(step, bytes);

        require(length > 0);
        host_send(host, bytes[0], bytes + 1, length - 1);
    }
}

void host_run(struct host *host, const char *steps)
{
    while (*steps) {
        char step[256];
        size_t length = strcspn(steps, ",");

        snprintf(step, sizeof(step), "%.*s", (int)length, steps);
        run_step(host, step);
        steps += length + strspn(steps + length, ", ");
    }
}

unsigned host_busy_ms(struct host *host, const char *steps)
{
    uint64_t before_us = sim_counters(host->sim).busy_us;

    host_run(host, steps);
    return (unsigned)((sim_counters(host->sim).busy_us - before_us) / 1000);
}

unsigned host_pixel(const struct host *host, unsigned x, unsigned y)
{
    struct error error;
    uint8_t *rgb = sim_screenshot_rgb(host->sim, &error);

    assert_succeeds(rgb, &error);

    const uint8_t *pixel = &rgb[3 * (y * sim_describe(host->sim).width + x)];
    unsigned colour = (unsigned)(pixel[0] << 16 | pixel[1] << 8 | pixel[2]);
    free(rgb);
    return colour;
}

struct sim_options host_options(const char *controller, const char *fault)
{
    struct sim_options options = sim_default_options(controller, "test", 16, 8);
    struct error error;

    if (fault)
        assert_succeeds(sim_faults_add(&options.faults, fault, &error), &error);
    return options;
}

struct host host_on_port(const struct port *port, bool three_wire)
{
    struct host host = {.sim = sim_of_port(port), .port = *port, .three_wire = three_wire};

    host.ultrachip = sim_describe(host.sim).controller[0] != 's';
    host.pins = HOST_CS | HOST_RESET;
    host_write(&host, "8a 86 1d 00");
    host_run(&host, "reset");
    return host;
}

struct host host_start_with(const struct sim_options *options, const struct sim_wiring *wiring)
{
    struct sim_wiring usual = sim_default_wiring();
    struct error error;
    struct port port;
    struct sim *sim = sim_new(options, &error);

    assert_succeeds(sim && sim_connect(sim, wiring ? wiring : &usual, &port, &error), &error);
    return host_on_port(&port, wiring && wiring->three_wire);
}

struct host host_start(const char *controller, const char *fault)
{
    struct sim_options options = host_options(controller, fault);

    return host_start_with(&options, NULL);
}

void host_finish(struct host *host)
{
    struct sim_counters counters = sim_counters(host->sim);

    sim_free(host->sim);
    assert_string_equal(counters.first_violation, "");
}

void host_finish_in_violation(struct host *host, const char *words)
{
    struct sim_counters counters = sim_counters(host->sim);

    sim_free(host->sim);
    assert_contains(counters.first_violation, words);
    assert_contains(host->error.message, "protocol violation");
    assert_int_equal(host->error.status, STATUS_NO_DEVICE);
}
