/* What `otp burn`, `vcom burn` and `id burn` share: their options, and the route itself. */
#ifndef TOOLS_EPDPROG_BURNING_H
#define TOOLS_EPDPROG_BURNING_H

#include "programmer/device/burn.h"
#include "tools/epdprog/session.h"

extern const struct cli_option option_vcom;
extern const struct cli_option option_measured;
extern const struct cli_option option_hex;
extern const struct cli_option option_text;
extern const struct cli_option option_backup;
extern const struct cli_option option_assume_blank;
extern const struct cli_option option_no_readback;
extern const struct cli_option option_bank_state;

#define BURN_OPTIONS                                                                               \
    &option_backup, &option_assume_blank, &option_no_readback, &option_bank_state, DEVICE_OPTIONS

/* Takes all of these options but --measured and --backup, and the session's payload. */
bool burning_read_request(struct session *session, struct burn_request *request,
                          struct error *error);

/* For a prepared session. `conditions` is for --measured, and may be NULL. */
bool burning_run(struct session *session, struct burn_request *request,
                 const struct program *conditions, struct error *error);

#endif
