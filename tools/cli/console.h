/*
 * Keeps escape codes in users' text from the terminal. While the console runs, whatever is printed
 * to stdout or stderr shows control characters and stray bytes as \xNN, but for tabs and line ends.
 */
#ifndef TOOLS_CLI_CONSOLE_H
#define TOOLS_CLI_CONSOLE_H

#include <stdbool.h>

/* cli_main() calls these. The first fails if memory has run out. */
bool console_start(void);
void console_end(void);

/* The only way to send our own escape codes. Users' text in `text` must be printable already. */
void console_draw(int fd, const char *text);

#endif
