/*
 * One adapter with a panel in its socket. Devices share nothing, so each may have its own thread.
 * Every operation starts from a reset and leaves the pins safe, so the panel may be swapped between
 * any two. After a failure the device can be used again, if its adapter still answers.
 */
#ifndef PROGRAMMER_DEVICE_DEVICE_H
#define PROGRAMMER_DEVICE_DEVICE_H

#include "programmer/drivers/operations.h"
#include "programmer/link/bus.h"
#include "programmer/link/port.h"
#include "programmer/otp/contents.h"

/* All that it points to is borrowed until the device is closed. Only `panel` is needed. */
struct device_options {
    const char *adapter; /* as -a takes it; NULL means "ftdi" */
    const struct panel *panel;
    const struct fixture *fixture; /* NULL for the default wiring */
    const char *trace_path;        /* a VCD if it ends in .vcd, otherwise a log of commands */
    bool trusts_panel; /* goes on when the chip answers unexpectedly, and so cannot burn */
    /*
     * For tuning on one panel, which must stay in the socket. A program without a VCOM runs at the
     * panel's own, and a LUT is read back where it can be. See device_glass().
     */
    bool consults_glass;
    struct progress progress;
    const atomic_int *stop; /* once it is not 0, operations fail at their next safe point */
};

struct device;

/* Opens the adapter and makes its pins safe. It needs no panel yet. NULL on failure. */
struct device *device_open(const struct device_options *options, struct error *error);

/* The same on a port that is already open, which the device takes over even if this fails. */
struct device *device_open_port(const struct device_options *options, struct port port,
                                struct error *error);

/* Switches VPP off and always frees the device, which may be NULL. */
bool device_close(struct device *device, struct error *error);

/* "ftdi:SERIAL", "ftdi:1-2.3", "spi:0.0" or "sim:FILE". */
const char *device_adapter_name(const struct device *device);

/* The link's monotonic clock, which is virtual on a simulator. */
uint64_t device_clock_us(struct device *device);

/* Whether the adapter answers, which tells an empty socket from a lost link. */
bool device_link_is_up(struct device *device);

/* After a failure: whether the link is up, and no stop has come. */
bool device_can_go_on(struct device *device);

/* Fails with STATUS_NO_DEVICE if there is no panel, or its chip is not the panel file's. */
bool device_identify(struct device *device, struct identity *identity, struct error *error);

/* For waiting on a panel's arrival or removal: fails only if the link is lost or on a stop. */
bool device_detect(struct device *device, bool *present, struct error *error);

/* NULL if the board can read the panel. Otherwise an operation that needs a reply fails. */
const char *device_why_no_reads(const struct device *device);

/* The checks that were left out for that reason, in words; NULL if there were none. */
const char *device_unchecked(const struct device *device);

/* What refreshes have learned, with `consults_glass`. */
const struct glass_facts *device_glass(const struct device *device);

/* The unexpected answers that the trust has let pass, in turn, and then NULL. */
const char *device_doubt(const struct device *device, size_t index);

/*
 * Reads everything twice and compares. An OTP that reads as having no waveform must also fail to
 * refresh. A chip that cannot be read gives empty contents. Fails with STATUS_REFUSED only if the
 * chip's RAM is too small to read its OTP through.
 */
bool device_read_otp(struct device *device, struct otp_contents *contents, struct error *error);

/* Reads again as much as `earlier` holds, trusting the tests that its read has passed. */
bool device_read_again(struct device *device, const struct otp_contents *earlier,
                       struct otp_contents *contents, struct error *error);

/* device_read_otp(), or where the RAM is too small for that, the cells alone. */
bool device_read_what_fits(struct device *device, struct otp_contents *contents,
                           struct error *error);

/* Like device_read_otp(), but it leaves the OTP out where the chip keeps its ID and VCOM elsewhere.
 */
bool device_read_cells(struct device *device, struct otp_contents *contents, struct error *error);

/*
 * `*duration_us` is how long BUSY lasted, without the time to power up. Without a program,
 * fails with STATUS_INVALID if the chip finds no waveform.
 */
bool device_refresh(struct device *device, const struct refresh *refresh, uint64_t *duration_us,
                    struct error *error);

/* Draws a pattern with the waveform in OTP. Fails with STATUS_INVALID if the chip finds none. */
bool device_show_from_otp(struct device *device, enum pattern pattern, uint64_t *duration_us,
                          struct error *error);

#endif
