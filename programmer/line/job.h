/* The job file, as written. loaded_job.h loads what it names. See docs/factory.md. */
#ifndef PROGRAMMER_LINE_JOB_H
#define PROGRAMMER_LINE_JOB_H

#include "programmer/device/burn.h"
#include "programmer/line/id_template.h"
#include "programmer/line/job_controls.h"
#include "programmer/line/job_central.h"

#define JOB_MAX_ALLOWED 32
#define JOB_VCOM_SCALE_MV 4000 /* the whole scale of any of the chips */

enum job_vcom_source {
    JOB_VCOM_NONE,
    JOB_VCOM_FIXED,
    JOB_VCOM_MEASURED,
    JOB_VCOM_SENSED, /* by a chip that burns its own reading but cannot report it */
    JOB_VCOM_KEPT,   /* the one that the panel holds already */
};

struct job_vcom {
    enum job_vcom_source source;
    int32_t fixed_mv;
    int64_t readings;
    int32_t least_mv;
    int32_t most_mv;
    int32_t spread_mv;
    int32_t sense_us; /* 0 for the chip's usual time */
    struct place sense_place;
    bool burns; /* otherwise the measurement only sorts panels */
    struct place place;
};

struct serial_range {
    int64_t first;
    int64_t last;
    bool given;
};

/* Text is NULL where a key is left out. Paths are as written, so relative to the job file. */
struct job {
    const char *panel;
    struct place panel_place;
    const char *waveforms[PAYLOAD_MAX_FILES];
    size_t waveform_count;
    const char *allowed[JOB_MAX_ALLOWED + 1];
    struct job_vcom vcom;
    const char *id_text;
    struct id_template id;
    struct place id_place;
    struct serial_range serials;
    bool has_pattern;
    enum pattern pattern;
    bool no_readback;
    struct bank_states bank_states;
    bool assume_blank;
    const char *ledger;
    struct job_central central;
    const char *fixture;
    int64_t stop_after; /* failed burns in a row on one adapter */
    struct job_hooks hooks;
    struct job_expect expect;
    struct job_golden golden;
    struct job_drift drift;
};

/* The arena owns the job's text. */
bool job_parse(struct arena *arena, const uint8_t *bytes, size_t length, struct job *job,
               struct error *error);

bool job_burns(const struct job *job);

/* "1-50000" */
bool serial_range_parse(const char *text, struct place place, struct serial_range *range,
                        struct error *error);

#endif
