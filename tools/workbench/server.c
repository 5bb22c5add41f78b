/* HTTP on loopback, for one user: the guards, the limits and a thread for each connection. */
#include <arpa/inet.h>
#include <errno.h>
#include <microhttpd.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/random.h>

#include "formats/base/file.h"
#include "tools/workbench/assets.h"
#include "tools/workbench/request.h"

#define TOKEN_BYTES 16
#define MAX_BODY_BYTES FILE_MAX_BYTES
#define MAX_HEADER_BYTES 32768
#define MAX_CONNECTIONS 64
#define IDLE_SECONDS 60
#define STOP_CHECK_MS 50

struct server {
    struct workbench *workbench;
    struct assets assets;
    char prefix[2 * TOKEN_BYTES + 3]; /* "/TOKEN/" */
};

static const char *const reply_headers[][2] = {
    {"Content-Security-Policy",
     "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; "
     "img-src blob: data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"},
    {"X-Content-Type-Options", "nosniff"},
    {"Referrer-Policy", "same-origin"},
    {"Cache-Control", "no-store"},
};

static enum MHD_Result send_text(struct MHD_Connection *connection, unsigned status,
                                 const char *type, const char *text)
{
    struct MHD_Response *response =
        MHD_create_response_from_buffer(strlen(text), (void *)text, MHD_RESPMEM_MUST_COPY);
    bool ok = response && MHD_add_response_header(response, "Content-Type", type);

    for (size_t i = 0; ok && i < ARRAY_SIZE(reply_headers); i++)
        ok = MHD_add_response_header(response, reply_headers[i][0], reply_headers[i][1]);
    ok = ok && MHD_queue_response(connection, status, response);
    if (response)
        MHD_destroy_response(response);
    return ok ? MHD_YES : MHD_NO;
}

static enum MHD_Result refuse(struct MHD_Connection *connection, unsigned status, const char *why)
{
    return send_text(connection, status, "text/plain; charset=utf-8", why);
}

static const char *header(struct MHD_Connection *connection, const char *name)
{
    return MHD_lookup_connection_value(connection, MHD_HEADER_KIND, name);
}

/* Takes as long wherever the first wrong character is. */
static bool has_token(const struct server *server, const char *url)
{
    size_t length = strlen(server->prefix);
    int differences = 0;

    if (strlen(url) < length)
        return false;
    for (size_t i = 0; i < length; i++)
        differences |= url[i] ^ server->prefix[i];
    return differences == 0;
}

static uint16_t port_of(struct MHD_Daemon *daemon)
{
    return MHD_get_daemon_info(daemon, MHD_DAEMON_INFO_BIND_PORT)->port;
}

/* Another site's name can be made to resolve to loopback, and its pages then count as local. */
static bool has_own_host(struct MHD_Connection *connection)
{
    static const char *const names[] = {"127.0.0.1", "localhost"};
    const char *host = header(connection, "Host");
    uint16_t port =
        port_of(MHD_get_connection_info(connection, MHD_CONNECTION_INFO_DAEMON)->daemon);
    char own[32];

    for (size_t i = 0; host && i < ARRAY_SIZE(names); i++) {
        snprintf(own, sizeof(own), "%s:%u", names[i], port);
        if (strcmp(host, own) == 0)
            return true;
    }
    return false;
}

/* Browsers leave Origin out of a GET, which fetches only the page's fixed files. */
static bool has_own_origin(struct MHD_Connection *connection, bool is_get)
{
    static const char scheme[] = "http://";
    const char *origin = header(connection, "Origin");

    if (!origin)
        return is_get;
    return strncmp(origin, scheme, strlen(scheme)) == 0 &&
           strcmp(origin + strlen(scheme), header(connection, "Host")) == 0;
}

static enum MHD_Result add_field(void *fields, enum MHD_ValueKind kind, const char *key,
                                 const char *value)
{
    (void)kind;
    json_object_set_new(fields, key, json_from_text(value));
    return MHD_YES;
}

static enum MHD_Result answer(struct MHD_Connection *connection, const struct endpoint *route,
                              struct request *request)
{
    const char *type = header(connection, "Content-Type");
    bool is_json = type && strcmp(type, "application/json") == 0;
    struct buffer reply = {0};

    request->fields = is_json
                          ? json_loadb(buffer_text(&request->body), request->body.length, 0, NULL)
                          : json_object();
    if (!json_is_object(request->fields))
        return refuse(connection, MHD_HTTP_BAD_REQUEST,
                      "The request is no JSON object, or its text holds a NUL.\n");
    MHD_get_connection_values(connection, MHD_GET_ARGUMENT_KIND, add_field, request->fields);
    if (!request->body.failed)
        route_answer(route, request, &reply);

    enum MHD_Result result =
        request->body.failed || reply.failed
            ? refuse(connection, MHD_HTTP_INTERNAL_SERVER_ERROR, "Out of memory.\n")
            : send_text(connection, MHD_HTTP_OK, "application/json", buffer_text(&reply));
    buffer_free(&reply);
    return result;
}

