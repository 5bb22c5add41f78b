#include "lutlib/otp/display_modes.h"

#include <stdio.h>

#include "lutlib/otp/selection.h"
#include "lutlib/otp/slot.h"

#define FIRST_MODE_BYTE 1 /* SSD1681 p30 */
#define PING_PONG_BYTE 5
#define PING_PONG_BIT 0x40

void otp_display_option_put(uint8_t option[OTP_DISPLAY_OPTION_BYTES], uint64_t mode2_slots)
{
    for (size_t slot = 0; slot < OTP_MAX_SLOTS; slot++) {
        uint8_t *byte = &option[FIRST_MODE_BYTE + slot / 8];
        unsigned bit = 1U << slot % 8;

        *byte = (uint8_t)(mode2_slots & SLOT_BIT(slot) ? *byte | bit : *byte & ~bit);
    }
}

uint64_t otp_display_option_slots(const uint8_t option[OTP_DISPLAY_OPTION_BYTES])
{
    uint64_t slots = 0;

    for (size_t slot = 0; slot < OTP_MAX_SLOTS; slot++)
        if (option[FIRST_MODE_BYTE + slot / 8] >> slot % 8 & 1)
            slots |= SLOT_BIT(slot);
    return slots;
}

bool otp_display_option_has_ping_pong(const uint8_t option[OTP_DISPLAY_OPTION_BYTES])
{
    return option[PING_PONG_BYTE] & PING_PONG_BIT;
}

void otp_display_option_set_ping_pong(uint8_t option[OTP_DISPLAY_OPTION_BYTES])
{
    option[PING_PONG_BYTE] |= PING_PONG_BIT;
}

struct otp_slots_text otp_slots_text(uint64_t slots)
{
    struct otp_slots_text out = {"none"};
    size_t length = 0;

    for (size_t first = 0; first < OTP_MAX_SLOTS; first++) {
        size_t last = first;

        if (!(slots & SLOT_BIT(first)))
            continue;
        while (last + 1 < OTP_MAX_SLOTS && slots & SLOT_BIT(last + 1))
            last++;
        length += (size_t)snprintf(out.text + length, sizeof(out.text) - length, "%s%zu",
                                   length ? ", " : "", first);
        if (last > first)
            length += (size_t)snprintf(out.text + length, sizeof(out.text) - length, "-%zu", last);
        first = last;
    }
    return out;
}

bool is_display_mode2(const struct otp_map *map, enum mode mode)
{
    return map->has_display_modes && mode == MODE_DIFFERENTIAL;
}

/* A ladder is a run of slots whose ranges do not overlap. */
struct ladders {
    size_t count;
    uint64_t first;
    uint64_t later;
};

static bool overlaps(struct bank bank, size_t slot, uint64_t ladder)
{
    struct temperatures claim = selection_claim(bank, slot);

    for (size_t before = 0; before < slot; before++) {
        struct temperatures other = selection_claim(bank, before);

        if (ladder & SLOT_BIT(before) && claim.above_mc < other.up_to_mc &&
            other.above_mc < claim.up_to_mc)
            return true;
    }
    return false;
}

static struct ladders find_ladders(struct bank bank)
{
    struct ladders ladders = {0};
    uint64_t current = 0;

    for (size_t slot = 0; slot < bank.map->slot_count; slot++) {
        if (!selection_uses(bank, slot))
            continue;
        if (ladders.count == 0 || overlaps(bank, slot, current)) {
            current = 0;
            ladders.count++;
        }
        current |= SLOT_BIT(slot);
        *(ladders.count == 1 ? &ladders.first : &ladders.later) |= SLOT_BIT(slot);
    }
    return ladders;
}

bool otp_needs_display_modes(const struct otp_map *map, const uint8_t *bank)
{
    return find_ladders(bank_at(map, bank, 0)).count > 1;
}

static bool find_differential(struct bank bank, struct target target, uint64_t *slots,
                              struct error *error)
{
    struct entry entry = {.program.target = target};

    *slots = 0;
    for (size_t slot = 0; slot < bank.map->slot_count; slot++) {
        if (!selection_uses(bank, slot))
            continue;
        if (!slot_read(bank, otp_layout_of(target), slot, MODE_UNKNOWN, &entry, error))
            return false;
        if (entry.program.mode == MODE_DIFFERENTIAL)
            *slots |= SLOT_BIT(slot);
    }
    return true;
}

/*
 * Of two ladders over the same temperatures only one could ever be selected, unless their display
 * modes differ. That settles what the rows cannot: a four-grey LUT looks like a differential one.
 */
bool display_modes_infer(struct bank bank, struct target target, enum mode mode,
                         uint64_t *mode2_slots, struct error *error)
{
    struct ladders ladders = find_ladders(bank);
    uint64_t differential;

    if (!find_differential(bank, target, &differential, error))
        return false;
    if (ladders.count == 1 && mode != MODE_UNKNOWN)
        *mode2_slots = mode == MODE_DIFFERENTIAL ? ladders.first : 0;
    else if (ladders.count == 1)
        *mode2_slots = differential == ladders.first ? ladders.first : 0;
    else if (ladders.count == 2 && differential & ladders.later)
        *mode2_slots = ladders.later;
    else
        *mode2_slots = differential;
    return true;
}
