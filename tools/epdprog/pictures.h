/* The options that choose what to draw. */
#ifndef TOOLS_EPDPROG_PICTURES_H
#define TOOLS_EPDPROG_PICTURES_H

#include "tools/epdprog/session.h"

extern const struct cli_option option_image;
extern const struct cli_option option_pattern;
extern const struct cli_option option_base;

/* From --image or --pattern; the test pattern without either. */
bool pictures_read_new(struct session *session, enum mode mode, struct picture *picture,
                       struct error *error);

/* From --base, which is a pattern's name or a PNG; white without it. */
bool pictures_read_base(struct session *session, struct picture *picture, struct error *error);

#endif
