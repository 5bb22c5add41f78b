/*
 * Tables of pin levels: a row for each sample or each change, and perhaps the time in the first
 * column. The channels are named by the header, or by a comment of sigrok's.
 */
#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "formats/capture/readers.h"
#include "formats/capture/stream.h"

#define SEPARATORS ",;\t"
#define PADDING " \""
#define LEAST_CHANNELS 3
#define MOST_OTHER_COLUMNS 9 /* the time, and analogue channels */
#define ROWS_TO_RECOGNISE 3

struct csv {
    struct line_stream stream;
    struct spi *spi;
    char separator[2];
    char header[4096];
    char listed[4096]; /* what sigrok's comment names */
    double rate_hz;    /* 0 if it is not given */
    size_t columns;
    bool has_time;
    double unit_seconds; /* of the time column; 0 if it is unknown */
    double first_time;
    uint64_t rows;
    unsigned high;
};

struct cell {
    const char *text;
    size_t length;
};

/* Steps `*at` over a field, and to NULL after the last of the line. */
static struct cell next_field(const char **at, const char *separator)
{
    const char *text = *at + strspn(*at, " ");
    const char *quote = *text == '"' ? strpbrk(text + 1, "\"\r\n") : NULL;
    const char *end = quote ? quote : text;

    while (*end && *end != *separator && *end != '\r' && *end != '\n')
        end++;
    *at = *end == *separator ? end + 1 : NULL;
    while (text < end && strchr(PADDING, *text))
        text++;
    while (end > text && strchr(PADDING, end[-1]))
        end--;
    return (struct cell){text, (size_t)(end - text)};
}

static bool is_level(struct cell field)
{
    return field.length == 1 && (*field.text == '0' || *field.text == '1');
}

/* The number of columns if the line is a row of levels, and otherwise 0. Sets the separator. */
static size_t count_columns(const char *line, char separator[2])
{
    for (const char *each = SEPARATORS; *each; each++) {
        const char *at = line;
        size_t levels = 0;
        size_t columns = 0;

        *separator = *each;
        while (at) {
            struct cell field = next_field(&at, separator);

            levels += is_level(field);
            columns += at || field.length > 0;
        }
        if (levels >= LEAST_CHANNELS && levels + MOST_OTHER_COLUMNS >= columns &&
            isdigit((unsigned char)line[strspn(line, PADDING "-")]))
            return columns;
    }
    return 0;
}

/* Such as a decoder's export: "Time [s],Packet ID,MOSI,MISO". */
static bool lists_decoded_bytes(const char *line)
{
    const char *names = line + strspn(line, "\"");

    return strncmp(names, "Time [s],Packet ID,", 19) == 0 ||
           strncmp(names, "name,type,start_time,", 21) == 0;
}

static bool may_name_channels(const char *line, size_t length)
{
    size_t columns = 1;

    for (size_t i = 0; i < length; i++)
        columns += strchr(SEPARATORS, line[i]) != NULL;
    return columns >= LEAST_CHANNELS;
}

/* Rows of levels under a header or sigrok's comments. Source code has neither. */
bool csv_recognise(const char *start)
{
    char separator[2] = "";
    size_t rows = 0;
    bool is_named = false;

    for (const char *line = start; *line && rows < ROWS_TO_RECOGNISE;
         line += strspn(line, "\r\n")) {
        size_t length = strcspn(line, "\r\n");
        bool is_row = count_columns(line, separator) > 0;
        bool is_filler =
            strspn(line, SEPARATORS PADDING) >= length || strncmp(line, "sep=", 4) == 0;

        if (!is_filler && (strcspn(line, "{}=") < length || (rows > 0 && !is_row)))
            break;
        is_named |= !is_filler && !is_row && may_name_channels(line, length);
        rows += is_row;
        line += length;
    }
    return (is_named && rows == ROWS_TO_RECOGNISE) || lists_decoded_bytes(start);
}

static void take_comment(struct csv *csv, const char *line)
{
    const char *value = strchr(line, ':');

    if (value && strncmp(line, "; Channels", 10) == 0)
        snprintf(csv->listed, sizeof(csv->listed), "%s", value + 1);
    if (value && strncmp(line, "; Sample", 8) == 0 && strncmp(value - 4, "rate", 4) == 0)
        csv->rate_hz = sample_rate_hz(value + 1);
}

/*
 * sigrok counts each sample as a whole number of the unit, which at 24 MHz is 41 ns where it should
 * be 41.67. Its rate gives the true length.
 */
