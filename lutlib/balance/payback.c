#include "lutlib/balance/payback.h"

#include <math.h>
#include <stdlib.h>

struct payment {
    const struct film *film;
    unsigned idle_uses;
    struct frame *out; /* room for FILM_MAX_FRAMES */
    size_t added;
    enum level level;
    double owed_volt_seconds;
};

/* 1 towards black, -1 towards white, 0 for neither. */
static int pull(const struct film *film, size_t at, enum lane lane)
{
    const uint8_t *levels = film->frames[at].levels;
    const int32_t *level_mv = film->figures->level_mv;
    int32_t across_mv = level_mv[levels[lane]] - level_mv[levels[LANE_VCOM]];

    if (levels[lane] >= LEVEL_Z || levels[LANE_VCOM] >= LEVEL_Z)
        return 0;
    return (across_mv > 0) - (across_mv < 0);
}

static bool is_idle(const struct film *film, size_t at, enum lane lane)
{
    const struct frame *frame = &film->frames[at];

    return frame->levels[lane] == LEVEL_G && frame->levels[LANE_VCOM] == LEVEL_G;
}

static int direction(const struct payment *payment)
{
    return payment->level == LEVEL_H ? 1 : -1;
}

/*
 * Payment must come before this frame. The final drive is all that follows the last reversal, and
 * a payment in its own direction needs that reversal behind it, or it would only lengthen it.
 */
static bool find_deadline(const struct payment *payment, enum lane lane, size_t *deadline)
{
    const struct film *film = payment->film;
    int final = 0;

    for (size_t at = film->count; at-- > 0;) {
        int way = pull(film, at, lane);

        final = final ? final : way;
        if (way != 0 && way != direction(payment)) {
            *deadline = at;
            if (final == direction(payment))
                return true;
        } else if (way != 0 && way != final) {
            return true;
        }
    }
    return final == -direction(payment);
}

static double frame_charge(const struct payment *payment, const struct frame *frame)
{
    const struct figures *figures = payment->film->figures;

    return abs(figures->level_mv[payment->level]) * figures->frame_seconds[frame->group] / 1000;
}

/* Moving one row is safe only while VCOM, the rate and the gates are the same all through. */
static size_t frames_to_spare_behind(const struct film *film, enum lane lane)
{
    bool ends_at_rest = true;
    size_t idle = 0;

    for (size_t at = 0; at < film->count; at++) {
        if (film->frames[at].levels[LANE_VCOM] != LEVEL_G || film->frames[at].gates_on ||
            !film_runs_alike(film, film->frames, &film->frames[at]))
            return 0;
        idle = is_idle(film, at, lane) ? idle + 1 : 0;
    }
    for (enum lane other = 0; other < LANE_VCOM; other++)
        ends_at_rest &= is_idle(film, film->count - 1, other);
    return ends_at_rest ? idle - 1 : idle;
}

static bool is_pause(const struct film *film, size_t at, enum lane lane)
{
    return !is_idle(film, at - 1, lane) && !is_idle(film, at + 1, lane);
}

static void pay_in_lane(struct payment *payment, enum lane lane)
{
    const struct film *film = payment->film;
    size_t deadline = 0;
    size_t leading = 0;
    size_t start = payment->added;

    if (!find_deadline(payment, lane, &deadline))
        return;
    while (is_idle(film, leading, lane))
        leading++;
    if (payment->idle_uses & IDLE_BEHIND) {
        double needed = round(payment->owed_volt_seconds / frame_charge(payment, film->frames));
        double missing = MAX(needed - (double)(start + leading), 0);
        double spare = (double)frames_to_spare_behind(film, lane);

        start += (size_t)MIN(missing, spare);
    }
    for (size_t at = 0; at < film->count + payment->added; at++) {
        struct frame *frame = &payment->out[at];
        size_t from = at - start;
        bool usable =
            at < start + leading || (payment->idle_uses & IDLE_INSIDE && from < deadline &&
                                     is_idle(film, from, lane) && !is_pause(film, from, lane));

        frame->levels[lane] = at < start ? LEVEL_G : film->frames[from].levels[lane];
        if (usable && !frame->gates_on &&
            payment->owed_volt_seconds > frame_charge(payment, frame) / 2) {
            frame->levels[lane] = (uint8_t)payment->level;
            payment->owed_volt_seconds -= frame_charge(payment, frame);
        }
    }
}

/* A row that starts in the payment's direction can pay without another flash. */
static bool starts_that_way(const struct payment *payment, enum lane lane)
{
    for (size_t at = 0; lane != LANE_COUNT && at < payment->film->count; at++)
        if (pull(payment->film, at, lane) != 0)
            return pull(payment->film, at, lane) == direction(payment);
    return false;
}

static bool pay_path(struct payment *payment, struct drift drift)
{
    const struct lut *lut = payment->film->lut;
    enum lane first = layout_lane_of(lut->layout, lut->mode, drift.rows[0]);
    bool is_pair = drift.rows[1] != ROW_NONE;
    enum lane second = is_pair ? layout_lane_of(lut->layout, lut->mode, drift.rows[1]) : LANE_COUNT;

    payment->level = drift.frames > 0 ? LEVEL_L : LEVEL_H;
    payment->owed_volt_seconds = fabs(drift.volt_seconds) * (is_pair ? 2 : 1);
    bool swapped = starts_that_way(payment, second);

    pay_in_lane(payment, swapped ? second : first);
    if (is_pair)
        pay_in_lane(payment, swapped ? first : second);
    /* The figures are rounded to millionths. */
    return payment->owed_volt_seconds <= frame_charge(payment, payment->out) / 2 + 1e-5;
}

static bool pay_all(struct payment *payment, size_t added)
{
    const struct film *film = payment->film;
    bool settled = true;

    payment->added = added;
    for (size_t at = 0; at < added; at++)
        payment->out[at] = (struct frame){.group = film->frames[0].group};
    for (size_t at = 0; at < film->count; at++)
        payment->out[added + at] = film->frames[at];
    for (enum row_name row = 0; row < ROW_VCOM; row++) {
        if (row == ROW_WHITE_TO_BLACK || !mode_has_row(film->lut->mode, row))
            continue;
        struct drift drift = figures_path_drift(film->figures, film->lut, row);

        if (fabs(drift.frames) > DRIFT_PASSING_FRAMES)
            settled &= pay_path(payment, drift);
    }
    return settled;
}

bool film_pay_back(const struct film *film, unsigned idle_uses, struct arena *arena,
                   struct film *paid, struct error *error)
{
    struct payment payment = {.film = film, .idle_uses = idle_uses};
    size_t least = 0;
    size_t most = FILM_MAX_FRAMES - film->count;

    payment.out = arena_alloc(arena, FILM_MAX_FRAMES, sizeof(*payment.out));
    if (!payment.out)
        return FAIL_NO_MEMORY(error);
    if (!pay_all(&payment, most))
        return FAIL(error, STATUS_INVALID,
                    "the charge cannot be paid back before the final drives within %d frames",
                    FILM_MAX_FRAMES);
    while (least < most) {
        size_t middle = least + (most - least) / 2;

        if (pay_all(&payment, middle))
            most = middle;
        else
            least = middle + 1;
    }
    pay_all(&payment, most);
    *paid = *film;
    paid->frames = payment.out;
    paid->count = film->count + most;
    return true;
}
