/* What Solomon's controllers share. */
#ifndef LUTLIB_CONTROLLERS_SSD_H
#define LUTLIB_CONTROLLERS_SSD_H

#include "lutlib/controllers/records.h"

enum {
    SSD_GATE_VOLTAGE = 0x03,
    SSD_SOURCE_VOLTAGE = 0x04,
    SSD_VCOM = 0x2c,
    SSD_LUT = 0x32,
    SSD_DUMMY_LINES = 0x3a,
    SSD_LINE_WIDTH = 0x3b,
    SSD_BORDER = 0x3c,
    SSD_END_OPTION = 0x3f,
};

extern const struct family ssd_family;

extern const enum row_name ssd_lanes_grey4[LANE_COUNT];
extern const enum row_name ssd_lanes_tricolour[LANE_COUNT];

#define SSD_ALL_MODES                                                                              \
    {                                                                                              \
        [MODE_ABSOLUTE] = {lanes_absolute}, [MODE_DIFFERENTIAL] = {lanes_differential},            \
        [MODE_GREY4] = {ssd_lanes_grey4}, [MODE_TRICOLOUR] = {ssd_lanes_tricolour},                \
    }

/* As the SSD1681 has them. A record that uses one cites its own page for it. */
extern const struct span ssd_gate_scale[];
extern const struct span ssd_high_scale[];
extern const struct span ssd_low_scale[];
extern const struct span ssd_vcom_scale[];
extern const struct span ssd_end_scale[];
extern const struct setting_register ssd_registers[];

/* Two groups to a byte, the even one in the high nibble. */
static inline struct location rate_in_nibble(size_t start, unsigned group)
{
    return location_at(start + group / 2, group % 2 ? 0 : 4, 4);
}

#endif
