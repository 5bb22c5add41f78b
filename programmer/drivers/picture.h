/* What to draw: a test pattern or a user's PNG, in the inks that a mode has. */
#ifndef PROGRAMMER_DRIVERS_PICTURE_H
#define PROGRAMMER_DRIVERS_PICTURE_H

#include "lutlib/base/buffer.h"
#include "lutlib/base/findings.h"
#include "lutlib/model/mode.h"
#include "lutlib/model/panel.h"

enum ink {
    INK_BLACK,
    INK_DARK_GREY,
    INK_LIGHT_GREY,
    INK_WHITE,
    INK_RED,
    INK_COUNT,
};

/* The inks that a mode has, from black to white and then red. */
struct palette {
    enum ink inks[INK_COUNT];
    size_t count;
};

struct palette palette_of(enum mode mode);

struct picture {
    size_t width;
    size_t height;
    uint8_t *inks; /* enum ink, row by row */
};

enum pattern {
    PATTERN_TEST,
    PATTERN_CHECKER,
    PATTERN_BARS,
    PATTERN_STRIPES,
    PATTERN_BLACK,
    PATTERN_WHITE,
    PATTERN_COUNT,
};

#define PATTERN_NAMES "test", "checker", "bars", "stripes", "black", "white"

/* By enum pattern; ends with NULL. */
extern const char *const pattern_names[];

bool picture_from_pattern(struct picture *picture, enum pattern pattern, const struct panel *panel,
                          enum mode mode, struct error *error);

/* The PNG must have the panel's size, upright or on its side. Pixels take the nearest ink. */
bool picture_from_png(struct picture *picture, const char *path, const struct panel *panel,
                      enum mode mode, struct findings *notes, struct error *error);

void picture_free(struct picture *picture);

enum plane {
    PLANE_OLD,
    PLANE_NEW,
};

/* The RAM bits that send each pixel through its row. Rows are padded to whole bytes. */
void picture_put_plane(struct buffer *out, const struct picture *picture,
                       const struct picture *base, const struct layout *layout, enum mode mode,
                       enum plane plane);

#endif
