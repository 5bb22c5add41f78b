#include "programmer/centre/url.h"

#include <libpq-fe.h>
#include <string.h>

bool centre_is_url(const char *text)
{
    return strstr(text, "postgresql://") == text || strstr(text, "postgres://") == text;
}

/* libpq would take a password with a bare / or @ for a host and port, and name those in errors. */
static bool has_password_before_host(const char *url)
{
    const char *user = strstr(url, "://") + strlen("://");
    const char *colon = strchr(user, ':');

    return colon && strchr(colon, '@');
}

bool centre_check_url(const char *url, struct error *error)
{
    bool has_password = centre_is_url(url) && has_password_before_host(url);
    PQconninfoOption *options = centre_is_url(url) ? PQconninfoParse(url, NULL) : NULL;
    bool is_readable = options != NULL;

    for (const PQconninfoOption *option = options; option && option->keyword; option++)
        has_password |= option->val && option->dispchar[0] == '*';
    PQconninfoFree(options);
    if (has_password)
        return FAIL(error, STATUS_USAGE,
                    "the centre's URL holds a password, which others could read; put it in "
                    "~/.pgpass or PGPASSWORD, and write any other @ as %%40");
    return is_readable ||
           FAIL(error, STATUS_USAGE,
                "this is not a centre's URL; write it as postgresql://USER@HOST/DATABASE");
}
