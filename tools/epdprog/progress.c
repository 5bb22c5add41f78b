#include "tools/epdprog/progress.h"

#include <stdio.h>
#include <unistd.h>

#include "tools/cli/console.h"

#define TERMINAL_AFTER_US 500000
#define LOG_AFTER_US 2000000
#define CLEAR_LINE "\r\033[K"

static void report(void *context, const char *activity, uint64_t elapsed_us)
{
    struct progress_line *line = context;

    if (!isatty(STDERR_FILENO)) {
        if (elapsed_us >= LOG_AFTER_US && line->last_us < LOG_AFTER_US)
            fprintf(stderr, "waiting for %s\n", activity);
    } else if (elapsed_us >= TERMINAL_AFTER_US) {
        console_draw(STDERR_FILENO, CLEAR_LINE);
        fprintf(stderr, "waiting for %s: %.1f s", activity, (double)elapsed_us / 1e6);
        line->on_screen = true;
    }
    line->last_us = elapsed_us;
}

struct progress progress_to(struct progress_line *line)
{
    return (struct progress){report, line};
}

void progress_count(struct progress_line *line, const char *activity, size_t done, size_t total)
{
    progress_clear(line);
    line->on_screen = isatty(STDERR_FILENO);
    if (line->on_screen || done == 1 || 10 * done / total != 10 * (done - 1) / total)
        fprintf(stderr, "%s: %zu of %zu%s", activity, done, total, line->on_screen ? "" : "\n");
}

void progress_clear(struct progress_line *line)
{
    if (line->on_screen)
        console_draw(STDERR_FILENO, CLEAR_LINE);
    line->on_screen = false;
}
