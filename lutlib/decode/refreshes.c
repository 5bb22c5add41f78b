#include "lutlib/decode/refreshes.h"

#include <stdlib.h>

#include "lutlib/model/figures.h"

struct choosing {
    const struct replay *replay;
    struct entry *entries;               /* by snapshot; read only if some refresh has it */
    size_t chosen[REPLAY_MAX_SNAPSHOTS]; /* snapshots, in the order of their first refreshes */
    size_t count;
};

/* Not in the user's mode, which need not suit the refreshes that are only listed. */
static bool read_listed(struct choosing *choosing, struct target target, struct error *error)
{
    const struct replay *replay = choosing->replay;

    for (size_t i = 0; i < replay_count(replay); i++) {
        const struct snapshot *snapshot = replay_at(replay, i)->snapshot;
        struct entry *entry = snapshot ? &choosing->entries[snapshot - replay->snapshots] : NULL;

        if (!entry || entry->origin.refresh)
            continue;
        entry->program.target = target;
        choosing->chosen[choosing->count++] = (size_t)(snapshot - replay->snapshots);
        if (!snapshot_read(snapshot, i + 1, entry, MODE_UNKNOWN, NULL, error))
            return false;
    }
    return true;
}

static bool choose_number(struct choosing *choosing, size_t number, struct error *error)
{
    const struct replay *replay = choosing->replay;

    if (number > replay_count(replay))
        return FAIL(error, STATUS_USAGE, "there is no refresh %zu; the last is %zu", number,
                    replay_count(replay));

    const struct refresh_event *refresh = replay_at(replay, number - 1);
    if (!refresh->snapshot)
        return FAIL_AT(error, refresh->place, "refresh %zu runs %s; choose another", number,
                       refresh_kind_text(refresh->kind));
    choosing->chosen[0] = (size_t)(refresh->snapshot - replay->snapshots);
    choosing->count = 1;
    choosing->entries[choosing->chosen[0]].origin.refresh = number;
    return true;
}

/* Chips without a RAM for the old image learn it from a refresh in which every pixel rests. */
static bool only_rests(const struct entry *entry)
{
    struct figures figures;
    struct lut lut;

    program_decode_lut(&entry->program, &lut);
    figures_compute(&figures, &entry->program, &lut);
    for (enum lane lane = 0; lane < LANE_COUNT; lane++)
        if (figures.lanes[lane].frames_at[LEVEL_G] != figures.lanes[lane].frames)
            return false;
    return figures.frames > 0;
}

static void pass_over_rests(struct choosing *choosing, struct findings *notes)
{
    const struct replay *replay = choosing->replay;
    size_t left = choosing->count;
    size_t kept = 0;

    for (size_t i = 0; i < choosing->count; i++) {
        size_t index = choosing->chosen[i];

        if (left == 1 || !only_rests(&choosing->entries[index])) {
            choosing->chosen[kept++] = index;
            continue;
        }
        left--;
        findings_note(notes, snapshot_place(replay->controller->layout, &replay->snapshots[index]),
                      "left out refresh %zu, whose LUT drives no pixel",
                      choosing->entries[index].origin.refresh);
    }
    choosing->count = kept;
}

static bool drive_alike(const struct controller *controller, const struct snapshot *a,
                        const struct snapshot *b)
{
    for (const struct setting_register *known = controller->registers; known->length; known++)
        if (!commands_agree(snapshot_find(a, known->opcode), snapshot_find(b, known->opcode)))
            return false;
    return snapshots_share_lut(controller->layout, a, b);
}

/* Refreshes that differ only in other registers, such as the border's, are one waveform. */
static bool choose_only(struct choosing *choosing, struct findings *notes, struct error *error)
{
    const struct replay *replay = choosing->replay;
    size_t last = choosing->chosen[choosing->count - 1];

    for (size_t i = 0; i + 1 < choosing->count; i++) {
        size_t index = choosing->chosen[i];

        if (!drive_alike(replay->controller, &replay->snapshots[index], &replay->snapshots[last]) ||
            choosing->entries[index].program.mode != choosing->entries[last].program.mode)
            return FAIL(error, STATUS_INVALID,
                        "the refreshes run different waveforms; choose one with --refresh N");
    }
    if (choosing->count > 1)
        findings_note(
            notes, NO_PLACE,
            "took refresh %zu; the others have the same drive, but other registers differ",
            choosing->entries[last].origin.refresh);
    choosing->chosen[0] = last;
    choosing->count = 1;
    return true;
}

static bool choose(struct choosing *choosing, struct refresh_choice choice, struct findings *notes,
                   struct error *error)
{
    const struct replay *replay = choosing->replay;

    if (choosing->count == 0)
        return FAIL(error, STATUS_INVALID,
                    "there is no LUT here: %s takes it with command 0x%02x; check --for, and that "
                    "the recording starts before the chip is set up",
                    replay->controller->name, replay->controller->layout->tables[0].opcode);
    if (choice.number > 0)
        return choose_number(choosing, choice.number, error);
    pass_over_rests(choosing, notes);
    return choice.all || choose_only(choosing, notes, error);
}

static bool read_chosen(const struct choosing *choosing, struct document *document, enum mode mode,
                        struct findings *notes, struct error *error)
{
    if (!document_add_entries(document, choosing->count, error))
        return false;
    for (size_t i = 0; i < choosing->count; i++) {
        struct entry *entry = &document->entries[i];
        size_t index = choosing->chosen[i];

        entry->waveform = i;
        if (!snapshot_read(&choosing->replay->snapshots[index],
                           choosing->entries[index].origin.refresh, entry, mode, notes, error))
            return false;
    }
    return true;
}

bool document_from_replay(struct document *document, const struct replay *replay,
                          struct refresh_choice choice, enum mode mode, struct findings *notes,
                          struct error *error)
{
    struct choosing choosing = {
        .replay = replay, .entries = calloc(replay->snapshot_count + 1, sizeof(struct entry))};

    if (!choosing.entries)
        return FAIL_NO_MEMORY(error);
    bool ok = read_listed(&choosing, document->target, error) &&
              refreshes_list(replay, document->target, notes, error) &&
              choose(&choosing, choice, notes, error) &&
              read_chosen(&choosing, document, mode, notes, error);
    free(choosing.entries);
    return ok;
}
