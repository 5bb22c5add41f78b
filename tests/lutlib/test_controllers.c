/* Walks the table, so that a new record is checked without a new test. */
#include "tests/support/testing.h"

#include "lutlib/model/program.h"

#define EACH_CONTROLLER(it) for (const struct controller *const *(it) = controllers; *(it); (it)++)

static bool same_bits(struct bits a, struct bits b)
{
    return a.offset == b.offset && a.shift == b.shift && a.width == b.width;
}

/* Cells may share a field whole, as lanes share their timing, but never a part of one. */
static void claim(struct bits owners[LUT_MAX_BYTES][8], struct bits bits, size_t size)
{
    require(bits.offset < size && bits.shift + bits.width <= 8);
    for (unsigned bit = bits.shift; bit < bits.shift + bits.width; bit++) {
        require(owners[bits.offset][bit].width == 0 || same_bits(owners[bits.offset][bit], bits));
        owners[bits.offset][bit] = bits;
    }
}

static void claim_field(struct bits owners[LUT_MAX_BYTES][8], const struct layout *layout,
                        enum mode mode, struct lut_field field)
{
    unsigned count =
        field.kind == FIELD_LEVEL || field.kind == FIELD_FRAMES ? layout->phases : LUT_PAIRS;

    for (field.group = 0; field.group < LUT_MAX_GROUPS; field.group++) {
        for (field.index = 0; field.index < count; field.index++) {
            struct location location = layout->locate(layout, mode, field);

            claim(owners, location.low, layout_size(layout));
            claim(owners, location.high, layout_size(layout));
        }
    }
}

TEST(fields_lie_inside_the_lut_and_do_not_overlap)
{
    EACH_CONTROLLER(it)
    {
        const struct layout *layout = (*it)->layout;

        require(layout_size(layout) <= LUT_MAX_BYTES);
        for (enum mode mode = 0; mode < MODE_COUNT; mode++) {
            struct bits owners[LUT_MAX_BYTES][8] = {0};

            for (enum field field = 0; layout->modes[mode].rows && field <= FIELD_OTHER; field++)
                for (enum lane lane = 0; lane < LANE_COUNT; lane++)
                    claim_field(owners, layout, mode,
                                (struct lut_field){.kind = field, .lane = lane});
        }
    }
}

TEST(every_opcode_that_a_record_names_has_a_register)
{
    EACH_CONTROLLER(it)
    {
        const struct controller *chip = *it;

        for (enum setting setting = 0; setting < SETTING_COUNT; setting++) {
            const struct setting_field *field = &chip->settings[setting];
            const struct setting_register *known = controller_register(chip, field->opcode);

            require(field->width == 0 || (known && field->index < known->length));
        }
        for (size_t i = 0; chip->tail[i]; i++)
            require(controller_register(chip, chip->tail[i]));
        require(chip->gates_on.width == 0 || controller_register(chip, chip->gates_on.opcode));
        require(!chip->line_clock || (controller_register(chip, chip->line_clock->dummy_opcode) &&
                                      controller_register(chip, chip->line_clock->width_opcode)));
        for (const struct setting_register *known = chip->registers; known->length; known++)
            assert_false(controller_burns_with(chip, known->opcode));
    }
}

static bool is_named_by_a_field(const struct controller *chip, uint8_t opcode)
{
    const struct line_clock *clock = chip->line_clock;

    for (enum setting setting = 0; setting < SETTING_COUNT; setting++)
        if (chip->settings[setting].width > 0 && chip->settings[setting].opcode == opcode)
            return true;
    return (chip->gates_on.width > 0 && chip->gates_on.opcode == opcode) ||
           (clock && (clock->dummy_opcode == opcode || clock->width_opcode == opcode));
}

TEST(no_record_has_a_register_that_it_does_not_use)
{
    EACH_CONTROLLER(it)
    {
        for (const struct setting_register *known = (*it)->registers; known->length; known++)
            require(is_named_by_a_field(*it, known->opcode));
    }
}

