#include "formats/capture/channels.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "lutlib/base/buffer.h"
#include "lutlib/base/names.h"

#define NAMES(...) ((const char *const[]){__VA_ARGS__, NULL})

/* The first is ours. */
static const char *const *const spellings[WIRE_COUNT] = {
    [WIRE_CLOCK] = NAMES("clk", "sck", "scl", "sclk", "clock"),
    [WIRE_DATA] = NAMES("mosi", "sda", "din", "sdi", "sdin", "copi", "pico", "data"),
    [WIRE_SELECT] = NAMES("cs", "ss", "ecs", "enable", "select"),
    [WIRE_DC] = NAMES("dc", "dnc", "cd", "dcx"),
    [WIRE_RESET] = NAMES("reset", "rst", "res"),
    [WIRE_BUSY] = NAMES("busy", "bsy"),
};

bool channels_add(struct channels *channels, const char *name, size_t length, struct place place,
                  struct error *error)
{
    if (channels->count == CHANNELS_MAX)
        return FAIL_AT(error, place, "there are more than %d channels; export only the panel's",
                       CHANNELS_MAX);
    snprintf(channels->names[channels->count++], sizeof(*channels->names), "%.*s", (int)length,
             name);
    return true;
}

/* Also with the mark of an active-low signal: nCS, CSn, CSB. */
static bool word_names(char *word, enum wire wire)
{
    size_t length = strlen(word);

    if (names_find(spellings[wire], word) >= 0 ||
        (*word == 'n' && names_find(spellings[wire], word + 1) >= 0))
        return true;
    if (length < 2 || !strchr("nb", word[length - 1]))
        return false;
    word[length - 1] = '\0';
    return names_find(spellings[wire], word) >= 0;
}

/* By any of its words, so that EPD_CS# and "SPI: D/C" count. */
static bool names_wire(const char *name, enum wire wire)
{
    while (*name) {
        char word[CHANNEL_NAME_BYTES];
        size_t length = 0;

        for (; isalnum((unsigned char)*name) || *name == '/'; name++)
            if (*name != '/')
                word[length++] = (char)tolower((unsigned char)*name);
        word[length] = '\0';
        if (word_names(word, wire))
            return true;
        name += *name != '\0';
    }
    return false;
}

static bool fail_with_names(const struct channels *channels, struct error *error)
{
    const char *lead = ". The channels are: ";

    for (size_t i = 0; i < channels->count; i++) {
        if (channels->names[i][0]) {
            error_append(error, "%s%s", lead, channels->names[i]);
            lead = ", ";
        }
    }
    return false;
}

static bool is_taken(const int of_wire[WIRE_COUNT], size_t channel)
{
    for (enum wire wire = 0; wire < WIRE_COUNT; wire++)
        if (of_wire[wire] == (int)channel)
            return true;
    return false;
}

static bool take_given(const struct channels *channels, const char *given, int of_wire[WIRE_COUNT],
                       unsigned *settled, struct error *error)
{
    const char *name = strchr(given, '=');
    char key[16] = "";
    enum wire wire = 0;
    size_t found = 0;

    if (name)
        snprintf(key, sizeof(key), "%.*s", (int)(name++ - given), given);
    while (wire < WIRE_COUNT && !names_wire(key, wire))
        wire++;
    if (!name || wire == WIRE_COUNT || *settled & WIRE_BIT(wire))
        return FAIL(error, STATUS_USAGE,
                    "--channel %s: write WIRE=NAME, once for each of clk, mosi, cs, dc, reset and "
                    "busy that needs it",
                    given);
    *settled |= WIRE_BIT(wire);
    for (size_t i = 0; i < channels->count; i++) {
        if (*name && names_equal(channels->names[i], name) && !is_taken(of_wire, i)) {
            of_wire[wire] = (int)i;
            found++;
        }
    }
    if (found == 1 || names_equal(name, "none"))
        return true;
    error_set(error, STATUS_USAGE, NO_PLACE, "--channel %s: %s", given,
              found ? "several channels have that name; rename them"
                    : "no channel that is still free has that name");
    return fail_with_names(channels, error);
}

static bool match_by_name(const struct channels *channels, enum wire wire, int of_wire[WIRE_COUNT],
                          struct error *error)
{
    for (size_t i = 0; i < channels->count; i++) {
        if (is_taken(of_wire, i) || !names_wire(channels->names[i], wire))
            continue;
        if (of_wire[wire] != NO_CHANNEL)
            return FAIL(error, STATUS_USAGE,
                        "both '%s' and '%s' could be %s; choose with --channel %s=NAME",
                        channels->names[of_wire[wire]], channels->names[i], *spellings[wire],
                        *spellings[wire]);
        of_wire[wire] = (int)i;
    }
    return true;
}

/* Without D/C only CS says where a word starts. */
static bool require_wires(const struct channels *channels, const int of_wire[WIRE_COUNT],
                          struct error *error)
{
    bool is_framed = of_wire[WIRE_SELECT] != NO_CHANNEL || of_wire[WIRE_DC] != NO_CHANNEL;
    enum wire last_needed = is_framed ? WIRE_DATA : WIRE_DC;
    bool is_complete = true;

    error_set(error, STATUS_USAGE, NO_PLACE, "the names do not tell the wires apart; give");
    for (enum wire wire = 0; wire <= last_needed; wire++) {
        if (of_wire[wire] == NO_CHANNEL) {
            error_append(error, " --channel %s=NAME", *spellings[wire]);
            is_complete = false;
        }
    }
    return is_complete || fail_with_names(channels, error);
}

static void note_wires(const struct channels *channels, const int of_wire[WIRE_COUNT],
                       struct findings *notes)
{
    struct buffer list = {0};

    for (enum wire wire = 0; wire < WIRE_COUNT; wire++)
        buffer_printf(&list, "%s%s=%s", wire ? ", " : "", *spellings[wire],
                      of_wire[wire] == NO_CHANNEL ? "none" : channels->names[of_wire[wire]]);
    findings_note(notes, NO_PLACE, "took the channels as %s", buffer_text(&list));
    buffer_free(&list);
}

bool channels_match(const struct channels *channels, const char *const given[],
                    int of_wire[WIRE_COUNT], struct findings *notes, struct error *error)
{
    unsigned settled = 0;

    for (enum wire wire = 0; wire < WIRE_COUNT; wire++)
        of_wire[wire] = NO_CHANNEL;
    for (; *given; given++)
        if (!take_given(channels, *given, of_wire, &settled, error))
            return false;
    for (enum wire wire = 0; wire < WIRE_COUNT; wire++)
        if (!(settled & WIRE_BIT(wire)) && !match_by_name(channels, wire, of_wire, error))
            return false;
    if (!require_wires(channels, of_wire, error))
        return false;
    note_wires(channels, of_wire, notes);
    return true;
}
