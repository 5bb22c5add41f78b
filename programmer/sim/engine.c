/* The MPSSE command processor of FTDI's high-speed chips (AN_108), without JTAG's TMS. */
#include "programmer/sim/adapter.h"

/* The bits of a shifting opcode. */
enum {
    WRITES_ON_FALL = 0x01,
    COUNTS_BITS = 0x02,
    READS_ON_FALL = 0x04,
    LSB_FIRST = 0x08,
    WRITES = 0x10,
    READS = 0x20,
    FIRST_TMS_OPCODE = 0x40,
};

enum {
    SET_LOW_PINS = 0x80,
    GET_LOW_PINS = 0x81,
    SET_HIGH_PINS = 0x82,
    GET_HIGH_PINS = 0x83,
    LOOPBACK_ON = 0x84,
    LOOPBACK_OFF = 0x85,
    SET_DIVISOR = 0x86,
    SEND_NOW = 0x87,
    WAIT_FOR_HIGH = 0x88,
    WAIT_FOR_LOW = 0x89,
    FAST_CLOCK = 0x8a,
    SLOW_CLOCK = 0x8b,
    THREE_PHASE_ON = 0x8c,
    THREE_PHASE_OFF = 0x8d,
    CLOCK_BITS = 0x8e,
    CLOCK_BYTES = 0x8f,
    ADAPTIVE_OFF = 0x97,
    CLOCK_UNTIL_HIGH = 0x9c,
    CLOCK_UNTIL_LOW = 0x9d,
    SET_OPEN_DRAIN = 0x9e,
    BAD_OPCODE_REPLY = 0xfa,
};

/* AN_114: a pin command holds the pins for about 0.2 us. */
#define PIN_COMMAND_TICKS 12

static bool is_shift(uint8_t opcode)
{
    return opcode < FIRST_TMS_OPCODE && opcode & (WRITES | READS);
}

static size_t argument_count(uint8_t opcode)
{
    if (is_shift(opcode))
        return opcode & COUNTS_BITS && !(opcode & WRITES) ? 1 : 2;
    switch (opcode) {
    case SET_LOW_PINS:
    case SET_HIGH_PINS:
    case SET_DIVISOR:
    case CLOCK_BYTES:
    case CLOCK_UNTIL_HIGH:
    case CLOCK_UNTIL_LOW:
    case SET_OPEN_DRAIN:
        return 2;
    default:
        return opcode == CLOCK_BITS;
    }
}

static uint64_t phase_ticks(const struct sim_engine *engine)
{
    return (uint64_t)(engine->divisor + 1) * (engine->fast_clock ? 1 : 5);
}

static uint64_t cycle_ticks(const struct sim_engine *engine)
{
    return phase_ticks(engine) * (engine->three_phase ? 3 : 2);
}

static bool sample(struct sim *sim)
{
    return sim_pins_level(sim, sim->engine.loopback ? SIM_PIN_OUT : SIM_PIN_IN);
}

/* Both sides sample just before an edge and change their outputs just after it. */
static bool shift_bit(struct sim *sim, uint8_t opcode, bool out)
{
    bool idles_high = sim->pins.values >> SIM_PIN_SCK & 1;
    bool writes_on_first_edge = !!(opcode & WRITES_ON_FALL) == idles_high;
    bool reads_on_first_edge = !!(opcode & READS_ON_FALL) == idles_high;
    uint64_t began_at = sim->bench.now;
    bool in = false;

    if (opcode & WRITES && !writes_on_first_edge)
        sim_pins_set_data(sim, out);
    sim->bench.now += phase_ticks(&sim->engine);
    if (opcode & READS && reads_on_first_edge)
        in = sample(sim);
    sim_pins_set_clock(sim, !idles_high);
    if (opcode & WRITES)
        sim_pins_set_data(sim, out);
    sim->bench.now = began_at + cycle_ticks(&sim->engine);
    if (opcode & READS && !reads_on_first_edge)
        in = sample(sim);
    sim_pins_set_clock(sim, idles_high);
    if (sim->panel.serial.selected)
        sim->bench.wire_ticks += sim->bench.now - began_at;
    return in;
}