TEST(names_and_aliases_find_their_own_record)
{
    EACH_CONTROLLER(it)
    {
        assert_ptr_equal(controller_find((*it)->name), *it);
        for (const char *const *alias = (*it)->aliases; *alias; alias++)
            assert_ptr_equal(controller_find(*alias), *it);
    }
    assert_string_equal(controller_find("IL0323")->name, "uc8175");
    assert_null(controller_find("uc8151"));
}

TEST(sizes_are_the_datasheets)
{
    static const struct {
        const char *chip;
        size_t lut;
        size_t with_tail;
    } sizes[] = {
        {"ssd1673", 29, 0},   {"ssd1608", 30, 0},     {"ssd1681", 153, 159}, {"ssd1680", 153, 159},
        {"ssd1675a", 70, 76}, {"ssd1675b", 100, 107}, {"ssd1677", 105, 112}, {"ssd1683", 227, 233},
        {"uc8175", 84, 0},    {"uc8151d", 228, 0},    {"uc8151c", 212, 0},   {"uc8176", 212, 0},
        {"uc8179", 282, 0},   {"uc8253", 266, 0},     {"uc8276", 266, 0},    {"jd79653", 266, 0},
        {"il91874", 212, 0},
    };

    for (size_t i = 0; i < ARRAY_SIZE(sizes); i++) {
        const struct controller *chip = controller_find(sizes[i].chip);

        assert_int_equal(layout_size(chip->layout), sizes[i].lut);
        assert_int_equal(controller_size_with_tail(chip), sizes[i].with_tail);
    }
}

TEST(values_have_the_datasheets_codes)
{
    static const struct {
        const char *chip;
        enum setting setting;
        int32_t value;
        uint8_t code;
    } pairs[] = {
        {"ssd1681", SETTING_GATE, 10000, 0x03},       {"ssd1681", SETTING_GATE, 20000, 0x17},
        {"ssd1681", SETTING_HIGH, 2400, 0x8e},        {"ssd1681", SETTING_RED, 5000, 0xa8},
        {"ssd1681", SETTING_HIGH, 15000, 0x41},       {"ssd1681", SETTING_HIGH, 17000, 0x4b},
        {"ssd1681", SETTING_LOW, -15000, 0x32},       {"ssd1681", SETTING_LOW, -17000, 0x3a},
        {"ssd1681", SETTING_VCOM, -3000, 0x78},       {"ssd1681", SETTING_FRAME_RATE, 50000, 2},
        {"ssd1608", SETTING_GATE, 22000, 0xe},        {"ssd1608", SETTING_GATE_LOW, -20000, 0xa},
        {"ssd1608", SETTING_HIGH, 15000, 0xa},        {"ssd1673", SETTING_VCOM, -3000, 0x9b},
        {"ssd1677", SETTING_VCOM, -4000, 0xa0},       {"ssd1683", SETTING_FRAME_RATE, 62500, 0xa},
        {"ssd1683", SETTING_HIGH, 8600, 0x21},        {"ssd1675b", SETTING_GATE, 19000, 0x15},
        {"uc8175", SETTING_HIGH, 11000, 0x2b},        {"uc8175", SETTING_GATE, 11000, 5},
        {"uc8175", SETTING_FRAME_RATE, 50000, 0x13},  {"uc8175", SETTING_VCOM, -1000, 0x12},
        {"uc8151c", SETTING_HIGH, 11000, 0x2b},       {"uc8151d", SETTING_HIGH, 15000, 0x2b},
        {"uc8151d", SETTING_LOW, -13000, 0x21},       {"uc8151d", SETTING_RED, 3000, 0x03},
        {"uc8151d", SETTING_FRAME_RATE, 50000, 0x3c}, {"uc8151c", SETTING_FRAME_RATE, 100000, 0x3a},
        {"uc8179", SETTING_HIGH, 15000, 0x3f},        {"uc8179", SETTING_GATE, 20000, 7},
        {"uc8179", SETTING_FRAME_RATE, 50000, 6},     {"uc8179", SETTING_FRAME_RATE, 150000, 0xe},
    };

    for (size_t i = 0; i < ARRAY_SIZE(pairs); i++) {
        const struct controller *chip = controller_find(pairs[i].chip);
        struct value wanted = {.kind = VALUE_PHYSICAL, .number = pairs[i].value};
        struct error error;
        int32_t value = 0;
        uint8_t code = 0;

        assert_succeeds(
            setting_encode(chip, pairs[i].setting, wanted, UINT8_MAX, &code, NULL, &error), &error);
        assert_int_equal(code, pairs[i].code);
        require(scale_read(chip->settings[pairs[i].setting].scale, code, &value));
        assert_int_equal(value, pairs[i].value);
    }
}

