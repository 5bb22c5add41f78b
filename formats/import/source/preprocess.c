#include "formats/import/source/preprocess.h"

#include <string.h>
#include <sys/stat.h>
#include <ctype.h>
#include <strings.h>

#include "formats/base/file.h"
#include "formats/base/text.h"
#include "formats/import/source/conditionals.h"
#include "formats/import/source/list.h"
#include "formats/import/source/macros.h"
#include "formats/import/source/phrase.h"

#define MAX_HEADERS 64
#define HEADER_MAX_BYTES (1024 * 1024) /* larger ones hold pictures */
#define WORK_PER_LEXEME 40
#define FEWEST_BYTES_OF_PICTURE 2048
#define DECLARATOR_LEXEMES 12

struct preprocessor {
    struct source *source;
    struct conditionals nest;
    struct {
        dev_t device;
        ino_t inode;
    } headers[MAX_HEADERS];
    size_t header_count;
};

struct file {
    const char *path;
    struct lexer lexer;
    const struct lexeme *included_at; /* in the user's own file; NULL for that file */
    bool is_fragment;
};

static bool read_file(struct preprocessor *preprocessor, struct file *file, struct error *error);

/* Messages name the user's file, so all of a header has the place of its #include. */
static struct lexeme next_lexeme(struct preprocessor *preprocessor, struct file *file)
{
    struct lexeme lexeme = lexer_next(&file->lexer);

    preprocessor->source->work_allowed += WORK_PER_LEXEME;
    lexeme.branch = conditionals_branch(&preprocessor->nest);
    if (file->included_at) {
        lexeme.in_header = true;
        lexeme.in_fragment = file->is_fragment;
        lexeme.line = file->included_at->line;
        lexeme.column = file->included_at->column;
    }
    return lexeme;
}

