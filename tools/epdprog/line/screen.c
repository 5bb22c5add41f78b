#include "tools/cli/console.h"
#include "tools/epdprog/line/screen.h"

#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "formats/base/text.h"
#include "formats/base/wrap.h"
#include "tools/epdprog/line/banner.h"
#include "tools/epdprog/line/results.h"
#include "tools/epdprog/line/start.h"

#define HOME_AND_CLEAR "\033[H\033[J"
#define PLAIN "\033[0m"
#define MOST_SCALE 3
#define ROWS_OF_TEXT 4 /* the tally, a gap, the advice and the cursor */
#define STATUS_INDENT 8
#define CUT_SHORT "..."

/* The terminal's own colours. */
enum colour {
    COLOUR_RED = 1,
    COLOUR_GREEN,
    COLOUR_YELLOW,
    COLOUR_BLUE,
};

struct sign {
    const char *word;
    enum colour colour;
};

struct room {
    size_t columns; /* more than one banner needs */
    size_t spare_rows;
};

static bool has_colour(void)
{
    const char *refusal = getenv("NO_COLOR");

    return !refusal || !refusal[0];
}

bool screen_is_available(void)
{
    const char *terminal = getenv("TERM");

    return isatty(STDERR_FILENO) && !(terminal && strcmp(terminal, "dumb") == 0);
}

/* A verdict shows only while its panel is in, so that it is never taken for the next one's. */
static struct sign sign_of(const struct line *line, const struct slot *slot)
{
    switch (slot->state) {
    case SLOT_EMPTY:
        return slot->trouble.length > 0 ? (struct sign){"LOST", COLOUR_RED}
                                        : (struct sign){"LOAD", COLOUR_BLUE};
    case SLOT_WANTS_SCAN:
        return slot == line_scanning_slot(line) ? (struct sign){"SCAN", COLOUR_BLUE}
                                                : (struct sign){"BUSY", COLOUR_YELLOW};
    case SLOT_FINISHED:
        return (struct sign){results_word(line, slot), slot->passed ? COLOUR_GREEN : COLOUR_RED};
    case SLOT_STOPPED:
        return (struct sign){"STOP", COLOUR_RED};
    default:
        return (struct sign){"BUSY", COLOUR_YELLOW};
    }
}

static void put_banners(struct buffer *out, const struct line *line, size_t first, size_t end,
                        int scale)
{
    for (size_t i = first; line->slot_count > 1 && i < end; i++)
        buffer_printf(out, " %-*zu", BANNER_COLUMNS * scale - 1, i + 1);
    buffer_put(out, '\n');
    for (int row = 0; row < BANNER_ROWS; row++) {
        buffer_put(out, ' ');
        for (size_t i = first; i < end; i++) {
            struct sign sign = sign_of(line, &line->slots[i]);
            char ink[24] = "#";

            if (has_colour())
                snprintf(ink, sizeof(ink), "\033[3%d;4%dm#" PLAIN, sign.colour, sign.colour);
            banner_put_row(out, sign.word, row, scale, ink);
        }
        buffer_put(out, '\n');
    }
}

/* As large as the window allows, and not at all if the adapters would lose their own rows. */
static void put_all_banners(struct buffer *out, const struct line *line, struct room *room)
{
    size_t across = (room->columns - 1) / BANNER_COLUMNS;
    size_t rows = (line->slot_count + across - 1) / across * (BANNER_ROWS + 1);
    int scale = (int)MAX(1, MIN(MOST_SCALE, across / line->slot_count));

    if (rows > room->spare_rows)
        return;
    room->spare_rows -= rows;
    for (size_t first = 0; first < line->slot_count; first += across)
        put_banners(out, line, first, MIN(first + across, line->slot_count), scale);
}

