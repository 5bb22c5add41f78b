/* sigrok's sessions: a ZIP of `metadata`, which names the probes, and chunks of raw samples. */
#include <stdlib.h>
#include <string.h>

#include "formats/capture/readers.h"
#include "formats/capture/zip.h"
#include "lutlib/base/buffer.h"

#define METADATA_MAX_BYTES 65536
#define MOST_PROBES 64

struct session {
    struct spi *spi;
    char stem[16]; /* of the chunks' names */
    double rate_hz;
    unsigned long sample_bytes;
    uint64_t watched; /* bit per probe that is one of the wires */

    uint64_t count; /* of whole samples so far */
    uint64_t probes;
    uint64_t last_probes;
    unsigned filled_bytes; /* a piece may end within a sample */
};

bool sigrok_recognise(const uint8_t *start, size_t length)
{
    static const char first_member[] = "version";

    return zip_recognise(start, length) && length >= ZIP_FIRST_NAME_AT + sizeof(first_member) &&
           start[26] == strlen(first_member) &&
           memcmp(start + ZIP_FIRST_NAME_AT, first_member, strlen(first_member)) == 0;
}

double sample_rate_hz(const char *text)
{
    char *unit;
    double rate = strtod(text, &unit);

    unit += strspn(unit, " ");
    rate *= *unit == 'k' || *unit == 'K' ? 1e3 : *unit == 'M' ? 1e6 : *unit == 'G' ? 1e9 : 1;
    return rate >= 1 && rate < 1e15 ? rate : 0;
}

static bool collect(void *text, const uint8_t *bytes, size_t length, struct error *error)
{
    buffer_append(text, bytes, length);
    if (((struct buffer *)text)->length > METADATA_MAX_BYTES)
        return FAIL(error, STATUS_INVALID, "the session's metadata is over the limit of %d bytes",
                    METADATA_MAX_BYTES);
    return buffer_check(text, error);
}

static void take_key(struct session *session, const char *line)
{
    struct channels *channels = &session->spi->channels;
    char value[CHANNEL_NAME_BYTES];
    char key[16];

    if (sscanf(line, "%15[a-z0-9] = %63[^\r\n]", key, value) != 2)
        return;

    unsigned long probe = strncmp(key, "probe", 5) == 0 ? strtoul(key + 5, NULL, 10) : 0;
    if (probe >= 1 && probe <= MOST_PROBES) {
        memcpy(channels->names[probe - 1], value, sizeof(value));
        channels->count = MAX(channels->count, probe);
    } else if (strcmp(key, "samplerate") == 0) {
        session->rate_hz = sample_rate_hz(value);
    } else if (strcmp(key, "unitsize") == 0) {
        session->sample_bytes = strtoul(value, NULL, 10);
    } else if (strcmp(key, "capturefile") == 0) {
        snprintf(session->stem, sizeof(session->stem), "%.15s", value);
    }
}

static bool read_metadata(struct session *session, const struct zip *zip, struct error *error)
{
    const struct zip_member *member = zip_find(zip, "metadata");
    struct buffer text = {0};
    bool ok = !member || zip_unpack(zip, member, collect, &text, error);

    for (const char *line = buffer_text(&text); ok && line; line = strchr(line, '\n')) {
        line += *line == '\n';
        if (strncmp(line, "[device 2]", 10) == 0)
            ok = FAIL(error, STATUS_INVALID, "the session has several devices; export the panel's");
        take_key(session, line);
    }
    buffer_free(&text);
    if (ok &&
        (!session->stem[0] || session->sample_bytes < 1 || session->sample_bytes > MOST_PROBES / 8))
        return FAIL(error, STATUS_INVALID,
                    "this archive is no sigrok session with 1 to %d logic channels", MOST_PROBES);
    return ok;
}

static bool send_sample(struct session *session, struct error *error)
{
    struct sample sample = {
        .seconds = session->rate_hz > 0 ? (double)session->count / session->rate_hz : TIME_UNKNOWN};

    for (enum wire wire = 0; wire < WIRE_COUNT; wire++) {
        int probe = session->spi->channel_of[wire];

        if (probe != NO_CHANNEL && session->probes >> probe & 1)
            sample.high |= WIRE_BIT(wire);
    }
    session->last_probes = session->probes;
    return spi_sample(session->spi, sample, error);
}

static bool take_samples(void *context, const uint8_t *bytes, size_t length, struct error *error)
{
    struct session *session = context;

    for (size_t i = 0; i < length; i++) {
        session->probes |= (uint64_t)bytes[i] << 8 * session->filled_bytes;
        if (++session->filled_bytes < session->sample_bytes)
            continue;
        if (((session->probes ^ session->last_probes) & session->watched || session->count == 0) &&
            !send_sample(session, error))
            return false;
        session->count++;
        session->probes = session->filled_bytes = 0;
    }
    return true;
}

/* The chunks count from logic-1-1. The oldest sessions have only logic-1. */
static bool read_chunks(struct session *session, const struct zip *zip, struct error *error)
{
    const struct zip_member *member = zip_find(zip, session->stem);
    size_t count = 0;
    char name[sizeof(session->stem) + 24];

    if (member)
        return zip_unpack(zip, member, take_samples, session, error);
    for (size_t i = 0; i < zip->count; i++)
        count += strncmp(zip->members[i].name, session->stem, strlen(session->stem)) == 0;
    for (size_t number = 1; number <= count; number++) {
        snprintf(name, sizeof(name), "%s-%zu", session->stem, number);
        member = zip_find(zip, name);
        if (!member)
            return FAIL(error, STATUS_INVALID, "the session lacks its chunk %s; save it again",
                        name);
        if (!zip_unpack(zip, member, take_samples, session, error))
            return false;
    }
    return true;
}

bool sigrok_read(FILE *file, struct spi *spi, struct error *error)
{
    struct session session = {.spi = spi};
    struct zip zip;
    bool ok = zip_open(&zip, file, error) && read_metadata(&session, &zip, error) &&
              spi_connect(spi, error);

    for (enum wire wire = 0; ok && wire < WIRE_COUNT; wire++)
        if (spi->channel_of[wire] != NO_CHANNEL)
            session.watched |= (uint64_t)1 << spi->channel_of[wire];
    ok = ok && read_chunks(&session, &zip, error);
    zip_close(&zip);
    return ok;
}
