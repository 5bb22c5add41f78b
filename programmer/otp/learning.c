#include "programmer/otp/learning.h"

#include <string.h>

#include "lutlib/otp/search.h"
#include "lutlib/otp/selection.h"
#include "programmer/otp/learning_notes.h"

#define LEAST_ID_BYTES 4

bool learning_admit(struct target target, struct error *error)
{
    const struct otp_map *map = target.controller->otp;

    if (!otp_require_map(target.controller, error))
        return false;
    if (map->layout.given)
        return FAIL(error, STATUS_USAGE,
                    "the %s's datasheet gives its OTP layout, so there is nothing to learn",
                    target.controller->name);
    if (otp_layout_of(target))
        return FAIL(error, STATUS_USAGE,
                    "this panel file has an otp_layout already; give --panel one without");
    return true;
}

size_t learning_settings_bytes(const struct learning *learning)
{
    return learning->layout.tables[0].offset;
}

uint8_t learning_code(const struct learning *learning, enum setting setting, size_t slot, size_t at,
                      unsigned shift)
{
    const struct otp_layout *layout = &learning->layout;
    unsigned width = learning->target.controller->settings[setting].width;

    return (uint8_t)location_read(location_at(slot_area(layout, slot).offset + at, shift, width),
                                  layout->factory);
}

bool learning_program(const struct learning *learning, size_t slot, uint8_t rate_code,
                      struct program *program, struct error *error)
{
    const struct controller *controller = learning->target.controller;
    const struct otp_layout *layout = &learning->layout;
    const uint8_t *block = layout->factory + slot_area(layout, slot).offset;

    *program = (struct program){.target = learning->target, .mode = MODE_DIFFERENTIAL};
    for (size_t i = 0; i < controller->layout->table_count; i++)
        memcpy(program->lut + layout_table_offset(controller->layout, i),
               block + layout->tables[i].offset, layout->tables[i].length);
    return program_set_field(program, &controller->settings[SETTING_FRAME_RATE], rate_code,
                             NO_PLACE, error);
}

static enum level last_level_driven(const struct lut *lut, enum lane lane)
{
    enum level last = LEVEL_G;

    for (size_t i = 0; i < lut->lanes[lane].live_groups; i++) {
        const struct group *group = &lut->lanes[lane].groups[i];

        for (size_t phase = 0; phase < lut->layout->phases; phase++)
            if (group->frames[phase] > 0 && group->levels[phase] != LEVEL_G)
                last = group->levels[phase];
    }
    return last;
}

/* Times cannot tell the tables apart. The low rail drives towards white, and the high to black. */
static bool check_order(const struct learning *learning, size_t slot, struct error *error)
{
    const struct layout *layout = learning->target.controller->layout;
    struct program program;
    struct lut lut;

    if (!learning_program(learning, slot, 0, &program, error))
        return false;
    program_decode_lut(&program, &lut);
    for (size_t i = 1; i < layout->table_count; i++) {
        enum lane lane = layout->tables[i].lane;
        bool ends_white = lane == LANE_WW || lane == LANE_BW;

        if (last_level_driven(&lut, lane) != (ends_white ? LEVEL_L : LEVEL_H))
            return FAIL(error, STATUS_REFUSED,
                        "table %zu of block %zu does not end by driving towards %s, so the tables "
                        "may not be in the order of their registers",
                        i + 1, slot, ends_white ? "white" : "black");
    }
    return true;
}

/* What belongs to this one panel, or to the chip's maker, must not reach the rest of the lot. */
static void keep_factory_bank(struct learning *learning, struct bank bank)
{
    const struct otp_map *map = bank.map;
    uint8_t *factory = learning->layout.factory;

    learning->layout.has_factory = true;
    memset(factory, map->blank, map->bank_size);
    memcpy(factory, bank.bytes, map->maker.offset);
    if (factory[map->defaults.offset] != OTP_CHECK_CODE)
        memset(factory + map->defaults.offset, map->blank, map->defaults.length);
}

bool learning_find_tables(struct learning *learning, struct error *error)
{
    const struct otp_map *map = learning->target.controller->otp;
    struct bank bank = {map, contents_live_bank(&learning->contents, map), 0};

    if (!bank.bytes)
        return FAIL(
            error, STATUS_REFUSED,
            "this panel has no waveform to learn from; use one that its factory programmed");
    if (!otp_search(learning->target.controller, bank, &learning->layout, error)) {
        error->status = STATUS_REFUSED;
        return false;
    }
    keep_factory_bank(learning, bank);
    for (size_t slot = 0; slot < learning->layout.slot_count; slot++) {
        learning->bands[slot].temperatures = selection_claim(bank, slot);
        if (!check_order(learning, slot, error))
            return false;
    }
    return true;
}

