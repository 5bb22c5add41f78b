/* A VCOM that may be burned: the median of several readings, if they agree. */
#ifndef PROGRAMMER_DEVICE_MEASURE_H
#define PROGRAMMER_DEVICE_MEASURE_H

#include "programmer/device/sense.h"

struct vcom_rule {
    size_t readings;                  /* 0 to measure nothing */
    int32_t spread_mv;                /* the most that they may lie apart */
    struct range limits_mv;           /* of the result, if given */
    const struct program *conditions; /* these two as in struct sensing */
    int32_t sense_us;
};

enum vcom_fault {
    VCOM_FAULT_NONE,
    VCOM_FAULT_READING,
    VCOM_FAULT_SPREAD,
    VCOM_FAULT_LIMITS,
};

struct vcom_measurement {
    int32_t readings_mv[VCOM_MAX_READINGS]; /* as they came, up to any failure */
    size_t count;
    enum vcom_fault fault;
    int32_t vcom_mv; /* the nearest that the chip can hold; also after VCOM_FAULT_LIMITS */
};

/* Readings that break the rule fail with STATUS_INVALID. */
bool vcom_measure(struct device *device, const struct vcom_rule *rule,
                  struct vcom_measurement *measurement, struct error *error);

#endif
