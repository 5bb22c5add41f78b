#include "formats/capture/capture.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

#include "formats/base/file.h"
#include "formats/capture/readers.h"
#include "formats/capture/stream.h"
#include "formats/capture/zip.h"
#include "lutlib/base/names.h"

#define GLANCE_BYTES 4096

static bool refuse_dsview(FILE *file, struct spi *spi, struct error *error)
{
    (void)file;
    (void)spi;
    return FAIL(error, STATUS_INVALID, "DSView's own format is not read; export a VCD from it");
}

static bool has_extension(const char *path, const char *extension)
{
    return names_equal(path_extension(path), extension);
}

/* NULL if it is no capture. */
static capture_reader *reader_for(const char *path, const uint8_t *bytes, size_t length)
{
    char start[GLANCE_BYTES + 1];

    length = MIN(length, GLANCE_BYTES);
    if (has_extension(path, "dsl") && zip_recognise(bytes, length))
        return refuse_dsview;
    if (has_extension(path, "sr") || sigrok_recognise(bytes, length))
        return sigrok_read;
    memcpy(start, bytes, length);
    start[stream_narrow(start, length, &(struct narrowing){0})] = '\0';
    if (has_extension(path, "vcd") || vcd_recognise(start))
        return vcd_read;
    return csv_recognise(start) ? csv_read : NULL;
}

bool capture_recognise(const char *path, const uint8_t *bytes, size_t length)
{
    return length > 0 && reader_for(path, bytes, length);
}

static capture_reader *reader_for_file(const char *path, FILE *file)
{
    uint8_t start[GLANCE_BYTES];
    size_t length = fread(start, 1, sizeof(start), file);

    return length > 0 && fseek(file, 0, SEEK_SET) == 0 ? reader_for(path, start, length) : NULL;
}

bool capture_recognise_file(const char *path)
{
    struct stat status;

    if (strcmp(path, "-") == 0 || stat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return false;

    FILE *file = fopen(path, "rbe");
    bool is_capture = file && reader_for_file(path, file);
    if (file)
        fclose(file);
    return is_capture;
}

static bool read_open(const char *path, FILE *file, struct spi *spi,
                      const struct input_options *options, struct document *document,
                      struct error *error)
{
    capture_reader *read = reader_for_file(path, file);

    if (!read)
        return FAIL(error, STATUS_INVALID, "this is no VCD, sigrok session or CSV of pin levels");
    return read(file, spi, error) && spi_end(spi, error) &&
           document_from_replay(document, &spi->replay, options->refresh, input_mode(options),
                                spi->notes, error);
}

bool capture_read(const char *path, const uint8_t *bytes, size_t length,
                  const struct input_options *options, struct document *document,
                  struct findings *notes, struct error *error)
{
    if (!bytes && !file_claim(path, FILE_INPUT, error))
        return false;

    FILE *file = bytes ? fmemopen((void *)bytes, length, "rb") : fopen(path, "rbe");

    if (!file)
        return FAIL(error, STATUS_USAGE, "cannot open it: %s", strerror(errno));

    struct spi *spi = spi_new(document->target.controller, options->channels, notes);
    bool ok = spi ? read_open(path, file, spi, options, document, error) : FAIL_NO_MEMORY(error);
    spi_free(spi);
    fclose(file);
    return ok;
}
