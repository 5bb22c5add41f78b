#include "programmer/device/burn.h"

#include "programmer/device/burn_stages.h"
#include "programmer/drivers/driver.h"

static bool stage_applies(const struct device *device, const struct burn *burn,
                          enum burn_stage stage)
{
    switch (stage) {
    case STAGE_READ:
        return !burn->measures_only;
    case STAGE_MEASURE:
        return burn->vcom_rule.readings > 0 || burn_keeps_lone_vcom(device->panel, burn);
    case STAGE_BURN:
        return burn->plan.step_count > 0 && !burn->dry_run;
    default:
        return true;
    }
}

static bool read_present(struct device *device, struct burn *burn, struct error *error)
{
    bool ok = burn->request.payload ? device_read_otp(device, &burn->present, error)
                                    : device_read_what_fits(device, &burn->present, error);

    if (!ok)
        burn->present = (struct otp_contents){0};
    return ok;
}

static bool measure(struct device *device, struct burn *burn, struct error *error)
{
    if (burn->vcom_rule.readings == 0)
        return burn_vouch_for_vcom(device, burn, error);
    if (!vcom_measure(device, &burn->vcom_rule, &burn->measurement, error))
        return false;
    burn->request.vcom_mv = burn->measurement.vcom_mv;
    return true;
}

static bool run_stage(struct device *device, struct burn *burn, const struct burn_client *client,
                      enum burn_stage stage, struct error *error)
{
    struct identity identity;

    switch (stage) {
    case STAGE_IDENTIFY:
        return device_identify(device, &identity, error);
    case STAGE_READ:
        return read_present(device, burn, error);
    case STAGE_MEASURE:
        return measure(device, burn, error);
    case STAGE_PLAN:
        if (client->plan)
            return client->plan(client->context, burn, error);
        return burn_plan_make(device->panel, &burn->request, &burn->present, &burn->plan, error);
    default:
        if (!burn_execute(device, burn, client, error))
            return false;
        return burn_time_bands(device, &burn->plan, error);
    }
}

/* A run that burned everything and then failed the timing must not pass when it is repeated. */
static bool recheck_finished(struct device *device, struct burn *burn, struct error *error)
{
    if (burn->plan.step_count > 0 || burn->dry_run || burn->measures_only)
        return true;
    return burn_time_bands(device, &burn->plan, error);
}

static bool run_stages(struct device *device, struct burn *burn, const struct burn_client *client,
                       struct error *error)
{
    for (enum burn_stage stage = 0; stage < STAGE_COUNT; stage++) {
        if (!stage_applies(device, burn, stage))
            continue;
        if (client->begin)
            client->begin(client->context, stage);

        bool ok = run_stage(device, burn, client, stage, error);
        if (ok && client->after[stage])
            ok = client->after[stage](client->context, burn, error);
        if (client->end)
            client->end(client->context, stage, ok);
        if (!ok)
            return false;
    }
    if (!recheck_finished(device, burn, error))
        return false;
    burn->plan.verified = driver_reads_otp(device->driver) && !burn->measures_only &&
                          (burn->plan.began || burn->plan.step_count == 0);
    if (burn->plan.verified)
        plan_add_evidence(&burn->plan, "read back twice and equal");
    return true;
}

/* A wrong bit cannot be taken back, so all is written at the clock that the reads have proved. */
bool burn_run(struct device *device, struct burn *burn, const struct burn_client *client,
              struct error *error)
{
    struct fixture *fixture = &device->bus.fixture;
    int32_t write_hz = fixture->write_hz;

    fixture->write_hz = MIN(write_hz, fixture->read_hz);
    bool ok = run_stages(device, burn, client, error);
    fixture->write_hz = write_hz;
    return ok;
}
