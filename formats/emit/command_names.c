#include "formats/emit/command_names.h"

/* Each list starts with the command of a LUT that all its chips have, and ends with a NULL name. */

/* Zephyr's solomon,ssd16xx-common.yaml */
static const struct command_name solomon[] = {
    {"lut", "lut", PROPERTY_BYTES, 0x32},
    {"gate", "gdv", PROPERTY_BYTES, 0x03},
    {"source", "sdv", PROPERTY_BYTES, 0x04},
    {"vcom", "vcom", PROPERTY_INTEGER, 0x2c},
    {"dummy_lines", "dummy-line", PROPERTY_INTEGER, 0x3a},
    {"line_width", "gate-line-width", PROPERTY_INTEGER, 0x3b},
    {"border", "border-waveform", PROPERTY_INTEGER, 0x3c},
    {"end", NULL, PROPERTY_BYTES, 0x3f},
    {0},
};

/* Zephyr's ultrachip,uc81xx-common.yaml and uc81xx.c */
static const struct command_name ultrachip[] = {
    {"lut_bb", "lutkk", PROPERTY_BYTES, 0x24},  {"lut_wb", "lutwk", PROPERTY_BYTES, 0x23},
    {"lut_bw", "lutkw", PROPERTY_BYTES, 0x22},  {"lut_ww", "lutww", PROPERTY_BYTES, 0x21},
    {"lut_vcom", "lutc", PROPERTY_BYTES, 0x20}, {"lut_border", "lutbd", PROPERTY_BYTES, 0x25},
    {"pwr", "pwr", PROPERTY_BYTES, 0x01},       {"pll", "pll", PROPERTY_INTEGER, 0x30},
    {"cdi", "cdi", PROPERTY_LAST_BYTE, 0x50},   {"tcon", "tcon", PROPERTY_INTEGER, 0x60},
    {"vdcs", "vdcs", PROPERTY_INTEGER, 0x82},   {"psr", NULL, PROPERTY_BYTES, 0x00},
    {"option", NULL, PROPERTY_BYTES, 0x2a},     {0},
};

const struct command_name *command_name_find(const struct controller *controller, uint8_t opcode)
{
    static const struct command_name *const lists[] = {solomon, ultrachip};

    for (size_t i = 0; i < ARRAY_SIZE(lists); i++) {
        if (layout_find_table(controller->layout, lists[i][0].opcode) < 0)
            continue;
        for (const struct command_name *name = lists[i]; name->identifier; name++)
            if (name->opcode == opcode)
                return name;
    }
    return NULL;
}
