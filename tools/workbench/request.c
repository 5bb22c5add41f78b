#include "tools/workbench/request.h"

#include <string.h>

#include "formats/yaml/starter.h"
#include "formats/yaml/target.h"
#include "tools/workbench/export.h"

static json_t *json_from_names(const char *const names[])
{
    json_t *list = json_array();

    for (; *names; names++)
        json_array_append_new(list, json_string(*names));
    return list;
}

static bool handle_about(struct request *request, struct error *error)
{
    json_t *targets = json_from_names(built_in_panel_names);

    (void)error;
    for (const struct controller *const *each = controllers; *each; each++)
        json_array_append_new(targets, json_string((*each)->name));
    reply_set(request, "name", json_from_text(request->workbench->name));
    reply_set(request, "adapter", json_from_text(request->workbench->adapter));
    reply_set(request, "targets", targets);
    reply_set(request, "styles", json_from_names(style_names));
    reply_set(request, "formats", json_from_names(export_format_names));
    return true;
}

static const struct endpoint routes[] = {
    {"about", handle_about},   {"read", handle_read},       {"save", handle_save},
    {"view", handle_view},     {"starter", handle_starter}, {"balance", handle_balance},
    {"import", handle_import}, {"export", handle_export},   {"picture", handle_picture},
    {"try", handle_try},       {"tries", handle_tries},     {"stop", handle_stop},
};

const struct endpoint *route_find(const char *name)
{
    for (size_t i = 0; i < ARRAY_SIZE(routes); i++)
        if (strcmp(routes[i].name, name) == 0)
            return &routes[i];
    return NULL;
}

/* A place in another file, such as the panel's, must not be marked in the editor. */
static json_t *json_from_error(const struct request *request, const struct error *error)
{
    bool is_elsewhere = error->file[0] && strcmp(error->file, request->workbench->name) != 0 &&
                        strcmp(error->file, "-") != 0 && strcmp(error->file, "<stdin>") != 0;

    return json_pack("{sososisi}", "message", json_from_text(error->message), "file",
                     json_from_text(is_elsewhere ? error->file : NULL), "line",
                     (int)error->place.line, "column", (int)error->place.column);
}

void route_answer(const struct endpoint *route, struct request *request, struct buffer *out)
{
    struct error error = {0};

    request->reply = json_object();
    if (!route->handle(request, &error))
        reply_set(request, "error", json_from_error(request, &error));
    json_put(out, request->reply);
    request->reply = NULL;
}

const char *request_text(const struct request *request, const char *key)
{
    const char *text = json_string_value(json_object_get(request->fields, key));

    return text ? text : "";
}

size_t request_number(const struct request *request, const char *key)
{
    json_int_t number = json_integer_value(json_object_get(request->fields, key));

    return number > 0 && number <= UINT16_MAX ? (size_t)number : 0;
}

void reply_set(struct request *request, const char *key, json_t *value)
{
    if (json_object_set_new(request->reply, key, value) == 0)
        return;
    json_decref(request->reply);
    request->reply = NULL;
}

json_t *json_take_text(struct buffer *text)
{
    json_t *value = text->failed ? NULL : json_from_text(buffer_text(text));

    buffer_free(text);
    return value;
}

json_t *json_take_bytes(struct buffer *bytes)
{
    struct buffer hex = {.failed = bytes->failed};

    buffer_put_hex(&hex, bytes->data, bytes->length);
    buffer_free(bytes);
    return json_take_text(&hex);
}
