/* Signals, and what the user types. */
#ifndef TOOLS_EPDPROG_TERMINAL_H
#define TOOLS_EPDPROG_TERMINAL_H

#include <stdatomic.h>

#include "lutlib/base/error.h"

/* Puts /dev/null in place of a closed standard stream, or the adapter could get its number. */
void terminal_reserve_streams(void);

/*
 * From the first call on, SIGINT, SIGTERM, SIGHUP, SIGQUIT and SIGPIPE only put their number in the
 * flag that this returns, and Ctrl-Z is ignored, so that VPP always gets switched off.
 */
const atomic_int *terminal_stop_flag(void);

/* Waits for a line or a stop, if standard input is a terminal. */
void terminal_await_enter(const char *prompt);

/* Prompts on standard error, and reads a line. False at the end of input, or on a stop. */
bool terminal_ask(const char *prompt, char *answer, size_t size);

/* Asks for the word BURN. Anything else fails with STATUS_REFUSED. */
bool terminal_confirm_burn(struct error *error);

#endif
