/* Reading what a UC chip's maker has burned, for uses that burn nothing and so bar nothing. */
#include <string.h>

#include "programmer/drivers/uc/uc.h"

#define CHECK_CODE 0xa5
#define LAST_BOUNDARY 0x7f

static size_t whole_length(const struct uc_otp_shape *shape)
{
    return (size_t)shape->bank_bytes * shape->banks;
}

/* A chip with ranges reads all of them only in program mode, as much as was staged (p26-27). */
static void open_otp(struct device *device, size_t length)
{
    uint8_t blank[PEEK_MAX_OTP_BYTES];

    if (!uc_traits(device)->has_ranges)
        return;
    memset(blank, UC_BLANK, length);
    BUS_SEND(&device->bus, UC_PGM, UC_RANGE_ALL);
    bus_send(&device->bus, UC_DTM1, blank, length);
}

/* Where it is in doubt, the place of the check code shows. A blank OTP reads the same either way.
 */
static size_t count_dummies(const struct uc_otp_shape *shape, const uint8_t *reply, size_t length)
{
    if (!shape || !shape->may_lack_dummy)
        return 1;
    return reply[1] == CHECK_CODE ||
           (length > shape->bank_bytes && reply[1 + shape->bank_bytes] == CHECK_CODE);
}

static bool read_twice(struct device *device, uint8_t *otp, size_t length, uint32_t wait_us)
{
    uint8_t replies[2][1 + PEEK_MAX_OTP_BYTES];

    open_otp(device, length);
    for (size_t i = 0; i < ARRAY_SIZE(replies); i++) {
        bus_command(&device->bus, UC_ROTP);
        if (wait_us > 0)
            bus_delay(&device->bus, wait_us);
        bus_read_more(&device->bus, UC_ROTP, replies[i], 1 + length);
    }

    size_t dummies = count_dummies(uc_traits(device)->shape, replies[0], length);
    memcpy(otp, replies[0] + dummies, length);
    return memcmp(otp, replies[1] + dummies, length) == 0;
}

bool uc_peek_otp(struct device *device, uint8_t *otp, size_t length)
{
    return read_twice(device, otp, length, UC_OTP_ANSWER_US);
}

/* How many ranges the boundaries make; 0 unless it has its check code and they rise. */
static size_t count_ranges(const struct uc_otp_shape *shape, const uint8_t *bank)
{
    const int8_t *boundaries = (const int8_t *)&bank[shape->boundaries_at];

    if (bank[0] != CHECK_CODE)
        return 0;
    for (size_t i = 0; i + 1 < shape->ranges; i++) {
        if (i > 0 && boundaries[i] <= boundaries[i - 1])
            return 0;
        if (boundaries[i] == LAST_BOUNDARY)
            return i + 1;
    }
    return shape->ranges;
}

const uint8_t *uc_live_bank(const struct uc_otp_shape *shape, const uint8_t *otp, size_t *ranges)
{
    const uint8_t *bank =
        otp[0] == CHECK_CODE ? otp : &otp[whole_length(shape) - shape->bank_bytes];

    *ranges = count_ranges(shape, bank);
    return *ranges > 0 ? bank : NULL;
}

uint8_t uc_stored_code(const struct uc_otp_shape *shape, const uint8_t *range, enum setting setting)
{
    struct uc_stored stored = shape->settings[setting];

    return (uint8_t)(range[stored.at] >> stored.shift & ((1U << stored.width) - 1));
}

/* The first range's, as `vcom read` gives it. Most panels need only their first bank's start read.
 */
static void survey_by_shape(struct device *device, const struct uc_otp_shape *shape)
{
    size_t start = shape->ranges_at + shape->settings[SETTING_VCOM].at + 1U;
    uint8_t otp[PEEK_MAX_OTP_BYTES];
    size_t ranges;

    memset(otp, UC_BLANK, sizeof(otp));

    /* No datasheet asks for a wait, so a chip is given it only if it does not answer without. */
    bool is_prompt = read_twice(device, otp, start, 0) && uc_live_bank(shape, otp, &ranges);
    if (!is_prompt && !uc_peek_otp(device, otp, start))
        return;
    if (otp[0] != CHECK_CODE && shape->banks > 1 && !is_blank(otp, start, UC_BLANK) &&
        !uc_peek_otp(device, otp, shape->bank_bytes + start))
        return;

    const uint8_t *bank = uc_live_bank(shape, otp, &ranges);
    if (bank)
        driver_take_own_vcom(device, uc_stored_code(shape, &bank[shape->ranges_at], SETTING_VCOM));
}

static void survey_by_map(struct device *device, const struct otp_map *map)
{
    struct otp_contents contents = {.otp_length = (size_t)map->bank_size * map->bank_count};
    struct otp_summary summary;

    if (!uc_peek_otp(device, contents.otp, contents.otp_length))
        return;
    contents_summarise(&contents, device_target(device), &summary);
    if (summary.has_vcom && (summary.has_waveform || summary.vcom_is_built_in))
        driver_take_own_vcom(device, summary.vcom_code);
}

void uc_survey_otp(struct device *device)
{
    const struct uc_otp_shape *shape = uc_traits(device)->shape;

    if (shape)
        survey_by_shape(device, shape);
    else
        survey_by_map(device, device->panel->controller->otp);
    uc_reset(device);
}
