/* What a chip can measure: the glass's VCOM, and its own supplies. */
#ifndef PROGRAMMER_DRIVERS_SENSING_H
#define PROGRAMMER_DRIVERS_SENSING_H

#include "lutlib/model/program.h"
#include "programmer/otp/contents.h"

#define MAX_SENSE_TIMES 16

/* How VCOM is sensed. A zeroed one is the panel file's voltages, for the chip's usual time. */
struct sensing {
    const struct program *conditions; /* the waveform that the panel will run; its voltages count */
    int32_t time_us;
};

/* How long a chip can let VCOM settle before it reads it. */
struct sense_times {
    uint8_t seconds[MAX_SENSE_TIMES]; /* rising; the index is the chip's code */
    size_t count;
    size_t usual;
};

const struct sense_times *panel_sense_times(const struct panel *panel);

/* "3s". Never 0. */
bool sense_time_parse(const char *text, struct place place, int32_t *time_us, struct error *error);

/* The index of a time, or of the usual one for 0. Fails, naming the chip's choices. */
bool panel_find_sense_time(const struct panel *panel, int32_t time_us, size_t *index,
                           struct error *error);

/* A reading at either end of the scale is what an open or shorted VCOM line gives. */
bool panel_trusts_reading(const struct panel *panel, int32_t vcom_mv);

enum self_test {
    SELF_TEST_SUPPLY,
    SELF_TEST_HIGH_VOLTAGE,
    SELF_TEST_GLASS,
    SELF_TEST_COUNT,
};

enum self_test_result {
    SELF_TEST_NOT_RUN, /* the chip lacks it, or the board cannot read */
    SELF_TEST_GOOD,
    SELF_TEST_BAD,
};

struct self_tests {
    enum self_test_result of[SELF_TEST_COUNT];
};

#define CHECK_OF_SUPPLIES "the chip's tests of its supplies"

/* What a result means, in words. */
const char *self_test_text(enum self_test test, enum self_test_result result);

struct device;

/* Doubts a chip whose supplies are bad. The glass is not judged: its test proves no damage. */
void driver_require_supplies(struct device *device, struct self_tests tests);

/* Fails the bus if sensing ends long before its time. */
void driver_await_sensing(struct device *device, uint64_t expected_us);

struct sensing_ops {
    struct sense_times times;

    /* `time` is an index into those. No reading may be what an earlier one left in a register. */
    void (*sense_vcom)(struct device *device, const struct program *conditions, size_t time,
                       uint8_t *codes, size_t count);

    /* From a reset, with the high voltages on. */
    struct self_tests (*test_self)(struct device *device);
};

/* For a chip that answers only on a pin of its own, which a fixture may or may not have wired. */
struct status_pin_ops {
    bool (*answers)(struct device *device);

    /* False if no reset is seen to load the register from the OTP. */
    bool (*read_vcom)(struct device *device, uint8_t *code);
};

#endif
