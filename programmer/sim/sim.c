/* Making a simulator, and looking into one. */
#include <stdlib.h>
#include <string.h>

#include "programmer/sim/adapter.h"

struct sim_options sim_default_options(const char *controller, const char *panel_name,
                                       uint16_t width, uint16_t height)
{
    return (struct sim_options){
        .controller = controller,
        .panel_name = panel_name,
        .width = width,
        .height = height,
        .vcom_mv = -1200,
        .temperature_c = 25,
        .round_trip_us = 500,
    };
}

struct sim_wiring sim_default_wiring(void)
{
    return (struct sim_wiring){
        .model = FTDI_FT232H,
        .cs_pin = 3,
        .dc_pin = 4,
        .busy_pin = 5,
        .reset_pin = 6,
        .vpp_pin = 7,
        .power_pin = SIM_NO_PIN,
        .start_pin = SIM_NO_PIN,
        .lamp_pins = {SIM_NO_PIN, SIM_NO_PIN, SIM_NO_PIN},
    };
}

struct sim *sim_allocate(struct error *error)
{
    struct sim *sim = calloc(1, sizeof(*sim));

    if (sim)
        sim->panel.image = malloc(sizeof(*sim->panel.image));
    if (!sim || !sim->panel.image) {
        sim_free(sim);
        (void)FAIL_NO_MEMORY(error);
        return NULL;
    }
    sim->bench.wiring = sim_default_wiring();
    sim->panel.bench = &sim->bench;
    return sim;
}

static bool check_options(const struct sim_options *options, const struct sim_chip *chip,
                          struct error *error)
{
    if (options->width == 0 || options->width > chip->sources || options->height == 0 ||
        options->height > chip->gates)
        return FAIL(error, STATUS_INVALID, "the %s drives up to %u x %u pixels, not %u x %u",
                    chip->name, chip->sources, chip->gates, options->width, options->height);
    if (strlen(options->panel_name) >= SIM_NAME_SIZE)
        return FAIL(error, STATUS_INVALID, "the panel's name is longer than %d bytes",
                    SIM_NAME_SIZE - 1);
    if (options->vcom_mv < -4000 || options->vcom_mv > 0)
        return FAIL(error, STATUS_USAGE, "a simulated VCOM must be between -4V and 0V");
    if (options->temperature_c < -100 || options->temperature_c > 120)
        return FAIL(error, STATUS_USAGE, "a simulated temperature must be between -100C and 120C");
    if (options->round_trip_us > 1000000)
        return FAIL(error, STATUS_USAGE, "a simulated USB round trip can take 1 s at most");
    if (options->layout && strcmp(chip->name, "uc8151d") != 0)
        return FAIL(error, STATUS_USAGE, "only a simulated uc8151d has a choice of OTP layouts");
    return sim_habits_check(options, error);
}

bool sim_accept_options(struct sim *sim, const struct sim_options *options, struct error *error)
{
    struct sim_kept *kept = &sim->panel.kept;

    sim->panel.chip = sim_chip_named(options->controller);
    if (!sim->panel.chip)
        return FAIL(error, STATUS_INVALID, "the simulator has no model of that controller");
    if (!check_options(options, sim->panel.chip, error))
        return false;
    memcpy(kept->name, options->panel_name, strlen(options->panel_name) + 1);
    kept->options = *options;
    kept->options.controller = NULL;
    kept->options.panel_name = NULL;
    sim_panel_power_up(&sim->panel, SIM_NEVER_RESET);
    return true;
}

struct sim *sim_new(const struct sim_options *options, struct error *error)
{
    struct sim *sim = sim_allocate(error);

    if (!sim || !sim_accept_options(sim, options, error)) {
        sim_free(sim);
        return NULL;
    }

    struct sim_panel *panel = &sim->panel;
    panel->kept.stuck_bit = SIM_NO_BIT;
    panel->kept.border.shade = SIM_WHITE;
    memset(panel->image->glass, SIM_WHITE, sim_pixel_count(&panel->kept));
    memset(panel->kept.otp.cells, panel->chip->family->blank_otp, panel->chip->otp_bytes);
    panel->chip->family->program_at_factory(panel);
    return sim;
}

struct sim *sim_clone(const struct sim *sim, struct error *error)
{
    struct sim *clone = sim_allocate(error);

    if (!clone)
        return NULL;

    struct sim_image *image = clone->panel.image;
    *clone = *sim;
    clone->panel.image = image;
    memcpy(image->glass, sim->panel.image->glass, sim_pixel_count(&sim->panel.kept));
    for (size_t plane = 0; plane < ARRAY_SIZE(image->ram); plane++)
        memcpy(image->ram[plane], sim->panel.image->ram[plane],
               sim_ram_rows(&sim->panel) * sizeof(image->ram[0][0]));
    clone->panel.bench = &clone->bench;
    clone->reply = (struct buffer){0};
    clone->socket = NULL;
    clone->bench.record = NULL;
    return clone;
}

void sim_free(struct sim *sim)
{
    if (!sim)
        return;
    buffer_free(&sim->reply);
    free(sim->panel.image);
    free(sim);
}

struct sim_options sim_describe(const struct sim *sim)
{
    struct sim_options options = sim->panel.kept.options;

    options.controller = sim->panel.chip->name;
    options.panel_name = sim->panel.kept.name;
    return options;
}

void sim_set_faults(struct sim *sim, const struct sim_faults *faults)
{
    struct sim_kept *kept = &sim->panel.kept;

    kept->options.faults = *faults;
    kept->burns = 0;
    if (!faults->present[SIM_STUCK_BIT])
        kept->stuck_bit = SIM_NO_BIT;
    sim->panel.changed = true;
}

void sim_swap_panel(struct sim *sim, const struct sim *other)
{
    struct sim_panel *panel = &sim->panel;

    sim_fuses_interrupt(panel);
    panel->serial = (struct sim_serial){0};
    panel->removed = !other;
    if (other) {
        panel->chip = other->panel.chip;
        panel->kept = other->panel.kept;
        memcpy(panel->image->glass, other->panel.image->glass, sim_pixel_count(&panel->kept));
    }
    sim_panel_power_up(panel, SIM_UPSET);
    sim_pins_set(sim, sim->pins.values, sim->pins.outputs);
}

void sim_record_pixels(struct sim *sim, struct sim_stroke *pixels)
{
    sim->bench.record = pixels;
}

uint8_t *sim_screenshot_rgb(const struct sim *sim, struct error *error)
{
    size_t count = sim_pixel_count(&sim->panel.kept);
    uint8_t *rgb = malloc(3 * count);

    if (!rgb) {
        (void)FAIL_NO_MEMORY(error);
        return NULL;
    }
    for (size_t i = 0; i < count; i++)
        sim_pixel_rgb(sim->panel.image->glass[i], &rgb[3 * i]);
    return rgb;
}

struct sim_border sim_border(const struct sim *sim)
{
    return sim->panel.kept.border;
}

struct sim_otp *sim_otp(struct sim *sim)
{
    return &sim->panel.kept.otp;
}

size_t sim_otp_size(const struct sim *sim)
{
    return sim->panel.chip->otp_bytes;
}

bool sim_vpp_is_on(const struct sim *sim)
{
    return sim->bench.vpp_on;
}

struct sim_counters sim_counters(const struct sim *sim)
{
    return sim_bench_tally(&sim->bench);
}
