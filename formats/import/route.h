/*
 * Which of a driver's writes go with a LUT. The search starts in the block that mentions the LUT
 * and widens, through the enclosing blocks and then the callers, until it meets the register. It
 * never enters a block that is there for another LUT. In
 *
 *     void init(bool full)
 *     {
 *         set_rails();
 *         if (full) { vcom(0x55); load(lut_full); } else { vcom(0x26); load(lut_partial); }
 *     }
 *
 * each LUT gets its own VCOM, and both get the rails.
 */
#ifndef FORMATS_IMPORT_ROUTE_H
#define FORMATS_IMPORT_ROUTE_H

#include "formats/import/candidates.h"
#include "formats/import/writes.h"

struct route {
    const struct search *search;
    const struct candidate *lut;
    uint8_t *marks; /* for each step */
    uint8_t *array_marks;
    struct writes **summaries; /* for each routine, once it has been walked for `opcode` */
    struct writes nothing;
    struct arena arena;
    uint8_t opcode;
    bool is_reset; /* on the way to the LUT, so what was sent earlier may be gone */
};

bool route_start(struct route *route, const struct search *search, const struct candidate *lut,
                 struct error *error);
void route_free(struct route *route);

/* The values on the way to the LUT. Sets `is_reset`. */
void route_near(struct route *route, uint8_t opcode, struct writes *writes);

/* The values anywhere in the driver, but for its way to sleep. */
void route_anywhere(struct route *route, uint8_t opcode, struct writes *writes);

/* The values in the function or array of that name. False if there is none such. */
bool route_within(struct route *route, const char *name, uint8_t opcode, struct writes *writes);

#endif
