/* The machine's own time, for the links to real hardware. */
#ifndef PROGRAMMER_LINK_HOST_CLOCK_H
#define PROGRAMMER_LINK_HOST_CLOCK_H

#include <stdint.h>

/* Monotonic. */
uint64_t host_clock_ns(void);

/* Sleeps for at least that long, signal or no, and returns the clock in microseconds. */
uint64_t host_clock_pause(uint32_t duration_us);

#endif
