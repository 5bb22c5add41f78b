/* The wires from the header to the panel, which is on the simulator's default pins. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tests/pi/kernel.h"

const char *pi_setting(const char *name)
{
    char variable[64];

    snprintf(variable, sizeof(variable), "EPDWAVE_PI_%s", name);
    const char *value = getenv(variable);
    return value ? value : "";
}

long pi_number(const char *name)
{
    return strtol(pi_setting(name), NULL, 10);
}

bool pi_is(const char *name, const char *value)
{
    return strcmp(pi_setting(name), value) == 0;
}

/* The lines of the HAT, looked up once, since every edge needs them. A power line of 0 is none. */
static struct {
    long dc;
    long busy;
    long reset;
    long power;
    bool is_one_way;
} hat;

static void take_spi_pins(struct pi *pi)
{
    pi->pins[PI_MOSI].function = PI_SPI;
    pi->pins[PI_SCLK].function = PI_SPI;
    if (!pi_is("SPI", "no-cs"))
        pi->pins[PI_CE0] = (struct pi_pin){PI_OUTPUT, true, .consumer = "spi0 CS0"};
}

void pi_boot(struct pi *pi)
{
    struct sim_wiring wiring = sim_default_wiring();
    struct error error;
    struct port port;

    hat.dc = pi_number("DC");
    hat.busy = pi_number("BUSY");
    hat.reset = pi_number("RESET");
    hat.power = pi_number("POWER");
    hat.is_one_way = pi_is("SHIFTER", "one-way");
    wiring.three_wire = pi_number("WIRES") == 3;
    wiring.vpp_pin = SIM_NO_PIN;
    pi->model = pi_number("MODEL");
    pi->sim = sim_load(pi_setting("FILE"), &error);
    if (!pi->sim || !sim_connect(pi->sim, &wiring, &port, &error)) {
        fprintf(stderr, "the stand-in has no panel: %s\n", error.message);
        abort();
    }

    /* From reset, GPIO0 to GPIO8 are pulled up and the rest down. */
    for (unsigned line = 0; line <= PI_CE0; line++)
        pi->pins[line].is_pulled_up = true;
    if (!pi_is("SPI", "off"))
        take_spi_pins(pi);
    if (pi_number("TAKEN"))
        pi->pins[pi_number("TAKEN")].consumer = "lg";
    pi_drive(pi);
    pi->sim->bench.now += SIM_SECOND;
}

void pi_shut_down(struct pi *pi)
{
    struct sim_counters counters = sim_counters(pi->sim);
    FILE *log = fopen(pi_setting("LOG"), "we");
    struct error error;

    if (!log || !sim_save(pi->sim, pi_setting("FILE"), &error))
        abort();
    fprintf(log,
            "{\"violation\": \"%s\", \"contended_bits\": %u, \"burns\": %u, \"spi_mode\": %u, "
            "\"spi_messages\": %u, \"spi_has_its_pins\": %d, \"longest_reset_us\": %u}\n",
            counters.first_violation, counters.contended_bits, counters.burns, pi->spi_mode,
            pi->spi_messages,
            pi->pins[PI_MOSI].function == PI_SPI && pi->pins[PI_SCLK].function == PI_SPI,
            (unsigned)(pi->longest_reset / SIM_TICKS_PER_US));
    fclose(log);
    sim_free(pi->sim);
    pi->sim = NULL;
}

static bool own_level(const struct pi *pi, long line)
{
    const struct pi_pin *pin = &pi->pins[line];

    return pin->function == PI_INPUT ? pin->is_pulled_up : pin->level;
}

static bool drives_sda(const struct pi *pi)
{
    enum pi_function function = pi->pins[PI_MOSI].function;

    return function == PI_OUTPUT || (function == PI_SPI && !pi->spi_listens);
}

/* Only pulses count: RES# is also low while the supply comes and goes. */
static void time_reset(struct pi *pi)
{
    const struct pi_pin *reset = &pi->pins[hat.reset];
    uint64_t now = pi->sim->bench.now;
    bool is_high = reset->function == PI_OUTPUT && reset->level;

    if (pi->reset_fell_at && is_high)
        pi->longest_reset = MAX(pi->longest_reset, now - pi->reset_fell_at);
    if (reset->function != PI_OUTPUT || reset->level)
        pi->reset_fell_at = 0;
    else if (pi->reset_was_high)
        pi->reset_fell_at = now;
    pi->reset_was_high = is_high;
}

/* A panel without power is taken for one that is held in reset. */
void pi_drive(struct pi *pi)
{
    const struct sim_wiring *wiring = &pi->sim->bench.wiring;
    bool runs = own_level(pi, hat.reset) && (!hat.power || own_level(pi, hat.power));
    unsigned values = (unsigned)own_level(pi, PI_SCLK) << SIM_PIN_SCK |
                      (unsigned)own_level(pi, PI_MOSI) << SIM_PIN_OUT |
                      (unsigned)own_level(pi, PI_CE0) << wiring->cs_pin |
                      (unsigned)own_level(pi, hat.dc) << wiring->dc_pin |
                      (unsigned)runs << wiring->reset_pin;
    unsigned outputs = 1U << SIM_PIN_SCK | (unsigned)drives_sda(pi) << SIM_PIN_OUT |
                       1U << wiring->cs_pin | 1U << wiring->dc_pin | 1U << wiring->reset_pin;

    time_reset(pi);
    sim_pins_set(pi->sim, (uint16_t)values, (uint16_t)outputs);
}

bool pi_level(struct pi *pi, unsigned line)
{
    bool is_pulled_up = pi->pins[line].is_pulled_up;

    if (line == PI_MOSI && !drives_sda(pi)) {
        int level = hat.is_one_way ? SIM_FLOATING : sim_serial_output(&pi->sim->panel);

        return level == SIM_FLOATING ? is_pulled_up : level;
    }
    if ((long)line == hat.busy && sim_panel_is_present(&pi->sim->panel))
        return sim_panel_busy_pin(&pi->sim->panel);
    return own_level(pi, (long)line);
}
