/* epdprog's commands, in the order of its help. */
#include "tools/epdprog/commands.h"
#include "tools/epdprog/line/commands.h"
#include "tools/epdprog/terminal.h"

#define COMMANDS(...) ((const struct cli_command *const[]){__VA_ARGS__, NULL})

static const struct cli_section bench_section = {
    .title = "The bench",
    .commands = COMMANDS(&adapters_command, &probe_command, &qualify_command, &upload_command,
                         &sweep_command, &workbench_command),
};

static const struct cli_section otp_section = {
    .title = "VCOM, user ID and OTP",
    .commands =
        COMMANDS(&vcom_read_command, &vcom_measure_command, &vcom_burn_command, &id_read_command,
                 &id_burn_command, &otp_dump_command, &otp_extract_command, &otp_learn_command,
                 &otp_burn_command, &otp_verify_command, &otp_show_command),
};

static const struct cli_section sim_section = {
    .title = "The simulator",
    .commands = COMMANDS(&sim_new_command, &sim_faults_command, &sim_screenshot_command),
};

static const struct cli_tool epdprog = {
    .name = "epdprog",
    .summary = "Drive an e-paper panel from an FTDI adapter or a Raspberry Pi, and burn its OTP.",
    .sections = (const struct cli_section *const[]){&bench_section, &otp_section, &line_section,
                                                    &sim_section, NULL},
};

int main(int argc, char **argv)
{
    terminal_reserve_streams();
    return cli_main(&epdprog, argc, argv);
}
