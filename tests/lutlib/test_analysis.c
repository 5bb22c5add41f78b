/* Figures, checks and the comparison over random LUTs, for every controller and mode. */
#include "tests/support/testing.h"

#include <math.h>

#include "lutlib/checks/check.h"
#include "lutlib/compare/compare.h"
#include "lutlib/model/figures.h"

#define ROUNDS 40

typedef void property(struct entry *entry, uint64_t *seed);

/* Small counts, so that the rows can be unrolled. */
static uint8_t random_byte(uint64_t *seed)
{
    static const uint8_t bytes[] = {0, 0, 1, 1, 2, 3, 0x11, 0x12, 0x21, 0x41, 0x82};

    return bytes[random_below(seed, ARRAY_SIZE(bytes))];
}

static void for_every_chip_and_mode(property *holds)
{
    uint64_t seed = 4;

    for (const struct controller *const *chip = controllers; *chip; chip++) {
        for (enum mode mode = 0; mode < MODE_COUNT; mode++) {
            for (int round = 0; (*chip)->layout->modes[mode].rows && round < ROUNDS; round++) {
                struct entry entry = {EVERY_TEMPERATURE, .program = {{*chip, NULL}, mode}};
                size_t filled = 1 + random_below(&seed, (uint32_t)layout_size((*chip)->layout));

                for (size_t i = 0; i < layout_size((*chip)->layout); i++)
                    entry.program.lut[i] = random_byte(&seed) & (i < filled ? 0xff : 0x03);
                holds(&entry, &seed);
            }
        }
    }
}

static struct document document_of(struct entry *entry)
{
    return (struct document){.target = entry->program.target, .entries = entry, .entry_count = 1};
}

static struct lane_figures unroll(const struct lut *lut, enum lane lane)
{
    struct lane_figures sum = {0};

    for (unsigned index = 0; index < lut->lanes[lane].live_groups; index++) {
        const struct group *group = &lut->lanes[lane].groups[index];

        for (unsigned run = 0; run < group->runs; run++) {
            for (unsigned phase = 0; phase < lut->layout->phases; phase++) {
                enum level level = group->levels[phase];
                unsigned runs = phase < 2 * LUT_PAIRS ? group->pair_runs[phase / 2] : 1;
                unsigned frames = runs * group->frames[phase];

                sum.frames += frames;
                sum.frames_at[level] += frames;
                if (frames > 0 && (level == LEVEL_H || level == LEVEL_L || level == LEVEL_R))
                    sum.last_driven = level;
            }
        }
    }
    return sum;
}

static void figures_match_unrolling(struct entry *entry, uint64_t *seed __attribute__((unused)))
{
    struct figures figures;
    struct lut lut;

    program_decode_lut(&entry->program, &lut);
    figures_compute(&figures, &entry->program, &lut);
    for (enum lane lane = 0; lane < LANE_COUNT; lane++) {
        struct lane_figures sum = unroll(&lut, lane);

        assert_int_equal(figures.lanes[lane].frames, sum.frames);
        assert_memory_equal(figures.lanes[lane].frames_at, sum.frames_at, sizeof(sum.frames_at));
        assert_int_equal(figures.lanes[lane].last_driven, sum.last_driven);
    }
    require(isfinite(figures.drift_frames) && isfinite(figures.seconds));
}

TEST(the_closed_form_equals_the_unrolled_rows)
{
    for_every_chip_and_mode(figures_match_unrolling);
}

TEST(the_longest_lut_does_not_overflow)
{
    struct program program = {{controller_find("ssd1681"), NULL}, MODE_DIFFERENTIAL, .lut = {0}};
    const uint64_t frames = 12ULL * 256 * 256 * 4 * 255;
    struct figures figures;
    struct lut lut;

    memset(program.lut, 0x55, 48);
    memset(program.lut + 60, 0xff, 84);
    memset(program.lut + 144, 0x22, 6);
    program_decode_lut(&program, &lut);
    figures_compute(&figures, &program, &lut);
    assert_int_equal(figures.frames, frames);
    require(fabs(figures.drift_frames - (double)frames) < 0.01);
    require(fabs(figures.drift_volt_seconds - (double)frames * 15 / 50) < 0.01);
}

static void waivers_leave_nothing_standing(struct entry *entry,
                                           uint64_t *seed __attribute__((unused)))
{
    struct document document = document_of(entry);
    const char *every_check[64] = {NULL};
    struct findings plain = {0};
    struct findings waived = {0};
    struct error error;

    for (size_t i = 0; checks[i].name; i++)
        every_check[i] = checks[i].name;
    assert_succeeds(check_document(&document, NULL, &plain, &error), &error);
    assert_succeeds(check_entry(&document, entry, every_check, &waived, &error), &error);
    assert_int_equal(waived.count, plain.count);
    assert_true(check_passes(&waived, true));
    findings_free(&plain);
    findings_free(&waived);
}

TEST(waived_findings_are_kept_but_do_not_fail)
{
    for_every_chip_and_mode(waivers_leave_nothing_standing);
}

