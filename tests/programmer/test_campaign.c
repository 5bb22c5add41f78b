/* Every burn, with the link cut at USB write after USB write, and under each of the faults. */
#include "tests/support/campaign.h"
#include "tests/support/testing.h"

/* What happens on the host is tried at fewer places. A prime, to fall on every kind of write. */
#define HOST_STRIDE 11

/* A clone's steps on the bus are those of a waveform's burn, which is cut everywhere. */
#define CLONE_STRIDE 5
#define RELATIVES 5

static void try_cuts(struct campaign *campaign)
{
    struct bench *bench = campaign->bench;
    uint32_t writes = campaign->clean.usb_writes;
    uint32_t cuts = 0;

    for (uint32_t write = 1; write <= writes; write++) {
        if (campaign->scenario->clones && write % CLONE_STRIDE != 0)
            continue;
        if (!campaign_is_worth_cutting(campaign, write))
            continue;
        campaign_try_fault(campaign, SIM_UNPLUG, write);
        if (cuts++ % HOST_STRIDE != 0 || write + 2 > writes)
            continue;
        campaign_try_fault(campaign, SIM_HANG, write);
        campaign_try_host_fault(campaign, "signal", &bench->stop_after, write + 1);
        campaign_try_host_fault(campaign, "USB error", &bench->failing_write, write + 2);
    }
}

static void try_faults(struct campaign *campaign)
{
    for (enum sim_fault fault = 0; fault < SIM_FAULT_COUNT; fault++)
        campaign_try_fault(campaign, fault, 0);
    for (uint32_t burn = 1; burn <= campaign->clean.burns; burn++) {
        campaign_try_fault(campaign, SIM_STUCK_BIT, burn);
        campaign_try_fault(campaign, SIM_BUSY_STUCK, burn);
        campaign_try_fault(campaign, SIM_POWER_LOSS, burn);
    }
    for (uint32_t relative = 2; relative <= RELATIVES; relative++)
        campaign_try_fault(campaign, SIM_LOOK_ALIKE, relative);
    for (uint32_t rarity = 1000; rarity <= 64000; rarity *= 2) {
        campaign_try_fault(campaign, SIM_READ_NOISE, rarity);
        campaign_try_fault(campaign, SIM_WRITE_NOISE, rarity);
    }
}

/* In a working UC panel's spare bank: its header, defaults, ID, settings and tables. */
static void try_stray_bits(struct campaign *campaign)
{
    static const size_t places[] = {0x000, 0x001, 0x004, 0x00d, 0x012, 0x020, 0x034, 0x100, 0x7e4};
    size_t bank_bytes = sim_otp_size(campaign->start) / 2;

    if (campaign->scenario->panel->has_vcom_cell || !sim_otp_draws(campaign->start))
        return;
    for (size_t i = 0; i < ARRAY_SIZE(places) && places[i] < bank_bytes; i++)
        campaign_try_stray_bit(campaign, bank_bytes + places[i]);
}

TEST(no_fault_gives_a_false_result_or_leaves_vpp_on)
{
    struct tally tally = {0};

    for (size_t i = 0; i < scenario_count; i++) {
        struct campaign campaign;

        require(campaign_start(&campaign, &scenarios[i], NO_HABIT, &tally));
        require(campaign.has_order);
        try_cuts(&campaign);
        try_faults(&campaign);
        try_stray_bits(&campaign);
        campaign_finish(&campaign);
    }
    tally_print("fault campaign", &tally);
    assert_int_equal(tally.broken, 0);
    require(tally.by_status[STATUS_NO_DEVICE] > 0 && tally.by_status[STATUS_BURN_FAILED] > 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_fault_gives_a_false_result_or_leaves_vpp_on),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
