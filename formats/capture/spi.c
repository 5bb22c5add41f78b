#include "formats/capture/spi.h"

#include <stdlib.h>

#define CLOCK WIRE_BIT(WIRE_CLOCK)
#define DATA WIRE_BIT(WIRE_DATA)
#define SELECT WIRE_BIT(WIRE_SELECT)
#define DC WIRE_BIT(WIRE_DC)
#define RESET WIRE_BIT(WIRE_RESET)
#define BUSY WIRE_BIT(WIRE_BUSY)
#define UNKNOWN_BIT WIRE_BIT(WIRE_COUNT)

#define FOUR_WIRE_BITS 8U
#define THREE_WIRE_BITS 9U
#define MOST_STRAY_BITS 2         /* in a frame, as when the host sets its pins up */
#define SHORTEST_RESET_S 1e-6     /* less is crosstalk */
#define LONGEST_BUSY_DELAY_S 0.05 /* a BUSY that starts later belongs to another command */

struct spi *spi_new(const struct controller *controller, const char *const given_channels[],
                    struct findings *notes)
{
    struct spi *spi = calloc(1, sizeof(*spi));

    if (!spi)
        return NULL;
    spi->replay.controller = controller;
    spi->replay.is_excerpt = true;
    spi->given_channels = given_channels;
    spi->notes = notes;
    spi->reset_since = spi->busy_since = TIME_UNKNOWN;
    return spi;
}

void spi_free(struct spi *spi)
{
    if (spi)
        replay_free(&spi->replay);
    free(spi);
}

bool spi_connect(struct spi *spi, struct error *error)
{
    if (!channels_match(&spi->channels, spi->given_channels, spi->channel_of, spi->notes, error))
        return false;
    spi->word_bits = spi->channel_of[WIRE_DC] == NO_CHANNEL ? THREE_WIRE_BITS : 0;
    return true;
}

/* For a fault in the bits: adds the time to the message, and the likely mends. */
static bool fail_on_wires(const struct spi *spi, struct error *error)
{
    if (spi->now.seconds >= 0)
        error_prefix(error, "at %.6f s, ", spi->now.seconds);
    error_append(error, "; %s, or sample faster: at four times the clock or more",
                 spi->channel_of[WIRE_DC] == NO_CHANNEL
                     ? "if there are four wires, give --channel dc=NAME"
                     : "check the channels (dc=none for three wires)");
    return false;
}

static bool finish_command(struct spi *spi, struct error *error)
{
    bool had_one = spi->has_command;

    spi->has_command = false;
    return !had_one || replay_command(&spi->replay, spi->command, spi->command_seconds, error);
}

static bool take_word(struct spi *spi, bool is_data, uint8_t byte, struct error *error)
{
    const struct controller *controller = spi->replay.controller;
    uint8_t opcode = spi->command.opcode;

    if (spi->word_wires & UNKNOWN_BIT &&
        (!is_data ||
         (spi->has_command && (replay_keeps(controller, opcode) ||
                               opcode == controller->family->protocol->selects_otp.opcode))))
        return FAIL_AT(error, spi->now.place,
                       "a bit of a command is x or z, so its value is unknown; capture it again");
    if (is_data && !spi->has_command) {
        spi->orphan_bytes += !spi->had_command;
        return true;
    }
    if (is_data) {
        if (spi->command.length < sizeof(spi->data))
            spi->data[spi->command.length] = byte;
        spi->command.length++;
        return true;
    }
    if (!finish_command(spi, error))
        return false;
    spi->command = (struct command){byte, spi->data, 0, spi->now.place};
    spi->command_seconds = spi->now.seconds;
    spi->has_command = spi->had_command = true;
    return true;
}

