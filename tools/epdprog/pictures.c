#include "tools/epdprog/pictures.h"

#include "lutlib/base/names.h"
#include "programmer/drivers/cards.h"
#include "tools/cli/messages.h"

enum {
    CARD_TRANSITIONS = PATTERN_COUNT,
    CARD_GREYS
};
static const char *const patterns_and_cards[] = {PATTERN_NAMES, "transitions", "greys", NULL};

const struct cli_option option_image = {"image", .value = "PNG",
                                        .help = "draw this picture, of the panel's size"};
const struct cli_option option_pattern = {
    "pattern", .value = "NAME",
    .help = "draw test (default), checker, bars, stripes, black or white",
    .choices = pattern_names};
const struct cli_option option_pattern_or_card = {
    "pattern", .value = "NAME",
    .help = "test (default), checker, bars, stripes, black, white, transitions or greys",
    .choices = patterns_and_cards};
const struct cli_option option_base = {
    "base", .value = "PICTURE",
    .help = "what the glass shows now: a PNG or a pattern (default white)",
    .choices = pattern_names};
const struct cli_option option_draw_base = {"draw-base", .value = "FILE",
                                            .help = "draw the base first, with this full waveform"};

static bool read_png(const struct session *session, const char *path, enum mode mode,
                     struct picture *picture, struct error *error)
{
    struct findings notes = {0};

    bool ok = picture_from_png(picture, path, session->target.panel, mode, &notes, error);
    report_findings(path, &notes);
    findings_free(&notes);
    return ok;
}

static bool read_new(struct session *session, const struct cli_option *option, enum pattern usual,
                     enum mode mode, struct picture *picture, struct error *error)
{
    const char *path = cli_value(session->arguments, &option_image);
    int pattern = (int)usual;

    if (path && cli_has(session->arguments, option))
        return FAIL(error, STATUS_USAGE, "give --image or --pattern, not both");
    if (path)
        return read_png(session, path, mode, picture, error);
    if (!cli_choice(session->arguments, option, option->choices, &pattern, error))
        return false;
    if (pattern == CARD_GREYS)
        return card_of_greys(picture, session->target.panel, mode, error);
    return picture_from_pattern(picture,
                                pattern == CARD_TRANSITIONS ? PATTERN_BARS : (enum pattern)pattern,
                                session->target.panel, mode, error);
}

bool pictures_read_new(struct session *session, enum mode mode, struct picture *picture,
                       struct error *error)
{
    return read_new(session, &option_pattern, PATTERN_TEST, mode, picture, error);
}

bool pictures_read_new_or_card(struct session *session, enum mode mode, enum pattern usual,
                               struct picture *picture, struct error *error)
{
    return read_new(session, &option_pattern_or_card, usual, mode, picture, error);
}

bool pictures_are_transitions(const struct session *session)
{
    const char *name = cli_value(session->arguments, &option_pattern_or_card);

    return name && names_find(patterns_and_cards, name) == CARD_TRANSITIONS;
}

bool pictures_read_base(struct session *session, struct picture *picture, struct error *error)
{
    const char *name = cli_value(session->arguments, &option_base);
    int pattern = name ? names_find(pattern_names, name) : PATTERN_WHITE;

    if (pattern < 0)
        return read_png(session, name, MODE_DIFFERENTIAL, picture, error);
    return picture_from_pattern(picture, (enum pattern)pattern, session->target.panel,
                                MODE_DIFFERENTIAL, error);
}
