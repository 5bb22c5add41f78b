#include "formats/emit/emit.h"

#include <string.h>

#include "formats/emit/devicetree.h"
#include "formats/emit/languages.h"

static const struct output_language *const languages[] = {
    [SOURCE_C] = &language_c,
    [SOURCE_PYTHON] = &language_python,
    [SOURCE_RUST] = &language_rust,
};

/* The whole identifiers, since "fast" and "fast_lut" would both have a fast_lut_vcom. */
static bool clash(const struct listing *a, const struct listing *b)
{
    for (size_t i = 0; i < a->count; i++)
        for (size_t j = 0; j < b->count; j++)
            if (strcmp(a->arrays[i].name.lower, b->arrays[j].name.lower) == 0)
                return true;
    return strcmp(a->name.lower, b->name.lower) == 0;
}

static size_t waveform_number(const struct listing *listings, size_t index)
{
    size_t number = 0;

    for (size_t i = 0; i <= index; i++)
        number += !listings[i].band.with_all || listings[i].band.number == 1;
    return number;
}

static bool put_listings(struct buffer *out, const struct output_language *language,
                         const struct listing *listings, size_t count, struct error *error)
{
    for (size_t i = 0; i < count; i++)
        for (size_t before = 0; before < i; before++)
            if (clash(&listings[before], &listings[i]))
                return FAIL(error, STATUS_INVALID,
                            "waveforms %zu and %zu would share identifiers that start with '%s'; "
                            "give one of them another 'name'",
                            waveform_number(listings, before), waveform_number(listings, i),
                            listings[i].name.lower);
    language_put_file(out, language, listings, count);
    return true;
}

bool output_source(struct buffer *out, enum source_language language,
                   const struct named_program *programs, size_t count, struct findings *notes,
                   struct error *error)
{
    struct arena arena = {0};
    struct listing *listings = arena_alloc(&arena, count, sizeof(*listings));
    bool ok = listings || FAIL_NO_MEMORY(error);

    for (size_t i = 0; ok && i < count; i++)
        ok = listing_of_program(&listings[i], &programs[i], &arena, error);
    if (ok && language == SOURCE_DEVICETREE)
        ok = devicetree_put_file(out, listings, count, notes, error);
    else if (ok)
        ok = put_listings(out, languages[language], listings, count, error);
    arena_free(&arena);
    return ok && buffer_check(out, error);
}

bool output_source_image(struct buffer *out, enum source_language language, const char *name,
                         const struct otp_image *image, struct error *error)
{
    struct arena arena = {0};
    struct listing listing;

    if (language == SOURCE_DEVICETREE)
        return FAIL(error, STATUS_USAGE,
                    "Zephyr has no property for an OTP image; leave out --otp, or choose another "
                    "format");
    bool ok = listing_of_image(&listing, name, image, &arena, error) &&
              put_listings(out, languages[language], &listing, 1, error);
    arena_free(&arena);
    return ok && buffer_check(out, error);
}
