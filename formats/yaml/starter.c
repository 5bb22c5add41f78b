/* Chooses a starter's settings and lengths, and holds them to what the chip can run. */
#include "formats/yaml/starter.h"

#include <stdlib.h>
#include <string.h>

#include "formats/yaml/starter_text.h"
#include "formats/yaml/waveform_file.h"
#include "lutlib/checks/check.h"
#include "lutlib/model/figures.h"

#define RED_PULSE_MS 600 /* of R, as in a UC8176 shelf label's factory waveform */
#define RED_PULSES 10

/* What fits does not end at one length, since some lengths fold into repeats and others do not. */
#define FRAMES_TRIED_PAST_A_MISS 32

/* The middle of the chips' own figures, for a chip that has none. */
static const struct usual_swings usual_anywhere[STYLE_COUNT] = {
    [STYLE_FULL] = {.push_ms = 300, .shake_ms = 300, .shakes = 2},
    [STYLE_FAST] = {.push_ms = 500},
    [STYLE_PARTIAL] = {.push_ms = 360},
    [STYLE_GREY4] = {.push_ms = 400, .shake_ms = 400, .shakes = 2, .dark_ms = 140, .light_ms = 60},
    [STYLE_TRICOLOUR] = {.push_ms = 1200, .shake_ms = 320, .shakes = 8},
};

static struct value physical(int32_t number)
{
    return (struct value){.kind = VALUE_PHYSICAL, .number = number};
}

/* The panel's, or else what the chip has after a reset. 0 if neither is known. */
static int32_t rail_mv(struct target target, enum setting setting)
{
    const struct setting_field *field = &target.controller->settings[setting];
    const struct setting_register *holder = controller_register(target.controller, field->opcode);
    struct value value = program_effective_setting(&(struct program){.target = target}, setting);
    int32_t reset_mv = 0;

    if (value.kind == VALUE_PHYSICAL)
        return abs(value.number);
    if (field->width > 0 && holder)
        scale_read(field->scale, (uint8_t)location_read(setting_location(field), holder->reset),
                   &reset_mv);
    return abs(reset_mv);
}

static uint32_t common_divisor(uint32_t a, uint32_t b)
{
    return b == 0 ? a : common_divisor(b, a % b);
}

/* R can only be balanced against voltages that the waveform itself sets. */
static bool choose_rails(struct starter *starter, struct error *error)
{
    struct target target = starter->request->target;
    bool has_red = starter->request->style == STYLE_TRICOLOUR;
    int32_t high_mv = rail_mv(target, SETTING_HIGH);
    int32_t low_mv = rail_mv(target, SETTING_LOW);
    int32_t even_mv = MIN(high_mv, low_mv);
    int32_t red_mv = has_red ? rail_mv(target, SETTING_RED) : 0;

    starter->rails_evened = even_mv > 0 && high_mv != low_mv;
    if (starter->rails_evened || has_red) {
        starter->settings[SETTING_HIGH] = physical(even_mv);
        starter->settings[SETTING_LOW] = physical(-even_mv);
    }
    if (!has_red)
        return true;
    if (even_mv == 0 || red_mv == 0)
        return FAIL(error, STATUS_INVALID,
                    "the rails of %s are not known; give a panel file with 'high', 'low' and 'red'",
                    target.controller->name);
    uint32_t divisor = common_divisor((uint32_t)even_mv, (uint32_t)red_mv);
    starter->settings[SETTING_RED] = physical(red_mv);
    starter->low_share = (uint32_t)red_mv / divisor;
    starter->red_share = (uint32_t)even_mv / divisor;
    return true;
}

static void choose_rate(struct starter *starter)
{
    struct program blank = {.target = starter->request->target};
    struct value *rate = &starter->settings[SETTING_FRAME_RATE];

    if (rate->kind != VALUE_PHYSICAL && !program_has_rate_in_lut(&blank))
        *rate = program_effective_setting(&blank, SETTING_FRAME_RATE);
    if (rate->kind != VALUE_PHYSICAL)
        *rate = physical(ASSUMED_RATE_MILLIHZ);
}

static uint32_t frames_in(const struct starter *starter, int64_t time_us)
{
    int64_t scaled = time_us * starter->settings[SETTING_FRAME_RATE].number;

    return (uint32_t)((scaled + MICROSECONDS_BY_MILLIHERTZ / 2) / MICROSECONDS_BY_MILLIHERTZ);
}

