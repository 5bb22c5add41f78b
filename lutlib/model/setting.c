#include "lutlib/model/setting.h"

#include <stdio.h>

#define RATE_TOLERANCE_PERCENT 2

const char *const setting_names[] = {
    "gate", "gate_low", "high", "low", "red", "vcom", "frame_rate", "end", NULL,
};

const char *const end_option_names[] = {"normal", "keep", NULL};

struct quantity_text value_text(enum setting setting, struct value value)
{
    struct quantity_text out = {"not set"};

    if (value.kind == VALUE_CODE)
        snprintf(out.text, sizeof(out.text), "0x%02x", (unsigned)value.number);
    else if (value.kind == VALUE_PHYSICAL && setting == SETTING_END)
        snprintf(out.text, sizeof(out.text), "%s", end_option_names[value.number]);
    else if (value.kind == VALUE_PHYSICAL)
        out = quantity_text(value.number, setting == SETTING_FRAME_RATE ? UNIT_HERTZ : UNIT_VOLT);
    return out;
}

const struct span *scale_read(const struct span *scale, uint8_t code, int32_t *value)
{
    for (; scale && scale->stride; scale++) {
        if (code >= scale->first && code <= scale->last &&
            (code - scale->first) % scale->stride == 0) {
            *value = scale->value + (code - scale->first) / scale->stride * scale->step;
            return scale;
        }
    }
    return NULL;
}

bool rate_is_met(int32_t wanted_millihz, int32_t actual_millihz)
{
    return quantity_distance(wanted_millihz, actual_millihz) * 100 <=
           (int64_t)wanted_millihz * RATE_TOLERANCE_PERCENT;
}

struct candidate {
    const struct span *span; /* NULL if there is none */
    uint8_t code;
    int32_t value;
};

/* The nearest value other than `besides`; of codes with the same value, the first. */
static struct candidate nearest(const struct span *scale, int32_t wanted,
                                const struct candidate *besides)
{
    struct candidate best = {0};

    for (const struct span *span = scale; span && span->stride; span++) {
        struct candidate next = {.span = span, .value = span->value};

        for (unsigned code = span->first; code <= span->last && span->kind < SPAN_ALIAS;
             code += span->stride, next.value += span->step) {
            next.code = (uint8_t)code;
            if ((!besides || next.value != besides->value) &&
                (!best.span ||
                 quantity_distance(next.value, wanted) < quantity_distance(best.value, wanted)))
                best = next;
        }
    }
    return best;
}

static struct quantity_text candidate_text(enum setting setting, struct candidate candidate)
{
    return value_text(setting, (struct value){.kind = VALUE_PHYSICAL, .number = candidate.value});
}

/* The user may know that this chip has a code which the compiler would not choose. */
static void offer_bare_code(const struct span *scale, int32_t wanted, struct error *error)
{
    for (unsigned code = 0; code <= UINT8_MAX; code++) {
        int32_t value;
        const struct span *span = scale_read(scale, (uint8_t)code, &value);

        if (span && span->kind == SPAN_ALIAS && value == wanted) {
            error_append(error, ", or write the bare code 0x%02x if your chip takes it", code);
            return;
        }
    }
}

bool scale_find(const struct span *scale, enum setting setting, struct value wanted,
                const char *chip, uint8_t *code, const struct span **span, struct error *error)
{
    struct candidate first = nearest(scale, wanted.number, NULL);

    if (first.span && (first.value == wanted.number || (setting == SETTING_FRAME_RATE &&
                                                        rate_is_met(wanted.number, first.value)))) {
        *code = first.code;
        if (span)
            *span = first.span;
        return true;
    }

    struct candidate second = nearest(scale, wanted.number, &first);
    struct candidate mirrored = nearest(scale, -wanted.number, NULL);
    error_set(error, STATUS_INVALID, wanted.place, "%s has no code for %s: %s; ", chip,
              setting_names[setting], value_text(setting, wanted).text);
    if (first.span && (first.value < 0) != (wanted.number < 0) && wanted.number != 0)
        error_append(error, "it must be %s 0; did you mean %s?",
                     first.value < 0 ? "below" : "above", candidate_text(setting, mirrored).text);
    else if (!first.span)
        error_append(error, "no meaning is published for any code, so give a bare one, as 0x00");
    else if (!second.span)
        error_append(error, "the only known value is %s; use that, or a bare code such as 0x%02x",
                     candidate_text(setting, first).text, first.code);
    else
        error_append(error, "the nearest are %s and %s", candidate_text(setting, first).text,
                     candidate_text(setting, second).text);
    offer_bare_code(scale, wanted.number, error);
    return false;
}
