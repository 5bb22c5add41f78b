#include "lutlib/decode/snapshot.h"

#include <string.h>

#include "lutlib/decode/from_bytes.h"

bool commands_agree(const struct command *a, const struct command *b)
{
    if (!a || !b)
        return a == b;
    return a->length == b->length && (a->length == 0 || memcmp(a->data, b->data, a->length) == 0);
}

const struct command *snapshot_find(const struct snapshot *snapshot, uint8_t opcode)
{
    for (size_t i = 0; i < snapshot->count; i++)
        if (snapshot->commands[i].opcode == opcode)
            return &snapshot->commands[i];
    return NULL;
}

bool snapshots_share_lut(const struct layout *layout, const struct snapshot *a,
                         const struct snapshot *b)
{
    for (const struct table *table = layout->tables; table < layout->tables + layout->table_count;
         table++)
        if (!commands_agree(snapshot_find(a, table->opcode), snapshot_find(b, table->opcode)))
            return false;
    return true;
}

bool snapshots_equal(const struct snapshot *a, const struct snapshot *b)
{
    if (a->count != b->count || a->fate.kind != b->fate.kind)
        return false;
    for (size_t i = 0; i < a->count; i++)
        if (!commands_agree(&a->commands[i], snapshot_find(b, a->commands[i].opcode)))
            return false;
    return true;
}

struct place snapshot_place(const struct layout *layout, const struct snapshot *snapshot)
{
    for (size_t i = 0; i < snapshot->count; i++)
        if (layout_find_table(layout, snapshot->commands[i].opcode) >= 0)
            return snapshot->commands[i].place;
    return NO_PLACE;
}

bool snapshot_read(const struct snapshot *snapshot, size_t refresh, struct entry *entry,
                   enum mode mode, struct findings *notes, struct error *error)
{
    entry->origin.holds = holds_any_command;
    entry->origin.fate = snapshot->fate;
    entry->origin.refresh = refresh;
    if (entry_from_commands(entry, snapshot->commands, snapshot->count, mode, notes, error))
        return true;
    error_prefix(error, "refresh %zu: ", refresh);
    return false;
}