static uint32_t usual_frames(const struct starter *starter, uint32_t time_ms)
{
    return time_ms ? MAX(frames_in(starter, (int64_t)time_ms * 1000), 1) : 0;
}

/* Each grey needs a length of its own. */
static uint32_t least_push(const struct starter *starter)
{
    return starter->request->style == STYLE_GREY4 ? 3 : 1;
}

static void keep_greys_apart(struct starter *starter)
{
    uint32_t *lengths = starter->lengths;

    if (starter->request->style != STYLE_GREY4)
        return;
    lengths[LENGTH_PUSH] = MAX(lengths[LENGTH_PUSH], least_push(starter));
    lengths[LENGTH_DARK] = MIN(MAX(lengths[LENGTH_DARK], 2), lengths[LENGTH_PUSH] - 1);
    lengths[LENGTH_LIGHT] = MIN(lengths[LENGTH_LIGHT], lengths[LENGTH_DARK] - 1);
}

static void choose_usual_lengths(struct starter *starter)
{
    const struct usual_lengths *own = &starter->request->target.controller->usual;
    const struct usual_swings by_style[STYLE_COUNT] = {own->full, own->fast, own->partial,
                                                       own->grey4};
    enum style style = starter->request->style;
    uint32_t *lengths = starter->lengths;

    starter->from_own_tables = by_style[style].push_ms > 0;
    struct usual_swings usual = starter->from_own_tables ? by_style[style] : usual_anywhere[style];

    lengths[LENGTH_PUSH] = usual_frames(starter, usual.push_ms);
    lengths[LENGTH_DARK] = usual_frames(starter, usual.dark_ms);
    lengths[LENGTH_LIGHT] = usual_frames(starter, usual.light_ms);
    lengths[LENGTH_SHAKE] = usual_frames(starter, usual.shake_ms);
    lengths[LENGTH_SHAKES] = usual.shakes;
    lengths[LENGTH_REST] = 1;
    if (starter->red_share > 0) {
        lengths[LENGTH_PULSE] = usual_frames(starter, MAX(RED_PULSE_MS / starter->red_share, 1));
        lengths[LENGTH_PULSES] = RED_PULSES;
    }
    keep_greys_apart(starter);
}

/* In proportion, to exactly so many frames or else to the fewest that the shape can have. */
static struct starter stretched(const struct starter *usual, uint32_t frames)
{
    static const enum length scaled[] = {LENGTH_DARK, LENGTH_LIGHT, LENGTH_SHAKE, LENGTH_PULSE};
    static const enum length spared[] = {LENGTH_PULSE, LENGTH_PULSES, LENGTH_SHAKE, LENGTH_SHAKES};
    uint64_t before = starter_frames(usual);
    struct starter starter = *usual;
    uint32_t *lengths = starter.lengths;

    for (size_t i = 0; i < ARRAY_SIZE(scaled); i++)
        if (lengths[scaled[i]] > 0)
            lengths[scaled[i]] = (uint32_t)MAX(lengths[scaled[i]] * (uint64_t)frames / before, 1);
    lengths[LENGTH_PUSH] =
        (uint32_t)MAX(lengths[LENGTH_PUSH] * (uint64_t)frames / before, least_push(usual));
    for (size_t i = 0; i < ARRAY_SIZE(spared); i++)
        while (starter_frames(&starter) > frames && lengths[spared[i]] > 1)
            lengths[spared[i]]--;
    while (starter_frames(&starter) < frames)
        lengths[LENGTH_PUSH]++;
    while (starter_frames(&starter) > frames && lengths[LENGTH_PUSH] > least_push(usual))
        lengths[LENGTH_PUSH]--;
    if (starter_frames(&starter) < frames)
        lengths[LENGTH_REST]++;
    keep_greys_apart(&starter);
    return starter;
}

static bool refuse_findings(const struct findings *findings, struct error *error)
{
    for (size_t i = 0; i < findings->count; i++)
        if (findings->items[i].severity != SEVERITY_NOTE)
            return FAIL(error, STATUS_INVALID, "%s", findings->items[i].message);
    return true;
}

