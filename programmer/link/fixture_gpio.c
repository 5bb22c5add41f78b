#include "programmer/link/fixture_gpio.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define MOST_DIGITS 4

static const char *const keys[] = {"cs", "dc", "busy", "reset", "sck", "sda", "power", NULL};

static const char *line_name(size_t role)
{
    if (role < SIGNAL_COUNT)
        return signal_names[role];
    return role == LINE_SCK ? "sck" : "sda";
}

/* "25", "GPIO25" or "gpiochip1:25" */
static bool read_address(const struct node *node, struct gpio_address *address, struct error *error)
{
    const char *text = "";

    if (!node_text(node, &text, error))
        return false;

    const char *colon = strrchr(text, ':');
    size_t chip_length = colon ? (size_t)(colon - text) : 0;
    const char *number = colon ? colon + 1 : text + (strncasecmp(text, "GPIO", 4) == 0 ? 4 : 0);
    size_t digits = strspn(number, "0123456789");

    if (digits == 0 || digits > MOST_DIGITS || number[digits] || colon == text ||
        chip_length >= sizeof(address->chip))
        return FAIL_AT(error, node->place,
                       "'%.40s' is no line; give a Raspberry Pi's GPIO number, such as 25, or a "
                       "chip and an offset, such as gpiochip1:25",
                       text);
    *address = (struct gpio_address){true, .offset = (uint16_t)strtoul(number, NULL, 10)};
    memcpy(address->chip, text, chip_length);
    return true;
}

static bool check_differs(const struct node *node, const struct gpio_address *lines, size_t role,
                          struct error *error)
{
    for (size_t earlier = 0; earlier < LINE_COUNT; earlier++)
        if (earlier != role && lines[earlier].is_given &&
            lines[earlier].offset == lines[role].offset &&
            strcmp(lines[earlier].chip, lines[role].chip) == 0)
            return FAIL_AT(error, node->place,
                           "'%s' and '%s' are both on this line; give each one of its own",
                           line_name(earlier), line_name(role));
    return true;
}

bool fixture_read_line(const struct node *node, size_t role, struct fixture *fixture,
                       struct error *error)
{
    return !node || (read_address(node, &fixture->lines[role], error) &&
                     check_differs(node, fixture->lines, role, error));
}

bool fixture_read_gpio(const struct node *gpio, struct fixture *fixture, struct error *error)
{
    const struct node *node;

    if (!gpio)
        return true;
    if (!node_expect_keys(gpio, keys, error) || !node_require(gpio, "busy", &node, error) ||
        !node_require(gpio, "reset", &node, error))
        return false;
    if (!fixture->three_wire && !node_require(gpio, "dc", &node, error))
        return false;
    for (size_t role = 0; role < LINE_COUNT; role++)
        if (!fixture_read_line(node_find(gpio, line_name(role)), role, fixture, error))
            return false;
    return true;
}
