#include "tools/epdprog/pictures.h"

#include "lutlib/base/names.h"
#include "tools/cli/messages.h"

const struct cli_option option_image = {"image", .value = "PNG",
                                        .help = "draw this picture, of the panel's size"};
const struct cli_option option_pattern = {
    "pattern", .value = "NAME",
    .help = "draw test (default), checker, bars, stripes, black or white",
    .choices = pattern_names};
const struct cli_option option_base = {
    "base", .value = "PICTURE",
    .help = "what the glass shows now: a PNG or a pattern (default white)",
    .choices = pattern_names};

static bool read_png(const struct session *session, const char *path, enum mode mode,
                     struct picture *picture, struct error *error)
{
    struct findings notes = {0};

    bool ok = picture_from_png(picture, path, session->target.panel, mode, &notes, error);
    report_findings(path, &notes);
    findings_free(&notes);
    return ok;
}

bool pictures_read_new(struct session *session, enum mode mode, struct picture *picture,
                       struct error *error)
{
    const char *path = cli_value(session->arguments, &option_image);
    int pattern = PATTERN_TEST;

    if (path && cli_has(session->arguments, &option_pattern))
        return FAIL(error, STATUS_USAGE, "give --image or --pattern, not both");
    if (path)
        return read_png(session, path, mode, picture, error);
    return cli_choice(session->arguments, &option_pattern, pattern_names, &pattern, error) &&
           picture_from_pattern(picture, (enum pattern)pattern, session->target.panel, mode, error);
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
