#include "lutlib/otp/selection.h"

#define MC_PER_DEGREE 1000

/* Temperatures as a chip stores them: signed, with the extremes standing for open ends. */
struct scale {
    int32_t steps_per_degree;
    int32_t least;
    int32_t most;
    const char *steps;
};

static const struct scale range_scale = {16, -0x800, 0x7ff, "sixteenths of a degree"};
static const struct scale boundary_scale = {1, -0x80, LAST_BOUNDARY, "whole degrees"};

static int32_t floor_divide(int64_t dividend, int32_t divisor)
{
    return (int32_t)(dividend / divisor - (dividend % divisor < 0));
}

/* Rounds up, so that the step itself is still at or below the edge. */
static int32_t steps_to_mc(const struct scale *scale, int32_t steps)
{
    return -floor_divide(-(int64_t)steps * MC_PER_DEGREE, scale->steps_per_degree);
}

static int32_t read_edge(const struct scale *scale, int32_t bits)
{
    int32_t steps = bits > scale->most ? bits + 2 * scale->least : bits;

    if (steps == scale->most)
        return OPEN_ABOVE;
    return steps == scale->least ? OPEN_BELOW : steps_to_mc(scale, steps);
}

struct otp_area selection_area(const struct otp_map *map, size_t slot)
{
    if (map->rule == OTP_RULE_BOUNDARIES)
        return (struct otp_area){(uint16_t)(map->selectors + slot), slot + 1 < map->slot_count};
    if (map->has_fallback && slot == 0)
        return (struct otp_area){0};
    return (struct otp_area){(uint16_t)(map->selectors + (slot - map->has_fallback) * RANGE_BYTES),
                             RANGE_BYTES};
}

/* SSD1681 p18, IL3895 p22 */
static struct temperatures range_claim(struct bank bank, size_t slot)
{
    struct otp_area area = selection_area(bank.map, slot);
    const uint8_t *range = bank.bytes + area.offset;

    if (area.length == 0)
        return EVERY_TEMPERATURE;
    return (struct temperatures){read_edge(&range_scale, range[0] | (range[1] & 0x0f) << 8),
                                 read_edge(&range_scale, range[1] >> 4 | range[2] << 4)};
}

static int32_t boundary(struct bank bank, size_t slot)
{
    struct otp_area area = selection_area(bank.map, slot);

    return area.length ? read_edge(&boundary_scale, bank.bytes[area.offset]) : OPEN_ABOVE;
}

/* UC8175c p37: a slot gets what the boundaries before it have left. */
static struct temperatures boundary_claim(struct bank bank, size_t slot)
{
    struct temperatures claim = {OPEN_BELOW, boundary(bank, slot)};

    for (size_t before = 0; before < slot; before++)
        claim.above_mc = MAX(claim.above_mc, boundary(bank, before));
    return claim;
}

struct temperatures selection_claim(struct bank bank, size_t slot)
{
    return bank.map->rule == OTP_RULE_RANGES ? range_claim(bank, slot) : boundary_claim(bank, slot);
}

bool selection_uses(struct bank bank, size_t slot)
{
    struct temperatures claim = selection_claim(bank, slot);

    return claim.above_mc < claim.up_to_mc;
}

size_t selection_reach(struct bank bank)
{
    size_t reach = bank.map->slot_count;

    while (reach > 0 && !selection_uses(bank, reach - 1))
        reach--;
    return reach;
}

bool selection_has_holes(struct bank bank)
{
    for (size_t slot = 0; slot < selection_reach(bank); slot++)
        if (!selection_uses(bank, slot))
            return true;
    return false;
}

bool selection_is_total(const struct otp_map *map)
{
    return map->rule == OTP_RULE_BOUNDARIES || map->has_fallback;
}

/* The slot that wins just above `from_mc`, until the next edge of any claim. False if none does. */
static bool select_above(struct bank bank, uint64_t slots, int32_t from_mc, struct selected *run)
{
    bool found = false;

    run->temperatures = (struct temperatures){from_mc, OPEN_ABOVE};
    for (size_t slot = 0; slot < bank.map->slot_count; slot++) {
        struct temperatures claim = selection_claim(bank, slot);

        if (!(slots & SLOT_BIT(slot)) || claim.up_to_mc <= MAX(from_mc, claim.above_mc))
            continue;
        int32_t edge_mc = claim.above_mc > from_mc ? claim.above_mc : claim.up_to_mc;
        run->temperatures.up_to_mc = MIN(run->temperatures.up_to_mc, edge_mc);
        if (claim.above_mc <= from_mc) {
            run->slot = slot;
            found = true;
        }
    }
    return found;
}

