#include "formats/report/comparison.h"

void comparison_put_remarks(struct buffer *out, const struct comparison *comparison)
{
    static const char *const leads[REMARK_KINDS] = {"", "", "  ", "note: "};

    for (const struct remark *remark = comparison->first; remark; remark = remark->next)
        buffer_printf(out, "%s%s\n", leads[remark->kind], remark->text);
}
