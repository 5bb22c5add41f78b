#include "lutlib/compare/pair.h"

#include <stdio.h>
#include <string.h>

void pair_remark(const struct pair *pair, enum remark_kind kind, struct place place,
                 const char *format, ...)
{
    struct comparison *comparison = pair->comparison;
    const char *label = kind == REMARK_ROW ? "" : pair->label;
    char text[2048];
    va_list arguments;

    va_start(arguments, format);
    message_format(text, sizeof(text), format, arguments);
    va_end(arguments);

    size_t size = strlen(label) + strlen(text) + 1;
    struct remark *remark = arena_alloc(&comparison->arena, 1, sizeof(*remark) + size);
    if (!remark) {
        comparison->failed = true;
        return;
    }
    remark->kind = kind;
    remark->place = place;
    snprintf(remark->text, size, "%s%s", label, text);
    *(comparison->last ? &comparison->last->next : &comparison->first) = remark;
    comparison->last = remark;
    comparison->counts[kind]++;
}
