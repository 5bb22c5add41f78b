#include "formats/bytes/commands_file.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "formats/bytes/hex_lines.h"
#include "lutlib/decode/from_bytes.h"

#define SHORTEST_TABLE 20
#define MOST_OTHER_LINES 100

static bool read_byte(struct lines *lines, uint8_t *byte)
{
    struct lines word = *lines;

    lines_take_prefix(&word);
    if (lines_digits(&word) != 2 || !strchr(LINE_BLANKS "\n:,#/", word.at[2]))
        return false;
    *byte = (uint8_t)lines_take_hex(&word, 2);
    *lines = word;
    return true;
}

static bool read_opcode(struct lines *lines, uint8_t *opcode)
{
    return read_byte(lines, opcode) && !lines_at_end(lines) && *lines->at++ == ':';
}

/* 80:48:40 is plain hex. */
static bool opens_command(struct lines *lines)
{
    uint8_t opcode;

    return read_opcode(lines, &opcode) && !read_opcode(&(struct lines){.at = lines->at}, &opcode);
}

/* Also with a slip in its opcode, as in "3z: 80 48". Counts the bytes up to the first bad one. */
static bool resembles_command(struct lines line, size_t *length)
{
    struct lines slip = line;
    uint8_t byte;

    if (!opens_command(&line)) {
        size_t label = strcspn(slip.at, ":\n");

        if (!isdigit((unsigned char)*slip.at) || label > 2 || slip.at[label] != ':' ||
            slip.at[label + 1] != ' ')
            return false;
        line.at = slip.at + label + 1;
    }
    for (*length = 0; !lines_at_end(&line) && read_byte(&line, &byte); line.at += *line.at == ',')
        ++*length;
    return true;
}

bool commands_file_recognise(const char *text)
{
    struct lines lines = lines_start(text);
    size_t commands = 0;
    size_t others = 0;
    size_t longest = 0;
    size_t length;

    if (lines_find(&lines) && opens_command(&(struct lines){.at = lines.at}))
        return true;
    for (; lines_find(&lines) && others <= MOST_OTHER_LINES; lines_skip_rest(&lines)) {
        if (strncmp(lines.at, "```", 3) == 0)
            return false; /* a manual that quotes commands */
        if (resembles_command(lines, &length)) {
            commands++;
            longest = MAX(longest, length);
        } else {
            others += !lines_at_conflict(&lines);
        }
    }
    return commands >= others && longest >= SHORTEST_TABLE;
}

struct reading {
    struct lines lines;
    struct replay replay;
    uint8_t *room; /* for all the data that the rest of the text could hold */
    struct command commands[COMMANDS_MAX];
    size_t count; /* of all, though only the first are kept */
    struct place first_surplus;
    struct findings *notes;
};

/* A log's last command lacks its line end, so the driver's farewell runs on from it. */
static bool pass_over_words(struct reading *reading, struct command *command)
{
    const struct controller *controller = reading->replay.controller;
    struct lines *lines = &reading->lines;

    if (command->opcode != controller->family->protocol->deep_sleep.opcode || command->length > 0 ||
        lines_digits(lines) < 2)
        return false;
    reading->room[command->length++] = (uint8_t)lines_take_hex(lines, 2);
    findings_note(reading->notes, lines_place(lines), "passed over the text after command 0x%02x",
                  command->opcode);
    lines_skip_rest(lines);
    return true;
}

static bool read_command(struct reading *reading, struct command *command, struct error *error)
{
    struct lines *lines = &reading->lines;

    *command = (struct command){.data = reading->room, .place = lines_place(lines)};
    if (!lines_refuse_conflict(lines, error))
        return false;
    if (!read_opcode(lines, &command->opcode))
        return FAIL_AT(error, command->place,
                       "this line is not a command; write the opcode, a colon and the bytes, as in "
                       "'2c: 20'");
    while (!lines_at_end(lines)) {
        if (read_byte(lines, &reading->room[command->length]))
            command->length++;
        else if (!pass_over_words(reading, command))
            return lines_fail(lines, "is not a byte; write two hex digits", error);
        lines->at += *lines->at == ',';
    }
    reading->room += command->length;
    return true;
}

/* What --trace writes of the wires that carry no commands. */
static bool read_event(struct reading *reading, struct error *error)
{
    static const char reset[] = "# reset";
    static const char busy[] = "# busy for ";
    const char *line = reading->lines.at;
    struct refresh_event *running = replay_running(&reading->replay);
    char *unit;

    if (strncmp(line, reset, strlen(reset)) == 0 && strchr("\n", line[strlen(reset)]))
        return replay_reset(&reading->replay, lines_place(&reading->lines), error);
    if (running && strncmp(line, busy, strlen(busy)) == 0) {
        double milliseconds = strtod(line + strlen(busy), &unit);

        if (strncmp(unit, " ms", 3) == 0 && isfinite(milliseconds))
            running->busy_seconds = milliseconds / 1000;
    }
    return true;
}

