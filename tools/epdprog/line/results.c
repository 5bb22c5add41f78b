#include "tools/epdprog/line/results.h"

#include <inttypes.h>
#include <string.h>
#include <unistd.h>

#include "formats/base/text.h"
#include "programmer/line/reason.h"

static void print_and_free(FILE *stream, struct buffer *text)
{
    fputs(buffer_text(text), stream);
    fflush(stream);
    buffer_free(text);
}

/* The dashboard shows all of this by itself. */
static void tell(const struct line *line, const struct slot *slot, const char *printable)
{
    struct buffer text = {0};

    if (line->has_screen)
        return;
    text_put_printable(&text, slot->adapter);
    buffer_printf(&text, ": %s\n", printable);
    print_and_free(stderr, &text);
}

static void raise_status(struct line *line, int64_t status)
{
    line->status = (enum status)MAX((int64_t)line->status, status);
}

static void put_figures(struct buffer *out, const struct record *record)
{
    int64_t vcom_mv =
        record->vcom_mv != RECORD_NO_NUMBER ? record->vcom_mv : record->vcom_measured_mv;

    if (vcom_mv != RECORD_NO_NUMBER)
        buffer_printf(out, "VCOM %s  ", quantity_text((int32_t)vcom_mv, UNIT_VOLT).text);
    buffer_printf(out, "%.1fs", (double)record->cycle_us / 1e6);
    if (strcmp(record->result, RESULT_ALREADY_DONE) == 0)
        buffer_puts(out, "  already done");
    else if (strcmp(record->result, RESULT_DRY_RUN) == 0)
        buffer_puts(out, "  dry run, nothing burned");
    else if (record->verification[0])
        buffer_printf(out, "  %s", record->verification);
    buffer_puts(out, record->message[0] ? ": " : "");
    text_put_printable(out, record->message);
}

/* What stops the line is told in full, for the ledger may not have it. */
static void put_verdict(struct buffer *out, const struct outcome *outcome)
{
    const struct record *record = &outcome->record;
    const char *id = record->id_text[0] ? record->id_text : record->id_hex;

    if (id[0]) {
        text_put_printable(out, id);
        buffer_puts(out, "  ");
    }
    if (record->serial != RECORD_NO_NUMBER)
        buffer_printf(out, "serial %" PRId64 "  ", record->serial);
    if (record->exit_code == STATUS_OK) {
        put_figures(out, record);
        return;
    }
    buffer_printf(out, "%s: ", record->cause);
    text_put_printable(out, outcome->stops_line ? record->message : reason_in_brief(record).text);
}

/* For an engineer's single run, and for a dry run, which has no ledger to look in. */
static void tell_detail(const struct line *line, const struct slot *slot)
{
    const char *message = slot->worker.outcome.record.message;
    struct buffer text = {0};

    text_put_printable(&text, message);
    if (!strstr(buffer_text(&slot->verdict), buffer_text(&text)))
        tell(line, slot, buffer_text(&text));
    buffer_free(&text);
}

static void print_unit(const struct line *line, const struct slot *slot)
{
    const struct outcome *outcome = &slot->worker.outcome;
    struct buffer text = {0};

    if (line->start == START_ONCE)
        fputs(buffer_text(&outcome->plan), stderr);
    if (!line->json && (line->start == START_ONCE || line->station->dry_run))
        tell_detail(line, slot);
    if (line->has_screen && isatty(STDOUT_FILENO))
        return;
    if (line->json) {
        json_put(&text, record_to_json(&outcome->record));
    } else {
        buffer_printf(&text, "%s  ", results_word(line, slot));
        text_put_printable(&text, slot->adapter);
        buffer_printf(&text, "  %s", buffer_text(&slot->verdict));
    }
    buffer_put(&text, '\n');
    print_and_free(stdout, &text);
}

const char *results_word(const struct line *line, const struct slot *slot)
{
    if (!slot->passed)
        return "FAIL";
    if (slot->was_golden)
        return "GOLD";
    return line->station->dry_run ? "PLAN" : "PASS";
}

static void count_unit(struct tally *tally, const struct record *record)
{
    if (strcmp(record->result, RESULT_GOLDEN) == 0)
        return;
    if (record->exit_code != STATUS_OK) {
        tally->failed++;
    } else if (strcmp(record->result, RESULT_ALREADY_DONE) == 0) {
        tally->already_done++;
    } else {
        tally->passed++;
        tally->last_cycle_us = record->cycle_us;
        tally->total_cycle_us += record->cycle_us;
    }
}