static void put_details(struct buffer *out, const struct line *line, const struct slot *slot)
{
    const char *activity = slot->worker.nest.activity;

    text_put_printable(out, slot->adapter);
    if (slot->trouble.length > 0)
        buffer_printf(out, "  [%s]", buffer_text(&slot->trouble));
    if (slot->wants_golden && slot_is_idle(slot))
        buffer_puts(out, "  [load the golden panel next]");
    if (slot->state == SLOT_RUNNING && activity)
        buffer_printf(out, "  %s...", activity);
    if (slot->state == SLOT_FINISHED || slot->state == SLOT_STOPPED)
        buffer_printf(out, "  %s", buffer_text(&slot->verdict));
    if (slot->state == SLOT_EMPTY && slot->verdict.length > 0)
        buffer_printf(out, "  last: %s %s", results_word(line, slot), buffer_text(&slot->verdict));
}

/* Left to the terminal, a long reason would push the tally and the banners off the top. */
static void put_wrapped(struct buffer *out, const char *text, struct room *room)
{
    size_t columns = room->columns - STATUS_INDENT - strlen(CUT_SHORT);
    struct buffer row = {0};

    while (wrap_next_line(&text, columns, &row)) {
        buffer_puts(out, buffer_text(&row));
        text += strspn(text, " ");
        if (!text[0] || room->spare_rows == 0)
            break;
        room->spare_rows--;
        buffer_printf(out, "\n%*s", STATUS_INDENT, "");
    }
    buffer_puts(out, text[0] ? CUT_SHORT "\n" : "\n");
    buffer_free(&row);
}

static void put_status(struct buffer *out, const struct line *line, const struct slot *slot,
                       struct room *room)
{
    struct sign sign = sign_of(line, slot);
    struct buffer details = {0};

    buffer_printf(out, "%2zu ", (size_t)(slot - line->slots) + 1);
    if (has_colour())
        buffer_printf(out, "\033[1;3%dm%s" PLAIN " ", sign.colour, sign.word);
    else
        buffer_printf(out, "%s ", sign.word);
    put_details(&details, line, slot);
    put_wrapped(out, buffer_text(&details), room);
    buffer_free(&details);
}

static struct room measure_room(const struct line *line)
{
    size_t rows_needed = ROWS_OF_TEXT + line->slot_count;
    struct winsize window = {0};

    if (ioctl(STDERR_FILENO, TIOCGWINSZ, &window) != 0 || window.ws_col <= BANNER_COLUMNS)
        window = (struct winsize){.ws_row = 24, .ws_col = 80};
    return (struct room){window.ws_col, window.ws_row - MIN(window.ws_row, rows_needed)};
}

static const char *advice_for(const struct line *line)
{
    if (line->closing)
        return "No more panels will be started.";
    if (line_scanning_slot(line))
        return "Scan the barcode of the panel at SCAN.";
    if (line_has_buttons(line))
        return "Load a panel and press its start button. Ctrl-D ends.";
    if (line->start == START_ARRIVAL)
        return "Load a panel. Ctrl-C stops.";
    return line->start == START_ENTER
               ? "Load a panel and press Enter. To retry a FAIL, type its number. Ctrl-D ends."
               : "Load a panel, or press Enter. To retry a FAIL, type its number. Ctrl-D ends.";
}

void screen_draw(struct line *line)
{
    struct buffer frame = {0};

    if (!line->has_screen)
        return;
    struct room room = measure_room(line);
    buffer_puts(&frame, HOME_AND_CLEAR);
    text_put_printable(&frame, line->station->loaded->path);
    buffer_puts(&frame, line->station->dry_run ? " (dry run)  " : "  ");
    results_put_tally(&frame, &line->tally);
    buffer_put(&frame, '\n');
    put_all_banners(&frame, line, &room);
    buffer_put(&frame, '\n');
    for (size_t i = 0; i < line->slot_count; i++)
        put_status(&frame, line, &line->slots[i], &room);
    buffer_printf(&frame, "%s\n", advice_for(line));
    if (strcmp(buffer_text(&frame), buffer_text(&line->frame)) != 0)
        console_draw(STDERR_FILENO, buffer_text(&frame));
    buffer_free(&line->frame);
    line->frame = frame;
}
