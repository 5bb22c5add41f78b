#include "programmer/drivers/lettering.h"

#include <ctype.h>
#include <string.h>

#define GLYPH_WIDTH 3
#define GLYPH_HEIGHT 5
#define PITCH (GLYPH_WIDTH + 1)

static const char characters[] = "0123456789.-vhzms";

/* clang-format off */
static const char *const face[GLYPH_HEIGHT] = {
    "###  #  ### ### # # ### ### ### ### ###         # # # #     # #     ",
    "# # ##    #   # # # #   #     # # # # #         # # # # ### ###  ## ",
    "# #  #  ### ### ### ### ###   # ### ###     ### # # ###  ## ### ##  ",
    "# #  #  #     #   #   # # #   # # #   #         # # # # #   # #   # ",
    "### ### ### ###   # ### ###   # ### ###  #       #  # # ### # # ##  ",
};
/* clang-format on */

static const char *find(char character)
{
    return strchr(characters, tolower((unsigned char)character));
}

size_t lettering_width(const char *text)
{
    return 1 + PITCH * strlen(text);
}

bool lettering_can_write(const char *text)
{
    while (*text && find(*text))
        text++;
    return !*text;
}

bool lettering_covers(const char *text, size_t x, size_t y)
{
    if (x == 0 || x >= lettering_width(text) || y == 0 || y > GLYPH_HEIGHT)
        return false;

    const char *known = find(text[(x - 1) / PITCH]);
    return known && face[y - 1][(size_t)(known - characters) * PITCH + (x - 1) % PITCH] == '#';
}
