/* LUT decoding. The input is a controller, a mode, the LUT, and commands as opcode, count, data. */
#include <string.h>

#include "lutlib/decode/from_bytes.h"
#include "tests/fuzz/fuzzing.h"

#define MOST_COMMANDS 16

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct command commands[LUT_MAX_TABLES + MOST_COMMANDS] = {0};
    uint8_t lut[LUT_MAX_BYTES] = {0};
    struct document document = {0};
    struct error error = {0};

    if (size < 2)
        return 0;
    document.target.controller = fuzz_controller(data[0]);
    const struct layout *layout = document.target.controller->layout;
    enum mode mode = data[1] % (MODE_UNKNOWN + 1);
    size_t at = MIN(size, 2 + layout_size(layout));
    size_t count = 0;

    memcpy(lut, data + 2, at - 2);
    for (; count < layout->table_count; count++)
        commands[count] =
            (struct command){layout->tables[count].opcode, lut + layout_table_offset(layout, count),
                             layout->tables[count].length, NO_PLACE};
    for (; at + 2 <= size && count < ARRAY_SIZE(commands); at += 2 + commands[count++].length)
        commands[count] =
            (struct command){data[at], data + at + 2, MIN(data[at + 1], size - at - 2), NO_PLACE};

    if (!document_add_entries(&document, 1, &error) ||
        !entry_from_commands(document.entries, commands, count, mode, NULL, &error)) {
        if (mode == MODE_UNKNOWN && count == layout->table_count)
            fuzz_fail("bytes of the right length are refused", error.message);
        fuzz_check_refusal(&error);
    } else if (memcmp(document.entries->program.lut, lut, sizeof(lut)) != 0) {
        fuzz_fail("the LUT was changed on its way in", "");
    } else {
        fuzz_check_document(&document);
    }
    document_free(&document);
    return 0;
}
