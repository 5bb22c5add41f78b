/* The voltages of a block. Their registers cannot be read, so only a meter can prove a place. */
#include "lutlib/otp/selection.h"
#include "programmer/otp/learning_notes.h"

/* Where the UC8176, UC8251D, UC8253 and UC8276 have them, in a block that starts with the rate. */
enum {
    USUAL_GATE = 1,
    USUAL_HIGH,
    USUAL_LOW,
    USUAL_RED,
    USUAL_VCOM, /* on the UC8171 and UC8179 too, which pack the others */
};

#define VCOM_TOLERANCE_MV 200 /* UC8151d p44 */

static size_t rate_at(const struct learning *learning)
{
    return learning->layout.bytes[0].offset;
}

static uint8_t byte_at(const struct learning *learning, size_t slot, size_t at)
{
    return learning->layout.factory[slot_area(&learning->layout, slot).offset + at];
}

/* Whether in every block the whole byte is a code that the datasheet lists for the setting. */
static bool could_be(const struct learning *learning, enum setting setting, size_t at)
{
    const struct span *scale = learning->target.controller->settings[setting].scale;
    int32_t value_mv;

    if (at >= learning_settings_bytes(learning))
        return false;
    for (size_t slot = 0; slot < learning->layout.slot_count; slot++) {
        const struct span *span = scale_read(scale, byte_at(learning, slot, at), &value_mv);

        if (!span || span->kind != SPAN_LISTED)
            return false;
    }
    return true;
}

static bool has_usual_rails(const struct learning *learning)
{
    if (rate_at(learning) != 0 || !could_be(learning, SETTING_GATE, USUAL_GATE) ||
        !could_be(learning, SETTING_HIGH, USUAL_HIGH) ||
        !could_be(learning, SETTING_RED, USUAL_RED))
        return false;
    for (size_t slot = 0; slot < learning->layout.slot_count; slot++)
        if (byte_at(learning, slot, USUAL_HIGH) != byte_at(learning, slot, USUAL_LOW))
            return false;
    return true;
}

static size_t room_slot(const struct learning *learning)
{
    size_t slot = 0;

    while (learning->bands[slot].temperatures.up_to_mc < ROOM_TEMPERATURE_MC)
        slot++;
    return slot;
}

static struct value vcom_at(const struct learning *learning, size_t at, unsigned shift)
{
    return vcom_of_code(learning->target.controller,
                        learning_code(learning, SETTING_VCOM, room_slot(learning), at, shift));
}

static void name_candidate(struct learning *learning, enum setting setting, size_t at)
{
    learning_place(learning, setting, at);
    learning->layout.unproved |= 1U << setting;
}

/* Forgets earlier candidates. */
static void name_rails(struct learning *learning, bool are_usual)
{
    learning->layout.byte_count = 1;
    learning->layout.unproved = 1U << OTP_TRANSITIONS;
    if (!are_usual) {
        learning_note(learning, "rails",
                      "Not found: the settings are not as related chips have them.");
        return;
    }
    name_candidate(learning, SETTING_GATE, USUAL_GATE);
    name_candidate(learning, SETTING_HIGH, USUAL_HIGH);
    name_candidate(learning, SETTING_LOW, USUAL_LOW);
    name_candidate(learning, SETTING_RED, USUAL_RED);
    learning_note(
        learning, "rails",
        "Not proved. Bytes %d to %d could be gate, high, low and red, as on related chips.",
        USUAL_GATE, USUAL_RED);
}

void learning_name_candidates(struct learning *learning)
{
    name_rails(learning, has_usual_rails(learning));
    if (rate_at(learning) != 0 || !could_be(learning, SETTING_VCOM, USUAL_VCOM)) {
        learning_note(learning, "vcom",
                      "Not found: it is not where related chips have it. A meter may find it.");
        return;
    }
    name_candidate(learning, SETTING_VCOM, USUAL_VCOM);
    learning_note(
        learning, "vcom",
        "Not proved. The candidate is byte %d, as on related chips, which would be %s at %s.",
        USUAL_VCOM, value_text(SETTING_VCOM, vcom_at(learning, USUAL_VCOM, 0)).text,
        quantity_text(ROOM_TEMPERATURE_MC, UNIT_CELSIUS).text);
}

static int64_t miss_mv(const struct learning *learning, size_t at, unsigned shift, int32_t meter_mv)
{
    struct value vcom = vcom_at(learning, at, shift);

    if (at == rate_at(learning) || vcom.kind != VALUE_PHYSICAL)
        return INT64_MAX;
    return quantity_distance(vcom.number, meter_mv);
}

/* Any byte within the chip's tolerance is a rival. So are higher bits that read at least as near.
 */
static bool check_no_rival(const struct learning *learning, size_t found, int32_t meter_mv,
                           struct error *error)
{
    int64_t found_miss_mv = miss_mv(learning, found, 0, meter_mv);

    for (size_t at = 0; at < learning_settings_bytes(learning); at++)
        for (unsigned shift = at == found; shift <= LEARNING_MOST_SHIFT; shift++)
            if (miss_mv(learning, at, shift, meter_mv) <=
                (shift ? found_miss_mv : VCOM_TOLERANCE_MV))
                return FAIL(error, STATUS_REFUSED,
                            "%s could come from byte %zu or from %sbyte %zu, so it does not prove "
                            "where 'vcom' is; try a panel of the lot with another VCOM",
                            quantity_text(meter_mv, UNIT_VOLT).text, found,
                            shift ? "the higher bits of " : "", at);
    return true;
}

bool learning_take_meter(struct learning *learning, int32_t meter_mv, struct error *error)
{
    size_t at = 0;

    while (at < learning_settings_bytes(learning) &&
           miss_mv(learning, at, 0, meter_mv) > VCOM_TOLERANCE_MV)
        at++;
    if (at == learning_settings_bytes(learning))
        return FAIL(error, STATUS_REFUSED,
                    "no byte before the tables gives a VCOM within %s of %s; check the reading",
                    quantity_text(VCOM_TOLERANCE_MV, UNIT_VOLT).text,
                    quantity_text(meter_mv, UNIT_VOLT).text);
    if (!check_no_rival(learning, at, meter_mv, error))
        return false;
    if (!could_be(learning, SETTING_VCOM, at))
        return FAIL(error, STATUS_REFUSED,
                    "byte %zu fits the reading, but holds more than a VCOM, so 'vcom' can be kept "
                    "but not changed; learn without a meter",
                    at);
    name_rails(learning, has_usual_rails(learning) && at >= USUAL_VCOM);
    learning_place(learning, SETTING_VCOM, at);
    learning_note(learning, "vcom",
                  "Proved. A meter read %s at %s, and only byte %zu (%s) is near that.",
                  quantity_text(meter_mv, UNIT_VOLT).text,
                  quantity_text(ROOM_TEMPERATURE_MC, UNIT_CELSIUS).text, at,
                  value_text(SETTING_VCOM, vcom_at(learning, at, 0)).text);
    return true;
}
