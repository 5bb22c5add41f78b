#include "lutlib/base/names.h"

#include <ctype.h>
#include <string.h>

#define LONGEST_NAME 48

static bool same_letter(char a, char b)
{
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

bool names_equal(const char *a, const char *b)
{
    while (*a && same_letter(*a, *b)) {
        a++;
        b++;
    }
    return !*a && !*b;
}

int names_find(const char *const names[], const char *name)
{
    for (int i = 0; names[i]; i++)
        if (names_equal(names[i], name))
            return i;
    return -1;
}

/* Insertions, deletions, replacements and swaps of neighbours each count as one. */
static size_t edit_distance(const char *a, const char *b)
{
    size_t a_length = strlen(a);
    size_t b_length = strlen(b);
    size_t cost[LONGEST_NAME + 1][LONGEST_NAME + 1] = {{0}};

    if (a_length > LONGEST_NAME || b_length > LONGEST_NAME)
        return SIZE_MAX;
    for (size_t i = 0; i <= a_length; i++) {
        for (size_t j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            size_t best = cost[i - 1][j - 1] + !same_letter(a[i - 1], b[j - 1]);
            best = MIN(best, MIN(cost[i - 1][j], cost[i][j - 1]) + 1);
            if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
                same_letter(a[i - 2], b[j - 1]))
                best = MIN(best, cost[i - 2][j - 2] + 1);
            cost[i][j] = best;
        }
    }
    return cost[a_length][b_length];
}

const char *names_nearest(const char *const names[], const char *typed)
{
    const char *nearest = NULL;
    size_t limit = MAX(strlen(typed) / 3, 1);

    for (; *names; names++) {
        size_t distance = edit_distance(*names, typed);

        if (distance < limit || (distance == limit && !nearest)) {
            nearest = *names;
            limit = distance;
        }
    }
    return nearest;
}

bool names_choose(const char *const names[], const char *what, const char *typed,
                  struct place place, int *index, struct error *error)
{
    *index = names_find(names, typed);
    if (*index >= 0)
        return true;

    const char *nearest = names_nearest(names, typed);
    if (nearest)
        return FAIL_AT(error, place, "unknown %s '%.80s'; did you mean '%s'?", what, typed,
                       nearest);
    error_set(error, STATUS_INVALID, place, "unknown %s '%.80s'", what, typed);
    for (size_t i = 0; names[i]; i++)
        error_append(error, "%s%s", i ? ", " : "; choose from ", names[i]);
    return false;
}
