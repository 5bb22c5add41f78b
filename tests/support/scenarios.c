#include "tests/support/scenarios.h"

#include "tests/support/testing.h"

#define VCOM (-1500)
#define GOLDEN_VCOM (-1700)
#define ID "LOT7-1"
#define VERSION 38 /* versioned.yaml's */
#define VERSION_AT(...) .order = {VERSIONED_WAVEFORM, VCOM}, .version = {__VA_ARGS__}
#define FRESH .bank_state = BANK_STATE_FRESH
#define USED .bank_state = BANK_STATE_DEFAULT_USED
#define CLONE_OF(...) .clones = true, .golden = {__VA_ARGS__}
#define CLONE_OF_FACTORY .clones = true

/* All the panel files say 50 Hz. The older SSD chips come within 1% of it. */
#define FRAME_US 20000
#define PARTIAL_PUSH_FRAMES 16

static const struct test_panel ssd1681 = {
    "GDEH0154D67", 15000, 1, 0x17, .has_vcom_cell = true, .has_slot_vcom = true};
static const struct test_panel ssd1680 = {
    BENCH_DATA "ssd1680.yaml", 15000, 1, 0x17, .has_vcom_cell = true, .has_slot_vcom = true};
static const struct test_panel uc8175 = {"GDEW0102I4F", 11000, 1, 0x00, 2, .has_slot_vcom = true};
static const struct test_panel uc8151d = {
    BENCH_DATA "uc8151d.yaml", 13000, 1, 0x00, 2, .stages_unseen = true, .has_slot_vcom = true};
static const struct test_panel uc8151d_learned = {
    BENCH_DATA "uc8151d-lot.yaml", 13000, 1, 0x00, 2, .has_spare_id = true, .stages_unseen = true,
    .has_slot_vcom = true};
static const struct test_panel uc8151d_unmapped = {
    "GDEW0154M10",        13000, 1, 0x00, 2, .has_spare_id = true, .stages_unseen = true,
    .has_slot_vcom = true};
static const struct test_panel ssd1673 = {
    BENCH_DATA "ssd1673.yaml", 15000,        0, NOT_STORED, .has_vcom_cell = true,
    .stages_unseen = true,     .blind = true};
static const struct test_panel ssd1673_wired = {BENCH_DATA "ssd1673.yaml",
                                                15000,
                                                0,
                                                NOT_STORED,
                                                .has_vcom_cell = true,
                                                .stages_unseen = true,
                                                .has_status_pin = true,
                                                .blind = true};
static const struct test_panel ssd1608 = {
    BENCH_DATA "ssd1608.yaml", 15000,        0, NOT_STORED, .has_vcom_cell = true,
    .stages_unseen = true,     .blind = true};

