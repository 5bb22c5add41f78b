#include "formats/import/route.h"

#include <string.h>

#include "formats/import/source/calls.h"
#include "formats/import/source/branches.h"
#include "lutlib/model/protocol.h"

#define SLEEP_WORDS "sleep hibernate off down shutdown exit deinit stop close suspend"
#define START_WORDS "init initialize initialise begin setup start configure"

enum {
    HAS_LUT = 1, /* the step mentions this LUT, or leads to a mention */
    HAS_OTHER_LUT = 2,
    HAS_RESET = 4,
    VISITED = 8,
};

static struct source *source_of(const struct route *route)
{
    return route->search->source;
}

static void mark_arrays(struct route *route, const struct candidate *candidate, uint8_t mark)
{
    const struct array *first = arrays_begin(source_of(route));

    route->array_marks[candidate->whole.array - first] = mark;
    for (size_t i = 0; i < UC_TABLE_COUNT; i++)
        if (candidate->tables[i].array)
            route->array_marks[candidate->tables[i].array - first] = mark;
}

/* A row, such as waves[1], goes by the name of its table. */
static uint8_t marks_of_use(const struct route *route, const struct array *array)
{
    const uint8_t *marks = route->array_marks + (array - arrays_begin(source_of(route)));

    if (memchr(marks, HAS_LUT, 1 + array->row_count))
        return HAS_LUT;
    return memchr(marks, HAS_OTHER_LUT, 1 + array->row_count) ? HAS_OTHER_LUT : 0;
}

/* One pass takes the marks up through a routine's blocks, and over one call. */
static bool spread_marks(struct route *route)
{
    struct source *source = source_of(route);
    bool changed = false;

    for (size_t i = steps_count(source); i-- > 0;) {
        const struct step *step = step_at(source, i);

        if (step->kind == STEP_CALL)
            route->marks[i] |= route->marks[step->target];
        changed |= (route->marks[i] & ~route->marks[step->parent]) != 0;
        route->marks[step->parent] |= route->marks[i];
    }
    return changed;
}

/* By a call that is named so, or by a command that does nothing else. */
static bool resets(const struct controller *controller, const struct step *step)
{
    struct command_pattern soft_reset = controller->family->protocol->soft_reset;

    return step->kind == STEP_RESET ||
           (step->kind == STEP_SEND && step->opcode == soft_reset.opcode && !soft_reset.mask);
}

bool route_start(struct route *route, const struct search *search, const struct candidate *lut,
                 struct error *error)
{
    struct source *source = search->source;
    size_t count = steps_count(source);

    *route = (struct route){.search = search, .lut = lut};
    route->marks = arena_alloc(&route->arena, count + 1, 1);
    route->summaries = arena_alloc(&route->arena, count + 1, sizeof(struct writes *));
    route->array_marks =
        arena_alloc(&route->arena, ITEM_COUNT(source->arrays, struct array) + 1, 1);
    if (!route->marks || !route->summaries || !route->array_marks)
        return FAIL_NO_MEMORY(error);
    for (size_t i = 0; i < candidates_count(search); i++)
        mark_arrays(route, candidate_at(search, i), HAS_OTHER_LUT);
    mark_arrays(route, lut, HAS_LUT);
    for (size_t i = 0; i < count; i++) {
        const struct step *step = step_at(source, i);

        route->marks[i] = step->kind == STEP_USE             ? marks_of_use(route, step->array)
                          : resets(search->controller, step) ? HAS_RESET
                                                             : 0;
    }
    for (size_t pass = 0; pass < SOURCE_MAX_DEPTH && spread_marks(route); pass++)
        continue;
    return true;
}

void route_free(struct route *route)
{
    arena_free(&route->arena);
}

static void start_search(struct route *route, uint8_t opcode)
{
    route->opcode = opcode;
    for (size_t i = 0; i < steps_count(source_of(route)); i++) {
        route->marks[i] &= (uint8_t)~VISITED;
        route->summaries[i] = NULL;
    }
}

static bool is_for_sleep(const struct step *step)
{
    return step->kind == STEP_ROUTINE && name_has_word(step->at, SLEEP_WORDS);
}

static bool is_for_other_lut(const struct route *route, size_t index)
{
    return (route->marks[index] & (HAS_LUT | HAS_OTHER_LUT)) == HAS_OTHER_LUT;
}

static bool is_compiled_with_lut(const struct route *route, const struct step *step)
{
    return !branches_exclude(source_of(route), step->at->branch, route->lut->whole.array->branch);
}