/* SPI mode 0, a whole byte. */
static bool is_plain_byte(const struct sim *sim, uint8_t opcode, unsigned bits)
{
    return bits == 8 && !(opcode & (LSB_FIRST | READS_ON_FALL)) &&
           (!(opcode & WRITES) || opcode & WRITES_ON_FALL) && !sim->engine.loopback;
}

/* The bits of a short read that were not clocked in are undefined; here they are ones. */
static void shift(struct sim *sim, uint8_t opcode, uint8_t out, unsigned bits)
{
    unsigned in = 0xff;

    for (unsigned bit = 0; bit < bits; bit++) {
        uint8_t middle;

        if (bit == 1 && is_plain_byte(sim, opcode, bits) &&
            sim_pins_shift_middle(sim, opcode & WRITES ? &out : NULL, cycle_ticks(&sim->engine),
                                  &middle)) {
            in = in << SIM_MIDDLE_BITS | sim_bits(middle, 1, SIM_MIDDLE_BITS);
            bit += SIM_MIDDLE_BITS;
        }
        if (opcode & LSB_FIRST)
            in = in >> 1 | (unsigned)shift_bit(sim, opcode, out >> bit & 1) << 7;
        else
            in = in << 1 | shift_bit(sim, opcode, out >> (7 - bit) & 1);
    }
    if (opcode & READS)
        buffer_put(&sim->reply, (uint8_t)in);
}

static void start_shift(struct sim *sim, const uint8_t *header, size_t count)
{
    if (header[0] & COUNTS_BITS) {
        shift(sim, header[0], header[2], (header[1] & 7U) + 1);
    } else if (header[0] & WRITES) {
        sim->engine.payload_left = count;
    } else {
        for (size_t i = 0; i < count; i++)
            shift(sim, header[0], 0, 8);
    }
}

static void run_clock(struct sim *sim, size_t cycles)
{
    if (!sim->panel.serial.selected) {
        sim->bench.now += cycles * cycle_ticks(&sim->engine);
        return;
    }
    for (size_t i = 0; i < cycles; i++)
        shift_bit(sim, 0, false);
}

static void run_clock_until(struct sim *sim, bool level, size_t bytes)
{
    for (size_t i = 0; i < bytes && sim_pins_level(sim, SIM_PIN_WAIT) != level; i++)
        run_clock(sim, 8);
}

/* The end of the panel's work is the only thing that can change a pin while the engine waits. */
static void wait_for(struct sim *sim, bool level)
{
    if (sim_pins_level(sim, SIM_PIN_WAIT) != level)
        sim->bench.now = MAX(sim->bench.now, sim->panel.busy_until);
    sim->engine.stalled = sim_pins_level(sim, SIM_PIN_WAIT) != level;
}

static bool has_pins(struct sim *sim, unsigned first)
{
    if (first == 0 || sim->bench.wiring.model != FTDI_FT4232H)
        return true;
    sim_bench_violation(&sim->bench, "the FT4232H has no AC pins");
    return false;
}

static void set_pins(struct sim *sim, unsigned first, unsigned values, unsigned outputs)
{
    unsigned others = ~(0xffU << first);

    if (has_pins(sim, first))
        sim_pins_set(sim, (uint16_t)((sim->pins.values & others) | values << first),
                     (uint16_t)((sim->pins.outputs & others) | outputs << first));
    sim->bench.now += PIN_COMMAND_TICKS;
}

static void get_pins(struct sim *sim, unsigned first)
{
    unsigned levels = 0;

    if (has_pins(sim, first)) {
        for (unsigned pin = 0; pin < 8; pin++)
            levels |= (unsigned)sim_pins_level(sim, first + pin) << pin;
    }
    buffer_put(&sim->reply, (uint8_t)levels);
    sim->bench.now += PIN_COMMAND_TICKS;
}

