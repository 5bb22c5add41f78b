/* The chips that a driver's text names, whether they are known here or not. */
#ifndef TOOLS_EPDWAVE_CHIP_NAMES_H
#define TOOLS_EPDWAVE_CHIP_NAMES_H

#include "formats/base/text.h"
#include "lutlib/model/controller.h"

/* Adds each name once. In SSD1680/81 and SSD1675A/B, there are two. */
void chip_names_find(const char *text, struct buffer *chips);

/* NULL after the last. */
const char *chip_names_at(const struct buffer *chips, size_t index);

/* The controller that one of the chips is, if the others may mean it too; otherwise NULL. */
const struct controller *chip_names_controller(const struct buffer *chips);

/* The first that is no known controller, or NULL. */
const char *chip_names_unknown(const struct buffer *chips);

#endif
