#include "tools/epdprog/line/keyboard.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#define BYTE_ORDER_MARK "\xef\xbb\xbf"
#define STAND_IN_FOR_NUL '\x7f' /* which no ID may hold either */

static const char *take_line(struct keyboard *keyboard)
{
    char *text = keyboard->text;
    size_t end = keyboard->length;
    bool was_cut = end == sizeof(keyboard->text) - 1;

    keyboard->length = 0;
    while (!was_cut && end > 0 && strchr(" \t", text[end - 1]))
        end--;
    text[end] = '\0';
    if (strncmp(text, BYTE_ORDER_MARK, strlen(BYTE_ORDER_MARK)) == 0)
        text += strlen(BYTE_ORDER_MARK);
    return was_cut ? text : text + strspn(text, " \t");
}

/* Scanners end a code with CR, LF or both. */
const char *keyboard_read(struct keyboard *keyboard)
{
    char byte;
    ssize_t got = read(STDIN_FILENO, &byte, 1);

    if (got < 0 && (errno == EINTR || errno == EAGAIN))
        return NULL;
    if (got != 1) {
        keyboard->ended = true;
        return keyboard->length > 0 ? take_line(keyboard) : NULL;
    }

    bool completes_return = byte == '\n' && keyboard->after_return;
    keyboard->after_return = byte == '\r';
    if (byte == '\r' || byte == '\n')
        return completes_return ? NULL : take_line(keyboard);
    if (byte == '\0')
        byte = STAND_IN_FOR_NUL;
    if (keyboard->length < sizeof(keyboard->text) - 1)
        keyboard->text[keyboard->length++] = byte;
    return NULL;
}
