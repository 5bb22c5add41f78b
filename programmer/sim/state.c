#include "programmer/sim/state.h"

#include <sha2.h>
#include <string.h>

#define MAGIC "epdprog panel\n"
#define MAGIC_BYTES (sizeof(MAGIC) - 1)
#define VERSION 1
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

    /* Counted, so that a fault can be added at the end of the list without a new version. */
    uint32_t count = move_number(stream, SIM_FAULT_COUNT, SIM_FAULT_COUNT);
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
};

static void move_record(struct stream *stream, struct record *record)
{
    struct sim_kept *kept = &record->kept;

    move_text(stream, record->controller, sizeof(record->controller));
    move_text(stream, kept->name, sizeof(kept->name));
    move_options(stream, &kept->options);
    move_flag(stream, &record->vpp_on);
    kept->burns = move_number(stream, kept->burns, UINT32_MAX);
    kept->stuck_bit = move_number(stream, kept->stuck_bit, UINT32_MAX);
    move_bytes(stream, kept->otp.cells, sizeof(kept->otp.cells));
    move_bytes(stream, kept->otp.option, sizeof(kept->otp.option));
    move_bytes(stream, kept->otp.user_id, sizeof(kept->otp.user_id));
    move_bytes(stream, kept->otp.vcom, sizeof(kept->otp.vcom));
    move_bytes(stream, kept->otp.initial_code, sizeof(kept->otp.initial_code));
    move_bytes(stream, kept->glass, (size_t)kept->options.width * kept->options.height);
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
    struct record record = {.vpp_on = sim->bench.vpp_on, .kept = sim->panel.kept};
    struct buffer copy = {0};
    struct stream stream = {.out = &copy};
    uint8_t seal[SIM_SEAL_BYTES] = {0};

    memcpy(record.controller, sim->panel.chip->name, strlen(sim->panel.chip->name));
    buffer_puts(&copy, MAGIC);
    move_number(&stream, VERSION, VERSION);
    move_record(&stream, &record);
    move_bytes(&stream, seal, sizeof(seal));

    bool ok = buffer_check(&copy, error);
    if (ok) {
        sim_state_seal(copy.data, copy.length);
        buffer_append(file, copy.data, copy.length);
        buffer_append(file, copy.data, copy.length);
    }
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
    return stream.malformed || version == VERSION ||
           FAIL(error, STATUS_INVALID,
                "the simulated panel has format version %u, and this epdprog reads version %d; "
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
        move_number(&stream, VERSION, VERSION);
        move_record(&stream, record);
        if (!stream.malformed && stream.left == 0 && length % 2 == 0)
            return true;
    }
    return check_header(file, length, error) &&
           FAIL(error, STATUS_INVALID,
                "the simulated panel's file is damaged; 'epdprog sim new' makes a fresh one");
}

struct sim *sim_state_decode(const uint8_t *file, size_t length, struct error *error)
{
    struct record record = {0};
    struct sim *sim = read_record(file, length, &record, error) ? sim_allocate(error) : NULL;
    struct sim_options options = record.kept.options;

    if (!sim)
        return NULL;
    options.controller = record.controller;
    options.panel_name = record.kept.name;
    sim->panel.kept = record.kept;
    sim->bench.vpp_on = record.vpp_on;
    if (sim_accept_options(sim, &options, error))
        return sim;
    error->status = STATUS_INVALID;
    sim_free(sim);
    return NULL;
}
