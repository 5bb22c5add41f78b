/* Reading the waveforms that a command is given. Their findings are printed as they come. */
#ifndef TOOLS_EPDPROG_INPUTS_H
#define TOOLS_EPDPROG_INPUTS_H

#include "programmer/device/sweep.h"
#include "tools/cli/input_options.h"
#include "tools/epdprog/session.h"

#define FILE_OPTIONS &option_allow, &option_mode, &option_set, &option_symbol, &option_otp

/* Reads the operands into session->payload. Without --panel, the first file names the panel. */
bool files_read_payload(struct session *session, struct error *error);

/* One file's program for --temperature, completed from the panel file. Refuses errors. */
bool files_read_program(struct session *session, const char *path, struct program *program,
                        struct error *error);

/* The same once for each of the sweep's values, into its programs. */
bool files_read_variants(struct session *session, const char *path, struct sweep *sweep,
                         struct error *error);

#endif
