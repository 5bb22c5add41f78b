#include "tools/workbench/assets.h"

#include <string.h>

#include "formats/base/file.h"
#include "formats/show/inspector.h"
#include "formats/show/svg_diagram.h"

struct named_text {
    const char *name;
    const char *text;
};

static const struct named_text compiled_in[] = {
#include "workbench_page.inc"
    {"diagram.css", svg_diagram_style},
    {"inspector.js", inspector_script},
};

static bool append(struct buffer *text, const char *path, struct error *error)
{
    if (file_peek(path, FILE_MAX_BYTES, text, error))
        return true;
    error_append(error, "; the workbench needs CodeMirror 5, which is Debian's libjs-codemirror");
    return false;
}

bool assets_load(struct assets *assets, struct error *error)
{
    static const char *const scripts[] = {
        CODEMIRROR_FOLDER "/lib/codemirror.js",
        CODEMIRROR_FOLDER "/mode/yaml/yaml.js",
        CODEMIRROR_FOLDER "/addon/edit/matchbrackets.js",
        CODEMIRROR_FOLDER "/addon/comment/comment.js",
    };

    for (size_t i = 0; i < ARRAY_SIZE(scripts); i++)
        if (!append(&assets->editor_script, scripts[i], error))
            return false;
    return append(&assets->editor_style, CODEMIRROR_FOLDER "/lib/codemirror.css", error);
}

void assets_free(struct assets *assets)
{
    buffer_free(&assets->editor_script);
    buffer_free(&assets->editor_style);
}

static const char *type_of(const char *name)
{
    if (strcmp(path_extension(name), "js") == 0)
        return "text/javascript; charset=utf-8";
    if (strcmp(path_extension(name), "css") == 0)
        return "text/css; charset=utf-8";
    return "text/html; charset=utf-8";
}

struct asset assets_find(const struct assets *assets, const char *name)
{
    struct asset asset = {.type = type_of(name)};

    if (strcmp(name, "codemirror.js") == 0)
        asset.text = buffer_text(&assets->editor_script);
    if (strcmp(name, "codemirror.css") == 0)
        asset.text = buffer_text(&assets->editor_style);
    for (size_t i = 0; i < ARRAY_SIZE(compiled_in); i++)
        if (strcmp(name[0] ? name : "index.html", compiled_in[i].name) == 0)
            asset.text = compiled_in[i].text;
    return asset;
}