static void note_times(struct learning *learning, size_t rate_at)
{
    const struct otp_layout *layout = &learning->layout;
    struct buffer times = {0};

    for (size_t slot = 0; slot < layout->slot_count; slot++) {
        const struct timed_band *band = &learning->bands[slot];

        buffer_printf(&times, "%s%s %.0f/%.0f", slot ? ", " : "",
                      quantity_text(band->timed_at_mc, UNIT_CELSIUS).text,
                      (double)band->otp_us / 1000, (double)band->registers_us / 1000);
    }
    learning_note(learning, "blocks",
                  "Proved. No other layout explains the %u band%s in use, and each took as long "
                  "from OTP as from the registers (ms): %s.",
                  layout->slot_count, PLURAL(layout->slot_count), buffer_text(&times));
    learning_note(learning, "frame_rate",
                  "Proved. Of the %zu bytes before the tables, only byte %zu gives those times.",
                  learning_settings_bytes(learning), rate_at);
    learning_note(
        learning, "tables",
        "Proved for white against black: in every block, ww and bw end by driving towards "
        "white, and wb and bb towards black.");
    learning_note(learning, "transitions",
                  "Not proved: ww against bw, and wb against bb. Related chips keep this order.");
    buffer_free(&times);
}

/* An ID in the map's spare place would keep the factory's register defaults out of bank 1. */
static void place_id(struct learning *learning)
{
    const struct otp_map *map = learning->target.controller->otp;
    struct otp_layout *layout = &learning->layout;
    struct otp_area last = layout->tables[LUT_MAX_TABLES - 1];
    size_t least =
        (size_t)slot_area(layout, layout->slot_count - 1U).offset + last.offset + last.length;
    size_t start = map->maker.offset;

    if (layout->factory[map->defaults.offset] != OTP_CHECK_CODE)
        return;
    while (start > least && map->maker.offset - start < OTP_MAX_USER_ID_BYTES &&
           layout->factory[start - 1] == map->blank)
        start--;
    if (map->maker.offset - start < LEAST_ID_BYTES) {
        learning_note(learning, "user_id",
                      "No place. The factory's bank has register defaults and no blank padding, so "
                      "a panel can take a user ID or a new waveform, but not both.");
        return;
    }
    layout->user_id = (struct otp_area){(uint16_t)start, (uint16_t)(map->maker.offset - start)};
    learning_note(learning, "user_id",
                  "Chosen: blank bytes after the last table, since the factory's register defaults "
                  "need the usual place, 0x%03x. Use this file for every 'epdprog id' on the lot.",
                  map->spare_id.offset);
}

void learning_conclude(struct learning *learning, size_t rate_at)
{
    learning_place(learning, SETTING_FRAME_RATE, rate_at);
    learning->layout.unproved = 1U << OTP_TRANSITIONS;
    note_times(learning, rate_at);
    learning_name_candidates(learning);
    place_id(learning);
}

void learning_place(struct learning *learning, enum setting setting, size_t at)
{
    const struct setting_field *field = &learning->target.controller->settings[setting];
    struct otp_layout *layout = &learning->layout;

    layout->bytes[layout->byte_count++] =
        (struct otp_slot_byte){(uint16_t)at, field->opcode, field->index};
}

static size_t evidence_index(const struct learning *learning, const char *field)
{
    size_t i = 0;

    while (i < learning->evidence_count && strcmp(learning->evidence[i].field, field) != 0)
        i++;
    return i;
}

void learning_note(struct learning *learning, const char *field, const char *format, ...)
{
    size_t i = evidence_index(learning, field);
    va_list arguments;

    learning->evidence_count = MAX(learning->evidence_count, i + 1);
    learning->evidence[i].field = field;
    va_start(arguments, format);
    message_format(learning->evidence[i].text, sizeof(learning->evidence[i].text), format,
                   arguments);
    va_end(arguments);
}

const char *learning_evidence(const struct learning *learning, const char *field)
{
    size_t i = evidence_index(learning, field);

    return i < learning->evidence_count ? learning->evidence[i].text : "";
}
