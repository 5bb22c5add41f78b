#include "programmer/link/fixture.h"

#include <unistd.h>

#include "formats/base/file.h"
#include "lutlib/base/names.h"
#include "programmer/link/fixture_gpio.h"
#include "programmer/link/fixture_station.h"

#define LEAST_CLOCK_HZ 100000
#define LEAST_SETTLE_US 10000 /* UC8175c p27 */
#define MOST_SETTLE_US 500000
#define USUAL_DISCHARGE_US 200000
#define LEAST_RESET_PULSE_US 100
#define MOST_RESET_PULSE_US 500000

static const char *const built_in_names[] = {"waveshare-hat", "inky", NULL};

/* The lines are those of the makers' drivers. Waveshare's RES# cuts the power if it is held low. */
static const char *const built_in_files[] = {
    "epdprog: 1\n"
    "gpio: {cs: 8, dc: 25, busy: 24, reset: 17, sck: 11, sda: 10, power: 18}\n"
    "reset_pulse: 2ms\n",

    "epdprog: 1\n"
    "gpio: {cs: 8, dc: 22, busy: 17, reset: 27, sck: 11, sda: 10}\n",
};

static const char *const pin_names[] = {"AD0", "AD1", "AD2", "AD3", "AD4", "AD5",
                                        "AD6", "AD7", "AC0", "AC1", "AC2", "AC3",
                                        "AC4", "AC5", "AC6", "AC7", NULL};
const char *const signal_names[SIGNAL_COUNT] = {"cs",    "dc",    "busy",         "reset", "vpp",
                                                "power", "start", "station_busy", "pass",  "fail"};

const char *pin_name(uint8_t pin)
{
    return pin < PIN_COUNT ? pin_names[pin] : "none";
}

struct fixture fixture_default(void)
{
    return (struct fixture){
        .pins = {3, 4, 5, 6, 7, PIN_NONE, PIN_NONE, PIN_NONE, PIN_NONE, PIN_NONE},
        .vpp_settle_us = LEAST_SETTLE_US,
        .power_settle_us = LEAST_POWER_WAIT_US,
        .power_discharge_us = USUAL_DISCHARGE_US,
    };
}

static enum signal_rest driven(bool level)
{
    return level ? REST_HIGH : REST_LOW;
}

enum signal_rest fixture_rest(const struct fixture *fixture, const struct fixture_state *state,
                              enum signal_role signal)
{
    switch (signal) {
    case SIGNAL_CS:
    case SIGNAL_RESET:
        return driven(state->supply == SUPPLY_ON);
    case SIGNAL_DC:
        return REST_LOW;
    case SIGNAL_BUSY:
    case SIGNAL_START:
        return REST_INPUT;
    case SIGNAL_VPP:
        return driven(fixture->vpp_active_low);
    case SIGNAL_POWER:
        return driven((state->supply != SUPPLY_OFF) != fixture->power_active_low);
    default:
        return driven(state->is_lit[signal]);
    }
}

bool fixture_wires(const struct fixture *fixture, enum signal_role signal, bool on_board)
{
    return on_board ? fixture->lines[signal].is_given : fixture->pins[signal] != PIN_NONE;
}

bool fixture_read_pin(const struct node *node, uint8_t *pin, struct error *error)
{
    int index = *pin;

    if (!node_choice(node, pin_names, &index, error))
        return false;
    if (node && index <= PIN_DATA_IN)
        return FAIL_AT(error, node->place, "AD0 to AD2 always carry SCK and SDA; use another pin");
    *pin = (uint8_t)index;
    return true;
}

static bool read_pins(const struct node *root, struct fixture *fixture, struct error *error)
{
    static const char *const keys[] = {"cs", "dc", "busy", "reset", "power", NULL};
    const struct node *pins = node_find(root, "pins");
    int64_t wires = 4;

    if (!node_expect_keys(pins, keys, error) ||
        !node_integer(node_find(root, "wires"), 3, 4, &wires, error))
        return false;
    for (size_t i = 0; i <= SIGNAL_POWER; i++)
        if (!fixture_read_pin(node_find(pins, signal_names[i]), &fixture->pins[i], error))
            return false;

    fixture->three_wire = wires == 3;

    const struct node *dc = node_find(pins, "dc");
    if (!dc)
        dc = node_find(node_find(root, "gpio"), "dc");
    if (fixture->three_wire && dc)
        return FAIL_AT(error, dc->key_place,
                       "with three wires D/C# is tied to ground; leave 'dc' out");
    if (fixture->three_wire)
        fixture->pins[SIGNAL_DC] = PIN_NONE;
    return true;
}

static bool read_rate(const struct node *node, int32_t *rate_hz, struct error *error)
{
    return node_quantity(node, UNIT_KILOHERTZ, rate_hz, error) &&
           (!node || *rate_hz >= LEAST_CLOCK_HZ ||
            FAIL_AT(error, node->place, "the clock must be at least %s",
                    quantity_text(LEAST_CLOCK_HZ, UNIT_KILOHERTZ).text));
}

static bool read_clock(const struct node *clock, struct fixture *fixture, struct error *error)
{
    static const char *const keys[] = {"write", "read", NULL};

    return node_expect_keys(clock, keys, error) &&
           read_rate(node_find(clock, "write"), &fixture->write_hz, error) &&
           read_rate(node_find(clock, "read"), &fixture->read_hz, error);
}

