#include "tools/cli/completion.h"

#include <string.h>

#include "formats/yaml/target.h"
#include "lutlib/checks/check.h"

/*
 * The tables are keyed by the command so far, as in "epdprog otp". An option's values are also
 * filed under the tool alone, since options may come before the command. Where nothing is offered,
 * bash completes a file name.
 */
static const char logic[] =
    "    local word offers before=$command current=${COMP_WORDS[COMP_CWORD]}\n"
    "    for word in \"${COMP_WORDS[@]:1:COMP_CWORD-1}\"; do\n"
    "        [[ $word == = ]] && continue\n"
    "        if [[ ${words[\"$command $word\"]+set} && ! ${values[\"$command $before\"]+set} ]]\n"
    "        then\n"
    "            command+=\" $word\"\n"
    "        fi\n"
    "        before=$word\n"
    "    done\n"
    "    [[ $current == = ]] && current=\n"
    "    if [[ ${values[\"$command $before\"]+set} ]]; then\n"
    "        offers=${values[\"$command $before\"]}\n"
    "    elif [[ $current == -* ]]; then\n"
    "        offers=\"${options[$command]-} --help --version\"\n"
    "    else\n"
    "        offers=${words[$command]}\n"
    "    fi\n"
    "    mapfile -t COMPREPLY < <(compgen -W \"$offers\" -- \"$current\" | sort -u)\n";

static void put_names(FILE *out, const char *const names[])
{
    while (names && *names)
        fprintf(out, " %s", *names++);
}

/* What a placeholder stands for, as far as that is built in. */
static void put_meanings(FILE *out, const char *placeholder)
{
    bool is_target = strcmp(placeholder, "TARGET") == 0;

    for (size_t i = 0; is_target && controllers[i]; i++)
        fprintf(out, " %s", controllers[i]->name);
    if (is_target || strcmp(placeholder, "PANEL") == 0)
        put_names(out, built_in_panel_names);
    for (size_t i = 0; strcmp(placeholder, "CHECK") == 0 && checks[i].name; i++)
        fprintf(out, " %s", checks[i].name);
    if (!strchr(placeholder, '|'))
        return;
    for (; *placeholder; placeholder++)
        fputc(*placeholder == '|' ? ' ' : *placeholder, out);
}

static void put_values(FILE *out, const char *key, const struct cli_option *option)
{
    struct cli_term term;

    fprintf(out, "    values['%s --%s']+='", key, option->name);
    put_names(out, option->choices);
    for (size_t i = 0; option->term && option->term(i, &term); i++)
        fprintf(out, " %s", term.name);
    put_meanings(out, option->value);
    fputs("'\n", out);
    if (option->letter)
        fprintf(out, "    values['%s -%c']=${values['%s --%s']}\n", key, option->letter, key,
                option->name);
}

static void put_command(FILE *out, const char *tool, const struct cli_command *command)
{
    int first = (int)strcspn(command->name, " ");
    char key[128];

    snprintf(key, sizeof(key), "%s %s", tool, command->name);
    fprintf(out, "\n    words['%s']+=' %.*s'\n", tool, first, command->name);
    if (command->name[first])
        fprintf(out, "    words['%s %.*s']+='%s'\n", tool, first, command->name,
                command->name + first);
    fprintf(out, "    words['%s']='", key);
    put_meanings(out, command->operands ? command->operands : "");
    fprintf(out, "'\n    options['%s']='", key);
    for (size_t i = 0; command->options && command->options[i]; i++)
        fprintf(out, " --%s", command->options[i]->name);
    fputs("'\n", out);
    for (size_t i = 0; command->options && command->options[i]; i++) {
        if (command->options[i]->value) {
            put_values(out, key, command->options[i]);
            put_values(out, tool, command->options[i]);
        }
    }
}

void completion_print(FILE *out, const struct cli_tool *tool)
{
    const char *name = tool->name;

    fprintf(out, "# shellcheck shell=bash\n# Made by `%s --generate bash`.\n\n", name);
    fprintf(out, "_%s()\n{\n    local command=%s\n    local -A words options values\n", name, name);
    for (const struct cli_section *const *section = tool->sections; *section; section++)
        for (const struct cli_command *const *command = (*section)->commands; *command; command++)
            put_command(out, name, *command);
    fprintf(out, "\n%s}\n\ncomplete -o default -F _%s %s\n", logic, name, name);
}
