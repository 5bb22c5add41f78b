/*
 * Learns, burns and redraws on many invented UC8151D layouts. The simulator's own readers are the
 * judge. A refusal that burns nothing is no wrong answer, but they are counted and bounded.
 */
#include <stdio.h>

#include "formats/yaml/panel_file.h"
#include "formats/yaml/target.h"
#include "programmer/device/learn.h"
#include "tests/support/bench.h"
#include "tests/support/testing.h"

#define PANEL "GDEW0154M10"
#define LAYOUTS 270
#define NEW_VCOM_MV (-1500)
#define FRAME_US 20000 /* the panel file's 50 Hz */
#define TRAILING_FRAMES 2

/* In sim_holdings.settings. */
enum {
    RATE_AT = 0,
    VCOM_AT = 5,
};

struct tally {
    unsigned learned;
    unsigned vcom_proved;
    unsigned burns;
    unsigned burns_refused;
    unsigned strangers_refused;
};

struct lot {
    uint32_t layout;
    struct bench *bench;
    struct panel panel; /* as learned */
    bool vcom_proved;
    struct tally *tally;
};

static struct sim *new_panel(const struct bench *bench, uint32_t layout, bool factory,
                             int32_t vcom_mv)
{
    struct sim_options options = bench_sim_options(bench, factory);
    struct error error;

    options.layout = layout;
    options.vcom_mv = vcom_mv;

    struct sim *sim = sim_new(&options, &error);
    assert_succeeds(sim, &error);
    return sim;
}

static struct device *open_device(struct sim *sim, const struct panel *panel)
{
    struct device_options options = {.adapter = "sim:memory", .panel = panel};
    struct sim_wiring wiring = sim_default_wiring();
    struct error error;
    struct port port;

    assert_succeeds(sim_connect(sim, &wiring, &port, &error), &error);

    struct device *device = device_open_port(&options, port, &error);
    assert_succeeds(device, &error);
    return device;
}

/* Through the text of a panel file, as a user's layout goes. */
static void take_panel_file(struct lot *lot, const struct learning *learning)
{
    struct buffer text = {0};
    struct error error;

    assert_succeeds(target_panel_text(PANEL, &text, &error), &error);
    otp_learned_write(&text, learning->target.controller, &learning->layout, learning->evidence,
                      learning->evidence_count);
    assert_succeeds(panel_file_parse(text.data, text.length, &lot->panel, &error), &error);
    lot->bench->target.panel = &lot->panel;
    buffer_free(&text);
}

static bool learn(struct lot *lot, int32_t vcom_mv, int32_t meter_error_mv)
{
    struct sim *sim = new_panel(lot->bench, lot->layout, true, vcom_mv);
    struct device *device = open_device(sim, lot->bench->target.panel);
    struct learning learning = {0};
    struct error error;
    bool ok = device_learn(device, &learning, &error);

    assert_succeeds(ok || error.status == STATUS_REFUSED, &error);
    assert_succeeds(device_close(device, &error), &error);
    require(sim_counters(sim).burns == 0 && sim_counters(sim).violations == 0);
    if (ok) {
        int32_t meter_mv = sim_holds(sim, 25, false).vcom_mv + meter_error_mv;

        lot->vcom_proved = learning_take_meter(&learning, meter_mv, &error);
        take_panel_file(lot, &learning);
    }
    sim_free(sim);
    return ok;
}

static void require_band(const struct lot *lot, struct order order, const struct sim *model,
                         const struct sim *sim, int32_t temperature_c)
{
    struct sim_holdings like = sim_holds(model, temperature_c, false);
    struct sim_holdings held = sim_holds(sim, temperature_c, false);
    bool is_right = held.draws && !held.all_gates_on &&
                    held.vcom_mv == (order.vcom_mv ? order.vcom_mv : like.vcom_mv);

    for (size_t i = 0; i < sizeof(held.settings); i++)
        if (i != VCOM_AT && (i != RATE_AT || !order.waveform))
            is_right &= held.settings[i] == like.settings[i];
    if (!order.waveform)
        is_right &= memcmp(held.lut, like.lut, sizeof(held.lut)) == 0;
    for (size_t pair = 0; order.waveform && pair < ARRAY_SIZE(held.drives); pair++) {
        struct sim_drive drive = held.drives[pair];
        bool is_second = strcmp(order.waveform, SECOND_WAVEFORM) == 0;
        uint64_t push = is_second ? 15 : temperature_c <= 10 ? 12 : 10;

        is_right &= drive.dark_us == push * FRAME_US && drive.light_us == push * FRAME_US &&
                    drive.total_us == (2 * push + TRAILING_FRAMES) * FRAME_US &&
                    drive.ends_dark == (pair % 2 == 0);
    }
    if (!is_right)
        test_fail(__FILE__, __LINE__, "layout %u is wrong at %dC", lot->layout, temperature_c);
}