size_t selection_list(struct bank bank, uint64_t slots, struct selected list[MAX_SELECTED])
{
    struct selected run = {.temperatures.up_to_mc = OPEN_BELOW};
    size_t count = 0;

    while (run.temperatures.up_to_mc != OPEN_ABOVE) {
        if (!select_above(bank, slots, run.temperatures.up_to_mc, &run))
            continue;
        if (count > 0 && list[count - 1].slot == run.slot)
            list[count - 1].temperatures.up_to_mc = run.temperatures.up_to_mc;
        else
            list[count++] = run;
    }
    return count;
}

static bool edge_to_steps(const struct scale *scale, int32_t edge_mc, struct place place,
                          int32_t *steps, struct error *error)
{
    if (edge_mc == OPEN_BELOW || edge_mc == OPEN_ABOVE) {
        *steps = edge_mc == OPEN_BELOW ? scale->least : scale->most;
        return true;
    }
    /* A sixteenth is 62.5 thousandths, and may be written either way. */
    *steps = floor_divide((int64_t)edge_mc * scale->steps_per_degree + scale->steps_per_degree / 2,
                          MC_PER_DEGREE);
    if (*steps <= scale->least || *steps >= scale->most)
        return FAIL_AT(error, place, "the OTP cannot hold a band edge at %s; use %s to %s",
                       quantity_text(edge_mc, UNIT_CELSIUS).text,
                       quantity_text(steps_to_mc(scale, scale->least + 1), UNIT_CELSIUS).text,
                       quantity_text(steps_to_mc(scale, scale->most - 1), UNIT_CELSIUS).text);
    if (edge_mc > steps_to_mc(scale, *steps))
        return FAIL_AT(error, place,
                       "the OTP holds band edges in %s, which %s is not; use %s or %s",
                       scale->steps, quantity_text(edge_mc, UNIT_CELSIUS).text,
                       quantity_text(steps_to_mc(scale, *steps), UNIT_CELSIUS).text,
                       quantity_text(steps_to_mc(scale, *steps + 1), UNIT_CELSIUS).text);
    return true;
}

static bool write_range(uint8_t *range, struct temperatures temperatures, struct place place,
                        struct error *error)
{
    int32_t low;
    int32_t high;

    if (!edge_to_steps(&range_scale, temperatures.above_mc, place, &low, error) ||
        !edge_to_steps(&range_scale, temperatures.up_to_mc, place, &high, error))
        return false;
    if (low >= high)
        return FAIL_AT(error, place, "the band is narrower than a sixteenth of a degree; widen it");
    uint32_t both = ((uint32_t)low & 0xfff) | ((uint32_t)high & 0xfff) << 12;
    for (size_t i = 0; i < RANGE_BYTES; i++)
        range[i] = (uint8_t)(both >> 8 * i);
    return true;
}

bool selection_write(const struct otp_map *map, uint8_t *bank, size_t slot,
                     struct temperatures temperatures, struct place place, struct error *error)
{
    struct otp_area area = selection_area(map, slot);
    int32_t degrees;

    if (area.length == 0)
        return true;
    if (map->rule == OTP_RULE_RANGES)
        return write_range(bank + area.offset, temperatures, place, error);
    if (!edge_to_steps(&boundary_scale, temperatures.up_to_mc, place, &degrees, error))
        return false;
    bank[area.offset] = (uint8_t)degrees;
    return true;
}

size_t otp_vcom_offsets(struct target target, const uint8_t *bank, size_t offsets[OTP_MAX_SLOTS])
{
    const struct otp_map *map = target.controller->otp;
    const struct otp_layout *layout = otp_layout_of(target);
    const struct otp_slot_byte *vcom =
        layout ? slot_byte_of_setting(layout, target.controller, SETTING_VCOM) : NULL;
    size_t count = 0;

    if (!vcom || bank_is_blank(bank_at(map, bank, 0)))
        return 0;
    for (size_t slot = 0; slot < layout_slot_count(map, layout); slot++)
        if (selection_uses(bank_at(map, bank, 0), slot))
            offsets[count++] = slot_area(layout, slot).offset + vcom->offset;
    return count;
}
