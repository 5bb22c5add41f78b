/* Value change dumps (IEEE 1364), as analysers and simulators write them. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "formats/capture/readers.h"
#include "formats/capture/stream.h"
#include "lutlib/base/names.h"

#define CODE_BYTES 16

struct vcd {
    struct line_stream stream;
    char *rest; /* of the line */
    struct spi *spi;
    char codes[CHANNELS_MAX][CODE_BYTES];
    double tick_seconds; /* 0 if there is no $timescale */
    uint64_t tick;
    struct sample sample;
    bool has_changed;
};

bool vcd_recognise(const char *start)
{
    static const char *const openings[] = {"$date",  "$version", "$comment",       "$timescale",
                                           "$scope", "$var",     "META samplerate"};

    start += strspn(start, " \t\r\n");
    for (size_t i = 0; i < ARRAY_SIZE(openings); i++)
        if (strncmp(start, openings[i], strlen(openings[i])) == 0)
            return strstr(start, "$end") != NULL;
    return false;
}

static bool is_blank(char character)
{
    return character == ' ' || character == '\t';
}

/* `*word` is NULL after the last. */
static bool next_word(struct vcd *vcd, char **word, struct error *error)
{
    for (;;) {
        while (vcd->rest && is_blank(*vcd->rest))
            vcd->rest++;
        if (vcd->rest && *vcd->rest)
            break;
        if (!stream_line(&vcd->stream, &vcd->rest, error))
            return false;
        *word = NULL;
        if (!vcd->rest)
            return true;
    }
    *word = vcd->rest;
    while (*vcd->rest && !is_blank(*vcd->rest))
        vcd->rest++;
    if (*vcd->rest)
        *vcd->rest++ = '\0';
    return true;
}

/* The words up to $end, with a space after each, as far as they fit. */
static bool read_section(struct vcd *vcd, char *text, size_t size, struct error *error)
{
    struct place start = vcd->stream.place;
    char *word;

    *text = '\0';
    while (next_word(vcd, &word, error)) {
        size_t used = strlen(text);

        if (!word)
            return FAIL_AT(error, start, "this section has no $end; was the file cut short?");
        if (strcmp(word, "$end") == 0)
            return true;
        snprintf(text + used, size - used, "%s ", word);
    }
    return false;
}

static bool take_timescale(struct vcd *vcd, const char *text, struct error *error)
{
    static const char *const units[] = {"s ", "ms ", "us ", "ns ", "ps ", "fs ", NULL};
    char *unit;
    double scale = strtod(text, &unit);
    int index = names_find(units, unit + strspn(unit, " "));

    if (index < 0 || !(scale > 0 && scale < 1e12))
        return FAIL_AT(error, vcd->stream.place, "the $timescale is not a time such as '10 ns'");
    for (vcd->tick_seconds = scale; index > 0; index--)
        vcd->tick_seconds /= 1000;
    return true;
}

/* "wire 1 ! Channel 0 ". Buses are passed over, and so is a signal's mention in another scope. */
static bool take_variable(struct vcd *vcd, const char *text, struct error *error)
{
    struct channels *channels = &vcd->spi->channels;
    char width[12];
    char code[CODE_BYTES];
    int code_end = 0;

    if (sscanf(text, "%*s %11s %15s%n", width, code, &code_end) != 2 || text[code_end] != ' ' ||
        !text[code_end + 1])
        return FAIL_AT(error, vcd->stream.place,
                       "this $var lacks its type, width, code or name; export the capture again");

    const char *name = text + code_end + 1;
    size_t length = strlen(name) - 1;
    if (strcmp(width, "1") != 0 || strncmp(text, "real", 4) == 0)
        return true;
    for (size_t i = 0; i < channels->count; i++)
        if (strcmp(vcd->codes[i], code) == 0 && strlen(channels->names[i]) == length &&
            strncmp(channels->names[i], name, length) == 0)
            return true;
    if (!channels_add(channels, name, length, vcd->stream.place, error))
        return false;
    memcpy(vcd->codes[channels->count - 1], code, sizeof(code));
    return true;
}