static bool read_line(struct reading *reading, struct error *error)
{
    struct command command;

    if (!read_event(reading, error))
        return false;
    if (lines_at_end(&reading->lines))
        return true;
    if (!read_command(reading, &command, error))
        return false;
    if (reading->count < COMMANDS_MAX)
        reading->commands[reading->count] = command;
    if (reading->count++ == COMMANDS_MAX)
        reading->first_surplus = command.place;
    return replay_command(&reading->replay, command, TIME_UNKNOWN, error);
}

/* Whether the last write of each setting is what the chip held when it ran the snapshot. */
static bool ends_as(const struct reading *reading, const struct snapshot *snapshot)
{
    bool is_seen[UINT8_MAX + 1] = {false};

    for (size_t i = reading->count; i-- > 0;) {
        const struct command *command = &reading->commands[i];

        if (!is_seen[command->opcode] &&
            replay_keeps(reading->replay.controller, command->opcode) &&
            !commands_agree(command, snapshot_find(snapshot, command->opcode)))
            return false;
        is_seen[command->opcode] = true;
    }
    return true;
}

/* The file of one waveform keeps every command, even those that only pass. */
static bool is_one_waveform(const struct reading *reading, struct lut_fate *fate)
{
    const struct replay *replay = &reading->replay;
    const struct snapshot *ran = NULL;
    bool is_one_lut = true;
    bool refreshes = false;

    for (size_t i = 0; i < replay_count(replay); i++) {
        const struct refresh_event *refresh = replay_at(replay, i);

        refreshes |= refresh->kind != REFRESH_NOT_STARTED;
        if (refresh->kind == REFRESH_SENT_LUT && ran && ran != refresh->snapshot)
            return false;
        ran = refresh->kind == REFRESH_SENT_LUT ? refresh->snapshot : ran;
        *fate = refresh->snapshot ? refresh->snapshot->fate : *fate;
    }
    for (size_t i = 1; i < replay->snapshot_count; i++)
        is_one_lut &= snapshots_share_lut(replay->controller->layout, replay->snapshots,
                                          &replay->snapshots[i]);
    return !refreshes ||
           (is_one_lut && reading->count <= COMMANDS_MAX && (!ran || ends_as(reading, ran)));
}

static bool read_whole(const struct reading *reading, struct lut_fate fate, enum mode mode,
                       struct document *document, struct error *error)
{
    if (reading->count > COMMANDS_MAX)
        return FAIL_AT(error, reading->first_surplus,
                       "a file may have at most %d commands unless it starts a refresh; keep those "
                       "of one waveform",
                       COMMANDS_MAX);
    if (!document_add_entries(document, 1, error))
        return false;
    document->entries->origin.holds = holds_any_command;
    document->entries->origin.fate = fate;
    return entry_from_commands(document->entries, reading->commands, reading->count, mode,
                               reading->notes, error);
}

static bool is_worth_listing(const struct replay *replay)
{
    return replay_count(replay) > 1 ||
           (replay_count(replay) == 1 && replay_at(replay, 0)->busy_seconds >= 0);
}

static bool read_all(struct reading *reading, const struct input_options *options,
                     struct document *document, struct error *error)
{
    struct replay *replay = &reading->replay;
    struct lut_fate fate = {0};

    do {
        if (!read_line(reading, error))
            return false;
    } while (lines_next(&reading->lines));
    if (!replay_end(replay, reading->notes, error))
        return false;
    if (!is_one_waveform(reading, &fate) || (options->refresh.number && replay_count(replay)))
        return document_from_replay(document, replay, options->refresh, input_mode(options),
                                    reading->notes, error);
    if (!read_whole(reading, fate, input_mode(options), document, error))
        return false;
    return !is_worth_listing(replay) ||
           refreshes_list(replay, document->target, reading->notes, error);
}

bool commands_file_read(const char *text, const struct input_options *options,
                        struct document *document, struct findings *notes, struct error *error)
{
    struct reading *reading = calloc(1, sizeof(*reading));
    uint8_t *data = malloc(strlen(text) / 2 + 1);
    bool ok = (reading && data) || FAIL_NO_MEMORY(error);

    if (ok) {
        reading->lines = lines_start(text);
        reading->replay.controller = document->target.controller;
        reading->room = data;
        reading->notes = notes;
        ok = read_all(reading, options, document, error);
        replay_free(&reading->replay);
    }
    free(data);
    free(reading);
    return ok;
}

void commands_file_write(struct buffer *out, const struct program *program)
{
    struct command command;

    for (size_t i = 0; program_command(program, i, &command); i++) {
        buffer_printf(out, "%02x:%s", command.opcode, command.length ? " " : "");
        buffer_put_hex(out, command.data, command.length);
        buffer_put(out, '\n');
    }
}
