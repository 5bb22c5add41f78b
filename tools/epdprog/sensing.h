/* What the commands that sense VCOM share, and the study of sensing times. */
#ifndef TOOLS_EPDPROG_SENSING_H
#define TOOLS_EPDPROG_SENSING_H

#include "programmer/device/sense.h"
#include "tools/epdprog/session.h"

extern const struct cli_option option_sense;
extern const struct cli_option option_study;
extern const struct cli_option option_readings;

/* --sense, for a prepared session; 0 without it. */
bool sensing_read_time(struct session *session, int32_t *time_us, struct error *error);

/* `vcom measure --study`, for a prepared session, which it opens. */
bool sensing_study(struct session *session, const struct program *conditions, struct error *error);

#endif
