/*
 * OTP images and dumps. The first byte picks the chip and the form, and the rest is laid over a
 * blank OTP. An image that is built from what was read must select the same LUTs.
 */
#include <stdlib.h>
#include <string.h>

#include "lutlib/checks/check.h"
#include "lutlib/otp/otp.h"

#define SELECTOR_BYTES 12

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static bool read_otp(const struct controller *controller, const uint8_t *bytes, size_t length,
                     const uint64_t *mode2_slots, struct document *document)
{
    struct error error;

    *document = (struct document){.target.controller = controller};
    return otp_read(bytes, length, MODE_UNKNOWN, mode2_slots, document, NULL, &error);
}

static bool selects(const struct document *document, const struct entry *wanted)
{
    for (size_t i = 0; i < document->entry_count; i++) {
        const struct entry *entry = &document->entries[i];

        if (entry->waveform == wanted->waveform &&
            entry->temperatures.above_mc <= wanted->temperatures.above_mc &&
            entry->temperatures.up_to_mc >= wanted->temperatures.up_to_mc)
            return memcmp(entry->program.lut, wanted->program.lut, LUT_MAX_BYTES) == 0;
    }
    return false;
}

static void rebuild(struct document entries_alone)
{
    struct otp_image image;
    struct document again;
    struct error error;

    entries_alone.otp = NULL;
    if (!otp_build(&(struct otp_source){.document = &entries_alone}, 1, (struct value){0}, &image,
                   &error))
        return;
    if (!read_otp(image.target.controller, image.bytes, image.length, &image.mode2_slots, &again))
        abort();
    /* A lone slot of zeros builds an image that is blank. */
    for (size_t i = 0; again.entry_count > 0 && i < entries_alone.entry_count; i++)
        if (!selects(&again, &entries_alone.entries[i]))
            abort();
    document_free(&again);
}

static void inspect(const struct document *document)
{
    struct findings findings = {0};
    struct buffer text = {0};
    struct error error;

    if (!check_document(document, NULL, &findings, &error))
        abort();
    otp_describe_header(&text, document->target.controller->otp, document->otp,
                        document->otp_length);
    if (document->entry_count > 0) {
        otp_note_losses(document, &findings);
        rebuild(*document);
    } else {
        otp_describe_tables(&text, document->otp, document->otp_length);
    }
    buffer_free(&text);
    findings_free(&findings);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const chips[] = {"ssd1673", "ssd1608", "ssd1681", "uc8175", "uc8151d"};
    uint8_t bytes[OTP_MAX_BANK_BYTES];
    struct document document;

    if (size <= SELECTOR_BYTES)
        return 0;
    const struct controller *controller = controller_find(chips[data[0] % ARRAY_SIZE(chips)]);
    const struct otp_map *map = controller->otp;
    size_t length =
        (size_t)map->bank_size * (data[0] & 0x80 && map->readable ? map->bank_count : 1);

    /* The ranges come last on some chips, where a short input would never reach them. */
    memset(bytes, map->blank, length);
    memcpy(bytes, data + 1, MIN(size - 1, length));
    memcpy(bytes + map->selectors, data + 1, SELECTOR_BYTES);
    if (!read_otp(controller, bytes, length, NULL, &document))
        abort();
    inspect(&document);
    document_free(&document);
    return 0;
}
