#include "lutlib/decode/replay.h"

#include <string.h>

#include "lutlib/model/otp_map.h"

static bool matches(struct command_pattern pattern, const struct command *command)
{
    return command->opcode == pattern.opcode &&
           (pattern.mask == 0 ||
            (command->length > 0 && pattern_has_byte(pattern, *command->data)));
}

static bool is_window_refresh(const struct controller *controller, uint8_t opcode)
{
    return controller->windows && opcode == controller->windows->refresh_opcode;
}

bool replay_activates(const struct controller *controller, const struct command *command)
{
    const struct protocol *protocol = controller->family->protocol;

    for (size_t i = 0; i < protocol->activation_count; i++)
        if (matches(protocol->activations[i], command))
            return true;
    /* Drivers send it with one byte while they set the chip up, and expect no refresh. */
    return is_window_refresh(controller, command->opcode) &&
           command->length >= controller->windows->window_bytes;
}

bool replay_keeps(const struct controller *controller, uint8_t opcode)
{
    const struct family *family = controller->family;

    return !controller_takes_image_with(controller, opcode) &&
           !is_window_refresh(controller, opcode) &&
           !memchr(family->protocol->passing_opcodes, opcode,
                   family->protocol->passing_opcode_count);
}

size_t replay_count(const struct replay *replay)
{
    return replay->refreshes.length / sizeof(struct refresh_event);
}

struct refresh_event *replay_at(const struct replay *replay, size_t index)
{
    return (struct refresh_event *)(void *)replay->refreshes.data + index;
}

struct refresh_event *replay_running(const struct replay *replay)
{
    struct refresh_event *last =
        replay->is_refreshing ? replay_at(replay, replay_count(replay) - 1) : NULL;

    return last && last->busy_seconds < 0 ? last : NULL;
}

static size_t count_tables(const struct replay *replay)
{
    size_t count = 0;

    for (size_t i = 0; i < replay->held_count; i++)
        count += layout_find_table(replay->controller->layout, replay->held[i].opcode) >= 0;
    return count;
}

static bool keep_snapshot(struct replay *replay, struct lut_fate fate, const struct snapshot **kept,
                          struct error *error)
{
    struct snapshot now = {replay->held, replay->held_count, fate};

    replay->waiting_tables = 0;
    for (*kept = replay->snapshots; *kept < replay->snapshots + replay->snapshot_count; ++*kept)
        if (snapshots_equal(*kept, &now))
            return true;
    if (replay->snapshot_count == REPLAY_MAX_SNAPSHOTS)
        return FAIL_AT(error, replay->held[now.count - 1].place,
                       "there are more than %d different LUTs and settings; cut the input shorter",
                       REPLAY_MAX_SNAPSHOTS);
    now.commands = arena_copy(&replay->arena, replay->held, now.count * sizeof(*replay->held));
    replay->snapshots[replay->snapshot_count++] = now;
    return now.commands || FAIL_NO_MEMORY(error);
}

static bool lose_waiting_lut(struct replay *replay, struct lut_fate fate, struct error *error)
{
    return !replay->waiting_tables || keep_snapshot(replay, fate, &replay->lost, error);
}

bool replay_reset(struct replay *replay, struct place place, struct error *error)
{
    const struct protocol *protocol = replay->controller->family->protocol;

    if (!lose_waiting_lut(replay, (struct lut_fate){FATE_RESET, place, 0}, error))
        return false;
    replay->held_count = 0;
    replay->control =
        (struct command){protocol->selects_otp.opcode, &protocol->control_reset, 1, NO_PLACE};
    replay->was_reset = true;
    replay->has_otp_lut = replay->is_refreshing = false;
    return true;
}

static bool is_in_otp_slot(const struct controller *controller, uint8_t opcode)
{
    for (size_t i = 0; controller->otp && i < controller->otp->layout.byte_count; i++)
        if (controller->otp->layout.bytes[i].opcode == opcode)
            return true;
    return layout_find_table(controller->layout, opcode) >= 0 ||
           (opcode != 0 && memchr(controller->tail, opcode, sizeof(controller->tail)));
}

static void load_from_otp(struct replay *replay)
{
    size_t count = 0;

    for (size_t i = 0; i < replay->held_count; i++)
        if (!is_in_otp_slot(replay->controller, replay->held[i].opcode))
            replay->held[count++] = replay->held[i];
    replay->held_count = count;
    replay->has_otp_lut = true;
}

static bool add_refresh(struct replay *replay, struct refresh_event refresh, struct error *error)
{
    if (replay_count(replay) == REPLAY_MAX_REFRESHES)
        return FAIL_AT(error, refresh.place,
                       "there are more than %d refreshes; cut the input shorter",
                       REPLAY_MAX_REFRESHES);
    buffer_append(&replay->refreshes, &refresh, sizeof(refresh));
    replay->lost = NULL;
    return buffer_check(&replay->refreshes, error);
}

static enum refresh_kind lut_in_force(const struct replay *replay)
{
    size_t tables = count_tables(replay);

    if (tables == 0 && replay->has_otp_lut)
        return REFRESH_OTP;
    if (tables == 0)
        return replay->was_reset ? REFRESH_NO_LUT : REFRESH_UNSEEN_LUT;
    if (tables < replay->controller->layout->table_count && replay->is_excerpt &&
        !replay->was_reset)
        return REFRESH_UNSEEN_LUT;
    return REFRESH_SENT_LUT;
}

