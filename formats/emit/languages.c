#include "formats/emit/languages.h"

#include "formats/emit/pickers.h"

struct output_language {
    const char *comment;
    const char *preamble;
    void (*put_array)(struct buffer *out, const struct listed_array *array);
    void (*put_table)(struct buffer *out, const struct listing *listing);
    void (*put_picker)(struct buffer *out, const struct listing *bands);
};

static void put_elements(struct buffer *out, const struct listed_array *array)
{
    if (array->command.length > SHORT_ARRAY_BYTES) {
        buffer_put(out, '\n');
        array_put_lines(out, array, "    ", "0x", ",");
        return;
    }
    for (size_t i = 0; i < array->command.length; i++)
        buffer_printf(out, "%s0x%02x", i ? ", " : "", array->command.data[i]);
}

static void put_c_array(struct buffer *out, const struct listed_array *array)
{
    buffer_printf(out, "#define %s_LENGTH %zu\n", array->name.upper, array->command.length);
    if (array->command.length == 0)
        return; /* C has no empty arrays */
    buffer_printf(out, "static const uint8_t %s[%zu] = {", array->name.lower,
                  array->command.length);
    put_elements(out, array);
    buffer_puts(out, "};\n");
}

#define C_FIELDS "{\n    uint8_t opcode;\n    uint16_t length;\n    const uint8_t *data;\n}"

/* Bands share a named type, which the first one declares. */
static void put_c_table(struct buffer *out, const struct listing *listing)
{
    buffer_printf(out, "#define %s_COMMAND_COUNT %zu\nstatic const struct", listing->name.upper,
                  listing->count);
    if (listing->band.with_all)
        buffer_printf(out, " %s_command", listing->waveform.lower);
    if (!listing->band.with_all || listing->band.number == 1)
        buffer_puts(out, " " C_FIELDS);
    buffer_printf(out, " %s_commands[%zu] = {\n", listing->name.lower, listing->count);
    for (const struct listed_array *array = listing->arrays;
         array < listing->arrays + listing->count; array++)
        buffer_printf(out, "    {0x%02x, %zu, %s},\n", array->command.opcode, array->command.length,
                      array->command.length ? array->name.lower : "NULL");
    buffer_puts(out, "};\n");
}

const struct output_language language_c = {
    .comment = "//",
    .preamble = "\n#include <stddef.h>\n#include <stdint.h>\n",
    .put_array = put_c_array,
    .put_table = put_c_table,
    .put_picker = picker_put_c,
};

static void put_pairs(struct buffer *out, const struct listing *listing, const char *borrow)
{
    for (size_t i = 0; i < listing->count; i++)
        buffer_printf(out, "    (0x%02x, %s%s),\n", listing->arrays[i].command.opcode, borrow,
                      listing->arrays[i].name.upper);
}

static void put_python_array(struct buffer *out, const struct listed_array *array)
{
    buffer_printf(out, "%s = bytes([", array->name.upper);
    put_elements(out, array);
    buffer_puts(out, "])\n");
}

static void put_python_table(struct buffer *out, const struct listing *listing)
{
    buffer_printf(out, "%s_COMMANDS = (\n", listing->name.upper);
    put_pairs(out, listing, "");
    buffer_puts(out, ")\n");
}

const struct output_language language_python = {
    .comment = "#",
    .preamble = "",
    .put_array = put_python_array,
    .put_table = put_python_table,
    .put_picker = picker_put_python,
};

static void put_rust_array(struct buffer *out, const struct listed_array *array)
{
    if (array->command.length > SHORT_ARRAY_BYTES)
        buffer_puts(out, "#[rustfmt::skip]\n");
    buffer_printf(out, "pub const %s: [u8; %zu] = [", array->name.upper, array->command.length);
    put_elements(out, array);
    buffer_puts(out, "];\n");
}

static void put_rust_table(struct buffer *out, const struct listing *listing)
{
    buffer_printf(out, "pub const %s_COMMANDS: [(u8, &[u8]); %zu] = [\n", listing->name.upper,
                  listing->count);
    put_pairs(out, listing, "&");
    buffer_puts(out, "];\n");
}

const struct output_language language_rust = {
    .comment = "//",
    .preamble = "",
    .put_array = put_rust_array,
    .put_table = put_rust_table,
    .put_picker = picker_put_rust,
};

static void put_comment(struct buffer *out, const struct output_language *language,
                        const char *comment)
{
    buffer_put(out, '\n');
    comment_put_lines(out, language->comment, comment);
}

void language_put_file(struct buffer *out, const struct output_language *language,
                       const struct listing *listings, size_t count)
{
    comment_put_lines(out, language->comment, GENERATED_NOTICE);
    buffer_puts(out, language->preamble);
    for (const struct listing *listing = listings; listing < listings + count; listing++) {
        put_comment(out, language, listing->comment);
        for (size_t i = 0; i < listing->count; i++) {
            put_comment(out, language, listing->arrays[i].comment);
            language->put_array(out, &listing->arrays[i]);
        }
        if (listing->program) {
            put_comment(out, language, "Send these in order, after the panel's own set-up.\n");
            language->put_table(out, listing);
        }
        if (listing->band.with_all && listing->band.number == listing->band.count)
            language->put_picker(out, listing + 1 - listing->band.count);
    }
}
