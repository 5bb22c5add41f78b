/*
 * Flattens random LUTs and compiles them again, for bench_pack.py. Prints a line for each
 * controller and style: name, style, trials, misses, LUTs drawn again, slowest milliseconds.
 */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "lutlib/compile/compile.h"
#include "tests/support/random_lut.h"

struct tally {
    unsigned long trials;
    unsigned long misses;
    unsigned long beyond_limits;
    double slowest_ms;
};

/* Processor time, so that a busy machine does not pass for a hard case. */
static double now_ms(void)
{
    return 1000.0 * (double)clock() / CLOCKS_PER_SEC;
}

static void try_one(struct tally *tally, const struct controller *controller, const struct lut *lut)
{
    struct entry entry = {.program.target.controller = controller};
    struct arena arena = {0};
    struct band band;
    struct error error;

    if (flatten_lut(&band, lut, &arena)) {
        double start_ms = now_ms();
        bool fits = compile_band(&band, &entry, NULL, &error);
        double took_ms = now_ms() - start_ms;

        tally->trials++;
        tally->misses += !fits;
        tally->slowest_ms = MAX(tally->slowest_ms, took_ms);
    } else {
        tally->beyond_limits++;
    }
    arena_free(&arena);
}

int main(int argc, char **argv)
{
    unsigned long trials = argc == 2 ? strtoul(argv[1], NULL, 10) : 0;
    uint64_t seed = 1;
    struct lut lut;

    if (trials == 0) {
        fprintf(stderr, "usage: pack_trials TRIALS\n");
        return STATUS_USAGE;
    }
    for (const struct controller *const *controller = controllers; *controller; controller++) {
        for (const struct lut_style *style = lut_styles; style->name; style++) {
            struct tally tally = {0};

            while (tally.trials < trials) {
                random_lut(&lut, (*controller)->layout, style, &seed);
                try_one(&tally, *controller, &lut);
            }
            printf("%s %s %lu %lu %lu %.2f\n", (*controller)->name, style->name, tally.trials,
                   tally.misses, tally.beyond_limits, tally.slowest_ms);
        }
    }
    return STATUS_OK;
}