TEST(an_incomplete_list_of_findings_is_no_pass)
{
    assert_false(check_passes(&(struct findings){.failed = true}, false));
}

/* Anything past the lane's end rests. */
static enum level level_at(const struct lut_lane *lane, uint64_t frame)
{
    for (const struct group *group = lane->groups; group < lane->groups + lane->live_groups;
         group++) {
        for (unsigned pass = 0; pass < group->runs * LUT_PAIRS; pass++) {
            unsigned pair = pass % LUT_PAIRS;

            for (unsigned i = 0; i < 2U * group->pair_runs[pair]; i++) {
                unsigned phase = 2 * pair + i % 2;

                if (frame < group->frames[phase])
                    return group->levels[phase];
                frame -= group->frames[phase];
            }
        }
    }
    return LEVEL_G;
}

static bool ends_towards_black(const struct lut *lut, enum lane lane)
{
    static const int rails[LEVEL_COUNT] = {[LEVEL_H] = 1, [LEVEL_R] = 1, [LEVEL_L] = -1};

    for (uint64_t frame = lut_lane_frames(lut_longest_lane(lut)); frame-- > 0;) {
        enum level source = level_at(&lut->lanes[lane], frame);
        enum level vcom = level_at(&lut->lanes[LANE_VCOM], frame);

        if (vcom != LEVEL_Z && rails[source] != rails[vcom])
            return rails[source] > rails[vcom];
    }
    return false;
}

TEST(the_direction_is_that_of_the_last_frame_that_differs_from_vcom)
{
    const struct controller *chip = controller_find("ssd1683");
    uint64_t seed = 7;
    unsigned wrong = 0;

    for (int round = 0; round < 10 * ROUNDS; round++) {
        struct entry entry = {EVERY_TEMPERATURE, .program = {{chip, NULL}, MODE_DIFFERENTIAL}};
        struct document document = document_of(&entry);
        struct findings findings = {0};
        struct error error;
        struct lut lut;
        bool reported = false;

        /* Seven bytes a group: a count, four phases with a level in the top bits, two counts. */
        for (size_t i = 0; i < 210; i++)
            entry.program.lut[i] = (uint8_t)(random_below(&seed, 3) |
                                             ((i + 6) % 7 < 4 ? random_below(&seed, 3) << 6 : 0));
        program_decode_lut(&entry.program, &lut);
        assert_succeeds(check_document(&document, NULL, &findings, &error), &error);
        for (size_t i = 0; i < findings.count; i++)
            reported |= strstr(findings.items[i].message, "black_to_white ends by") != NULL;
        assert_int_equal(reported, ends_towards_black(&lut, LANE_BW));
        wrong += reported;
        findings_free(&findings);
    }
    assert_in_range(wrong, ROUNDS, 9 * ROUNDS);
}

static bool used_lanes_drive_alike(const struct entry *a, const struct entry *b)
{
    struct lut luts[2];

    program_decode_lut(&a->program, &luts[0]);
    program_decode_lut(&b->program, &luts[1]);
    for (enum lane lane = 0; lane < LANE_COUNT; lane++) {
        struct lane_figures first = unroll(&luts[0], lane);
        struct lane_figures second = unroll(&luts[1], lane);

        first.frames_at[LEVEL_G] = second.frames_at[LEVEL_G] = 0;
        if (luts[0].layout->modes[luts[0].mode].rows[lane] != ROW_NONE &&
            memcmp(first.frames_at, second.frames_at, sizeof(first.frames_at)) != 0)
            return false;
    }
    return true;
}

static void a_flipped_bit_is_noticed(struct entry *entry, uint64_t *seed)
{
    struct entry changed = *entry;
    struct document old = document_of(entry);
    struct document now = document_of(&changed);
    struct comparison same = {.was = "was"};
    struct comparison other = {.was = "was"};
    uint32_t size = (uint32_t)layout_size(entry->program.target.controller->layout);
    struct error error;

    assert_succeeds(compare_documents(&same, &old, &now, &error), &error);
    assert_null(same.first);
    changed.program.lut[random_below(seed, size)] ^= (uint8_t)(1U << random_below(seed, 8));
    assert_succeeds(compare_documents(&other, &old, &now, &error), &error);
    assert_int_equal(other.counts[REMARK_PACKING], other.counts[REMARK_DIFFERENCE] == 0);
    if (!used_lanes_drive_alike(entry, &changed))
        assert_true(other.counts[REMARK_DIFFERENCE] > 0);
    comparison_free(&other);
}

TEST(any_changed_bit_is_a_difference_or_another_packing)
{
    for_every_chip_and_mode(a_flipped_bit_is_noticed);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_closed_form_equals_the_unrolled_rows),
        cmocka_unit_test(the_longest_lut_does_not_overflow),
        cmocka_unit_test(waived_findings_are_kept_but_do_not_fail),
        cmocka_unit_test(an_incomplete_list_of_findings_is_no_pass),
        cmocka_unit_test(the_direction_is_that_of_the_last_frame_that_differs_from_vcom),
        cmocka_unit_test(any_changed_bit_is_a_difference_or_another_packing),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
