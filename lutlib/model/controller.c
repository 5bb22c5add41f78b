#include "lutlib/model/controller.h"

#include <string.h>

#include "lutlib/base/names.h"

const struct controller *controller_find(const char *name)
{
    for (const struct controller *const *controller = controllers; *controller; controller++)
        if (names_equal((*controller)->name, name) || names_find((*controller)->aliases, name) >= 0)
            return *controller;
    return NULL;
}

bool controller_burns_with(const struct controller *controller, uint8_t opcode)
{
    const struct family *family = controller->family;

    return memchr(family->burn_opcodes, opcode, family->burn_opcode_count) != NULL;
}

bool controller_takes_image_with(const struct controller *controller, uint8_t opcode)
{
    const struct family *family = controller->family;
    const struct window_commands *windows = controller->windows;

    return memchr(family->image_opcodes, opcode, sizeof(family->image_opcodes)) ||
           (windows && memchr(windows->image_opcodes, opcode, sizeof(windows->image_opcodes)));
}

bool controller_admits(const struct controller *controller, const struct register_write *write,
                       struct error *error)
{
    if (controller_burns_with(controller, write->opcode))
        return FAIL_AT(
            error, write->place,
            "command 0x%02x burns or arms the OTP of %s controllers, so no file may carry "
            "it; remove it, and burn with epdprog",
            write->opcode, controller->family->name);
    if (layout_find_table(controller->layout, write->opcode) >= 0)
        return FAIL_AT(error, write->place,
                       "command 0x%02x loads the LUT; write its rows under 'drive' instead",
                       write->opcode);
    return true;
}

const struct setting_register *controller_register(const struct controller *controller,
                                                   uint8_t opcode)
{
    for (const struct setting_register *known = controller->registers; known->length; known++)
        if (known->opcode == opcode)
            return known;
    return NULL;
}

struct setting_field controller_gates_on_bit(const struct controller *controller, unsigned group,
                                             unsigned pair)
{
    struct setting_field bit = controller->gates_on;
    unsigned at = controller->gates_on_by_halves ? LUT_PAIRS * group + pair : group;

    if (at >= bit.width) {
        at -= bit.width;
        bit = controller->later_gates_on;
    }
    bit.shift = (uint8_t)(bit.shift + at);
    bit.width = at < bit.width;
    return bit;
}

size_t controller_size_with_tail(const struct controller *controller)
{
    size_t size = layout_size(controller->layout) + controller->tail_padding;

    for (size_t i = 0; i < ARRAY_SIZE(controller->tail) && controller->tail[i]; i++)
        size += controller_register(controller, controller->tail[i])->length;
    return controller->tail[0] ? size : 0;
}

bool controller_has_tail_at(const struct controller *controller, size_t length)
{
    size_t size = controller_size_with_tail(controller);

    return size > 0 && (length == size || length == size - controller->tail_padding);
}
