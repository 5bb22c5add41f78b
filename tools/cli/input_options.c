#include "tools/cli/input_options.h"

#include "formats/yaml/target.h"
#include "lutlib/checks/check.h"
#include "lutlib/decode/from_bytes.h"
#include "lutlib/otp/otp.h"
#include "tools/cli/messages.h"

const struct cli_option option_for = {
    .name = "for",
    .value = "TARGET",
    .help = "a controller, a built-in panel or a panel file",
};

const struct cli_option option_mode = {
    .name = "mode",
    .value = "MODE",
    .help = "read bytes as absolute, differential, grey4 or tricolour",
    .choices = mode_names,
};

const struct cli_option option_otp = {
    .name = "otp",
    .help = "the bytes are an OTP image",
};

const struct cli_option option_symbol = {
    .name = "symbol",
    .value = "NAME",
    .help = "the array to take from a source file; or TABLE=NAME, or setup=NAME",
    .repeats = true,
};

const struct cli_option option_set = {
    .name = "set",
    .value = "NAME=VALUE",
    .help = "override a let, a voltage, frame_rate or a macro; voltages=panel takes the panel's",
    .repeats = true,
};

const struct cli_option option_refresh = {
    .name = "refresh",
    .value = "N",
    .help = "the refresh to take from a capture or a trace",
};

const struct cli_option option_channel = {
    .name = "channel",
    .value = "WIRE=NAME",
    .help = "a capture's channel for clk, mosi, cs, dc, reset or busy",
    .repeats = true,
};

const struct cli_option option_allow = {
    .name = "allow",
    .value = "CHECK",
    .help = "waive a check's findings",
    .repeats = true,
};

const struct cli_option option_temperature = {
    .name = "temperature",
    .value = "T",
    .help = "use the band for this temperature (default 25C)",
};

const struct cli_option option_output = {
    .name = "output",
    .letter = 'o',
    .value = "OUT",
    .help = "write here instead of to standard output",
};

static bool take_list(const struct cli_arguments *arguments, const struct cli_option *option,
                      const char *list[INPUT_MAX_LISTED + 1], struct error *error)
{
    for (size_t i = 0; i <= INPUT_MAX_LISTED; i++)
        list[i] = cli_value_at(arguments, option, i);
    return !list[INPUT_MAX_LISTED] ||
           FAIL(error, STATUS_USAGE, "--%s may be given at most %d times", option->name,
                INPUT_MAX_LISTED);
}

bool input_refresh_from(const struct cli_arguments *arguments, size_t index, size_t *number,
                        struct error *error)
{
    const char *text = cli_value_at(arguments, &option_refresh, index);
    int64_t value;

    if (!text)
        return true;
    if (!integer_parse(text, 1, REPLAY_MAX_REFRESHES, NO_PLACE, &value, error))
        return cli_blame(&option_refresh, error);
    *number = (size_t)value;
    return true;
}

bool input_options_from(const struct cli_arguments *arguments, struct arena *arena,
                        struct input_options *options, struct error *error)
{
    const char *target = cli_value(arguments, &option_for);
    int mode = MODE_UNKNOWN;

    if (!cli_choice(arguments, &option_mode, mode_names, &mode, error))
        return false;
    *options = (struct input_options){
        .has_mode = mode != MODE_UNKNOWN,
        .mode = (enum mode)mode,
        .otp = cli_has(arguments, &option_otp),
    };
    return take_list(arguments, &option_symbol, options->symbols, error) &&
           take_list(arguments, &option_set, options->sets, error) &&
           take_list(arguments, &option_channel, options->channels, error) &&
           input_refresh_from(arguments, 0, &options->refresh.number, error) &&
           (!target || target_find(target, NULL, arena, &options->target, error));
}

bool input_allowed_from(const struct cli_arguments *arguments, struct arena *arena,
                        const char ***allowed, struct error *error)
{
    const char **names = arena_alloc(arena, arguments->given_count + 1, sizeof(*names));
    const struct check *check;

    if (!names)
        return FAIL_NO_MEMORY(error);
    for (size_t i = 0; (names[i] = cli_value_at(arguments, &option_allow, i)); i++)
        if (!check_find(names[i], &check, error))
            return cli_blame(&option_allow, error);
    *allowed = names;
    return true;
}

bool input_tell(const char *path, bool ok, const struct document *document, struct findings *notes)
{
    for (size_t i = 0; ok && i < document->entry_count; i++)
        entry_describe_lengths(&document->entries[i], notes);
    report_findings(path, notes);
    findings_free(notes);
    return ok;
}

bool input_read_aloud(const char *path, const struct input_options *options,
                      struct document *document, struct error *error)
{
    struct findings notes = {0};

    return input_tell(path, input_read(path, options, document, &notes, error), document, &notes);
}

bool input_read_operands_aloud(const struct cli_arguments *arguments,
                               const struct input_options *options, struct document *document,
                               struct error *error)
{
    const char *const *paths = arguments->operands;
    struct findings notes = {0};

    if (arguments->operand_count == 1)
        return input_read_aloud(paths[0], options, document, error);
    bool ok = input_read_tables(paths, arguments->operand_count, options, document, &notes, error);
    return input_tell(paths[0], ok, document, &notes);
}

bool input_temperature_from(const struct cli_arguments *arguments, int32_t *temperature_mc,
                            struct error *error)
{
    const char *text = cli_value(arguments, &option_temperature);

    *temperature_mc = DEFAULT_TEMPERATURE_MC;
    return !text || quantity_parse(text, UNIT_CELSIUS, NO_PLACE, temperature_mc, error) ||
           cli_blame(&option_temperature, error);
}

bool input_entry_for(const struct cli_arguments *arguments, const struct document *document,
                     const struct entry **entry, struct error *error)
{
    int32_t temperature_mc;

    return input_temperature_from(arguments, &temperature_mc, error) &&
           otp_require_entries(document, error) &&
           document_entry_at(document, temperature_mc, entry, error);
}

/* The bands of the waveform that starts at an entry, as a document that owns nothing. */
static struct document waveform_at(const struct document *document, size_t first)
{
    struct document view = *document;

    view.entries += first;
    view.entry_count = 0;
    while (first + view.entry_count < document->entry_count &&
           view.entries[view.entry_count].waveform == view.entries[0].waveform)
        view.entry_count++;
    return view;
}

bool input_bands_for(const struct cli_arguments *arguments, const struct document *document,
                     struct chosen_bands *bands, struct error *error)
{
    bands->count = 0;
    for (size_t first = 0; first < document->entry_count;) {
        struct document waveform = waveform_at(document, first);

        if (!input_entry_for(arguments, &waveform, &bands->entries[bands->count++], error))
            return false;
        first += waveform.entry_count;
    }
    return otp_require_entries(document, error);
}
