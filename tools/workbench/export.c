#include "tools/workbench/export.h"

#include <string.h>

#include "formats/bytes/commands_file.h"
#include "formats/bytes/hex_intel_write.h"
#include "formats/emit/emit.h"
#include "formats/show/captions.h"
#include "lutlib/base/names.h"
#include "lutlib/checks/check.h"
#include "tools/workbench/draft.h"

enum format {
    BIN,
    TABLES,
    COMMANDS,
    IHEX,
    C,
    PYTHON,
    RUST,
    DEVICETREE,
    SVG,
    HTML,
    JSON
};

const char *const export_format_names[] = {"bin", "tables", "commands", "ihex",
                                           "c",   "python", "rust",     "devicetree",
                                           "svg", "html",   "json",     NULL};
static const char *const extensions[] = {"bin", "bin",  "txt", "hex",  "h",   "py",
                                         "rs",  "dtsi", "svg", "html", "json"};

static void add_file(json_t *files, const char *stem, enum format format, struct buffer *contents)
{
    struct buffer name = {0};

    buffer_printf(&name, "%s.%s", stem, extensions[format]);
    json_array_append_new(files, json_pack("{soso}", "name", json_take_text(&name), "bytes",
                                           json_take_bytes(contents)));
}

static void add_tables(json_t *files, const struct program *program)
{
    const struct layout *layout = program->target.controller->layout;

    for (size_t i = 0; i < layout->table_count; i++) {
        const struct table *table = &layout->tables[i];
        struct buffer contents = {0};

        buffer_put(&contents, table->opcode);
        buffer_append(&contents, program->lut + layout_table_offset(layout, i), table->length);
        add_file(files, caption_printf("%02x", table->opcode).text, TABLES, &contents);
    }
}

static bool put_source(struct buffer *out, struct draft *draft, const char *stem,
                       enum source_language language, struct error *error)
{
    const struct entry *entry = draft->entry;
    struct series series = document_series(&draft->document, entry->waveform);
    struct named_program named = {
        .name = draft->document.name ? draft->document.name : stem,
        .program = &entry->program,
        .band = {entry->temperatures, (size_t)(entry - series.entries) + 1, series.count, false},
    };

    return output_source(out, language, &named, 1, &draft->findings, error);
}

static bool put(struct buffer *out, struct draft *draft, const char *path, const char *stem,
                enum format format, struct error *error)
{
    static const enum source_language languages[] = {[C] = SOURCE_C,
                                                     [PYTHON] = SOURCE_PYTHON,
                                                     [RUST] = SOURCE_RUST,
                                                     [DEVICETREE] = SOURCE_DEVICETREE};
    static const enum show_format pictures[] = {
        [SVG] = SHOW_SVG, [HTML] = SHOW_HTML, [JSON] = SHOW_JSON};
    const struct program *program = &draft->entry->program;
    size_t size = layout_size(program->target.controller->layout);
    struct show show = {path, &draft->document, &draft->entry, 1, .findings = &draft->findings};

    if (format >= SVG)
        return show_write(out, &show, pictures[format], error);
    if (format >= C)
        return put_source(out, draft, stem, languages[format], error);
    if (format == COMMANDS)
        commands_file_write(out, program);
    else if (format == IHEX)
        output_ihex(out, program->lut, size);
    else
        buffer_append(out, program->lut, size);
    return true;
}

bool handle_export(struct request *request, struct error *error)
{
    const char *path = request->workbench->name;
    struct caption stem = caption_printf("%.*s", (int)(strrchr(path, '.') - path), path);
    json_t *files = json_array();
    struct buffer contents = {0};
    struct draft draft = {0};
    int format;

    bool ok = names_choose(export_format_names, "format", request_text(request, "format"), NO_PLACE,
                           &format, error) &&
              draft_compile(&draft, request, "text", error) &&
              check_entry(&draft.document, draft.entry, NULL, &draft.findings, error) &&
              put(&contents, &draft, path, stem.text, (enum format)format, error);
    if (ok && format == TABLES)
        add_tables(files, &draft.entry->program);
    else if (ok)
        add_file(files, stem.text, (enum format)format, &contents);
    reply_set(request, "files", files);
    reply_set(request, "findings", json_from_findings(&draft.findings));
    buffer_free(&contents);
    draft_free(&draft);
    return ok;
}