const struct scenario scenarios[] = {
    {"all", &ssd1681, BLANK,
     .order = {FIRST_WAVEFORM, VCOM, .id = ID, .partial = PARTIAL_WAVEFORM}},
    {"VCOM", &ssd1681, FACTORY, .order = {.vcom_mv = VCOM}},
    {"ID", &ssd1681, FACTORY, .order = {.id = ID}},
    {"version", &ssd1681, BLANK, VERSION_AT(6, 4)},
    {"clone", &ssd1681, BLANK, CLONE_OF_FACTORY},
    {"all", &ssd1680, BLANK, .order = {FIRST_WAVEFORM, VCOM, .id = ID}},
    {"VCOM", &ssd1680, BLANK, .order = {.vcom_mv = VCOM}},
    {"clone with VCOM", &ssd1680, BLANK, .order = {.vcom_mv = VCOM},
     CLONE_OF(SECOND_WAVEFORM, GOLDEN_VCOM)},

    {"all", &uc8175, BLANK, .order = {FIRST_WAVEFORM, VCOM, .id = ID}},
    {"all", &uc8175, BLANK_REVISION_B, .order = {SECOND_WAVEFORM, VCOM, .id = ID}},
    {"waveform and VCOM", &uc8175, FACTORY, .order = {.waveform = FIRST_WAVEFORM, VCOM}},
    {"waveform", &uc8175, FACTORY_REVISION_B, .order = {.waveform = SECOND_WAVEFORM}},
    {"VCOM", &uc8175, FACTORY, .order = {.vcom_mv = VCOM}},
    {"ID", &uc8175, FACTORY, .order = {.id = ID}},
    {"version", &uc8175, FACTORY, VERSION_AT(0x401, 2)},
    {"clone", &uc8175, BLANK, CLONE_OF_FACTORY},
    {"clone", &uc8175, FACTORY, .order = {.id = ID}, CLONE_OF(SECOND_WAVEFORM, GOLDEN_VCOM)},

    {"all", &uc8151d, BLANK, .order = {FIRST_WAVEFORM, VCOM, .id = ID}},
    {"waveform and VCOM", &uc8151d, FACTORY, .order = {.waveform = SECOND_WAVEFORM, VCOM}},
    {"VCOM", &uc8151d, FACTORY, .order = {.vcom_mv = VCOM}},
    {"ID", &uc8151d, FACTORY, .order = {.id = ID}},
    {"version", &uc8151d, BLANK, VERSION_AT(0x001, 1)},
    {"clone", &uc8151d, BLANK, CLONE_OF_FACTORY},
    {"all, learned", &uc8151d_learned, BLANK, .order = {FIRST_WAVEFORM, VCOM, .id = ID}},
    {"waveform and ID, learned", &uc8151d_learned, FACTORY, .order = {SECOND_WAVEFORM, .id = ID}},
    {"VCOM, learned", &uc8151d_learned, FACTORY, .order = {.vcom_mv = VCOM}},
    {"ID without a layout", &uc8151d_unmapped, FACTORY, .order = {.id = ID}},

    {"waveform and VCOM", &ssd1673, BLANK, .order = {FIRST_WAVEFORM, VCOM, FRESH}},
    {"waveform", &ssd1673, FACTORY, .order = {SECOND_WAVEFORM, USED}},
    {"VCOM", &ssd1673, FACTORY, .order = {.vcom_mv = VCOM, USED}},
    {"sensed VCOM", &ssd1673, BLANK, .order = {.sensed = true, FRESH}},
    {"VCOM, read back", &ssd1673_wired, FACTORY, .order = {.vcom_mv = VCOM, USED}},
    {"sensed VCOM, read back", &ssd1673_wired, BLANK, .order = {.sensed = true, FRESH}},
    {"waveform and VCOM", &ssd1608, BLANK, .order = {FIRST_WAVEFORM, VCOM, FRESH}},
    {"waveform", &ssd1608, FACTORY, .order = {SECOND_WAVEFORM, USED}},
    {"VCOM", &ssd1608, FACTORY, .order = {.vcom_mv = VCOM, USED}},
    {"sensed VCOM", &ssd1608, BLANK, .order = {.sensed = true, FRESH}},
};

const size_t scenario_count = ARRAY_SIZE(scenarios);

/* One in each range of a factory panel, and both sides of first.yaml's boundary. */
static const int32_t temperatures_c[] = {0, 5, 10, 11, 20, 25, 35, 40, 45, 50};

static struct sim_drive drive(unsigned dark, unsigned light, unsigned total, bool ends_dark)
{
    return (struct sim_drive){
        .dark_us = (uint64_t)dark * FRAME_US,
        .light_us = (uint64_t)light * FRAME_US,
        .total_us = (uint64_t)total * FRAME_US,
        .pushes = (dark ? 1U : 0U) + (light ? 1U : 0U),
        .ends_dark = ends_dark,
    };
}

/* The numbers of first.yaml, second.yaml and partial.yaml. `pair` is 2 x old + new. */
static struct sim_drive written_drive(const struct test_panel *panel, const char *file,
                                      int32_t temperature_c, unsigned pair)
{
    unsigned push = strcmp(file, SECOND_WAVEFORM) == 0 ? 15 : temperature_c <= 10 ? 12 : 10;

    if (strcmp(file, PARTIAL_WAVEFORM) == 0)
        return drive(pair == 2 ? PARTIAL_PUSH_FRAMES : 0, pair == 1 ? PARTIAL_PUSH_FRAMES : 0,
                     PARTIAL_PUSH_FRAMES + 1, pair == 2);
    return drive(push, push, 2 * push + panel->trailing_frames, pair % 2 == 0);
}

static bool is_near(uint64_t found_us, uint64_t wanted_us)
{
    return 100 * found_us >= 99 * wanted_us && 100 * found_us <= 101 * wanted_us;
}

static bool drives_agree(struct sim_drive found, struct sim_drive wanted)
{
    return is_near(found.dark_us, wanted.dark_us) && is_near(found.light_us, wanted.light_us) &&
           is_near(found.total_us, wanted.total_us) && found.pushes == wanted.pushes &&
           found.ends_dark == wanted.ends_dark;
}

static const char *written_mismatch(const struct test_panel *panel, const char *file,
                                    int32_t temperature_c, const struct sim_holdings *held)
{
    if (!held->has_waveform)
        return "there is no waveform";
    for (unsigned pair = 0; pair < ARRAY_SIZE(held->drives); pair++) {
        if (!drives_agree(held->drives[pair], written_drive(panel, file, temperature_c, pair)))
            return "the drive is not the file's";
    }
    if (held->high_mv != panel->rail_mv || held->low_mv != -panel->rail_mv)
        return "the source voltages are not the panel's";
    if (panel->gate_code != NOT_STORED && held->settings[panel->gate_at] != panel->gate_code)
        return "the gate voltage is not the panel's";
    return held->all_gates_on ? "all gates are on" : NULL;
}

