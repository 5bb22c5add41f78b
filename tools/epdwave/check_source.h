/* Checking every LUT in one source file. */
#ifndef TOOLS_EPDWAVE_CHECK_SOURCE_H
#define TOOLS_EPDWAVE_CHECK_SOURCE_H

#include "formats/input/source_file.h"
#include "tools/epdwave/check_job.h"

/* What came of it. Without a LUT or an error, the file has nothing to check. */
struct source_result {
    struct findings findings;
    const struct controller *controller; /* NULL unless all its LUTs have the same */
    size_t checked;
    size_t skipped;     /* by a rule */
    enum status status; /* of the LUTs that could not be read */
};

void check_source(struct check_job *job, const char *path, const struct buffer *contents,
                  bool named, struct source_result *result);

#endif
