#include "programmer/device/measure.h"

#include <stdlib.h>
#include <string.h>

#include "programmer/drivers/driver.h"

static int compare_readings(const void *a, const void *b)
{
    return (*(const int32_t *)a > *(const int32_t *)b) -
           (*(const int32_t *)a < *(const int32_t *)b);
}

bool vcom_measure(struct device *device, const struct vcom_rule *rule,
                  struct vcom_measurement *measurement, struct error *error)
{
    int32_t sorted_mv[VCOM_MAX_READINGS];
    size_t count = rule->readings;

    *measurement = (struct vcom_measurement){.count = count, .fault = VCOM_FAULT_READING};
    if (!device_sense_vcom(device, (struct sensing){rule->conditions, rule->sense_us},
                           measurement->readings_mv, &measurement->count, error))
        return false;
    memcpy(sorted_mv, measurement->readings_mv, sizeof(sorted_mv));
    qsort(sorted_mv, count, sizeof(sorted_mv[0]), compare_readings);

    int32_t spread_mv = sorted_mv[count - 1] - sorted_mv[0];
    measurement->fault = VCOM_FAULT_SPREAD;
    if (spread_mv > rule->spread_mv)
        return FAIL(error, STATUS_INVALID,
                    "the VCOM readings are %s apart, and %s is allowed; reseat the panel",
                    quantity_text(spread_mv, UNIT_VOLT).text,
                    quantity_text(rule->spread_mv, UNIT_VOLT).text);

    int32_t median_mv = (sorted_mv[(count - 1) / 2] + sorted_mv[count / 2]) / 2;
    measurement->vcom_mv = panel_nearest_vcom_mv(device->panel, median_mv);
    measurement->fault = VCOM_FAULT_LIMITS;
    if (!range_allows(rule->limits_mv, measurement->vcom_mv))
        return FAIL(error, STATUS_INVALID, "VCOM is %s, outside the limits of %s to %s",
                    quantity_text(measurement->vcom_mv, UNIT_VOLT).text,
                    quantity_text(rule->limits_mv.least, UNIT_VOLT).text,
                    quantity_text(rule->limits_mv.most, UNIT_VOLT).text);
    measurement->fault = VCOM_FAULT_NONE;
    return true;
}
