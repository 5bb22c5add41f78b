/* A sweep, held pixel by pixel to what the simulated chip drives. */
#include <stdlib.h>

#include "formats/yaml/starter.h"
#include "formats/yaml/target.h"
#include "formats/yaml/waveform_file.h"
#include "programmer/device/sweep.h"
#include "programmer/drivers/cards.h"
#include "programmer/sim/bench.h"
#include "programmer/sim/glass.h"
#include "tests/support/bench.h"
#include "tests/support/testing.h"

/* All four rows drive, and no two alike. */
static const char four_rows[] = "epdwave: 1\nframe_rate: 50Hz\nlet: {push: 1}\ndrive:\n"
                                "  black_to_white: H1 L$push G*\n  white_to_black: L2 H$push G*\n"
                                "  black_to_black: L3 H$push G*\n  white_to_white: H4 L$push G*\n";

struct rig {
    struct bench *bench;
    struct sweep sweep;
    struct picture base;
    struct error error;
};

static void compile_variants(struct rig *rig, const char *text)
{
    for (size_t i = 0; i < rig->sweep.values.count; i++) {
        const char *const sets[] = {rig->sweep.values.sets[i], NULL};
        struct document document = {.target = rig->bench->target};

        assert_succeeds(waveform_file_compile("-", (const uint8_t *)text, strlen(text), sets,
                                              &document, NULL, &rig->error),
                        &rig->error);
        rig->sweep.programs[i] = document.entries->program;
        document_free(&document);
    }
}

/* What each pixel gets from the sweep, or with `alone` from an ordinary upload of the card. */
static struct sim_stroke *drive_of(struct rig *rig, const struct program *alone)
{
    const struct picture *card = &rig->sweep.card;
    struct device_options options = {.panel = rig->bench->target.panel};
    struct sim_stroke *pixels = calloc(MAX(card->width * card->height, 1), sizeof(*pixels));
    struct sim *sim = bench_new_sim(rig->bench, false);
    struct sim_wiring wiring = sim_default_wiring();
    struct refresh refresh = {alone, card, .base = &rig->base};
    struct error *error = &rig->error;
    uint64_t duration_us;
    struct port port;

    require(pixels);
    sim_record_pixels(sim, pixels);
    assert_succeeds(sim_connect(sim, &wiring, &port, error), error);
    struct device *device = device_open_port(&options, port, error);
    assert_succeeds(device, error);
    if (alone)
        assert_succeeds(device_refresh(device, &refresh, &duration_us, error), error);
    for (size_t strip = 0; !alone && strip < rig->sweep.values.count; strip++)
        assert_succeeds(sweep_draw_strip(device, &rig->sweep, strip, error), error);
    assert_succeeds(device_close(device, error), error);
    assert_int_equal(sim_counters(sim).violations, 0);
    sim_free(sim);
    return pixels;
}

static bool drive_alike(const struct sim_stroke *a, const struct sim_stroke *b)
{
    return a->dark_ticks == b->dark_ticks && a->light_ticks == b->light_ticks &&
           a->shift == b->shift && a->darkest == b->darkest && a->lightest == b->lightest &&
           a->pushes == b->pushes && a->ends_dark == b->ends_dark && a->ends_red == b->ends_red;
}

/* Returns the longest that a pixel of the strip is driven towards black. */
static uint64_t confirm_strip(struct rig *rig, const struct sim_stroke *swept, size_t strip)
{
    const struct picture *card = &rig->sweep.card;
    struct sim_stroke *alone = drive_of(rig, &rig->sweep.programs[strip]);
    uint64_t longest = 0;

    for (size_t at = 0; at < card->width * card->height; at++) {
        if (card_strip_at(card, rig->sweep.values.count, at / card->width) != strip)
            continue;
        if (!drive_alike(&swept[at], &alone[at]))
            fail_msg("%s, %s: pixel %zu of strip %zu", rig->bench->target.panel->name,
                     mode_names[rig->sweep.programs->mode], at, strip);
        if (card->inks[at] == INK_BLACK)
            longest = MAX(longest, swept[at].dark_ticks);
    }
    free(alone);
    return longest;
}

static void confirm(struct bench *bench, const char *text)
{
    struct rig *rig = calloc(1, sizeof(*rig));
    uint64_t black_ticks[3];

    require(rig);
    rig->bench = bench;
    rig->sweep.base = &rig->base;
    require(sweep_values_parse("push=9:15:3", &rig->sweep.values, &rig->error));
    require(picture_from_pattern(&rig->base, PATTERN_CHECKER, bench->target.panel,
                                 MODE_DIFFERENTIAL, &rig->error));
    compile_variants(rig, text);
    assert_succeeds(sweep_prepare(&rig->sweep, &rig->error), &rig->error);

    struct sim_stroke *swept = drive_of(rig, NULL);
    for (size_t strip = 0; strip < ARRAY_SIZE(black_ticks); strip++)
        black_ticks[strip] = confirm_strip(rig, swept, strip);
    /* Each strip has three frames more than the last. */
    uint64_t frames =
        3000 * SIM_SECOND /
        (uint64_t)program_effective_setting(rig->sweep.programs, SETTING_FRAME_RATE).number;
    for (size_t strip = 1; strip < ARRAY_SIZE(black_ticks); strip++)
        assert_in_range(black_ticks[strip] - black_ticks[strip - 1], frames * 98 / 100,
                        frames * 102 / 100);
    free(swept);
    sweep_free(&rig->sweep);
    picture_free(&rig->base);
    free(rig);
}

TEST(every_pixel_gets_its_own_variants_frames_and_no_others)
{
    for (const char *const *name = built_in_panel_names; *name; name++) {
        struct bench *bench = bench_new(*name);
        const struct layout *layout = bench->target.controller->layout;
        size_t held = 0;

        for (enum style style = 0; style < STYLE_COUNT; style++) {
            struct starter_request request = {.target = bench->target, .style = style};
            struct buffer text = {0};

            if (starter_write(&text, &request, NULL, &bench->error)) {
                confirm(bench, buffer_text(&text));
                held++;
            }
            buffer_free(&text);
        }
        assert_int_equal(held, 3 + (layout->modes[MODE_GREY4].rows != NULL) +
                                   (layout->modes[MODE_TRICOLOUR].rows != NULL));
        if (layout_stored_groups(layout, MODE_DIFFERENTIAL, LANE_WW) > 0)
            confirm(bench, four_rows);
        bench_free(bench);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_pixel_gets_its_own_variants_frames_and_no_others),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