/* While the control register is unknown, the chip is taken to refresh with what it was sent. */
static bool activate(struct replay *replay, struct place place, double seconds, struct error *error)
{
    const struct protocol *protocol = replay->controller->family->protocol;
    const struct command *control = &replay->control;
    bool uses_otp = matches(protocol->selects_otp, control);
    struct refresh_event refresh = {REFRESH_OTP, NULL, place, seconds, TIME_UNKNOWN};

    replay->is_refreshing = false;
    if (uses_otp) {
        struct lut_fate fate = {FATE_OTP, place_is_known(control->place) ? control->place : place,
                                *control->data};

        if (!lose_waiting_lut(replay, fate, error))
            return false;
        if (protocol->loading_bits)
            load_from_otp(replay);
    }
    if (control->length > 0 && !protocol_displays(protocol, *control->data))
        return true;
    refresh.kind = uses_otp ? REFRESH_OTP : lut_in_force(replay);
    refresh.snapshot = replay->lost;
    if (refresh.kind == REFRESH_SENT_LUT &&
        !keep_snapshot(replay, (struct lut_fate){.kind = FATE_RUNS}, &refresh.snapshot, error))
        return false;
    replay->waiting_tables = 0;
    replay->is_refreshing = add_refresh(replay, refresh, error);
    return replay->is_refreshing;
}

static bool hold(struct replay *replay, struct command command, struct error *error)
{
    int table = layout_find_table(replay->controller->layout, command.opcode);
    struct command *held = replay->held;

    if (table >= 0 && command.length == 0)
        return true;
    if (command.length > REPLAY_MAX_BYTES)
        return FAIL_AT(error, command.place,
                       "command 0x%02x has %zu bytes, far more than %s takes with it; check --for",
                       command.opcode, command.length, replay->controller->name);
    while (held < replay->held + replay->held_count && held->opcode != command.opcode)
        held++;

    bool is_new = held == replay->held + replay->held_count;
    bool is_same = !is_new && commands_agree(held, &command);
    unsigned bit = table >= 0 ? 1U << table : 0;
    if (!is_same && (replay->waiting_tables & bit) &&
        !lose_waiting_lut(replay, (struct lut_fate){FATE_REPLACED, command.place, 0}, error))
        return false;
    replay->waiting_tables |= bit;
    replay->lacks_start |= bit && !replay->was_reset;
    if (is_same)
        return true;
    command.data = arena_copy(&replay->arena, command.data, command.length);
    *held = command;
    replay->held_count += is_new;
    return command.data || FAIL_NO_MEMORY(error);
}

bool replay_command(struct replay *replay, struct command command, double seconds,
                    struct error *error)
{
    const struct controller *controller = replay->controller;
    const struct protocol *protocol = controller->family->protocol;

    if (matches(protocol->soft_reset, &command) || matches(protocol->deep_sleep, &command))
        return replay_reset(replay, command.place, error);
    if (replay_activates(controller, &command))
        return activate(replay, command.place, seconds, error);
    if (command.opcode == protocol->selects_otp.opcode && command.length > 0) {
        replay->control_byte = *command.data;
        replay->control = (struct command){command.opcode, &replay->control_byte, 1, command.place};
    }
    return !replay_keeps(controller, command.opcode) || hold(replay, command, error);
}

static bool runs_somewhere(const struct replay *replay, const struct snapshot *snapshot)
{
    for (const struct snapshot *other = replay->snapshots;
         other < replay->snapshots + replay->snapshot_count; other++)
        if (other->fate.kind == FATE_RUNS &&
            snapshots_share_lut(replay->controller->layout, other, snapshot))
            return true;
    return false;
}

/* Whether the input ends between or within the commands of the LUT that is waiting. */
static bool ends_within_lut(const struct replay *replay)
{
    return replay->is_excerpt &&
           replay->waiting_tables != (1U << replay->controller->layout->table_count) - 1;
}

/* Drivers set a chip up more often than they need to, so a LUT that runs at all is not lost. */
bool replay_end(struct replay *replay, struct findings *notes, struct error *error)
{
    bool is_listed[REPLAY_MAX_SNAPSHOTS] = {false};
    bool is_spare[REPLAY_MAX_SNAPSHOTS] = {false};
    bool has_refreshed = replay_count(replay) > 0;

    if (replay->waiting_tables && ends_within_lut(replay))
        findings_note(notes, NO_PLACE, "left out the last LUT, of which only a part was captured");
    else if (!lose_waiting_lut(replay, (struct lut_fate){.kind = FATE_UNSEEN}, error))
        return false;
    if (replay->lost && !runs_somewhere(replay, replay->lost) &&
        !add_refresh(
            replay,
            (struct refresh_event){REFRESH_NOT_STARTED, replay->lost,
                                   snapshot_place(replay->controller->layout, replay->lost),
                                   TIME_UNKNOWN, TIME_UNKNOWN},
            error))
        return false;
    for (size_t i = 0; i < replay->snapshot_count; i++)
        is_spare[i] = replay->snapshots[i].fate.kind != FATE_RUNS &&
                      runs_somewhere(replay, &replay->snapshots[i]);
    for (size_t i = 0; i < replay_count(replay); i++) {
        const struct snapshot **snapshot = &replay_at(replay, i)->snapshot;

        if (*snapshot && is_spare[*snapshot - replay->snapshots])
            *snapshot = NULL;
        if (*snapshot)
            is_listed[*snapshot - replay->snapshots] = true;
    }
    for (size_t i = 0; has_refreshed && i < replay->snapshot_count; i++)
        if (!is_listed[i] && !is_spare[i])
            findings_note(notes, snapshot_place(replay->controller->layout, &replay->snapshots[i]),
                          "left out a LUT that gives way to another before any refresh");
    return true;
}

void replay_free(struct replay *replay)
{
    buffer_free(&replay->refreshes);
    arena_free(&replay->arena);
}
