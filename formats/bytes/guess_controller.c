#include "formats/bytes/guess_controller.h"

#include "lutlib/base/buffer.h"

/* The LUTs of one family differ by this much, and a wrong --for is better told by `lut-length`. */
#define MOST_TIMES_TOO_LONG 8

bool fit_is_exact(const struct controller *controller, const uint8_t *bytes, size_t length)
{
    const struct layout *layout = controller->layout;

    if (length == layout_size(layout) || controller_has_tail_at(controller, length))
        return true;
    if (!bytes || length == 0 || bytes[0] != layout->tables[0].opcode)
        return false;
    return length == layout_size(layout) + layout->table_count ||
           controller_has_tail_at(controller, length - 1);
}

bool fit_is_far_too_long(const struct controller *controller, size_t length)
{
    return length > MOST_TIMES_TOO_LONG * layout_size(controller->layout);
}

bool fit_is_waveform_command(const struct controller *controller, uint8_t opcode)
{
    for (const struct mode_rule *rule = controller->mode_rules; rule && rule->mask; rule++)
        if (rule->opcode == opcode)
            return true;
    return layout_find_table(controller->layout, opcode) >= 0 ||
           controller_register(controller, opcode);
}

static size_t list_fitting(fit_test *fits, void *context, struct buffer *names,
                           const struct controller **last)
{
    size_t count = 0;

    for (const struct controller *const *controller = controllers; *controller; controller++) {
        if (!(*controller)->is_never_guessed && fits(*controller, context)) {
            buffer_printf(names, "%s%s", count++ ? ", " : "", (*controller)->name);
            *last = *controller;
        }
    }
    return count;
}

bool fit_only_controller(fit_test *fits, void *context, const struct controller **controller,
                         struct findings *notes, struct error *error)
{
    struct buffer names = {0};
    size_t count = list_fitting(fits, context, &names, controller);

    if (count == 1)
        findings_note(notes, NO_PLACE, "read for %s, the only controller that it fits",
                      buffer_text(&names));
    else if (count > 1)
        error_set(error, STATUS_USAGE, NO_PLACE,
                  "several controllers fit: %s; name the controller or the panel with --for",
                  buffer_text(&names));
    else
        error_set(error, STATUS_USAGE, NO_PLACE,
                  "no controller has a LUT of just this size; name the controller or the panel "
                  "with --for");
    buffer_free(&names);
    return count == 1;
}

void fit_suggest(fit_test *fits, void *context, struct error *error)
{
    const struct controller *last;
    struct buffer names = {0};

    if (list_fitting(fits, context, &names, &last) > 0)
        error_append(error, "; it would fit --for %s", buffer_text(&names));
    buffer_free(&names);
}
