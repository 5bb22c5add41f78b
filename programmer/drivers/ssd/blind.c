/* Burning an SSD1673 or SSD1608, which cannot be read. BUSY is all the evidence that there is. */
#include <string.h>

#include "programmer/drivers/own_programs.h"
#include "programmer/drivers/ssd/ssd.h"
#include "programmer/drivers/ssd/timing.h"
#include "programmer/otp/plan.h"

/* The option's two fields go from 00 to 01 to 11 (SSD1608 p42). */
static const unsigned state_shifts[] = {[BANK_PART_WAVEFORM] = 4, [BANK_PART_VCOM] = 6};
#define DEFAULT_USED 0x1U
#define SPARE_USED 0x3U

#define BANK_STRIDE 256
#define MOST_DUMMY_LINES 127

static bool uses_spare(const struct burn_plan *plan, enum bank_part part)
{
    return plan->request.bank_states.of[part] == BANK_STATE_DEFAULT_USED;
}

static void plan_waveform(struct burn_plan *plan)
{
    bool spare = uses_spare(plan, BANK_PART_WAVEFORM);

    plan_add_step(plan, STEP_WAVEFORM,
                  "select the %s bank, burn the waveform image, %zu bytes, and time each band",
                  spare ? "spare" : "default", plan->image.length);
    if (spare)
        plan_note(plan, "the spare bank is selected before it is burned, so a burn that fails "
                        "loses the default for good; there is no third");
}

static void plan_vcom(struct burn_plan *plan)
{
    const char *cell = uses_spare(plan, BANK_PART_VCOM) ? "spare" : "default";

    if (plan->request.vcom == VCOM_GIVEN)
        plan_add_step(plan, STEP_VCOM, "select the %s VCOM cell and burn %s", cell,
                      plan_vcom_text(plan, plan->vcom_code).text);
    else
        plan_add_step(plan, STEP_VCOM,
                      "select the %s VCOM cell, sense VCOM and burn it; the value stays unknown, "
                      "and is held to no limits",
                      cell);
    plan_note(plan,
              "nothing can check VCOM's state: if the %s cell was burned before, the two values "
              "merge into a wrong one",
              cell);
    if (driver_of(plan->panel->controller)->status_pin)
        plan_note(
            plan,
            "if the chip answers on its status pin, VCOM is checked after all, and read back");
}

static bool plan_blind(struct burn_plan *plan, struct error *error)
{
    (void)error;
    plan_note(plan, "this chip cannot be read: nothing is saved, the bank state is taken on your "
                    "word, and the result is unverified");
    if (plan->request.payload)
        plan_waveform(plan);
    if (plan->request.vcom != VCOM_NOT_REQUESTED)
        plan_vcom(plan);
    return true;
}

/* A reset puts the dummy lines back, so long frames after a burn show that the supply held. */
static void start_burn(struct device *device)
{
    bus_set_vpp(&device->bus, true);
    ssd_wake(device);
    BUS_SEND(&device->bus, SSD_DUMMY_LINES, MOST_DUMMY_LINES);
    ssd_run(device, SSD_CLOCK_ON);
}

static void check_supply_held(struct device *device)
{
    const struct setting_field dummy = {.opcode = SSD_DUMMY_LINES, .width = 8};
    struct program slow;
    struct error error;

    driver_make_resting(device, &slow, RESTING_MAX_FRAMES);
    ssd_load_leaving(device, &slow, SSD_LEAVE_VCOM | SSD_LEAVE_DUMMY_LINES);
    if (!program_set_field(&slow, &dummy, MOST_DUMMY_LINES, NO_PLACE, &error))
        bus_fail_with(&device->bus, &error);
    if (!ssd_time_is_about(ssd_display(device, &slow), program_duration_us(&slow, NULL)))
        bus_fail(&device->bus, STATUS_BURN_FAILED,
                 "the chip lost its registers during the burn; check the panel's supply");
}

static void end_burn(struct device *device)
{
    ssd_run(device, SSD_CLOCK_OFF);
    bus_set_vpp(&device->bus, false);
    check_supply_held(device);
}

