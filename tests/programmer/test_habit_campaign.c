/* Every burn under each habit that its chip may have, alone and with a seeded fault. */
#include <stdio.h>

#include "tests/support/campaign.h"
#include "tests/support/testing.h"

static void print_row(const char *habit, const struct tally *tally)
{
    printf("  %-20s %8u %10u %7u %6u\n", habit, tally->by_status[STATUS_OK] - tally->unverified,
           tally->unverified, tally->by_status[STATUS_NO_DEVICE] + tally->by_status[STATUS_REFUSED],
           tally->by_status[STATUS_BURN_FAILED]);
}

/* One that leaves a burn half done, where there is a burn, for the rerun to meet. */
static void try_cut_burn(struct campaign *campaign, uint64_t *seed)
{
    if (campaign->clean.burns > 0)
        campaign_try_fault(campaign, SIM_POWER_LOSS, 1 + random_below(seed, campaign->clean.burns));
}

static uint32_t random_number(const struct campaign *campaign, enum sim_fault fault, uint64_t *seed)
{
    switch (fault) {
    case SIM_UNPLUG:
    case SIM_HANG:
        return 1 + random_below(seed, campaign->clean.usb_writes);
    case SIM_STUCK_BIT:
    case SIM_BUSY_STUCK:
    case SIM_POWER_LOSS:
        return 1 + random_below(seed, MAX(campaign->clean.burns, 1));
    case SIM_READ_NOISE:
    case SIM_WRITE_NOISE:
        return 250U << random_below(seed, 8);
    case SIM_LOOK_ALIKE:
        return 1 + random_below(seed, 5);
    default:
        return 0;
    }
}

static void try_pairs(struct campaign *campaign, uint64_t *seed)
{
    if (!campaign->has_order || campaign->clean.usb_writes == 0)
        return;
    try_cut_burn(campaign, seed);

    enum sim_fault fault = (enum sim_fault)random_below(seed, SIM_FAULT_COUNT);
    campaign_try_fault(campaign, fault, random_number(campaign, fault, seed));
}

static struct tally run_habit(enum sim_habit habit, struct tally *pairs)
{
    struct tally alone = {0};

    for (size_t i = 0; i < scenario_count; i++) {
        uint64_t seed = 1 + habit * scenario_count + i;
        struct campaign campaign;

        if (!campaign_start(&campaign, &scenarios[i], habit, &alone))
            continue;
        campaign.tally = pairs;
        try_pairs(&campaign, &seed);
        campaign_finish(&campaign);
    }
    return alone;
}

TEST(no_habit_ruins_a_panel_or_gives_a_false_result)
{
    struct tally rows[SIM_HABIT_COUNT];
    struct tally pairs = {0};
    unsigned cases = 0;
    unsigned broken = 0;

    for (enum sim_habit habit = 0; habit < SIM_HABIT_COUNT; habit++)
        rows[habit] = run_habit(habit, &pairs);
    printf("  %-20s verified unverified refused failed\n", "habit");
    for (enum sim_habit habit = 0; habit < SIM_HABIT_COUNT; habit++) {
        print_row(sim_habit_name(habit), &rows[habit]);
        require(rows[habit].cases > 0 ||
                habit == SIM_ROWS_BY_NAME /* of a chip that is not burned */);
        cases += rows[habit].cases;
        broken += rows[habit].broken;
    }
    printf("habit campaign: %u cases, of %zu burns and %d habits\n", cases, scenario_count,
           SIM_HABIT_COUNT);
    tally_print("a habit and a fault", &pairs);
    assert_int_equal(broken + pairs.broken, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_habit_ruins_a_panel_or_gives_a_false_result),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
