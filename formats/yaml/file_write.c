/* From a document to the text of a waveform file. */
#include <ctype.h>
#include <inttypes.h>
#include <string.h>

#include "formats/base/text.h"
#include "formats/yaml/band_write.h"
#include "formats/yaml/waveform_file.h"
#include "lutlib/base/names.h"
#include "lutlib/decode/decompile.h"
#include "lutlib/decode/name_lengths.h"

static bool is_plain(const char *text)
{
    if (!isalnum((unsigned char)text[0]) || text[strlen(text) - 1] == ' ' ||
        names_equal(text, "null"))
        return false;
    for (; *text; text++)
        if (!isalnum((unsigned char)*text) && !strchr(" _-./'()", *text))
            return false;
    return true;
}

static uint32_t code_point(const uint8_t *bytes, size_t length)
{
    uint32_t point = length > 1 ? bytes[0] & 0x7fU >> length : bytes[0];

    for (size_t i = 1; i < length; i++)
        point = point << 6 | (bytes[i] & 0x3fU);
    return point;
}

/* Controls, line separators, the byte-order mark and the last three of the plane. */
static bool needs_escape(uint32_t point)
{
    return point < 0x20 || (point >= 0x7f && point < 0xa0) || point == 0x2028 || point == 0x2029 ||
           point == 0xfeff || (point >= 0xfffd && point <= 0xffff);
}

void waveform_file_put_text(struct buffer *out, const char *text)
{
    const uint8_t *bytes = (const uint8_t *)text;

    if (is_plain(text)) {
        buffer_puts(out, text);
        return;
    }
    buffer_put(out, '"');
    for (size_t left = strlen(text), length; left > 0; bytes += length, left -= length) {
        length = MAX(text_character_length(bytes, left), 1);
        uint32_t point = code_point(bytes, length);

        if (point == '"' || point == '\\')
            buffer_put(out, '\\');
        if (needs_escape(point) || (length == 1 && point > 0x7f))
            buffer_printf(out, "\\u%04x", point);
        else
            buffer_append(out, bytes, length);
    }
    buffer_put(out, '"');
}

/* A user's panel file is not named, so that the result stands alone wherever it is saved. */
static struct target written_target(struct target target)
{
    if (target.panel && !target.panel->built_in)
        target.panel = NULL;
    return target;
}

static void put_head(struct buffer *out, const struct document *document, const struct entry *first)
{
    struct target target = written_target(document->target);

    if (first != document->entries)
        buffer_puts(out, "---\n");
    buffer_puts(out, "epdwave: 1\n");
    if (document->name) {
        buffer_puts(out, "name: ");
        waveform_file_put_text(out, document->name);
        buffer_put(out, '\n');
    }
    if (document->version.given)
        buffer_printf(out, "version: %" PRIu32 "\n", document->version.number);
    if (target.panel)
        buffer_printf(out, "panel: %s\n", target.panel->name);
    else
        buffer_printf(out, "controller: %s\n", target.controller->name);
    if (first->origin.mode_is_guess)
        buffer_puts(out, "# The bytes do not give the mode. If these row names are wrong, decode "
                         "with --mode.\n");
}

static void put_waivers(struct buffer *out, const struct document *document)
{
    for (size_t i = 0; i < document->waiver_count; i++) {
        size_t earlier = 0;

        while (strcmp(document->waivers[earlier].check, document->waivers[i].check) != 0)
            earlier++;
        if (earlier < i)
            continue;
        buffer_puts(out, i ? "  " : "allow:\n  ");
        waveform_file_put_text(out, document->waivers[i].check);
        buffer_puts(out, ": ");
        waveform_file_put_text(out, document->waivers[i].reason);
        buffer_put(out, '\n');
    }
}

