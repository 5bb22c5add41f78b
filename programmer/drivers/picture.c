#include "programmer/drivers/picture.h"

#include <png.h>
#include <stdlib.h>

#include "formats/base/file.h"

#define CHECKER_PIXELS 8
#define FRAME_PIXELS 2

/* A pixel this far from every ink, summed over its channels, is worth a note. */
#define NEAR_INK 48

const char *const pattern_names[] = {PATTERN_NAMES, NULL};

static const uint8_t ink_colours[INK_COUNT][3] = {
    {0, 0, 0}, {85, 85, 85}, {170, 170, 170}, {255, 255, 255}, {255, 0, 0},
};

static const enum row_name ink_rows[INK_COUNT] = {
    ROW_TO_BLACK, ROW_TO_DARK_GREY, ROW_TO_LIGHT_GREY, ROW_TO_WHITE, ROW_TO_RED,
};

struct palette palette_of(enum mode mode)
{
    struct palette palette = {0};

    for (enum ink ink = 0; ink < INK_COUNT; ink++)
        if (ink == INK_BLACK || ink == INK_WHITE || mode_has_row(mode, ink_rows[ink]))
            palette.inks[palette.count++] = ink;
    return palette;
}

static bool allocate(struct picture *picture, const struct panel *panel, struct error *error)
{
    *picture = (struct picture){panel->width, panel->height, calloc(panel->width, panel->height)};
    return picture->inks || FAIL_NO_MEMORY(error);
}

void picture_free(struct picture *picture)
{
    free(picture->inks);
    *picture = (struct picture){0};
}

static enum ink black_if(bool condition)
{
    return condition ? INK_BLACK : INK_WHITE;
}

static enum ink checker_ink(size_t x, size_t y)
{
    return black_if((x / CHECKER_PIXELS + y / CHECKER_PIXELS) % 2 == 0);
}

/* A frame, a wedge that marks the first corner, a bar of each ink, a checkerboard, fine lines. */
static enum ink test_ink(const struct picture *picture, const struct palette *palette, size_t x,
                         size_t y)
{
    if (MIN(x, picture->width - 1 - x) < FRAME_PIXELS ||
        MIN(y, picture->height - 1 - y) < FRAME_PIXELS)
        return INK_BLACK;
    switch (4 * y / picture->height) {
    case 0:
        return black_if(x + y < picture->height / 4);
    case 1:
        return palette->inks[x * palette->count / picture->width];
    case 2:
        return checker_ink(x, y);
    default:
        return black_if((x < picture->width / 2 ? x : y) % 2 == 0);
    }
}

static enum ink pattern_ink(const struct picture *picture, const struct palette *palette,
                            enum pattern pattern, size_t x, size_t y)
{
    switch (pattern) {
    case PATTERN_TEST:
        return test_ink(picture, palette, x, y);
    case PATTERN_CHECKER:
        return checker_ink(x, y);
    case PATTERN_BARS:
        return palette->inks[x * palette->count / picture->width];
    case PATTERN_STRIPES:
        return black_if(x % 2 == 0);
    default:
        return black_if(pattern == PATTERN_BLACK);
    }
}

bool picture_from_pattern(struct picture *picture, enum pattern pattern, const struct panel *panel,
                          enum mode mode, struct error *error)
{
    struct palette palette = palette_of(mode);

    if (!allocate(picture, panel, error))
        return false;
    for (size_t y = 0; y < picture->height; y++)
        for (size_t x = 0; x < picture->width; x++)
            picture->inks[y * picture->width + x] =
                (uint8_t)pattern_ink(picture, &palette, pattern, x, y);
    return true;
}

static enum ink nearest_ink(const struct palette *palette, const uint8_t rgb[3], int *distance)
{
    enum ink nearest = INK_WHITE;

    *distance = INT32_MAX;
    for (size_t i = 0; i < palette->count; i++) {
        const uint8_t *colour = ink_colours[palette->inks[i]];
        int sum = abs(rgb[0] - colour[0]) + abs(rgb[1] - colour[1]) + abs(rgb[2] - colour[2]);

        if (sum < *distance) {
            *distance = sum;
            nearest = palette->inks[i];
        }
    }
    return nearest;
}