/* Decides by the headers alone, so that no body is read for a request that is refused. */
static enum MHD_Result admit(struct server *server, struct MHD_Connection *connection,
                             const char *url, const char *method, void **state)
{
    const char *length = header(connection, "Content-Length");
    bool is_get = strcmp(method, "GET") == 0;

    if (!has_token(server, url) || !has_own_host(connection) || !has_own_origin(connection, is_get))
        return refuse(connection, MHD_HTTP_FORBIDDEN, "Open the URL that epdprog printed.\n");

    const char *name = url + strlen(server->prefix);
    struct asset asset = assets_find(&server->assets, name);
    if (is_get && asset.text)
        return send_text(connection, MHD_HTTP_OK, asset.type, asset.text);
    if (strcmp(method, "POST") != 0 || !route_find(name))
        return refuse(connection, MHD_HTTP_NOT_FOUND, "The workbench has no such page.\n");
    if (!length || header(connection, "Transfer-Encoding"))
        return refuse(connection, MHD_HTTP_LENGTH_REQUIRED, "Give a Content-Length.\n");
    if (strtoull(length, NULL, 10) > MAX_BODY_BYTES)
        return refuse(connection, MHD_HTTP_CONTENT_TOO_LARGE, "A request may have 16 MiB.\n");

    struct request *request = calloc(1, sizeof(*request));
    if (!request)
        return MHD_NO;
    request->workbench = server->workbench;
    *state = request;
    return MHD_YES;
}

/* Called for the headers, for each piece of the body, and once more at its end. */
static enum MHD_Result receive(void *context, struct MHD_Connection *connection, const char *url,
                               const char *method, const char *version, const char *piece,
                               size_t *piece_length, void **state)
{
    struct server *server = context;
    struct request *request = *state;

    (void)version;
    if (!request)
        return admit(server, connection, url, method, state);
    if (*piece_length == 0)
        return answer(connection, route_find(url + strlen(server->prefix)), request);
    buffer_append(&request->body, piece, *piece_length);
    *piece_length = 0;
    return MHD_YES;
}

static void forget(void *context, struct MHD_Connection *connection, void **state,
                   enum MHD_RequestTerminationCode why)
{
    struct request *request = *state;

    (void)context, (void)connection, (void)why;
    if (!request)
        return;
    json_decref(request->fields);
    buffer_free(&request->body);
    free(request);
}

static bool make_token(struct server *server, struct error *error)
{
    uint8_t bytes[TOKEN_BYTES];

    if (getrandom(bytes, sizeof(bytes), 0) != sizeof(bytes))
        return FAIL(error, STATUS_USAGE, "cannot make a random token: %s", strerror(errno));
    server->prefix[0] = '/';
    for (size_t i = 0; i < TOKEN_BYTES; i++)
        snprintf(server->prefix + 1 + 2 * i, sizeof("ff/"), "%02x/", bytes[i]);
    return true;
}

static bool listen_until_stop(struct server *server, uint16_t port, struct error *error)
{
    struct sockaddr_in loopback = {
        .sin_family = AF_INET,
        .sin_port = htons(port),
        .sin_addr.s_addr = htonl(INADDR_LOOPBACK),
    };
    struct MHD_OptionItem options[] = {
        {MHD_OPTION_SOCK_ADDR, 0, &loopback},
        {MHD_OPTION_CONNECTION_LIMIT, MAX_CONNECTIONS, NULL},
        {MHD_OPTION_CONNECTION_MEMORY_LIMIT, MAX_HEADER_BYTES, NULL},
        {MHD_OPTION_CONNECTION_TIMEOUT, IDLE_SECONDS, NULL},
        {MHD_OPTION_END, 0, NULL},
    };
    struct MHD_Daemon *daemon =
        MHD_start_daemon(MHD_USE_THREAD_PER_CONNECTION | MHD_USE_POLL_INTERNAL_THREAD, port, NULL,
                         NULL, receive, server, MHD_OPTION_NOTIFY_COMPLETED, forget, NULL,
                         MHD_OPTION_ARRAY, options, MHD_OPTION_END);

    if (!daemon)
        return FAIL(error, STATUS_USAGE,
                    "cannot listen on port %u: %s; give another --port, or leave it out", port,
                    strerror(errno));
    printf("http://127.0.0.1:%u%s\n", port_of(daemon), server->prefix);
    fflush(stdout);
    fputs("Open that in a browser on this machine. Ctrl-C ends.\n", stderr);
    while (!*server->workbench->stop)
        poll(NULL, 0, STOP_CHECK_MS);
    MHD_stop_daemon(daemon);
    return true;
}

bool workbench_serve(struct workbench *workbench, uint16_t port, struct error *error)
{
    struct server server = {.workbench = workbench};

    signal(SIGPIPE, SIG_IGN); /* a tab that is closed is no reason to stop */
    bool ok = assets_load(&server.assets, error) && make_token(&server, error) &&
              listen_until_stop(&server, port, error);
    assets_free(&server.assets);
    return ok;
}