/* Only a burn that works shows that the fixture does; other results leave the count alone. */
static void watch_fixture(struct line *line, struct slot *slot)
{
    const struct outcome *outcome = &slot->worker.outcome;

    if (outcome->golden_is_due)
        tell(line, slot, "load the golden panel next");
    if (line->start != START_ONCE && outcome->stops_adapter) {
        slot->state = SLOT_STOPPED;
        buffer_puts(&slot->trouble, "stopped for a drift of VCOM; check the fixture and the lot");
        tell(line, slot, buffer_text(&slot->trouble));
        return;
    }
    if (outcome->record.burned)
        slot->failed_burns = slot->passed ? 0 : slot->failed_burns + 1;
    if (line->start == START_ONCE || slot->failed_burns < line->station->loaded->job.stop_after)
        return;
    slot->state = SLOT_STOPPED;
    buffer_printf(&slot->trouble,
                  "stopped after %" PRId64 " failed burn%s in a row; check the fixture and its VPP",
                  slot->failed_burns, PLURAL(slot->failed_burns));
    tell(line, slot, buffer_text(&slot->trouble));
}

void results_note_unit(struct line *line, struct slot *slot)
{
    const struct outcome *outcome = &slot->worker.outcome;

    results_note_adapter(line, slot);
    if (!slot->worker.ok) {
        raise_status(line, slot->worker.error.status);
        return;
    }
    slot->passed = outcome->record.exit_code == STATUS_OK;
    slot->was_golden = strcmp(outcome->record.result, RESULT_GOLDEN) == 0;
    slot->wants_golden = outcome->golden_is_due;
    buffer_truncate(&slot->verdict, 0);
    put_verdict(&slot->verdict, outcome);
    if (strcmp(slot->failed_unit, outcome->record.unit) == 0)
        line->tally.failed--; /* a second try at one unit replaces the first */
    RECORD_SET(slot->failed_unit, slot->passed ? "" : outcome->record.unit);
    count_unit(&line->tally, &outcome->record);
    raise_status(line, outcome->record.exit_code);
    print_unit(line, slot);
    watch_fixture(line, slot);
    line->closing |= outcome->stops_line;
}

void results_note_adapter(struct line *line, struct slot *slot)
{
    const struct error *error = &slot->worker.error;
    bool was_away = slot->trouble.length > 0;

    buffer_truncate(&slot->trouble, 0);
    if (!slot->worker.ok)
        text_put_printable(&slot->trouble, error->message);
    if (was_away == slot->worker.ok)
        tell(line, slot, was_away ? "the adapter is back" : buffer_text(&slot->trouble));
}

void results_ask_for_removal(const struct line *line, const struct slot *slot, bool may_insist)
{
    char text[96] = "the last panel is still in; take it out";

    if (may_insist)
        snprintf(text + strlen(text), sizeof(text) - strlen(text),
                 ", or type %zu and Enter to run it again", (size_t)(slot - line->slots) + 1);
    tell(line, slot, text);
}

void results_ask_for_empty_start(const struct line *line, const struct slot *slot)
{
    tell(line, slot,
         "this may be the last panel; take it out, and start once with the socket empty");
}

void results_ask_for_scan(const struct line *line, const struct slot *slot)
{
    tell(line, slot, "scan this panel's barcode");
}

void results_note_end_of_input(const struct line *line)
{
    if (line->start == START_EITHER && line->tally.started == 0 && !isatty(STDIN_FILENO))
        fputs("Standard input has ended. To run without it, give --start arrival.\n", stderr);
}

void results_note_end(struct line *line)
{
    struct buffer text = {0};

    for (struct slot *slot = line->slots; slot < line->slots + line->slot_count; slot++) {
        if (line->start == START_ONCE && slot->state != SLOT_STOPPED) {
            tell(line, slot, *line->stop ? "stopped" : "no barcode came on standard input");
            raise_status(line, STATUS_USAGE);
        } else if (slot->trouble.length > 0 && line->tally.passed + line->tally.failed == 0) {
            raise_status(line, STATUS_NO_DEVICE);
        }
    }
    if (line->has_screen || (line->start == START_ONCE && line->slot_count == 1))
        return;
    results_put_tally(&text, &line->tally);
    buffer_put(&text, '\n');
    print_and_free(stderr, &text);
}

void results_put_tally(struct buffer *out, const struct tally *tally)
{
    int64_t units = tally->passed + tally->failed;

    buffer_printf(out, "%" PRId64 " unit%s: %" PRId64 " passed, %" PRId64 " failed", units,
                  PLURAL(units), tally->passed, tally->failed);
    if (units > 0)
        buffer_printf(out, ", yield %.1f%%", 100.0 * (double)tally->passed / (double)units);
    if (tally->passed > 0)
        buffer_printf(out, "; cycle %.1fs, mean %.1fs", (double)tally->last_cycle_us / 1e6,
                      (double)tally->total_cycle_us / (double)tally->passed / 1e6);
    if (tally->already_done > 0)
        buffer_printf(out, "; %" PRId64 " already done", tally->already_done);
}