static void take_time_column(struct csv *csv, struct cell name)
{
    static const struct {
        const char *word;
        const char *symbol;
        double seconds;
    } units[] = {
        {"seconds", "s", 1},         {"milliseconds", "ms", 1e-3}, {"microseconds", "us", 1e-6},
        {"nanoseconds", "ns", 1e-9}, {"picoseconds", "ps", 1e-12}, {"samples", "samples", 0},
    };
    char text[CHANNEL_NAME_BYTES];
    char symbol[8] = "";

    snprintf(text, sizeof(text), "%.*s", (int)name.length, name.text);
    csv->has_time = strncasecmp(text, "time", 4) == 0 || strncasecmp(text, "sample", 6) == 0;
    if (csv->has_time)
        sscanf(text, "%*[^[(]%*c%7[a-z]", symbol);
    for (size_t i = 0; i < ARRAY_SIZE(units); i++) {
        if (strcmp(symbol, units[i].symbol) == 0)
            csv->unit_seconds = units[i].seconds;
        if (strcmp(text, units[i].word) != 0)
            continue;
        csv->has_time = true;
        csv->unit_seconds = units[i].seconds;
        if (csv->rate_hz > 0) {
            double steps = units[i].seconds > 0 ? 1 / csv->rate_hz / units[i].seconds : 1;

            csv->unit_seconds = 1 / csv->rate_hz / MAX(floor(steps + 1e-6), 1);
        }
    }
}

static bool name_columns(struct csv *csv, struct error *error)
{
    struct channels *channels = &csv->spi->channels;
    const char *header = csv->header;
    const char *listed = csv->listed[0] ? csv->listed : NULL;

    for (size_t column = 0; column < csv->columns; column++) {
        struct cell name = header ? next_field(&header, csv->separator) : (struct cell){"", 0};

        if (column == 0)
            take_time_column(csv, name);
        if (column == 0 && csv->has_time)
            name.length = 0;
        else if (listed && (name.length == 0 || strncmp(name.text, "logic", 5) == 0))
            name = next_field(&listed, ",");
        if (!channels_add(channels, name.text, name.length, csv->stream.place, error))
            return false;
    }
    return spi_connect(csv->spi, error);
}

/* Spreadsheets may write a decimal comma. A date, as Saleae's Logic can give, is no time here. */
static double seconds_of(struct csv *csv, struct cell time)
{
    char text[40];
    char *end;

    if (!csv->has_time)
        return csv->rate_hz > 0 ? (double)csv->rows / csv->rate_hz : TIME_UNKNOWN;
    snprintf(text, sizeof(text), "%.*s", (int)time.length, time.text);
    text[strcspn(text, ",")] = strchr(text, ',') ? '.' : '\0';

    double value = strtod(text, &end);
    if (*end || !isfinite(value) || csv->unit_seconds == 0)
        return TIME_UNKNOWN;
    if (csv->rows == 0)
        csv->first_time = MIN(value, 0); /* what comes before the trigger counts as negative */
    return (value - csv->first_time) * csv->unit_seconds;
}

static bool take_row(struct csv *csv, const char *at, struct error *error)
{
    struct sample sample = {.place = csv->stream.place};
    struct cell time = {"", 0};
    size_t column = 0;

    for (; at && column < csv->columns; column++) {
        struct cell field = next_field(&at, csv->separator);

        time = column == 0 ? field : time;
        for (enum wire wire = 0; wire < WIRE_COUNT; wire++) {
            if (csv->spi->channel_of[wire] != (int)column)
                continue;
            if (!is_level(field))
                return FAIL_AT(error, sample.place, "column %zu has '%.*s', which is not 0 or 1",
                               column + 1, (int)MIN(field.length, 20), field.text);
            sample.high |= *field.text == '1' ? WIRE_BIT(wire) : 0;
        }
    }
    if (column < csv->columns || (at && at[strspn(at, SEPARATORS PADDING)]))
        return FAIL_AT(error, sample.place,
                       "this row does not have the %zu columns of the first; was the file cut?",
                       csv->columns);
    if (csv->rows == 0 || sample.high != csv->high) {
        sample.seconds = seconds_of(csv, time);
        if (sample.seconds >= 0 && sample.seconds < csv->spi->now.seconds)
            return FAIL_AT(error, sample.place,
                           "the time goes backwards here; sort the rows by it");
        if (!spi_sample(csv->spi, sample, error))
            return false;
    }
    csv->high = sample.high;
    csv->rows++;
    return true;
}

static bool take_line(struct csv *csv, const char *line, struct error *error)
{
    if (!line[strspn(line, SEPARATORS PADDING)])
        return true;
    if (csv->columns > 0)
        return take_row(csv, line, error);
    if (lists_decoded_bytes(line))
        return FAIL_AT(error, csv->stream.place,
                       "these are decoded bytes, which do not tell commands from data; export the "
                       "pins' levels instead");
    if (*line == ';') {
        take_comment(csv, line);
        return true;
    }
    csv->columns = count_columns(line, csv->separator);
    if (csv->columns > 0)
        return name_columns(csv, error) && take_row(csv, line, error);
    snprintf(csv->header, sizeof(csv->header), "%s", line);
    return true;
}

bool csv_read(FILE *file, struct spi *spi, struct error *error)
{
    struct csv *csv = calloc(1, sizeof(*csv));
    char *line = NULL;
    bool ok;

    if (!csv)
        return FAIL_NO_MEMORY(error);
    csv->stream.file = file;
    csv->spi = spi;
    do {
        ok = stream_line(&csv->stream, &line, error) && (!line || take_line(csv, line, error));
    } while (ok && line);
    free(csv);
    return ok;
}
