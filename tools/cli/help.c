#include "tools/cli/help.h"

#include <string.h>

#define TEXT_COLUMN 28

bool command_is_in_family(const struct cli_command *command, const char *family)
{
    size_t length = strcspn(command->name, " ");

    return strlen(family) == length && strncmp(command->name, family, length) == 0;
}

static void finish_entry(FILE *out, int column, const char *text)
{
    fprintf(out, "%*s%s\n", MAX(TEXT_COLUMN - column, 2), "", text);
}

void help_print_tool(FILE *out, const struct cli_tool *tool, const char *family)
{
    fprintf(out, "Usage: %s COMMAND [OPTION]...\n\n%s\n", tool->name, tool->summary);
    for (const struct cli_section *const *section = tool->sections; *section; section++) {
        bool titled = false;

        for (const struct cli_command *const *command = (*section)->commands; *command; command++) {
            if (family && !command_is_in_family(*command, family))
                continue;
            if (!titled)
                fprintf(out, "\n%s:\n", (*section)->title);
            titled = true;
            finish_entry(out, fprintf(out, "  %s", (*command)->name), (*command)->summary);
        }
    }
    fprintf(out, "\nExample:\n  %s %s%sCOMMAND --help\n  %s --version\n", tool->name,
            family ? family : "", family ? " " : "", tool->name);
}

static void print_option(FILE *out, const struct cli_option *option)
{
    int column = option->letter ? fprintf(out, "  -%c, ", option->letter) : fprintf(out, "      ");

    column += fprintf(out, "--%s", option->name);
    if (option->value)
        column += fprintf(out, " %s", option->value);
    finish_entry(out, column, option->help);
}

static void print_terms(FILE *out, const struct cli_option *option)
{
    struct cli_term term;

    if (!option->term)
        return;
    fprintf(out, "\nValues of --%s:\n", option->name);
    for (size_t i = 0; option->term(i, &term); i++)
        fprintf(out, "  %-*s%s: %s\n", TEXT_COLUMN - 2, term.name, term.scope, term.help);
}

void help_print_command(FILE *out, const struct cli_tool *tool, const struct cli_command *command)
{
    fprintf(out, "Usage: %s %s%s%s%s\n\n%s\n", tool->name, command->name,
            command->operands ? " " : "", command->operands ? command->operands : "",
            command->options ? " [OPTION]..." : "", command->summary);
    if (command->details)
        fprintf(out, "\n%s\n", command->details);
    if (command->options) {
        fputs("\nOptions:\n", out);
        for (const struct cli_option *const *option = command->options; *option; option++)
            print_option(out, *option);
        for (const struct cli_option *const *option = command->options; *option; option++)
            print_terms(out, *option);
    }
    fputs("\nExample:\n", out);
    for (const char *line = command->example; *line;) {
        int length = (int)strcspn(line, "\n");

        fprintf(out, "  %.*s\n", length, line);
        line += length + (line[length] == '\n');
    }
}
