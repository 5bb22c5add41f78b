#include "lutlib/otp/version.h"

#include <inttypes.h>

#define OPTION_BLANK 0

static uint32_t all_ones(size_t length)
{
    return (uint32_t)((UINT64_C(1) << 8 * length) - 1);
}

static void put(uint8_t *bytes, struct otp_area area, struct waveform_version version)
{
    for (size_t i = 0; version.given && i < area.length; i++)
        bytes[area.offset + i] = (uint8_t)(version.number >> 8 * i);
}

static struct waveform_version get(const uint8_t *bytes, struct otp_area area, uint8_t blank)
{
    struct waveform_version version = {0};

    for (size_t i = 0; i < area.length; i++) {
        version.number |= (uint32_t)bytes[area.offset + i] << 8 * i;
        version.given |= bytes[area.offset + i] != blank;
    }
    return version.given ? version : (struct waveform_version){0};
}

bool otp_keeps_version(const struct otp_map *map)
{
    return map && (map->has_display_modes || map->version.length > 0);
}

/* The number that blank bytes spell stands for no version, so it is not one. */
bool otp_check_version(const struct controller *controller, struct waveform_version version,
                       struct error *error)
{
    const struct otp_map *map = controller->otp;

    if (!version.given || !otp_keeps_version(map))
        return true;

    uint32_t ones = all_ones((map->has_display_modes ? OTP_OPTION_VERSION : map->version).length);
    uint32_t least = map->blank ? 0 : 1;
    uint32_t most = map->blank ? ones - 1 : ones;
    if (version.number < least || version.number > most)
        return FAIL_AT(error, version.place,
                       "the %s keeps a version from %" PRIu32 " to %" PRIu32 ", not %" PRIu32,
                       controller->name, least, most, version.number);
    return true;
}

bool otp_join_versions(struct waveform_version *joined, struct waveform_version other,
                       struct error *error)
{
    if (joined->given && other.given && joined->number != other.number)
        return FAIL_AT(error, other.place,
                       "this is version %" PRIu32 " and the waveform before it %" PRIu32
                       ", but a panel keeps one; make them equal, or leave one out",
                       other.number, joined->number);
    if (!joined->given)
        *joined = other;
    return true;
}

void otp_bank_put_version(const struct otp_map *map, uint8_t *bank, struct waveform_version version)
{
    put(bank, map->version, version);
}

struct waveform_version otp_bank_version(const struct otp_map *map, const uint8_t *bank)
{
    return get(bank, map->version, map->blank);
}

void otp_option_put_version(uint8_t option[OTP_DISPLAY_OPTION_BYTES],
                            struct waveform_version version)
{
    put(option, OTP_OPTION_VERSION, version);
}

struct waveform_version otp_option_version(const uint8_t option[OTP_DISPLAY_OPTION_BYTES])
{
    return get(option, OTP_OPTION_VERSION, OPTION_BLANK);
}
