/* `epdprog sweep`: draws a strip with each value of one name. */
#include "programmer/device/sweep.h"

#include <stdlib.h>

#include "programmer/drivers/own_programs.h"
#include "tools/epdprog/commands.h"
#include "tools/epdprog/glass.h"
#include "tools/epdprog/inputs.h"
#include "tools/epdprog/pictures.h"
#include "tools/epdprog/terminal.h"

static const struct cli_option option_vary = {
    "vary", .value = "NAME=VALUES",
    .help = "FIRST:LAST:STEP or A,B,C, for any name that --set takes"};
static const struct cli_option option_in_turn = {
    "in-turn", .help = "draw each value on the whole glass, and wait for Enter between them"};

struct job {
    struct sweep sweep;
    struct program base_program;
    struct picture base;
};

static bool read_inputs(struct session *session, struct job *job, struct error *error)
{
    const struct cli_arguments *arguments = session->arguments;
    const char *base_path = cli_value(arguments, &option_draw_base);
    const char *vary = cli_value(arguments, &option_vary);

    if (!vary)
        return FAIL(error, STATUS_USAGE, "what is to vary? Give --vary, as in push=8:24:4");
    if (!sweep_values_parse(vary, &job->sweep.values, error))
        return cli_blame(&option_vary, error);
    job->sweep.base = &job->base;
    return files_read_variants(session, arguments->operands[0], &job->sweep, error) &&
           sweep_require_effect(&job->sweep, error) &&
           (!base_path || files_read_program(session, base_path, &job->base_program, error)) &&
           session_prepare(session, OPERATION_UPLOAD, error) &&
           pictures_read_base(session, &job->base, error) &&
           (cli_has(arguments, &option_in_turn) || sweep_prepare(&job->sweep, error));
}

static bool draw_base(struct session *session, const struct job *job, struct error *error)
{
    struct refresh refresh = {.program = &job->base_program, .picture = &job->base};
    uint64_t duration_us;

    return !cli_has(session->arguments, &option_draw_base) ||
           device_refresh(session->device, &refresh, &duration_us, error);
}

static bool draw(struct session *session, const struct job *job, size_t index, struct error *error)
{
    struct device *device = session->device;

    if (!cli_has(session->arguments, &option_in_turn))
        return (index > 0 || draw_base(session, job, error)) &&
               sweep_draw_strip(device, &job->sweep, index, error);
    if (index > 0) {
        terminal_await_enter("Enter draws the next");
        if (!sweep_undo_alone(device, &job->sweep, index - 1, error))
            return false;
    }
    return draw_base(session, job, error) && sweep_draw_alone(device, &job->sweep, index, error);
}

static void report(struct session *session, const struct sweep *sweep, size_t index)
{
    bool assumed;
    uint64_t predicted_us = program_duration_us(&sweep->programs[index], &assumed);

    json_array_append_new(json_object_get(session->result, "variants"),
                          json_pack("{sosIsb}", "set", json_from_text(sweep->values.sets[index]),
                                    "predicted_us", (json_int_t)predicted_us, "rate_assumed",
                                    assumed));
    session_say(session, "%zu of %zu: %s takes %.0f ms%s\n", index + 1, sweep->values.count,
                sweep->values.sets[index], (double)predicted_us / 1000,
                assumed ? ", if its unknown frame rate is 50Hz" : "");
}

static bool draw_all(struct session *session, const struct job *job, struct error *error)
{
    bool sends = !cli_has(session->arguments, &option_dry_run);

    session_set(session, "variants", json_array());
    if (sends && !session_open(session, error))
        return false;
    for (size_t i = 0; i < job->sweep.values.count; i++) {
        if (sends && !draw(session, job, i, error))
            return false;
        report(session, &job->sweep, i);
    }
    if (sends)
        glass_report(session, &job->sweep.programs[0]);
    else
        session_say(session, "dry run: nothing was sent\n");
    return true;
}

static bool run_sweep(struct session *session, struct error *error)
{
    struct job *job = calloc(1, sizeof(*job));

    if (!job)
        return FAIL_NO_MEMORY(error);
    bool ok = read_inputs(session, job, error) && draw_all(session, job, error);

    sweep_free(&job->sweep);
    picture_free(&job->base);
    free(job);
    return ok;
}

const struct cli_command sweep_command = {
    .name = "sweep",
    .operands = "FILE",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "draw a labelled strip with each value of a name, to pick by eye",
    .details = "A strip's pixels get their own variant's frames, and rest through the others'.\n"
               "VCOM and the gate voltages reach the whole glass, so they need --in-turn. Nothing\n"
               "is burned, and a variant with a check's error refuses the sweep.",
    .example = "epdprog sweep mine.yaml --vary push=8:24:4\n"
               "epdprog sweep mine.yaml --vary vcom=-1V,-1.4V,-1.8V --in-turn",
    .options = CLI_OPTIONS(&option_vary, &option_in_turn, &option_base, &option_draw_base,
                           &option_temperature, FILE_OPTIONS, &option_trust_panel, DEVICE_OPTIONS),
    SESSION_COMMAND(run_sweep),
};
