/* `epdprog sim`: makes a simulated panel, sets its faults and shows its picture. */
#include "programmer/sim/sim.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "lutlib/otp/search.h"
#include "tools/cli/input_options.h"
#include "tools/epdprog/burning.h"
#include "tools/epdprog/commands.h"
#include "tools/epdprog/png_write.h"

static const struct cli_option option_factory = {
    "factory", .help = "with a waveform and VCOM that its maker has burned"};
static const struct cli_option option_glass_vcom = {"vcom", .value = "VOLTS",
                                                    .help = "what sensing finds (default -1.2V)"};
static const struct cli_option option_ambient = {"temperature", .value = "T",
                                                 .help = "what the sensor reads (default 25C)"};
static const struct cli_option option_real_time = {"real-time",
                                                   .help = "take as long as a real panel would"};
static const struct cli_option option_revision_b = {
    "revision-b", .help = "a UC8175 of the later revision, which reports a chip ID"};
static const struct cli_option option_layout = {
    "layout", .value = "N", .help = "which invented OTP layout a UC8151D has (default 0)"};
static const struct cli_option option_round_trip = {
    "round-trip", .value = "TIME", .help = "of a USB write and its reply (default 0.5ms)"};
static const struct cli_option option_fault = {
    "fault", .value = "NAME",
    .help = "no-panel, no-vpp, stuck-bit, unplug=N... (docs/simulator.md)", .repeats = true,
    .choices = sim_fault_names};

static bool describe_habit(size_t index, struct cli_term *term)
{
    enum sim_habit habit = (enum sim_habit)index;

    if (index >= SIM_HABIT_COUNT)
        return false;
    *term = (struct cli_term){sim_habit_name(habit), sim_habit_chips(habit), sim_habit_help(habit)};
    return true;
}

static const struct cli_option option_habit = {
    "habit", .value = "NAME", .help = "another reading of the datasheet; may be repeated",
    .repeats = true, .term = describe_habit};

static bool read_habits(const struct cli_arguments *arguments, struct sim_options *options,
                        struct error *error)
{
    for (size_t i = 0; cli_value_at(arguments, &option_habit, i); i++) {
        enum sim_habit habit;

        if (!sim_habit_find(cli_value_at(arguments, &option_habit, i), &habit, error))
            return cli_blame(&option_habit, error);
        options->habits[habit] = true;
    }
    return true;
}

static bool read_faults(const struct cli_arguments *arguments, struct sim_faults *faults,
                        struct error *error)
{
    for (size_t i = 0; cli_value_at(arguments, &option_fault, i); i++)
        if (!sim_faults_add(faults, cli_value_at(arguments, &option_fault, i), error))
            return cli_blame(&option_fault, error);
    return true;
}

static bool read_quantity(const struct cli_arguments *arguments, const struct cli_option *option,
                          enum unit unit, int32_t *value, struct error *error)
{
    const char *text = cli_value(arguments, option);

    return !text || quantity_parse(text, unit, NO_PLACE, value, error) || cli_blame(option, error);
}

static bool read_layout(const struct cli_arguments *arguments, struct sim_options *options,
                        struct error *error)
{
    const char *text = cli_value(arguments, &option_layout);
    int64_t number = 0;

    if (text && !integer_parse(text, 0, UINT32_MAX, NO_PLACE, &number, error))
        return cli_blame(&option_layout, error);
    options->layout = (uint32_t)number;
    return true;
}

/* A slip such as `sim new full.yaml` must not cost the user a file. */
static bool check_replaceable(const char *path, struct error *error)
{
    struct stat status;

    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode) || status.st_size == 0)
        return true;

    struct sim *old = sim_load(path, error);
    bool is_panel = old != NULL;
    sim_free(old);
    if (!is_panel) {
        error_set(error, STATUS_USAGE, NO_PLACE,
                  "this file exists and is no simulated panel; delete it, or give another name");
        error_name_file(error, path);
    }
    return is_panel;
}

