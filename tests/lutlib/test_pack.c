#include "lutlib/compile/packer/packer.h"

#include "tests/support/testing.h"

#define MOST_FRAMES 4096
#define STOP 2

/* A timeline with a letter for each frame: 'a' is symbol 0. */
struct frames {
    char letters[MOST_FRAMES + 1];
    size_t count;
};

static const struct pack_limits four_phases = {12, 4, 255, 255, 1, false};

static void add(struct frames *frames, unsigned symbol, size_t count)
{
    require(frames->count + count <= MOST_FRAMES);
    memset(frames->letters + frames->count, (int)('a' + symbol), count);
    frames->count += count;
}

static void play_group(struct frames *frames, const struct pack_group *group)
{
    for (unsigned run = 0; run < group->runs; run++) {
        for (unsigned phase = 0; phase < LUT_MAX_PHASES; phase += 2) {
            unsigned passes = phase / 2 < LUT_PAIRS ? group->pair_runs[phase / 2] : 1;

            for (unsigned i = 0; i < 2 * passes; i++)
                add(frames, group->symbols[phase + i % 2], group->frames[phase + i % 2]);
        }
    }
}

static void assert_within(const struct pack_group *group, const struct pack_limits *limits)
{
    unsigned stops = 0;
    unsigned frames = 0;

    assert_in_range(group->runs, 1, limits->runs);
    assert_in_range(group->pair_runs[0], 1, limits->pair_runs);
    assert_in_range(group->pair_runs[1], 1, limits->pair_runs);
    for (unsigned phase = 0; phase < LUT_MAX_PHASES; phase++) {
        assert_in_range(group->frames[phase], 0, phase < limits->phases ? limits->frames : 0);
        stops += limits->has_stops && group->symbols[phase] == STOP;
        frames += group->frames[phase];
    }
    require(stops < limits->phases);
    require(frames > 0);
}

/* Packs the frames, and makes sure that what fits is within the limits and plays them back. */
static struct packing packed(const char *letters, const struct pack_limits *limits)
{
    static struct pack_run runs[MOST_FRAMES];
    static uint32_t scratch[PACK_SCRATCH_WORDS(MOST_FRAMES)];
    struct frames played = {0};
    struct packing packing;
    struct error error;
    size_t count = 0;

    for (const char *next = letters; *next; next += runs[count++].frames)
        runs[count] = (struct pack_run){(uint16_t)(*next - 'a'),
                                        (uint32_t)strspn(next, (char[]){*next, '\0'}),
                                        limits->has_stops && *next - 'a' == STOP};
    assert_succeeds(pack(runs, count, limits, scratch, &packing, &error), &error);
    if (packing.group_count > limits->groups)
        return packing;
    for (size_t i = 0; i < packing.group_count; i++) {
        assert_within(&packing.groups[i], limits);
        play_group(&played, &packing.groups[i]);
    }
    assert_string_equal(played.letters, letters);
    return packing;
}

static struct packing packed_hold(unsigned symbol, size_t count, const struct pack_limits *limits)
{
    struct frames frames = {0};

    add(&frames, symbol, count);
    return packed(frames.letters, limits);
}

TEST(nothing_takes_no_group)
{
    assert_int_equal(packed("", &four_phases).group_count, 0);
}

TEST(a_shake_folds_into_one_group)
{
    struct packing packing = packed("bbaccabbaccabbacca", &four_phases);

    assert_int_equal(packing.group_count, 1);
    assert_int_equal(packing.groups[0].runs, 3);
}

TEST(a_group_stops_short_so_that_the_next_can_fold)
{
    const struct pack_limits limits = {12, 2, 15, 64, 1, false};

    assert_int_equal(packed("abbbbbccbbccbbccbbcc", &limits).group_count, 2);
}

TEST(a_long_hold_uses_the_counter_and_a_prime_one_cannot)
{
    assert_int_equal(packed_hold(1, 4000, &four_phases).group_count, 1);
    assert_int_equal(packed_hold(1, 4001, &four_phases).group_count, 2);
}

TEST(nested_repeats_use_the_pairs_counters)
{
    const struct pack_limits limits = {12, 4, 255, 256, 256, false};
    struct packing packing = packed("bcbcbcaddadd"
                                    "bcbcbcaddadd",
                                    &limits);

    assert_int_equal(packing.group_count, 1);
    assert_int_equal(packing.groups[0].runs, 2);
    assert_int_equal(packing.groups[0].pair_runs[0], 3);
    assert_int_equal(packing.groups[0].pair_runs[1], 2);
}

TEST(the_stop_symbol_never_fills_a_group)
{
    const struct pack_limits limits = {7, 4, 255, 255, 1, true};

    /* 1009 is prime and needs all four phases. */
    assert_int_equal(packed_hold(1, 1009, &limits).group_count, 1);
    assert_int_equal(packed_hold(STOP, 1009, &limits).group_count, 2);
}

TEST(what_does_not_fit_is_counted)
{
    const struct pack_limits limits = {2, 2, 3, 1, 1, false};

    assert_int_equal(packed_hold(1, 25, &limits).group_count, 5);
}

static void roll_group(struct frames *frames, const struct pack_limits *limits, uint64_t *seed)
{
    struct pack_group group = {.runs = (uint16_t)(1 + random_below(seed, limits->runs))};

    for (unsigned pair = 0; pair < LUT_PAIRS; pair++)
        group.pair_runs[pair] = (uint16_t)(1 + random_below(seed, limits->pair_runs));
    for (unsigned phase = 0; phase < limits->phases; phase++) {
        group.symbols[phase] = (uint16_t)random_below(seed, phase == 0 ? STOP : STOP + 1);
        group.frames[phase] = (uint8_t)random_below(seed, limits->frames + 1);
    }
    play_group(frames, &group);
}

/* Tiny fields put nearly every group at one of its limits. */
TEST(what_was_played_from_groups_fits_as_many_again)
{
    static const struct pack_limits tiny[] = {{4, 2, 3, 4, 1, false},
                                              {4, 4, 2, 3, 1, true},
                                              {3, 4, 2, 3, 3, false},
                                              {1, 20, 3, 1, 1, false}};
    const unsigned trials = 1000;
    uint64_t seed = 1;

    for (const struct pack_limits *limits = tiny; limits < tiny + ARRAY_SIZE(tiny); limits++) {
        unsigned misses = 0;

        for (unsigned trial = 0; trial < trials; trial++) {
            struct frames frames = {0};

            for (unsigned group = 0; group < limits->groups; group++)
                roll_group(&frames, limits, &seed);
            misses += packed(frames.letters, limits).group_count > limits->groups;
        }
        assert_in_range(misses, 0, trials / 100);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(nothing_takes_no_group),
        cmocka_unit_test(a_shake_folds_into_one_group),
        cmocka_unit_test(a_group_stops_short_so_that_the_next_can_fold),
        cmocka_unit_test(a_long_hold_uses_the_counter_and_a_prime_one_cannot),
        cmocka_unit_test(nested_repeats_use_the_pairs_counters),
        cmocka_unit_test(the_stop_symbol_never_fills_a_group),
        cmocka_unit_test(what_does_not_fit_is_counted),
        cmocka_unit_test(what_was_played_from_groups_fits_as_many_again),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
