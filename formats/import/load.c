#include "formats/import/load.h"

#include "formats/bytes/guess_controller.h"
#include "formats/emit/command_names.h"
#include "formats/import/sends.h"
#include "formats/import/stream.h"
#include "lutlib/decode/from_bytes.h"
#include "lutlib/otp/otp.h"
#include "formats/import/loading.h"

/* A three-colour refresh does not use every table. */
static bool may_be_missing(const struct layout *layout, int index)
{
    const enum row_name *rows = layout->modes[MODE_TRICOLOUR].rows;

    return index < 0 || (rows && rows[layout->tables[index].lane] == ROW_NONE);
}

/* Some drivers send lut_bb with the opcode of table wb. The chip goes by the opcode. */
static struct piece table_as_sent(const struct loading *loading, enum uc_table table)
{
    const struct piece *tables = loading->candidate->tables;
    struct piece named = tables[table];
    uint8_t opcode = uc_table_opcode(table);
    struct piece sent = named;
    size_t count = 0;

    if (table == UC_TABLE_BORDER && !named.array && !named.matched_by)
        return loading_find_border(loading);
    if (table == UC_TABLE_BORDER || named.is_assigned ||
        (named.array && named.array->opcode != NO_OPCODE))
        return named;
    for (size_t i = 0; i < UC_TABLE_COUNT; i++) {
        if (!tables[i].array || !sends_with(loading->source, tables[i].array, opcode))
            continue;
        sent = tables[i];
        count++;
    }
    if (count > 1)
        findings_note(loading->notes, sent.array->place,
                      "%zu of these tables are sent with 0x%02x, so their names decide; to read "
                      "another, give --symbol %s=NAME",
                      count, opcode, uc_table_name(table));
    if (count != 1 || sent.array == named.array)
        return named;
    findings_note(loading->notes, sent.array->place,
                  "despite its name, '%s' is sent with 0x%02x, and is read so", sent.array->name,
                  opcode);
    sent.matched_by = "the opcode that it is sent with";
    return sent;
}

static bool send_table(struct loading *loading, enum uc_table table, struct error *error)
{
    const struct controller *controller = loading->controller;
    const struct array *first = loading->candidate->whole.array;
    struct piece piece = table_as_sent(loading, table);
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

    return loading_send(loading, opcode, piece, error);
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

/* Zephyr resets the chip before a profile, and cannot set the line width: see docs/outputs.md. */
static void settle_line_width(struct loading *loading, const struct array *lut)
{
    const struct controller *controller = loading->controller;
    const struct line_clock *clock = controller->line_clock;
    size_t count;

    if (!clock)
        return;
    const char *dummy = command_name_find(controller, clock->dummy_opcode)->property;
    const char *width = command_name_find(controller, clock->width_opcode)->property;
    const struct array *given = loading_only_array(loading->source, width, lut, &count);

    if (given)
        findings_note(loading->notes, given->place,
                      "Zephyr sends any '%s' as 0x01; leave it out to keep the reset value", width);
    else if (loading_only_array(loading->source, dummy, lut, &count))
        loading->sent.commands[loading->sent.count++] = (struct command){
            clock->width_opcode, controller_register(controller, clock->width_opcode)->reset, 1,
            lut->place};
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
            loading_only_array(loading->source, name->property, lut, &count))
            findings_note(loading->notes, lut->place,
                          "'%s' is not read, since it may be only a part of command 0x%02x",
                          name->property, opcode);
        if (!has_property(loading->controller, (uint8_t)opcode))
            continue;
        const struct array *property =
            loading_only_array(loading->source, name->property, lut, &count);
        if (count > 1)
            return FAIL_AT(error, lut->place, "'%s' is given %zu times beside this LUT; keep one",
                           name->property, count);
        if (property && !loading_send(loading, (uint8_t)opcode, piece_of(property), error))
            return false;
    }
    settle_line_width(loading, lut);
    return true;
}

static bool send_joined(struct loading *loading, struct error *error)
{
    struct piece piece = loading->candidate->whole;

    if (!loading_send(loading, loading->controller->layout->tables[0].opcode, piece, error) ||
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
        [CANDIDATE_JOINED] = send_joined,
        [CANDIDATE_TABLES] = send_tables,
        [CANDIDATE_STREAM] = loading_send_stream,
        [CANDIDATE_COMMAND_LIST] = loading_send_listed,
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
