/* Loading the candidates that are lists of commands. */
#include <string.h>

#include "formats/bytes/guess_controller.h"
#include "formats/import/loading.h"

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

bool loading_send_listed(struct loading *loading, struct error *error)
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
            else if (!loading_send(loading, (uint8_t)row->opcode, piece_of(row), error))
                return false;
            continue;
        }
        const struct array *array =
            loading_only_array(loading->source, row->refers_to, list, &count);

        if (strcmp(row->refers_to, "NULL") == 0 || (array && !array->problem && !array->length))
            loading->sent.commands[loading->sent.count++] =
                (struct command){.opcode = (uint8_t)row->opcode, .place = row->place};
        else if (!array)
            return FAIL_AT(error, row->place, "there are %zu arrays called '%s', not one", count,
                           row->refers_to);
        else if (!loading_send(loading, (uint8_t)row->opcode, piece_of(array), error))
            return false;
    }
    if (has_data)
        keep_waveform(loading, "a row for each");
    else
        findings_note(loading->usual_notes, list->place, "read the %zu commands that '%s' lists",
                      list->row_count, list->name);
    return true;
}

bool loading_send_stream(struct loading *loading, struct error *error)
{
    struct piece piece = loading->candidate->whole;
    const struct array *array = piece.array;
    struct stream *sent = &loading->sent;

    if (!loading_admit(loading, array, error))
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
