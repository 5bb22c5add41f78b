#include "programmer/sim/state.h"

#include <sha2.h>
#include <stdio.h>
#include <string.h>

#include "lutlib/base/names.h"

#define MAGIC "epdprog panel\n"
#define MAGIC_BYTES (sizeof(MAGIC) - 1)
#define FIRST_VERSION 1
#define VERSION 2
#define FIRST_VERSION_FAULTS 12
#define LEAST_CELL_BYTES 5832 /* that a file has room for */
#define EXTRA_WORD_SIZE 64
#define CONTROLLER_NAME_SIZE 16

/* One description of the record serves both ways: it writes if there is an `out`. */
struct stream {
    struct buffer *out;
    const uint8_t *in;
    size_t left;
    bool malformed;
};

static void move_bytes(struct stream *stream, void *bytes, size_t length)
{
    if (stream->out) {
        buffer_append(stream->out, bytes, length);
    } else if (length <= stream->left) {
        memcpy(bytes, stream->in, length);
        stream->in += length;
        stream->left -= length;
    } else {
        stream->malformed = true;
    }
}

/* Every number is four bytes, low byte first. */
static uint32_t move_number(struct stream *stream, uint32_t value, uint32_t most)
{
    uint8_t bytes[4];

    for (unsigned i = 0; i < sizeof(bytes); i++)
        bytes[i] = (uint8_t)(value >> 8 * i);
    move_bytes(stream, bytes, sizeof(bytes));
    value = 0;
    for (unsigned i = 0; i < sizeof(bytes); i++)
        value |= (uint32_t)bytes[i] << 8 * i;
    stream->malformed |= value > most;
    return MIN(value, most);
}

static void move_flag(struct stream *stream, bool *flag)
{
    *flag = move_number(stream, *flag, 1);
}

static void move_text(struct stream *stream, char *text, uint32_t size)
{
    uint32_t length = move_number(stream, (uint32_t)strlen(text), size - 1);

    move_bytes(stream, text, length);
    text[length] = '\0';
}

static void move_options(struct stream *stream, struct sim_options *options)
{
    options->width = (uint16_t)move_number(stream, options->width, SIM_MAX_SOURCES);
    options->height = (uint16_t)move_number(stream, options->height, SIM_MAX_GATES);
    options->vcom_mv = (int32_t)move_number(stream, (uint32_t)options->vcom_mv, UINT32_MAX);
    options->temperature_c =
        (int32_t)move_number(stream, (uint32_t)options->temperature_c, UINT32_MAX);
    options->round_trip_us = move_number(stream, options->round_trip_us, UINT32_MAX);
    move_flag(stream, &options->factory);
    move_flag(stream, &options->revision_b);
    move_flag(stream, &options->real_time);

    uint32_t count = move_number(stream, FIRST_VERSION_FAULTS, FIRST_VERSION_FAULTS);
    for (uint32_t fault = 0; fault < count; fault++) {
        move_flag(stream, &options->faults.present[fault]);
        options->faults.number[fault] =
            move_number(stream, options->faults.number[fault], UINT32_MAX);
    }
}

struct record {
    char controller[CONTROLLER_NAME_SIZE];
    bool vpp_on;
    struct sim_kept kept;
    uint8_t *glass;
};

/* The file counts a stuck bit through its own cells, which may be fewer than those in memory. */
static void move_otp(struct stream *stream, struct sim_kept *kept, const struct sim_chip *chip)
{
    uint32_t cell_bytes = MAX(chip ? chip->otp_bytes : 0U, LEAST_CELL_BYTES);
    uint32_t absent_bits = 8 * (SIM_OTP_MAX_BYTES - cell_bytes);
    uint32_t bit = kept->stuck_bit;

    bit -= bit != SIM_NO_BIT && bit >= 8 * cell_bytes ? absent_bits : 0;
    bit = move_number(stream, bit, UINT32_MAX);
    kept->stuck_bit = bit + (bit != SIM_NO_BIT && bit >= 8 * cell_bytes ? absent_bits : 0);
    move_bytes(stream, kept->otp.cells, cell_bytes);
    move_bytes(stream, kept->otp.option, sizeof(kept->otp.option));
    move_bytes(stream, kept->otp.user_id, sizeof(kept->otp.user_id));
    move_bytes(stream, kept->otp.vcom, sizeof(kept->otp.vcom));
    move_bytes(stream, kept->otp.initial_code, sizeof(kept->otp.initial_code));
}

