#include "tools/cli/cli.h"

#include <errno.h>
#include <getopt.h>
#include <stdlib.h>
#include <string.h>

#include "lutlib/base/names.h"
#include "tools/cli/completion.h"
#include "tools/cli/console.h"
#include "tools/cli/help.h"
#include "tools/cli/manual.h"
#include "tools/cli/messages.h"

#define MAX_COMMANDS 48
#define MAX_OPTIONS 96

enum {
    GETOPT_OPERAND = 1,
    GETOPT_FIRST_LONG = 256,
};

static const struct cli_option help_option = {.name = "help", .letter = 'h'};
static const struct cli_option version_option = {.name = "version"};
static const struct cli_option generate_option = {.name = "generate", .value = "WHAT"};

/* The command is not known until the options around it are, so all commands' options are tried. */
struct grammar {
    const struct cli_command *commands[MAX_COMMANDS];
    const char *command_names[MAX_COMMANDS + 1];
    size_t command_count;
    const struct cli_option *options[MAX_OPTIONS];
    const char *option_names[MAX_OPTIONS + 1];
    struct option long_options[MAX_OPTIONS + 1];
    char letters[2 * MAX_OPTIONS + 3];
    size_t option_count;
};

struct command_line {
    const char **words;
    size_t word_count;
    struct cli_given *given;
    size_t given_count;
    bool wants_help;
    bool wants_version;
    const char *to_generate;
};

static void add_option(struct grammar *grammar, const struct cli_option *option)
{
    size_t index = grammar->option_count;
    char *letters = strchr(grammar->letters, '\0');

    if (names_find(grammar->option_names, option->name) >= 0 || index == MAX_OPTIONS)
        return;
    grammar->options[index] = option;
    grammar->option_names[index] = option->name;
    grammar->long_options[index] = (struct option){
        .name = option->name,
        .has_arg = option->value ? required_argument : no_argument,
        .val = GETOPT_FIRST_LONG + (int)index,
    };
    grammar->option_count++;
    letters[0] = option->letter;
    if (option->letter && option->value)
        letters[1] = ':';
}

static void build_grammar(struct grammar *grammar, const struct cli_tool *tool)
{
    /* "-" keeps operands in order; ":" tells a missing value from an unknown option. */
    *grammar = (struct grammar){.letters = "-:"};
    add_option(grammar, &help_option);
    add_option(grammar, &version_option);
    add_option(grammar, &generate_option);
    for (const struct cli_section *const *section = tool->sections; *section; section++) {
        for (const struct cli_command *const *command = (*section)->commands;
             *command && grammar->command_count < MAX_COMMANDS; command++) {
            grammar->command_names[grammar->command_count] = (*command)->name;
            grammar->commands[grammar->command_count++] = *command;
            for (size_t i = 0; (*command)->options && (*command)->options[i]; i++)
                add_option(grammar, (*command)->options[i]);
        }
    }
}

static bool fail_unknown_option(const struct grammar *grammar, const char *word,
                                struct error *error)
{
    char name[64];

    word += strspn(word, "-");
    snprintf(name, sizeof(name), "%.*s", (int)strcspn(word, "="), word);
    const char *nearest = names_nearest(grammar->option_names, name);
    if (nearest && strcmp(nearest, name) == 0 && strchr(word, '='))
        return FAIL(error, STATUS_USAGE, "--%s takes no value", name);
    if (nearest)
        return FAIL(error, STATUS_USAGE, "unknown option '%s'; did you mean --%s?", name, nearest);
    return FAIL(error, STATUS_USAGE, "unknown option '%s'; --help lists the options", name);
}

/* getopt takes abbreviations, but a script that used one would break when an option is added. */
static const struct cli_option *option_of(const struct grammar *grammar, int code, const char *word)
{
    for (size_t i = 0; i < grammar->option_count; i++) {
        const struct cli_option *option = grammar->options[i];

        if (code == option->letter || (code == grammar->long_options[i].val &&
                                       strcspn(word + 2, "=") == strlen(option->name)))
            return option;
    }
    return NULL;
}

