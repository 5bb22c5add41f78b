#include "formats/commands_file.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "lutlib/intake.h"

#define BLANKS " \t"

struct reader {
    const char *at;
    const char *line_start;
    size_t line;
};

static struct place here(const struct reader *reader)
{
    return place_at_line(reader->line, (size_t)(reader->at - reader->line_start) + 1);
}

static bool at_line_end(struct reader *reader)
{
    reader->at += strspn(reader->at, BLANKS);
    if (*reader->at == '#' || strncmp(reader->at, "//", 2) == 0)
        reader->at += strcspn(reader->at, "\n");
    return *reader->at == '\n' || !*reader->at;
}

/* False at the end of the text. */
static bool find_command(struct reader *reader)
{
    while (at_line_end(reader) && *reader->at) {
        reader->line_start = ++reader->at;
        reader->line++;
    }
    return *reader->at != '\0';
}

static bool read_byte(struct reader *reader, uint8_t *byte)
{
    const char *digits = reader->at + (strncasecmp(reader->at, "0x", 2) == 0 ? 2 : 0);
    int high = hex_digit(digits[0]);
    int low = high < 0 ? -1 : hex_digit(digits[1]);

    if (low < 0 || !strchr(BLANKS "\n:,#/", digits[2]))
        return false;
    *byte = (uint8_t)(high << 4 | low);
    reader->at = digits + 2;
    return true;
}

static bool read_opcode(struct reader *reader, uint8_t *opcode)
{
    if (!read_byte(reader, opcode))
        return false;
    reader->at += strspn(reader->at, BLANKS);
    return *reader->at && *reader->at++ == ':';
}

bool commands_file_recognise(const char *text)
{
    struct reader reader = {text, text, 1};
    uint8_t opcode;

    return find_command(&reader) && read_opcode(&reader, &opcode);
}

/* The bytes go to `data`, which has room for all that the text could hold. */
static bool read_command(struct reader *reader, uint8_t *data, struct command *command,
                         struct error *error)
{
    *command = (struct command){.data = data, .place = here(reader)};
    if (!read_opcode(reader, &command->opcode))
        return FAIL_AT(error, command->place,
                       "this line is not a command; write the opcode, a colon and the bytes, as in "
                       "'2c: 20'");
    while (!at_line_end(reader)) {
        if (!read_byte(reader, &data[command->length++]))
            return FAIL_AT(error, here(reader), "'%.*s' is not a byte; write two hex digits",
                           (int)MIN(strcspn(reader->at, BLANKS "\n"), 20), reader->at);
        reader->at += *reader->at == ',';
    }
    return true;
}

static bool read_commands(const char *text, uint8_t *data, struct command *commands, size_t *count,
                          struct error *error)
{
    struct reader reader = {text, text, 1};

    for (*count = 0; find_command(&reader); data += commands[(*count)++].length) {
        if (*count == COMMANDS_MAX)
            return FAIL_AT(error, here(&reader),
                           "a file may have at most %d commands; keep those of one waveform",
                           COMMANDS_MAX);
        if (!read_command(&reader, data, &commands[*count], error))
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
                                     intake_commands(entry, commands, count, mode, notes, error)
                               : FAIL_NO_MEMORY(error);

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
