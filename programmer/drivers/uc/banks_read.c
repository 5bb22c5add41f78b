/*
 * Reading the two banks of a UC8175 or UC8151D. Blank is ff, and so is a line that nobody drives,
 * so every read is held against what else the chip says.
 */
#include <string.h>

#include "programmer/drivers/uc/uc.h"

#define DUMMY_TRIES 4
#define GATHERED_BYTES 32

/* The dummy byte, and then the data. */
struct otp_reply {
    struct uc_answers answers;
    uint8_t bytes[1 + OTP_MAX_BANK_BYTES];
};

enum route {
    ROUTE_PROGRAM_MODE, /* the datasheets' flow (p27 of both), without the burn */
    ROUTE_BARE,         /* what public readers do */
};

static size_t whole_length(const struct otp_map *map)
{
    return (size_t)map->bank_size * map->bank_count;
}

/*
 * An image goes in as a picture does, so it may be cut, flipped or inverted by the register
 * defaults that a bank stores. It is sent under the chip's own, with the largest resolution.
 */
static void undo_stored_defaults(struct device *device)
{
    static const uint8_t origin[4] = {0};
    const struct controller *controller = device->panel->controller;
    const struct uc_traits *traits = uc_traits(device);

    BUS_SEND(&device->bus, UC_PSR, UC_PSR_AT_RESET);
    BUS_SEND(&device->bus, UC_CDI, traits->reset_cdi);
    uc_send_resolution(device, controller->sources, controller->gates);
    bus_send(&device->bus, UC_GSST, origin, (size_t)traits->x_bytes + traits->y_bytes);
}

struct uc_answers uc_enter_program_mode(struct device *device, uint8_t range)
{
    struct uc_answers answers = uc_wake(device);

    undo_stored_defaults(device);
    bus_send(&device->bus, UC_PGM, &range, uc_traits(device)->has_ranges ? 1 : 0);
    return answers;
}

/* How much is read "depends on the amount of programmed data" (p27), so a blank image goes first.
 */
static void ask(struct device *device, enum route route, uint8_t range, size_t length,
                struct otp_reply *reply)
{
    if (route == ROUTE_PROGRAM_MODE) {
        reply->answers = uc_enter_program_mode(device, range);
        memset(reply->bytes, UC_BLANK, length);
        bus_send(&device->bus, UC_DTM1, reply->bytes, length);
    } else {
        reply->answers = uc_wake(device);
    }
    bus_command(&device->bus, UC_ROTP);
    bus_delay(&device->bus, UC_OTP_ANSWER_US);
    bus_read_more(&device->bus, UC_ROTP, reply->bytes, 1 + length);
}

struct reply uc_ask_otp(struct device *device)
{
    struct reply start = {UC_ROTP, GATHERED_BYTES, {0}};
    struct otp_reply reply;

    ask(device, uc_traits(device)->has_ranges ? ROUTE_PROGRAM_MODE : ROUTE_BARE, UC_RANGE_ALL,
        start.length, &reply);
    bus_stop_chip(&device->bus);
    memcpy(start.bytes, reply.bytes, start.length);
    return start;
}

/* REV starts with a bank's version (UC8151d p24). No datasheet says whose, when both have one. */
static bool version_agrees(const struct otp_map *map, const uint8_t *otp,
                           const struct uc_answers *answers)
{
    for (size_t at = map->version.offset; at < whole_length(map); at += map->bank_size)
        if (memcmp(otp + at, answers->revision, map->version.length) == 0)
            return true;
    return otp_live_bank(map, otp, whole_length(map)) < 0 &&
           is_blank(answers->revision, map->version.length, UC_BLANK);
}

/* A check code in its place shows where the data start. A first revision may have only its key. */
static bool is_anchored(const struct otp_map *map, const uint8_t *otp)
{
    return otp_live_bank(map, otp, whole_length(map)) >= 0 || otp_has_built_in_vcom(map, otp);
}

/* Only a version can show that, since the dummy itself may look like a check code. */
static bool lacks_dummy(const struct otp_map *map, const struct otp_reply *reply)
{
    return !is_anchored(map, reply->bytes + 1) && is_anchored(map, reply->bytes) &&
           !is_blank(reply->answers.revision, map->version.length, UC_BLANK) &&
           version_agrees(map, reply->bytes, &reply->answers);
}

/* 00 counts, since a line that stayed low would not give the ff that follows. */
static bool dummy_is_driven(const struct otp_reply *reply)
{
    return reply->bytes[0] == 0x00 || !bus_may_be_floating(reply->bytes[0]);
}

/* Twice, because noise can spoil one byte. A dummy may be ff by chance, so it is asked for again.
 */