#define UNKNOWN INT32_MIN

TEST(codes_at_the_ends_of_a_scale_read_as_the_datasheets_say)
{
    static const struct {
        const char *chip;
        enum setting setting;
        uint8_t code;
        int32_t value;
    } codes[] = {
        {"il3897", SETTING_GATE, 0x19, 21000},
        {"il3897", SETTING_HIGH, 0x50, 18000},
        {"il3897", SETTING_LOW, 0x3e, -18000},
        {"il3897", SETTING_LOW, 0x18, UNKNOWN},
        {"ssd1675b", SETTING_GATE, 0x00, UNKNOWN},
        {"ssd1675b", SETTING_GATE, 0x07, 12000},
        {"ssd1675b", SETTING_HIGH, 0x4b, 17000},
        {"ssd1675b", SETTING_HIGH, 0x4c, UNKNOWN},
        {"ssd1675b", SETTING_RED, 0x4c, UNKNOWN},
        {"ssd1675b", SETTING_LOW, 0x3c, UNKNOWN},
        {"ssd1677", SETTING_GATE, 0x00, 20000},
        {"ssd1677", SETTING_HIGH, 0xce, UNKNOWN},
        {"ssd1677", SETTING_RED, 0xce, 8800},
        {"ssd1683", SETTING_RED, 0x21, 8600},
        {"ssd1683", SETTING_RED, 0xcd, UNKNOWN},
        {"uc8175", SETTING_GATE, 7, 11000},
        {"uc8175", SETTING_VCOM, 0x3b, -3000},
        {"uc8151d", SETTING_VCOM, 0x3b, -3000},
        {"uc8151c", SETTING_VCOM, 0x3b, UNKNOWN},
        {"uc8176", SETTING_VCOM, 0x3b, UNKNOWN},
        {"uc8176", SETTING_VCOM, 0x3a, -3000},
        {"uc8176", SETTING_RED, 0x3f, 11000},
        {"uc8179", SETTING_GATE, 3, 12000},
        {"uc8179", SETTING_GATE, 4, 17000},
        {"uc8179", SETTING_VCOM, 0x4f, -4050},
        {"uc8179", SETTING_VCOM, 0x50, UNKNOWN},
        {"uc8253", SETTING_GATE, 0xa, 10000},
        {"uc8253", SETTING_GATE, 0xb, UNKNOWN},
        {"uc8253", SETTING_RED, 0xfe, 15000},
        {"uc8253", SETTING_RED, 0x40, UNKNOWN},
        {"uc8276", SETTING_VCOM, 0x7e, -12700},
        {"uc8276", SETTING_FRAME_RATE, 0x17, 120000},
        {"uc8276", SETTING_FRAME_RATE, 0x1f, 200000},
        {"jd79653", SETTING_GATE, 0xc, 22000},
        {"jd79653", SETTING_HIGH, 0x3f, 15000},
        {"jd79653", SETTING_LOW, 0x00, -3600},
        {"jd79653", SETTING_RED, 0x00, 2400},
        {"jd79653", SETTING_VCOM, 0x3b, UNKNOWN},
        {"il91874", SETTING_HIGH, 0x2c, UNKNOWN},
        {"il91874", SETTING_RED, 0x43, -3000},
        {"il91874", SETTING_VCOM, 0x4e, -4000},
        {"il91874", SETTING_FRAME_RATE, 0x10, UNKNOWN},
    };

    for (size_t i = 0; i < ARRAY_SIZE(codes); i++) {
        const struct controller *chip = controller_find(codes[i].chip);
        int32_t value = UNKNOWN;

        scale_read(chip->settings[codes[i].setting].scale, codes[i].code, &value);
        assert_int_equal(value, codes[i].value);
    }
}

