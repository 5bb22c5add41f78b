/* The shape of each style of starter, and its text once the lengths are chosen. */
#ifndef FORMATS_YAML_STARTER_TEXT_H
#define FORMATS_YAML_STARTER_TEXT_H

#include "formats/yaml/starter.h"

/* In frames, but for the counts of repeats. A style leaves those that it does not use at 0. */
enum length {
    LENGTH_PUSH,
    LENGTH_DARK,
    LENGTH_LIGHT,
    LENGTH_LOOSEN,
    LENGTH_SHAKE,
    LENGTH_SHAKES,
    LENGTH_PULSE,
    LENGTH_PULSES,
    LENGTH_REST,
    LENGTH_COUNT,
};

struct starter {
    const struct starter_request *request;
    struct value settings[SETTING_COUNT];
    uint32_t lengths[LENGTH_COUNT];
    uint32_t low_share; /* this many frames of L balance `red_share` frames of R */
    uint32_t red_share;
    bool from_own_tables; /* the usual lengths are this chip's */
    bool rails_evened;
};

enum mode style_mode(enum style style);

/* Both count the frames that the chip adds. */
uint64_t starter_frames(const struct starter *starter);
struct quantity_text starter_time_text(const struct starter *starter);

void starter_put_head(struct buffer *out, const struct starter *starter);
void starter_put_target(struct buffer *out, const struct starter_request *request);
void starter_put_body(struct buffer *out, const struct starter *starter);

#endif
