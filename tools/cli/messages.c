#include "tools/cli/messages.h"

#include <stdio.h>

#include "formats/base/diagnostic.h"
#include "formats/base/password.h"

static void print_and_free(struct buffer *text)
{
    fflush(stdout);
    fputs(text->failed ? "out of memory\n" : buffer_text(text), stderr);
    buffer_free(text);
}

/* An error may quote any word of the command line, and standard error is often a log. */
void report_error(const char *tool, const struct error *error)
{
    struct buffer whole = {0};
    struct buffer text = {0};

    diagnostic_put_error(&whole, tool, error);
    password_put_hidden(&text, buffer_text(&whole));
    buffer_put(&text, '\n');
    text.failed |= whole.failed;
    buffer_free(&whole);
    print_and_free(&text);
}

void report_findings(const char *file, const struct findings *findings)
{
    struct buffer text = {0};

    for (size_t i = 0; i < findings->count; i++) {
        diagnostic_put_finding(&text, file, &findings->items[i]);
        buffer_put(&text, '\n');
    }
    print_and_free(&text);
}
