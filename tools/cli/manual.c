#include "tools/cli/manual.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static const char general_options[] =
    ".SH OPTIONS\n"
    "Options may stand anywhere.\n"
    "Every command also takes these:\n"
    ".TP\n.BR \\-h \", \" \\-\\-help\nDescribe the command, with an example.\n"
    ".TP\n.B \\-\\-version\nPrint the version.\n"
    ".TP\n.BI \\-\\-generate \" WHAT\"\n"
    "Print this page (man) or the completion script (bash).\n";

static const char *const status_meanings[] = {
    [STATUS_OK] = "Done.",
    [STATUS_INVALID] = "The input was read and is wrong, or differs, or is out of limits.",
    [STATUS_USAGE] = "Wrong usage, or a file that cannot be opened or written.",
    [STATUS_NO_DEVICE] = "No adapter, no panel, wrong chip, link lost or timeout; nothing burned.",
    [STATUS_REFUSED] = "A burn was refused or declined; nothing burned.",
    [STATUS_BURN_FAILED] = "A burn began and did not verify; set the panel aside.",
};

/* Left alone, roff would typeset these so that a pasted command no longer works. */
static void put_escaped(FILE *out, const char *text, size_t length)
{
    static const char special[] = "\\-'`^~";
    static const char *const escapes[] = {"\\e", "\\-", "\\(aq", "\\(ga", "\\(ha", "\\(ti"};

    for (size_t i = 0; i < length; i++) {
        const char *found = strchr(special, text[i]);

        if (found)
            fputs(escapes[found - special], out);
        else
            fputc(text[i], out);
    }
}

static void put_in_font(FILE *out, char font, const char *text)
{
    fprintf(out, "\\f%c", font);
    put_escaped(out, text, strlen(text));
    fputs("\\fR", out);
}

/* Returns the start of the next line. */
static const char *put_line(FILE *out, const char *line)
{
    size_t length = strcspn(line, "\n");

    if (*line == '.')
        fputs("\\&", out);
    put_escaped(out, line, length);
    fputc('\n', out);
    return line + length + (line[length] == '\n');
}

static void put_summary(FILE *out, const char *summary)
{
    fputc(toupper((unsigned char)*summary), out);
    put_escaped(out, summary + 1, strlen(summary + 1));
    fputs(summary[strlen(summary) - 1] == '.' ? "\n" : ".\n", out);
}

/* Blank lines part the paragraphs, and indented lines are kept as they are. */
static void put_details(FILE *out, const char *line)
{
    while (*(line += strspn(line, "\n"))) {
        bool verbatim = *line == ' ';

        fputs(verbatim ? ".PP\n.EX\n" : ".PP\n", out);
        while (*line && *line != '\n' && (*line == ' ') == verbatim)
            line = put_line(out, line);
        fputs(verbatim ? ".EE\n" : "", out);
    }
}

static void put_terms(FILE *out, const struct cli_option *option)
{
    struct cli_term term;

    fputs(".RS\n", out);
    for (size_t i = 0; option->term(i, &term); i++) {
        fputs(".TP\n", out);
        put_in_font(out, 'B', term.name);
        fprintf(out, "\n%s: ", term.scope);
        put_line(out, term.help);
    }
    fputs(".RE\n", out);
}

static void put_option(FILE *out, const struct cli_option *option)
{
    fputs(".TP\n", out);
    if (option->letter)
        fprintf(out, "\\fB\\-%c\\fR, ", option->letter);
    fputs("\\fB\\-\\-\\fR", out);
    put_in_font(out, 'B', option->name);
    if (option->value) {
        fputc(' ', out);
        put_in_font(out, 'I', option->value);
    }
    fputc('\n', out);
    put_line(out, option->help);
    fputs(option->repeats ? "(may be repeated)\n" : "", out);
    if (option->term)
        put_terms(out, option);
}

static void put_command(FILE *out, const struct cli_tool *tool, const struct cli_command *command)
{
    fprintf(out, ".SS \"%s %s", tool->name, command->name);
    if (command->operands) {
        fputc(' ', out);
        put_in_font(out, 'I', command->operands);
    }
    fputs("\"\n", out);
    put_summary(out, command->summary);
    if (command->details)
        put_details(out, command->details);
    for (size_t i = 0; command->options && command->options[i]; i++)
        put_option(out, command->options[i]);
    fputs(".PP\nExample:\n.RS\n.EX\n", out);
    for (const char *line = command->example; *line;)
        line = put_line(out, line);
    fputs(".EE\n.RE\n", out);
}

static void put_capitals(FILE *out, const char *text)
{
    while (*text)
        fputc(toupper((unsigned char)*text++), out);
}

static void put_heading(FILE *out, const struct cli_tool *tool)
{
    const char *fixed = getenv("SOURCE_DATE_EPOCH");
    time_t now = fixed ? (time_t)strtoll(fixed, NULL, 10) : time(NULL);
    struct tm day;
    char date[32] = "";

    if (gmtime_r(&now, &day))
        strftime(date, sizeof(date), "%Y-%m-%d", &day);
    fputs(".TH ", out);
    put_capitals(out, tool->name);
    fprintf(out, " 1 %s \"epdwave " EPDWAVE_VERSION "\" \"User Commands\"\n", date);
    fprintf(out, ".SH NAME\n%s \\- ", tool->name);
    put_line(out, tool->summary);
    fprintf(out, ".SH SYNOPSIS\n.B %s\n.I COMMAND\n.RI [ OPTION ]...\n", tool->name);
}

void manual_print(FILE *out, const struct cli_tool *tool)
{
    put_heading(out, tool);
    fputs(general_options, out);
    for (const struct cli_section *const *section = tool->sections; *section; section++) {
        fputs(".SH \"", out);
        put_capitals(out, (*section)->title);
        fputs("\"\n", out);
        for (const struct cli_command *const *command = (*section)->commands; *command; command++)
            put_command(out, tool, *command);
    }
    fputs(".SH \"EXIT STATUS\"\nBoth tools use the same codes.\n", out);
    for (size_t status = 0; status < ARRAY_SIZE(status_meanings); status++)
        fprintf(out, ".TP\n.B %zu\n%s\n", status, status_meanings[status]);
    fputs(".SH FILES\nBelow the prefix of the installation, such as /usr:\n"
          ".TP\n.I share/doc/epdwave/\nThe manual.\n"
          ".TP\n.I share/epdwave/waveforms/\nThe built\\-in panels and their waveforms.\n"
          ".TP\n.I share/epdwave/schemas/\nJSON Schemas for editors.\n"
          ".SH \"SEE ALSO\"\n.BR epdprog (1),\n.BR epdwave (1)\n",
          out);
}
