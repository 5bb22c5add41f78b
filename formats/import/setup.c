#include "formats/import/setup.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "formats/bytes/guess_controller.h"
#include "formats/import/route.h"
#include "lutlib/base/names.h"
#include "formats/import/name_words.h"
#include "lutlib/model/protocol.h"

struct setup {
    struct route route;
    struct setup_choice *choice;
    struct stream *sent;
    struct findings *notes;
    struct buffer taken; /* for the note */
    bool has_tail;
    bool was_used[INPUT_MAX_LISTED];
};

void setup_take_choices(const char *const symbols[], const char *arrays[INPUT_MAX_LISTED + 1],
                        struct setup_choice *choice)
{
    const char **names = choice->names;

    for (; *symbols; symbols++) {
        if (strncasecmp(*symbols, SETUP_PREFIX, strlen(SETUP_PREFIX)) == 0)
            *names++ = *symbols + strlen(SETUP_PREFIX);
        else
            *arrays++ = *symbols;
    }
    *names = *arrays = NULL;
}

static bool is_in_tail(const struct setup *setup, uint8_t opcode)
{
    const struct controller *controller = setup->route.search->controller;

    return setup->has_tail && opcode != 0 &&
           memchr(controller->tail, opcode, sizeof(controller->tail));
}

static bool is_sent(const struct stream *sent, uint8_t opcode)
{
    for (size_t i = 0; i < sent->count; i++)
        if (sent->commands[i].opcode == opcode)
            return true;
    return false;
}

static void find_at_line(struct route *route, unsigned long line, uint8_t opcode,
                         struct writes *writes)
{
    struct source *source = route->search->source;
    struct write write;

    for (size_t i = 0; i < steps_count(source); i++) {
        const struct step *step = step_at(source, i);

        if (step->kind == STEP_SEND && step->opcode == opcode && step->at->line == line)
            writes_add(writes, write_of_send(source, step));
    }
    for (const struct array *array = arrays_begin(source); array < arrays_end(source); array++)
        if (array->place.line == line &&
            write_of_array(source, route->search->controller, array, opcode, &write))
            writes_add(writes, write);
}

/* A later choice goes before an earlier one. Returns whether any names a function or an array. */
static bool find_chosen(struct setup *setup, uint8_t opcode, struct writes *writes)
{
    bool names_whole = false;

    for (size_t i = 0; setup->choice->names[i]; i++) {
        const char *name = setup->choice->names[i];
        struct writes found = {0};

        if (isdigit((unsigned char)*name))
            find_at_line(&setup->route, strtoul(name, NULL, 10), opcode, &found);
        else
            names_whole |= route_within(&setup->route, name, opcode, &found);
        setup->was_used[i] |= found.count > 0;
        if (found.count > 0)
            *writes = found;
    }
    return names_whole;
}

static void take(struct setup *setup, uint8_t opcode, const struct write *write)
{
    if (!write->bytes) {
        if (!is_in_tail(setup, opcode))
            findings_note(
                setup->notes, write->place,
                "command 0x%02x is not read, since its data is known only while the program runs",
                opcode);
    } else if (setup->sent->count < STREAM_MAX_COMMANDS) {
        setup->sent->commands[setup->sent->count++] =
            (struct command){opcode, write->bytes, write->length, write->place};
        buffer_printf(&setup->taken, "%s0x%02x (line %u)", setup->taken.length ? ", " : "", opcode,
                      write->place.line);
    }
}

static void list_setups(const struct setup *setup, uint8_t opcode, const struct writes *writes)
{
    struct buffer list = {0};

    for (const struct write *write = writes->items; write < writes->items + writes->count;
         write++) {
        buffer_puts(&list, list.length ? ", " : "");
        if (write->bytes)
            buffer_put_hex(&list, write->bytes, write->length);
        else
            buffer_puts(&list, "a variable");
        buffer_printf(&list, "%s%.*s (line %u)", write->within->length ? " in " : "",
                      LEXEME_TEXT(write->within), write->place.line);
    }
    findings_note(setup->notes, setup->route.lut->whole.array->place,
                  "it is not plain which set-up goes with this LUT, so command 0x%02x is %s; "
                  "choose with --symbol " SETUP_PREFIX "NAME or " SETUP_PREFIX "LINE from: %s%s",
                  opcode, setup->choice->tries_each ? "checked with each value" : "not read",
                  buffer_text(&list), writes->overflowed ? ", and more that are not read" : "");
    buffer_free(&list);
}

/* A set-up that has the chip run its OTP waveform is not the LUT's, if there is another. */
static void drop_otp_setups(const struct controller *controller, uint8_t opcode,
                            struct writes *writes)
{
    struct command_pattern otp = controller->family->protocol->selects_otp;
    size_t kept = 0;

