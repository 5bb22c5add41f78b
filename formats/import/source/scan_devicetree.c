/* Finding the properties in a devicetree. */
#include "formats/import/source/phrase.h"
#include "formats/import/source/scan.h"

/* The name in `name@1 {`, from the brace. */
static const struct lexeme *node_name(const struct lexeme *brace)
{
    const struct lexeme *name = brace - 1;

    if (name->kind != LEXEME_END && lexeme_is(name - 1, "@"))
        name -= 2;
    return name->kind == LEXEME_NAME ? name : NULL;
}

void scan_devicetree(struct source *source)
{
    const struct lexeme *nodes[SOURCE_MAX_DEPTH] = {NULL};
    struct phrase all = phrase_of_source(source);
    size_t depth = 0;

    for (const struct lexeme *at = all.at; at < all.end && source_spend(source, 1); at++) {
        if (lexeme_is(at, "{") && ++depth < SOURCE_MAX_DEPTH)
            nodes[depth] = node_name(at);
        depth -= depth > 0 && lexeme_is(at, "}");
        if (at->kind != LEXEME_NAME || !lexeme_is(at + 1, "=") || !lexeme_is_among(at + 2, "[ / <"))
            continue;

        struct phrase value = scan_from(source, at + 2);
        const struct lexeme *node = depth < SOURCE_MAX_DEPTH ? nodes[depth] : NULL;
        value.end = phrase_find(source, value, ";");
        declare(source, &(struct declaration){
                            .name = at, .site = scan_site(source, at, node), .value = value});
    }
}
