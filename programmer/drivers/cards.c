#include "programmer/drivers/cards.h"

#include "programmer/drivers/lettering.h"

#define DITHER_STEPS 8
#define LARGEST_DOT 4 /* pixels */

static size_t strip_top(const struct picture *picture, size_t count, size_t strip)
{
    return (strip * picture->height + count - 1) / count;
}

static enum ink label_ink(const char *label, size_t dot, size_t x, size_t y)
{
    return lettering_covers(label, x / dot, y / dot) ? INK_BLACK : INK_WHITE;
}

static enum ink greys_ink(const struct picture *picture, size_t x, size_t y)
{
    /* Three of nine fall on a diagonal, so the thirds that even greys should match are smooth. */
    static const uint8_t order[3][3] = {{0, 3, 6}, {7, 1, 4}, {5, 8, 2}};
    size_t step = card_strip_at(picture, DITHER_STEPS, y);
    const char label[] = {(char)('1' + step), '\0'};
    size_t dot = picture->height / DITHER_STEPS >= 2 * LETTERING_HEIGHT ? 2 : 1;
    size_t margin = dot * lettering_width(label);

    if (x < margin)
        return label_ink(label, dot, x, y - strip_top(picture, DITHER_STEPS, step));
    switch (3 * (x - margin) / (picture->width - margin)) {
    case 0:
        return INK_DARK_GREY;
    case 1:
        return order[y % 3][x % 3] <= step ? INK_BLACK : INK_WHITE;
    default:
        return INK_LIGHT_GREY;
    }
}

bool card_of_greys(struct picture *picture, const struct panel *panel, enum mode mode,
                   struct error *error)
{
    if (mode != MODE_GREY4)
        return FAIL(error, STATUS_USAGE, "the card of greys needs a grey4 waveform, and this is %s",
                    mode_names[mode]);
    if (!picture_from_pattern(picture, PATTERN_WHITE, panel, mode, error))
        return false;
    for (size_t y = 0; y < picture->height; y++)
        for (size_t x = 0; x < picture->width; x++)
            picture->inks[y * picture->width + x] = (uint8_t)greys_ink(picture, x, y);
    return true;
}

bool card_before_transitions(struct picture *picture, const struct panel *panel, enum mode mode,
                             struct error *error)
{
    struct palette palette = palette_of(mode);

    if (!picture_from_pattern(picture, PATTERN_WHITE, panel, mode, error))
        return false;
    for (size_t at = 0; at < picture->width * picture->height; at++)
        picture->inks[at] =
            (uint8_t)palette.inks[card_strip_at(picture, palette.count, at / picture->width)];
    return true;
}

bool card_of_strips(struct picture *picture, const struct panel *panel, enum mode mode,
                    const char *const labels[], size_t count, struct error *error)
{
    struct palette palette = palette_of(mode);
    size_t widest = 1;

    for (size_t i = 0; i < count; i++)
        widest = MAX(widest, lettering_width(labels[i]));
    size_t lines = count > 0 ? panel->height / count : 0;
    size_t dot = MIN(panel->width / 2 / widest, lines / LETTERING_HEIGHT);
    if (count == 0 || dot == 0)
        return FAIL(error, STATUS_USAGE,
                    "%s has no room for %zu strips with these labels; give fewer or shorter values",
                    panel->name, count);
    if (!picture_from_pattern(picture, PATTERN_WHITE, panel, mode, error))
        return false;
    dot = MIN(dot, LARGEST_DOT);

    size_t margin = dot * widest;
    for (size_t y = 0; y < picture->height; y++) {
        size_t strip = card_strip_at(picture, count, y);
        size_t down = y - strip_top(picture, count, strip);
        uint8_t *inks = picture->inks + y * picture->width;

        /* The first line stays white, to part the strips. */
        for (size_t x = 0; down > 0 && x < picture->width; x++)
            inks[x] = (uint8_t)(x < margin ? label_ink(labels[strip], dot, x, down)
                                           : palette.inks[(x - margin) * palette.count /
                                                          (picture->width - margin)]);
    }
    return true;
}
