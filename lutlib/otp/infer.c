/* Reading a dump by the layout that a search finds in it. Nothing is ever built on such a one. */
#include <string.h>

#include "lutlib/otp/search.h"
#include "lutlib/otp/slot.h"

static void describe(struct buffer *out, struct bank bank, const struct otp_layout *layout)
{
    buffer_printf(out,
                  "INFERRED from the bytes, and not tried on a chip: %u block%s from 0x%03zx, %u "
                  "bytes apart.\n",
                  layout->slot_count, PLURAL(layout->slot_count), bank.offset + layout->start,
                  layout->stride);
    buffer_puts(out, "Tables, in the order of their registers, as offset (length):");
    for (size_t i = 0; i < LUT_MAX_TABLES; i++)
        buffer_printf(out, " %u (%u)", layout->tables[i].offset, layout->tables[i].length);
    buffer_printf(out, "\nThe settings before them are %s:\n",
                  layout->byte_count > 0 ? "read in the order that other panels' dumps suggest"
                                         : "left out, since their order is unknown");
    for (size_t slot = 0; slot < layout->slot_count; slot++) {
        buffer_printf(out, "  slot %zu: ", slot);
        buffer_put_hex(out, bank.bytes + slot_area(layout, slot).offset, layout->tables[0].offset);
        buffer_put(out, '\n');
    }
}

bool otp_infer(struct document *document, enum mode mode, struct buffer *description,
               struct error *error)
{
    const struct controller *controller = document->target.controller;
    const struct otp_map *map = otp_map_to_search(controller);
    size_t length = document->otp_length;
    uint8_t bytes[OTP_MAX_BANK_BYTES];
    struct otp_layout layout;

    if (!map)
        return FAIL(error, STATUS_INVALID, "too little is known of the %s's OTP", controller->name);
    if (length > (size_t)map->bank_size * map->bank_count)
        return FAIL(error, STATUS_INVALID, "%zu bytes are more than the %s's OTP holds", length,
                    controller->name);

    /* Published dumps stop short of the end. A block that is cut off then reads as no block. */
    memset(bytes, map->blank, sizeof(bytes));
    memcpy(bytes, document->otp, length);
    length = MAX(length, map->bank_size);

    struct bank bank = bank_at(map, bytes, otp_main_bank(map, bytes, length));
    if (!otp_search(controller, bank, &layout, error))
        return false;
    otp_describe_header(description, map, bytes, length);
    describe(description, bank, &layout);
    return slots_read(bank, &layout, mode, document, error);
}
