#include "formats/import/source/calls.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "formats/import/name_words.h"
#include "formats/import/source/evaluate.h"
#include "formats/import/source/call_data.h"
#include "formats/import/source/phrase.h"
#include "formats/import/source/scan.h"
#include "formats/import/source/branches.h"
#include "formats/import/source/definitions.h"
#include "formats/import/source/staged.h"
#include "formats/import/uc_names.h"

#define COMMAND_WORDS                                                                              \
    "command cmd comm reg register sendcommand writecommand sendcmd writecmd writereg wrcmd "      \
    "sendcom writecom wrcom sendcomm writecomm instruction"
#define DATA_WORDS "data dat param parameter senddata writedata wrdata"
#define SENDING_WORDS "write send transfer tx"
#define OTHER_WORDS "read get digital analog gpio pin serial print log delay "
#define OTHER_DEVICES "iic twi wire touch pmic tps"
#define PACING_WORDS                                                                               \
    "wait busy sleep start begin end enable disable select cs dc high low debug printf yield"
#define WIDE_WORDS "16 32 word repeat repeated times fill"
#define BUS_WORDS                                                                                  \
    "self this spi bus dev device epd display panel handle ctx interface io delay drv driver"

bool name_has_word(const struct lexeme *name, const char *words)
{
    char text[81];

    snprintf(text, sizeof(text), "%.*s", LEXEME_TEXT(name));
    return name->kind == LEXEME_NAME && identifier_has_word(text, words);
}

bool caller_sees(const struct caller *caller, const struct lexeme *name, const struct array *array)
{
    const struct lexeme *function = caller->function;
    bool is_attribute = lexeme_is_among(name - 1, ". ->");

    if (branches_exclude(caller->source, array->branch, name->branch))
        return false;
    if (*array->scope && !is_attribute)
        return function && lexeme_is(function, array->scope);
    /* A parameter or a local name hides the file's own. */
    for (struct definition *each = NULL;
         function && !is_attribute && (each = definition_next(caller->source, name, each));)
        if (each->site.scope == function &&
            (each->kind == DEFINITION_VARIABLE || each->kind == DEFINITION_CONSTANT))
            return false;
    return true;
}

bool caller_number(const struct caller *caller, struct phrase phrase, int64_t *number)
{
    struct error ignored;

    return !phrase_is_empty(phrase) &&
           evaluate_as_written(caller->source, phrase,
                               scan_site(caller->source, phrase.at, caller->function), number,
                               &ignored);
}

static void skip_bus(struct source *source, struct phrase *arguments)
{
    for (struct phrase rest = *arguments; !phrase_is_empty(rest); *arguments = rest) {
        struct phrase first = phrase_split(source, &rest, ",");
        char text[81];

        snprintf(text, sizeof(text), "%.*s", LEXEME_TEXT(first.end - 1));
        if (phrase_is_empty(first) || phrase_is_empty(rest) ||
            !word_is_among(text + (*text == '_'), BUS_WORDS))
            return;
    }
}

/* Whatever it is called, the `sd` of `command(sd, 0x2c, data, 1)` is no opcode. */
static void skip_handle(const struct caller *caller, struct phrase *arguments)
{
    struct phrase rest = *arguments;
    struct phrase first = phrase_split(caller->source, &rest, ",");
    struct phrase after = rest;
    struct phrase opcode = phrase_split(caller->source, &after, ",");
    struct phrase data = phrase_split(caller->source, &after, ",");
    int64_t number;

    if (phrase_length(first) == 1 && islower((unsigned char)*first.at->text) &&
        !name_has_word(first.at, COMMAND_WORDS " op opcode") && !phrase_is_empty(after) &&
        caller_number(caller, opcode, &number) && !caller_number(caller, first, &number) &&
        !caller_number(caller, data, &number))
        *arguments = rest;
}

