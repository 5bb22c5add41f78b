/* The C library's calls that reach the devices and the clock. The rest go to the real kernel. */
#undef _FORTIFY_SOURCE /* NOLINT(bugprone-reserved-identifier,cert-dcl*): it would inline open()   \
                        */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>

#pragma GCC visibility push(default)
#include <fcntl.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>
#pragma GCC visibility pop

#include "tests/pi/kernel.h"

#define MOST_FDS 256
#define IOCTL_TICKS 12 /* 0.2 us: quicker than any Pi, so that the link must keep its own pace */
#define CLOCK_TICKS 3

enum device_kind {
    DEVICE_NONE,
    DEVICE_SPI,
    DEVICE_CHIP,
    DEVICE_LINE,
};

static struct pi pi;
static struct {
    enum device_kind kind;
    unsigned number;
} devices[MOST_FDS];

static int answer(int result)
{
    if (result < 0)
        errno = -result;
    return MAX(result, -1);
}

static int new_fd(enum device_kind kind, unsigned number)
{
    int fd = (int)syscall(SYS_openat, AT_FDCWD, "/dev/null", O_RDWR | O_CLOEXEC);

    if (fd < 0 || fd >= MOST_FDS)
        abort();
    devices[fd].kind = kind;
    devices[fd].number = number;
    return fd;
}

int pi_line_fd(unsigned line)
{
    return new_fd(DEVICE_LINE, line);
}

static int open_spi(const char *name)
{
    if (pi_is("SPI", "off") || strcmp(name, "0.0") != 0)
        return -ENOENT;
    return pi_is("DENIED", "spi") ? -EACCES : new_fd(DEVICE_SPI, 0);
}

static int open_chip(const char *name)
{
    unsigned chip = (unsigned)strtoul(name, NULL, 10);

    if (chip > pi_header_chip(&pi))
        return -ENOENT;
    return pi_is("DENIED", "gpio") ? -EACCES : new_fd(DEVICE_CHIP, chip);
}

static const char *after(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0 ? text + strlen(prefix) : NULL;
}

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): glibc's are reserved names */
int open(const char *path, int flags, ...)
{
    const char *spi = after(path, "/dev/spidev");
    const char *chip = after(path, "/dev/gpiochip");
    va_list arguments;

    if ((spi || chip) && !pi.sim)
        pi_boot(&pi);
    if (spi || chip)
        return answer(spi ? open_spi(spi) : open_chip(chip));
    va_start(arguments, flags);
    mode_t mode = flags & O_CREAT ? va_arg(arguments, mode_t) : 0;
    va_end(arguments);
    return (int)syscall(SYS_openat, AT_FDCWD, path, flags, mode);
}

static enum device_kind kind_of(int fd)
{
    return fd >= 0 && fd < MOST_FDS ? devices[fd].kind : DEVICE_NONE;
}

int close(int fd)
{
    if (kind_of(fd) == DEVICE_LINE)
        pi_release_line(&pi, devices[fd].number);
    if (kind_of(fd) != DEVICE_NONE)
        devices[fd].kind = DEVICE_NONE;
    return (int)syscall(SYS_close, fd);
}

int ioctl(int fd, unsigned long request, ...)
{
    enum device_kind kind = kind_of(fd);
    va_list arguments;

    va_start(arguments, request);
    void *argument = va_arg(arguments, void *);
    va_end(arguments);
    if (kind == DEVICE_NONE)
        return (int)syscall(SYS_ioctl, fd, request, argument);
    pi.sim->bench.now += IOCTL_TICKS;
    if (kind == DEVICE_SPI)
        return answer(pi_spi_ioctl(&pi, request, argument));
    if (kind == DEVICE_CHIP)
        return answer(pi_chip_ioctl(&pi, devices[fd].number, request, argument));
    return answer(pi_line_ioctl(&pi, devices[fd].number, request, argument));
}

int clock_gettime(clockid_t clock, struct timespec *time)
{
    if (!pi.sim || clock != CLOCK_MONOTONIC)
        return (int)syscall(SYS_clock_gettime, clock, time);

    uint64_t now = pi.sim->bench.now += CLOCK_TICKS;
    time->tv_sec = (time_t)(now / SIM_SECOND);
    time->tv_nsec = (long)(now % SIM_SECOND * 1000 / SIM_TICKS_PER_US);
    return 0;
}

int nanosleep(const struct timespec *duration, struct timespec *left)
{
    if (!pi.sim)
        return (int)syscall(SYS_nanosleep, duration, left);
    pi.sim->bench.now += (uint64_t)duration->tv_sec * SIM_SECOND + SIM_US(duration->tv_nsec / 1000);
    return 0;
}
/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */

__attribute__((destructor)) static void power_off(void)
{
    if (pi.sim)
        pi_shut_down(&pi);
}
