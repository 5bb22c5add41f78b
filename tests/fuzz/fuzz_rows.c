/* Rows, and the packer behind them. The input is a controller and then a row on each line. */
#include <string.h>

#include "formats/yaml/waveform_file.h"
#include "tests/fuzz/fuzzing.h"

static void put_rows(struct buffer *yaml, char *text)
{
    static const enum row_name rows[] = {ROW_BLACK_TO_WHITE, ROW_WHITE_TO_BLACK, ROW_BLACK_TO_BLACK,
                                         ROW_WHITE_TO_WHITE, ROW_VCOM};

    buffer_puts(yaml, "epdwave: 1\nlet: {push: 10, shake: 8, rest: 40ms}\ndrive:\n");
    for (size_t i = 0; text && i < ARRAY_SIZE(rows); i++) {
        buffer_printf(yaml, "  %s: ", row_names[rows[i]]);
        waveform_file_put_text(yaml, strsep(&text, "\n"));
        buffer_put(yaml, '\n');
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const no_sets[] = {NULL};
    struct document document = {0};
    struct buffer text = {0};
    struct buffer yaml = {0};
    struct error error = {0};

    if (size < 2)
        return 0;
    document.target.controller = fuzz_controller(data[0]);
    buffer_append(&text, data + 1, size - 1);
    put_rows(&yaml, (char *)text.data);
    if (waveform_file_compile("-", yaml.data, yaml.length, no_sets, &document, NULL, &error))
        fuzz_check_document(&document);
    else
        fuzz_check_refusal(&error);
    document_free(&document);
    buffer_free(&yaml);
    buffer_free(&text);
    return 0;
}
