/* The captions that every format shares. They are plain text, which the writer must escape. */
#ifndef FORMATS_SHOW_CAPTIONS_H
#define FORMATS_SHOW_CAPTIONS_H

#include "formats/show/sheet.h"
#include "lutlib/base/buffer.h"

/* Use as caption_of_time(...).text. */
struct caption {
    char text[320];
};

struct caption caption_printf(const char *format, ...) PRINTF_LIKE(1, 2);

struct caption caption_of_time(double seconds);        /* "160 ms", "1.48 s" */
struct caption caption_of_voltage(int32_t mv);         /* "+15V" */
struct caption caption_of_charge(double volt_seconds); /* "-0.3 V·s" */
struct caption caption_of_frames(uint64_t frames);
struct caption caption_of_flashes(uint64_t flashes);

/* The waveform's own name, or else its file's. */
const char *caption_title(const struct sheet *sheet);

/* "GDEH0154D67 (ssd1681)" */
struct caption caption_of_target(const struct sheet *sheet);

/* "up to 10C"; empty if the input has one waveform for every temperature. */
struct caption caption_of_band(const struct sheet *sheet, const struct chart *chart);

/* "1.48 s, 74 frames, 7 flashes, DC drift 0 V·s (0 frames)" */
struct caption caption_of_figures(const struct chart *chart);
struct caption caption_of_drift(const struct chart *chart);

/* "absolute mode, gate 20V, high 15V, ..." */
struct caption caption_of_settings(const struct chart *chart);

/* "The border follows to_white (panel file): 0 V·s an update"; empty if nothing says. */
struct caption caption_of_border(const struct chart *chart);

/* What the drawing had to assume, as a sentence; empty if nothing. */
struct caption caption_of_assumptions(const struct chart *chart);

/* Replaces `text` with the finding as `check` prints it. A waived one counts as a note. */
enum severity caption_of_finding(struct buffer *text, const struct show *show, size_t index);

/* "H8" */
void caption_put_step(struct buffer *out, const struct chart *chart, struct lut_field step);

/* What runs of a lane, "L10 | (H8 G1 L8 G1)x3 | H10", with each step written by `put_step`. */
void caption_put_row(struct buffer *out, const struct chart *chart, enum lane lane,
                     void (*put_step)(struct buffer *out, const struct chart *chart,
                                      struct lut_field step));

#endif
