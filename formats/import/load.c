#include "formats/import/load.h"

#include <string.h>

#include "formats/bytes/guess_controller.h"
#include "formats/emit/command_names.h"
#include "formats/import/sends.h"
#include "formats/import/stream.h"
#include "lutlib/decode/from_bytes.h"
#include "lutlib/otp/otp.h"

struct loading {
    struct source *source;
    const struct controller *controller;
    const struct candidate *candidate;
    struct findings *notes;
    struct findings *usual_notes; /* on what went as usual; may be NULL where `notes` is not */
    bool is_lone_table;
    struct stream sent; /* what the chip is sent */
};

static bool is_blank(const struct array *array)
{
    return array->listed == 0 || (array->listed == 1 && array->bytes[0] == 0);
}

static bool admit(const struct loading *loading, const struct array *array, struct error *error)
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

static bool send(struct loading *loading, uint8_t opcode, struct piece piece, struct error *error)
{
    const struct array *array = piece.array;
    struct stream *sent = &loading->sent;
    size_t padded = piece.length == array->length ? sends_padded_length(loading->source, array) : 0;

    if (!admit(loading, array, error))
        return false;
    struct command command = {opcode, array->bytes + piece.start, piece.length, array->place};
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

/* A three-colour refresh does not use every table. */
static bool may_be_missing(const struct layout *layout, int index)
{
    const enum row_name *rows = layout->modes[MODE_TRICOLOUR].rows;

    return index < 0 || (rows && rows[layout->tables[index].lane] == ROW_NONE);
}

static bool send_table(struct loading *loading, enum uc_table table, struct error *error)
{
    const struct controller *controller = loading->controller;
    const struct array *first = loading->candidate->whole.array;
    struct piece piece = loading->candidate->tables[table];
    const char *name = uc_table_name(table);
    uint8_t opcode = uc_table_opcode(table);
    int index = layout_find_table(controller->layout, opcode);

    if (!piece.array)
        return piece.matched_by || loading->is_lone_table ||
               may_be_missing(controller->layout, index) ||
               FAIL_AT(error, first->place,
                       "no array that goes with '%s' is named like table %s (0x%02x); give "
                       "--symbol %s=NAME, or --symbol %s=none if it is not sent",
                       first->name, name, opcode, name, name);
    if (index < 0 && table != UC_TABLE_BORDER)
        return FAIL_AT(error, piece.array->place,
                       "'%s' would be table %s (0x%02x), which %s does not have; check --for, or "
                       "give --symbol %s=none",
                       piece.array->name, name, opcode, controller->name, name);

    bool has_opcode = !piece.array->problem && piece.length > UC_GROUP_BYTES &&
                      piece.length % 2 == 1 && piece.array->bytes[piece.start] == opcode;
    piece.start += has_opcode;
    piece.length -= has_opcode;
    findings_note(loading->usual_notes, piece.array->place, "'%s' is table %s (0x%02x), by %s",
                  piece.array->name, name, opcode, piece.matched_by);
    if (piece.array->opcode == NO_OPCODE)
        sends_compare(loading->source, piece.array, table, loading->notes);
    return send(loading, opcode, piece, error);
}

static bool send_tables(struct loading *loading, struct error *error)
{
    const struct array *first = loading->candidate->whole.array;

    if (loading->is_lone_table)
        findings_note(
            loading->notes, first->place,
            "'%s' is the only one of the %zu tables of %s here, so the other rows are empty",
            first->name, loading->controller->layout->table_count, loading->controller->name);
    for (enum uc_table table = 0; table < UC_TABLE_COUNT; table++)
        if (!send_table(loading, table, error))
            return false;
    return true;
}

/* NULL unless there is exactly one. */
static const struct array *only_array(const struct source *source, const char *name,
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

/* A start-up sequence also resets, powers up and refreshes. None of that is waveform. */
static void keep_waveform(struct loading *loading, const char *form)
{
    const struct array *array = loading->candidate->whole.array;
    struct stream *sent = &loading->sent;
    struct buffer left_out = {0};
    size_t kept = 0;

    for (size_t i = 0; i < sent->count; i++) {
        if (fit_is_waveform_command(loading->controller, sent->commands[i].opcode))
            sent->commands[kept++] = sent->commands[i];
        else
            buffer_printf(&left_out, " 0x%02x", sent->commands[i].opcode);
    }
    sent->count = kept;
    findings_note(loading->usual_notes, array->place, "read '%s' as commands (%s)%s%s", array->name,
                  form, left_out.length ? "; left out as no part of a waveform:" : "",
                  buffer_text(&left_out));
    buffer_free(&left_out);
}

static bool send_listed(struct loading *loading, struct error *error)
{
    const struct array *list = loading->candidate->whole.array;

    bool has_data = false;

    for (const struct array *row = list + 1; row <= list + list->row_count; row++) {
        size_t count;

        if (!row->refers_to) {
            has_data = true;
            if (row->length == 0 ||
                !fit_is_waveform_command(loading->controller, (uint8_t)row->opcode))
                loading->sent.commands[loading->sent.count++] =
                    (struct command){.opcode = (uint8_t)row->opcode, .place = row->place};
            else if (!send(loading, (uint8_t)row->opcode, piece_of(row), error))
                return false;
            continue;
        }
        const struct array *array = only_array(loading->source, row->refers_to, list, &count);

        if (strcmp(row->refers_to, "NULL") == 0 || (array && !array->problem && !array->length))
            loading->sent.commands[loading->sent.count++] =
                (struct command){.opcode = (uint8_t)row->opcode, .place = row->place};
        else if (!array)
            return FAIL_AT(error, row->place, "there are %zu arrays called '%s', not one", count,
                           row->refers_to);
        else if (!send(loading, (uint8_t)row->opcode, piece_of(array), error))
            return false;
    }
    if (has_data)
        keep_waveform(loading, "a row for each");
    else
        findings_note(loading->usual_notes, list->place, "read the %zu commands that '%s' lists",
                      list->row_count, list->name);
    return true;
}

static bool send_stream(struct loading *loading, struct error *error)
{
    struct piece piece = loading->candidate->whole;
    const struct array *array = piece.array;
    struct stream *sent = &loading->sent;

    if (!admit(loading, array, error))
        return false;
    stream_parse(loading->controller, array->bytes + piece.start, piece.length, sent);
    if (sent->is_ambiguous)
        return FAIL_AT(error, array->place,
                       "'%s' is a sequence of commands, but its counts add up in two ways; cut out "
                       "the LUT with --symbol '%s[FROM:TO]'",
                       array->name, array->name);
    const struct command *long_one = stream_count_with_delay_bit(sent);
    if (long_one)
        findings_note(loading->notes, array->place,
                      "CircuitPython reads the count 0x%02zx of command 0x%02x as %zu bytes and a "
                      "delay; if this is for "
                      "it, use two-byte counts",
                      long_one->length, long_one->opcode, long_one->length & INT8_MAX);
    for (size_t i = 0; i < sent->count; i++)
        sent->commands[i].place = array->place;
    keep_waveform(loading, sent->form);
    return true;
}

static bool check_joined(const struct loading *loading, struct error *error)
{
    const struct layout *layout = loading->controller->layout;
    struct piece piece = loading->candidate->whole;
    const char *name = piece.array->name;

    if (loading->candidate->is_exact)
        return true;
    if (stream_seems_broken(layout, piece.array->bytes + piece.start, piece.length))
        return FAIL_AT(error, piece.array->place,
                       "'%s' looks like a sequence of commands, but its counts do not add up; mend "
                       "them, or cut out the LUT with --symbol '%s[FROM:TO]'",
                       name, name);
    if (fit_is_far_too_long(loading->controller, piece.length))
        return FAIL_AT(
            error, piece.array->place,
            "'%s' has %zu bytes, which is no LUT for %s: that takes %zu; check --for, or cut "
            "it out with --symbol '%s[FROM:TO]'",
            name, piece.length, loading->controller->name, layout_size(layout), name);
    if (layout->table_count > 1)
        return FAIL_AT(error, piece.array->place,
                       "'%s' has %zu bytes, not the %zu of %s's tables, so where each starts is "
                       "unknown; check --for, or cut them out with --symbol 'TABLE=%s[FROM:TO]'",
                       name, piece.length, layout_size(layout), loading->controller->name, name);
    return true;
}

/* Zephyr's bindings say what the properties beside a LUT mean. */
static bool has_property(const struct controller *controller, uint8_t opcode)
{
    const struct command_name *name = command_name_find(controller, opcode);

    return name && name->property && name->type != PROPERTY_LAST_BYTE &&
           layout_find_table(controller->layout, opcode) < 0 &&
           opcode != uc_table_opcode(UC_TABLE_BORDER);
}

static bool send_properties(struct loading *loading, struct error *error)
{
    const struct array *lut = loading->candidate->whole.array;

    for (unsigned opcode = 0; opcode <= UINT8_MAX; opcode++) {
        const struct command_name *name = command_name_find(loading->controller, (uint8_t)opcode);
        size_t count;

        if (!name)
            continue;
        if (name->type == PROPERTY_LAST_BYTE &&
            only_array(loading->source, name->property, lut, &count))
            findings_note(loading->notes, lut->place,
                          "'%s' is not read, since it may be only a part of command 0x%02x",
                          name->property, opcode);
        if (!has_property(loading->controller, (uint8_t)opcode))
            continue;
        const struct array *property = only_array(loading->source, name->property, lut, &count);
        if (count > 1)
            return FAIL_AT(error, lut->place, "'%s' is given %zu times beside this LUT; keep one",
                           name->property, count);
        if (property && !send(loading, (uint8_t)opcode, piece_of(property), error))
            return false;
    }
    return true;
}

static bool send_joined(struct loading *loading, struct error *error)
{
    struct piece piece = loading->candidate->whole;

    if (!send(loading, loading->controller->layout->tables[0].opcode, piece, error) ||
        (loading->candidate->kind != CANDIDATE_OTP && !check_joined(loading, error)))
        return false;
    findings_note(loading->usual_notes, piece.array->place, "read the %zu bytes of '%s'",
                  piece.length, piece.array->name);
    return true;
}

/* With other arrays about, a set of one is more likely a set whose names were not understood. */
static bool is_lone_table(const struct search *search, const struct candidate *candidate)
{
    size_t tables = 0;

    for (const struct array *array = arrays_begin(search->source);
         array < arrays_end(search->source); array += 1 + array->row_count)
        tables += array->length >= UC_GROUP_BYTES && array->length <= LUT_MAX_BYTES;
    return candidate->kind == CANDIDATE_TABLES && tables == 1;
}

/* Several tables in one array are sent as one command each. */
static bool take_joined_tables(struct loading *loading, struct entry *entry, enum mode mode,
                               struct error *error)
{
    const struct layout *layout = loading->controller->layout;
    struct stream *sent = &loading->sent;
    struct command joined = sent->commands[0];
    size_t opcodes = joined.length > layout_size(layout);

    if (sent->count == 1 || sent->count + layout->table_count > STREAM_MAX_COMMANDS)
        return entry_from_bytes(entry, joined.data, joined.length, joined.place, mode,
                                loading->notes, error);
    for (size_t i = 0; i < layout->table_count; i++)
        sent->commands[sent->count++] =
            (struct command){layout->tables[i].opcode,
                             joined.data + layout_table_offset(layout, i) + opcodes * (i + 1),
                             layout->tables[i].length, joined.place};
    return entry_from_commands(entry, sent->commands + 1, sent->count - 1, mode, loading->notes,
                               error);
}

static bool has_tail(const struct loading *loading)
{
    size_t length = loading->sent.commands[0].length;

    return loading->candidate->kind == CANDIDATE_JOINED &&
           (controller_has_tail_at(loading->controller, length) ||
            controller_has_tail_at(loading->controller, length - 1));
}

bool load_candidate(const struct search *search, const struct candidate *candidate, enum mode mode,
                    struct setup_choice *setup, struct document *document, struct findings *notes,
                    struct error *error)
{
    static bool (*const senders[])(struct loading *, struct error *) = {
        [CANDIDATE_JOINED] = send_joined, [CANDIDATE_TABLES] = send_tables,
        [CANDIDATE_STREAM] = send_stream, [CANDIDATE_COMMAND_LIST] = send_listed,
        [CANDIDATE_OTP] = send_joined,
    };
    struct loading loading = {search->source,
                              search->controller,
                              candidate,
                              notes,
                              setup->is_terse ? NULL : notes,
                              is_lone_table(search, candidate),
                              {0}};
    const struct command *first = loading.sent.commands;
    bool is_list = candidate->kind == CANDIDATE_STREAM || candidate->kind == CANDIDATE_COMMAND_LIST;
    bool is_profile = search->source->language == LANGUAGE_DEVICETREE && !is_list;

    if (!senders[candidate->kind](&loading, error))
        return false;
    if (candidate->kind == CANDIDATE_OTP)
        return otp_read(first->data, first->length, mode, NULL, document, notes, error);
    if (!document_add_entries(document, 1, error) ||
        (is_profile && !send_properties(&loading, error)) ||
        (search->source->language != LANGUAGE_DEVICETREE &&
         !setup_add(search, candidate, has_tail(&loading), setup, &loading.sent, notes, error)))
        return false;
    if (candidate->kind == CANDIDATE_JOINED && loading.controller->layout->table_count > 1)
        return take_joined_tables(&loading, document->entries, mode, error);
    if (!entry_from_commands(document->entries, first, loading.sent.count, mode, notes, error))
        return false;
    if (is_list || is_profile)
        document->entries->origin.holds = is_list ? holds_any_command : has_property;
    return true;
}
