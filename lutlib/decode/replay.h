/*
 * Follows what a chip is sent, to learn which LUT and settings are in force at each refresh. It
 * keeps only that, so the traffic may be of any length.
 */
#ifndef LUTLIB_DECODE_REPLAY_H
#define LUTLIB_DECODE_REPLAY_H

#include "lutlib/base/buffer.h"
#include "lutlib/decode/snapshot.h"

#define REPLAY_MAX_SNAPSHOTS 256
#define REPLAY_MAX_REFRESHES 100000
#define REPLAY_MAX_BYTES 1024 /* of a command that the chip keeps */
#define TIME_UNKNOWN (-1.0)

enum refresh_kind {
    REFRESH_SENT_LUT,
    REFRESH_OTP,
    REFRESH_NO_LUT,     /* none was sent or loaded since the reset */
    REFRESH_UNSEEN_LUT, /* the input starts too late to tell */
    REFRESH_NOT_STARTED /* stands for a LUT that the input ends on */
};

struct refresh_event {
    enum refresh_kind kind;
    const struct snapshot *snapshot; /* that it ran, or that was sent for it in vain; may be NULL */
    struct place place;
    double start_seconds; /* both may be TIME_UNKNOWN */
    double busy_seconds;
};

struct replay {
    const struct controller *controller;
    bool is_excerpt; /* it may start and end anywhere, as a capture does */

    struct arena arena;
    struct snapshot snapshots[REPLAY_MAX_SNAPSHOTS]; /* all different */
    size_t snapshot_count;
    struct buffer refreshes; /* of struct refresh_event */

    /* The chip. */
    struct command held[UINT8_MAX + 1]; /* the last of each opcode */
    size_t held_count;
    struct command control; /* has no data while it is unknown */
    uint8_t control_byte;
    unsigned waiting_tables;     /* bit per table that was sent and has not run */
    const struct snapshot *lost; /* since the last refresh, without having run */
    bool was_reset;              /* so nothing is in force that the input does not show */
    bool lacks_start;            /* a LUT was sent before any reset was seen */
    bool has_otp_lut;
    bool is_refreshing;
};

/* Set `controller` and `is_excerpt`, and zero the rest. `seconds` may be TIME_UNKNOWN. */
bool replay_command(struct replay *replay, struct command command, double seconds,
                    struct error *error);
bool replay_reset(struct replay *replay, struct place place, struct error *error);
bool replay_end(struct replay *replay, struct findings *notes, struct error *error);
void replay_free(struct replay *replay);

/* The refresh that the last activation began, until it has its time; otherwise NULL. */
struct refresh_event *replay_running(const struct replay *replay);

size_t replay_count(const struct replay *replay);
struct refresh_event *replay_at(const struct replay *replay, size_t index);

/* Whether the command's data is a LUT or a setting, rather than an image or a passing order. */
bool replay_keeps(const struct controller *controller, uint8_t opcode);
bool replay_activates(const struct controller *controller, const struct command *command);

#endif
