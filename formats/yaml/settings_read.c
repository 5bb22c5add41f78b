#include "formats/yaml/settings_read.h"

#include <string.h>
#include <strings.h>

#include "lutlib/base/names.h"

static const char *const voltage_names[] = {"gate", "gate_low", "high", "low", "red", "vcom", NULL};

static bool is_hex(const char *text)
{
    return strncasecmp(text, "0x", 2) == 0;
}

bool value_read(const struct node *node, enum setting setting, struct value *value,
                struct error *error)
{
    int64_t code = 0;
    int option = 0;
    bool ok;

    if (!node)
        return true;
    *value = (struct value){.kind = VALUE_PHYSICAL, .place = node->place};
    if (is_hex(node->text)) {
        ok = node_integer(node, 0, UINT8_MAX, &code, error);
        value->kind = VALUE_CODE;
        value->number = (int32_t)code;
    } else if (setting == SETTING_END) {
        ok = node_choice(node, end_option_names, &option, error);
        value->number = option;
    } else {
        ok = node_quantity(node, setting == SETTING_FRAME_RATE ? UNIT_HERTZ : UNIT_VOLT,
                           &value->number, error);
    }
    if (ok && setting == SETTING_FRAME_RATE && value->kind == VALUE_PHYSICAL && value->number <= 0)
        return FAIL_AT(error, node->place, "a frame rate must be above 0Hz, as in 50Hz");
    return ok;
}

/* The nearest spelling would be a wrong rail: VGH is not `high`. */
static bool refuse_datasheet_name(const struct node *node, struct error *error)
{
    static const char *const datasheet_names[VOLTAGE_COUNT][4] = {
        [SETTING_GATE] = {"vgh"},
        [SETTING_GATE_LOW] = {"vgl"},
        [SETTING_HIGH] = {"vsh", "vsh1", "vdh"},
        [SETTING_LOW] = {"vsl", "vdl"},
        [SETTING_RED] = {"vsh2", "vdhr"},
        [SETTING_VCOM] = {"vdcs", "vcom_dc", "dcvcom"},
    };

    for (enum setting setting = 0; setting < VOLTAGE_COUNT; setting++)
        if (names_find(datasheet_names[setting], node->key) >= 0)
            return FAIL_AT(error, node->key_place, "'%s' is the datasheet's name; write '%s'",
                           node->key, voltage_names[setting]);
    return true;
}

bool voltages_expect_keys(const struct node *mapping, struct error *error)
{
    if (mapping && mapping->kind == NODE_MAPPING)
        NODE_EACH (node, mapping)
            if (!refuse_datasheet_name(node, error))
                return false;
    return node_expect_keys(mapping, voltage_names, error);
}

bool voltages_read(const struct node *mapping, struct value values[SETTING_COUNT],
                   struct error *error)
{
    if (!voltages_expect_keys(mapping, error))
        return false;
    for (enum setting setting = 0; setting < VOLTAGE_COUNT; setting++)
        if (!value_read(node_find(mapping, voltage_names[setting]), setting, &values[setting],
                        error))
            return false;
    return true;
}

/* Datasheets print hex without a prefix, so a bare 10 in a list could be ten or sixteen. */
static bool read_listed_bytes(const struct node *list, struct register_write *write,
                              struct error *error)
{
    if (list->count > REGISTER_MAX_BYTES)
        return FAIL_AT(error, list->place, "a command may have at most %d bytes, not %zu",
                       REGISTER_MAX_BYTES, list->count);
    NODE_EACH (item, list) {
        int64_t byte = 0;

        if (!is_hex(item->text) && strlen(item->text) > 1)
            return FAIL_AT(error, item->place,
                           "'%.20s' could be decimal or hex; write each byte in hex after 0x",
                           item->text);
        if (!node_integer(item, 0, UINT8_MAX, &byte, error))
            return false;
        write->data[write->length++] = (uint8_t)byte;
    }
    return true;
}

static bool read_write(const struct node *node, struct register_write *write, struct error *error)
{
    int64_t opcode;
    size_t length;

    if (!is_hex(node->key))
        return FAIL_AT(
            error, node->key_place,
            "'%.20s' is not a command; write its opcode in hex after 0x, as in 0x3c: \"05\"",
            node->key);
    if (!integer_parse(node->key, 0, UINT8_MAX, node->key_place, &opcode, error))
        return false;
    *write = (struct register_write){.opcode = (uint8_t)opcode, .place = node->key_place};
    if (node->kind == NODE_LIST)
        return read_listed_bytes(node, write, error);
    if (!node_expect(node, NODE_SCALAR, error) ||
        !hex_parse(node->text, node->place, write->data, sizeof(write->data), &length, error))
        return false;
    write->length = (uint8_t)length;
    return true;
}

bool registers_read(const struct node *mapping, struct registers *registers, struct error *error)
{
    bool seen[UINT8_MAX + 1] = {false};
    struct register_write write;

    if (!mapping)
        return true;
    if (!node_expect(mapping, NODE_MAPPING, error))
        return false;
    NODE_EACH (node, mapping) {
        if (!read_write(node, &write, error))
            return false;
        if (seen[write.opcode])
            return FAIL_AT(error, write.place, "command 0x%02x is given twice; keep one",
                           write.opcode);
        seen[write.opcode] = true;
        if (!registers_set(registers, &write, error))
            return false;
    }
    return true;
}
