#include "lutlib/otp/clones.h"

#include "lutlib/otp/search.h"
#include "lutlib/otp/selection.h"

struct searched {
    struct bank bank; /* its bytes are NULL if the panel has no live bank */
    struct otp_layout layout;
    bool is_found;
};

static void search(const struct controller *controller, const uint8_t *bytes, struct searched *out)
{
    struct error ignored;

    out->bank = (struct bank){controller->otp, bytes, 0};
    out->is_found = bytes && otp_search(controller, out->bank, &out->layout, &ignored);
}

/* How many of a bank's blocks the layout reaches. A lone band shows no stride. */
static size_t blocks_placed(const struct otp_layout *layout, struct bank bank)
{
    size_t room = (size_t)(bank.map->maker.offset - layout->start) / layout->stride;

    return layout->slot_count == 1 ? 1 : MIN(selection_reach(bank), room);
}

static bool places_tables_of(const struct otp_layout *layout, struct bank bank)
{
    for (size_t slot = 0; slot < blocks_placed(layout, bank); slot++)
        if (!otp_block_has_tables(layout, bank.bytes + slot_area(layout, slot).offset))
            return false;
    return true;
}

static bool layouts_agree(const struct otp_layout *one, const struct otp_layout *other)
{
    if (one->start != other->start)
        return false;
    for (size_t i = 0; i < LUT_MAX_TABLES; i++)
        if (one->tables[i].offset != other->tables[i].offset)
            return false;
    return one->slot_count == 1 || other->slot_count == 1 || one->stride == other->stride;
}

static bool are_laid_out_alike(const struct searched *wanted, const struct searched *own)
{
    if (wanted->is_found && own->is_found)
        return layouts_agree(&wanted->layout, &own->layout);
    if (own->is_found)
        return places_tables_of(&own->layout, wanted->bank);
    return !wanted->is_found || places_tables_of(&wanted->layout, own->bank);
}

/* A byte that the panel's factory left blank too is no gap. */
static bool check_no_gap(const struct otp_layout *layout, struct bank wanted, struct bank own,
                         struct error *error)
{
    for (size_t slot = 0; slot < blocks_placed(layout, wanted); slot++) {
        for (size_t at = 0; at < layout->tables[0].offset; at++) {
            size_t address = slot_area(layout, slot).offset + at;

            if (wanted.bytes[address] == wanted.map->blank &&
                (!own.bytes || own.bytes[layout->start + at] != own.map->blank))
                return FAIL(error, STATUS_REFUSED,
                            "the image leaves byte 0x%03zx blank among a block's settings, and ff "
                            "there can turn all gates on; give --panel the file that it was "
                            "compiled with, or burn the dump that it came from",
                            address);
        }
    }
    return true;
}

bool otp_admit_clone(const struct otp_image *image, enum otp_form form, const uint8_t *own,
                     struct findings *notes, struct error *error)
{
    struct searched wanted;
    struct searched present;

    if (otp_layout_of(image->target))
        return true;
    search(image->target.controller, image->bytes, &wanted);
    search(image->target.controller, own, &present);
    if (own && !are_laid_out_alike(&wanted, &present))
        return FAIL(error, STATUS_REFUSED,
                    "this file's blocks are not where the panel's own are, so the chip would not "
                    "find them; use a dump of this lot, or 'epdprog otp learn'");
    if (!wanted.is_found && !present.is_found)
        findings_note(notes, NO_PLACE,
                      "no tables were found in this file, so nothing shows that the chip can run "
                      "it; look at 'epdprog otp show' before you burn a second panel");
    if (form == OTP_FORM_DUMP)
        return true;
    if (present.is_found && !check_no_gap(&present.layout, wanted.bank, present.bank, error))
        return false;
    return !wanted.is_found || check_no_gap(&wanted.layout, wanted.bank, present.bank, error);
}
