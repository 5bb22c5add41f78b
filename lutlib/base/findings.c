#include "lutlib/base/findings.h"

#include <stdlib.h>
#include <string.h>

bool findings_has(const struct findings *findings, const struct finding *finding)
{
    for (size_t i = 0; i < findings->count; i++) {
        const struct finding *old = &findings->items[i];

        if (old->place.line == finding->place.line && old->place.column == finding->place.column &&
            old->place.offset == finding->place.offset &&
            strcmp(old->message, finding->message) == 0)
            return true;
    }
    return false;
}

void findings_add(struct findings *findings, const struct finding *finding)
{
    if (!findings || findings_has(findings, finding))
        return;
    if (findings->count == findings->capacity) {
        size_t capacity = 2 * findings->capacity + 4;
        struct finding *items = realloc(findings->items, capacity * sizeof(*items));

        if (!items) {
            findings->failed = true;
            return;
        }
        findings->items = items;
        findings->capacity = capacity;
    }
    findings->items[findings->count++] = *finding;
}

void findings_note(struct findings *findings, struct place place, const char *format, ...)
{
    struct finding note = {.severity = SEVERITY_NOTE, .place = place};
    va_list arguments;

    va_start(arguments, format);
    message_format(note.message, sizeof(note.message), format, arguments);
    va_end(arguments);
    findings_add(findings, &note);
}

size_t findings_count(const struct findings *findings, enum severity severity)
{
    size_t count = 0;

    for (size_t i = 0; i < findings->count; i++)
        count += findings->items[i].severity == severity && !findings->items[i].waiver;
    return count;
}

void findings_free(struct findings *findings)
{
    free(findings->items);
    *findings = (struct findings){0};
}

const char *severity_name(enum severity severity)
{
    static const char *const names[] = {"note", "warning", "error"};

    return names[severity];
}
