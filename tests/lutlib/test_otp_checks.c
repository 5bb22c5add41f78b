/* The images are put together here, from UC8175c p36-40 and SSD1681 p17-18. */
#include "lutlib/checks/check.h"
#include "lutlib/otp/otp.h"
#include "tests/support/testing.h"

#define QUIET (-1)
#define UC_BANK 0x400
#define SSD_SLOT ((size_t)159)
#define SSD_RANGES 5724

struct image {
    const char *chip;
    uint8_t bytes[OTP_MAX_BANK_BYTES];
    size_t length;
    const uint64_t *mode2_slots;
};

/* Two bands, which meet at 10 C. */
static struct image sound_uc8175(void)
{
    struct image image = {.chip = "uc8175", .length = UC_BANK};

    memset(image.bytes, 0xff, sizeof(image.bytes));
    memcpy(image.bytes, (uint8_t[]){0xa5, 0xff, 0xff, 10, 0x7f}, 5);
    for (uint8_t *slot = image.bytes + 0x30; slot < image.bytes + 0xf0; slot += 0x60) {
        memset(slot, 0, 0x5a);
        memcpy(slot, (uint8_t[]){0x13, 0x00, 0x2b, 0x2b, 0x12, 0x00}, 6);
        memcpy(slot + 0x06, (uint8_t[]){0x60, 40, 40, 0, 0, 1}, 6);
        memcpy(slot + 0x30, (uint8_t[]){0x90, 40, 40, 0, 0, 1}, 6);
    }
    return image;
}

/* -128 to 5 C, and 5 to 10 C. */
static struct image sound_ssd1681(void)
{
    static const uint64_t none = 0;
    struct image image = {.chip = "ssd1681", .length = 5832, .mode2_slots = &none};

    for (uint8_t *slot = image.bytes; slot < image.bytes + 2 * SSD_SLOT; slot += SSD_SLOT) {
        slot[0] = slot[24] = 0x90;
        slot[12] = slot[36] = 0x60;
        slot[60] = slot[61] = 40;
        memset(slot + 144, 0x22, 6);
        memcpy(slot + 153, (uint8_t[]){0x22, 0x17, 0x41, 0xa8, 0x32, 0x20}, 6);
    }
    memcpy(image.bytes + SSD_RANGES, (uint8_t[]){0x00, 0x08, 0x05, 0x50, 0x00, 0x0a}, 6);
    return image;
}

/* That the check's one finding has this severity and offset, or that it has none. */
static void expect(const struct image *image, const char *check, int severity, size_t offset)
{
    struct document document = {.target.controller = controller_find(image->chip)};
    struct findings findings = {0};
    struct error error;
    size_t count = 0;

    assert_succeeds(otp_read(image->bytes, image->length, MODE_UNKNOWN, image->mode2_slots,
                             &document, NULL, &error),
                    &error);
    assert_succeeds(check_document(&document, NULL, &findings, &error), &error);
    for (size_t i = 0; i < findings.count; i++) {
        if (strcmp(findings.items[i].check, check) != 0)
            continue;
        assert_int_equal(findings.items[i].severity, severity);
        assert_int_equal(findings.items[i].place.offset, offset);
        count++;
    }
    assert_int_equal(count, severity != QUIET);
    findings_free(&findings);
    document_free(&document);
}

TEST(sound_images_are_quiet)
{
    const struct image images[] = {sound_uc8175(), sound_ssd1681()};

    for (size_t i = 0; i < ARRAY_SIZE(images); i++)
        for (const struct check *check = checks; check->name; check++)
            expect(&images[i], check->name, QUIET, 0);
}

TEST(a_bank_needs_its_check_code)
{
    struct image image = sound_uc8175();

    image.bytes[0] = 0xa4;
    expect(&image, "otp-check-code", SEVERITY_ERROR, 0);
}

TEST(one_live_bank_is_enough_for_a_dump)
{
    struct image image = sound_uc8175();

    image.length = (size_t)2 * UC_BANK;
    expect(&image, "otp-check-code", QUIET, 0);
}