/* Both come from an unset shell variable, and `-o $REPORT --strict` must not lose its --strict. */
static bool check_value(const struct cli_option *option, const char *value, const char *last_word,
                        struct error *error)
{
    if (!value[0])
        return FAIL(error, STATUS_USAGE, "--%s is given an empty value", option->name);
    if (value == last_word && strncmp(value, "--", 2) == 0)
        return FAIL(error, STATUS_USAGE, "--%s needs a value; if that is %.80s, write --%s=%.80s",
                    option->name, value, option->name, value);
    return true;
}

static void add_word(struct command_line *line, const char *word)
{
    if (line->word_count == 0 && strcmp(word, "help") == 0)
        line->wants_help = true;
    else
        line->words[line->word_count++] = word;
}

static bool split(const struct grammar *grammar, int argc, char **argv, struct command_line *line,
                  struct error *error)
{
    for (;;) {
        const char *word = argv[optind];
        int code = getopt_long(argc, argv, grammar->letters, grammar->long_options, NULL);

        if (code == -1)
            break;
        if (code == GETOPT_OPERAND && !optarg[0])
            return FAIL(error, STATUS_USAGE, "there is an empty argument; is a variable not set?");
        if (code == GETOPT_OPERAND) {
            add_word(line, optarg);
            continue;
        }
        if (code == ':')
            return FAIL(error, STATUS_USAGE, "%s needs a value", word);

        const struct cli_option *option = option_of(grammar, code, word);
        if (!option)
            return fail_unknown_option(grammar, word, error);
        if (option->value && !check_value(option, optarg, argv[optind - 1], error))
            return false;
        if (option == &help_option)
            line->wants_help = true;
        else if (option == &version_option)
            line->wants_version = true;
        else if (option == &generate_option)
            line->to_generate = optarg;
        else
            line->given[line->given_count++] = (struct cli_given){option, optarg};
    }
    while (optind < argc)
        add_word(line, argv[optind++]);
    return true;
}

/* Sets `*command` to NULL if the words name only a family, such as "otp". */
static bool find_command(const struct grammar *grammar, const struct command_line *line,
                         const struct cli_command **command, struct error *error)
{
    bool is_family = false;
    char typed[128];
    int index;

    for (size_t i = 0; i < grammar->command_count; i++)
        is_family |= strchr(grammar->command_names[i], ' ') &&
                     command_is_in_family(grammar->commands[i], line->words[0]);
    *command = NULL;
    if (is_family && line->word_count == 1)
        return true;
    snprintf(typed, sizeof(typed), "%s%s%s", line->words[0], is_family ? " " : "",
             is_family ? line->words[1] : "");
    if (!names_choose(grammar->command_names, "command", typed, NO_PLACE, &index, error)) {
        error->status = STATUS_USAGE;
        return false;
    }
    *command = grammar->commands[index];
    return true;
}

/* Swaps each given option for the command's own of that name. */
static bool claim_options(const struct cli_command *command, struct command_line *line,
                          struct error *error)
{
    for (size_t i = 0; i < line->given_count; i++) {
        const char *name = line->given[i].option->name;
        const struct cli_option *const *own = command->options;

        while (own && *own && strcmp((*own)->name, name) != 0)
            own++;
        if (!own || !*own)
            return FAIL(error, STATUS_USAGE, "'%s' does not take --%s; --help lists its options",
                        command->name, name);
        line->given[i].option = *own;
        for (size_t earlier = 0; earlier < i && !(*own)->repeats; earlier++)
            if (line->given[earlier].option == *own)
                return FAIL(error, STATUS_USAGE, "--%s is given twice; keep one", name);
    }
    return true;
}

static bool run(const struct cli_command *command, struct command_line *line, struct error *error)
{
    size_t name_words = strchr(command->name, ' ') && !strchr(line->words[0], ' ') ? 2 : 1;
    struct cli_arguments arguments = {
        .command = command,
        .operands = line->words + name_words,
        .operand_count = line->word_count - name_words,
        .given = line->given,
        .given_count = line->given_count,
    };

    if (arguments.operand_count < command->least_operands)
        return FAIL(error, STATUS_USAGE, "'%s' needs %s; --help has an example", command->name,
                    command->operands);
    if (arguments.operand_count > command->most_operands)
        return FAIL(error, STATUS_USAGE, "'%s' is one argument too many for '%s'; see --help",
                    arguments.operands[command->most_operands], command->name);
    return claim_options(command, line, error) && command->run(&arguments, error);
}

