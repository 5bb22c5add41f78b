/* Subcommands, options and help, described once as data. Options may stand anywhere. */
#ifndef TOOLS_CLI_CLI_H
#define TOOLS_CLI_CLI_H

#include "lutlib/base/error.h"

/* One of an option's values, as the help lists it. */
struct cli_term {
    const char *name;
    const char *scope; /* where it applies, in a word or two */
    const char *help;
};

/* Within one tool, options of the same name have the same letter and all or none take a value. */
struct cli_option {
    const char *name;
    char letter;       /* or 0 */
    const char *value; /* its placeholder in the help; NULL for a flag */
    const char *help;
    bool repeats;
    const char *const *choices; /* for the shell to complete; ends with NULL, or is NULL */

    /* For values that need a line of help each, or NULL. False past the last. */
    bool (*term)(size_t index, struct cli_term *term);
};

struct cli_given {
    const struct cli_option *option;
    const char *value;
};

struct cli_arguments {
    const struct cli_command *command;
    const char *const *operands;
    size_t operand_count;
    const struct cli_given *given;
    size_t given_count;
};

#define CLI_ANY_NUMBER SIZE_MAX
#define CLI_CHOICES(...) ((const char *const[]){__VA_ARGS__, NULL})
#define CLI_OPTIONS(...) ((const struct cli_option *const[]){__VA_ARGS__, NULL})

struct cli_command {
    const char *name; /* one or two words: "compile", "otp burn" */
    const char *operands;
    size_t least_operands;
    size_t most_operands;
    const char *summary;
    const char *details;                     /* optional paragraphs, already wrapped */
    const char *example;                     /* one command a line */
    const struct cli_option *const *options; /* CLI_OPTIONS(), or NULL */

    /* A failure is printed for the command, unless its message is empty: see FAIL_QUIETLY(). */
    bool (*run)(const struct cli_arguments *arguments, struct error *error);
    const void *data; /* for a `run` that several commands share */
};

/* For a command that has given its verdict and only needs the exit code. */
#define FAIL_QUIETLY(error, status) FAIL(error, status, "%s", "")

struct cli_section {
    const char *title;
    const struct cli_command *const *commands; /* ends with NULL */
};

struct cli_tool {
    const char *name;
    const char *summary;
    const struct cli_section *const *sections; /* ends with NULL */
};

/* Returns the exit code. */
int cli_main(const struct cli_tool *tool, int argc, char **argv);

bool cli_has(const struct cli_arguments *arguments, const struct cli_option *option);

/* NULL if the option was not given, or fewer than index + 1 times. */
const char *cli_value(const struct cli_arguments *arguments, const struct cli_option *option);
const char *cli_value_at(const struct cli_arguments *arguments, const struct cli_option *option,
                         size_t index);

/* Turns a parser's complaint about an option's value into a usage error. Returns false. */
bool cli_blame(const struct cli_option *option, struct error *error);

/* Leaves `*index` alone if the option was not given. */
bool cli_choice(const struct cli_arguments *arguments, const struct cli_option *option,
                const char *const names[], int *index, struct error *error);

#endif
