/* Every refusal that the request, its files and the fixture decide, before a panel is touched. */
#ifndef PROGRAMMER_DEVICE_BURN_ADMIT_H
#define PROGRAMMER_DEVICE_BURN_ADMIT_H

#include "programmer/device/device.h"
#include "programmer/otp/request.h"

/*
 * Whether this panel and fixture can do the request at all, and its files pass the checks. Fails
 * with STATUS_REFUSED. `options->adapter` says whether a fixture file is needed; a dry run needs
 * none.
 */
bool burn_admit(const struct device_options *options, const struct burn_request *request,
                bool dry_run, struct error *error);

/* A chip that cannot be read is burned only on the user's word, and no other chip takes that. */
enum readback_fault {
    READBACK_FINE,
    READBACK_LACKS_CONSENT,
    READBACK_LACKS_STATE, /* of one of the parts that are burned */
    READBACK_NEEDLESS_CONSENT,
    READBACK_NEEDLESS_SENSING,
};

/* For callers that word these refusals themselves. burn_admit() makes them too. */
enum readback_fault burn_readback_fault(const struct controller *controller,
                                        const struct burn_request *request);

#endif