TEST(boundaries_must_rise)
{
    struct image image = sound_uc8175();

    memcpy(image.bytes + 3, (uint8_t[]){10, 10, 0x7f}, 3);
    memcpy(image.bytes + 0xf0, image.bytes + 0x30, 0x60);
    expect(&image, "otp-boundaries", SEVERITY_ERROR, 4);
}

TEST(a_boundary_of_minus_one_is_not_taken_for_blank)
{
    struct image image = sound_uc8175();

    image.bytes[3] = 0xff;
    expect(&image, "otp-boundaries", QUIET, 0);
}

TEST(a_slot_that_is_selected_must_not_be_blank)
{
    struct image image = sound_uc8175();

    memset(image.bytes + 0x90, 0xff, 0x60);
    expect(&image, "otp-boundaries", SEVERITY_ERROR, 0x90);
}

TEST(a_range_must_end_above_its_start)
{
    struct image image = sound_ssd1681();

    memcpy(image.bytes + SSD_RANGES + 3, (uint8_t[]){0xa0, 0x00, 0x05}, 3);
    expect(&image, "otp-boundaries", SEVERITY_WARNING, SSD_RANGES + 3);
}

TEST(a_later_range_hides_an_earlier_one_of_the_same_display_mode)
{
    const uint64_t second = 2;
    struct image image = sound_ssd1681();

    memcpy(image.bytes + SSD_RANGES + 3, image.bytes + SSD_RANGES, 3);
    expect(&image, "otp-boundaries", SEVERITY_WARNING, SSD_RANGES);
    image.mode2_slots = &second;
    expect(&image, "otp-boundaries", QUIET, 0);
}

TEST(some_range_must_match)
{
    struct image image = sound_ssd1681();

    memset(image.bytes + SSD_RANGES, 0, 6);
    expect(&image, "otp-boundaries", SEVERITY_ERROR, SSD_RANGES);
    memset(image.bytes, 0, image.length);
    expect(&image, "otp-boundaries", SEVERITY_ERROR, SSD_RANGES);
}

TEST(reserved_areas_stay_blank)
{
    const struct {
        size_t offset;
        int severity;
    } cases[] = {
        {0x00c, SEVERITY_WARNING}, {0x020, QUIET},          {0x08a, SEVERITY_WARNING},
        {0x3f0, SEVERITY_ERROR},   {0x3ff, SEVERITY_ERROR},
    };

    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        struct image image = sound_uc8175();

        image.bytes[cases[i].offset] = 0x12;
        expect(&image, "otp-reserved", cases[i].severity, cases[i].offset);
    }
}

TEST(a_dump_may_show_the_makers_data)
{
    struct image image = sound_uc8175();

    image.length = (size_t)2 * UC_BANK;
    image.bytes[0x3f0] = 0x12;
    expect(&image, "otp-reserved", QUIET, 0);
}

TEST(every_bands_lut_is_checked)
{
    struct image image = sound_ssd1681();

    image.bytes[SSD_SLOT + 48] = 0xc0; /* the vcom row has no level 3 */
    expect(&image, "invalid-level", SEVERITY_ERROR, SSD_SLOT + 48);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sound_images_are_quiet),
        cmocka_unit_test(a_bank_needs_its_check_code),
        cmocka_unit_test(one_live_bank_is_enough_for_a_dump),
        cmocka_unit_test(boundaries_must_rise),
        cmocka_unit_test(a_boundary_of_minus_one_is_not_taken_for_blank),
        cmocka_unit_test(a_slot_that_is_selected_must_not_be_blank),
        cmocka_unit_test(a_range_must_end_above_its_start),
        cmocka_unit_test(a_later_range_hides_an_earlier_one_of_the_same_display_mode),
        cmocka_unit_test(some_range_must_match),
        cmocka_unit_test(reserved_areas_stay_blank),
        cmocka_unit_test(a_dump_may_show_the_makers_data),
        cmocka_unit_test(every_bands_lut_is_checked),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
