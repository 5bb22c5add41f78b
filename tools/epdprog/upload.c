/* `epdprog upload`: draws with a waveform in RAM, once or on every save. */
#include <stdio.h>
#include <string.h>

#include "programmer/drivers/cards.h"
#include "programmer/drivers/own_programs.h"
#include "tools/cli/messages.h"
#include "tools/epdprog/commands.h"
#include "tools/epdprog/glass.h"
#include "tools/epdprog/inputs.h"
#include "tools/epdprog/pictures.h"
#include "tools/epdprog/soak.h"
#include "tools/epdprog/terminal.h"
#include "tools/epdprog/watch.h"

/* Timings of working drivers are off by as much as this. */
#define SUSPECT_SHARE 0.15
#define SUSPECT_MS 50.0

static const struct cli_option option_watch = {"watch",
                                               .help = "upload again whenever a file is saved"};

struct upload {
    struct program program;
    struct program base_program;
    struct picture picture;
    struct picture base;
    struct picture shown; /* what the last upload of --watch left on the glass */
    size_t soak_cycles;
};

static void report_time(struct session *session, const struct program *program, bool measured,
                        uint64_t measured_us)
{
    bool assumed;
    uint64_t predicted_us = program_duration_us(program, &assumed);
    double predicted_ms = (double)predicted_us / 1000;
    double off_ms = (double)measured_us / 1000 - predicted_ms;

    session_set(session, "mode", json_string(mode_names[program->mode]));
    session_set(session, "predicted_us", json_integer((json_int_t)predicted_us));
    session_set(session, "rate_assumed", json_boolean(assumed));
    session_set(session, "measured_us",
                measured ? json_integer((json_int_t)measured_us) : json_null());
    if (measured) {
        glass_report(session, program);
        session_say(session, "refreshed in %.0f ms, ", (double)measured_us / 1000);
    } else {
        session_say(session, "dry run: nothing was sent; ");
    }
    session_say(session, "predicted %.0f ms (%s mode%s)\n", predicted_ms, mode_names[program->mode],
                assumed ? ", if its unknown frame rate is 50Hz" : "");
    if (measured && !assumed && MAX(off_ms, -off_ms) > predicted_ms * SUSPECT_SHARE + SUSPECT_MS)
        fputs("warning: the panel's time is far from the prediction; check --panel, and measure "
              "the frame rates with 'epdprog qualify'\n",
              stderr);
}

static bool read_inputs(struct session *session, struct upload *upload, struct error *error)
{
    const struct cli_arguments *arguments = session->arguments;
    const char *base_path = cli_value(arguments, &option_draw_base);
    bool soaks = cli_has(arguments, &option_soak);

    return files_read_program(session, arguments->operands[0], &upload->program, error) &&
           (!base_path || files_read_program(session, base_path, &upload->base_program, error)) &&
           session_prepare(session, OPERATION_UPLOAD, error) &&
           (!soaks || soak_admit(session, &upload->program, &upload->soak_cycles, error)) &&
           pictures_read_new_or_card(session, upload->program.mode,
                                     soaks ? PATTERN_WHITE : PATTERN_TEST, &upload->picture,
                                     error) &&
           pictures_read_base(session, &upload->base, error);
}

static bool same_size(const struct picture *a, const struct picture *b)
{
    return a->width == b->width && a->height == b->height;
}

static bool same_inks(const struct picture *a, const struct picture *b)
{
    return memcmp(a->inks, b->inks, a->width * a->height) == 0;
}

static bool send(struct session *session, struct upload *upload, struct error *error)
{
    bool draws_base = cli_has(session->arguments, &option_draw_base);
    struct refresh base = {.program = &upload->base_program, .picture = &upload->base};
    bool goes_on = upload->program.mode == MODE_DIFFERENTIAL && !draws_base &&
                   same_size(&upload->shown, &upload->picture);

    /* Driving the same pixels the same way at every save would leave a charge on them. */
    bool goes_back = goes_on && same_inks(&upload->shown, &upload->picture);
    struct picture *next = goes_back ? &upload->base : &upload->picture;
    struct refresh refresh = {&upload->program, next,
                              .base = goes_on ? &upload->shown : &upload->base};
    uint64_t duration_us;

    if (draws_base && upload->base_program.mode == MODE_DIFFERENTIAL)
        fputs("note: the waveform of --draw-base is differential, so it takes the glass to be "
              "white; a partial one leaves what was there\n",
              stderr);
    if (!session_open(session, error) ||
        (draws_base && !device_refresh(session->device, &base, &duration_us, error)) ||
        !device_refresh(session->device, &refresh, &duration_us, error))
        return false;
    picture_free(&upload->shown);
    upload->shown = *next;
    *next = (struct picture){0};
    report_time(session, &upload->program, true, duration_us);
    return true;
}

/* Ends a soak or the card of transitions. */
static bool draw_picture_over(struct session *session, struct upload *upload,
                              const struct picture *old, struct error *error)
{
    struct refresh refresh = {&upload->program, &upload->picture, .base = old};
    uint64_t duration_us;

    if (!device_refresh(session->device, &refresh, &duration_us, error))
        return false;
    picture_free(&upload->shown);
    upload->shown = upload->picture;
    upload->picture = (struct picture){0};
    report_time(session, &upload->program, true, duration_us);
    return true;
}

