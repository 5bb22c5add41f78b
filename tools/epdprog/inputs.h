/* Reading the waveforms that a command is given. Their findings are printed as they come. */
#ifndef TOOLS_EPDPROG_INPUTS_H
#define TOOLS_EPDPROG_INPUTS_H

#include "programmer/device/sweep.h"
#include "tools/cli/input_options.h"
#include "tools/epdprog/session.h"

#define FILE_OPTIONS &option_allow, &option_mode, &option_set, &option_symbol, &option_otp

/* Reads the operands into session->payload. Without --panel, the first file names the panel. */
bool files_read_payload(struct session *session, struct error *error);

extern const struct cli_option option_upload_vcom;

/*
 * One file's program for --temperature and --vcom, ready for a refresh. Refuses errors. To ask the
 * sensor, it opens the adapter.
 */
bool files_read_program(struct session *session, const char *path, struct program *program,
                        struct error *error);

/* The same once for each of the sweep's values, into its programs. */
bool files_read_variants(struct session *session, const char *path, struct sweep *sweep,
                         struct error *error);

#endif
