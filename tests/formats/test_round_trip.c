/* Any bytes, written as YAML and compiled again, are the same bytes. */
#include "tests/support/testing.h"

#include "formats/yaml/target.h"
#include "formats/yaml/waveform_file.h"
#include "lutlib/decode/from_bytes.h"

#define TRIALS 150

/* Real LUTs are mostly zeros and small counts, and FF is special, so trials lean on those too. */
static void fill(uint64_t *seed, uint8_t *bytes, size_t length)
{
    static const uint8_t common[] = {0, 0, 0, 0, 0, 1, 1, 2, 0xff};
    uint32_t random_in_ten = random_below(seed, 11);

    for (size_t i = 0; i < length; i++)
        bytes[i] = random_below(seed, 10) < random_in_ten
                       ? (uint8_t)random_below(seed, 256)
                       : common[random_below(seed, sizeof(common))];
}

static void add_random_registers(uint64_t *seed, struct program *program)
{
    struct error error;

    for (const struct setting_register *known = program->target.controller->registers;
         known->length; known++) {
        struct register_write write = {.opcode = known->opcode, .length = known->length};

        if (random_below(seed, 4) == 0)
            write.length = (uint8_t)random_below(seed, known->length + 2U);
        fill(seed, write.data, write.length);
        if (random_below(seed, 2))
            assert_succeeds(registers_set(&program->registers, &write, &error), &error);
    }
}

static void require_same(const struct program *a, const struct program *b, const char *yaml)
{
    bool same = memcmp(a->lut, b->lut, layout_size(a->target.controller->layout)) == 0 &&
                a->registers.count == b->registers.count;

    for (size_t i = 0; same && i < a->registers.count; i++) {
        const struct register_write *of_a = &a->registers.writes[i];
        const struct register_write *of_b = registers_find(&b->registers, of_a->opcode);

        same = of_b && of_a->length == of_b->length &&
               memcmp(of_a->data, of_b->data, of_a->length) == 0;
    }
    if (!same)
        test_fail(__FILE__, __LINE__, "other bytes came back from:\n%s", yaml);
}

static void try_random_bytes(uint64_t *seed, struct target target, enum mode mode)
{
    static const char *const no_sets[] = {NULL};
    struct document decoded = {.target = target};
    struct document compiled = {0};
    struct buffer yaml = {0};
    struct error error;

    assert_succeeds(document_add_entries(&decoded, 1, &error), &error);
    struct program *program = &decoded.entries->program;
    fill(seed, program->lut, layout_size(target.controller->layout));
    add_random_registers(seed, program);
    assert_succeeds(entry_settle_mode(decoded.entries, mode, &error), &error);

    if (!waveform_file_write(&yaml, &decoded, &error) ||
        !waveform_file_compile("-", yaml.data, yaml.length, no_sets, &compiled, NULL, &error))
        test_fail(__FILE__, __LINE__, "%s: %s\n%s", target_name(target), error.message,
                  buffer_text(&yaml));
    require_same(program, &compiled.entries->program, buffer_text(&yaml));

    buffer_free(&yaml);
    document_free(&compiled);
    document_free(&decoded);
}

TEST(on_every_controller_in_every_mode)
{
    uint64_t seed = 1;

    for (const struct controller *const *it = controllers; *it; it++)
        for (enum mode mode = MODE_DIFFERENTIAL; mode <= MODE_UNKNOWN; mode++)
            for (int i = 0; i < TRIALS && (mode == MODE_UNKNOWN || (*it)->layout->modes[mode].rows);
                 i++)
                try_random_bytes(&seed, (struct target){*it, NULL}, mode);
}

TEST(on_every_panel_whose_defaults_could_leak_in)
{
    struct arena arena = {0};
    uint64_t seed = 2;

    for (const char *const *name = built_in_panel_names; *name; name++) {
        struct target target;
        struct error error;

        assert_succeeds(target_find(*name, NULL, &arena, &target, &error), &error);
        for (int i = 0; i < TRIALS; i++)
            try_random_bytes(&seed, target, MODE_UNKNOWN);
    }
    arena_free(&arena);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(on_every_controller_in_every_mode),
        cmocka_unit_test(on_every_panel_whose_defaults_could_leak_in),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
