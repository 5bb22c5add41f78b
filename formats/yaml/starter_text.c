#include "formats/yaml/starter_text.h"

#include <inttypes.h>
#include <stdio.h>

#include "formats/yaml/target.h"
#include "formats/yaml/waveform_file.h"

#define LET_WIDTH 11
#define SHAKES "(H$shake L$shake)x$shakes"

const char *const style_names[] = {"full", "fast", "partial", "grey4", "tricolour", NULL};

static const char *const length_names[LENGTH_COUNT] = {
    "push", "dark", "light", "loosen", "shake", "shakes", "pulse", "pulses", "rest",
};

struct shape {
    const char *title;
    enum mode mode;
    const char *advice[LENGTH_COUNT]; /* for the lengths that it uses */
    const char *drive;
};

#define PUSH_ADVICE [LENGTH_PUSH] = "longer gives deeper black and cleaner white"
#define SHAKE_ADVICE                                                                               \
    [LENGTH_SHAKE] = "longer leaves less of the old image", [LENGTH_SHAKES] =                      \
                                                                "fewer is faster and flashes less"
#define REST_ADVICE [LENGTH_REST] = "at 0 V, before the rails go off"

/* clang-format off */
static const struct shape shapes[STYLE_COUNT] = {
    [STYLE_FULL] = {
        "A full refresh", MODE_ABSOLUTE, {PUSH_ADVICE, SHAKE_ADVICE, REST_ADVICE},
        "# Every pixel goes to the opposite colour, is shaken, and is then driven home.\n"
        "drive:\n"
        "  to_black: L$push | " SHAKES " | H$push G$rest\n"
        "  to_white: H$push | " SHAKES " | L$push G$rest\n",
    },
    [STYLE_FAST] = {
        "A refresh with one flash", MODE_ABSOLUTE, {PUSH_ADVICE, REST_ADVICE},
        "# Every pixel goes to the opposite colour and then home.\n"
        "drive:\n"
        "  to_black: L$push H$push G$rest\n"
        "  to_white: H$push L$push G$rest\n",
    },
    [STYLE_PARTIAL] = {
        "A partial update", MODE_DIFFERENTIAL,
        {PUSH_ADVICE, [LENGTH_LOOSEN] = "a nudge the wrong way first; try it against ghosts",
         REST_ADVICE},
        "# Unchanged pixels rest, so nothing flashes. A push is paid back when its pixel next changes.\n"
        "drive:\n"
        "  black_to_white: H$loosen L$push G$rest\n"
        "  white_to_black: L$loosen H$push G$rest\n",
    },
    [STYLE_GREY4] = {
        "Four greys", MODE_GREY4,
        {[LENGTH_PUSH] = "from white to black",
         [LENGTH_DARK] = "from white to dark grey",
         [LENGTH_LIGHT] = "from white to light grey",
         SHAKE_ADVICE, REST_ADVICE},
        "# Group 1 pays in advance for group 3. Group 2 clears to white, and group 3 paints.\n"
        "# G* rests until the other rows have ended the group.\n"
        "drive:\n"
        "  to_black:      L$push G*  | " SHAKES " | H$push G*  | G$rest\n"
        "  to_dark_grey:  L$dark G*  | " SHAKES " | H$dark G*  | G$rest\n"
        "  to_light_grey: L$light G* | " SHAKES " | H$light G* | G$rest\n"
        "  to_white:      G*         | " SHAKES " | G*         | G$rest\n",
    },
    [STYLE_TRICOLOUR] = {
        "Black, white and red", MODE_TRICOLOUR,
        {PUSH_ADVICE, SHAKE_ADVICE,
         [LENGTH_PULSE] = "longer lifts more red at a time",
         [LENGTH_PULSES] = "more gives a fuller red",
         REST_ADVICE},
        "# Red moves at R, a voltage too low to move the black, and it differs from film to film.\n"
        "# The two factors in to_red are as `red` is to `low`: change them with those voltages.\n"
        "# G* rests until the other rows have ended the group.\n"
        "drive:\n"
        "  to_black: L$push | " SHAKES " | G* | H$push G$rest\n"
        "  to_white: H$push | " SHAKES " | G* | L$push G$rest\n",
    },
};
/* clang-format on */

static const struct shape *shape_of(enum style style)
{
    return &shapes[style == STYLE_PLAIN ? STYLE_FULL : style];
}

