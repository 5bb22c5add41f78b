/* SARIF 2.1.0, for code scanning. */
#include <string.h>

#include "formats/report/writer.h"
#include "lutlib/checks/check.h"

#define SCHEMA "https://json.schemastore.org/sarif-2.1.0.json"

static void put_rule(struct check_report *report, const char *name, const char *summary)
{
    report_put_item(report,
                    json_pack("{s:s, s:{s:s}}", "id", name, "shortDescription", "text", summary));
}

static void begin(struct check_report *report)
{
    buffer_puts(&report->out, "{\"$schema\": \"" SCHEMA "\", \"version\": \"2.1.0\", \"runs\": [{\n"
                              "\"tool\": {\"driver\": {\"name\": \"epdwave\", "
                              "\"version\": \"" EPDWAVE_VERSION "\", \"rules\": [");
    for (const struct check *check = checks; check->name; check++)
        put_rule(report, check->name, check->summary);
    put_rule(report, RULE_AGAINST, "the file is what its source compiles to");
    put_rule(report, RULE_INPUT, "the file can be read as a waveform");
    buffer_puts(&report->out, "\n]}},\n\"columnKind\": \"unicodeCodePoints\", \"results\": [");
    report->items = 0;
}

/* Percent-encoded byte by byte, so any file name comes back exactly. */
static json_t *uri_of(const char *path)
{
    static const char plain[] =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-._~/";
    struct buffer uri = {0};

    while (strncmp(path, "./", 2) == 0 && path[2] != '/')
        path += 2;
    buffer_puts(&uri, path[0] == '/' ? "file://" : "");
    for (; *path; path++) {
        if (strchr(plain, *path))
            buffer_put(&uri, (uint8_t)*path);
        else
            buffer_printf(&uri, "%%%02X", (uint8_t)*path);
    }
    json_t *string = uri.failed ? NULL : json_string(buffer_text(&uri));
    buffer_free(&uri);
    return string;
}

/* GitHub shows no result without a line, so a binary's, or a whole file's, is on the first. */
static json_t *region_of(struct place place)
{
    if (place.line > 0)
        return json_pack("{s:I, s:I}", "startLine", (json_int_t)place.line, "startColumn",
                         (json_int_t)MAX(place.column, 1));
    if (place.has_offset)
        return json_pack("{s:i, s:I, s:i}", "startLine", 1, "byteOffset", (json_int_t)place.offset,
                         "byteLength", 1);
    return json_pack("{s:i}", "startLine", 1);
}

static json_t *suppressions_of(const struct finding *finding)
{
    if (!finding->waiver)
        return json_array();
    return json_pack("[{s:s, s:o}]", "kind",
                     strcmp(finding->waiver, WAIVED_BY_OPTION) == 0 ? "external" : "inSource",
                     "justification", json_from_text(finding->waiver));
}

/* GitHub does not look at suppressions, and would fail a pull request for a waived error. */
static enum severity level_of(const struct check_report *report, const struct finding *finding)
{
    if (finding->waiver)
        return SEVERITY_NOTE;
    return report->strict && finding->severity == SEVERITY_WARNING ? SEVERITY_ERROR
                                                                   : finding->severity;
}

static json_t *result_of(const struct check_report *report, const char *path,
                         const struct finding *finding)
{
    return json_pack("{s:s, s:s, s:{s:o}, s:[{s:{s:{s:o}, s:o}}], s:o}", "ruleId",
                     finding->check ? finding->check : RULE_INPUT, "level",
                     severity_name(level_of(report, finding)), "message", "text",
                     json_from_text(finding->message), "locations", "physicalLocation",
                     "artifactLocation", "uri", uri_of(path), "region", region_of(finding->place),
                     "suppressions", suppressions_of(finding));
}

static void add(struct check_report *report, const struct checked_file *file)
{
    for (size_t i = 0; i < file->findings->count; i++)
        report_put_item(report, result_of(report, file->path, &file->findings->items[i]));
}

static void end(struct check_report *report)
{
    buffer_printf(&report->out, "\n], \"invocations\": [{\"executionSuccessful\": %s}]}]}\n",
                  report->totals.verdicts[VERDICT_UNREADABLE] ? "false" : "true");
}

const struct report_writer report_sarif = {begin, add, end};