static bool generate(const struct cli_tool *tool, const char *what, struct error *error)
{
    static const char *const names[] = {"man", "bash", NULL};
    static void (*const printers[])(FILE *, const struct cli_tool *) = {manual_print,
                                                                        completion_print};
    int index;

    if (!names_choose(names, "kind of file", what, NO_PLACE, &index, error))
        return cli_blame(&generate_option, error);
    printers[index](stdout, tool);
    return true;
}

static bool dispatch(const struct cli_tool *tool, int argc, char **argv, struct command_line *line,
                     struct error *error)
{
    const struct cli_command *command = NULL;
    struct grammar grammar;

    build_grammar(&grammar, tool);
    if (!split(&grammar, argc, argv, line, error))
        return false;
    if (line->wants_version) {
        printf("%s %s\n", tool->name, EPDWAVE_VERSION);
        return true;
    }
    if (line->to_generate)
        return generate(tool, line->to_generate, error);
    if (line->word_count > 0 && !find_command(&grammar, line, &command, error))
        return false;
    if (!command) {
        help_print_tool(line->wants_help ? stdout : stderr, tool, line->words[0]);
        return line->wants_help || FAIL_QUIETLY(error, STATUS_USAGE);
    }
    if (!line->wants_help)
        return run(command, line, error);
    help_print_command(stdout, tool, command);
    return true;
}

int cli_main(const struct cli_tool *tool, int argc, char **argv)
{
    struct command_line line = {0};
    struct error error = {0};
    size_t most_options = 1; /* -abc is three */

    for (int i = 0; i < argc; i++)
        most_options += argv[i][0] == '-' ? strlen(argv[i]) : 0;
    line.words = calloc((size_t)argc + 1, sizeof(*line.words));
    line.given = calloc(most_options, sizeof(*line.given));

    bool ok = line.words && line.given && console_start()
                  ? dispatch(tool, argc, argv, &line, &error)
                  : FAIL_NO_MEMORY(&error);
    if (ok && (fflush(stdout) != 0 || ferror(stdout)))
        ok = FAIL(&error, STATUS_USAGE, "cannot write to standard output: %s", strerror(errno));
    if (!ok && error.message[0])
        report_error(tool->name, &error);
    console_end();
    free(line.words);
    free(line.given);
    return ok ? STATUS_OK : (int)MAX(error.status, STATUS_INVALID);
}

static const struct cli_given *find_given(const struct cli_arguments *arguments,
                                          const struct cli_option *option, size_t index)
{
    for (size_t i = 0; i < arguments->given_count; i++)
        if (strcmp(arguments->given[i].option->name, option->name) == 0 && index-- == 0)
            return &arguments->given[i];
    return NULL;
}

bool cli_has(const struct cli_arguments *arguments, const struct cli_option *option)
{
    return find_given(arguments, option, 0) != NULL;
}

const char *cli_value_at(const struct cli_arguments *arguments, const struct cli_option *option,
                         size_t index)
{
    const struct cli_given *given = find_given(arguments, option, index);

    return given ? given->value : NULL;
}

const char *cli_value(const struct cli_arguments *arguments, const struct cli_option *option)
{
    return cli_value_at(arguments, option, 0);
}

bool cli_blame(const struct cli_option *option, struct error *error)
{
    error_prefix(error, "--%s: ", option->name);
    error->status = STATUS_USAGE;
    return false;
}

bool cli_choice(const struct cli_arguments *arguments, const struct cli_option *option,
                const char *const names[], int *index, struct error *error)
{
    const char *typed = cli_value(arguments, option);

    return !typed || names_choose(names, option->name, typed, NO_PLACE, index, error) ||
           cli_blame(option, error);
}