enum mode style_mode(enum style style)
{
    return shape_of(style)->mode;
}

uint64_t starter_frames(const struct starter *starter)
{
    const uint32_t *lengths = starter->lengths;
    uint64_t pushes = starter->request->style == STYLE_PARTIAL ? 1 : 2;
    uint64_t pulse = (uint64_t)lengths[LENGTH_PULSE] * (starter->low_share + starter->red_share);

    return pushes * lengths[LENGTH_PUSH] + lengths[LENGTH_LOOSEN] +
           2 * (uint64_t)lengths[LENGTH_SHAKE] * lengths[LENGTH_SHAKES] +
           pulse * lengths[LENGTH_PULSES] + lengths[LENGTH_REST] +
           starter->request->target.controller->layout->trailing_frames;
}

struct quantity_text starter_time_text(const struct starter *starter)
{
    uint64_t rate_millihz = (uint64_t)starter->settings[SETTING_FRAME_RATE].number;
    struct quantity_text time;

    snprintf(time.text, sizeof(time.text), "%" PRIu32 "ms",
             (uint32_t)((starter_frames(starter) * 1000000 + rate_millihz / 2) / rate_millihz));
    return time;
}

void starter_put_head(struct buffer *out, const struct starter *starter)
{
    const struct starter_request *request = starter->request;
    bool plain = request->style == STYLE_PLAIN;

    buffer_printf(out, "# %s to start from", shape_of(request->style)->title);
    if (!plain)
        buffer_printf(out, ", in %s", starter_time_text(starter).text);
    buffer_puts(out, ". It has not been tried on glass.\n");
    if (!plain)
        buffer_printf(out, "# Its %s follow vendors' tables for %s.\n",
                      request->time_us ? "proportions" : "shape and lengths",
                      starter->from_own_tables ? request->target.controller->name : "other chips");
    buffer_printf(out,
                  "# See it with `epdwave show`, judge it with `epdwave check`, try it with "
                  "`epdprog upload`.\n"
                  "epdwave: 1\n"
                  "name: %s\n",
                  plain ? "starter" : style_names[request->style]);
}

void starter_put_target(struct buffer *out, const struct starter_request *request)
{
    const struct panel *panel = request->target.panel;

    buffer_puts(out, panel ? "panel: " : "controller: ");
    waveform_file_put_text(out, panel && !panel->built_in ? request->panel_path
                                                          : target_name(request->target));
    buffer_put(out, '\n');
}

static void put_lets(struct buffer *out, const struct starter *starter, const struct shape *shape)
{
    buffer_puts(out, "\n# Lengths in frames. The rows stay balanced whatever they are: try --set "
                     "push=20.\nlet:\n");
    for (enum length length = 0; length < LENGTH_COUNT; length++) {
        char let[32];

        snprintf(let, sizeof(let), "%s: %" PRIu32, length_names[length], starter->lengths[length]);
        if (shape->advice[length])
            buffer_printf(out, "  %-*s # %s\n", LET_WIDTH, let, shape->advice[length]);
    }
}

void starter_put_body(struct buffer *out, const struct starter *starter)
{
    const struct shape *shape = shape_of(starter->request->style);

    buffer_puts(
        out,
        "\n# VCOM belongs to each piece of glass: add `vcom:` after `epdprog vcom measure`.\n");
    if (starter->rails_evened)
        buffer_puts(out, "# The panel's rails are unequal. Both take the lower here, so that a "
                         "frame of H balances one of L.\n");
    waveform_file_put_settings(out, starter->settings);
    if (shape->mode == MODE_DIFFERENTIAL && starter->request->target.controller->border)
        buffer_puts(out, "border: rest  # a push on it would never be paid back\n");
    put_lets(out, starter, shape);
    buffer_puts(out,
                "\n# H drives to black, L to white, and G rests. `|` starts a hardware group.\n");
    buffer_puts(out, shape->drive);
    if (shape->mode == MODE_TRICOLOUR)
        buffer_printf(out,
                      "  to_red:   G*     | " SHAKES " | (L$(pulse * %" PRIu32
                      ") R$(pulse * %" PRIu32 "))x$pulses | G*\n",
                      starter->low_share, starter->red_share);
    buffer_printf(out, "\n# Cold ink moves slowly. To give it longer:\n"
                       "# bands:\n"
                       "#   - {up_to: 10C, let: {push: $(push * 2)}}\n"
                       "#   - {above: 10C}\n");
}
