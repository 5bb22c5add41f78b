/* The bench's commands. */
#ifndef TOOLS_EPDPROG_COMMANDS_H
#define TOOLS_EPDPROG_COMMANDS_H

#include "tools/cli/cli.h"

extern const struct cli_command adapters_command;
extern const struct cli_command probe_command;
extern const struct cli_command qualify_command;
extern const struct cli_command upload_command;
extern const struct cli_command sweep_command;
extern const struct cli_command workbench_command;
extern const struct cli_command vcom_read_command;
extern const struct cli_command vcom_measure_command;
extern const struct cli_command vcom_burn_command;
extern const struct cli_command id_read_command;
extern const struct cli_command id_burn_command;
extern const struct cli_command otp_dump_command;
extern const struct cli_command otp_extract_command;
extern const struct cli_command otp_learn_command;
extern const struct cli_command otp_burn_command;
extern const struct cli_command otp_verify_command;
extern const struct cli_command otp_show_command;
extern const struct cli_command sim_new_command;
extern const struct cli_command sim_faults_command;
extern const struct cli_command sim_screenshot_command;

#endif