static bool make_panel(struct session *session, struct error *error)
{
    const struct cli_arguments *arguments = session->arguments;

    if (!session_prepare(session, OPERATION_UPLOAD, error) ||
        !check_replaceable(arguments->operands[0], error))
        return false;

    const struct panel *panel = session->target.panel;
    struct sim_options options =
        sim_default_options(panel->controller->name, panel->name, panel->width, panel->height);
    int32_t temperature_mc = options.temperature_c * 1000;
    int32_t round_trip_us = (int32_t)options.round_trip_us;

    options.mount.is_known = true;
    for (size_t i = 0; i < panel->setup.count; i++)
        sim_mount_to_suit(&options, panel->setup.writes[i].opcode, panel->setup.writes[i].data,
                          panel->setup.writes[i].length);
    options.revision_b = cli_has(arguments, &option_revision_b);
    options.factory = cli_has(arguments, &option_factory);
    options.real_time = cli_has(arguments, &option_real_time);
    if (!read_quantity(arguments, &option_glass_vcom, UNIT_VOLT, &options.vcom_mv, error) ||
        !read_quantity(arguments, &option_ambient, UNIT_CELSIUS, &temperature_mc, error) ||
        !read_quantity(arguments, &option_round_trip, UNIT_MILLISECOND, &round_trip_us, error) ||
        !read_faults(arguments, &options.faults, error) || !read_habits(arguments, &options, error))
        return false;
    if (!read_layout(arguments, &options, error))
        return false;
    if (temperature_mc % 1000 != 0)
        return FAIL(error, STATUS_USAGE, "--temperature: the simulator takes whole degrees");
    if (round_trip_us < 0)
        return FAIL(error, STATUS_USAGE, "--round-trip: a time cannot be negative");
    options.round_trip_us = (uint32_t)round_trip_us;
    options.temperature_c = temperature_mc / 1000;

    struct sim *sim = sim_new(&options, error);
    bool ok = sim && sim_save(sim, arguments->operands[0], error);
    if (ok && (options.factory || cli_has(arguments, &option_layout)) && panel->controller->otp &&
        otp_map_to_search(panel->controller))
        fprintf(stderr, "note: OTP layout %u is invented; no real %s is known to have it\n",
                options.layout, panel->controller->name);
    sim_free(sim);
    return ok;
}

static bool change_faults(struct session *session, struct error *error)
{
    const char *path = session->arguments->operands[0];
    struct sim_faults faults = {0};
    struct sim *sim =
        read_faults(session->arguments, &faults, error) ? sim_load(path, error) : NULL;

    if (sim)
        sim_set_faults(sim, &faults);
    bool ok = sim && sim_save(sim, path, error);
    sim_free(sim);
    return ok;
}

static bool take_screenshot(struct session *session, struct error *error)
{
    const char *path = cli_value(session->arguments, &option_output);

    if (!path)
        return FAIL(error, STATUS_USAGE, "where to? Give -o PNG, or -o - for standard output");
    if (strcmp(path, "-") == 0 && cli_has(session->arguments, &option_json))
        return FAIL(error, STATUS_USAGE, "--json needs standard output; give -o a file");

    struct sim *sim = sim_load(session->arguments->operands[0], error);
    uint8_t *pixels = sim ? sim_screenshot_rgb(sim, error) : NULL;
    bool ok = pixels &&
              png_write_rgb(path, pixels, sim_describe(sim).width, sim_describe(sim).height, error);
    if (ok && sim_describe(sim).mount.is_known) {
        session_set(session, "border_shade", json_integer(sim_border(sim).shade));
        session_set(session, "border_net_mv_s", json_integer(sim_border(sim).net_mv_s));
    }
    free(pixels);
    sim_free(sim);
    return ok;
}

const struct cli_command sim_new_command = {
    .name = "sim new",
    .operands = "FILE",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "make a simulated panel, for use with -a sim:FILE",
    .example = "epdprog sim new panel.sim --panel GDEH0154D67 --fault stuck-bit",
    .options = CLI_OPTIONS(&option_factory, &option_glass_vcom, &option_ambient, &option_habit,
                           &option_fault, &option_real_time, &option_revision_b, &option_layout,
                           &option_round_trip, DEVICE_OPTIONS),
    SESSION_COMMAND(make_panel),
};

const struct cli_command sim_faults_command = {
    .name = "sim faults",
    .operands = "FILE",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "replace a simulated panel's faults, keeping its OTP",
    .details = "Without --fault, the panel is mended.",
    .example = "epdprog sim faults panel.sim --fault no-vpp",
    .options = CLI_OPTIONS(&option_fault, DEVICE_OPTIONS),
    SESSION_COMMAND(change_faults),
};

const struct cli_command sim_screenshot_command = {
    .name = "sim screenshot",
    .operands = "FILE",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "save what a simulated panel shows as a PNG",
    .example = "epdprog sim screenshot panel.sim -o glass.png",
    .options = CLI_OPTIONS(&option_output, DEVICE_OPTIONS),
    SESSION_COMMAND(take_screenshot),
};
