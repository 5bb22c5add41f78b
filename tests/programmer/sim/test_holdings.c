/* The reader of what a panel holds, on cells written by hand from the datasheets' maps. */
#include "tests/support/sim_host.h"

static struct sim *new_panel(const char *chip, bool factory)
{
    struct sim_options options = host_options(chip, NULL);
    struct error error;

    options.factory = factory;

    struct sim *sim = sim_new(&options, &error);
    assert_succeeds(sim, &error);
    return sim;
}

static void assert_drive(struct sim_drive drive, unsigned dark_ms, unsigned light_ms,
                         bool ends_dark)
{
    assert_int_equal(drive.dark_us, 1000 * dark_ms);
    assert_int_equal(drive.light_us, 1000 * light_ms);
    assert_int_equal(drive.pushes, (dark_ms > 0) + (light_ms > 0));
    assert_int_equal(drive.ends_dark, ends_dark);
}

TEST(a_blank_panel_holds_nothing_and_has_all_its_spares)
{
    static const struct {
        const char *chip;
        unsigned banks;
        unsigned cells;
    } cases[] = {{"ssd1673", 2, 2},
                 {"ssd1608", 2, 2},
                 {"ssd1681", 1, 2},
                 {"uc8175", 2, 0},
                 {"uc8151d", 2, 0}};

    for (size_t i = 0; i < 2 * ARRAY_SIZE(cases); i++) {
        bool factory = i % 2;
        struct sim *sim = new_panel(cases[i / 2].chip, factory);
        struct sim_holdings held = sim_holds(sim, 25, false);

        assert_int_equal(held.has_waveform, factory);
        assert_int_equal(held.draws, factory);
        assert_int_equal(held.vcom_mv, factory ? -1200 : 0);
        assert_false(held.has_id);
        assert_int_equal(held.banks_left, cases[i / 2].banks - factory);
        assert_int_equal(held.vcom_cells_left, cases[i / 2].cells ? 2U - factory : 0);
        sim_free(sim);
    }
}

/* UC8175 p36-40. */
TEST(a_uc8175s_second_bank_hides_its_first)
{
    static const uint8_t range[96] = {
        0x13,          0x00, 0x26, 0x2b, 0x1c, 0x00, [0x06] = 0x60, 3, 4, 0, 0, 1,
        [0x30] = 0x40, 9,    0,    0,    0,    2};
    struct sim *sim = new_panel("uc8175", true);
    uint8_t *bank = &sim_otp(sim)->cells[0x400];

    memcpy(bank, (const uint8_t[]){0xa5, 0, 0, 0x7f}, 4);
    memcpy(&bank[0x020], (const uint8_t[]){0x12, 0x34}, 2);
    memcpy(&bank[0x030], range, sizeof(range));

    struct sim_holdings held = sim_holds(sim, 25, false);
    assert_drive(held.drives[1], 60, 80, false);
    assert_drive(held.drives[2], 360, 0, true);
    assert_int_equal(held.high_mv, 10000);
    assert_int_equal(held.low_mv, -11000);
    assert_int_equal(held.slot_vcom_mv, -1500);
    assert_int_equal(held.lut_length, 84);
    assert_bytes(held.lut, "60 03 04");
    assert_bytes(held.id, "12 34 ff");
    assert_int_equal(held.banks_left, 0);
    sim_free(sim);
}

/* SSD1681 p17-18 and p30. A factory panel pushes for 15 frames up to 10 C, and then for 13. */
TEST(an_ssd1681_holds_a_waveform_for_each_band_and_mode)
{
    struct sim *sim = new_panel("ssd1681", true);

    sim_otp(sim)->option[0] = 0x80;
    sim_otp(sim)->vcom[1] = 0x3c;
    assert_drive(sim_holds(sim, 10, false).drives[0], 300, 300, true);
    assert_drive(sim_holds(sim, 11, false).drives[3], 260, 260, false);

    struct sim_holdings held = sim_holds(sim, 11, true);
    assert_drive(held.drives[0], 0, 0, false);
    assert_drive(held.drives[2], 260, 0, true);
    assert_true(held.ping_pong);
    assert_int_equal(held.cell_vcom_mv, -1500);
    assert_int_equal(held.slot_vcom_mv, -1200);
    assert_int_equal(held.vcom_cells_left, 0);
    assert_false(sim_holds(sim, -40, false).has_waveform);
    sim_free(sim);
}

/* Each address is that of the byte for all gates on, in the range or slot for -5 C. */
TEST(with_all_gates_on_a_panel_draws_nothing)
{
    static const struct {
        const char *chip;
        size_t address;
    } cases[] = {{"uc8175", 0x035}, {"uc8151d", 0x026}, {"uc8151c", 0x026}, {"ssd1681", 150}};

    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        struct sim *sim = new_panel(cases[i].chip, true);

        assert_true(sim_holds(sim, -5, false).draws);
        sim_otp(sim)->cells[cases[i].address] = 0xff;
        assert_true(sim_holds(sim, -5, false).all_gates_on);
        assert_false(sim_holds(sim, -5, false).draws);
        assert_true(sim_holds(sim, 25, false).draws);
        sim_free(sim);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_blank_panel_holds_nothing_and_has_all_its_spares),
        cmocka_unit_test(a_uc8175s_second_bank_hides_its_first),
        cmocka_unit_test(an_ssd1681_holds_a_waveform_for_each_band_and_mode),
        cmocka_unit_test(with_all_gates_on_a_panel_draws_nothing),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