static void take_pixels(struct picture *picture, const uint8_t *rgb, bool turned, enum mode mode,
                        struct findings *notes)
{
    struct palette palette = palette_of(mode);
    size_t rounded = 0;

    for (size_t y = 0; y < picture->height; y++) {
        for (size_t x = 0; x < picture->width; x++) {
            size_t from =
                turned ? (picture->width - 1 - x) * picture->height + y : y * picture->width + x;
            int distance;

            picture->inks[y * picture->width + x] =
                (uint8_t)nearest_ink(&palette, rgb + 3 * from, &distance);
            rounded += distance > NEAR_INK;
        }
    }
    if (turned)
        findings_note(notes, NO_PLACE, "turned a quarter clockwise to fit the panel");
    if (rounded)
        findings_note(notes, NO_PLACE, "%zu pixel%s took the nearest of the %s mode's %zu inks",
                      rounded, PLURAL(rounded), mode_names[mode], palette.count);
}

static bool fail_png(const png_image *png, struct error *error)
{
    return FAIL(error, STATUS_INVALID, "not a PNG that can be read (%s); export it again as PNG",
                png->message);
}

/* The size is checked first, so that a small file cannot ask for a lot of memory. */
static bool decode_png(png_image *png, const struct buffer *file, const struct panel *panel,
                       uint8_t **rgb, struct error *error)
{
    static const png_color paper = {255, 255, 255};

    if (!png_image_begin_read_from_memory(png, buffer_text(file), MAX(file->length, 1)))
        return fail_png(png, error);
    if (MIN(png->width, png->height) != MIN(panel->width, panel->height) ||
        MAX(png->width, png->height) != MAX(panel->width, panel->height))
        return FAIL(error, STATUS_INVALID, "the image is %u x %u but %s is %u x %u; resize it",
                    png->width, png->height, panel->name, panel->width, panel->height);
    png->format = PNG_FORMAT_RGB;
    png->flags |= PNG_IMAGE_FLAG_16BIT_sRGB;
    *rgb = malloc(PNG_IMAGE_SIZE(*png));
    if (!*rgb)
        return FAIL_NO_MEMORY(error);
    return png_image_finish_read(png, &paper, *rgb, 0, NULL) || fail_png(png, error);
}

bool picture_from_png(struct picture *picture, const char *path, const struct panel *panel,
                      enum mode mode, struct findings *notes, struct error *error)
{
    png_image png = {.version = PNG_IMAGE_VERSION};
    struct buffer file = {0};
    uint8_t *rgb = NULL;

    bool ok = file_read(path, FILE_MAX_BYTES, &file, error) &&
              decode_png(&png, &file, panel, &rgb, error) && allocate(picture, panel, error);
    if (ok)
        take_pixels(picture, rgb, png.width != panel->width, mode, notes);
    else
        error_name_file(error, path);
    png_image_free(&png);
    free(rgb);
    buffer_free(&file);
    return ok;
}

static enum lane lane_of_pixel(const struct layout *layout, enum mode mode, enum ink old,
                               enum ink new)
{
    if (mode != MODE_DIFFERENTIAL)
        return layout_lane_of(layout, mode, ink_rows[new]);
    return (enum lane)(2 * (old == INK_WHITE) + (new == INK_WHITE));
}

void picture_put_plane(struct buffer *out, const struct picture *picture,
                       const struct picture *base, const struct layout *layout, enum mode mode,
                       enum plane plane)
{
    unsigned bits[INK_COUNT][INK_COUNT];

    for (enum ink old = 0; old < INK_COUNT; old++)
        for (enum ink new = 0; new < INK_COUNT; new ++)
            bits[old][new] = lane_of_pixel(layout, mode, old, new) >> (plane == PLANE_OLD) & 1;
    for (size_t y = 0; y < picture->height; y++) {
        for (size_t left = 0; left < picture->width; left += 8) {
            unsigned byte = 0;

            for (size_t x = left; x < left + 8; x++) {
                size_t at = y * picture->width + MIN(x, picture->width - 1);

                byte = byte << 1 | bits[base ? base->inks[at] : INK_WHITE][picture->inks[at]];
            }
            buffer_put(out, (uint8_t)byte);
        }
    }
}