static void move_record(struct stream *stream, struct record *record)
{
    struct sim_kept *kept = &record->kept;

    move_text(stream, record->controller, sizeof(record->controller));
    move_text(stream, kept->name, sizeof(kept->name));
    move_options(stream, &kept->options);
    move_flag(stream, &record->vpp_on);
    kept->burns = move_number(stream, kept->burns, UINT32_MAX);
    move_otp(stream, kept, sim_chip_named(record->controller));
    move_bytes(stream, record->glass, sim_pixel_count(kept));
}

/*
 * Version 2 is version 1 followed by extras, so more can be added without another version. A panel
 * with none is still written as version 1. A file in use is rewritten in place and must keep its
 * length, so an extra may not come or go during a run.
 */
struct extra {
    char kind[EXTRA_WORD_SIZE];
    char name[EXTRA_WORD_SIZE];
    uint32_t number;
};

static void move_extra(struct stream *stream, struct extra *extra)
{
    move_text(stream, extra->kind, sizeof(extra->kind));
    move_text(stream, extra->name, sizeof(extra->name));
    extra->number = move_number(stream, extra->number, UINT32_MAX);
}

static void write_extra(struct buffer *out, const char *kind, const char *name, uint32_t number)
{
    struct extra extra = {.number = number};

    snprintf(extra.kind, sizeof(extra.kind), "%s", kind);
    snprintf(extra.name, sizeof(extra.name), "%s", name);
    move_extra(&(struct stream){.out = out}, &extra);
}

static void write_glass_extras(struct buffer *out, const struct sim_kept *kept)
{
    write_extra(out, "glass", "sources-reversed", kept->options.mount.sources_reversed);
    write_extra(out, "glass", "gates-reversed", kept->options.mount.gates_reversed);
    write_extra(out, "glass", "border-shade", kept->border.shade);
    write_extra(out, "glass", "border-charge", (uint32_t)kept->border.net_mv_s);
}

static bool accept_glass_extra(const struct extra *extra, struct sim_kept *kept)
{
    kept->options.mount.is_known = true;
    if (strcmp(extra->name, "sources-reversed") == 0)
        kept->options.mount.sources_reversed = extra->number;
    else if (strcmp(extra->name, "gates-reversed") == 0)
        kept->options.mount.gates_reversed = extra->number;
    else if (strcmp(extra->name, "border-shade") == 0)
        kept->border.shade = (uint8_t)extra->number;
    else if (strcmp(extra->name, "border-charge") == 0)
        kept->border.net_mv_s = (int32_t)extra->number;
    else
        return false;
    return true;
}

static void write_extras(struct buffer *out, const struct sim_kept *kept)
{
    const struct sim_options *options = &kept->options;

    if (options->mount.is_known)
        write_glass_extras(out, kept);
    for (enum sim_fault fault = FIRST_VERSION_FAULTS; fault < SIM_FAULT_COUNT; fault++) {
        if (options->faults.present[fault])
            write_extra(out, "fault", sim_fault_names[fault], options->faults.number[fault]);
    }
    for (enum sim_habit habit = 0; habit < SIM_HABIT_COUNT; habit++) {
        if (options->habits[habit])
            write_extra(out, "habit", sim_habit_name(habit), 0);
    }
    if (options->layout)
        write_extra(out, "layout", "invented", options->layout);
}

static bool accept_extra(const struct extra *extra, struct sim_kept *kept, struct error *error)
{
    struct sim_options *options = &kept->options;
    int fault = names_find(sim_fault_names, extra->name);
    enum sim_habit habit;

    if (strcmp(extra->kind, "fault") == 0 && fault >= FIRST_VERSION_FAULTS) {
        options->faults.present[fault] = true;
        options->faults.number[fault] = extra->number;
        return true;
    }
    if (strcmp(extra->kind, "layout") == 0 && strcmp(extra->name, "invented") == 0) {
        options->layout = extra->number;
        return true;
    }
    if (strcmp(extra->kind, "glass") == 0 && accept_glass_extra(extra, kept))
        return true;
    if (strcmp(extra->kind, "habit") == 0 && sim_habit_find(extra->name, &habit, error)) {
        options->habits[habit] = true;
        return true;
    }
    return FAIL(error, STATUS_INVALID,
                "the simulated panel has the %s '%s', which this epdprog does not know; use the "
                "epdprog that made it",
                extra->kind, extra->name);
}

/* Leaves a malformed stream to the caller. */
static bool read_extras(struct stream *stream, struct sim_kept *kept, struct error *error)
{
    while (stream->left > 0 && !stream->malformed) {
        struct extra extra = {0};

        move_extra(stream, &extra);
        if (!stream->malformed && !accept_extra(&extra, kept, error))
            return false;
    }
    return true;
}

