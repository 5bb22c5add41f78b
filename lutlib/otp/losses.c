/* What decoding an image or dump leaves behind. */
#include <string.h>

#include "lutlib/otp/bank.h"

#define CLONE_INSTEAD "to copy it all, give the file itself to 'epdprog otp burn'"

struct named_area {
    const char *name;
    struct otp_area area;
};

/* Notes the bytes of the area that differ, and then makes them equal, so that each counts once. */
static void note_area(struct bank bank, uint8_t *rebuilt, struct named_area named,
                      struct findings *notes)
{
    size_t count = 0;
    size_t first = 0;

    for (size_t at = named.area.offset; area_has(named.area, at); at++) {
        if (rebuilt[at] != bank.bytes[at] && count++ == 0)
            first = at;
        rebuilt[at] = bank.bytes[at];
    }
    if (count > 0)
        findings_note(notes, bank_place(bank, first),
                      "the YAML does not hold %s (%zu byte%s); " CLONE_INSTEAD, named.name, count,
                      PLURAL(count));
}

static void note_other_banks(const struct document *document, struct bank main,
                             struct findings *notes)
{
    for (size_t index = 0; index < document->otp_length / main.map->bank_size; index++) {
        struct bank bank = bank_at(main.map, document->otp, index);

        if (bank.offset != main.offset && !bank_is_blank(bank))
            findings_note(notes, bank_place(bank, 0),
                          "bank %zu is programmed too, but the chip does not use it; to decode "
                          "it, cut out the %u bytes from here",
                          index, main.map->bank_size);
    }
}

void otp_note_losses(const struct document *document, struct findings *notes)
{
    struct bank bank = bank_of(document);
    const struct otp_map *map = bank.map;
    const struct named_area areas[] = {
        {"the check code, which is not valid here", map->check_code},
        {"the LUT version", map->version},
        {"the header's reserved bytes", map->reserved},
        {"the register defaults", map->defaults},
        {"the user ID", otp_layout_of(document->target)->user_id},
        {"the order of the slots, or data that no temperature selects", {0, map->bank_size}},
    };
    struct document entries_alone = *document;
    struct otp_image image;
    struct error error;

    note_other_banks(document, bank, notes);
    entries_alone.otp = NULL;
    if (!otp_build(&(struct otp_source){.document = &entries_alone}, 1, (struct value){0}, &image,
                   &error)) {
        findings_note(notes, error.place,
                      "the YAML will not compile to an image: %s; or, " CLONE_INSTEAD,
                      error.message);
        return;
    }
    /* Nobody but the maker may write there, so cloning would not keep it either. */
    memcpy(image.bytes + map->maker.offset, bank.bytes + map->maker.offset, map->maker.length);
    for (size_t i = 0; i < ARRAY_SIZE(areas); i++)
        note_area(bank, image.bytes, areas[i], notes);
}
