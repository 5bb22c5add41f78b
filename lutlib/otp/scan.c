/*
 * Looks for UltraChip LUT tables in bytes whose layout is unknown. A table is a run of six-byte
 * groups: a level byte, four lengths and a repeat count.
 */
#include <string.h>

#include "lutlib/otp/otp.h"

#define GROUP_BYTES 6
#define PHASES 4
#define MOST_GROUPS 10 /* in a table of any chip of the family */
#define MOST_LIKELY_REPEATS 64
#define LEAST_STRIDE (3 * GROUP_BYTES)
#define MOST_STRIDE 1024
#define SCAN_MAX_BYTES 8192 /* the largest OTP in the family */

struct scan {
    const uint8_t *bytes;
    size_t length;
    uint16_t groups[SCAN_MAX_BYTES]; /* of the table that starts at each offset; 0 if none does */
    size_t table_count;
};

/* 0 if no author would write the group; otherwise more, the more usual it looks. */
static unsigned group_score(const uint8_t *group)
{
    unsigned repeats = group[GROUP_BYTES - 1];
    unsigned score = repeats <= 2 ? 6 : repeats <= 12 ? 5 : 3;

    if (group[0] == 0xff || group[1] == 0 || repeats == 0 || repeats > MOST_LIKELY_REPEATS)
        return 0;
    for (unsigned phase = 0; phase < PHASES; phase++) {
        unsigned level = group[0] >> 2 * (PHASES - 1 - phase) & 3;
        unsigned frames = group[1 + phase];

        if (frames == 0xff || (frames == 0 && level != 0))
            return 0;
    }
    return score;
}

static bool is_zero_group(const struct scan *scan, size_t at)
{
    static const uint8_t zeros[GROUP_BYTES];

    return at + GROUP_BYTES <= scan->length && memcmp(scan->bytes + at, zeros, GROUP_BYTES) == 0;
}

/* The run of groups at `start` that overlaps no table found so far. */
static unsigned run_score(const struct scan *scan, const bool *taken, size_t start, size_t *groups)
{
    unsigned score = 0;
    size_t at = start;

    for (; at + GROUP_BYTES <= scan->length && !taken[at] && !taken[at + GROUP_BYTES - 1] &&
           group_score(scan->bytes + at) > 0;
         at += GROUP_BYTES)
        score += group_score(scan->bytes + at);
    *groups = (at - start) / GROUP_BYTES;
    /* Short runs arise by chance, unless a zero group ends them as it would a table. */
    return *groups >= 3 || is_zero_group(scan, at) ? score : 0;
}

/* The best run first, since a table that is read out of step can look like a poorer one. */
static void find_tables(struct scan *scan)
{
    bool taken[SCAN_MAX_BYTES] = {0};

    for (;;) {
        unsigned best_score = 0;
        size_t best_start = 0;
        size_t groups;

        for (size_t start = 0; start < scan->length; start++) {
            unsigned score = run_score(scan, taken, start, &groups);

            if (score > best_score) {
                best_score = score;
                best_start = start;
            }
        }
        if (best_score == 0)
            return;
        run_score(scan, taken, best_start, &groups);
        scan->groups[best_start] = (uint16_t)groups;
        scan->table_count++;
        memset(taken + best_start, true, groups * GROUP_BYTES);
    }
}

/* Padding and blank bytes recur at any stride, so they do not count. */
static size_t count_recurring(const struct scan *scan, size_t stride)
{
    size_t count = 0;

    for (size_t at = 0; at + stride < scan->length; at++) {
        uint8_t byte = scan->bytes[at];

        count += byte != 0x00 && byte != 0xff && byte == scan->bytes[at + stride];
    }
    return count;
}

/*
 * The stride at which most bytes recur, other than a multiple of `known`; 0 if few do at any.
 * Bytes, rather than the tables' starts, because dumps that were read with errors lose few of them.
 */
static size_t best_stride(const struct scan *scan, size_t known)
{
    size_t best = 0;
    size_t best_count = count_recurring(scan, 0) / 5;

    for (size_t stride = LEAST_STRIDE; stride <= MOST_STRIDE; stride++) {
        size_t count = count_recurring(scan, stride);

        if (count > best_count && (known == 0 || stride % known != 0)) {
            best = stride;
            best_count = count;
        }
    }
    return best;
}

static void put_stride(struct buffer *out, const struct scan *scan, size_t stride)
{
    size_t all = count_recurring(scan, 0);

    if (stride > 0 && all > 0)
        buffer_printf(out, "  stride %zu (0x%zx): %zu%%\n", stride, stride,
                      100 * count_recurring(scan, stride) / all);
}

/* The shorter is usually that of tables, the longer that of blocks. Either may be 0. */
struct strides {
    size_t shorter;
    size_t longer;
};

static struct strides find_strides(const struct scan *scan)
{
    size_t first = best_stride(scan, 0);
    size_t second = first ? best_stride(scan, first) : 0;

    return (struct strides){MIN(first, second), MAX(first, second)};
}

/* Full tables lie back to back, with no zero group to part them. */
static void split_long_runs(struct scan *scan, size_t stride)
{
    size_t groups = stride / GROUP_BYTES;

    if (stride % GROUP_BYTES != 0 || groups == 0 || groups > MOST_GROUPS)
        return;
    for (size_t start = 0; start < scan->length; start++) {
        if (scan->groups[start] <= MOST_GROUPS)
            continue;
        for (size_t at = start; scan->groups[at] > groups; at += stride) {
            scan->groups[at + stride] = (uint16_t)(scan->groups[at] - groups);
            scan->groups[at] = (uint16_t)groups;
            scan->table_count++;
        }
    }
}

static void put_strides(struct buffer *out, const struct scan *scan, struct strides strides)
{
    if (strides.longer == 0) {
        buffer_puts(out, "The data repeats at no stride.\n");
        return;
    }
    buffer_puts(out,
                "How much of the data recurs, at the likeliest strides of tables and blocks:\n");
    put_stride(out, scan, strides.shorter);
    put_stride(out, scan, strides.longer);
}

static void put_tables(struct buffer *out, const struct scan *scan)
{
    buffer_printf(out, "%zu plausible LUT table%s, as offset (groups in use):", scan->table_count,
                  PLURAL(scan->table_count));
    for (size_t at = 0, shown = 0; at < scan->length; at++)
        if (scan->groups[at])
            buffer_printf(out, "%s0x%03zx (%u)", shown++ % 6 ? "  " : "\n  ", at, scan->groups[at]);
    buffer_put(out, '\n');
}

bool otp_can_find_tables(const struct controller *controller)
{
    const struct layout *layout = controller->layout;

    return layout->table_count > 1 &&
           layout->tables[0].length / layout->tables[0].groups == GROUP_BYTES;
}

void otp_describe_tables(struct buffer *out, const uint8_t *bytes, size_t length)
{
    struct scan scan = {.bytes = bytes, .length = MIN(length, SCAN_MAX_BYTES)};

    if (length > scan.length)
        buffer_printf(out, "Only the first %zu bytes are searched.\n", scan.length);
    find_tables(&scan);
    if (scan.table_count == 0) {
        buffer_puts(out, "No plausible LUT tables.\n");
        return;
    }
    struct strides strides = find_strides(&scan);
    split_long_runs(&scan, strides.shorter ? strides.shorter : strides.longer);
    put_tables(out, &scan);
    put_strides(out, &scan, strides);
}