    for (size_t i = 0; opcode == otp.opcode && i < writes->count; i++)
        if (!writes->items[i].bytes || !pattern_has_byte(otp, *writes->items[i].bytes))
            writes->items[kept++] = writes->items[i];
    if (kept > 0)
        writes->count = kept;
}

static void add_register(struct setup *setup, uint8_t opcode)
{
    struct setup_choice *choice = setup->choice;
    struct writes writes = {0};
    bool is_settled = find_chosen(setup, opcode, &writes);
    bool is_plain = true;

    bool is_chosen = writes.count > 0;

    if (!is_chosen)
        route_near(&setup->route, opcode, &writes);
    if (writes.count == 0 && !is_in_tail(setup, opcode)) {
        route_anywhere(&setup->route, opcode, &writes);
        is_plain = !setup->route.is_reset;
        if ((is_settled && (writes.count > 1 || !is_plain)) ||
            (!is_plain && writes.count == 1 && !writes.items->bytes))
            return;
    }
    drop_otp_setups(setup->route.search->controller, opcode, &writes);
    if (writes.count == 1 && is_plain && (is_chosen || !writes.items->is_unsure)) {
        take(setup, opcode, writes.items);
    } else if (writes.count > 0) {
        list_setups(setup, opcode, &writes);
        choice->turns = MAX(choice->turns, writes.count);
        if (choice->tries_each)
            take(setup, opcode, &writes.items[MIN(choice->turn, writes.count - 1)]);
    }
}

/* Rust's drivers, for one, keep their opcodes in another file. */
static void note_unknown_opcodes(const struct setup *setup)
{
    const struct source *source = setup->route.search->source;

    for (size_t i = 0; !setup->has_tail && i < steps_count(source); i++) {
        const struct step *step = step_at(source, i);

        if (step->kind == STEP_SEND && step->opcode == NO_OPCODE && step->length > 0) {
            findings_note(setup->notes, lexeme_place(step->at),
                          "the opcode of this command is not in this file, so any settings that it "
                          "sends are not read; "
                          "give --set NAME=VALUE");
            return;
        }
    }
}

static void note_unread_sequences(const struct setup *setup)
{
    const struct source *source = setup->route.search->source;

    for (const struct array *array = arrays_begin(source);
         setup->taken.length == 0 && array < arrays_end(source); array += 1 + array->row_count)
        if (array->problem && array->row_count == 0 && array->length >= UC_GROUP_BYTES &&
            identifier_has_word(array->name, "init setup"))
            findings_note(setup->notes, array->problem_place,
                          "any settings in '%s' are not read: %s", array->name, array->problem);
}

static bool check_choices(const struct setup *setup, struct error *error)
{
    for (size_t i = 0; setup->choice->names[i]; i++)
        if (!setup->was_used[i])
            return FAIL(error, STATUS_USAGE,
                        "--symbol " SETUP_PREFIX
                        "%s: no function, array or line of that name sends a setting; "
                        "leave it out to see what there is",
                        setup->choice->names[i]);
    return source_check(setup->route.search->source, error);
}

bool setup_add(const struct search *search, const struct candidate *lut, bool has_tail,
               struct setup_choice *choice, struct stream *sent, struct findings *notes,
               struct error *error)
{
    const struct controller *controller = search->controller;
    struct setup setup = {.choice = choice, .sent = sent, .notes = notes, .has_tail = has_tail};

    choice->turns = 1;
    if (names_find(choice->names, "none") >= 0)
        return true;
    if (steps_count(search->source) == 0)
        findings_note(notes, NO_PLACE,
                      "the functions take too much work to follow, so the settings that they send "
                      "are not read");
    bool ok = route_start(&setup.route, search, lut, error);
    for (unsigned opcode = 0; ok && opcode <= UINT8_MAX; opcode++)
        if (fit_is_waveform_command(controller, (uint8_t)opcode) &&
            layout_find_table(controller->layout, (uint8_t)opcode) < 0 &&
            !is_sent(sent, (uint8_t)opcode))
            add_register(&setup, (uint8_t)opcode);
    if (ok && setup.taken.length > 0 && !choice->is_terse)
        findings_note(notes, lut->whole.array->place, "took the settings that the driver sends: %s",
                      buffer_text(&setup.taken));
    note_unknown_opcodes(&setup);
    if (lut->kind != CANDIDATE_STREAM || sent->count <= controller->layout->table_count)
        note_unread_sequences(&setup);
    ok = ok && check_choices(&setup, error);
    route_free(&setup.route);
    buffer_free(&setup.taken);
    return ok;
}
