/* A line for each refresh: its LUT, the settings in force and its time. */
#include "lutlib/decode/refreshes.h"

#include <inttypes.h>

#include "lutlib/model/figures.h"

#define MOST_LISTED_SINGLY                                                                         \
    50 /* in a longer list, refreshes in a row that are alike share a line                         \
        */
#define MOST_LINES 500

const char *refresh_kind_text(enum refresh_kind kind)
{
    static const char *const texts[] = {
        [REFRESH_SENT_LUT] = "the LUT that was sent",
        [REFRESH_OTP] = "the waveform in the panel's OTP",
        [REFRESH_NO_LUT] = "no known LUT, since none was sent or loaded after the reset",
        [REFRESH_UNSEEN_LUT] = "the OTP's waveform or a LUT from before the recording",
        [REFRESH_NOT_STARTED] = "nothing, since the recording ends first",
    };

    return texts[kind];
}

/* Snapshots with the same tables share a number. */
static size_t lut_number(const struct replay *replay, const struct snapshot *snapshot)
{
    const struct layout *layout = replay->controller->layout;
    size_t number = 1;

    for (const struct snapshot *each = replay->snapshots;
         !snapshots_share_lut(layout, each, snapshot); each++) {
        const struct snapshot *first = replay->snapshots;

        while (!snapshots_share_lut(layout, first, each))
            first++;
        number += first == each;
    }
    return number;
}

static void put_waveform(struct buffer *line, const struct program *program)
{
    struct figures figures;
    struct lut lut;

    program_decode_lut(program, &lut);
    figures_compute(&figures, program, &lut);
    buffer_printf(line, " (%" PRIu64 " frame%s", figures.frames, PLURAL(figures.frames));
    if (!figures.rate_assumed)
        buffer_printf(line, ", %.0f ms", figures.seconds * 1000);
    buffer_put(line, ')');
    for (enum setting setting = 0; setting < SETTING_COUNT; setting++) {
        struct value value = program_setting(program, setting);

        if (value.kind != VALUE_ABSENT)
            buffer_printf(line, ", %s %s", setting_names[setting], value_text(setting, value).text);
    }
}

static void put_measured(struct buffer *line, const struct refresh_event *first, size_t count)
{
    double least = TIME_UNKNOWN;
    double most = TIME_UNKNOWN;

    for (const struct refresh_event *each = first; each < first + count; each++) {
        if (each->busy_seconds >= 0 && (least < 0 || each->busy_seconds < least))
            least = each->busy_seconds;
        most = MAX(most, each->busy_seconds);
    }
    if (most < 0)
        return;
    buffer_printf(line, "; BUSY measured %.1f", least * 1000);
    if (count > 1)
        buffer_printf(line, " to %.1f", most * 1000);
    buffer_puts(line, " ms");
}

static bool put_line(struct buffer *line, const struct replay *replay, struct target target,
                     size_t index, size_t count, struct error *error)
{
    const struct refresh_event *refresh = replay_at(replay, index);
    struct entry entry = {.program.target = target};

    if (refresh->snapshot &&
        !snapshot_read(refresh->snapshot, index + 1, &entry, MODE_UNKNOWN, NULL, error))
        return false;
    buffer_printf(line, "refresh %zu", index + 1);
    if (count > 1)
        buffer_printf(line, " to %zu", index + count);
    if (refresh->start_seconds >= 0)
        buffer_printf(line, " at %.3f s", refresh->start_seconds);
    buffer_puts(line, ": ");
    if (refresh->kind != REFRESH_SENT_LUT)
        buffer_printf(line, "%s%s", refresh_kind_text(refresh->kind),
                      refresh->snapshot ? "; sent but not run: " : "");
    if (refresh->snapshot) {
        buffer_printf(line, "LUT %zu", lut_number(replay, refresh->snapshot));
        put_waveform(line, &entry.program);
    }
    put_measured(line, refresh, count);
    return buffer_check(line, error);
}

bool refreshes_list(const struct replay *replay, struct target target, struct findings *notes,
                    struct error *error)
{
    size_t total = replay_count(replay);
    struct buffer line = {0};
    size_t index = 0;
    bool ok = true;

    for (size_t lines = 0; ok && index < total && lines < MOST_LINES; lines++) {
        const struct refresh_event *first = replay_at(replay, index);
        size_t count = 1;

        while (total > MOST_LISTED_SINGLY && index + count < total &&
               first[count].kind == first->kind && first[count].snapshot == first->snapshot)
            count++;
        buffer_truncate(&line, 0);
        ok = put_line(&line, replay, target, index, count, error);
        if (ok)
            findings_note(notes, first->place, "%s", buffer_text(&line));
        index += count;
    }
    if (ok && index < total)
        findings_note(notes, NO_PLACE, "refreshes %zu to %zu are read, but not listed", index + 1,
                      total);
    buffer_free(&line);
    return ok;
}