/* The waveform draws its own old inks, unless --draw-base gives one that has them all. */
static bool send_transitions(struct session *session, struct upload *upload, struct error *error)
{
    enum mode mode = upload->program.mode;
    bool has_helper = cli_has(session->arguments, &option_draw_base);
    struct picture old = {0};
    struct refresh first = {has_helper ? &upload->base_program : &upload->program, &old,
                            .base = same_size(&upload->shown, &upload->base) ? &upload->shown
                                                                             : &upload->base};
    uint64_t duration_us;

    if (palette_of(mode).count > 2 && first.program->mode != mode)
        return FAIL(error, STATUS_USAGE,
                    "the waveform of --draw-base lacks the inks of this %s one; leave it out",
                    mode_names[mode]);
    bool ok = card_before_transitions(&old, session->target.panel, mode, error) &&
              session_open(session, error) &&
              device_refresh(session->device, &first, &duration_us, error) &&
              draw_picture_over(session, upload, &old, error);
    picture_free(&old);
    return ok;
}

static const struct program *clearing_of(const struct session *session, const struct upload *upload)
{
    return cli_has(session->arguments, &option_draw_base) ? &upload->base_program : NULL;
}

static bool send_soak(struct session *session, struct upload *upload, struct error *error)
{
    if (!clearing_of(session, upload))
        fputs("note: the glass is taken to be white, and an old picture would look like a ghost; "
              "--draw-base clears it first\n",
              stderr);
    return soak_run(session, &upload->program, clearing_of(session, upload), upload->soak_cycles,
                    error) &&
           draw_picture_over(session, upload, NULL, error);
}

static void predict(struct session *session, const struct upload *upload)
{
    report_time(session, &upload->program, false, 0);
    if (upload->soak_cycles > 0)
        soak_predict(session, &upload->program, clearing_of(session, upload), upload->soak_cycles);
}

static bool upload_once(struct session *session, struct error *error)
{
    struct upload *upload = session->context;

    bool ok = read_inputs(session, upload, error);
    if (ok && cli_has(session->arguments, &option_dry_run))
        predict(session, upload);
    else if (ok && upload->soak_cycles > 0)
        ok = send_soak(session, upload, error);
    else if (ok && pictures_are_transitions(session))
        ok = send_transitions(session, upload, error);
    else if (ok)
        ok = send(session, upload, error);
    picture_free(&upload->picture);
    picture_free(&upload->base);
    return ok;
}

static bool upload_on_every_save(const struct cli_arguments *arguments, struct upload *upload,
                                 struct error *error)
{
    const char *const paths[] = {
        arguments->operands[0],
        cli_value(arguments, &option_draw_base),
        cli_value(arguments, &option_image),
        cli_value(arguments, &option_base),
        cli_value(arguments, &option_panel),
        cli_value(arguments, &option_fixture),
    };
    const atomic_int *stop = terminal_stop_flag();
    bool first = true;
    uint64_t stamp;

    if (cli_has(arguments, &option_soak))
        return FAIL(error, STATUS_USAGE, "give --soak or --watch, not both");
    if (strcmp(paths[0], "-") == 0)
        return FAIL(error, STATUS_USAGE, "standard input cannot be watched; give a file");
    do {
        stamp = watch_stamp(paths, ARRAY_SIZE(paths));
        bool ok = session_run(arguments, upload_once, upload, error);

        if (!ok && first && error->status == STATUS_USAGE)
            return false;
        if (!ok && !*stop)
            report_error("epdprog", error);
        *error = (struct error){0};
        first = false;
        fputs("watching for a save; Ctrl-C ends\n", stderr);
    } while (watch_for_change(paths, ARRAY_SIZE(paths), stamp));
    return true;
}

static bool run(const struct cli_arguments *arguments, struct error *error)
{
    struct upload upload = {0};
    bool ok = cli_has(arguments, &option_watch)
                  ? upload_on_every_save(arguments, &upload, error)
                  : session_run(arguments, upload_once, &upload, error);

    picture_free(&upload.shown);
    return ok;
}

const struct cli_command upload_command = {
    .name = "upload",
    .operands = "FILE",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "send a waveform to the panel's registers and refresh with it",
    .details = "Nothing is burned. A waveform with a check's error is refused. Settings that it\n"
               "leaves out come from the panel file, but VCOM is the panel's own if it has one.\n"
               "'--temperature sensor' takes the band for the panel's own sensor.\n"
               "Of a file's several waveforms it takes the first, or the one in --mode.\n\n"
               "A differential waveform draws only what differs from --base. With --watch it\n"
               "draws the picture and the base in turn, unless --draw-base is given.",
    .example = "epdprog upload full.yaml --image label.png\n"
               "epdprog upload partial.yaml --base checker --draw-base full.yaml --watch",
    .options = CLI_OPTIONS(&option_image, &option_pattern_or_card, &option_base, &option_draw_base,
                           &option_soak, &option_watch, &option_temperature, &option_upload_vcom,
                           FILE_OPTIONS, &option_trust_panel, DEVICE_OPTIONS),
    .run = run,
};
