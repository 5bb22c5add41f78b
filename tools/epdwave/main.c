/* epdwave's commands, in the order of its help. */
#include "tools/epdwave/commands.h"

static const struct cli_section commands = {
    .title = "Commands",
    .commands =
        (const struct cli_command *const[]){
            &command_new,
            &command_compile,
            &command_decode,
            &command_check,
            &command_balance,
            &command_show,
            &command_diff,
            &command_list,
            NULL,
        },
};

static const struct cli_tool tool = {
    .name = "epdwave",
    .summary = "Compile, decode, check and draw e-paper waveforms.",
    .sections = (const struct cli_section *const[]){&commands, NULL},
};

int main(int argc, char **argv)
{
    return cli_main(&tool, argc, argv);
}
