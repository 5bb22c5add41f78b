/*
 * OTP images and dumps. The first byte picks the chip and the form, and the rest is laid over a
 * blank OTP. An image that is built from what was read must select the same LUTs, and a
 * layout that the search finds must fit the bank that it was found in.
 */
#include <stdlib.h>
#include <string.h>

#include "lutlib/checks/check.h"
#include "lutlib/otp/kept.h"
#include "lutlib/otp/search.h"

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

/* Patching a bank with what was read from it changes nothing. */
static void patch(const struct panel *panel)
{
    struct document document = {.target = {panel->controller, panel}};
    struct otp_image image;
    struct error error;

    if (!otp_require_fit(document.target, panel->otp_layout.factory, &error) ||
        !otp_read(panel->otp_layout.factory, panel->controller->otp->bank_size, MODE_DIFFERENTIAL,
                  NULL, &document, NULL, &error))
        abort();
    document.otp = NULL;
    if (!otp_build(&(struct otp_source){.document = &document}, 1, (struct value){0}, &image,
                   &error) ||
        !otp_keep_own_bytes(&image, panel->otp_layout.factory, NULL, &error) ||
        memcmp(image.bytes, panel->otp_layout.factory, image.length) != 0)
        abort();
    document_free(&document);
}

static void search(const struct controller *controller, const uint8_t *bytes, size_t length)
{
    struct document document = {
        .target.controller = controller, .otp = bytes, .otp_length = length};
    struct panel panel = {.controller = controller};
    struct otp_layout *layout = &panel.otp_layout;
    struct buffer text = {0};
    struct error error;

    if (otp_infer(&document, MODE_UNKNOWN, &text, &error) && controller->otp) {
        struct bank bank = bank_of(&document);

        if (!otp_search(controller, bank, layout, &error))
            abort();
        layout->has_factory = true;
        layout->unproved = 1U << OTP_TRANSITIONS;
        memcpy(layout->factory, bank.bytes, bank.map->bank_size);
        patch(&panel);
    }
    buffer_free(&text);
    document_free(&document);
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
    if (map->rule == OTP_RULE_RANGES)
        memcpy(bytes + map->selectors, data + 1, SELECTOR_BYTES);
    if (!read_otp(controller, bytes, length, NULL, &document))
        abort();
    inspect(&document);
    if (otp_map_to_search(controller)) {
        search(controller, bytes, length);
        search(controller_find("uc8176"), bytes, length);
    }
    document_free(&document);
    return 0;
}
