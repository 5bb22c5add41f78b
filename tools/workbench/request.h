/* What the page asks of the server, and a handler for each question. See docs/workbench.md. */
#ifndef TOOLS_WORKBENCH_REQUEST_H
#define TOOLS_WORKBENCH_REQUEST_H

#include "formats/base/json.h"
#include "tools/workbench/workbench.h"

struct request {
    struct workbench *workbench;
    json_t *fields;     /* of the query, and of a body that is JSON */
    struct buffer body; /* as it came */
    json_t *reply;      /* an object; a handler's failure is added to it as "error" */
};

/* Handlers run on many threads at once. */
typedef bool request_handler(struct request *request, struct error *error);

struct endpoint {
    const char *name;
    request_handler *handle;
};

/* NULL if there is none. */
const struct endpoint *route_find(const char *name);

/* Appends the reply, as JSON. */
void route_answer(const struct endpoint *route, struct request *request, struct buffer *out);

/* "" and 0 for a field that is absent. */
const char *request_text(const struct request *request, const char *key);
size_t request_number(const struct request *request, const char *key);

/* The first takes the value over. The others free the buffer; bytes travel as hex. */
void reply_set(struct request *request, const char *key, json_t *value);
json_t *json_take_text(struct buffer *text);
json_t *json_take_bytes(struct buffer *bytes);

request_handler handle_read, handle_save;                              /* saved_file.c */
request_handler handle_view;                                           /* view.c */
request_handler handle_starter, handle_balance, handle_import;         /* sources.c */
request_handler handle_export;                                         /* export.c */
request_handler handle_picture, handle_try, handle_tries, handle_stop; /* tries.c */

#endif