static bool shift_in(struct spi *spi, unsigned wires, struct error *error)
{
    if (spi->bit_count == 0) {
        spi->word = 0;
        spi->word_wires = wires & DC;
    }
    if ((wires ^ spi->word_wires) & DC) {
        error_set(error, STATUS_INVALID, spi->now.place, "D/C changes after %u bit%s of a byte",
                  spi->bit_count, PLURAL(spi->bit_count));
        return fail_on_wires(spi, error);
    }
    spi->word = spi->word << 1 | ((wires & DATA) != 0);
    spi->word_wires |= wires & UNKNOWN_BIT;
    if (++spi->bit_count < spi->word_bits)
        return true;
    spi->bit_count = 0;
    return take_word(spi, spi->word_bits == THREE_WIRE_BITS ? spi->word >> 8 : wires & DC,
                     (uint8_t)spi->word, error);
}

/* The backlog ends with a word, so where its start was not seen, the odd bits are its first. */
static bool clear_backlog(struct spi *spi, unsigned word_bits, struct error *error)
{
    size_t count = spi->backlog_count;
    size_t first = spi->is_aligned ? 0 : count % word_bits;

    spi->word_bits = word_bits;
    spi->is_aligned = true;
    spi->backlog_count = 0;
    for (size_t i = first; i < count; i++)
        if (!shift_in(spi, spi->backlog[i], error))
            return false;
    return true;
}

/* A host with three wires ties D/C low, and the analyser may record it all the same. */
static unsigned word_bits_of_backlog(const struct spi *spi)
{
    if (spi->word_bits)
        return spi->word_bits;
    if (spi->backlog[0] & DC)
        return FOUR_WIRE_BITS;
    if (spi->backlog_count % THREE_WIRE_BITS == 0)
        return THREE_WIRE_BITS;
    return spi->is_aligned || spi->backlog_count % FOUR_WIRE_BITS == 0 ? FOUR_WIRE_BITS : 0;
}

static bool take_bit(struct spi *spi, unsigned wires, struct error *error)
{
    bool is_full = spi->backlog_count == SPI_BACKLOG_BITS;

    spi->frame_bits++;
    if (spi->backlog_count > 0 && (wires ^ spi->backlog[0]) & DC)
        return clear_backlog(spi, FOUR_WIRE_BITS, error) && shift_in(spi, wires, error);
    if (is_full && spi->is_aligned && !clear_backlog(spi, word_bits_of_backlog(spi), error))
        return false;
    if (spi->is_aligned && spi->word_bits)
        return shift_in(spi, wires, error);
    spi->backlog_count %= SPI_BACKLOG_BITS;
    spi->backlog[spi->backlog_count++] = (uint8_t)wires;
    return true;
}

static void start_frame(struct spi *spi)
{
    spi->backlog_count = spi->frame_bits = spi->bit_count = 0;
    spi->is_aligned = true;
}

static bool end_frame(struct spi *spi, struct error *error)
{
    unsigned word_bits = spi->backlog_count > MOST_STRAY_BITS ? word_bits_of_backlog(spi) : 0;

    if (word_bits && !clear_backlog(spi, word_bits, error))
        return false;
    if (spi->bit_count > 0 && spi->frame_bits > MOST_STRAY_BITS) {
        error_set(error, STATUS_INVALID, spi->now.place,
                  "CS rises after %zu bits, which are not whole words of %u", spi->frame_bits,
                  spi->word_bits);
        return fail_on_wires(spi, error);
    }
    start_frame(spi);
    return true;
}

static bool follow_reset(struct spi *spi, struct error *error)
{
    if (!(spi->now.high & RESET)) {
        spi->reset_since = spi->now.seconds;
        return true;
    }
    if (spi->reset_since >= 0 && spi->now.seconds - spi->reset_since < SHORTEST_RESET_S)
        return true;
    start_frame(spi);
    return finish_command(spi, error) && replay_reset(&spi->replay, spi->now.place, error);
}

