/* The documented part of a bank, in words. */
#include "lutlib/otp/selection.h"

static void put_area(struct buffer *out, struct bank bank, const char *name, struct otp_area area)
{
    if (area.length == 0)
        return;
    buffer_printf(out, "  0x%03zx %s: ", bank.offset + area.offset, name);
    if (area.length > 2 && bank_area_is_blank(bank, area))
        buffer_puts(out, "blank");
    else
        buffer_put_hex(out, bank.bytes + area.offset, area.length);
    buffer_put(out, '\n');
}

static void put_slots(struct buffer *out, struct bank bank)
{
    for (size_t slot = 0; slot < bank.map->slot_count; slot++) {
        if (!selection_uses(bank, slot))
            continue;
        buffer_printf(out, "  slot %zu: %s\n", slot,
                      bank.map->has_fallback && slot == 0
                          ? "wherever no other range matches"
                          : temperatures_text(selection_claim(bank, slot)).text);
    }
}

static const char *bank_state(struct bank bank, bool live)
{
    if (bank_is_blank(bank))
        return "blank";
    if (live)
        return bank.map->check_code.length ? "live" : "programmed";
    if (otp_live_bank(bank.map, bank.bytes, bank.map->bank_size) == 0)
        return "valid, but the other bank wins";
    return "not live, since its check code is not a5";
}

static void put_fields(struct buffer *out, struct bank bank)
{
    const struct otp_map *map = bank.map;
    bool defaults_apply = bank.bytes[map->defaults.offset] == OTP_CHECK_CODE;

    put_area(out, bank, "check code", map->check_code);
    put_area(out, bank, "LUT version", map->version);
    if (map->rule == OTP_RULE_BOUNDARIES)
        put_area(out, bank, "boundaries",
                 (struct otp_area){map->selectors, (uint16_t)(map->slot_count - 1)});
    put_area(out, bank, defaults_apply ? "register defaults, on" : "register defaults, off",
             map->defaults);
    put_area(out, bank, "user ID", map->layout.user_id);
    put_slots(out, bank);
}

void otp_describe_header(struct buffer *out, const struct otp_map *map, const uint8_t *bytes,
                         size_t length)
{
    int live = otp_live_bank(map, bytes, length);

    for (size_t index = 0; index < length / map->bank_size; index++) {
        struct bank bank = bank_at(map, bytes, index);

        if (length == map->bank_size)
            buffer_puts(out, "OTP image");
        else
            buffer_printf(out, "OTP bank %zu", index);
        buffer_printf(out, ": %s\n", bank_state(bank, live == (int)index));
        if (!bank_is_blank(bank))
            put_fields(out, bank);
    }
}
