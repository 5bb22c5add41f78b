#include "tools/epdprog/soak.h"

#include <string.h>

#include "lutlib/base/names.h"
#include "programmer/drivers/own_programs.h"
#include "tools/epdprog/pictures.h"
#include "tools/epdprog/terminal.h"

#define MOST_CYCLES 100000

const struct cli_option option_soak = {
    "soak", .value = "N",
    .help = "take half the screen to black and back N times, then draw white"};

bool soak_admit(const struct session *session, const struct program *program, size_t *cycles,
                struct error *error)
{
    const struct cli_arguments *arguments = session->arguments;
    const char *pattern = cli_value(arguments, &option_pattern_or_card);
    int64_t count;

    if (!integer_parse(cli_value(arguments, &option_soak), 1, MOST_CYCLES, NO_PLACE, &count, error))
        return cli_blame(&option_soak, error);
    *cycles = (size_t)count;
    if (cli_has(arguments, &option_image) || cli_has(arguments, &option_base) ||
        (pattern && !names_equal(pattern, "white") && !names_equal(pattern, "black")))
        return FAIL(error, STATUS_USAGE,
                    "a soak starts on white and ends on a flat field; of the pictures, give only "
                    "--pattern white or black");
    return program->mode == MODE_DIFFERENTIAL || FAIL(error, STATUS_USAGE,
                                                      "this waveform is %s, so it would drive both "
                                                      "halves; a soak needs a differential one",
                                                      mode_names[program->mode]);
}

void soak_predict(struct session *session, const struct program *program,
                  const struct program *clearing, size_t cycles)
{
    size_t refreshes = 2 * cycles + 1; /* the last draws the flat field */
    uint64_t total_us = refreshes * program_duration_us(program, NULL);

    if (clearing) {
        refreshes++;
        total_us += program_duration_us(clearing, NULL);
    }
    session_set(session, "soak_predicted_us", json_integer((json_int_t)total_us));
    session_say(session, "the soak is %zu refreshes: %.1f s, and the time to send each\n",
                refreshes, (double)total_us / 1e6);
}

static bool draw(struct session *session, const struct program *program, const struct picture *from,
                 const struct picture *to, struct error *error)
{
    uint64_t duration_us;

    return device_refresh(session->device, &(struct refresh){program, to, .base = from},
                          &duration_us, error);
}

static bool run_cycles(struct session *session, const struct program *program, size_t cycles,
                       struct error *error)
{
    const atomic_int *stop = terminal_stop_flag();
    struct picture half;
    struct picture white = {0};
    size_t done = 0;

    if (!picture_from_pattern(&half, PATTERN_WHITE, session->target.panel, program->mode, error))
        return false;
    memset(half.inks, INK_BLACK, half.width * (half.height / 2));

    bool ok =
        picture_from_pattern(&white, PATTERN_WHITE, session->target.panel, program->mode, error);
    while (ok && done < cycles && !*stop) {
        ok = draw(session, program, &white, &half, error) &&
             draw(session, program, &half, &white, error);
        if (ok)
            progress_count(&session->progress, "soak", ++done, cycles);
    }
    session_set(session, "cycles", json_integer((json_int_t)done));
    picture_free(&half);
    picture_free(&white);
    if (ok && done < cycles)
        return FAIL(error, STATUS_NO_DEVICE,
                    "stopped after %zu of %zu cycles; the last was finished, so the glass is white",
                    done, cycles);
    return ok;
}

static bool clear(struct session *session, const struct program *clearing, struct error *error)
{
    struct picture white = {0};
    bool ok =
        picture_from_pattern(&white, PATTERN_WHITE, session->target.panel, clearing->mode, error) &&
        draw(session, clearing, NULL, &white, error);

    picture_free(&white);
    return ok;
}

bool soak_run(struct session *session, const struct program *program,
              const struct program *clearing, size_t cycles, struct error *error)
{
    /* A cycle that is cut short leaves a charge, so a stop is heeded only between cycles. */
    session->options.stop = NULL;
    session->options.progress = (struct progress){0};
    return session_open(session, error) && (!clearing || clear(session, clearing, error)) &&
           run_cycles(session, program, cycles, error);
}