static void burn_state(struct device *device, const struct burn_plan *plan, enum bank_part part)
{
    unsigned state = uses_spare(plan, part) ? SPARE_USED : DEFAULT_USED;

    BUS_SEND(&device->bus, SSD_OPTION, (uint8_t)(state << state_shifts[part]));
    bus_burn(&device->bus, SSD_BURN_OPTION);
}

/* IL3895 p40, SSD1608 p44 */
static void burn_waveform(struct device *device, struct burn_plan *plan)
{
    uint8_t padded[BANK_STRIDE] = {0}; /* or stale RAM would fill the dummy bytes (IL3895 p22) */

    memcpy(padded, plan->image.bytes, plan->image.length);
    start_burn(device);
    ssd_open_window(device, ssd_traits(device)->staging);
    burn_state(device, plan, BANK_PART_WAVEFORM);
    bus_send(&device->bus, SSD_WRITE_RAM, padded, sizeof(padded));
    ssd_rewind(device);
    bus_burn(&device->bus, SSD_BURN_WAVEFORM);
    end_burn(device);
    timing_confirm(device, plan);
}

/* Leaves the reading in the register. If the chip `shows` that, it is first seen to clear. */
static void sense(struct device *device, const struct burn_plan *plan, bool shows)
{
    struct program program;
    struct error error;
    size_t time;

    if (!program_for_sensing(&program, device->panel, plan->request.sense_conditions, &error) ||
        !panel_find_sense_time(device->panel, plan->request.sense_us, &time, &error)) {
        bus_fail_with(&device->bus, &error);
        return;
    }

    /* A VCOM that was merely sent must never be what is burned. */
    ssd_load_leaving(device, &program, SSD_LEAVE_VCOM);
    if (shows)
        ssd_clear_vcom_register(device);
    ssd_run(device, SSD_CLOCK_ON | SSD_ANALOG_ON);
    ssd_sense(device, time);
    ssd_run(device, SSD_ANALOG_OFF);
}

/* Selecting a cell cannot be undone, so a reading that can be seen is judged before that. */
static uint8_t sense_twice(struct device *device, const struct burn_plan *plan)
{
    uint8_t codes[2];

    for (size_t i = 0; i < ARRAY_SIZE(codes); i++) {
        ssd_wake(device);
        sense(device, plan, true);
        codes[i] = ssd_read_vcom_register(device);
    }
    ssd_check_sensed_vcom(device, plan, codes);
    return codes[1];
}

/* IL3895 p39, SSD1608 p43 */
static void burn_vcom(struct device *device, struct burn_plan *plan)
{
    bool is_given = plan->request.vcom == VCOM_GIVEN;
    uint8_t before;
    bool shows = ssd_shows_vcom(device, &before);
    uint8_t code = shows && !is_given ? sense_twice(device, plan) : plan->vcom_code;

    start_burn(device);
    burn_state(device, plan, BANK_PART_VCOM);
    if (is_given || shows) {
        BUS_SEND(&device->bus, SSD_VCOM, code);
    } else {
        bus_set_vpp(&device->bus, false);
        check_supply_held(device);
        sense(device, plan, false);
        BUS_SEND(&device->bus, SSD_DUMMY_LINES, MOST_DUMMY_LINES);
        bus_set_vpp(&device->bus, true);
    }
    bus_burn(&device->bus, SSD_BURN_VCOM);
    end_burn(device);
    if (shows)
        ssd_read_back_vcom(device, plan, code);
    else if (!device->bus.failed)
        plan_add_evidence(plan, "BUSY rose and fell for the VCOM burn, as it would without VPP, so "
                                "nothing shows that the value took: measure the VCOM pin");
}

static void prepare(struct device *device, const struct burn_plan *plan)
{
    ssd_check_vcom_is_fresh(device, plan);
    timing_check_beforehand(device, plan);
}

static void burn(struct device *device, struct burn_plan *plan, const struct burn_step *step)
{
    if (step->kind == STEP_WAVEFORM)
        burn_waveform(device, plan);
    else
        burn_vcom(device, plan);
}

const struct otp_ops ssd_blind_ops = {
    .plan = plan_blind,
    .takes_as_long = timing_matches_image,
    .prepare = prepare,
    .burn = burn,
};
