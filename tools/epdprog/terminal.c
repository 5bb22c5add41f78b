#include "tools/epdprog/terminal.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define ANSWER_MAX_BYTES 4096
#define STOP_CHECK_MS 100

/* A signal handler can reach nothing but a global. */
static atomic_int stop_signal;

void terminal_reserve_streams(void)
{
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
        if (fcntl(stream, F_GETFD) < 0)
            open("/dev/null", O_RDWR); /* takes the lowest free number */
}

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

/* Byte by byte, so that the lines behind the answer stay for whoever reads next. */
static bool read_answer(char *answer, size_t size)
{
    size_t length = 0;
    uint8_t byte = 0;

    while (length + 1 < size && read_byte(&byte) && byte != '\n')
        answer[length++] = (char)(byte ? byte : '?');
    length -= length > 0 && answer[length - 1] == '\r';
    answer[length] = '\0';
    return byte == '\n';
}

void terminal_await_enter(const char *prompt)
{
    char answer[ANSWER_MAX_BYTES];

    if (!isatty(STDIN_FILENO))
        return;
    fprintf(stderr, "%s\n", prompt);
    read_answer(answer, sizeof(answer));
}

bool terminal_ask(const char *prompt, char *answer, size_t size)
{
    fflush(stdout);
    fputs(prompt, stderr);

    bool is_whole = read_answer(answer, size);
    if (!is_whole || !isatty(STDIN_FILENO))
        fputc('\n', stderr);
    return is_whole;
}

bool terminal_confirm_burn(struct error *error)
{
    char answer[ANSWER_MAX_BYTES];

    terminal_ask("This cannot be undone. Type BURN to go on: ", answer, sizeof(answer));
    return (strcmp(answer, "BURN") == 0 && !stop_signal) ||
           FAIL(error, STATUS_REFUSED,
                "declined, so nothing was burned; answer BURN, or give --yes in a script");
}
