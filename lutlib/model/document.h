/* Any input once it is read, whatever its format: programs, and where their parts came from. */
#ifndef LUTLIB_MODEL_DOCUMENT_H
#define LUTLIB_MODEL_DOCUMENT_H

#include "lutlib/base/arena.h"
#include "lutlib/model/program.h"
#include "lutlib/model/waveform.h"

/* How one table arrived, where that can differ from what the chip keeps. */
struct arrival {
    size_t length;       /* 0 if it is missing; for joined tables, of all of them, in the first */
    size_t expected;     /* what `length` should be; equal to it for compiled YAML */
    bool had_opcode;     /* in front of the data, where none belongs; counted in `length` */
    bool had_tail;       /* settings behind the data, which were taken as such; counted likewise */
    size_t live_dropped; /* how many of the bytes that the chip drops are not 0 */
    struct place place;  /* of the table's start */
};

/* Whether a format has a place for this command. */
typedef bool command_test(const struct controller *controller, uint8_t opcode);

command_test holds_any_command;

/* What became of a LUT, where the input shows the commands in their order. */
struct lut_fate {
    enum {
        FATE_UNSEEN,
        FATE_RUNS,
        FATE_OTP, /* the chip was told to use its OTP's waveform */
        FATE_RESET,
        FATE_REPLACED,
    } kind;
    struct place place; /* of the command that decided it */
    uint8_t control;    /* the register's value, for FATE_OTP */
};

struct origin {
    struct place band;
    struct place rows[ROW_COUNT];         /* YAML only */
    uint64_t written_frames[ROW_COUNT];   /* YAML only: before a short row was padded */
    bool written[ROW_COUNT];              /* YAML only */
    struct place settings[SETTING_COUNT]; /* unknown where it is not given */
    struct arrival tables[LUT_MAX_TABLES];
    struct lut_fate fate;
    size_t refresh; /* the first that has it, from 1; 0 if the input is not read by refreshes */
    command_test *holds; /* so one that it lacks was left out on purpose; NULL for a bare LUT */
    bool mode_is_guess;  /* neither the input nor the user said */
    bool as_transitions; /* the settings say absolute, and the user asked for differential rows */
    bool rests_border;   /* YAML only: it says `border: rest` */
};

/* One program, with the temperatures that it serves. */
struct entry {
    struct temperatures temperatures;
    size_t waveform; /* counts the input's waveforms: an OTP image can hold a full and a partial */
    struct program program;
    struct origin origin;
};

/* A zeroed document is empty and ready. Its arena owns all but a panel that the caller lent. */
struct document {
    struct arena arena;
    const char *name; /* the waveform's own, or NULL */
    struct waveform_version version;
    struct target target;
    const struct panel *other_panel; /* that the file names, if the target overrode it */
    bool banded;
    struct entry *entries; /* by waveform, coldest first */
    size_t entry_count;
    const struct waiver *waivers;
    size_t waiver_count;
    const uint8_t *otp; /* the image or whole dump that it was read from, or NULL */
    size_t otp_length;
    uint64_t otp_mode2_slots; /* bit per slot that belongs to display mode 2 */
    bool otp_modes_are_guess;
};

/* Sets entries and entry_count; the entries are zeroed but for their target and temperatures. */
bool document_add_entries(struct document *document, size_t count, struct error *error);

/* The entries of one of a document's waveforms, coldest first. */
struct series {
    const struct document *document;
    const struct entry *entries;
    size_t count;
};

size_t document_waveform_count(const struct document *document);
struct series document_series(const struct document *document, size_t waveform);

/* NULL if none of them serves the temperature. */
const struct entry *series_entry_at(struct series series, int32_t temperature_mc);

/* The first entry that serves the temperature. */
bool document_entry_at(const struct document *document, int32_t temperature_mc,
                       const struct entry **entry, struct error *error);

void document_free(struct document *document);

/* Where the user should look for a byte of the joined tables, and for a field of a lane. */
struct place entry_place_of_byte(const struct entry *entry, size_t offset);
struct place entry_place_of_field(const struct entry *entry, struct lut_field field);

struct temperatures_text {
    char text[72];
};

/* "up to 10C", "above 10C up to 50C", "above 50C" or "every temperature". */
struct temperatures_text temperatures_text(struct temperatures temperatures);

#endif
