#include "formats/import/compatible.h"

#include <stdio.h>
#include <string.h>

#include "formats/import/source/phrase.h"

/* "solomon,ssd1680" gives ssd1680. False unless it is a chip of a maker of such controllers. */
static bool take_chip(const struct lexeme *string, char chip[32])
{
    char text[81];
    char maker[16];

    snprintf(text, sizeof(text), "%.*s", LEXEME_TEXT(string));
    if (sscanf(text, "\"%15[^,\"],%31[^\"]", maker, chip) != 2)
        return false;
    /* Zephyr once had "solomon,ssd16xxfb" for them all. */
    return controller_find(chip) || (!strchr(chip, 'x') && (strncmp(chip, "ssd16", 5) == 0 ||
                                                            strcmp(maker, "ultrachip") == 0));
}

bool compatible_settle(const struct source *source, const struct controller **controller,
                       struct findings *notes, struct error *error)
{
    const struct controller *given = *controller;
    struct phrase all = phrase_of_source(source);
    bool is_compatible = false;
    char chip[32];

    for (const struct lexeme *at = all.at; source->language == LANGUAGE_DEVICETREE && at < all.end;
         at++) {
        is_compatible = lexeme_is(at, "compatible") || (is_compatible && !lexeme_is(at, ";"));
        if (!is_compatible || at->kind != LEXEME_STRING || !take_chip(at, chip))
            continue;
        const struct controller *named = controller_find(chip);
        if (given && named != given)
            findings_note(notes, lexeme_place(at),
                          "this node is for %s, but the file is read for %s", chip, given->name);
        if (given)
            continue;
        if (!named || (*controller && *controller != named)) {
            error_set(error, STATUS_USAGE, lexeme_place(at),
                      "this node is for %s, %s; name the controller or the panel with --for", chip,
                      named ? "and an earlier one for another chip"
                            : "which is not a known controller");
            *controller = NULL;
            return false;
        }
        *controller = named;
        findings_note(notes, lexeme_place(at), "read for %s, which the node names", named->name);
    }
    return true;
}
