/*
 * The one route to OTP:
 *
 *     burn_admit()        before any adapter is opened
 *     device_identify()
 *     device_read_otp()
 *     burn_plan_make()         no I/O, so it can be repeated with another request
 *     burn_execute()      asks the gate, then burns, reads back and compares step by step
 *
 * To resume an interrupted burn, plan the same request again: the plan has only what is missing.
 */
#ifndef PROGRAMMER_DEVICE_BURN_H
#define PROGRAMMER_DEVICE_BURN_H

#include "programmer/device/device.h"
#include "programmer/otp/plan.h"

/*
 * Whether this panel and fixture can do the request at all, and its files pass the checks. Fails
 * with STATUS_REFUSED. `options->adapter` says whether a fixture file is needed; a dry run needs
 * none.
 */
bool burn_admit(const struct device_options *options, const struct burn_request *request,
                bool dry_run, struct error *error);

/* Fails with STATUS_REFUSED if the request cannot be reached from the present bits. */
bool burn_plan_make(const struct panel *panel, const struct burn_request *request,
                    const struct otp_contents *present, struct burn_plan *plan,
                    struct error *error);

/* How well the sequence is documented, for a controller that burn_admit() has let through. */
void burn_describe_sequence(struct buffer *out, const struct controller *controller);

/* Runs after the last refusal and before VPP rises. If it fails, nothing is burned. */
struct burn_gate {
    bool (*approve)(void *context, const struct burn_plan *plan, struct error *error);
    void *context;
    bool is_instant; /* it waits for nobody, so the panel need not be read again after it */
};

/*
 * An empty plan succeeds without asking the gate. Once plan->began is set, every failure has
 * STATUS_BURN_FAILED. VPP is off when this returns, unless the link is lost.
 */
bool burn_execute(struct device *device, struct burn_plan *plan, struct burn_gate gate,
                  struct error *error);

#endif