static bool read_header(struct vcd *vcd, struct error *error)
{
    char text[256];
    char *word;

    while (next_word(vcd, &word, error)) {
        if (!word)
            return FAIL(error, STATUS_INVALID, "there is no $enddefinitions; is this a whole VCD?");
        if (*word != '$')
            continue;

        bool is_last = strcmp(word, "$enddefinitions") == 0;
        bool is_variable = strcmp(word, "$var") == 0;
        bool is_timescale = strcmp(word, "$timescale") == 0;
        if (!read_section(vcd, text, sizeof(text), error) ||
            (is_variable && !take_variable(vcd, text, error)) ||
            (is_timescale && !take_timescale(vcd, text, error)))
            return false;
        if (is_last)
            return spi_connect(vcd->spi, error);
    }
    return false;
}

static void set_level(struct vcd *vcd, char level, const char *code)
{
    for (enum wire wire = 0; wire < WIRE_COUNT; wire++) {
        int channel = vcd->spi->channel_of[wire];
        unsigned bit = WIRE_BIT(wire);

        if (channel == NO_CHANNEL || *vcd->codes[channel] != *code ||
            strcmp(vcd->codes[channel], code) != 0)
            continue;
        vcd->sample.high = (vcd->sample.high & ~bit) | (level == '1' ? bit : 0);
        vcd->sample.unknown = (vcd->sample.unknown & ~bit) | (strchr("01", level) ? 0 : bit);
        vcd->sample.place = vcd->stream.place;
        vcd->has_changed = true;
    }
}

/* All the changes of one time are one sample. */
static bool send_sample(struct vcd *vcd, struct error *error)
{
    if (!vcd->has_changed)
        return true;
    vcd->has_changed = false;
    vcd->sample.seconds =
        vcd->tick_seconds > 0 ? (double)vcd->tick * vcd->tick_seconds : TIME_UNKNOWN;
    return spi_sample(vcd->spi, vcd->sample, error);
}

static bool take_time(struct vcd *vcd, const char *digits, struct error *error)
{
    char *end;
    uint64_t tick = strtoull(digits, &end, 10);

    if (!isdigit((unsigned char)*digits) || *end || tick < vcd->tick)
        return FAIL_AT(error, vcd->stream.place,
                       "'#%.24s' is no time after the one before; was the file cut or joined?",
                       digits);
    if (tick > vcd->tick && !send_sample(vcd, error))
        return false;
    vcd->tick = tick;
    return true;
}

/* "b1010 !" or "r1.5 !": the code is a word of its own. */
static bool take_vector(struct vcd *vcd, const char *value, struct error *error)
{
    char level = value[strlen(value) - 1];
    char *code;

    if (!next_word(vcd, &code, error))
        return false;
    if (code)
        set_level(vcd, level, code);
    return true;
}

static bool take_change(struct vcd *vcd, const char *word, struct error *error)
{
    char comment[2];

    if (*word == '#')
        return take_time(vcd, word + 1, error);
    if (strchr("01xXzZ", *word) && word[1]) {
        set_level(vcd, *word, word + 1);
        return true;
    }
    if (strchr("bBrRs", *word))
        return take_vector(vcd, word, error);
    if (strcmp(word, "$comment") == 0)
        return read_section(vcd, comment, sizeof(comment), error);
    return strncmp(word, "$dump", 5) == 0 || strcmp(word, "$end") == 0 ||
           FAIL_AT(error, vcd->stream.place,
                   "'%.24s' is neither a time nor a change of level; export the capture again",
                   word);
}

static bool read_changes(struct vcd *vcd, struct error *error)
{
    char *word;

    for (enum wire wire = 0; wire < WIRE_COUNT; wire++)
        vcd->sample.unknown |= vcd->spi->channel_of[wire] == NO_CHANNEL ? 0 : WIRE_BIT(wire);
    while (next_word(vcd, &word, error)) {
        if (!word)
            return send_sample(vcd, error);
        if (!take_change(vcd, word, error))
            return false;
    }
    return false;
}

bool vcd_read(FILE *file, struct spi *spi, struct error *error)
{
    struct vcd *vcd = calloc(1, sizeof(*vcd));

    if (!vcd)
        return FAIL_NO_MEMORY(error);
    vcd->stream.file = file;
    vcd->spi = spi;

    bool ok = read_header(vcd, error) && read_changes(vcd, error);
    free(vcd);
    return ok;
}
