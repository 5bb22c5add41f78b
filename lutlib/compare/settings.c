/* How two programs differ in all but their rows. */
#include "lutlib/compare/pair.h"

#include <inttypes.h>
#include <string.h>

#include "lutlib/model/figures.h"

#define NOT_SET "not set"

static const struct program *program_of(const struct side *side)
{
    return &side->entry->program;
}

static const struct controller *controller_of(const struct side *side)
{
    return side->entry->program.target.controller;
}

/* A vendor's LUT with a tail of settings is one array, wherever it stands. */
static bool could_hold(const struct side *side, uint8_t opcode)
{
    const struct origin *origin = &side->entry->origin;

    return origin->holds && !origin->tables[0].had_tail &&
           origin->holds(controller_of(side), opcode);
}

static bool could_hold_setting(const struct side *side, enum setting setting)
{
    const struct controller *controller = controller_of(side);

    if (setting == SETTING_FRAME_RATE && controller->line_clock)
        return could_hold(side, controller->line_clock->dummy_opcode);
    return controller->settings[setting].width &&
           could_hold(side, controller->settings[setting].opcode);
}

/* Each of these leaves `out` empty where the side has nothing to say. */
typedef void describer(struct buffer *out, const struct side *side, const struct side *other,
                       enum setting setting);

static void describe_setting(struct buffer *out, const struct side *side, const struct side *other,
                             enum setting setting)
{
    /* An OTP slot has no way to leave a setting out, so it was filled from the panel file. */
    struct value value = other->from_otp ? program_effective_setting(program_of(side), setting)
                                         : program_setting(program_of(side), setting);

    if (value.kind != VALUE_ABSENT)
        buffer_puts(out, value_text(setting, value).text);
    else if (could_hold_setting(side, setting) && !other->from_otp)
        buffer_puts(out, NOT_SET);
}

/* "50Hz, then 100Hz from frame 11", which is the same however the groups are cut. */
static void describe_rates(struct buffer *out, const struct side *side, const struct side *other,
                           enum setting setting)
{
    const struct lut *lut = &side->lut;
    const struct lut_lane *lane = lut_longest_lane(lut);
    struct quantity_text before = {""};
    uint64_t frame = 1;

    if (!layout_has(lut->layout, lut->mode, (struct lut_field){.kind = FIELD_RATE})) {
        describe_setting(out, side, other, setting);
        return;
    }
    for (unsigned group = 0; group < lane->live_groups; group++) {
        int32_t rate_millihz = program_group_rate_millihz(program_of(side), lut, group);
        struct value rate = {.kind = rate_millihz ? VALUE_PHYSICAL : VALUE_CODE,
                             .number = rate_millihz ? rate_millihz : lut->rate_codes[group]};
        struct quantity_text text = value_text(setting, rate);
        uint64_t frames = group_frames(&lane->groups[group]);

        if (frames > 0 && frame == 1)
            buffer_puts(out, text.text);
        else if (frames > 0 && strcmp(text.text, before.text) != 0)
            buffer_printf(out, " then %s from frame %" PRIu64, text.text, frame);
        before = frames > 0 ? text : before;
        frame += frames;
    }
}

/* 0 if it is unknown, or changes from group to group. */
static int32_t only_rate_millihz(const struct side *side)
{
    int32_t rate_millihz = program_group_rate_millihz(program_of(side), &side->lut, 0);

    for (unsigned group = 1; group < LUT_MAX_GROUPS; group++)
        if (figures_group_runs(&side->lut, group) &&
            program_group_rate_millihz(program_of(side), &side->lut, group) != rate_millihz)
            return 0;
    return rate_millihz;
}

/* One rate comes out a little differently on another chip, or when it is taken from the panel. */
static bool rates_are_one(const struct pair *pair)
{
    int32_t old_millihz = only_rate_millihz(&pair->old);

    return (controller_of(&pair->old) != controller_of(&pair->now) ||
            pair->old.from_otp != pair->now.from_otp) &&
           old_millihz > 0 && rate_is_met(old_millihz, only_rate_millihz(&pair->now));
}

static void describe_gates(struct buffer *out, const struct side *side, const struct side *other,
                           enum setting setting)
{
    const struct lut_lane *lane = lut_longest_lane(&side->lut);
    uint64_t group_start = 1;

    (void)other;
    (void)setting;
    if (controller_of(side)->gates_on.width > 0 &&
        !could_hold(side, controller_of(side)->gates_on.opcode) &&
        !registers_find(&program_of(side)->registers, controller_of(side)->gates_on.opcode))
        return;
    for (unsigned index = 0; index < lane->live_groups; index++) {
        const struct group *group = &lane->groups[index];
        uint64_t start = group_start;

        for (unsigned half = 0; half < LUT_PAIRS; half++) {
            unsigned first = 2 * half;
            uint64_t frames = (uint64_t)group->frames[first] + group->frames[first + 1];
            uint64_t total = frames * group_phase_runs(group, first);

            if (total > 0 && program_gates_on(program_of(side), &side->lut, index, half))
                buffer_printf(out, "%sfor %" PRIu64 " frame%s from frame %" PRIu64,
                              out->length ? " and " : "", total, PLURAL(total), start);
            start += frames * group->pair_runs[half];
        }
        group_start += group_frames(group);
    }
    if (out->length == 0)
        buffer_puts(out, NOT_SET);
}

