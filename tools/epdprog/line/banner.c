#include "tools/epdprog/line/banner.h"

#include <string.h>

#define GLYPH_COLUMNS 3
#define GLYPH_PITCH (GLYPH_COLUMNS + 1)

static const char letters[] = "ABCDFILNOPSTUYG";
static const char *const glyphs[BANNER_ROWS] = {
    "### ##  ### ##  ### ### #   ### ### ### ### ### # # # # ### ",
    "# # # # #   # # #    #  #   # # # # # # #    #  # # # # #   ",
    "### ##  #   # # ##   #  #   # # # # ### ###  #  # # ### # # ",
    "# # # # #   # # #    #  #   # # # # #     #  #  # #  #  # # ",
    "# # ##  ### ##  #   ### ### # # ### #   ###  #  ###  #  ### ",
};

void banner_put_row(struct buffer *out, const char *word, int row, int scale, const char *ink)
{
    for (size_t column = 0; column < BANNER_COLUMNS; column++) {
        size_t index = column / GLYPH_PITCH;
        const char *letter = index < strlen(word) ? strchr(letters, word[index]) : NULL;
        bool inked =
            letter &&
            glyphs[row][(size_t)(letter - letters) * GLYPH_PITCH + column % GLYPH_PITCH] == '#';

        for (int i = 0; i < scale; i++)
            buffer_puts(out, inked ? ink : " ");
    }
}