static void require_redraw(const struct lot *lot, struct sim *sim, enum pattern pattern)
{
    struct device *device = open_device(sim, &lot->panel);
    uint64_t duration_us;
    struct error error;

    assert_succeeds(device_show_from_otp(device, pattern, &duration_us, &error), &error);
    assert_succeeds(device_close(device, &error), &error);

    uint8_t *pixels = sim_screenshot_rgb(sim, &error);
    assert_succeeds(pixels, &error);
    require((pixels[0] < 0x40) == (pattern == PATTERN_BLACK));
    free(pixels);
}

/* `model` has what must be kept. Returns whether anything was burned. Frees the panel. */
static bool burn(const struct lot *lot, struct order order, const struct sim *model,
                 struct sim *sim)
{
    bench_order(lot->bench, order);

    enum status status = bench_run(lot->bench, sim);
    if (status != STATUS_OK && (status != STATUS_REFUSED || sim_counters(sim).burns > 0))
        test_fail(__FILE__, __LINE__, "layout %u: %s", lot->layout, lot->bench->error.message);
    if (status == STATUS_OK) {
        for (int32_t edge_c = -15; edge_c <= 90; edge_c += 5) {
            require_band(lot, order, model, sim, edge_c);
            require_band(lot, order, model, sim, edge_c + 1);
        }
        require_redraw(lot, sim, PATTERN_BLACK);
        require_redraw(lot, sim, PATTERN_WHITE);
    }
    sim_free(sim);
    return status == STATUS_OK;
}

static void burn_sibling(const struct lot *lot, struct order order, bool factory, int32_t vcom_mv)
{
    struct sim *model = new_panel(lot->bench, lot->layout, true, vcom_mv);

    if (burn(lot, order, model, new_panel(lot->bench, lot->layout, factory, vcom_mv)))
        lot->tally->burns++;
    else
        lot->tally->burns_refused++;
    sim_free(model);
}

static void burn_stranger(const struct lot *lot, int32_t vcom_mv)
{
    struct sim *model = new_panel(lot->bench, lot->layout + 1, true, vcom_mv);

    lot->tally->strangers_refused += !burn(lot, (struct order){.waveform = SECOND_WAVEFORM}, model,
                                           new_panel(lot->bench, lot->layout + 1, true, vcom_mv));
    sim_free(model);
}

static void try_lot(uint32_t layout, uint64_t *seed, struct tally *tally)
{
    struct lot lot = {.layout = layout, .bench = bench_new(PANEL), .tally = tally};
    int32_t vcom_mv = -700 - 50 * (int32_t)random_below(seed, 30);
    int32_t sibling_mv = -700 - 50 * (int32_t)random_below(seed, 30);
    int32_t meter_error_mv = (int32_t)random_below(seed, 81) - 40;

    if (learn(&lot, vcom_mv, meter_error_mv)) {
        tally->learned++;
        tally->vcom_proved += lot.vcom_proved;
        burn_sibling(&lot, (struct order){.waveform = SECOND_WAVEFORM}, true, sibling_mv);
        burn_stranger(&lot, vcom_mv);
    }
    if (lot.vcom_proved && layout % 2)
        burn_sibling(&lot, (struct order){.waveform = FIRST_WAVEFORM, NEW_VCOM_MV}, false,
                     sibling_mv);
    else if (lot.vcom_proved)
        burn_sibling(&lot, (struct order){.vcom_mv = NEW_VCOM_MV}, true, sibling_mv);
    bench_free(lot.bench);
}

TEST(no_invented_layout_gets_a_wrong_answer)
{
    struct tally tally = {0};
    uint64_t seed = 8151;

    for (uint32_t layout = 1; layout <= LAYOUTS; layout++)
        try_lot(layout, &seed, &tally);
    print_message("%d layouts: %u learned, %u refused; VCOM proved on %u. %u burns right, %u "
                  "refused. %u of %u panels of another lot refused\n",
                  LAYOUTS, tally.learned, LAYOUTS - tally.learned, tally.vcom_proved, tally.burns,
                  tally.burns_refused, tally.strangers_refused, tally.learned);

    /* Refusing everything would give no wrong answer either. */
    require(tally.learned >= 200);
    require(tally.vcom_proved >= 100);
    require(tally.burns_refused < tally.burns / 5);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(no_invented_layout_gets_a_wrong_answer)};

    return cmocka_run_group_tests(tests, NULL, NULL);
}