static bool all_share_key(const struct band *bands, size_t count, size_t key)
{
    struct buffer first = {0};
    struct buffer other = {0};
    bool shared = true;

    band_write_key(&first, bands, key);
    for (size_t i = 1; shared && i < count; i++) {
        buffer_truncate(&other, 0);
        band_write_key(&other, &bands[i], key);
        shared =
            !first.failed && !other.failed && strcmp(buffer_text(&first), buffer_text(&other)) == 0;
    }
    buffer_free(&first);
    buffer_free(&other);
    return shared;
}

static void put_band(struct buffer *out, const struct band *band, int32_t floor_mc,
                     const bool shared[BAND_KEY_COUNT])
{
    struct temperatures served = band->temperatures;
    struct buffer lines = {0};

    if (served.above_mc != floor_mc || served.up_to_mc == OPEN_ABOVE)
        buffer_printf(&lines, "above: %s\n", quantity_text(served.above_mc, UNIT_CELSIUS).text);
    if (served.up_to_mc != OPEN_ABOVE)
        buffer_printf(&lines, "up_to: %s\n", quantity_text(served.up_to_mc, UNIT_CELSIUS).text);
    for (size_t key = 0; key < BAND_KEY_COUNT; key++)
        if (!shared[key])
            band_write_key(&lines, band, key);
    for (const char *line = buffer_text(&lines); *line && !lines.failed;) {
        size_t length = strcspn(line, "\n") + 1;

        buffer_puts(out, line == buffer_text(&lines) ? "  - " : "    ");
        buffer_append(out, line, length);
        line += length;
    }
    out->failed |= lines.failed;
    buffer_free(&lines);
}

static void put_bands(struct buffer *out, const struct band *bands, size_t count)
{
    bool shared[BAND_KEY_COUNT];

    for (size_t key = 0; key < BAND_KEY_COUNT; key++) {
        shared[key] = all_share_key(bands, count, key);
        if (shared[key])
            band_write_key(out, bands, key);
    }
    if (bands->temperatures.above_mc == OPEN_BELOW && bands->temperatures.up_to_mc == OPEN_ABOVE)
        return;
    buffer_puts(out, "bands:\n");
    for (size_t i = 0; i < count; i++)
        put_band(out, &bands[i], i ? bands[i - 1].temperatures.up_to_mc : OPEN_BELOW, shared);
}

static bool decompile_entries(const struct document *document, bool with_lets, struct arena *arena,
                              struct band *bands, struct error *error)
{
    for (size_t i = 0; i < document->entry_count; i++) {
        struct program program = document->entries[i].program;

        program.target = written_target(program.target);
        if (!decompile(&program, arena, &bands[i], error))
            return false;
        bands[i].temperatures = document->entries[i].temperatures;
        if (document->entries[i].origin.rests_border)
            decompile_resting_border(&program, &bands[i]);
        if (document->entries[i].origin.as_transitions)
            band_spell_as_transitions(&bands[i]);
        if (with_lets && !band_name_lengths(&bands[i], arena, error))
            return false;
    }
    return true;
}

static bool write_document(struct buffer *out, const struct document *document, bool with_lets,
                           struct error *error)
{
    const struct entry *entries = document->entries;
    struct arena arena = {0};
    struct band *bands = arena_alloc(&arena, document->entry_count, sizeof(*bands));
    bool ok = bands ? decompile_entries(document, with_lets, &arena, bands, error)
                    : FAIL_NO_MEMORY(error);

    for (size_t first = 0, end = 0; ok && first < document->entry_count; first = end) {
        while (end < document->entry_count && entries[end].waveform == entries[first].waveform)
            end++;
        put_head(out, document, &entries[first]);
        put_bands(out, &bands[first], end - first);
        put_waivers(out, document);
    }
    arena_free(&arena);
    return ok && buffer_check(out, error);
}

bool waveform_file_write(struct buffer *out, const struct document *document, struct error *error)
{
    return write_document(out, document, false, error);
}

bool waveform_file_write_with_lets(struct buffer *out, const struct document *document,
                                   struct error *error)
{
    return write_document(out, document, true, error);
}