static void checksum(const uint8_t *bytes, size_t length, uint8_t digest[SIM_SEAL_BYTES])
{
    SHA2_CTX context;

    SHA256Init(&context);
    SHA256Update(&context, bytes, length);
    SHA256Final(digest, &context);
}

void sim_state_seal(uint8_t *copy, size_t length)
{
    checksum(copy, length - SIM_SEAL_BYTES, copy + length - SIM_SEAL_BYTES);
}

bool sim_state_encode(const struct sim *sim, struct buffer *file, struct error *error)
{
    struct record record = {
        .vpp_on = sim->bench.vpp_on, .kept = sim->panel.kept, .glass = sim->panel.image->glass};
    struct buffer copy = {0};
    struct buffer extras = {0};
    struct stream stream = {.out = &copy};
    uint8_t seal[SIM_SEAL_BYTES] = {0};

    memcpy(record.controller, sim->panel.chip->name, strlen(sim->panel.chip->name));
    write_extras(&extras, &record.kept);
    buffer_puts(&copy, MAGIC);
    move_number(&stream, extras.length ? VERSION : FIRST_VERSION, VERSION);
    move_record(&stream, &record);
    buffer_append(&copy, buffer_text(&extras), extras.length);
    move_bytes(&stream, seal, sizeof(seal));

    bool ok = buffer_check(&extras, error) && buffer_check(&copy, error);
    if (ok) {
        sim_state_seal(copy.data, copy.length);
        buffer_append(file, copy.data, copy.length);
        buffer_append(file, copy.data, copy.length);
    }
    buffer_free(&extras);
    buffer_free(&copy);
    return ok && buffer_check(file, error);
}

static bool is_whole(const uint8_t *copy, size_t length)
{
    uint8_t digest[SIM_SEAL_BYTES];

    if (length < MAGIC_BYTES + SIM_SEAL_BYTES || memcmp(copy, MAGIC, MAGIC_BYTES) != 0)
        return false;
    checksum(copy, length - SIM_SEAL_BYTES, digest);
    return memcmp(digest, copy + length - SIM_SEAL_BYTES, SIM_SEAL_BYTES) == 0;
}

static bool check_header(const uint8_t *file, size_t length, struct error *error)
{
    if (length < MAGIC_BYTES || memcmp(file, MAGIC, MAGIC_BYTES) != 0)
        return FAIL(error, STATUS_INVALID,
                    "this is not a simulated panel; 'epdprog sim new' makes one");

    struct stream stream = {.in = file + MAGIC_BYTES, .left = length - MAGIC_BYTES};
    uint32_t version = move_number(&stream, VERSION, UINT32_MAX);
    return stream.malformed || version == FIRST_VERSION || version == VERSION ||
           FAIL(error, STATUS_INVALID,
                "the simulated panel has format version %u, and this epdprog reads up to %d; "
                "use the epdprog that made it",
                version, VERSION);
}

static bool read_record(const uint8_t *file, size_t length, struct record *record,
                        struct error *error)
{
    size_t half = length / 2;
    const uint8_t *copy = is_whole(file, half) ? file : file + half;

    if (copy == file || is_whole(copy, half)) {
        struct stream stream = {.in = copy + MAGIC_BYTES,
                                .left = half - MAGIC_BYTES - SIM_SEAL_BYTES};

        if (!check_header(copy, half, error))
            return false;

        uint32_t version = move_number(&stream, VERSION, VERSION);
        move_record(&stream, record);
        if (version > FIRST_VERSION && !read_extras(&stream, &record->kept, error))
            return false;
        if (!stream.malformed && stream.left == 0 && length % 2 == 0)
            return true;
    }
    return check_header(file, length, error) &&
           FAIL(error, STATUS_INVALID,
                "the simulated panel's file is damaged; 'epdprog sim new' makes a fresh one");
}

static bool accept_record(struct sim *sim, const struct record *record, struct error *error)
{
    struct sim_options options = record->kept.options;

    options.controller = record->controller;
    options.panel_name = record->kept.name;
    sim->panel.kept = record->kept;
    sim->bench.vpp_on = record->vpp_on;
    return sim_accept_options(sim, &options, error);
}

struct sim *sim_state_decode(const uint8_t *file, size_t length, struct error *error)
{
    struct sim *sim = sim_allocate(error);

    if (!sim)
        return NULL;

    struct record record = {.kept.border.shade = SIM_WHITE, .glass = sim->panel.image->glass};
    if (read_record(file, length, &record, error) && accept_record(sim, &record, error))
        return sim;
    error->status = STATUS_INVALID;
    sim_free(sim);
    return NULL;
}
