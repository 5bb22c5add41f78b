#include <stdlib.h>

#include "programmer/line/attempt.h"

static int compare_readings(const void *a, const void *b)
{
    return (*(const int32_t *)a > *(const int32_t *)b) -
           (*(const int32_t *)a < *(const int32_t *)b);
}

/* Each reading is noted as it comes, so that a later failure does not lose it. */
static bool take_readings(struct attempt *attempt, int32_t readings_mv[], size_t count,
                          struct error *error)
{
    const struct payload *payload = &attempt->loaded->payload;
    const struct program *conditions = payload->count > 0 ? payload_usual_program(payload) : NULL;
    char *list = attempt->record->vcom_readings_mv;
    size_t length = 0;

    for (size_t i = 0; i < count; i++) {
        if (!device_measure_vcom(attempt->nest->device, conditions, &readings_mv[i], error))
            return false;
        length +=
            (size_t)snprintf(list + length, sizeof(attempt->record->vcom_readings_mv) - length,
                             "%c%d]", i == 0 ? '[' : ',', (int)readings_mv[i]) -
            1;
    }
    return true;
}

bool attempt_measure(struct attempt *attempt, struct error *error)
{
    const struct job_vcom *limits = &attempt->loaded->job.vcom;
    size_t count = (size_t)limits->readings;
    int32_t readings_mv[JOB_MAX_READINGS] = {0};

    attempt->record->vcom_least_mv = limits->least_mv;
    attempt->record->vcom_most_mv = limits->most_mv;
    if (!take_readings(attempt, readings_mv, count, error))
        return false;
    qsort(readings_mv, count, sizeof(readings_mv[0]), compare_readings);

    int32_t spread_mv = readings_mv[count - 1] - readings_mv[0];
    attempt->cause = CAUSE_VCOM_SPREAD;
    if (spread_mv > limits->spread_mv)
        return FAIL(error, STATUS_INVALID,
                    "the VCOM readings are %s apart, and %s is allowed; reseat the panel",
                    quantity_text(spread_mv, UNIT_VOLT).text,
                    quantity_text(limits->spread_mv, UNIT_VOLT).text);

    int32_t median_mv = (readings_mv[(count - 1) / 2] + readings_mv[count / 2]) / 2;
    attempt->vcom_mv = panel_nearest_vcom_mv(attempt->loaded->target.panel, median_mv);
    attempt->record->vcom_measured_mv = attempt->vcom_mv;
    attempt->cause = CAUSE_VCOM_LIMITS;
    if (attempt->vcom_mv < limits->least_mv || attempt->vcom_mv > limits->most_mv)
        return FAIL(error, STATUS_INVALID, "VCOM is %s, outside the limits of %s to %s",
                    quantity_text(attempt->vcom_mv, UNIT_VOLT).text,
                    quantity_text(limits->least_mv, UNIT_VOLT).text,
                    quantity_text(limits->most_mv, UNIT_VOLT).text);
    return true;
}
