#include "programmer/link/mpsse.h"
#include "tests/support/bench.h"
#include "tests/support/testing.h"

#define VPP_BIT 0x80

struct rig {
    struct bench *bench;
    struct sim *sim;
    struct device *device;
    struct error error;
};

static struct rig rig_new(const char *panel)
{
    struct rig rig = {.bench = bench_new(panel)};

    rig.sim = bench_new_sim(rig.bench, false);
    return rig;
}

static bool rig_open(struct rig *rig, struct sim_wiring wiring, const struct fixture *fixture)
{
    struct device_options options = {
        .panel = rig->bench->target.panel, .fixture = fixture, .consults_glass = true};
    struct port port;

    assert_succeeds(sim_connect(rig->sim, &wiring, &port, &rig->error), &rig->error);
    rig->device = device_open_port(&options, port, &rig->error);
    return rig->device != NULL;
}

static void rig_free(struct rig *rig)
{
    assert_succeeds(device_close(rig->device, &rig->error), &rig->error);
    sim_free(rig->sim);
    bench_free(rig->bench);
}

TEST(an_ssd1681_upload_takes_eight_writes_besides_polls)
{
    struct rig rig = rig_new("GDEH0154D67");
    struct picture picture;
    uint64_t duration_us;

    bench_order(rig.bench, (struct order){.waveform = FIRST_WAVEFORM});
    require(picture_from_pattern(&picture, PATTERN_TEST, rig.bench->target.panel, MODE_ABSOLUTE,
                                 &rig.error));
    require(rig_open(&rig, sim_default_wiring(), NULL));

    struct refresh refresh = {payload_usual_program(&rig.bench->payload), .picture = &picture};
    assert_succeeds(device_refresh(rig.device, &refresh, &duration_us, &rig.error), &rig.error);

    struct sim_counters counters = sim_counters(rig.sim);
    assert_int_equal(counters.refreshes, 1);
    assert_int_equal(counters.usb_writes - counters.polls, 8);
    picture_free(&picture);
    rig_free(&rig);
}

TEST(a_panel_is_seen_to_leave_and_to_come_back)
{
    static const char *const panels[] = {"GDEH029A1", "GDEH0154D67", "GDEW0102I4F", "GDEW0154M10"};

    for (size_t i = 0; i < ARRAY_SIZE(panels); i++) {
        struct rig rig = rig_new(panels[i]);
        struct sim *next = bench_new_sim(rig.bench, false);
        bool present;

        require(rig_open(&rig, sim_default_wiring(), NULL));
        sim_swap_panel(rig.sim, NULL);
        require(device_detect(rig.device, &present, &rig.error) && !present);
        sim_swap_panel(rig.sim, next);
        require(device_detect(rig.device, &present, &rig.error) && present);
        bench_set_fault(rig.sim, "unplug=1");
        require(!device_detect(rig.device, &present, &rig.error));
        sim_free(next);
        rig_free(&rig);
    }
}

TEST(the_next_run_switches_off_a_vpp_that_was_left_on)
{
    static const uint8_t vpp_on[] = {MPSSE_SET_LOW, VPP_BIT, VPP_BIT};
    struct rig rig = rig_new("GDEH0154D67");
    struct sim_wiring wiring = sim_default_wiring();
    struct port port;

    require(sim_connect(rig.sim, &wiring, &port, &rig.error));
    require(port.write(port.context, vpp_on, sizeof(vpp_on), &rig.error));
    require(port.close(port.context, &rig.error) && sim_vpp_is_on(rig.sim));
    require(rig_open(&rig, wiring, NULL) && !sim_vpp_is_on(rig.sim));
    rig_free(&rig);
}

TEST(an_ft4232h_has_no_high_pins)
{
    struct rig rig = rig_new("GDEH0154D67");
    struct sim_wiring wiring = sim_default_wiring();
    struct fixture fixture = fixture_default();

    wiring.model = FTDI_FT4232H;
    fixture.pins[SIGNAL_BUSY] = PIN_FIRST_HIGH;
    assert_fails(rig_open(&rig, wiring, &fixture), &rig.error, "no pin AC0");
    rig_free(&rig);
}

TEST(a_reading_at_the_end_of_the_scale_is_not_trusted)
{
    static const struct {
        const char *panel;
        int32_t vcom_mv;
    } ends[] = {{"GDEW0102I4F", -100},
                {"GDEW0102I4F", -3000},
                {"GDEH0154D67", 0},
                {"GDEH0154D67", -200},
                {"GDEH0154D67", -3000}};

    for (size_t i = 0; i < ARRAY_SIZE(ends); i++) {
        struct rig rig = rig_new(ends[i].panel);
        const struct panel *panel = rig.bench->target.panel;
        struct sim_options options =
            sim_default_options(panel->controller->name, "open VCOM", panel->width, panel->height);
        int32_t vcom_mv;

        options.vcom_mv = ends[i].vcom_mv;
        sim_free(rig.sim);
        rig.sim = sim_new(&options, &rig.error);
        require(rig.sim && rig_open(&rig, sim_default_wiring(), NULL));
        assert_fails(
            device_sense_vcom(rig.device, (struct sensing){0}, &vcom_mv, &(size_t){1}, &rig.error),
            &rig.error, "end of the chip's scale");
        rig_free(&rig);
    }
}

/* SSD1681 p28 has steps of 0.1 V from -0.2 V to -3 V. */
TEST(the_nearest_vcom_is_one_that_the_datasheet_lists)
{
    struct bench *bench = bench_new("GDEH0154D67");

    assert_int_equal(panel_nearest_vcom_mv(bench->target.panel, -1225), -1200);
    assert_int_equal(panel_nearest_vcom_mv(bench->target.panel, -1275), -1300);
    assert_int_equal(panel_nearest_vcom_mv(bench->target.panel, 0), -200);
    assert_int_equal(panel_nearest_vcom_mv(bench->target.panel, INT32_MIN), -3000);
    bench_free(bench);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_ssd1681_upload_takes_eight_writes_besides_polls),
        cmocka_unit_test(a_panel_is_seen_to_leave_and_to_come_back),
        cmocka_unit_test(the_next_run_switches_off_a_vpp_that_was_left_on),
        cmocka_unit_test(an_ft4232h_has_no_high_pins),
        cmocka_unit_test(a_reading_at_the_end_of_the_scale_is_not_trusted),
        cmocka_unit_test(the_nearest_vcom_is_one_that_the_datasheet_lists),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
