#include "programmer/line/holding.h"

#include <string.h>

#include "programmer/ledger/ledger.h"

static void summarise_newest(const struct otp_contents *contents, struct target target,
                             struct otp_summary *summary)
{
    const struct otp_map *map = target.controller->otp;
    struct otp_contents without_live = *contents;
    struct otp_summary other;

    contents_summarise(contents, target, summary);
    if (summary->has_id || summary->is_misfit || contents->otp_length == 0 || map->bank_count < 2)
        return;
    int live = otp_live_bank(map, contents->otp, contents->otp_length);
    if (live < 0)
        return;
    memset(without_live.otp + (size_t)live * map->bank_size, map->blank, map->bank_size);
    contents_summarise(&without_live, target, &other);
    if (other.has_id || (other.has_vcom && !other.has_waveform)) {
        *summary = other;
        summary->has_waveform = false;
    }
}

void holding_make(struct holding *holding, struct target target,
                  const struct otp_contents *contents)
{
    const struct otp_map *map = target.controller->otp;
    uint8_t bytes[OTP_MAX_BANK_BYTES + OTP_DISPLAY_OPTION_BYTES + ID_CELL_BYTES + 1];
    size_t length = 0;

    *holding = (struct holding){.target = target, .contents = contents};
    summarise_newest(contents, target, &holding->newest);
    holding->id = id_spell(&holding->newest.id);

    for (size_t i = 0; i < contents->otp_length; i++)
        if (map->maker.length == 0 || i % map->bank_size < map->maker.offset)
            bytes[length++] = contents->otp[i];
    memcpy(bytes + length, contents->option, OTP_DISPLAY_OPTION_BYTES);
    length += OTP_DISPLAY_OPTION_BYTES;
    memcpy(bytes + length, contents->id_cell, ID_CELL_BYTES);
    length += ID_CELL_BYTES;
    bytes[length++] = contents->vcom_cell;
    ledger_hash(bytes, length, holding->fingerprint);
}

bool id_is_part_of(const struct user_id *part, const struct user_id *whole, uint8_t blank)
{
    for (size_t i = 0; i < part->length; i++)
        if ((part->bytes[i] ^ blank) & ~(whole->bytes[i] ^ blank))
            return false;
    return part->length == whole->length;
}

bool id_is_a_makers(const struct user_id *id)
{
    /* CircuitPython's MagTag board tells lots of SSD1680 panels apart by these. */
    static const uint8_t known[][ID_CELL_BYTES] = {
        {0xca, 0xfe, 0x00, 0x16, 0x80, 0x00, 0x75, 0x01, 0x00, 0x98},
        {0x44, 0x00, 0x04, 0x00, 0x25, 0x00, 0x01, 0x78, 0x2b, 0x0e},
    };

    for (size_t i = 0; i < ARRAY_SIZE(known); i++)
        if (id->length == ID_CELL_BYTES && memcmp(id->bytes, known[i], ID_CELL_BYTES) == 0)
            return true;
    return false;
}
