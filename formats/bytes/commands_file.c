#include "formats/bytes/commands_file.h"

#include <stdlib.h>
#include <string.h>

#include "formats/bytes/hex_lines.h"
#include "lutlib/decode/from_bytes.h"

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

bool commands_file_recognise(const char *text)
{
    struct lines lines = lines_start(text);
    uint8_t opcode;

    /* 80:48:40 is plain hex. */
    return lines_find(&lines) && read_opcode(&lines, &opcode) && !read_opcode(&lines, &opcode);
}

/* The bytes go to `data`, which has room for all that the text could hold. */
static bool read_command(struct lines *lines, uint8_t *data, struct command *command,
                         struct error *error)
{
    *command = (struct command){.data = data, .place = lines_place(lines)};
    if (!read_opcode(lines, &command->opcode))
        return FAIL_AT(error, command->place,
                       "this line is not a command; write the opcode, a colon and the bytes, as in "
                       "'2c: 20'");
    while (!lines_at_end(lines)) {
        if (!read_byte(lines, &data[command->length++]))
            return lines_fail(lines, "is not a byte; write two hex digits", error);
        lines->at += *lines->at == ',';
    }
    return true;
}

static bool read_commands(const char *text, uint8_t *data, struct command *commands, size_t *count,
                          struct error *error)
{
    struct lines lines = lines_start(text);

    for (*count = 0; lines_find(&lines); data += commands[(*count)++].length) {
        if (*count == COMMANDS_MAX)
            return FAIL_AT(error, lines_place(&lines),
                           "a file may have at most %d commands; keep those of one waveform",
                           COMMANDS_MAX);
        if (!read_command(&lines, data, &commands[*count], error))
            return false;
    }
    return true;
}

bool commands_file_read(const char *text, struct entry *entry, enum mode mode,
                        struct findings *notes, struct error *error)
{
    size_t most_bytes = strlen(text) / 2 + 1;
    struct command *commands = calloc(MIN(most_bytes, COMMANDS_MAX), sizeof(*commands));
    uint8_t *data = malloc(most_bytes);
    size_t count;
    bool ok = commands && data ? read_commands(text, data, commands, &count, error) &&
                                     entry_from_commands(entry, commands, count, mode, notes, error)
                               : FAIL_NO_MEMORY(error);

    entry->origin.holds = holds_any_command;
    free(data);
    free(commands);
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