static bool answers_with_dummy(struct device *device, enum route route,
                               const struct otp_reply replies[2])
{
    int driven = dummy_is_driven(&replies[0]) + dummy_is_driven(&replies[1]);
    struct otp_reply again;

    for (int i = 0; i < DUMMY_TRIES && driven < 2; i++) {
        ask(device, route, UC_RANGE_ALL, 1, &again);
        driven += dummy_is_driven(&again);
    }
    return driven >= 2;
}

/*
 * A read of the whole may end with bank 0 and so hide the bank that wins. Where bank 1 seems blank,
 * it is asked for by its own range, which a chip that ignores ranges answers with bank 0.
 */
static void find_hidden_bank(struct device *device, struct otp_contents *contents)
{
    const struct otp_map *map = device->panel->controller->otp;
    uint8_t *second = contents->otp + map->bank_size;
    struct otp_reply reply;

    if (!uc_traits(device)->has_ranges || !is_blank(second, map->bank_size, UC_BLANK))
        return;
    ask(device, ROUTE_PROGRAM_MODE, UC_RANGE_OF_BANK(1), map->bank_size, &reply);
    if (memcmp(reply.bytes + 1, contents->otp, map->bank_size) != 0)
        memcpy(second, reply.bytes + 1, map->bank_size);
}

/* Returns whether the chip was seen to answer, and to start with its one dummy byte. */
static bool read_twice(struct device *device, enum route route, struct otp_contents *contents,
                       struct uc_answers *answers)
{
    const struct otp_map *map = device->panel->controller->otp;
    struct otp_contents again = {.otp_length = whole_length(map)};
    struct otp_reply replies[2];

    contents->otp_length = again.otp_length;
    ask(device, route, UC_RANGE_ALL, again.otp_length, &replies[0]);
    ask(device, route, UC_RANGE_ALL, again.otp_length, &replies[1]);
    *answers = replies[0].answers;

    size_t dummies = lacks_dummy(map, &replies[0]) ? 0 : 1;
    if (dummies == 0)
        driver_doubt(device, "the chip sends its OTP without the dummy byte of its datasheet");
    memcpy(contents->otp, replies[0].bytes + dummies, again.otp_length);
    memcpy(again.otp, replies[1].bytes + dummies, again.otp_length);
    if (dummies == 1) {
        find_hidden_bank(device, contents);
        find_hidden_bank(device, &again);
    }
    driver_compare_reads(device, contents, &again);
    if (is_anchored(map, again.otp))
        return true;
    return answers_with_dummy(device, route, replies);
}

void uc_read_otp(struct device *device, struct otp_contents *contents)
{
    const struct otp_map *map = device->panel->controller->otp;
    struct uc_answers answers;

    bool answered = read_twice(device, ROUTE_PROGRAM_MODE, contents, &answers);

    /* Outside program mode, a chip with ranges would read the one that a reset leaves. */
    if (is_blank(contents->otp, contents->otp_length, UC_BLANK) && !uc_traits(device)->has_ranges)
        answered |= read_twice(device, ROUTE_BARE, contents, &answers);
    bus_stop_chip(&device->bus);
    contents->is_unproved = !answered;
    if (!version_agrees(map, contents->otp, &answers))
        driver_doubt(device,
                     "the OTP cannot be read rightly, or this is a look-alike: the chip gives its "
                     "LUT version as %s, which "
                     "is in neither bank as read; 'epdprog qualify' writes a report to send back",
                     id_hex(answers.revision, map->version.length).text);
}

/* Which addresses a range stands for is inferred, so each that is to be burned is read first. */
void uc_prove_ranges(struct device *device, const struct burn_plan *plan)
{
    const struct otp_map *map = device->panel->controller->otp;
    struct otp_reply reply;

    for (size_t bank = 0; uc_traits(device)->has_ranges && bank < map->bank_count; bank++) {
        const uint8_t *present = plan->before.otp + bank * map->bank_size;
        const uint8_t *wanted = plan->after.otp + bank * map->bank_size;

        if (plan->step_count > 0 && memcmp(present, wanted, map->bank_size) == 0)
            continue;
        ask(device, ROUTE_PROGRAM_MODE, UC_RANGE_OF_BANK(bank), map->bank_size, &reply);
        if (memcmp(reply.bytes + 1, present, map->maker.offset) != 0)
            bus_fail(&device->bus, STATUS_REFUSED,
                     "bank %zu reads differently through its own range, so a burn might go to the "
                     "wrong addresses; 'epdprog qualify' writes a report to send back",
                     bank);
    }
    bus_stop_chip(&device->bus);
}
