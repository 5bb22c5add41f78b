/* What commands are called in generated source, and in Zephyr's display bindings. */
#ifndef FORMATS_EMIT_COMMAND_NAMES_H
#define FORMATS_EMIT_COMMAND_NAMES_H

#include "lutlib/model/controller.h"

enum property_type {
    PROPERTY_BYTES,
    PROPERTY_INTEGER,   /* the command's only byte */
    PROPERTY_LAST_BYTE, /* an integer too, but on some chips the driver adds a byte before it */
};

struct command_name {
    const char *identifier;
    const char *property; /* NULL if a Zephyr refresh profile has none */
    enum property_type type;
    uint8_t opcode;
};

/* NULL if the command has no name. */
const struct command_name *command_name_find(const struct controller *controller, uint8_t opcode);

#endif
