#include "programmer/link/linux_pins.h"

static bool check_fixture(const struct fixture *fixture, bool has_spidev, struct error *error)
{
    const struct gpio_address *lines = fixture->lines;

    if (!lines[LINE_BUSY].is_given)
        return FAIL(error, STATUS_USAGE,
                    "which lines is the panel on? Give --fixture waveshare-hat, --fixture inky, or "
                    "a fixture file with 'gpio'");
    if (has_spidev && fixture->three_wire)
        return FAIL(
            error, STATUS_USAGE,
            "three wires need 9-bit words, which a Raspberry Pi's SPI refuses; use -a gpio");
    if (!has_spidev &&
        !(lines[LINE_CS].is_given && lines[LINE_SCK].is_given && lines[LINE_SDA].is_given))
        return FAIL(error, STATUS_USAGE,
                    "-a gpio needs 'cs', 'sck' and 'sda' in the fixture's 'gpio'");
    return true;
}

static bool choose_line(const struct gpio_address *address, enum line_role role, bool has_spidev,
                        bool *is_ours, struct error *error)
{
    bool is_chip_select;

    *is_ours = address->is_given && !(has_spidev && (role == LINE_SCK || role == LINE_SDA));
    if (!*is_ours)
        return true;
    if (!gpio_check_free(address, &is_chip_select, error))
        return false;
    *is_ours = !is_chip_select;
    if (*is_ours || (has_spidev && role == LINE_CS))
        return true;
    return FAIL(error, STATUS_NO_DEVICE, "%s is in use as an SPI chip select; %s",
                gpio_name(address).text,
                role == LINE_CS ? "use -a spi:0.0, or for -a gpio turn SPI off with 'sudo "
                                  "raspi-config nonint do_spi 1' and reboot"
                                : "remove the overlay that takes it, or use another line");
}

bool linux_pins_open(struct gpio_line lines[LINE_COUNT], const struct fixture *fixture,
                     const struct fixture_state *state, bool has_spidev, struct error *error)
{
    bool is_ours[LINE_COUNT];

    if (!check_fixture(fixture, has_spidev, error))
        return false;

    /* All are looked at first: to open SCK or SDA takes it from the SPI controller until a reboot.
     */
    for (enum line_role role = 0; role < LINE_COUNT; role++)
        if (!choose_line(&fixture->lines[role], role, has_spidev, &is_ours[role], error))
            return false;
    for (enum line_role role = 0; role < LINE_COUNT; role++) {
        enum signal_rest rest =
            role < LINE_SCK ? fixture_rest(fixture, state, (enum signal_role)role) : REST_LOW;

        if (is_ours[role] && !gpio_open(&lines[role], &fixture->lines[role], rest, error))
            return false;
    }
    return true;
}
