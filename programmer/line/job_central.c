#include "programmer/line/job_central.h"

#include <string.h>

#include "programmer/centre/url.h"

#define DEFAULT_LEASE 100
#define MOST_LEASE 1000000
#define DEFAULT_WAIT_US 60000000
#define LEAST_WAIT_US 100000

static const char *const central_keys[] = {"url", "lease", "wait", "start_alone", NULL};

static bool has_url_as_key(const struct node *mapping)
{
    NODE_EACH (child, mapping)
        if (strpbrk(child->key, ":@="))
            return true;
    return false;
}

bool job_read_central(const struct node *node, struct job_central *central, struct error *error)
{
    const struct node *wait = node_find(node, "wait");
    const struct node *url;

    *central = (struct job_central){
        .lease = DEFAULT_LEASE, .wait_us = DEFAULT_WAIT_US, .starts_alone = true};
    if (!node)
        return true;

    /* The usual messages quote what was written, which here may hold a password. */
    if (node->kind != NODE_MAPPING || has_url_as_key(node))
        return FAIL_AT(error, node->place,
                       "write it as central: {url: \"postgresql://USER@HOST/DATABASE\"}");
    if (!node_expect_keys(node, central_keys, error))
        return false;
    if (!node_require(node, "url", &url, error) || !node_text(url, &central->url, error))
        return false;
    if (!centre_check_url(central->url, error)) {
        error->status = STATUS_INVALID;
        error->place = url->place;
        return false;
    }
    if (!node_quantity(wait, UNIT_MILLISECOND, &central->wait_us, error))
        return false;
    if (wait && central->wait_us < LEAST_WAIT_US)
        return FAIL_AT(error, wait->place, "wait at least 100ms; give the unit, as in 60s");
    return node_integer(node_find(node, "lease"), 1, MOST_LEASE, &central->lease, error) &&
           node_boolean(node_find(node, "start_alone"), &central->starts_alone, error);
}
