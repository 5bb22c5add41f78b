/*
 * Runs one of epdprog's own commands as a process. So a try passes the same checks as on the
 * command line, and the adapter is free between tries. Its inputs are files in memory.
 */
#ifndef TOOLS_WORKBENCH_CHILD_H
#define TOOLS_WORKBENCH_CHILD_H

#include "lutlib/base/arena.h"
#include "tools/workbench/workbench.h"

#define CHILD_MAX_WORDS 96
#define CHILD_MAX_INPUTS 3

/* It starts zeroed and is always freed. */
struct child {
    struct arena arena;
    char *words[CHILD_MAX_WORDS + 1];
    size_t word_count;
    struct buffer standard_input;
    struct buffer inputs[CHILD_MAX_INPUTS];
    size_t input_count;
    bool failed; /* something did not fit */

    struct buffer output;
    struct buffer messages;
    bool succeeded;
};

void child_add_word(struct child *child, const char *word);

/* "--name=value" as one word, so that no value can pass for an option. */
void child_add_option(struct child *child, const char *name, const char *value);

/* An option whose value is a file with these contents. */
void child_add_input(struct child *child, const char *name, const struct buffer *contents);

/* Waits for its end, and passes a stop on to it. Fails only if it could not be run. */
bool child_run(struct child *child, const struct workbench *workbench, struct error *error);

void child_free(struct child *child);

#endif
