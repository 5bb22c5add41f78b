/* Sets of small numbers: frames, or lengths in frames. */
#ifndef LUTLIB_COMPILE_PACKER_BITSET_H
#define LUTLIB_COMPILE_PACKER_BITSET_H

#include <stdbool.h>
#include <stdint.h>

#include "lutlib/base/arena.h"

#define WORD_BITS 64U

struct bitset {
    uint64_t *words;
    uint32_t most; /* the largest number that it has room for */
};

/* False if memory runs out. */
static inline bool bitset_init(struct bitset *set, uint32_t most, struct arena *arena)
{
    *set = (struct bitset){arena_alloc(arena, most / WORD_BITS + 2, sizeof(uint64_t)), most};
    return set->words != NULL;
}

static inline void bitset_add(struct bitset *set, uint32_t number)
{
    set->words[number / WORD_BITS] |= UINT64_C(1) << number % WORD_BITS;
}

static inline void bitset_add_range(struct bitset *set, uint32_t first, uint32_t last)
{
    for (uint32_t word = first / WORD_BITS; word <= last / WORD_BITS; word++) {
        uint64_t bits = UINT64_MAX;

        if (word == first / WORD_BITS)
            bits &= UINT64_MAX << first % WORD_BITS;
        if (word == last / WORD_BITS)
            bits &= UINT64_MAX >> (WORD_BITS - 1 - last % WORD_BITS);
        set->words[word] |= bits;
    }
}

static inline bool bitset_has(const struct bitset *set, uint32_t number)
{
    return number <= set->most && (set->words[number / WORD_BITS] >> number % WORD_BITS & 1);
}

/* Bit n says whether the set has first + n. */
static inline uint64_t bitset_word_from(const struct bitset *set, uint32_t first)
{
    const uint64_t *word = &set->words[first / WORD_BITS];
    uint32_t shift = first % WORD_BITS;

    return shift == 0 ? word[0] : word[0] >> shift | word[1] << (WORD_BITS - shift);
}

/* Moves `*number` down to the next member. False if there is none from `least` on. */
static inline bool bitset_step_down(const struct bitset *set, uint32_t least, uint32_t *number)
{
    for (uint32_t above = *number; above > least;) {
        uint32_t top = above - 1;
        uint64_t word = set->words[top / WORD_BITS] << (WORD_BITS - 1 - top % WORD_BITS);

        if (word != 0) {
            *number = top - (uint32_t)__builtin_clzll(word);
            return *number >= least;
        }
        above = top - top % WORD_BITS;
    }
    return false;
}

#endif