static bool read_reset_pulse(const struct node *node, int32_t *pulse_us, struct error *error)
{
    if (!node_quantity(node, UNIT_MILLISECOND, pulse_us, error))
        return false;
    if (node && (*pulse_us < LEAST_RESET_PULSE_US || *pulse_us > MOST_RESET_PULSE_US))
        return FAIL_AT(error, node->place, "'reset_pulse' must be from %s to %s",
                       quantity_text(LEAST_RESET_PULSE_US, UNIT_MILLISECOND).text,
                       quantity_text(MOST_RESET_PULSE_US, UNIT_MILLISECOND).text);
    return true;
}

static bool read_vpp(const struct node *vpp, struct fixture *fixture, struct error *error)
{
    static const char *const keys[] = {"pin", "active", "voltage", "settle", NULL};
    static const char *const levels[] = {"high", "low", NULL};
    const struct node *voltage;
    int level = 0;

    if (!node_expect_keys(vpp, keys, error) || !node_require(vpp, "voltage", &voltage, error) ||
        !node_quantity(voltage, UNIT_VOLT, &fixture->vpp_mv, error) ||
        !fixture_read_pin(node_find(vpp, "pin"), &fixture->pins[SIGNAL_VPP], error) ||
        !node_choice(node_find(vpp, "active"), levels, &level, error) ||
        !node_quantity(node_find(vpp, "settle"), UNIT_MILLISECOND, &fixture->vpp_settle_us, error))
        return false;
    fixture->vpp_active_low = level == 1;
    if (fixture->vpp_mv <= 0)
        return FAIL_AT(error, voltage->place, "give the supply's measured voltage, such as 7.75V");
    if (fixture->vpp_settle_us < LEAST_SETTLE_US || fixture->vpp_settle_us > MOST_SETTLE_US)
        return FAIL_AT(error, vpp->place, "'settle' must be from %dms to %dms",
                       LEAST_SETTLE_US / 1000, MOST_SETTLE_US / 1000);
    if (fixture->pins[SIGNAL_VPP] == PIN_DRIVEN_AT_POWER_UP)
        return FAIL_AT(error, vpp->place,
                       "the adapter drives AD4 whenever it is a serial port, which would switch "
                       "VPP; use AD7");
    return true;
}

/* Without a declared switch AD7 is still held low, unless it has another job. */
static bool check_pins_differ(const struct node *root, struct fixture *fixture, struct error *error)
{
    const struct node *pins = node_find(root, "pins");

    for (size_t i = 0; i < SIGNAL_COUNT; i++) {
        for (size_t earlier = 0; earlier < i; earlier++) {
            if (fixture->pins[i] != fixture->pins[earlier] || fixture->pins[i] == PIN_NONE)
                continue;
            if ((i != SIGNAL_VPP && earlier != SIGNAL_VPP) || fixture->vpp_mv)
                return FAIL_AT(error, pins ? pins->place : root->place,
                               "'%s' and '%s' are both on %s; give each a pin of its own",
                               signal_names[earlier], signal_names[i], pin_name(fixture->pins[i]));
            fixture->pins[SIGNAL_VPP] = PIN_NONE;
        }
    }
    return true;
}

static bool read_root(const struct node *root, struct fixture *fixture, struct error *error)
{
    static const char *const keys[] = {"epdprog",    "pins",    "gpio",        "wires",
                                       "write_only", "clock",   "reset_pulse", "vpp",
                                       "supply",     "station", NULL};

    return node_expect_keys(root, keys, error) && node_expect_version(root, "epdprog", error) &&
           read_pins(root, fixture, error) &&
           fixture_read_gpio(node_find(root, "gpio"), fixture, error) &&
           node_boolean(node_find(root, "write_only"), &fixture->is_write_only, error) &&
           read_reset_pulse(node_find(root, "reset_pulse"), &fixture->reset_pulse_us, error) &&
           read_clock(node_find(root, "clock"), fixture, error) &&
           (!node_find(root, "vpp") || read_vpp(node_find(root, "vpp"), fixture, error)) &&
           fixture_read_station(root, fixture, error) && check_pins_differ(root, fixture, error);
}

bool fixture_is_built_in(const char *name, const char *path)
{
    return names_find(built_in_names, name) >= 0 &&
           (access(path, F_OK) != 0 || file_is_folder(path));
}

static bool load(const char *path, struct buffer *text, struct error *error)
{
    if (fixture_is_built_in(path, path)) {
        buffer_puts(text, built_in_files[names_find(built_in_names, path)]);
        return buffer_check(text, error);
    }
    if (file_read(path, YAML_MAX_BYTES, text, error))
        return true;
    if (error->status == STATUS_USAGE && !*path_extension(path))
        for (const char *const *name = built_in_names; *name; name++)
            error_append(error, "%s%s", name == built_in_names ? "; built in are " : ", ", *name);
    return false;
}

bool fixture_read(const char *path, struct fixture *fixture, struct error *error)
{
    struct buffer text = {0};
    struct arena arena = {0};
    const struct node *root;

    *fixture = fixture_default();
    bool ok = load(path, &text, error) &&
              yaml_parse(&arena, text.data, text.length, &root, error) &&
              read_root(root, fixture, error);
    if (!ok)
        error_name_file(error, path);
    arena_free(&arena);
    buffer_free(&text);
    return ok;
}