static bool follow_busy(struct spi *spi, struct error *error)
{
    const struct controller *controller = spi->replay.controller;

    if (((spi->now.high & BUSY) != 0) == controller->family->protocol->busy_is_high) {
        spi->busy_since = spi->now.seconds;
        return true;
    }
    if (spi->has_command && replay_activates(controller, &spi->command) &&
        !finish_command(spi, error))
        return false;

    struct refresh_event *running = replay_running(&spi->replay);
    if (running && running->start_seconds >= 0 && spi->busy_since >= running->start_seconds &&
        spi->busy_since - running->start_seconds < LONGEST_BUSY_DELAY_S)
        running->busy_seconds = spi->now.seconds - running->start_seconds;
    return true;
}

/* Wires that float, or were not captured, are taken to do nothing. */
static unsigned settle_levels(const struct spi *spi, struct sample sample)
{
    unsigned idle = SELECT | RESET | (spi->has_begun ? spi->now.high & (CLOCK | BUSY | DC) : CLOCK);
    unsigned high = (sample.high & ~sample.unknown) | (idle & sample.unknown);

    return spi->channel_of[WIRE_RESET] == NO_CHANNEL ? high | RESET : high;
}

bool spi_sample(struct spi *spi, struct sample sample, struct error *error)
{
    unsigned high = settle_levels(spi, sample);
    unsigned changed = spi->has_begun ? high ^ spi->now.high : 0;
    bool deselects = changed & high & SELECT;

    spi->now = sample;
    spi->now.high = high;
    spi->is_aligned |= !spi->has_begun && high & SELECT;
    spi->has_begun = true;
    if (changed & RESET && !follow_reset(spi, error))
        return false;
    /* An edge that is sampled together with CS's counts only as the last of a word. */
    if (changed & high & CLOCK &&
        (!(high & SELECT) || (deselects && spi->bit_count + 1 == spi->word_bits))) {
        spi->racing_bits += (changed & DATA) != 0 && spi->has_command &&
                            replay_keeps(spi->replay.controller, spi->command.opcode);
        if (!take_bit(spi, (high & (DATA | DC)) | (sample.unknown & (DATA | DC) ? UNKNOWN_BIT : 0),
                      error))
            return false;
    }
    if (deselects && !end_frame(spi, error))
        return false;
    return !(changed & BUSY) || follow_busy(spi, error);
}

static bool last_command_is_cut(const struct spi *spi)
{
    const struct controller *controller = spi->replay.controller;
    const struct setting_register *known = controller_register(controller, spi->command.opcode);
    int table = layout_find_table(controller->layout, spi->command.opcode);

    if (table >= 0)
        return spi->command.length < controller->layout->tables[table].length;
    return spi->command.length < (known ? known->length : 0);
}

bool spi_end(struct spi *spi, struct error *error)
{
    if (!spi->had_command)
        return FAIL(error, STATUS_INVALID,
                    "no command is clocked in while CS is low; check the channels, and that the "
                    "capture covers the transfer");
    if (spi->replay.lacks_start)
        findings_note(spi->notes, NO_PLACE,
                      "the capture does not start with a reset, so settings from before it are not "
                      "known");
    if (spi->orphan_bytes > 0)
        findings_note(spi->notes, NO_PLACE,
                      "left out the first %zu byte%s, of a command from before the capture",
                      spi->orphan_bytes, PLURAL(spi->orphan_bytes));
    if (spi->racing_bits > 0)
        findings_note(spi->notes, NO_PLACE,
                      "the data changes in the same sample as the clock rises in %zu bit%s, where "
                      "the new level was taken; sample faster to be sure",
                      spi->racing_bits, PLURAL(spi->racing_bits));
    if (spi->has_command && last_command_is_cut(spi))
        findings_note(spi->notes, spi->command.place,
                      "left out command 0x%02x, which the capture cuts short", spi->command.opcode);
    else if (!finish_command(spi, error))
        return false;
    return replay_end(&spi->replay, spi->notes, error);
}
