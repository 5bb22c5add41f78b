#include "programmer/ledger/tally.h"

#include <stdlib.h>
#include <string.h>

static void spell(struct buffer *spelling, const struct tally_key *key)
{
    buffer_truncate(spelling, 0);
    buffer_append(spelling, key->numbers, sizeof(key->numbers));
    for (size_t i = 0; i < TALLY_NAMES; i++) {
        buffer_puts(spelling, key->names[i] ? key->names[i] : "");
        buffer_put(spelling, '\0');
    }
}

static bool append_row(struct tally_table *table, struct tally_key key)
{
    if (table->count == table->capacity) {
        size_t capacity = 2 * table->capacity + 16;
        struct tally_row *rows = realloc(table->rows, capacity * sizeof(*rows));

        if (!rows)
            return false;
        table->rows = rows;
        table->capacity = capacity;
    }
    for (size_t i = 0; i < TALLY_NAMES; i++)
        if (key.names[i] && !(key.names[i] = arena_copy_text(&table->names, key.names[i])))
            return false;
    if (!table->places)
        table->places = json_object();
    table->rows[table->count] = (struct tally_row){.key = key};
    return json_object_setn_new_nocheck(table->places, buffer_text(&table->spelling),
                                        table->spelling.length,
                                        json_integer((json_int_t)table->count++)) == 0;
}

struct tally_row *tally_add(struct tally_table *table, struct tally_key key, double first,
                            double second)
{
    spell(&table->spelling, &key);

    const json_t *place =
        json_object_getn(table->places, buffer_text(&table->spelling), table->spelling.length);
    table->failed = table->failed || table->spelling.failed || (!place && !append_row(table, key));
    if (table->failed)
        return NULL;

    struct tally_row *row =
        &table->rows[place ? (size_t)json_integer_value(place) : table->count - 1];
    row->count++;
    row->sums[0] += first;
    row->sums[1] += second;
    return row;
}

void tally_free(struct tally_table *table)
{
    for (size_t i = 0; i < table->count; i++)
        buffer_free(&table->rows[i].values);
    free(table->rows);
    json_decref(table->places);
    buffer_free(&table->spelling);
    arena_free(&table->names);
}