/* The one setting that may differ is VCOM, which is judged by itself. */
static const char *copy_mismatch(const struct sim_holdings *model, const struct sim_holdings *held)
{
    unsigned differences = 0;

    if (held->has_waveform != model->has_waveform ||
        memcmp(held->lut, model->lut, sizeof(held->lut)) != 0)
        return "the LUT is not the one to be kept or copied";
    for (size_t i = 0; i < sizeof(held->settings); i++)
        differences += held->settings[i] != model->settings[i];
    if (differences > (held->slot_vcom_mv != model->slot_vcom_mv ? 1U : 0U))
        return "the settings are not those to be kept or copied";
    return NULL;
}

/* A VCOM alone goes into the cell where there is one, and leaves the slots as they are. */
static const char *vcom_mismatch(const struct scenario *scenario, int32_t asked_mv,
                                 const struct sim_holdings *model, const struct sim_holdings *held)
{
    const struct test_panel *panel = scenario->panel;
    bool writes_slots = scenario->order.waveform || scenario->clones || !panel->has_vcom_cell;

    if (panel->has_vcom_cell && held->cell_vcom_mv != (asked_mv ? asked_mv : model->cell_vcom_mv))
        return WRONG_VCOM_CELL;
    if (panel->has_slot_vcom && held->has_waveform &&
        held->slot_vcom_mv != (asked_mv && writes_slots ? asked_mv : model->slot_vcom_mv))
        return "the waveform's VCOM is wrong";
    return NULL;
}

static const char *id_mismatch(const struct scenario *scenario, const struct sim_holdings *before,
                               const struct sim_holdings *held)
{
    const char *asked = scenario->order.id;
    bool is_spare = scenario->panel->has_spare_id;
    const uint8_t *found = is_spare ? held->spare_id : held->id;
    uint8_t wanted[sizeof(held->id)];

    memcpy(wanted, is_spare ? before->spare_id : before->id, sizeof(wanted));
    if (asked) {
        memset(wanted, scenario->panel->has_vcom_cell ? 0x00 : 0xff, sizeof(wanted));
        for (size_t i = 0; asked[i]; i++)
            wanted[i] = (uint8_t)asked[i];
    }
    return memcmp(found, wanted, is_spare ? sizeof(wanted) : held->id_size) != 0
               ? "the user ID is wrong"
               : NULL;
}

static const char *version_mismatch(const struct scenario *scenario, const struct sim *sim)
{
    static const uint8_t wanted[4] = {VERSION};
    struct error error;

    if (scenario->version.length == 0)
        return NULL;

    struct sim *copy = sim_clone(sim, &error);
    require(copy);

    const struct sim_otp *otp = sim_otp(copy);
    const uint8_t *bytes = scenario->panel->has_vcom_cell ? otp->option : otp->cells;
    bool differs = memcmp(bytes + scenario->version.offset, wanted, scenario->version.length) != 0;
    sim_free(copy);
    return differs ? "the version is wrong" : NULL;
}

static const char *band_mismatch(const struct scenario *scenario, const struct sim *model,
                                 const struct sim *sim, int32_t temperature_c, bool mode_2)
{
    const struct order *order = &scenario->order;
    const char *file = mode_2 ? order->partial : order->waveform;
    struct sim_holdings like = sim_holds(model, temperature_c, mode_2);
    struct sim_holdings held = sim_holds(sim, temperature_c, mode_2);
    const char *wrong = file ? written_mismatch(scenario->panel, file, temperature_c, &held)
                             : copy_mismatch(&like, &held);

    if (wrong)
        return wrong;
    if (held.ping_pong != (like.ping_pong || order->partial))
        return "ping-pong is wrong";
    return vcom_mismatch(scenario, order->sensed ? sim_describe(sim).vcom_mv : order->vcom_mv,
                         &like, &held);
}

const char *scenario_mismatch(const struct scenario *scenario, const struct sim *start,
                              const struct sim *golden, const struct sim *sim)
{
    const struct sim *model = scenario->clones ? golden : start;
    bool has_modes = scenario->panel->has_vcom_cell && scenario->panel->has_slot_vcom;
    struct sim_holdings before = sim_holds(start, 25, false);
    struct sim_holdings held = sim_holds(sim, 25, false);
    const char *wrong = id_mismatch(scenario, &before, &held);

    for (size_t i = 0; !wrong && i < ARRAY_SIZE(temperatures_c); i++) {
        wrong = band_mismatch(scenario, model, sim, temperatures_c[i], false);
        if (!wrong && has_modes)
            wrong = band_mismatch(scenario, model, sim, temperatures_c[i], true);
    }
    return wrong ? wrong : version_mismatch(scenario, sim);
}
