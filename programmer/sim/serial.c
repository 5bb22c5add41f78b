/* The controller's end of the bus, edge by edge: SSD1681 p10-12, UC8175 p30-31. */
#include "programmer/sim/panel.h"

#define WORD_BITS 8

static bool is_reading(const struct sim_panel *panel)
{
    const struct sim_serial *serial = &panel->serial;

    return serial->selected && serial->is_data && panel->command && panel->command->give &&
           (serial->has_flag || !panel->bench->wiring.three_wire);
}

static void end_word(struct sim_serial *serial)
{
    serial->bits = 0;
    serial->bit_shown = 0;
    serial->has_flag = false;
    serial->has_output = false;
    serial->words++;
}

void sim_serial_select(struct sim_panel *panel, bool selected)
{
    struct sim_serial *serial = &panel->serial;

    if (selected == serial->selected)
        return;
    if (serial->bits > 0 || serial->has_flag) {
        if (serial->bits < WORD_BITS && panel->wakefulness == SIM_AWAKE)
            sim_bench_violation(panel->bench, "CS# rose in the middle of a word");
        end_word(serial);
    }
    serial->selected = selected;
    serial->words = 0;
}

void sim_serial_set_dc_pin(struct sim_panel *panel, bool level)
{
    struct sim_serial *serial = &panel->serial;

    if (panel->bench->wiring.three_wire || level == serial->is_data)
        return;
    if (serial->bits > 0)
        sim_bench_violation(panel->bench, "D/C# changed in the middle of a word");
    if (serial->words > 0 &&
        panel->bench->now - serial->rose_at < SIM_US(panel->chip->dc_hold_ns) / 1000)
        sim_bench_violation(panel->bench, "D/C# was held for less than %u ns",
                            panel->chip->dc_hold_ns);
    serial->is_data = level;
}

int sim_serial_peek(const struct sim_panel *panel)
{
    const struct sim_serial *serial = &panel->serial;

    if (!is_reading(panel) || !serial->has_output || serial->output == SIM_FLOATING)
        return SIM_FLOATING;
    return serial->output >> (WORD_BITS - 1 - serial->bit_shown) & 1;
}

int sim_serial_output(struct sim_panel *panel)
{
    struct sim_serial *serial = &panel->serial;

    if (!is_reading(panel))
        return SIM_FLOATING;
    if (!serial->has_output) {
        serial->output = sim_decoder_give(panel);
        serial->has_output = true;
    }
    return sim_serial_peek(panel);
}

/* Each family is held to the one framing that its figures show. */
static void check_read_framing(struct sim_panel *panel)
{
    if (panel->chip->family->selects_per_read_byte)
        sim_require(panel, panel->serial.words == 0, "was read without a CS# pulse for each byte");
    else
        sim_require(panel, panel->serial.words > 0, "was read after CS# had risen");
}

static void check_cycle(struct sim_panel *panel, bool reading)
{
    uint32_t limit_hz = reading ? panel->chip->read_hz : panel->chip->write_hz;
    uint64_t cycle = panel->bench->now - panel->serial.rose_at;

    panel->serial.cycle = cycle;
    if (cycle < SIM_SECOND && cycle * limit_hz < SIM_SECOND)
        sim_bench_violation(panel->bench, "SCK is faster than the %s's %u kHz for a %s",
                            panel->chip->name, limit_hz / 1000, reading ? "read" : "write");
}

static void deliver(struct sim_panel *panel)
{
    end_word(&panel->serial);
    if (panel->serial.is_data)
        sim_decoder_take(panel, panel->serial.shifted_in);
    else
        sim_decoder_command(panel, panel->serial.shifted_in);
}

void sim_serial_rise(struct sim_panel *panel, bool sda)
{
    struct sim_serial *serial = &panel->serial;
    bool reading = is_reading(panel);

    if (!serial->selected)
        return;
    if (panel->bench->wiring.three_wire && !serial->has_flag) {
        serial->has_flag = true;
        serial->is_data = sda;
        return;
    }
    if (serial->bits > 0)
        check_cycle(panel, reading);
    else if (reading)
        check_read_framing(panel);
    serial->rose_at = panel->bench->now;
    serial->shifted_in = (uint8_t)(serial->shifted_in << 1 | sda);
    if (++serial->bits == WORD_BITS && !reading)
        deliver(panel);
}

void sim_serial_take_middle(struct sim_panel *panel, uint8_t sda, uint64_t cycle)
{
    struct sim_serial *serial = &panel->serial;

    serial->shifted_in = (uint8_t)((unsigned)serial->shifted_in << SIM_MIDDLE_BITS |
                                   sim_bits(sda, 1, SIM_MIDDLE_BITS));
    serial->bits += SIM_MIDDLE_BITS;
    serial->bit_shown = serial->bits;
    serial->rose_at += SIM_MIDDLE_BITS * cycle;
}

void sim_serial_fall(struct sim_panel *panel)
{
    struct sim_serial *serial = &panel->serial;

    if (serial->bits == WORD_BITS)
        end_word(serial);
    serial->bit_shown = serial->bits;
}