static bool change_setting(struct sim_engine *engine, uint8_t opcode, uint16_t argument)
{
    if (opcode == SET_DIVISOR)
        engine->divisor = argument;
    else if (opcode == LOOPBACK_ON || opcode == LOOPBACK_OFF)
        engine->loopback = opcode == LOOPBACK_ON;
    else if (opcode == FAST_CLOCK || opcode == SLOW_CLOCK)
        engine->fast_clock = opcode == FAST_CLOCK;
    else if (opcode == THREE_PHASE_ON || opcode == THREE_PHASE_OFF)
        engine->three_phase = opcode == THREE_PHASE_ON;
    else if (opcode == SEND_NOW)
        engine->reply_is_due = true;
    else
        return opcode == ADAPTIVE_OFF || (opcode == SET_OPEN_DRAIN && argument == 0);
    return true;
}

static void execute(struct sim *sim, const uint8_t *header)
{
    uint8_t opcode = header[0];
    uint16_t argument = (uint16_t)(header[1] | header[2] << 8);
    size_t count = argument + 1U;

    if (is_shift(opcode))
        start_shift(sim, header, count);
    else if (opcode == SET_LOW_PINS || opcode == SET_HIGH_PINS)
        set_pins(sim, opcode == SET_LOW_PINS ? 0 : 8, header[1], header[2]);
    else if (opcode == GET_LOW_PINS || opcode == GET_HIGH_PINS)
        get_pins(sim, opcode == GET_LOW_PINS ? 0 : 8);
    else if (opcode == CLOCK_BITS || opcode == CLOCK_BYTES)
        run_clock(sim, opcode == CLOCK_BITS ? (header[1] & 7U) + 1 : 8 * count);
    else if (opcode == CLOCK_UNTIL_HIGH || opcode == CLOCK_UNTIL_LOW)
        run_clock_until(sim, opcode == CLOCK_UNTIL_HIGH, count);
    else if (opcode == WAIT_FOR_HIGH || opcode == WAIT_FOR_LOW)
        wait_for(sim, opcode == WAIT_FOR_HIGH);
    else if (!change_setting(&sim->engine, opcode, argument))
        buffer_append(&sim->reply, (const uint8_t[]){BAD_OPCODE_REPLY, opcode}, 2);
    if (opcode != GET_LOW_PINS && opcode != GET_HIGH_PINS && opcode != SEND_NOW)
        sim->engine.did_more_than_poll = true;
}

static void take(struct sim *sim, uint8_t byte)
{
    struct sim_engine *engine = &sim->engine;

    if (engine->payload_left > 0) {
        engine->payload_left--;
        engine->did_more_than_poll = true;
        shift(sim, engine->header[0], byte, 8);
        return;
    }
    engine->header[engine->header_length++] = byte;
    if (engine->header_length > argument_count(engine->header[0])) {
        engine->header_length = 0;
        execute(sim, engine->header);
    }
}

/* A full buffer toward the host stops the engine, and then the one from the host fills too. */
bool sim_engine_feed(struct sim *sim, const uint8_t *bytes, size_t length)
{
    static const size_t buffer_bytes[] = {
        [FTDI_FT232H] = 1024,
        [FTDI_FT2232H] = 4096,
        [FTDI_FT4232H] = 2048,
    };
    struct sim_engine *engine = &sim->engine;
    size_t room = buffer_bytes[sim->bench.wiring.model];

    for (size_t i = 0; i < length; i++) {
        engine->backlog = engine->stalled || sim->reply.length > room ? engine->backlog + 1 : 0;
        if (engine->backlog > room)
            return false;
        if (!engine->stalled)
            take(sim, bytes[i]);
    }
    return true;
}