/* A number, a list of one byte such as b"\x2c", or else a name such as LUT_WHITE_TO_BLACK. */
static int opcode_of(const struct caller *caller, struct phrase argument)
{
    struct call unwanted = {0};
    struct buffer found = {0};
    int64_t opcode = NO_OPCODE;
    char name[81];

    if (phrase_is_empty(argument))
        return NO_OPCODE;
    if (caller_number(caller, argument, &opcode))
        return opcode >= 0 && opcode <= UINT8_MAX ? (int)opcode : NO_OPCODE;
    opcode = NO_OPCODE;
    if (call_take_list(caller, argument, &unwanted, &found)) {
        opcode = found.length == 1 ? found.data[0] : NO_OPCODE;
    } else if (!unwanted.array && name_has_word(argument.end - 1, "lut")) {
        snprintf(name, sizeof(name), "%.*s", LEXEME_TEXT(argument.end - 1));
        enum uc_table table = uc_table_in_name(name, &found);
        opcode = table == UC_TABLE_NONE ? NO_OPCODE : uc_table_opcode(table);
    }
    buffer_free(&found);
    return (int)opcode;
}

static bool is_for_other_device(const struct lexeme *name)
{
    char text[81];

    snprintf(text, sizeof(text), "%.*s", LEXEME_TEXT(name));
    return name_has_word(name, OTHER_WORDS " " OTHER_DEVICES) || strstr(text, "i2c") ||
           strstr(text, "I2C");
}

bool call_is_harmless(const struct lexeme *name)
{
    return name_has_word(name, OTHER_WORDS " " PACING_WORDS) ||
           lexeme_is_among(name, "if for while sizeof");
}

static enum call_kind kind_of(const struct caller *caller, const struct lexeme *name,
                              struct phrase arguments)
{
    struct phrase rest = arguments;
    struct phrase first = phrase_split(caller->source, &rest, ",");
    struct phrase second = phrase_split(caller->source, &rest, ",");
    int64_t opcode;

    if (phrase_is_empty(first) || is_for_other_device(name) ||
        (lexeme_is(name - 1, ".") && is_for_other_device(name - 2)))
        return CALL_OTHER;
    if (name_has_word(name, COMMAND_WORDS) ||
        (name_has_word(name, "com") && name_has_word(name, SENDING_WORDS) &&
         phrase_is_empty(second)))
        return CALL_COMMAND;
    if (name_has_word(name, DATA_WORDS))
        return CALL_DATA;
    if (!name_has_word(name, SENDING_WORDS))
        return CALL_OTHER;
    if (phrase_is_empty(second) || !caller_number(caller, first, &opcode))
        return CALL_DATA;
    /* write(0x2c, [0x36]) is a command, but write(4, 1) may well be a pin. */
    if (name_has_word(name, "send") || name_has_word(first.end - 1, COMMAND_WORDS))
        return CALL_COMMAND;
    return caller_number(caller, second, &opcode) ? CALL_OTHER : CALL_COMMAND;
}

struct call call_read(const struct caller *caller, const struct lexeme *name, struct buffer *data)
{
    struct phrase rest = scan_from(caller->source, name + 1);
    struct call call = {.opcode = NO_OPCODE};
    struct phrase arguments;

    if (!phrase_starts(rest, "(") ||
        !name_has_word(name, COMMAND_WORDS " " DATA_WORDS " " SENDING_WORDS) ||
        !phrase_take_group(caller->source, &rest, "(", &arguments))
        return call;
    skip_bus(caller->source, &arguments);
    call.end = rest.at;
    call.kind = kind_of(caller, name, arguments);
    if (call.kind == CALL_COMMAND) {
        skip_handle(caller, &arguments);
        call.opcode = opcode_of(caller, phrase_split(caller->source, &arguments, ","));
    }
    if (call.kind != CALL_OTHER && !phrase_is_empty(arguments))
        call.is_unknown = !(staged_take(caller, name, arguments, data) ||
                            call_take_data(caller, arguments, &call, data)) ||
                          name_has_word(name, WIDE_WORDS);
    return call;
}
