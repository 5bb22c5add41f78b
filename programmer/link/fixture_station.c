#include "programmer/link/fixture_station.h"

#include <strings.h>

#include "programmer/link/fixture_gpio.h"

#define MOST_POWER_WAIT_US 5000000

static bool read_wait(const struct node *node, int32_t *wait_us, struct error *error)
{
    if (!node_quantity(node, UNIT_MILLISECOND, wait_us, error))
        return false;
    if (node && (*wait_us < LEAST_POWER_WAIT_US || *wait_us > MOST_POWER_WAIT_US))
        return FAIL_AT(error, node->place, "'%s' must be from %dms to %dms", node->key,
                       LEAST_POWER_WAIT_US / 1000, MOST_POWER_WAIT_US / 1000);
    return true;
}

static bool read_supply(const struct node *supply, struct fixture *fixture, struct error *error)
{
    static const char *const keys[] = {"active", "settle", "discharge", NULL};
    static const char *const levels[] = {"high", "low", NULL};
    int level = 0;

    if (!node_expect_keys(supply, keys, error) ||
        !node_choice(node_find(supply, "active"), levels, &level, error) ||
        !read_wait(node_find(supply, "settle"), &fixture->power_settle_us, error) ||
        !read_wait(node_find(supply, "discharge"), &fixture->power_discharge_us, error))
        return false;
    fixture->power_active_low = level == 1;
    if (supply && !fixture_wires(fixture, SIGNAL_POWER, false) &&
        !fixture_wires(fixture, SIGNAL_POWER, true))
        return FAIL_AT(error, supply->place,
                       "nothing switches the supply; add 'power' to 'pins' or 'gpio'");
    return true;
}

static bool check_rests(const struct node *node, uint8_t pin, struct error *error)
{
    if (pin != PIN_DRIVEN_AT_POWER_UP)
        return true;
    return FAIL_AT(error, node->place,
                   "the adapter drives AD4 whenever it is a serial port; put '%s' on another pin",
                   node->key);
}

static bool read_signal(const struct node *node, enum signal_role signal, bool has_gpio,
                        struct fixture *fixture, struct error *error)
{
    if (!node)
        return true;

    bool names_pin = strncasecmp(node->text, "AD", 2) == 0 || strncasecmp(node->text, "AC", 2) == 0;
    if (has_gpio && !names_pin)
        return fixture_read_line(node, signal, fixture, error);
    return fixture_read_pin(node, &fixture->pins[signal], error) &&
           check_rests(node, fixture->pins[signal], error);
}

bool fixture_read_station(const struct node *root, struct fixture *fixture, struct error *error)
{
    static const char *const keys[] = {"start", "busy", "pass", "fail", NULL};
    const struct node *station = node_find(root, "station");
    const struct node *power = node_find(node_find(root, "pins"), "power");

    if (!check_rests(power, fixture->pins[SIGNAL_POWER], error) ||
        !read_supply(node_find(root, "supply"), fixture, error) ||
        !node_expect_keys(station, keys, error))
        return false;
    for (enum signal_role signal = SIGNAL_START; signal < SIGNAL_COUNT; signal++)
        if (!read_signal(node_find(station, keys[signal - SIGNAL_START]), signal,
                         node_find(root, "gpio"), fixture, error))
            return false;
    return true;
}
