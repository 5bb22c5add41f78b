#include "formats/import/loading.h"

#include <string.h>

#include "formats/import/sends.h"

static bool is_blank(const struct array *array)
{
    return array->listed == 0 || (array->listed == 1 && array->bytes[0] == 0);
}

bool loading_admit(const struct loading *loading, const struct array *array, struct error *error)
{
    if (array->problem) {
        error_set(error, STATUS_INVALID, array->problem_place, "in '%s': %s", array->name,
                  array->problem);
        return false;
    }
    if (array->listed == 0 || (array->changed_at && is_blank(array)))
        return FAIL_AT(error, array->place,
                       "'%s' is filled while the program runs, and code is never run; have the "
                       "program print the bytes as hex",
                       array->name);
    if (array->changed_at && !loading->candidate->is_chosen)
        return FAIL_AT(error, array->place,
                       "'%s' is changed at line %u while the program runs; to read the values "
                       "that it starts with, give --symbol %s",
                       array->name, array->changed_at, array->name);
    if (array->changed_at)
        findings_note(loading->notes, array->place,
                      "'%s' is changed at line %u; these are the values that it starts with",
                      array->name, array->changed_at);
    if (array->copy_changed_at && !array->changed_at)
        findings_note(
            loading->notes, array->place,
            "a copy of '%s' is changed at line %u; these are the values that it starts with",
            array->name, array->copy_changed_at);
    if (array->listed < array->length)
        findings_note(loading->notes, array->place,
                      "'%s' lists %zu of its %zu values; the compiler makes the rest 0",
                      array->name, array->listed, array->length);
    if (array->size_is_unknown)
        findings_note(loading->notes, array->place,
                      "the declared size of '%s' is not in this file; took its %zu values",
                      array->name, array->length);
    return true;
}

/* Bytes beyond the table's own length make no difference, unless they are settings that are unused.
 */
static size_t length_as_sent(const struct loading *loading, uint8_t opcode, struct piece piece)
{
    const struct layout *layout = loading->controller->layout;
    const struct array *array = piece.array;
    int table = layout_find_table(layout, opcode);
    size_t fewest;
    size_t most;

    if (table < 0 || piece.length != array->length ||
        (layout->table_count > 1 && loading->candidate->kind == CANDIDATE_JOINED))
        return piece.length;
    sends_lengths(loading->source, array, opcode, &fewest, &most);
    if (most > array->length)
        findings_note(
            loading->notes, array->place,
            "the driver sends %zu bytes of '%s', which has only %zu; the rest is whatever "
            "follows it in memory",
            most, array->name, array->length);
    bool leaves_tail =
        fewest < array->length && controller_has_tail_at(loading->controller, array->length) &&
        sends_only_start(loading->source, array, opcode, layout->tables[table].length);
    if (fewest == 0 || (fewest >= MIN(array->length, layout->tables[table].length) && !leaves_tail))
        return piece.length;
    findings_note(loading->notes, array->place, "%s only %zu of the %zu bytes of '%s'%s",
                  fewest == most ? "the driver sends" : "one of the driver's calls sends", fewest,
                  array->length, array->name, fewest == most ? ", and it is read so" : "");
    return fewest == most ? fewest : piece.length;
}

/* A list that is short of its table may be only one of the pieces that the driver sends. */
static bool join_pieces(const struct loading *loading, struct piece piece, struct command *command,
                        struct error *error)
{
    const struct layout *layout = loading->controller->layout;
    const struct array *array = piece.array;
    int table = layout_find_table(layout, command->opcode);
    bool is_known;

    if (table < 0 || piece.length != array->length ||
        command->length >= layout->tables[table].length)
        return true;
    const struct step *send =
        sends_among_pieces(loading->source, array, command->opcode, &is_known);
    if (!send)
        return true;
    if (!is_known)
        return FAIL_AT(error, lexeme_place(send->at),
                       "'%s' is only a part of this command's data, and the rest is known only "
                       "while the program runs; have the program print the bytes as hex",
                       array->name);
    command->data = send->bytes;
    command->length = send->length;
    findings_note(loading->notes, lexeme_place(send->at),
                  "'%s' is only a part of this command's data; all its %zu bytes are read",
                  array->name, send->length);
    return true;
}

bool loading_send(struct loading *loading, uint8_t opcode, struct piece piece, struct error *error)
{
    const struct array *array = piece.array;
    struct stream *sent = &loading->sent;
    size_t padded = piece.length == array->length ? sends_padded_length(loading->source, array) : 0;

    if (!loading_admit(loading, array, error))
        return false;
    struct command command = {opcode, array->bytes + piece.start,
                              length_as_sent(loading, opcode, piece), array->place};
    if (padded == 0 && !join_pieces(loading, piece, &command, error))
        return false;
    if (padded > piece.length && sent->length + padded <= sizeof(sent->data)) {
        command.data = memcpy(sent->data + sent->length, command.data, command.length);
        command.length = padded;
        sent->length += padded;
        findings_note(loading->usual_notes, array->place,
                      "the driver fills '%s' up to %zu bytes with zeros", array->name, padded);
    }
    sent->commands[sent->count++] = command;
    return true;
}

const struct array *loading_only_array(const struct source *source, const char *name,
                                       const struct array *beside, size_t *count)
{
    const struct array *found = NULL;

    *count = 0;
    for (const struct array *array = arrays_begin(source); array < arrays_end(source); array++) {
        if (strcmp(array->name, name) == 0 && strcmp(array->scope, beside->scope) == 0) {
            found = array;
            ++*count;
        }
    }
    return *count == 1 ? found : NULL;
}