/* What the step itself writes. */
static void add_own(struct route *route, const struct step *step, struct writes *writes)
{
    struct write write;

    if (step->kind == STEP_SEND && step->opcode == route->opcode)
        writes_add(writes, write_of_send(source_of(route), step));
    else if (step->kind == STEP_USE && step->array->declared != step->at &&
             write_of_array(source_of(route), route->search->controller, step->array, route->opcode,
                            &write))
        writes_add(writes, write);
}

/* Whether the step always writes the register, given that it may. */
static bool is_sure(const struct route *route, size_t index)
{
    const struct source *source = source_of(route);
    const struct step *step = step_at(source, index);

    if (!branch_encloses(source, step->at->branch, route->lut->whole.array->branch))
        return false;
    if (step->kind != STEP_CALL)
        return step->kind != STEP_BLOCK;
    /* Each overload has a step of its own, side by side. */
    if (step[-1].kind == STEP_CALL && step[-1].at == step->at)
        return false;
    for (size_t i = step->target + 1; i < step_at(source, step->target)->end;
         i = step_at(source, i)->end)
        if (step_at(source, i)->kind == STEP_SEND && step_at(source, i)->opcode == route->opcode &&
            !step_at(source, i)->at->branch)
            return true;
    return false;
}

static void walk(struct route *route, size_t index, size_t from, size_t depth,
                 struct writes *writes);

static void add_called(struct route *route, size_t routine, size_t depth, struct writes *writes)
{
    struct writes **summary = &route->summaries[routine];

    if (is_for_sleep(step_at(source_of(route), routine)))
        return;
    if (!*summary) {
        struct writes found = {0};

        *summary = &route->nothing; /* for a function that calls itself */
        walk(route, routine, routine, depth + 1, &found);
        if (found.count > 0)
            *summary = arena_copy(&route->arena, &found, sizeof(found));
    }
    source_of(route)->out_of_memory |= !*summary;
    if (*summary)
        writes_add_all(writes, *summary);
}

/* Whether the block is another arm of the `if` or `switch` that the LUT is in. */
static bool is_instead_of_lut(const struct route *route, size_t index)
{
    struct source *source = source_of(route);
    size_t parent = step_at(source, index)->parent;
    bool has_lut = false;

    if (route->marks[index] & HAS_LUT || !(route->marks[parent] & HAS_LUT))
        return false;
    for (size_t i = parent + 1; i < step_at(source, parent)->end && source_spend(source, 1);
         i = step_at(source, i)->end) {
        const struct step *step = step_at(source, i);
        bool is_later_arm = step->kind == STEP_BLOCK &&
                            lexeme_is_among(step->at, "else elif elseif case default =>");

        if (!is_later_arm && i > index)
            break;
        has_lut =
            (has_lut && is_later_arm) || (step->kind == STEP_BLOCK && route->marks[i] & HAS_LUT);
    }
    return has_lut;
}

static void add_step(struct route *route, size_t index, size_t depth, struct writes *found)
{
    const struct step *step = step_at(source_of(route), index);

    if (!is_compiled_with_lut(route, step))
        return;
    if (step->kind == STEP_CALL)
        add_called(route, step->target, depth, found);
    else if (step->kind != STEP_BLOCK)
        add_own(route, step, found);
    else if (!is_for_other_lut(route, index) && !is_instead_of_lut(route, index))
        walk(route, index, index, depth + 1, found);
    /* A call under a condition is mostly `if (!ready) init()`, but a bare write picks a mode. */
    for (size_t i = 0;
         step->kind == STEP_BLOCK && !(route->marks[index] & HAS_LUT) && i < found->count; i++)
        found->items[i].is_unsure |=
            found->items[i].within == step_routine(source_of(route), step)->at;
}

/*
 * What a routine or a block gives the register, after its step `from`. Up to the LUT, a write that
 * is sure to happen replaces those before it. One after the LUT may also come after the refresh,
 * so it replaces nothing; and if another LUT follows, it may be that one's.
 */
static void walk(struct route *route, size_t index, size_t from, size_t depth,
                 struct writes *writes)
{
    struct source *source = source_of(route);
    bool is_past_lut = false;
    struct writes later = {0};

    for (size_t i = MAX(from, index + 1);
         i < step_at(source, index)->end && depth < 2 * SOURCE_MAX_DEPTH;
         i = step_at(source, i)->end) {
        struct writes found;

        if (is_past_lut && is_for_other_lut(route, i) && step_at(source, i)->kind != STEP_BLOCK) {
            for (size_t j = 0; j < later.count; j++)
                later.items[j].is_unsure = true;
            break;
        }
        found.count = 0;
        found.overflowed = false;
        add_step(route, i, depth, &found);
        if (found.count > 0 && !is_past_lut && is_sure(route, i))
            writes->count = 0;
        writes_add_all(is_past_lut ? &later : writes, &found);
        is_past_lut |= route->marks[i] & HAS_LUT;
    }
    writes_add_all(writes, &later);
}

