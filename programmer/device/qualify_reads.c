/* Qualify: whether long reads come through unchanged, at a slow clock and at the fastest. */
#include <stdio.h>
#include <string.h>

#include "programmer/device/extract.h"
#include "programmer/device/qualify_steps.h"

#define READ_ROUNDS 8
#define SLOW_READ_HZ 250000

/* Both return -1 if the device cannot go on. */
static int count_failed_reads(struct device *device, struct error *error)
{
    struct otp_contents first = {0};
    struct otp_contents contents;
    bool has_first = false;
    int failed = 0;

    for (int round = 0; round < READ_ROUNDS; round++) {
        bool ok = has_first ? device_read_again(device, &first, &contents, error)
                            : device_read_what_fits(device, &contents, error);

        if (!ok && !device_can_go_on(device))
            return -1;
        if (ok && !has_first)
            first = contents;
        has_first |= ok;
        failed += !ok || contents_compare(&contents, &first, device_target(device)).count;
    }
    return failed;
}

static int count_failed_peeks(struct device *device, struct error *error)
{
    struct peek first = {0};
    struct peek peek;
    int failed = 0;

    for (int round = 0; round < READ_ROUNDS; round++) {
        bool ok = device_peek(device, OPERATION_OTP_READ, &peek, error);

        if (!ok && !device_can_go_on(device))
            return -1;
        if (ok && first.otp_length == 0)
            first = peek;
        failed += !ok || memcmp(peek.otp, first.otp, first.otp_length) != 0;
    }
    return failed;
}

static bool try_reads_at(struct device *device, int32_t clock_hz, struct observer observer,
                         struct error *error)
{
    device->bus.fixture.read_hz = clock_hz;

    int failed = driver_reads_otp(device->driver) ? count_failed_reads(device, error)
                                                  : count_failed_peeks(device, error);
    struct observation observation = {.verdict = failed == 0 ? TRIAL_PASS : TRIAL_FAIL,
                                      .quantity = "failed_rounds",
                                      .value = failed};

    if (failed < 0)
        return false;
    snprintf(observation.name, sizeof(observation.name), "reads-at-%dkHz", (int)clock_hz / 1000);
    observe(observer, observation, "%d of %d double reads differed", failed, READ_ROUNDS);
    return true;
}

bool qualify_reads(struct device *device, struct observer observer, struct error *error)
{
    int32_t own_hz = device->bus.fixture.read_hz;
    int32_t most_hz = device->driver->bus.most_read_hz;

    bool ok = (own_hz <= SLOW_READ_HZ || try_reads_at(device, SLOW_READ_HZ, observer, error)) &&
              try_reads_at(device, own_hz, observer, error) &&
              (own_hz == most_hz || try_reads_at(device, most_hz, observer, error));
    device->bus.fixture.read_hz = own_hz;
    return ok;
}
