#include "programmer/link/host_clock.h"

#include <errno.h>
#include <time.h>

uint64_t host_clock_ns(void)
{
    struct timespec now;

    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * 1000000000 + (uint64_t)now.tv_nsec;
}

uint64_t host_clock_pause(uint32_t duration_us)
{
    struct timespec left = {(time_t)(duration_us / 1000000), (long)(duration_us % 1000000) * 1000};

    while (duration_us > 0 && nanosleep(&left, &left) != 0 && errno == EINTR)
        continue;
    return host_clock_ns() / 1000;
}
