/*
 * What the bus asks of an adapter: the panel's signals, SPI transfers and time. A link may queue
 * each step or carry it out at once. Either way, failures and answers count only from the next
 * exchange, so what an answer is stored in must last until then.
 */
#ifndef PROGRAMMER_LINK_LINK_H
#define PROGRAMMER_LINK_LINK_H

#include "programmer/link/fixture.h"

/* The most samples and reads that one exchange answers. */
#define LINK_MAX_ANSWERS 8

/* SPI mode 0, most significant bit first. With three wires the link sends D/C# as a ninth bit. */
struct spi_transfer {
    size_t length; /* at least 1 */
    int32_t clock_hz;
    bool is_data;          /* the level of D/C# */
    bool selects_per_byte; /* CS# rises after every byte; otherwise it stays low until `deselect` */
};

struct trace;

/* An implementation has this as its first member. */
struct link {
    /*
     * Reads the level of the VPP enable before driving it, then puts every signal at rest. The
     * fixture and the trace are borrowed until the link is closed.
     */
    bool (*start)(struct link *link, const struct fixture *fixture, struct trace *trace,
                  bool *vpp_level, struct error *error);

    /* Always frees the link, started or not. */
    bool (*close)(struct link *link, struct error *error);

    /* Steps. A signal that the fixture does not wire is not driven, and reads low. */
    void (*set_signal)(struct link *link, enum signal_role signal, bool level);
    void (*sample)(struct link *link, enum signal_role signal, bool *level);
    void (*delay)(struct link *link, uint32_t duration_us); /* only with CS# high */
    void (*write)(struct link *link, struct spi_transfer transfer, const uint8_t *bytes);
    void (*read)(struct link *link, struct spi_transfer transfer, uint8_t *bytes);
    void (*deselect)(struct link *link); /* raises CS#, and takes SDA back after a read */

    /* Listens to SDA while writing to it, with no chip selected. NULL if one pin does both. */
    void (*echo)(struct link *link, struct spi_transfer transfer, const uint8_t *sent,
                 uint8_t *heard);

    /* Returns once every step has taken effect and every answer is stored. */
    bool (*exchange)(struct link *link, struct error *error);
    bool (*has_steps)(const struct link *link); /* since the last exchange */

    /* The most bytes that the reads of one exchange may ask for. */
    size_t (*read_limit)(const struct link *link, bool selects_per_byte);

    /* Forgets what is queued, as after a failure, and makes putting every signal at rest a step. */
    void (*abandon)(struct link *link);

    /* An exchange that stores no answers, and copes with whatever a failure left on the way. */
    bool (*synchronise)(struct link *link, struct error *error);

    /* Sleeps now, for no time if asked, and returns a monotonic clock in microseconds. */
    uint64_t (*pause)(struct link *link, uint32_t duration_us);

    /* The adapter's pins as its user knows them, such as "AD5". */
    const char *(*pin_name)(const struct link *link, enum signal_role signal);
    const char *data_out_name;
    const char *data_in_name;

    /* What "at rest" means now. A link with a power signal starts with the supply off. */
    struct fixture_state state;
    bool is_wired[SIGNAL_COUNT]; /* once it has started */

    /* Once it has started: why it cannot, or NULL if it can. */
    const char *why_no_reads;
    const char *why_no_burns;
};

/* For an implementation's start(), before it drives anything. */
static inline void link_take_wiring(struct link *link, const struct fixture *fixture, bool on_board)
{
    for (enum signal_role signal = 0; signal < SIGNAL_COUNT; signal++)
        link->is_wired[signal] = fixture_wires(fixture, signal, on_board);
    link->state.supply = link->is_wired[SIGNAL_POWER] ? SUPPLY_OFF : SUPPLY_ON;
}

#endif
