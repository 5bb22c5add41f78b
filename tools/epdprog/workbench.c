/* `epdprog workbench`: edits a waveform in the browser. */
#include "tools/workbench/workbench.h"

#include <errno.h>
#include <limits.h>
#include <string.h>
#include <unistd.h>

#include "formats/base/file.h"
#include "programmer/device/adapter.h"
#include "programmer/drivers/picture.h"
#include "tools/epdprog/commands.h"
#include "tools/epdprog/session.h"
#include "tools/epdprog/terminal.h"

#define FIRST_FREE_PORT 1024 /* nor would a browser name port 80 in Host */

static const struct cli_option option_port = {"port", .value = "N",
                                              .help = "listen on this port, not on any free one"};

/* The options for the tries, which run in the waveform's folder and so need absolute paths. */
struct passed_on {
    struct buffer adapter;
    struct buffer fixture;
    const char *flags[4];
};

static void put_absolute(struct buffer *out, const char *folder, const char *path)
{
    buffer_printf(out, "%s%s%s", path[0] == '/' ? "" : folder, path[0] == '/' ? "" : "/", path);
}

static bool pass_on(const struct cli_arguments *arguments, struct passed_on *passed,
                    struct workbench *workbench, struct error *error)
{
    const char *sim_path = adapter_sim_path(workbench->adapter);
    const char *fixture = cli_value(arguments, &option_fixture);
    const char **flag = passed->flags;
    struct fixture read;
    char here[PATH_MAX];

    if (!getcwd(here, sizeof(here)))
        return FAIL(error, STATUS_USAGE, "cannot name this folder: %s", strerror(errno));

    buffer_printf(&passed->adapter, "--adapter=%s", sim_path ? "sim:" : workbench->adapter);
    size_t path_start = passed->adapter.length;
    if (sim_path)
        put_absolute(&passed->adapter, here, sim_path);
    buffer_puts(&passed->fixture, "--fixture=");
    size_t fixture_start = passed->fixture.length;
    if (fixture && fixture_is_built_in(fixture, fixture))
        buffer_puts(&passed->fixture, fixture);
    else if (fixture)
        put_absolute(&passed->fixture, here, fixture);
    if (!buffer_check(&passed->adapter, error) || !buffer_check(&passed->fixture, error))
        return false;

    *flag++ = buffer_text(&passed->adapter);
    if (fixture)
        *flag++ = buffer_text(&passed->fixture);
    if (cli_has(arguments, &option_trust_panel))
        *flag = "--trust-panel";
    workbench->sim_path = sim_path ? buffer_text(&passed->adapter) + path_start : NULL;
    return (!sim_path || file_claim(workbench->sim_path, FILE_STORE, error)) &&
           (!fixture || fixture_read(buffer_text(&passed->fixture) + fixture_start, &read, error));
}

static bool enter_folder_of(const char *path, struct error *error)
{
    struct buffer folder = {0};

    path_beside(&folder, path, ".");
    bool ok = buffer_check(&folder, error) &&
              (chdir(buffer_text(&folder)) == 0 ||
               FAIL(error, STATUS_USAGE, "cannot enter its folder: %s", strerror(errno)));
    buffer_free(&folder);
    return ok;
}

static bool open_file(const char *path, struct workbench *workbench, struct error *error)
{
    if (enter_folder_of(path, error) && workbench_check_file(workbench, error))
        return true;
    error_name_file(error, path);
    return false;
}

static bool run(const struct cli_arguments *arguments, struct error *error)
{
    const char *typed_port = cli_value(arguments, &option_port);
    struct passed_on passed = {0};
    int64_t port = 0;

    if (typed_port &&
        !integer_parse(typed_port, FIRST_FREE_PORT, UINT16_MAX, NO_PLACE, &port, error))
        return cli_blame(&option_port, error);

    struct workbench workbench = {
        .name = path_basename(arguments->operands[0]),
        .adapter = cli_value(arguments, &option_adapter),
        .flags = passed.flags,
        .stop = terminal_stop_flag(),
        .file_lock = PTHREAD_MUTEX_INITIALIZER,
        .panel_lock = PTHREAD_MUTEX_INITIALIZER,
        .shown.pattern = pattern_names[PATTERN_WHITE],
        .tries_lock = PTHREAD_MUTEX_INITIALIZER,
        .tries = json_array(),
    };
    bool ok = (!workbench.adapter || pass_on(arguments, &passed, &workbench, error)) &&
              open_file(arguments->operands[0], &workbench, error) &&
              workbench_serve(&workbench, (uint16_t)port, error);

    json_decref(workbench.tries);
    buffer_free(&workbench.picture.png);
    buffer_free(&workbench.shown.png);
    buffer_free(&passed.adapter);
    buffer_free(&passed.fixture);
    return ok;
}

const struct cli_command workbench_command = {
    .name = "workbench",
    .operands = "FILE",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "edit a waveform in the browser, beside its diagram and the panel",
    .details = "Prints a URL for this machine alone, and serves it until Ctrl-C. FILE need not\n"
               "exist yet. Without -a no adapter is opened. The page cannot burn.",
    .example = "epdprog workbench mine.yaml\n"
               "epdprog workbench mine.yaml -a ftdi --port 8080",
    .options = CLI_OPTIONS(&option_adapter, &option_port, &option_fixture, &option_trust_panel),
    .run = run,
};
