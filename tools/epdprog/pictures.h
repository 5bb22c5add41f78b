/* The options that choose what to draw. */
#ifndef TOOLS_EPDPROG_PICTURES_H
#define TOOLS_EPDPROG_PICTURES_H

#include "tools/epdprog/session.h"

extern const struct cli_option option_image;
extern const struct cli_option option_pattern;
extern const struct cli_option option_pattern_or_card;
extern const struct cli_option option_base;
extern const struct cli_option option_draw_base;

/* From --image or --pattern; the test pattern without either. */
bool pictures_read_new(struct session *session, enum mode mode, struct picture *picture,
                       struct error *error);

/* The same for a command that takes option_pattern_or_card; `usual` without either. */
bool pictures_read_new_or_card(struct session *session, enum mode mode, enum pattern usual,
                               struct picture *picture, struct error *error);

/* Whether --pattern asks for the card that is drawn over card_before_transitions(). */
bool pictures_are_transitions(const struct session *session);

/* From --base, which is a pattern's name or a PNG; white without it. */
bool pictures_read_base(struct session *session, struct picture *picture, struct error *error);

#endif
