#include "tools/epdprog/sensing.h"

#define USUAL_STUDY_READINGS 5

const struct cli_option option_sense = {
    "sense", .value = "TIME",
    .help =
        "let VCOM settle this long: 3s, 5s, 8s or 10s on UC chips (5s), 1s to 16s on SSD (10s)"};
const struct cli_option option_study = {
    "study", .help = "repeat each of the chip's sensing times, and report bias and spread"};
const struct cli_option option_readings = {"readings", .value = "N",
                                           .help = "for each time of --study, 2 to 20 (5)"};

bool sensing_read_time(struct session *session, int32_t *time_us, struct error *error)
{
    const char *text = cli_value(session->arguments, &option_sense);
    size_t index;

    *time_us = 0;
    if (!text)
        return true;
    if (!sense_time_parse(text, NO_PLACE, time_us, error) ||
        !panel_find_sense_time(session->target.panel, *time_us, &index, error))
        return cli_blame(&option_sense, error);
    return true;
}

struct trial {
    int32_t time_us;
    int32_t readings_mv[VCOM_MAX_READINGS];
    size_t count;
    int32_t mean_mv;
    int32_t spread_mv;
};

/* Each reading has its own power-up, or the glass would still be settled from the one before. */
static bool run_trial(struct session *session, const struct program *conditions,
                      struct trial *trial, struct error *error)
{
    int32_t least_mv = INT32_MAX;
    int32_t most_mv = INT32_MIN;
    int32_t sum_mv = 0;

    for (int32_t *mv = trial->readings_mv; mv < trial->readings_mv + trial->count; mv++) {
        if (!device_sense_vcom(session->device, (struct sensing){conditions, trial->time_us}, mv,
                               &(size_t){1}, error)) {
            error_prefix(error, "at %ds: ", (int)trial->time_us / 1000000);
            return false;
        }
        least_mv = MIN(least_mv, *mv);
        most_mv = MAX(most_mv, *mv);
        sum_mv += *mv;
    }
    trial->mean_mv = sum_mv / (int32_t)MAX(trial->count, 1);
    trial->spread_mv = most_mv - least_mv;
    return true;
}

static json_t *report_trial(struct session *session, const struct trial *trial, int32_t bias_mv)
{
    json_t *readings = json_array();

    session_say(session, "%4ds %8.3fV %+6dmV %6dmV\n", (int)trial->time_us / 1000000,
                trial->mean_mv / 1e3, (int)bias_mv, (int)trial->spread_mv);
    for (size_t i = 0; i < trial->count; i++)
        json_array_append_new(readings, json_integer(trial->readings_mv[i]));
    return json_pack("{sisosisisi}", "sense_us", trial->time_us, "readings_mv", readings, "mean_mv",
                     trial->mean_mv, "bias_mv", bias_mv, "spread_mv", trial->spread_mv);
}

/* The longest time goes first, since the others' bias is measured from it. */
bool sensing_study(struct session *session, const struct program *conditions, struct error *error)
{
    const struct sense_times *times = panel_sense_times(session->target.panel);
    const char *text = cli_value(session->arguments, &option_readings);
    int64_t count = USUAL_STUDY_READINGS;
    int32_t settled_mv = 0;

    if (text && !integer_parse(text, 2, VCOM_MAX_READINGS, NO_PLACE, &count, error))
        return cli_blame(&option_readings, error);
    if (!session_open(session, error) ||
        !device_supports(session->device, OPERATION_VCOM_MEASURE, error))
        return false;

    json_t *rows = json_array();
    bool ok = true;
    session_say(session, "sense      mean     bias   spread\n");
    for (size_t i = times->count; ok && i-- > 0;) {
        struct trial trial = {times->seconds[i] * 1000000, .count = (size_t)count};

        ok = run_trial(session, conditions, &trial, error);
        if (i + 1 == times->count)
            settled_mv = trial.mean_mv;
        if (ok)
            json_array_append_new(rows, report_trial(session, &trial, trial.mean_mv - settled_mv));
    }
    session_set(session, "study", rows);
    return ok;
}
