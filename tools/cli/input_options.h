/* The options that say how to read a waveform, shared by both tools. */
#ifndef TOOLS_CLI_INPUT_OPTIONS_H
#define TOOLS_CLI_INPUT_OPTIONS_H

#include "formats/input.h"
#include "tools/cli/cli.h"

extern const struct cli_option option_for;
extern const struct cli_option option_mode;
extern const struct cli_option option_otp;
extern const struct cli_option option_symbol;
extern const struct cli_option option_set;
extern const struct cli_option option_temperature;
extern const struct cli_option option_output;

/* Takes --for, --mode, --otp, --symbol and --set, where given. The arena owns the panel. */
bool input_options_from(const struct cli_arguments *arguments, struct arena *arena,
                        struct input_options *options, struct error *error);

/* input_read(), printing its notes and what was dropped or padded. */
bool input_read_aloud(const char *path, const struct input_options *options,
                      struct document *document, struct error *error);

/* The same for the operands: one input, or the table files of one waveform. */
bool input_read_operands_aloud(const struct cli_arguments *arguments,
                               const struct input_options *options, struct document *document,
                               struct error *error);

/* The entry for --temperature, or for 25 C. */
bool input_entry_for(const struct cli_arguments *arguments, const struct document *document,
                     const struct entry **entry, struct error *error);

/* The value of -o, or "-". */
const char *output_path(const struct cli_arguments *arguments);

#endif
