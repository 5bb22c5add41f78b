/* Polling sees editors that replace the file, and network and container mounts, alike. */
#include "tools/epdprog/watch.h"

#include <poll.h>
#include <sys/stat.h>

#include "tools/epdprog/terminal.h"

#define POLL_MS 40

static uint64_t mix(uint64_t stamp, uint64_t value)
{
    return (stamp ^ value) * UINT64_C(0x100000001b3);
}

uint64_t watch_stamp(const char *const paths[], size_t count)
{
    uint64_t stamp = 0;

    for (size_t i = 0; i < count; i++) {
        struct stat status;

        if (!paths[i] || stat(paths[i], &status) != 0)
            continue;
        stamp = mix(mix(stamp, status.st_ino), (uint64_t)status.st_size);
        stamp = mix(mix(stamp, (uint64_t)status.st_ctim.tv_sec), (uint64_t)status.st_ctim.tv_nsec);
    }
    return stamp;
}

bool watch_for_change(const char *const paths[], size_t count, uint64_t stamp)
{
    const atomic_int *stop = terminal_stop_flag();
    uint64_t last = stamp;

    while (!*stop) {
        uint64_t now = watch_stamp(paths, count);

        if (now != stamp && now == last)
            return true;
        last = now;
        poll(NULL, 0, POLL_MS);
    }
    return false;
}
