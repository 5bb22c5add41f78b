#include "formats/base/password.h"

#include <string.h>
#include <strings.h>

#define BLANKS " \t\r\n"

/* "$NAME" only says where a password is kept. */
static const char *secret_between(const char *start, const char *end, size_t *length)
{
    *length = (size_t)(end - start);
    return end > start && *start != '$' ? start : NULL;
}

/* A mistyped URL holds one too, so any scheme and any number of slashes will do. */
static const char *in_url(const char *text, size_t *length)
{
    if (strncmp(text, ":/", 2) != 0)
        return NULL;

    const char *user = text + strspn(text + 1, "/") + 1;
    const char *colon = user + strcspn(user, ":/[" BLANKS);
    if (*colon != ':')
        return NULL;

    const char *start = colon + 1;
    size_t digits = strspn(start, "0123456789");
    if (digits > 0 && strchr("/?,", start[digits]))
        return NULL; /* a port */

    const char *end = start + strcspn(start, BLANKS);
    while (end > start && *end != '@')
        end--;
    return secret_between(start, end, length);
}

static const char *in_setting(const char *text, size_t *length)
{
    static const char key[] = "password=";

    if (strncasecmp(text, key, strlen(key)) != 0)
        return NULL;

    const char *start = text + strlen(key);
    start += strspn(start, "\\'\"");
    return secret_between(start, start + strcspn(start, BLANKS), length);
}

const char *password_find(const char *text, size_t *length)
{
    const char *found = NULL;

    for (; *text && !found; text++) {
        found = in_url(text, length);
        if (!found)
            found = in_setting(text, length);
    }
    return found;
}

void password_put_hidden(struct buffer *out, const char *text)
{
    const char *found;
    size_t length;

    while ((found = password_find(text, &length))) {
        buffer_append(out, text, (size_t)(found - text));
        buffer_puts(out, "***");
        text = found + length;
    }
    buffer_puts(out, text);
}
