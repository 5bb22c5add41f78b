/* Properties of the compiler's repacking, on every controller in the table. */
#include "lutlib/compile/compile.h"

#include "tests/support/random_lut.h"
#include "tests/support/testing.h"

#define TRIALS 40
#define MOST_FRAMES 20000 /* longer LUTs are left to the benchmark */

/* A letter for each frame, straight from the groups and so independent of the compiler's check. */
static void play(struct buffer *out, const struct lut_lane *lane)
{
    for (const struct group *group = lane->groups; group < lane->groups + lane->live_groups;
         group++) {
        for (unsigned pass = 0; pass < group->runs * LUT_MAX_PHASES / 2U; pass++) {
            unsigned pair = pass % (LUT_MAX_PHASES / 2);
            unsigned runs = pair < LUT_PAIRS ? group->pair_runs[pair] : 1;

            for (unsigned i = 0; i < 2 * runs; i++)
                for (unsigned frame = 0; frame < group->frames[2 * pair + i % 2]; frame++)
                    buffer_put(out, (uint8_t)LEVEL_LETTERS[group->levels[2 * pair + i % 2]]);
        }
    }
}

/* Where the lanes share their timing, a short one rests until the longest ends. */
static void assert_same_frames(const struct lut_lane *wanted, const struct lut_lane *compiled)
{
    struct buffer expected = {0};
    struct buffer actual = {0};

    play(&expected, wanted);
    play(&actual, compiled);
    while (expected.length < actual.length)
        buffer_put(&expected, 'G');
    assert_string_equal(buffer_text(&actual), buffer_text(&expected));
    assert_int_not_equal(compiled->end, END_STOP_CODE);
    for (unsigned at = compiled->live_groups; at < compiled->stored_groups; at++)
        assert_int_equal(group_frames(&compiled->groups[at]), 0);
    buffer_free(&expected);
    buffer_free(&actual);
}

static void roll_short_lut(struct lut *lut, const struct layout *layout,
                           const struct lut_style *style, uint64_t *seed)
{
    uint64_t frames;

    do {
        random_lut(lut, layout, style, seed);
        frames = 0;
        for (enum lane lane = 0; lane < LANE_COUNT; lane++)
            frames = MAX(frames, lut_lane_frames(&lut->lanes[lane]));
    } while (frames > MOST_FRAMES);
}

/* If the flattened rows compile for the controller, they must drive what the LUT does. */
static bool compiles_alike(const struct lut *lut, const struct controller *controller,
                           struct error *error)
{
    struct entry entry = {.program.target.controller = controller};
    struct arena arena = {0};
    struct band band;
    struct lut compiled;

    require(flatten_lut(&band, lut, &arena));
    bool fits = compile_band(&band, &entry, NULL, error);
    arena_free(&arena);
    if (!fits)
        return false;
    program_decode_lut(&entry.program, &compiled);
    for (enum lane lane = 0; lane < LANE_COUNT; lane++) {
        enum row_name name = compiled.layout->modes[lut->mode].rows[lane];

        if (compiled.lanes[lane].stored_groups == 0 || !band.has_row[name])
            continue;
        assert_same_frames(&lut->lanes[layout_lane_of(lut->layout, lut->mode, name)],
                           &compiled.lanes[lane]);
    }
    return true;
}

TEST(a_flattened_lut_compiles_again_and_drives_the_same)
{
    uint64_t seed = 3;
    struct error error;
    struct lut lut;

    for (const struct controller *const *controller = controllers; *controller; controller++) {
        for (const struct lut_style *style = lut_styles; style->name; style++) {
            for (unsigned trial = 0; trial < (style->most_runs > 10 ? 2 : TRIALS); trial++) {
                roll_short_lut(&lut, (*controller)->layout, style, &seed);
                assert_succeeds(compiles_alike(&lut, *controller, &error), &error);
            }
        }
    }
}

TEST(on_another_controller_it_drives_the_same_or_is_refused_with_a_cause)
{
    static const struct lut_style sparse = {"sparse", false, 70, 6, 20, 3};
    uint64_t seed = 4;
    struct error error;
    struct lut lut;

    for (const struct controller *const *target = controllers; *target; target++) {
        unsigned moved = 0;

        for (const struct controller *const *source = controllers; *source; source++) {
            for (unsigned trial = 0; trial < TRIALS && source != target; trial++) {
                roll_short_lut(&lut, (*source)->layout, &sparse, &seed);
                if (compiles_alike(&lut, *target, &error))
                    moved++;
                else
                    assert_contains(error.message, strstr(error.message, " has no ")
                                                       ? (*target)->name
                                                       : "too many");
            }
        }
        require(moved > 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_flattened_lut_compiles_again_and_drives_the_same),
        cmocka_unit_test(on_another_controller_it_drives_the_same_or_is_refused_with_a_cause),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
