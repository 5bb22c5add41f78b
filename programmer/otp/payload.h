/* The waveforms, image or dump that are to go into OTP, read and checked. */
#ifndef PROGRAMMER_OTP_PAYLOAD_H
#define PROGRAMMER_OTP_PAYLOAD_H

#include "formats/input/input.h"
#include "programmer/otp/dump.h"

#define PAYLOAD_MAX_FILES 8

struct payload_file {
    const char *path;
    struct document document;
    struct findings findings; /* the reader's notes and the checks' findings */
};

/* A zeroed payload is empty and ready. Threads may share one once it is read. */
struct payload {
    struct payload_file files[PAYLOAD_MAX_FILES];
    size_t count;
    struct target target; /* always with a panel */
    struct dumped_cells cells;
};

/*
 * Reads the files and runs the checks, but leaves the verdict to burn_admit(). `allowed` is as for
 * check_document(). The paths are borrowed. The caller frees the payload even if this fails.
 */
bool payload_read(struct payload *payload, const char *const paths[], size_t count,
                  const struct input_options *options, const char *const allowed[],
                  struct error *error);

/* One bank, with `vcom` in place of the files' unless it is VALUE_ABSENT. `notes` may be NULL. */
bool payload_build(const struct payload *payload, struct value vcom, struct otp_image *image,
                   struct findings *notes, struct error *error);

/* Whether the chip would have nothing for a full refresh (display mode 1). */
bool payload_is_partial_only(const struct payload *payload);

/* The first file's program for room temperature, as conditions for sensing VCOM; may be NULL. */
const struct program *payload_usual_program(const struct payload *payload);

void payload_free(struct payload *payload);

#endif
