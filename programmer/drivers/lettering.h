/* Numbers and their units in a face of three by five dots, for labels on the glass. */
#ifndef PROGRAMMER_DRIVERS_LETTERING_H
#define PROGRAMMER_DRIVERS_LETTERING_H

#include <stdbool.h>
#include <stddef.h>

/* In dots. A label has a margin of one all round, and one between its characters. */
#define LETTERING_HEIGHT 7
size_t lettering_width(const char *text);

/* Whether the face has every character of the text, in either letter case. */
bool lettering_can_write(const char *text);

/* Whether this dot is inked. Any position may be asked about. */
bool lettering_covers(const char *text, size_t x, size_t y);

#endif