static bool admit_header(struct preprocessor *preprocessor, const char *path, bool may_repeat)
{
    size_t count = preprocessor->header_count;
    struct stat status;

    if (count == MAX_HEADERS || stat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return false;
    for (size_t i = 0; !may_repeat && i < count; i++)
        if (preprocessor->headers[i].device == status.st_dev &&
            preprocessor->headers[i].inode == status.st_ino)
            return false;
    preprocessor->headers[count].device = status.st_dev;
    preprocessor->headers[count].inode = status.st_ino;
    preprocessor->header_count++;
    return true;
}

static const char *header_text(struct source *source, const char *path)
{
    struct buffer bytes = {0};
    struct buffer text = {0};
    struct error ignored;
    const char *copy = "";

    if (file_read(path, HEADER_MAX_BYTES, &bytes, &ignored) &&
        text_decode(bytes.data, bytes.length, &text, &ignored))
        copy = source_copy_text(source, buffer_text(&text), text.length);
    buffer_free(&bytes);
    buffer_free(&text);
    return copy;
}

static bool is_within_list(const struct source *source)
{
    const struct lexeme *last = phrase_of(&source->lexemes).end - 1;

    return !source->lexemes.failed &&
           (lexeme_is(last, ",") || (lexeme_is(last, "{") && lexeme_is_among(last - 1, "= { , ]")));
}

/*
 * A header that cannot be read is no error: a name that it should have given will be one. Values
 * that it should have given would pass for zeros, so a mark takes their place.
 */
static bool include(struct preprocessor *preprocessor, const struct file *file,
                    const struct lexeme *name, struct error *error)
{
    struct source *source = preprocessor->source;
    bool gives_values = is_within_list(source);
    struct buffer path = {0};
    bool ok = true;

    if (file->path && name->text[0] == '"' && name->length >= 3 && name->text[1] != '/')
        path_beside(&path, file->path, source_copy_text(source, name->text + 1, name->length - 2));
    if (path.length > 0 && strcmp(buffer_text(&path), "-") != 0 &&
        admit_header(preprocessor, buffer_text(&path), gives_values)) {
        struct file header = {.path = buffer_text(&path), .included_at = name};

        header.is_fragment = tolower((unsigned char)*path_extension(header.path)) != 'h';
        header.lexer = lexer_start(source->language, header_text(source, header.path));
        ok = read_file(preprocessor, &header, error);
        if (!ok)
            error_prefix(error, "in %.*s: ", LEXEME_TEXT(name));
    } else if (gives_values) {
        struct lexeme mark = *name;

        mark.text = LIST_MISSING_INCLUDE;
        mark.length = sizeof(LIST_MISSING_INCLUDE) - 1;
        mark.kind = LEXEME_SIGN;
        buffer_append(&source->lexemes, &mark, sizeof(mark));
    }
    buffer_free(&path);
    return ok;
}

static bool follow(struct preprocessor *preprocessor, const struct file *file,
                   struct phrase directive, struct error *error)
{
    struct source *source = preprocessor->source;
    struct site site = {.position = ITEM_COUNT(source->lexemes, struct lexeme),
                        .branch = conditionals_branch(&preprocessor->nest)};

    if (phrase_is_empty(directive))
        return true;
    if (!conditionals_skipping(&preprocessor->nest)) {
        if (phrase_starts(directive, "include") && phrase_length(directive) > 1)
            return include(preprocessor, file, directive.at + 1, error);
        macro_define(source, directive, site);
    }
    return conditionals_follow(&preprocessor->nest, source, directive, file->lexer, error);
}

static bool read_directive(struct preprocessor *preprocessor, struct file *file,
                           struct error *error)
{
    struct buffer directive = {0};

    for (struct file ahead = *file;; *file = ahead) {
        struct lexeme lexeme = next_lexeme(preprocessor, &ahead);

        if (lexeme.starts_line)
            break;
        buffer_append(&directive, &lexeme, sizeof(lexeme));
    }
    bool ok =
        buffer_check(&directive, error) && follow(preprocessor, file, phrase_of(&directive), error);
    buffer_free(&directive);
    return ok;
}

static bool follows_otp_name(const struct source *source)
{
    struct phrase all = phrase_of(&source->lexemes);

    for (const struct lexeme *at = all.end - MIN(phrase_length(all), DECLARATOR_LEXEMES);
         at < all.end; at++)
        for (uint32_t i = 0; at->kind == LEXEME_NAME && i + 3 <= at->length; i++)
            if (strncasecmp(at->text + i, "otp", 3) == 0)
                return true;
    return false;
}

static bool read_file(struct preprocessor *preprocessor, struct file *file, struct error *error)
{
    struct source *source = preprocessor->source;
    size_t depth = preprocessor->nest.depth;

    for (struct lexeme next; (next = next_lexeme(preprocessor, file)).kind != LEXEME_END;) {
        if (next.starts_line && lexeme_is(&next, "#") &&
            language_has_preprocessor(source->language)) {
            if (!read_directive(preprocessor, file, error))
                return false;
        } else if (ITEM_COUNT(source->lexemes, struct lexeme) == SOURCE_MAX_LEXEMES) {
            return FAIL_AT(error, lexeme_place(&next),
                           "more than %d words and signs; copy the LUT into a file of its own",
                           SOURCE_MAX_LEXEMES);
        } else if (!conditionals_skipping(&preprocessor->nest)) {
            buffer_append(&source->lexemes, &next, sizeof(next));
            if (source->skips_pictures && lexeme_is(&next, "{") && !follows_otp_name(source))
                lexer_skip_numbers(&file->lexer, FEWEST_BYTES_OF_PICTURE);
        }
    }
    if (place_is_known(file->lexer.open_comment) && !file->included_at)
        return FAIL_AT(error, file->lexer.open_comment,
                       "this comment is never closed; is the file cut short?");
    preprocessor->nest.depth = MIN(preprocessor->nest.depth, depth);
    return true;
}

bool preprocess(struct source *source, const char *text, const char *path, const char *const sets[],
                struct error *error)
{
    static const struct lexeme edge = {.text = "", .starts_line = true};
    struct preprocessor preprocessor = {.source = source};
    struct file file = {.path = path, .lexer = lexer_start(source->language, text)};

    for (size_t i = 0; sets[i]; i++)
        if (!macro_force(source, sets[i], error))
            return false;
    buffer_append(&source->lexemes, &edge, sizeof(edge));
    if (!read_file(&preprocessor, &file, error))
        return false;
    buffer_append(&source->lexemes, &edge, sizeof(edge));
    return true;
}
