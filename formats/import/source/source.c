#include "formats/import/source/source.h"

#include <string.h>

#include "formats/import/source/arrays.h"
#include "formats/import/source/preprocess.h"
#include "formats/import/source/scan.h"
#include "formats/import/source/steps.h"

#define WORK_FOR_ANY_FILE 4000000

bool source_spend(struct source *source, size_t work)
{
    source->work_done += work;
    return source->work_done <= source->work_allowed && !source->out_of_memory;
}

static void *allocate(struct source *source, size_t size)
{
    void *memory = arena_alloc(&source->arena, 1, size);

    source->out_of_memory |= !memory;
    return memory;
}

void *source_copy(struct source *source, const void *data, size_t size)
{
    void *copy = allocate(source, size);

    if (copy && size > 0)
        memcpy(copy, data, size);
    return copy;
}

const char *source_copy_text(struct source *source, const char *text, size_t length)
{
    char *copy = allocate(source, length + 1);

    return copy ? memcpy(copy, text, length) : "";
}

bool source_check(struct source *source, struct error *error)
{
    if (source->out_of_memory || source->lexemes.failed || source->declarations.failed ||
        source->arrays.failed || source->steps.failed)
        return FAIL_NO_MEMORY(error);
    if (!source_spend(source, 0))
        return FAIL(error, STATUS_INVALID,
                    "its macros, constants and brackets take too much work to resolve; "
                    "copy the LUT into a file of its own");
    return true;
}

bool source_read(struct source *source, enum language language, const char *text, const char *path,
                 const char *const sets[], struct error *error)
{
    static void (*const scanners[])(struct source *) = {
        [LANGUAGE_C] = scan_c,
        [LANGUAGE_PYTHON] = scan_python,
        [LANGUAGE_RUST] = scan_rust,
        [LANGUAGE_DEVICETREE] = scan_devicetree,
        [LANGUAGE_GENERIC] = scan_generic,
        [LANGUAGE_LUA] = scan_generic,
    };

    source->language = language;
    source->work_allowed = WORK_FOR_ANY_FILE;
    if (!preprocess(source, text, path, sets, error) || !source_check(source, error))
        return false;
    if (!scan_bare_list(source))
        scanners[language](source);
    return arrays_read(source, error) && steps_read(source, error);
}

void source_free(struct source *source)
{
    arena_free(&source->arena);
    buffer_free(&source->lexemes);
    buffer_free(&source->branches);
    buffer_free(&source->declarations);
    buffer_free(&source->arrays);
    buffer_free(&source->steps);
}
