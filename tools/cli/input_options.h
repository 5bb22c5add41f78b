/* The options that say how to read a waveform, shared by both tools. */
#ifndef TOOLS_CLI_INPUT_OPTIONS_H
#define TOOLS_CLI_INPUT_OPTIONS_H

#include "formats/input/input.h"
#include "formats/yaml/waveform_file.h"
#include "tools/cli/cli.h"

extern const struct cli_option option_for;
extern const struct cli_option option_mode;
extern const struct cli_option option_otp;
extern const struct cli_option option_symbol;
extern const struct cli_option option_set;
extern const struct cli_option option_refresh;
extern const struct cli_option option_channel;
extern const struct cli_option option_allow;
extern const struct cli_option option_temperature;
extern const struct cli_option option_output;

/* Takes --for and the other options of a reader, where given. The arena owns the panel. */
bool input_options_from(const struct cli_arguments *arguments, struct arena *arena,
                        struct input_options *options, struct error *error);

/* The value of the first --refresh, the second and so on. `*number` stays if it is not given. */
bool input_refresh_from(const struct cli_arguments *arguments, size_t index, size_t *number,
                        struct error *error);

/* The checks that --allow names, ending with NULL. The arena owns the list. */
bool input_allowed_from(const struct cli_arguments *arguments, struct arena *arena,
                        const char ***allowed, struct error *error);

/* Prints and frees a reader's notes, with what it dropped or padded. Returns its result, `ok`. */
bool input_tell(const char *path, bool ok, const struct document *document, struct findings *notes);

/* input_read(), then input_tell(). */
bool input_read_aloud(const char *path, const struct input_options *options,
                      struct document *document, struct error *error);

/* The same for the operands: one input, or the table files of one waveform. */
bool input_read_operands_aloud(const struct cli_arguments *arguments,
                               const struct input_options *options, struct document *document,
                               struct error *error);

/* The value of --temperature, or 25 C. */
bool input_temperature_from(const struct cli_arguments *arguments, int32_t *temperature_mc,
                            struct error *error);

/* The entry for that temperature. */
bool input_entry_for(const struct cli_arguments *arguments, const struct document *document,
                     const struct entry **entry, struct error *error);

struct chosen_bands {
    const struct entry *entries[WAVEFORM_FILE_MAX_DOCUMENTS];
    size_t count;
};

/* The same for each of the document's waveforms. */
bool input_bands_for(const struct cli_arguments *arguments, const struct document *document,
                     struct chosen_bands *bands, struct error *error);

#endif
