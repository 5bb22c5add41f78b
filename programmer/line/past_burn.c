#include "programmer/line/past_burn.h"

#include <string.h>

#include "programmer/otp/plan.h"

/* What an attempt's steps saw. */
struct sighting {
    char left[RECORD_HASH_SIZE]; /* or "" */
    bool id_took;                /* the ID is in the first burn, and that one verified */
};

/* What an attempt found, and what it meant to add. */
struct past_burn {
    struct otp_contents prior;
    struct holding before;
    struct buffer image; /* empty without a waveform */
    struct user_id id;   /* likewise */
    bool has_vcom;
    uint8_t vcom_code;
};

static struct sighting read_steps(const struct record *record)
{
    json_t *steps = json_loads(record->steps, 0, NULL);
    struct sighting sighting = {0};

    for (size_t i = 0; i < json_array_size(steps); i++) {
        json_t *step = json_array_get(steps, i);
        const char *text;

        if (json_unpack(step, "{ss}", STEP_LEFT_KEY, &text) == 0)
            RECORD_SET(sighting.left, text);
        if (json_unpack(step, "{s[{ss}]}", "burns", "result", &text) == 0)
            sighting.id_took = strcmp(text, step_result_names[STEP_VERIFIED]) == 0;
    }
    json_decref(steps);
    return sighting;
}

/* Undoes contents_put_bytes(). False if the bytes are not those of a chip like this one. */
static bool unpack(const struct buffer *bytes, const struct otp_contents *like,
                   struct otp_contents *contents)
{
    size_t cells = like->has_cells ? sizeof(like->option) + sizeof(like->id_cell) + 1 : 0;

    *contents = (struct otp_contents){.otp_length = like->otp_length, .has_cells = like->has_cells};
    if (bytes->length == 0 || bytes->length != like->otp_length + cells)
        return false;
    memcpy(contents->otp, bytes->data, like->otp_length);
    if (!like->has_cells)
        return true;

    const uint8_t *option = bytes->data + like->otp_length;
    memcpy(contents->option, option, sizeof(contents->option));
    memcpy(contents->id_cell, option + sizeof(contents->option), sizeof(contents->id_cell));
    contents->vcom_cell = bytes->data[bytes->length - 1];
    return true;
}

static bool load(struct ledger *ledger, const struct record *record, const struct holding *now,
                 struct past_burn *burn, bool *comparable, struct error *error)
{
    struct value vcom = {.kind = VALUE_PHYSICAL, .number = (int32_t)record->vcom_mv};
    struct buffer prior = {0};
    struct error ignored;

    bool ok = ledger_get_contents(ledger, record->prior_sha256, &prior, error);
    *comparable = ok && unpack(&prior, now->contents, &burn->prior);
    buffer_free(&prior);
    if (!*comparable)
        return ok;
    holding_make(&burn->before, now->target, &burn->prior);
    burn->has_vcom = record->vcom_mv != RECORD_NO_NUMBER &&
                     setting_encode(now->target.controller, SETTING_VCOM, vcom, UINT8_MAX,
                                    &burn->vcom_code, NULL, &ignored);
    if (record->id_hex[0] && !hex_parse(record->id_hex, NO_PLACE, burn->id.bytes,
                                        sizeof(burn->id.bytes), &burn->id.length, error))
        return false;
    return ledger_get_contents(ledger, record->image_sha256, &burn->image, error);
}

static bool is_part_of(const uint8_t *part, const uint8_t *whole, size_t length, uint8_t blank)
{
    return first_unreachable(part, whole, length, blank) == length;
}

static void allow_area(uint8_t *bits, struct otp_area area)
{
    memset(bits + area.offset, UINT8_MAX, area.length);
}

/*
 * The bits of a bank that the burn may have changed. A new bank also takes from the one in use, and
 * a live one is only given an ID or retired.
 */
static void find_allowed_bits(const struct past_burn *burn, size_t bank,
                              uint8_t bits[OTP_MAX_BANK_BYTES])
{
    struct target target = burn->before.target;
    const struct otp_map *map = target.controller->otp;
    const struct otp_layout *layout = otp_layout_of(target);
    const uint8_t *in_use = contents_main_bank(&burn->prior, map);
    const uint8_t *meant = burn->image.length == map->bank_size ? burn->image.data : in_use;
    bool was_live = !burn->prior.has_cells &&
                    otp_live_bank(map, burn->prior.otp, burn->prior.otp_length) == (int)bank;
    struct otp_area spare_id = otp_spare_id(target);
    size_t offsets[OTP_MAX_SLOTS];

    for (size_t i = 0; i < map->bank_size; i++)
        bits[i] = was_live ? 0 : (meant[i] ^ map->blank) | (in_use[i] ^ map->blank);
    allow_area(bits, map->check_code);
    if (spare_id.length > 0 && spare_id.offset / map->bank_size == bank)
        allow_area(bits, (struct otp_area){spare_id.offset % map->bank_size, spare_id.length});
    if (burn->prior.has_cells || !layout)
        return;
    allow_area(bits, layout->user_id);
    if (was_live)
        return;
    allow_area(bits, map->reserved);
    for (size_t i = burn->has_vcom ? otp_vcom_offsets(target, meant, offsets) : 0; i > 0; i--)
        bits[offsets[i - 1]] |= burn->vcom_code ^ map->blank;
}

