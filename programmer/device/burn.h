/*
 * The one route to OTP, for the bench, the line and the tests. burn_admit() comes before any
 * adapter is opened, and burn_run() takes a panel through the stages.
 *
 * To resume an interrupted burn, run the same request again: the plan has only what is missing.
 */
#ifndef PROGRAMMER_DEVICE_BURN_H
#define PROGRAMMER_DEVICE_BURN_H

#include "programmer/device/burn_admit.h"
#include "programmer/device/measure.h"
#include "programmer/otp/plan.h"

enum burn_stage {
    STAGE_IDENTIFY,
    STAGE_READ,
    STAGE_MEASURE,
    STAGE_PLAN,
    STAGE_BURN,
    STAGE_COUNT,
};

struct burn {
    struct burn_request request;
    struct vcom_rule vcom_rule; /* its result becomes request.vcom_mv */
    bool measures_only;         /* so the OTP is not read */
    bool dry_run;               /* ends with the plan */

    /* Filled stage by stage. */
    struct otp_contents present;
    struct vcom_measurement measurement;
    struct burn_plan plan;
};

typedef bool burn_hook(void *context, struct burn *burn, struct error *error);

/* What a caller adds to the route. Each may be NULL, and a hook that fails ends the run. */
struct burn_client {
    void *context;
    void (*begin)(void *context, enum burn_stage stage);
    void (*end)(void *context, enum burn_stage stage, bool ok);

    burn_hook *after[STAGE_COUNT]; /* the last part of a stage that went well */
    burn_hook *plan; /* for a caller that tries several requests with burn_plan_make() */

    burn_hook *approve;  /* after the last refusal, and before VPP rises */
    bool approval_waits; /* for a person, so the panel is read again after it */
};

/*
 * An empty plan succeeds without approval. Once plan.began is set, every failure has
 * STATUS_BURN_FAILED. VPP is off when this returns, unless the link is lost.
 */
bool burn_run(struct device *device, struct burn *burn, const struct burn_client *client,
              struct error *error);

/* No I/O. Fails with STATUS_REFUSED if the request cannot be reached from the present bits. */
bool burn_plan_make(const struct panel *panel, const struct burn_request *request,
                    const struct otp_contents *present, struct burn_plan *plan,
                    struct error *error);

/* How well the sequence is documented, for a controller that burn_admit() has let through. */
void burn_describe_sequence(struct buffer *out, const struct controller *controller);

#endif
