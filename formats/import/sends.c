#include "formats/import/sends.h"

#include <stdio.h>

#include "formats/import/name_words.h"
#include "formats/import/source/evaluate.h"
#include "formats/import/source/phrase.h"
#include "formats/import/source/scan.h"

/* Room for the head of a loop between the command and its data. */
#define FARTHEST_COMMAND 40

static bool sends_command(const struct lexeme *name)
{
    char text[81];

    if (name->kind != LEXEME_NAME || !lexeme_is(name + 1, "("))
        return false;
    snprintf(text, sizeof(text), "%.*s", LEXEME_TEXT(name));
    return identifier_has_word(text, "command cmd");
}

static enum uc_table table_sent_before(struct source *source, const struct lexeme *use)
{
    const struct lexeme *call = use - 1;
    struct error ignored;
    int64_t opcode;

    for (; !sends_command(call); call--)
        if (call->kind == LEXEME_END || use - call > FARTHEST_COMMAND)
            return UC_TABLE_NONE;

    /* Rust's drivers pass the bus first. */
    struct phrase arguments = {call + 2, use};
    arguments.end = phrase_find(source, arguments, "");
    while (!phrase_is_empty(arguments))
        if (evaluate_as_written(source, phrase_split(source, &arguments, ","),
                                scan_site(source, call, NULL), &opcode, &ignored))
            return uc_table_with_opcode((int)MIN(MAX(opcode, 0), UINT8_MAX));
    return UC_TABLE_NONE;
}

void sends_compare(struct source *source, const struct array *array, enum uc_table table,
                   struct findings *notes)
{
    struct phrase all = phrase_of_source(source);
    enum uc_table other = UC_TABLE_NONE;
    struct place place = NO_PLACE;

    for (const struct lexeme *at = all.at; at < all.end && source_spend(source, 1); at++) {
        if (!lexeme_is(at, array->name) || at->line == array->place.line)
            continue;
        enum uc_table sent = table_sent_before(source, at);
        if (sent == table)
            return;
        if (other == UC_TABLE_NONE) {
            other = sent;
            place = lexeme_place(at);
        }
    }
    if (other != UC_TABLE_NONE)
        findings_note(notes, place,
                      "but this seems to send '%s' with 0x%02x; to read it so, give --symbol %s=%s",
                      array->name, uc_table_opcode(other), uc_table_name(other), array->name);
}