static bool otp_fits(const struct past_burn *burn, const struct holding *now)
{
    const struct otp_map *map = now->target.controller->otp;
    uint8_t allowed[OTP_MAX_BANK_BYTES] = {0};

    for (size_t i = 0; i < now->contents->otp_length; i++) {
        uint8_t before = burn->prior.otp[i] ^ map->blank;
        uint8_t after = now->contents->otp[i] ^ map->blank;
        size_t at = i % map->bank_size;

        if (at == 0)
            find_allowed_bits(burn, i / map->bank_size, allowed);
        if (map->maker.length > 0 && at >= map->maker.offset)
            continue;
        if ((before & ~after) || (after & ~before & ~allowed[at]))
            return false;
    }
    return true;
}

static bool cells_fit(const struct past_burn *burn, const struct otp_contents *now)
{
    const struct otp_contents *prior = &burn->prior;
    bool went_to_spare = (now->option[0] ^ prior->option[0]) & OPTION_SPARE_VCOM;
    uint8_t start = went_to_spare ? 0 : prior->vcom_cell;

    if (!is_part_of(prior->option, now->option, sizeof(now->option), 0) ||
        !is_part_of(prior->id_cell, now->id_cell, sizeof(now->id_cell), 0))
        return false;
    if (!went_to_spare && now->vcom_cell == start)
        return true;
    return burn->has_vcom && is_part_of(&start, &now->vcom_cell, 1, 0) &&
           is_part_of(&now->vcom_cell, &burn->vcom_code, 1, 0);
}

/* No burn follows one that did not verify, and the ID is in the first. */
static bool stopped_at_first_burn(const struct past_burn *burn, const struct holding *now)
{
    const struct otp_map *map = now->target.controller->otp;
    const struct otp_contents *contents = now->contents;

    if (!contents->has_cells)
        return otp_live_bank(map, contents->otp, contents->otp_length) ==
               otp_live_bank(map, burn->prior.otp, contents->otp_length);
    return memcmp(contents->otp, burn->prior.otp, contents->otp_length) == 0 &&
           (contents->vcom_cell == 0 || contents->vcom_cell == burn->prior.vcom_cell);
}

static bool id_fits(const struct past_burn *burn, bool id_took, const struct holding *now)
{
    uint8_t blank = id_blank_byte(now->target);

    if (burn->id.length == 0)
        return id_is_part_of(&now->newest.id, &burn->before.newest.id, blank);
    if (!id_is_part_of(&now->newest.id, &burn->id, blank))
        return false;
    if (id_is_part_of(&burn->id, &now->newest.id, blank))
        return true;
    return !id_took && stopped_at_first_burn(burn, now);
}

static bool vcom_is_torn(const struct past_burn *burn, const struct holding *now)
{
    const struct otp_contents *contents = now->contents;
    struct otp_summary before;
    struct otp_summary held;

    if (!burn->has_vcom)
        return false;
    if (contents->vcom_cell != burn->prior.vcom_cell)
        return contents->vcom_cell != burn->vcom_code;
    contents_summarise(&burn->prior, now->target, &before);
    contents_summarise(contents, now->target, &held);
    return held.has_vcom && held.vcom_code != burn->vcom_code &&
           !(before.has_vcom && held.vcom_code == before.vcom_code);
}

/* Where there are two banks, a torn one is never live. */
static bool waveform_is_torn(const struct past_burn *burn, const struct holding *now)
{
    const struct otp_contents *contents = now->contents;
    struct otp_summary held;

    if (burn->image.length == 0 ||
        memcmp(contents->otp, burn->prior.otp, contents->otp_length) == 0)
        return false;
    if (contents->has_cells)
        return memcmp(contents->otp, burn->image.data,
                      MIN(burn->image.length, contents->otp_length)) != 0;
    contents_summarise(contents, now->target, &held);
    return !held.has_waveform;
}

/* A panel that a unit's first burn did not change is like any new one, and is taken for one. */
static bool is_like_new(const struct record *record, const struct past_burn *burn,
                        const struct holding *now)
{
    return strcmp(record->unit, record->attempt) == 0 &&
           strcmp(burn->before.fingerprint, now->fingerprint) == 0;
}

bool past_burn_compare(struct ledger *ledger, const struct record *record, bool went_on,
                       const struct holding *holding, struct likeness *likeness,
                       struct error *error)
{
    struct sighting sighting = went_on ? (struct sighting){0} : read_steps(record);
    bool has_its_id = record->id_hex[0] && strcmp(record->id_hex, holding->id.hex) == 0;
    bool ruled_out =
        (sighting.left[0] && strcmp(sighting.left, holding->fingerprint) != 0) ||
        (!went_on && record->id_left_hex[0] && strcmp(record->id_left_hex, holding->id.hex) != 0);
    struct past_burn burn = {0};
    bool comparable;

    *likeness = (struct likeness){0};
    if (ruled_out && !has_its_id)
        return true;

    bool ok = load(ledger, record, holding, &burn, &comparable, error);
    if (ok && comparable && !ruled_out && !is_like_new(record, &burn, holding)) {
        likeness->seen = sighting.left[0];
        likeness->possible =
            likeness->seen || (id_fits(&burn, sighting.id_took, holding) &&
                               cells_fit(&burn, holding->contents) && otp_fits(&burn, holding));
        likeness->is_past_id = likeness->possible && !stopped_at_first_burn(&burn, holding);
    }
    if (ok && comparable && (likeness->possible || has_its_id)) {
        likeness->vcom_is_torn = vcom_is_torn(&burn, holding);
        likeness->waveform_is_torn = waveform_is_torn(&burn, holding);
    }
    buffer_free(&burn.image);
    return ok;
}
