/* `epdwave new`: writes a file to start from. */
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "formats/base/file.h"
#include "formats/yaml/target.h"
#include "formats/yaml/waveform_file.h"
#include "tools/cli/input_options.h"
#include "tools/epdwave/commands.h"
#include "tools/epdwave/output.h"

static const char introduction[] =
    "# A full refresh to start from. It is balanced, but it has not been tried on glass.\n"
    "# See it with `epdwave show`, judge it with `epdwave check`, try it with `epdprog upload`.\n"
    "epdwave: 1\n"
    "name: starter\n";

static const char drive[] =
    "\n"
    "# Lengths in frames. Try others with --set push=20.\n"
    "let:\n"
    "  push: 15  # longer gives deeper black and cleaner white\n"
    "  shake: 8  # longer leaves less of the old image\n"
    "\n"
    "# H drives to black, L to white, and G rests. `|` starts a hardware group.\n"
    "# Keep as many frames of H as of L in each row, or charge builds up in the ink.\n"
    "drive:\n"
    "  to_black: L$push | (H$shake L$shake)x3 | H$push\n"
    "  to_white: H$push | (H$shake L$shake)x3 | L$push\n"
    "\n"
    "# Cold ink moves slowly. To give it longer:\n"
    "# bands:\n"
    "#   - {up_to: 10C, let: {push: 30}}\n"
    "#   - {above: 10C}\n";

/* A waveform's `panel` is relative to its own file, so a path is kept only beside the output. */
static void put_target(struct buffer *out, const char *typed, const char *output,
                       struct target target)
{
    bool is_file = target.panel && !target.panel->built_in;
    char *absolute = is_file && path_basename(output) != output ? realpath(typed, NULL) : NULL;

    buffer_puts(out, target.panel ? "panel: " : "controller: ");
    waveform_file_put_text(out, absolute ? absolute : is_file ? typed : target_name(target));
    buffer_put(out, '\n');
    free(absolute);
}

static void put_settings(struct buffer *out, const struct panel *panel)
{
    struct value settings[SETTING_COUNT];

    memcpy(settings, panel->defaults, sizeof(settings));
    settings[SETTING_VCOM].kind = VALUE_ABSENT;
    buffer_puts(
        out,
        "\n# VCOM belongs to each piece of glass: add `vcom:` after `epdprog vcom measure`.\n");
    waveform_file_put_settings(out, settings);
}

static bool run(const struct cli_arguments *arguments, struct error *error)
{
    const char *output = output_path(arguments);
    struct arena arena = {0};
    struct buffer text = {0};
    struct target target;
    struct stat existing;

    if (strcmp(output, "-") != 0 && stat(output, &existing) == 0 && S_ISREG(existing.st_mode) &&
        existing.st_size > 0) {
        error_set(error, STATUS_USAGE, NO_PLACE,
                  "the file exists; remove it or choose another name");
        error_name_file(error, output);
        return false;
    }
    bool ok = target_find(arguments->operands[0], NULL, &arena, &target, error);
    if (ok) {
        buffer_puts(&text, introduction);
        put_target(&text, arguments->operands[0], output, target);
        if (target.panel)
            put_settings(&text, target.panel);
        buffer_puts(&text, drive);
        ok = file_write_buffer(output, &text, error);
    }
    buffer_free(&text);
    arena_free(&arena);
    return ok;
}

const struct cli_command command_new = {
    .name = "new",
    .operands = "PANEL",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "print a commented starter waveform",
    .details = "PANEL is a built-in panel, a panel file or a controller.",
    .example = "epdwave new GDEH0154D67 -o mine.yaml",
    .options = CLI_OPTIONS(&option_output),
    .run = run,
};
