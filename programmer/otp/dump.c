#include "programmer/otp/dump.h"

#include <sha2.h>
#include <string.h>
#include <sys/stat.h>

#include "formats/base/file.h"
#include "formats/base/yaml_tree.h"

/* Or will be, once it is written. */
static bool is_regular_file(const char *path)
{
    struct stat status;

    return strcmp(path, "-") != 0 && (lstat(path, &status) != 0 || S_ISREG(status.st_mode));
}

static void put_cells(struct buffer *out, const struct otp_contents *contents)
{
    char digest[SHA256_DIGEST_STRING_LENGTH];

    buffer_puts(out, "# What the chip keeps outside the dump that has this SHA-256.\nepdprog: 1\n");
    buffer_printf(out, "sha256: \"%s\"\n", SHA256Data(contents->otp, contents->otp_length, digest));
    buffer_printf(out, "display_option: \"%s\"\n",
                  id_hex(contents->option, sizeof(contents->option)).text);
    buffer_printf(out, "user_id: \"%s\"\n", id_hex(contents->id_cell, ID_CELL_BYTES).text);
    buffer_printf(out, "vcom: 0x%02x\n", contents->vcom_cell);
}

bool dump_write(const char *path, const struct otp_contents *contents, bool *with_cells,
                struct error *error)
{
    struct buffer name = {0};
    struct buffer text = {0};

    *with_cells = contents->has_cells && is_regular_file(path);
    if (!*with_cells)
        return file_write(path, contents->otp, contents->otp_length, error);
    buffer_printf(&name, "%s" DUMP_CELLS_SUFFIX, path);
    put_cells(&text, contents);
    bool ok = buffer_check(&name, error) && file_claim(buffer_text(&name), FILE_OUTPUT, error) &&
              file_write(path, contents->otp, contents->otp_length, error) &&
              file_write_buffer(buffer_text(&name), &text, error);
    buffer_free(&name);
    buffer_free(&text);
    return ok;
}

static bool read_hex(const struct node *root, const char *key, uint8_t *bytes, size_t length,
                     struct error *error)
{
    const struct node *node;
    const char *text = "";
    size_t given;

    return node_require(root, key, &node, error) && node_text(node, &text, error) &&
           hex_parse(text, node->place, bytes, length, &given, error) &&
           (given == length ||
            FAIL_AT(error, node->place, "'%s' takes %zu bytes, not %zu", key, length, given));
}

static bool read_cells(const struct node *root, const uint8_t *otp, size_t length,
                       struct dumped_cells *cells, struct error *error)
{
    static const char *const keys[] = {"epdprog", "sha256", "display_option",
                                       "user_id", "vcom",   NULL};
    char digest[SHA256_DIGEST_STRING_LENGTH];
    uint8_t named[SHA256_DIGEST_LENGTH];

    if (!node_expect_keys(root, keys, error) || !node_expect_version(root, "epdprog", error) ||
        !read_hex(root, "sha256", named, sizeof(named), error))
        return false;
    if (strcmp(id_hex(named, sizeof(named)).text, SHA256Data(otp, length, digest)) != 0)
        return FAIL_AT(error, node_find(root, "sha256")->place,
                       "these cells belong to another dump; dump the panel again, or delete this "
                       "file");
    return read_hex(root, "display_option", cells->option, sizeof(cells->option), error) &&
           read_hex(root, "vcom", &cells->vcom, sizeof(cells->vcom), error);
}

bool dump_read_cells(const char *path, const uint8_t *otp, size_t length,
                     struct dumped_cells *cells, struct error *error)
{
    struct buffer name = {0};
    struct buffer text = {0};
    struct arena arena = {0};
    const struct node *root;
    struct stat status;

    buffer_printf(&name, "%s" DUMP_CELLS_SUFFIX, path);
    cells->found = !name.failed && stat(buffer_text(&name), &status) == 0;
    bool ok = buffer_check(&name, error) &&
              (!cells->found || (file_read(buffer_text(&name), YAML_MAX_BYTES, &text, error) &&
                                 yaml_parse(&arena, text.data, text.length, &root, error) &&
                                 read_cells(root, otp, length, cells, error)));
    if (!ok)
        error_name_file(error, buffer_text(&name));
    arena_free(&arena);
    buffer_free(&text);
    buffer_free(&name);
    return ok;
}
