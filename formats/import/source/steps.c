#include "formats/import/source/steps.h"

#include <stdio.h>

#include "formats/import/source/calls.h"
#include "formats/import/source/extent.h"
#include "formats/import/source/functions.h"
#include "formats/import/source/list.h"
#include "formats/import/source/name_index.h"
#include "formats/import/source/phrase.h"

#define FEWEST_BYTES_OF_TABLE 6
#define CONTROL_WORDS "if elif elseif else for foreach while except case"

struct outliner {
    struct caller caller;
    struct buffer functions;      /* struct function */
    struct buffer function_names; /* see name_index.h */
    struct buffer array_names;
    const struct lexeme *owner;

    size_t open_send; /* the step that data would go to, or 0 */
    struct buffer data;
    bool is_unknown;
    bool was_interrupted;          /* by a call that may have sent another command */
    const struct lexeme *call_end; /* of the last call that sent something */
};

/* Returns its index. After a lack of memory that is the first step's, and reading soon ends. */
static size_t add(struct source *source, struct step step)
{
    size_t index = steps_count(source);

    step.end = index + 1;
    buffer_append(&source->steps, &step, sizeof(step));
    source->out_of_memory |= source->steps.failed;
    return source->steps.failed ? 0 : index;
}

static void close_send(struct outliner *outliner)
{
    struct source *source = outliner->caller.source;
    struct step *send = step_at(source, outliner->open_send);

    if (outliner->open_send && !outliner->is_unknown &&
        source_spend(source, outliner->data.length)) {
        send->bytes = source_copy(source, buffer_text(&outliner->data), outliner->data.length);
        send->length = outliner->data.length;
    }
    source->out_of_memory |= outliner->data.failed;
    outliner->open_send = 0;
    outliner->is_unknown = outliner->was_interrupted = false;
    buffer_truncate(&outliner->data, 0);
}

/* How many bytes the call takes of its array, in all the turns of a loop around it. */
static size_t taken_length(const struct outliner *outliner, const struct call *call, size_t parent)
{
    const struct source *source = outliner->caller.source;
    const struct step *block = step_at(source, parent);
    size_t home = step_at(source, outliner->open_send)->parent;

    if (!call->array || outliner->data.length > 0 || outliner->is_unknown)
        return 0;
    if (phrase_is_empty(call->index))
        return parent == home ? call->counted_length : 0;
    if (parent == home)
        return extent_of_slice(&outliner->caller, call->index);
    return block->kind == STEP_BLOCK && block->parent == home
               ? extent_of_loop(&outliner->caller, block->at, call->index)
               : 0;
}

/* Data under a condition is left out: it is mostly sent instead of the rest, not after it. */
static bool is_new_piece(const struct outliner *outliner, const struct call *call,
                         const struct buffer *data, size_t parent)
{
    const struct source *source = outliner->caller.source;
    const struct step *send = step_at(source, outliner->open_send);
    const struct step *block = step_at(source, parent);
    bool is_loop = block->parent == send->parent && lexeme_is_among(block->at, "for foreach while");
    size_t zeros = 0;

    while (zeros < data->length && data->data[zeros] == 0)
        zeros++;
    if (call->array && (!send->array || call->array == send->array))
        return !send->array;
    if (outliner->was_interrupted || (parent != send->parent && !is_loop) ||
        send->at->branch != call->end[-1].branch)
        return false;
    return call->is_unknown || data->length > (send->piece_count > 0 ? zeros : 0);
}