TEST(the_il91874s_rates_are_within_two_hundredths_of_its_table)
{
    static const struct {
        uint8_t code;
        int32_t millihz;
    } rates[] = {
        {0x00, 156250}, {0x0f, 197610}, {0x20, 153490}, {0x3a, 81800}, {0x3f, 68010}, {0x40, 78130},
        {0x5f, 120860}, {0x60, 76750},  {0x7f, 34010},  {0x80, 39060}, {0x90, 50090}, {0x9f, 60430},
        {0xa0, 38370},  {0xba, 20450},  {0xc2, 20220},  {0xdf, 30220},
    };
    const struct span *scale = controller_find("il91874")->settings[SETTING_FRAME_RATE].scale;

    for (size_t i = 0; i < ARRAY_SIZE(rates); i++) {
        int32_t millihz = 0;

        require(scale_read(scale, rates[i].code, &millihz));
        assert_in_range(millihz, rates[i].millihz - 20, rates[i].millihz + 20);
    }
}

TEST(a_code_that_is_never_chosen_is_offered_bare)
{
    struct value gate = {.kind = VALUE_PHYSICAL, .number = 21000};
    struct error error;
    uint8_t code;

    assert_fails(setting_encode(controller_find("il3897"), SETTING_GATE, gate, UINT8_MAX, &code,
                                NULL, &error),
                 &error, "20V and 19.5V, or write the bare code 0x19");
}

TEST(reset_values_are_the_datasheets)
{
    static const struct {
        const char *chip;
        uint8_t opcode;
        uint8_t reset;
    } registers[] = {
        {"ssd1608", 0x03, 0xea},  {"ssd1608", 0x3a, 0x02},  {"ssd1608", 0x3b, 0x08},
        {"ssd1607", 0x3a, 0x16},  {"ssd1673", 0x3a, 0x06},  {"il3897", 0x03, 0x19},
        {"il3897", 0x3a, 0x30},   {"il3897", 0x3b, 0x0a},   {"ssd1675b", 0x03, 0x00},
        {"ssd1675b", 0x3a, 0x30}, {"ssd1675b", 0x3b, 0x0a}, {"ssd1681", 0x3f, 0x02},
        {"uc8179", 0x01, 0x07},
    };

    for (size_t i = 0; i < ARRAY_SIZE(registers); i++) {
        const struct controller *chip = controller_find(registers[i].chip);

        assert_int_equal(controller_register(chip, registers[i].opcode)->reset[0],
                         registers[i].reset);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(fields_lie_inside_the_lut_and_do_not_overlap),
        cmocka_unit_test(every_opcode_that_a_record_names_has_a_register),
        cmocka_unit_test(no_record_has_a_register_that_it_does_not_use),
        cmocka_unit_test(names_and_aliases_find_their_own_record),
        cmocka_unit_test(sizes_are_the_datasheets),
        cmocka_unit_test(values_have_the_datasheets_codes),
        cmocka_unit_test(codes_at_the_ends_of_a_scale_read_as_the_datasheets_say),
        cmocka_unit_test(the_il91874s_rates_are_within_two_hundredths_of_its_table),
        cmocka_unit_test(a_code_that_is_never_chosen_is_offered_bare),
        cmocka_unit_test(reset_values_are_the_datasheets),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
