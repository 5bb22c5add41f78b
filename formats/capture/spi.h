/*
 * From the levels of the wires to commands, which go to a replay. Data is taken on the clock's
 * rising edge, highest bit first. With four wires a word has 8 bits; with three, D/C comes before
 * them as a ninth.
 */
#ifndef FORMATS_CAPTURE_SPI_H
#define FORMATS_CAPTURE_SPI_H

#include "formats/capture/channels.h"
#include "lutlib/decode/replay.h"

/* Whole words of either size. */
#define SPI_BACKLOG_BITS (8 * 9 * 1024)

/* The masks have a WIRE_BIT() for each wire. */
struct sample {
    unsigned high;
    unsigned unknown;
    double seconds; /* or TIME_UNKNOWN */
    struct place place;
};

struct spi {
    struct channels channels; /* for the reader to fill */
    int channel_of[WIRE_COUNT];
    struct replay replay;
    struct findings *notes;
    const char *const *given_channels;

    struct sample now;
    bool has_begun;
    double reset_since;
    double busy_since;

    /* Bits wait here until it is known how long a word is, and where one starts. */
    uint8_t backlog[SPI_BACKLOG_BITS];
    size_t backlog_count;
    unsigned word_bits; /* 0 while it is not known */
    bool is_aligned;

    unsigned word;
    unsigned bit_count;
    unsigned word_wires; /* D/C at its first bit, and whether any bit was unknown */
    size_t frame_bits;   /* since CS fell */

    struct command command;
    bool has_command;
    bool had_command;
    double command_seconds;
    uint8_t data[REPLAY_MAX_BYTES];

    size_t orphan_bytes; /* of a command that came before the capture */
    size_t racing_bits;
};

/* NULL if memory runs out. `given_channels` is as for channels_match(). */
struct spi *spi_new(const struct controller *controller, const char *const given_channels[],
                    struct findings *notes);
void spi_free(struct spi *spi);

/* Sets channel_of. */
bool spi_connect(struct spi *spi, struct error *error);

/* For the first sample, and at least each one that differs from the one before. */
bool spi_sample(struct spi *spi, struct sample sample, struct error *error);

/* Ends the replay too. */
bool spi_end(struct spi *spi, struct error *error);

#endif