static void follow_call(struct outliner *outliner, const struct lexeme *name, size_t parent)
{
    struct source *source = outliner->caller.source;
    struct buffer data = {0};
    struct call call = call_read(&outliner->caller, name, &data);

    /* After `write(0x2c, 0x36)`, `write(0x20)` is the next command. */
    if (call.kind == CALL_DATA && outliner->open_send && data.length == 1 && !call.array &&
        lexemes_equal(name, step_at(source, outliner->open_send)->at)) {
        call = (struct call){CALL_COMMAND, call.end, .opcode = data.data[0]};
        buffer_truncate(&data, 0);
    }
    if (call.kind != CALL_OTHER)
        outliner->call_end = call.end;
    else if (outliner->open_send && name >= outliner->call_end && !call_is_harmless(name))
        outliner->was_interrupted = true;
    if (call.kind == CALL_COMMAND) {
        close_send(outliner);
        outliner->open_send =
            add(source, (struct step){STEP_SEND, name, .parent = parent, .opcode = call.opcode});
    }
    if (call.kind != CALL_OTHER && outliner->open_send) {
        struct step *send = step_at(source, outliner->open_send);

        send->piece_count += is_new_piece(outliner, &call, &data, parent);
        /* Any further data makes the command longer than what was taken. */
        send->taken_length = taken_length(outliner, &call, parent);
        /* Data in a loop, an `if` or an #if of its own may be sent any number of times. */
        outliner->is_unknown |= call.is_unknown || outliner->was_interrupted ||
                                send->parent != parent || send->at->branch != name->branch ||
                                outliner->data.length > LIST_MAX_BYTES;
        if (!outliner->is_unknown)
            buffer_append(&outliner->data, data.data, data.length);
        send->literal_count += call.is_one_at_a_time ? data.length : 0;
        if (!send->array) {
            send->array = call.array;
            send->padded_length = call.padded_length;
        }
    }
    source->out_of_memory |= data.failed;
    buffer_free(&data);
}

static bool owners_equal(const struct lexeme *a, const struct lexeme *b)
{
    return a && b ? lexemes_equal(a, b) : a == b;
}

/* A method of the caller's own class goes before others of that name. */
static void add_calls(struct outliner *outliner, const struct lexeme *name, size_t parent)
{
    const struct function *functions = ITEMS(outliner->functions, const struct function);
    const struct lexeme *owner = lexeme_is(name - 1, "::") ? name - 2 : outliner->owner;
    struct source *source = outliner->caller.source;
    size_t count;
    const struct indexed_name *names = name_index_find(&outliner->function_names, name, &count);

    for (size_t i = 0; i < count && source_spend(source, 1); i++)
        if (count == 1 || owners_equal(functions[names[i].index].owner, owner))
            add(source, (struct step){STEP_CALL, name, .parent = parent, .target = names[i].index});
}

static void add_uses(struct outliner *outliner, const struct lexeme *name, size_t parent)
{
    struct source *source = outliner->caller.source;
    size_t count;
    const struct indexed_name *names = name_index_find(&outliner->array_names, name, &count);

    for (size_t i = 0; i < count && source_spend(source, 1); i++) {
        const struct array *array = arrays_begin(source) + names[i].index;
        /* A list in a call is named after its opcode, and is used just where it stands. */
        bool is_used = array->declared == name
                           ? array->opcode != NO_OPCODE
                           : name->kind == LEXEME_NAME && !array->is_spelled_out &&
                                 !array->is_in_call && caller_sees(&outliner->caller, name, array);

        if (is_used && array->is_in_call && outliner->open_send && name < outliner->call_end &&
            !step_at(source, outliner->open_send)->array)
            step_at(source, outliner->open_send)->array = array;
        if (is_used)
            add(source, (struct step){STEP_USE, name, .parent = parent, .array = array});
    }
}

static void follow_word(struct outliner *outliner, const struct lexeme *word, size_t parent)
{
    struct source *source = outliner->caller.source;

    if (word->kind == LEXEME_NAME && lexeme_is(word + 1, "(")) {
        follow_call(outliner, word, parent);
        add_calls(outliner, word, parent);
    }
    if (outliner->caller.function)
        add_uses(outliner, word, parent);
    if (word->kind == LEXEME_NAME && outliner->caller.function &&
        name_has_word(word, "reset rst swreset"))
        add(source, (struct step){STEP_RESET, word, .parent = parent});
}

