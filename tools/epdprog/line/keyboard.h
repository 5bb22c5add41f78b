/* Lines from the operator or a barcode scanner, gathered without ever waiting for one. */
#ifndef TOOLS_EPDPROG_LINE_KEYBOARD_H
#define TOOLS_EPDPROG_LINE_KEYBOARD_H

#include "tools/epdprog/line/worker.h"

/* A zeroed keyboard is ready. */
struct keyboard {
    char text[SCAN_SIZE];
    size_t length;
    bool after_return;
    bool ended;
};

/*
 * Reads one byte of standard input, which poll() has found ready. If that completes a line, returns
 * it without the blanks around it; it lasts until the next call.
 */
const char *keyboard_read(struct keyboard *keyboard);

#endif
