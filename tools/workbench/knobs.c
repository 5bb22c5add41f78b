/*
 * The diagram is of the LUT, whose steps may be split, merged or repacked. So a written step is
 * found in it by time: the row is unrolled, and each step takes its frames from the lane's curve.
 * In `H300 G* L$push`, H300 takes the LUT's H255 and H45, G* takes all the rest that follows, and
 * the edge of L$push is where its frames end. Its knob is the value of `push`.
 */
#include "tools/workbench/knobs.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#include "formats/show/svg_strip.h"
#include "formats/yaml/waveform_read.h"

#define MOST_EDGES 200     /* in a row; more are too close to take hold of */
#define MOST_UNROLLED 4000 /* tokens of a row */
#define DIGITS "0123456789."

struct walk {
    const char *text;
    const struct lets *lets;
    const struct chart *chart;
    enum row_name row;
    struct curve curve;
    struct curve_piece piece;
    uint32_t frames_left; /* of the piece; 0 once the lane has ended */
    size_t unrolled;
    json_t *edges;
};

/* Columns count characters. */
static const char *text_at(const char *text, struct place place)
{
    for (uint32_t line = 1; line < place.line && strchr(text, '\n'); line++)
        text = strchr(text, '\n') + 1;
    for (uint32_t column = 1; column < place.column && *text; column++)
        do
            text++;
        while (((unsigned char)*text & 0xc0) == 0x80);
    return text;
}

/* NULL unless a decimal count or time stands at the place. */
static json_t *knob_at(const char *text, struct place place, const char *name)
{
    const char *digits = text_at(text, place);
    size_t length = strspn(digits, DIGITS);
    const char *after = digits + length + (name ? strspn(digits + length, " ") : 0);
    int first = tolower((unsigned char)*after);
    const char *unit = first == 'm' ? "ms" : first == 's' ? "s" : "";

    if (length == 0 || (first == 'x' && digits[0] == '0'))
        return NULL;
    return json_pack("{sosisiss%ss}", "name", json_from_text(name), "line", (int)place.line,
                     "column", (int)place.column, "digits", digits, length, "unit", unit);
}

static json_t *knob_of_let(const char *text, const struct let *let)
{
    struct place place = let->place;

    place.column += (uint32_t)strspn(text_at(text, place), "\"'");
    if (strncmp(text_at(text, place), let->text, strlen(let->text)) != 0)
        return NULL;
    return knob_at(text, place, let->name);
}

static json_t *knob_of_step(const struct walk *walk, struct place place)
{
    char name[LET_MAX_NAME + 1] = "";

    if (!isalpha((unsigned char)*text_at(walk->text, place)))
        return NULL;
    place.column++;
    place.column += (uint32_t)strspn(text_at(walk->text, place), " ");

    const char *amount = text_at(walk->text, place);
    if (*amount != '$')
        return knob_at(walk->text, place, NULL);
    memcpy(name, amount + 1, MIN(let_name_length(amount + 1), LET_MAX_NAME));
    for (const struct lets *layer = walk->lets; layer; layer = layer->below)
        if (lets_find(layer, name))
            return knob_of_let(walk->text, lets_find(layer, name));
    return NULL;
}

static double frame_seconds(const struct walk *walk)
{
    return walk->chart->figures.frame_seconds[walk->piece.step.group];
}

static void next_piece(struct walk *walk)
{
    struct curve_piece piece;

    if (!curve_next(&walk->curve, &piece) || !piece.has_step)
        return;
    walk->piece = piece;
    walk->frames_left =
        (uint32_t)lround((piece.end_seconds - piece.start_seconds) / frame_seconds(walk));
}

static double x_now(const struct walk *walk)
{
    return svg_x_at(walk->chart, walk->piece.end_seconds - walk->frames_left * frame_seconds(walk));
}

/* Whether the lane had that many frames of the level. */
static bool take_frames(struct walk *walk, enum level level, uint32_t frames)
{
    while (frames > 0 && walk->frames_left > 0 && walk->piece.level == level) {
        uint32_t taken = MIN(frames, walk->frames_left);

        frames -= taken;
        walk->frames_left -= taken;
        if (walk->frames_left == 0)
            next_piece(walk);
    }
    return frames == 0;
}