/* In Go's `if err := send(); err != nil {`, the end of the statement that always runs, or NULL. */
static const struct lexeme *end_of_prelude(struct source *source, struct phrase code)
{
    if (source->language != LANGUAGE_GENERIC || !lexeme_is(code.at, "if") ||
        lexeme_is(code.at + 1, "("))
        return NULL;
    const struct lexeme *end = phrase_find(source, code, "{ ;");
    return end < code.end && lexeme_is(end, ";") ? end : NULL;
}

/* The end of the block that starts at `code.at`, or NULL. `*first` is where its contents start. */
static const struct lexeme *block_end(struct source *source, struct phrase code,
                                      const struct lexeme **first)
{
    const struct lexeme *word = code.at;
    struct phrase rest = {word + 1, code.end};
    struct phrase inside;

    *first = word + 1;
    if (language_indents(source->language))
        return word->starts_line && lexeme_is_among(word, CONTROL_WORDS)
                   ? end_of_indented(source, word, code.end)
                   : NULL;
    if (lexeme_is(word, "=>"))
        return phrase_take_group(source, &rest, "{", &inside) ? rest.at
                                                              : phrase_find(source, rest, ", ;");
    if (lexeme_is_among(word, "case default") &&
        (lexeme_is(word, "case") || lexeme_is(word + 1, ":")))
        return phrase_find(source, rest, "case default");
    if (!lexeme_is_among(word, CONTROL_WORDS " loop do"))
        return NULL;
    const struct lexeme *prelude_end = end_of_prelude(source, code);
    if (prelude_end)
        *first = rest.at = prelude_end + 1;
    /* Go's loops have semicolons outside brackets, and always braces. */
    rest.at = phrase_find(source, rest,
                          lexeme_is(word, "for") && !phrase_starts(rest, "(") ? "{" : "{ ;");
    phrase_take_group(source, &rest, "{", &inside);
    return rest.at;
}

static void outline(struct outliner *outliner, struct phrase code, size_t parent, size_t depth)
{
    struct source *source = outliner->caller.source;

    while (!phrase_is_empty(code) && source_spend(source, 1)) {
        const struct lexeme *first;
        const struct lexeme *end = depth < SOURCE_MAX_DEPTH && code.at->kind != LEXEME_NUMBER
                                       ? block_end(source, code, &first)
                                       : NULL;

        if (end) {
            outline(outliner, (struct phrase){code.at + 1, first}, parent, depth + 1);

            size_t block = add(source, (struct step){STEP_BLOCK, code.at, .parent = parent});

            outline(outliner, (struct phrase){first, end}, block, depth + 1);
            step_at(source, block)->end = steps_count(source);
            code.at = end;
        } else if (code.at++->kind != LEXEME_SIGN) {
            follow_word(outliner, code.at - 1, parent);
        }
    }
}

static void outline_top_level(struct outliner *outliner)
{
    const struct function *functions = ITEMS(outliner->functions, const struct function);
    struct source *source = outliner->caller.source;
    struct phrase rest = phrase_of_source(source);

    for (size_t i = 0; i < ITEM_COUNT(outliner->functions, struct function); i++) {
        outline(outliner, (struct phrase){rest.at, functions[i].name}, 0, 0);
        close_send(outliner);
        rest.at = functions[i].body.end;
    }
    outline(outliner, rest, 0, 0);
    close_send(outliner);
    step_at(source, 0)->end = steps_count(source);
}

