/* The stage of the burn route that raises VPP. */
#include "programmer/device/burn_stages.h"
#include "programmer/drivers/driver.h"
#include "programmer/link/station.h"

static bool check_switch(const struct device *device, struct error *error)
{
    const struct fixture *fixture = &device->bus.fixture;

    if (device->bus.vpp_rests_on)
        return FAIL(
            error, STATUS_REFUSED,
            "the VPP enable, %s, rests at its on level, so VPP is on whenever the adapter is "
            "idle; fit a pull-%s of 4.7k or less (docs/wiring.md)",
            device->bus.link->pin_name(device->bus.link, SIGNAL_VPP),
            fixture->vpp_active_low ? "up" : "down");
    return true;
}

static bool prepare(struct device *device, const struct burn_plan *plan, struct error *error)
{
    if (device->driver->otp->prepare)
        device->driver->otp->prepare(device, plan);
    return bus_finish(&device->bus, error);
}

/* A person who is asked for approval may meanwhile change the panel. */
static bool check_unchanged(struct device *device, const struct burn_plan *plan,
                            struct error *error)
{
    struct otp_contents now;

    bool ok = plan->before.otp_length > 0 ? device_read_otp(device, &now, error)
                                          : device_read_cells(device, &now, error);
    if (!ok)
        return false;
    if (contents_compare(&now, &plan->before, plan_target(plan)).count > 0)
        return FAIL(error, STATUS_REFUSED,
                    "the panel no longer holds what the plan was made from; run the command again");
    return true;
}

/* A rerun would take them for the panel's own, and copy them or plan around them. */
static bool has_stray_bits(const struct burn_plan *plan, const struct otp_contents *now,
                           const struct otp_contents *wanted)
{
    const struct otp_map *map = plan->panel->controller->otp;
    size_t own = map->maker.length ? map->maker.offset : map->bank_size;

    for (size_t at = 0; at < now->otp_length; at += map->bank_size)
        if (first_unreachable(now->otp + at, wanted->otp + at, own, map->blank) < own)
            return true;
    return first_unreachable(now->option, wanted->option, sizeof(now->option), 0) <
               sizeof(now->option) ||
           first_unreachable(now->id_cell, wanted->id_cell, ID_CELL_BYTES, 0) < ID_CELL_BYTES;
}

/* For a VCOM cell that is blank, a chip may show the one that it showed before, or its slots'. */
static bool stands_in_for_blank(const struct burn_plan *plan, const struct otp_contents *before,
                                const struct otp_contents *now)
{
    uint8_t slots;

    if (now->vcom_cell == before->vcom_cell)
        return true;
    return bank_vcom(plan_target(plan), now->otp, &slots) && now->vcom_cell == slots;
}

static bool read_back(struct device *device, struct burn_plan *plan, const struct burn_step *step,
                      struct error *error)
{
    const struct otp_contents *before = plan_before_step(plan, step);
    struct otp_contents now;

    if (!device_read_again(device, before, &now, error))
        return false;

    if (step->after.vcom_cell == 0 && stands_in_for_blank(plan, before, &now))
        now.vcom_cell = 0;

    struct difference difference = contents_compare(&now, &step->after, plan_target(plan));
    if (difference.count == 0)
        return true;
    if (contents_compare(&now, before, plan_target(plan)).count == 0)
        return FAIL(error, STATUS_BURN_FAILED,
                    "no bit took, as far as can be read; check that VPP reaches the panel, and "
                    "switch the panel off and on");
    plan->spoiled = has_stray_bits(plan, &now, &step->after);
    return FAIL(error, STATUS_BURN_FAILED, "%s", difference.text);
}

static bool run_step(struct device *device, struct burn_plan *plan, struct burn_step *step,
                     struct error *error)
{
    bool readable = driver_reads_otp(device->driver);
    uint64_t start_us = device_clock_us(device);

    device->bus.has_burned = false;
    device->driver->otp->burn(device, plan, step);

    bool ok = bus_finish(&device->bus, error);
    if (ok)
        ok = bus_cycle_supply(&device->bus, error);
    if (ok && readable)
        ok = read_back(device, plan, step, error);
    step->duration_us = device_clock_us(device) - start_us;
    plan->began |= device->bus.has_burned;
    if (ok)
        step->result = readable ? STEP_VERIFIED : STEP_BURNED_UNSEEN;
    else if (device->bus.has_burned)
        step->result = STEP_FAILED;
    return ok;
}

/* Returns false. */
static bool fail_begun(const struct burn_plan *plan, size_t step, struct error *error)
{
    error->status = STATUS_BURN_FAILED;
    error_prefix(error, "step %zu (%s) did not verify: ", step + 1,
                 step_kind_names[plan->steps[step].kind]);
    if (plan->spoiled) {
        error_append(error,
                     ". Scrap the panel: bits were burned that were not asked for, and a rerun "
                     "would take them for its own. Shorten the wires before the next");
        return false;
    }
    error_append(error, ". Set the panel aside; %s",
                 driver_reads_otp(driver_of(plan->panel->controller))
                     ? "once the cause is mended, the same command finishes the burn or says why "
                       "it cannot"
                     : "it cannot be read, so see docs/otp.md before you burn it again");
    return false;
}

bool burn_execute(struct device *device, struct burn *burn, const struct burn_client *client,
                  struct error *error)
{
    struct burn_plan *plan = &burn->plan;

    if (device->trusts_panel)
        return FAIL(error, STATUS_REFUSED, "a chip that is taken on trust is never burned");
    if (!check_switch(device, error))
        return false;
    if (burn->measurement.count == 0 &&
        !device_require_supplies(device, error)) /* or sensing has */
        return false;
    if (!prepare(device, plan, error))
        return false;
    if (client->approve && !client->approve(client->context, burn, error))
        return false;
    if (client->approval_waits && !check_unchanged(device, plan, error))
        return false;
    for (size_t i = 0; i < plan->step_count; i++)
        if (!run_step(device, plan, &plan->steps[i], error))
            return plan->began ? fail_begun(plan, i, error) : false;
    return true;
}