/* Whether it compiles, and passes `check --strict`. */
static bool try_out(const struct starter *starter, struct error *error)
{
    struct document document = {.target = starter->request->target};
    struct findings findings = {0};
    struct buffer text = {0};

    starter_put_head(&text, starter);
    starter_put_body(&text, starter);
    bool ok = buffer_check(&text, error) &&
              waveform_file_compile("-", text.data, text.length, (const char *const[]){NULL},
                                    &document, NULL, error) &&
              check_document(&document, NULL, &findings, error) &&
              refuse_findings(&findings, error);
    if (!ok)
        error->place = NO_PLACE;
    findings_free(&findings);
    document_free(&document);
    buffer_free(&text);
    return ok;
}

static bool fits_in(const struct starter *usual, uint32_t frames)
{
    struct starter starter = stretched(usual, frames);
    struct error ignored;

    return try_out(&starter, &ignored);
}

/* Where `frames` is too many. If none fits, the shortest, whose own failure then tells why. */
static struct starter nearest_that_fits(const struct starter *usual, uint32_t frames)
{
    uint32_t fitting = 0;
    uint32_t failing = frames;

    for (uint32_t less = 1; less <= MIN(frames, FRAMES_TRIED_PAST_A_MISS); less++)
        if (fits_in(usual, frames - less))
            return stretched(usual, frames - less);
    while (failing - fitting > 1) {
        uint32_t middle = fitting + (failing - fitting) / 2;

        *(fits_in(usual, middle) ? &fitting : &failing) = middle;
    }
    for (uint32_t more = fitting + 1; more < frames && more <= fitting + FRAMES_TRIED_PAST_A_MISS;
         more++)
        if (fits_in(usual, more))
            fitting = more;
    return stretched(usual, fitting);
}

static bool choose_lengths(struct starter *starter, struct findings *notes, struct error *error)
{
    const struct starter_request *request = starter->request;
    struct quantity_text asked = quantity_text(request->time_us, UNIT_MILLISECOND);

    choose_usual_lengths(starter);
    const struct starter usual = *starter;
    uint32_t frames =
        request->time_us ? frames_in(starter, request->time_us) : (uint32_t)starter_frames(starter);
    if (request->time_us)
        *starter = stretched(&usual, frames);
    if (!try_out(starter, error)) {
        *starter = nearest_that_fits(&usual, frames);
        if (!try_out(starter, error)) {
            error_prefix(error, "no %s starter suits this target: ", style_names[request->style]);
            return false;
        }
    }
    if (!request->time_us)
        return true;
    if (starter_frames(starter) != frames)
        return FAIL(error, STATUS_INVALID,
                    "%s cannot hold a %s starter of %s; the nearest is --time %s",
                    request->target.controller->name, style_names[request->style], asked.text,
                    starter_time_text(starter).text);
    if ((int64_t)frames * MICROSECONDS_BY_MILLIHERTZ !=
        (int64_t)request->time_us * starter->settings[SETTING_FRAME_RATE].number)
        findings_note(notes, NO_PLACE, "%s is not a whole number of frames; the starter takes %s",
                      asked.text, starter_time_text(starter).text);
    return true;
}

static bool design(struct starter *starter, struct findings *notes, struct error *error)
{
    const struct controller *controller = starter->request->target.controller;
    enum style style = starter->request->style;

    if (style == STYLE_PLAIN) {
        starter->lengths[LENGTH_PUSH] = 15;
        starter->lengths[LENGTH_SHAKE] = 8;
        starter->lengths[LENGTH_SHAKES] = 3;
        return true;
    }
    if (!controller->layout->modes[style_mode(style)].rows)
        return FAIL(error, STATUS_INVALID, "%s has no %s mode; the nearest is --style full",
                    controller->name, mode_names[style_mode(style)]);
    choose_rate(starter);
    return choose_rails(starter, error) && choose_lengths(starter, notes, error);
}

bool starter_write(struct buffer *out, const struct starter_request *request,
                   struct findings *notes, struct error *error)
{
    struct starter starter = {.request = request};

    if (request->target.panel)
        memcpy(starter.settings, request->target.panel->defaults, sizeof(starter.settings));
    starter.settings[SETTING_VCOM].kind = VALUE_ABSENT;
    if (!design(&starter, notes, error))
        return false;
    starter_put_head(out, &starter);
    starter_put_target(out, request);
    starter_put_body(out, &starter);
    return buffer_check(out, error);
}