static void outline_functions(struct outliner *outliner)
{
    const struct function *functions = ITEMS(outliner->functions, const struct function);
    size_t count = ITEM_COUNT(outliner->functions, struct function);
    struct source *source = outliner->caller.source;
    size_t *routines = arena_alloc(&source->arena, count + 1, sizeof(*routines));

    source->out_of_memory |= !routines;
    for (size_t i = 0; routines && i < count; i++) {
        outliner->caller.function = functions[i].name;
        outliner->owner = functions[i].owner;
        routines[i] = add(source, (struct step){STEP_ROUTINE, functions[i].name, functions[i].owner,
                                                .parent = steps_count(source)});
        outline(outliner, functions[i].body, routines[i], 0);
        close_send(outliner);
        step_at(source, routines[i])->end = steps_count(source);
    }
    for (size_t i = 0; routines && i < steps_count(source); i++)
        if (step_at(source, i)->kind == STEP_CALL)
            step_at(source, i)->target = routines[step_at(source, i)->target];
}

static void outline_source(struct source *source)
{
    struct outliner outliner = {.caller = {source, NULL, &outliner.array_names}};

    buffer_truncate(&source->steps, 0);
    add(source, (struct step){.kind = STEP_ROUTINE, .at = phrase_of(&source->lexemes).at});
    functions_find(source, &outliner.functions);
    for (size_t i = 0; i < ITEM_COUNT(outliner.functions, struct function); i++)
        name_index_add(&outliner.function_names, ITEMS(outliner.functions, struct function)[i].name,
                       i);
    for (const struct array *array = arrays_begin(source); array < arrays_end(source);
         array += 1 + array->row_count)
        if (*array->name)
            name_index_add(&outliner.array_names, array->declared,
                           (size_t)(array - arrays_begin(source)));
    name_index_sort(&outliner.function_names);
    name_index_sort(&outliner.array_names);
    source->out_of_memory |= outliner.function_names.failed || outliner.array_names.failed;
    if (!source->out_of_memory) {
        outline_top_level(&outliner);
        outline_functions(&outliner);
    }
    buffer_free(&outliner.functions);
    buffer_free(&outliner.function_names);
    buffer_free(&outliner.array_names);
    buffer_free(&outliner.data);
}

/* Adds an array for each command that is spelled out in calls and is long enough to be a table. */
static bool add_spelled_arrays(struct source *source)
{
    size_t before = source->arrays.length;

    for (size_t i = 0; i < steps_count(source); i++) {
        const struct step *send = step_at(source, i);
        char name[sizeof("command_ff")];

        if (send->kind != STEP_SEND || send->opcode == NO_OPCODE ||
            send->literal_count < FEWEST_BYTES_OF_TABLE)
            continue;
        const struct lexeme *function = step_routine(source, send)->at;
        snprintf(name, sizeof(name), "command_%02x", (uint8_t)send->opcode);
        struct array array = {
            .name = source_copy_text(source, name, sizeof(name) - 1),
            .scope = source_copy_text(source, function->text, function->length),
            .declared = send->at,
            .place = lexeme_place(send->at),
            .branch = send->at->branch,
            .opcode = send->opcode,
            .bytes = send->bytes,
            .is_spelled_out = true,
            .length = send->bytes ? send->length : send->literal_count,
            .problem = send->bytes ? NULL
                                   : "some of its bytes are sent in a loop, under a condition or "
                                     "from a variable; have the program print them as hex",
        };
        array.listed = array.length;
        array.problem_place = array.place;
        buffer_append(&source->arrays, &array, sizeof(array));
    }
    return source->arrays.length > before;
}

bool steps_read(struct source *source, struct error *error)
{
    size_t work_done = source->work_done;

    if (source->language == LANGUAGE_DEVICETREE)
        return true;
    outline_source(source);
    /* The steps point into the arrays, which may now have moved. */
    if (source_spend(source, 0) && add_spelled_arrays(source)) {
        source->work_done = work_done;
        outline_source(source);
    }
    /* The arrays are worth having without it. */
    if (!source_spend(source, 0))
        buffer_truncate(&source->steps, 0);
    source->work_done = work_done;
    return source_check(source, error);
}