/* Searches the block around the step. If `is_reset`, what came before the step may be gone. */
static void widen(struct route *route, size_t inner, bool is_reset, size_t depth,
                  struct writes *writes)
{
    struct source *source = source_of(route);
    size_t index = step_at(source, inner)->parent;
    const struct step *block = step_at(source, index);
    struct writes found = {0};

    if (route->marks[index] & VISITED || depth > 2 * SOURCE_MAX_DEPTH ||
        !source_spend(source, (block->end - index) / 16))
        return;
    route->marks[index] |= VISITED;
    walk(route, index, is_reset ? inner : index, 0, &found);
    writes_add_all(writes, &found);
    for (size_t i = 0; i < found.count; i++)
        if (!found.items[i].is_unsure)
            return;
    for (size_t i = index + 1; i < inner; i = step_at(source, i)->end)
        is_reset |= route->marks[i] & HAS_RESET &&
                    !(step_at(source, i)->kind == STEP_BLOCK && is_for_other_lut(route, i));
    route->is_reset |= is_reset;
    if (block->kind != STEP_ROUTINE) {
        widen(route, index, is_reset, depth + 1, writes);
        return;
    }
    source_spend(source, steps_count(source) / 16);
    for (size_t i = 0; i < steps_count(source); i++)
        if (step_at(source, i)->kind == STEP_CALL && step_at(source, i)->target == index)
            widen(route, i, is_reset, depth + 1, writes);
}

static bool is_use_of_lut(const struct route *route, size_t index)
{
    return step_at(source_of(route), index)->kind == STEP_USE && route->marks[index] & HAS_LUT;
}

void route_near(struct route *route, uint8_t opcode, struct writes *writes)
{
    start_search(route, opcode);
    route->is_reset = false;
    for (size_t i = 0; i < steps_count(source_of(route)); i++)
        if (is_use_of_lut(route, i))
            widen(route, i, false, 0, writes);
}

/* The class whose methods use the LUT. A file's other classes may be for other chips. */
static const struct lexeme *owner_of_lut(const struct route *route)
{
    for (size_t i = 0; i < steps_count(source_of(route)); i++)
        if (is_use_of_lut(route, i))
            return step_routine(source_of(route), step_at(source_of(route), i))->owner;
    return NULL;
}

/* What a start-up sends stays for later LUTs, but another LUT's update may never have run. */
static bool is_update_for_other_lut(const struct route *route, const struct step *routine)
{
    return is_for_other_lut(route, (size_t)(routine - step_at(source_of(route), 0))) &&
           !name_has_word(routine->at, START_WORDS);
}

void route_anywhere(struct route *route, uint8_t opcode, struct writes *writes)
{
    struct source *source = source_of(route);
    const struct lexeme *owner = owner_of_lut(route);
    struct write write;

    start_search(route, opcode);
    for (size_t i = 0; i < steps_count(source); i++) {
        const struct step *step = step_at(source, i);
        const struct step *routine = step_routine(source, step);

        if (step->kind == STEP_SEND && step->opcode == opcode &&
            is_compiled_with_lut(route, step) && !is_for_sleep(routine) &&
            (!owner || !routine->owner || lexemes_equal(owner, routine->owner))) {
            write = write_of_send(source, step);
            write.is_unsure =
                step_at(source, step->parent) != routine || is_update_for_other_lut(route, routine);
            writes_add(writes, write);
        }
    }
    for (const struct array *array = arrays_begin(source); array < arrays_end(source);
         array += 1 + array->row_count)
        if (!name_has_word(array->declared, SLEEP_WORDS) && !array->is_in_call &&
            !branches_exclude(source, array->branch, route->lut->whole.array->branch) &&
            write_of_array(source, route->search->controller, array, opcode, &write) &&
            !marks_of_use(route, array))
            writes_add(writes, write);
}

bool route_within(struct route *route, const char *name, uint8_t opcode, struct writes *writes)
{
    struct source *source = source_of(route);
    bool exists = false;
    struct write write;

    start_search(route, opcode);
    for (size_t i = 0; i < steps_count(source); i++) {
        struct writes found = {0};

        if (step_at(source, i)->kind != STEP_ROUTINE || !lexeme_is(step_at(source, i)->at, name))
            continue;
        exists = true;
        walk(route, i, i, 0, &found);
        writes_add_all(writes, &found);
    }
    for (const struct array *array = arrays_begin(source); array < arrays_end(source); array++) {
        if (strcmp(array->name, name) != 0)
            continue;
        exists = true;
        if (write_of_array(source, route->search->controller, array, opcode, &write))
            writes_add(writes, write);
    }
    return exists;
}
