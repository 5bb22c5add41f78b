#include "formats/bytes/table_files.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "formats/base/file.h"
#include "formats/base/folder.h"
#include "lutlib/decode/from_bytes.h"

#define TABLE_FILE_MAX_BYTES 4096
#define TABLE_PATH "%s/%02x.bin" /* the folder and the opcode */

/* One more than a waveform can have, so that too many show. */
#define MOST_LISTED (LUT_MAX_TABLES + 1)

/* The opcode that a name such as 23.bin stands for, or -1. */
static int opcode_of_name(const char *path)
{
    const char *name = path_basename(path);

    if (hex_digit(name[0]) < 0 || hex_digit(name[1]) < 0 || strcmp(name + 2, ".bin") != 0)
        return -1;
    return hex_digit(name[0]) << 4 | hex_digit(name[1]);
}

static bool read_table(const char *path, const struct controller *controller,
                       struct buffer *contents, struct command *command, struct error *error)
{
    const struct layout *layout = controller->layout;

    if (!file_read(path, TABLE_FILE_MAX_BYTES, contents, error))
        return false;
    if (contents->length < 2 || layout_find_table(layout, contents->data[0]) < 0) {
        error_set(error, STATUS_INVALID, place_at_offset(0),
                  "this is not a table of %s, which would be its data after one of the opcodes",
                  controller->name);
        for (size_t i = 0; i < layout->table_count; i++)
            error_append(error, " 0x%02x", layout->tables[i].opcode);
        error_append(error, "; check --for, or leave this file out");
        error_name_file(error, path);
        return false;
    }
    *command = (struct command){contents->data[0], contents->data + 1, contents->length - 1,
                                place_at_offset(1)};
    return true;
}

bool table_files_read(const char *const paths[], size_t count, struct entry *entry, enum mode mode,
                      struct findings *notes, struct error *error)
{
    const struct controller *controller = entry->program.target.controller;
    struct buffer contents[LUT_MAX_TABLES] = {0};
    struct command commands[LUT_MAX_TABLES];
    bool ok = true;

    if (count == 0 || count > LUT_MAX_TABLES)
        return FAIL(error, STATUS_INVALID,
                    "there are %s files here for one waveform of %s, which has %zu table%s; give "
                    "one waveform's files, or a folder of just those",
                    count ? "too many" : "no", controller->name, controller->layout->table_count,
                    PLURAL(controller->layout->table_count));
    for (size_t i = 0; ok && i < count; i++)
        ok = read_table(paths[i], controller, &contents[i], &commands[i], error);
    ok = ok && entry_from_commands(entry, commands, count, mode, notes, error);
    for (size_t i = 0; i < count; i++)
        buffer_free(&contents[i]);
    return ok;
}

bool table_folder_read(const char *folder, struct entry *entry, enum mode mode,
                       struct findings *notes, struct error *error)
{
    struct folder listing = {0};
    const char *paths[MOST_LISTED];
    bool ok = folder_list(folder, MOST_LISTED, &listing, error);

    for (size_t i = 0; i < listing.count; i++)
        paths[i] = listing.items[i].path;
    ok = ok && table_files_read(paths, listing.count, entry, mode, notes, error);
    folder_free(&listing);
    return ok;
}

bool table_is_whole(const struct layout *layout, const uint8_t *bytes, size_t length)
{
    int table = length > 0 && layout->table_count > 1 ? layout_find_table(layout, bytes[0]) : -1;

    return table >= 0 && length == layout->tables[table].length + 1U;
}

/* The opcode of a file that its name or its length shows to be a table, or -1. */
static int opcode_of_file(const char *path, const struct controller *controller)
{
    struct buffer contents = {0};
    struct error ignored;
    struct stat status;
    int opcode = -1;

    /* Opening a pipe would wait for its writer. */
    if (stat(path, &status) == 0 && S_ISREG(status.st_mode) &&
        file_peek(path, TABLE_FILE_MAX_BYTES, &contents, &ignored) && contents.length > 0 &&
        (contents.data[0] == opcode_of_name(path) ||
         (controller && table_is_whole(controller->layout, contents.data, contents.length))))
        opcode = contents.data[0];
    buffer_free(&contents);
    return opcode;
}

bool table_folder_recognise(const char *folder, const struct controller *controller)
{
    struct folder listing = {0};
    bool seen[UINT8_MAX + 1] = {false};
    struct error ignored;
    bool is = folder_list(folder, MOST_LISTED, &listing, &ignored) && listing.count > 0 &&
              listing.count <= LUT_MAX_TABLES;

    for (size_t i = 0; is && i < listing.count; i++) {
        int opcode = opcode_of_file(listing.items[i].path, controller);

        is = opcode >= 0 && !seen[opcode];
        if (is)
            seen[opcode] = true;
    }
    folder_free(&listing);
    return is;
}

/* Before any table is written, so that a refusal leaves the folder as it was. */
static bool claim_folder(const char *folder, const struct controller *controller,
                         struct error *error)
{
    struct buffer path = {0};
    bool ok = true;

    for (unsigned opcode = 0; ok && opcode <= UINT8_MAX; opcode++) {
        buffer_truncate(&path, 0);
        buffer_printf(&path, TABLE_PATH, folder, opcode);
        if (layout_find_table(controller->layout, (uint8_t)opcode) >= 0)
            ok = file_claim(buffer_text(&path), FILE_OUTPUT, error);
        else if (access(buffer_text(&path), F_OK) == 0)
            ok = FAIL(error, STATUS_USAGE,
                      "the folder has %02x.bin, which is no table of %s; remove it, or use another "
                      "folder",
                      opcode, controller->name);
    }
    ok = ok && buffer_check(&path, error);
    buffer_free(&path);
    return ok;
}

static bool write_table(const char *folder, struct command command, struct error *error)
{
    struct buffer path = {0};
    struct buffer contents = {0};

    buffer_printf(&path, TABLE_PATH, folder, command.opcode);
    buffer_put(&contents, command.opcode);
    buffer_append(&contents, command.data, command.length);
    bool ok = buffer_check(&path, error) && file_write_buffer(buffer_text(&path), &contents, error);
    buffer_free(&contents);
    buffer_free(&path);
    return ok;
}

bool table_folder_write(const char *folder, const struct program *program, struct error *error)
{
    struct command command;
    bool ok = (mkdir(folder, 0777) == 0 || errno == EEXIST ||
               FAIL(error, STATUS_USAGE, "cannot make the folder: %s", strerror(errno))) &&
              claim_folder(folder, program->target.controller, error);

    for (size_t i = program->registers.count; ok && program_command(program, i, &command); i++)
        ok = write_table(folder, command, error);
    if (!ok)
        error_name_file(error, folder);
    return ok;
}