/* Returns whether one side has a value that the other's format cannot hold. */
static bool compare_described(const struct pair *pair, const char *name, describer *describe,
                              enum setting setting, struct place place)
{
    struct buffer old = {0};
    struct buffer now = {0};

    describe(&old, &pair->old, &pair->now, setting);
    describe(&now, &pair->now, &pair->old, setting);
    if (old.length > 0 && now.length > 0 && strcmp(buffer_text(&old), buffer_text(&now)) != 0)
        pair_remark(pair, REMARK_DIFFERENCE, place, "%s is %s, %s %s", name, buffer_text(&now),
                    pair->comparison->was, buffer_text(&old));

    bool one_sided = (old.length == 0) != (now.length == 0) &&
                     strcmp(buffer_text(old.length ? &old : &now), NOT_SET) != 0;
    pair->comparison->failed |= old.failed || now.failed;
    buffer_free(&old);
    buffer_free(&now);
    return one_sided;
}

/* The bits of a register's byte that no setting speaks for. */
static unsigned plain_bits(const struct controller *controller, uint8_t opcode, size_t index)
{
    unsigned bits = UINT8_MAX;

    for (enum setting setting = 0; setting < SETTING_COUNT; setting++) {
        const struct setting_field *field = &controller->settings[setting];

        if (field->opcode == opcode && field->index == index)
            bits &= ~(((1U << field->width) - 1) << field->shift);
    }
    return bits;
}

static bool is_line_clock(const struct controller *controller, uint8_t opcode)
{
    const struct line_clock *clock = controller->line_clock;

    return clock && (opcode == clock->dummy_opcode || opcode == clock->width_opcode);
}

/* A line clock's registers are judged by the frame rate that they give, where that is known. */
static bool is_known_line_clock(const struct side *side, uint8_t opcode)
{
    return is_line_clock(controller_of(side), opcode) &&
           program_setting(program_of(side), SETTING_FRAME_RATE).kind == VALUE_PHYSICAL;
}

static bool registers_differ(const struct pair *pair, uint8_t opcode,
                             const struct register_write *old, const struct register_write *now)
{
    const struct controller *controller = controller_of(&pair->now);
    bool holds_settings = controller_register(controller, opcode) != NULL;

    if (!old || !now) {
        const struct side *with = old ? &pair->old : &pair->now;

        /* Half a line clock is no frame rate, so no setting has spoken for it. */
        if (is_line_clock(controller, opcode))
            holds_settings =
                program_setting(program_of(with), SETTING_FRAME_RATE).kind != VALUE_ABSENT;
        return !holds_settings && !with->from_otp &&
               could_hold(old ? &pair->now : &pair->old, opcode);
    }
    if (is_known_line_clock(&pair->old, opcode) && is_known_line_clock(&pair->now, opcode))
        return false;
    for (size_t i = 0; i < MIN(old->length, now->length); i++)
        if ((old->data[i] ^ now->data[i]) & plain_bits(controller, opcode, i))
            return true;
    return old->length != now->length && !holds_settings;
}

static void put_register(struct buffer *out, const struct register_write *write)
{
    if (write && write->length > 0)
        buffer_put_hex(out, write->data, write->length);
    else
        buffer_puts(out, write ? "sent without data" : NOT_SET);
}

static void compare_register(const struct pair *pair, uint8_t opcode)
{
    const struct register_write *old = registers_find(&program_of(&pair->old)->registers, opcode);
    const struct register_write *now = registers_find(&program_of(&pair->now)->registers, opcode);
    struct buffer text = {0};

    if ((!old && !now) || !registers_differ(pair, opcode, old, now))
        return;
    put_register(&text, now);
    buffer_printf(&text, ", %s ", pair->comparison->was);
    put_register(&text, old);
    pair_remark(pair, REMARK_DIFFERENCE, now ? now->place : NO_PLACE, "register 0x%02x is %s",
                opcode, buffer_text(&text));
    pair->comparison->failed |= text.failed;
    buffer_free(&text);
}

void compare_settings(const struct pair *pair)
{
    const struct origin *origin = &pair->now.entry->origin;
    struct buffer left_out = {0};

    for (enum setting setting = 0; setting < SETTING_COUNT; setting++) {
        bool is_rate = setting == SETTING_FRAME_RATE;

        if (is_rate && rates_are_one(pair))
            continue;
        if (compare_described(pair, setting_names[setting],
                              is_rate ? describe_rates : describe_setting, setting,
                              origin->settings[setting]))
            buffer_printf(&left_out, "%s%s", left_out.length ? ", " : "", setting_names[setting]);
    }
    compare_described(pair, "all_gates_on", describe_gates, SETTING_COUNT, origin->band);
    if (left_out.length > 0)
        pair_remark(pair, REMARK_NOTE, NO_PLACE, "not compared, as only one input has them: %s",
                    buffer_text(&left_out));
    buffer_free(&left_out);

    if (controller_of(&pair->old) == controller_of(&pair->now))
        for (unsigned opcode = 0; opcode <= UINT8_MAX; opcode++)
            compare_register(pair, (uint8_t)opcode);
}
