#include "tools/epdprog/terminal.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define LINE_MAX_BYTES 4096
#define STOP_CHECK_MS 100

/* A signal handler can reach nothing but a global. */
static atomic_int stop_signal;

static void note_signal(int number)
{
    stop_signal = number;
}

const atomic_int *terminal_stop_flag(void)
{
    static const int stops[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE, SIGXFSZ};
    struct sigaction action = {.sa_handler = note_signal};

    for (size_t i = 0; i < ARRAY_SIZE(stops); i++)
        sigaction(stops[i], &action, NULL);
    signal(SIGTSTP, SIG_IGN);
    return &stop_signal;
}

/* Another thread may take the signal, so a blocked read() cannot be relied on to return. */
static bool read_byte(uint8_t *byte)
{
    struct pollfd input = {.fd = STDIN_FILENO, .events = POLLIN};

    while (!stop_signal) {
        if (poll(&input, 1, STOP_CHECK_MS) <= 0)
            continue;
        ssize_t length = read(STDIN_FILENO, byte, 1);
        if (length >= 0 || (errno != EINTR && errno != EAGAIN))
            return length == 1;
    }
    return false;
}

bool terminal_read_line(struct buffer *line)
{
    size_t start = line->length;
    uint8_t byte = 0;

    while (line->length - start < LINE_MAX_BYTES && !line->failed && read_byte(&byte) &&
           byte != '\n')
        buffer_put(line, byte);

    bool has_line = byte == '\n' || line->length > start;
    if (line->length > start && line->data[line->length - 1] == '\r')
        buffer_truncate(line, line->length - 1);
    return has_line && !stop_signal && !line->failed;
}

bool terminal_confirm_burn(struct error *error)
{
    struct buffer answer = {0};

    fflush(stdout);
    fputs("This cannot be undone. Type BURN to go on: ", stderr);
    bool agreed = terminal_read_line(&answer) && answer.length == strlen("BURN") &&
                  strcmp(buffer_text(&answer), "BURN") == 0;
    if (!isatty(STDIN_FILENO))
        fputc('\n', stderr);
    buffer_free(&answer);
    return agreed ||
           FAIL(error, STATUS_REFUSED,
                "declined, so nothing was burned; answer BURN, or give --yes in a script");
}