static void walk_step(struct walk *walk, const struct token *step)
{
    double frame_ms = frame_seconds(walk) * 1000;
    double left = x_now(walk);
    uint32_t frames =
        step->time_us ? (uint32_t)lround(step->time_us / frame_ms / 1000) : step->count;

    if (!take_frames(walk, step->level, step->fills ? UINT32_MAX : frames) || frames == 0)
        return;

    json_t *knob = knob_of_step(walk, step->place);
    if (knob)
        json_array_append_new(walk->edges,
                              json_pack("{sssfsfsisfso}", "row", row_names[walk->row], "left", left,
                                        "right", x_now(walk), "frames", (int)frames, "frame_ms",
                                        frame_ms, "knob", knob));
}

static void walk_tokens(struct walk *walk, struct row row, size_t from, size_t to)
{
    for (size_t i = from; i < to && walk->unrolled++ < MOST_UNROLLED; i++) {
        if (row.tokens[i].kind == TOKEN_STEP && json_array_size(walk->edges) <= MOST_EDGES)
            walk_step(walk, &row.tokens[i]);
        if (row.tokens[i].kind != TOKEN_OPEN)
            continue;

        size_t close = row_closing_bracket(row, i);
        for (uint32_t run = 0; run < row.tokens[close].count && walk->unrolled < MOST_UNROLLED;
             run++)
            walk_tokens(walk, row, i + 1, close);
        i = close;
    }
}

static json_t *edges_of(const char *text, const struct lets *lets, const struct band *band,
                        const struct chart *chart)
{
    json_t *all = json_array();

    for (size_t i = 0; chart->figures.frames > 0 && i < chart->row_count; i++) {
        struct walk walk = {text, lets, chart, chart->rows[i].name, .edges = json_array()};

        chart_curve(chart, &chart->rows[i], CURVE_LANE, &walk.curve);
        next_piece(&walk);
        walk_tokens(&walk, band->rows[walk.row], 0, band->rows[walk.row].count);
        if (json_array_size(walk.edges) <= MOST_EDGES)
            json_array_extend(all, walk.edges);
        json_decref(walk.edges);
    }
    return all;
}

/* In the order of the file's lets, each as the band has it, and then the band's other ones. */
static json_t *sliders_of(const char *text, const struct lets *own)
{
    json_t *sliders = json_array();

    for (size_t i = 0; i < own->below->count + own->count; i++) {
        bool is_own = i >= own->below->count;
        const struct let *let = is_own ? &own->items[i - own->below->count] : &own->below->items[i];
        const struct let *topmost = lets_find(own, let->name);

        if (is_own && lets_find(own->below, let->name))
            continue;

        json_t *knob = knob_of_let(text, topmost ? topmost : let);
        if (knob)
            json_array_append_new(sliders, knob);
    }
    return sliders;
}

static const struct node *child_at(const struct node *list, size_t index)
{
    const struct node *child = list ? list->first : NULL;

    while (child && index-- > 0)
        child = child->next;
    return child;
}

bool knobs_reply(struct request *request, struct draft *draft, const struct chart *chart,
                 struct error *error)
{
    const struct entry *entry = draft->entry;
    size_t band = (size_t)(entry - document_series(&draft->document, entry->waveform).entries);
    const struct node *root = child_at(draft->roots, entry->waveform);
    const struct node *band_node = child_at(node_find(root, "bands"), band);
    struct arena *arena = &draft->document.arena;
    struct lets no_sets = {0};
    struct lets shared = {0};
    struct lets own = {.below = &shared};
    struct waveform waveform;

    if (!waveform_read(root, &no_sets, arena, &waveform, NULL, error) ||
        !lets_read(node_find(root, "let"), arena, &shared, error) ||
        !lets_read(node_find(band_node, "let"), arena, &own, error))
        return false;
    reply_set(request, "sliders", sliders_of(draft->text, &own));
    reply_set(request, "edges", edges_of(draft->text, &own, &waveform.bands[band], chart));
    return true;
}
