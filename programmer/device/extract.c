#include "programmer/device/extract.h"

#include <string.h>

#include "lutlib/decode/from_bytes.h"
#include "programmer/drivers/driver.h"

/* An SSD chip has a map too, but only its LUT register is known to read back. */
static bool has_readable_map(const struct device *device)
{
    return driver_reads_otp(device->driver) && !device->driver->otp->read_cells;
}

static bool extract_by_map(struct device *device, struct document *document, struct findings *notes,
                           struct error *error)
{
    struct otp_contents contents;

    return otp_require_layout(document->target, error) &&
           device_read_otp(device, &contents, error) &&
           contents_require_fit(&contents, document->target, error) &&
           otp_read(contents.otp, contents.otp_length, MODE_UNKNOWN, NULL, document, notes, error);
}

/* Two rows are easier to edit than four that say the same. */
static void simplify_modes(struct document *document)
{
    for (size_t waveform = 0; waveform < document_waveform_count(document); waveform++) {
        struct series series = document_series(document, waveform);
        struct entry *entries = &document->entries[series.entries - document->entries];
        bool is_absolute = entries[0].program.mode != MODE_TRICOLOUR;

        for (size_t i = 0; i < series.count; i++)
            is_absolute &= program_allows_mode(&entries[i].program, MODE_ABSOLUTE);
        for (size_t i = 0; is_absolute && i < series.count; i++)
            entries[i].program.mode = MODE_ABSOLUTE;
    }
}

static bool extract_by_driver(struct device *device, struct document *document,
                              struct findings *notes, struct error *error)
{
    if (!document_add_entries(document, MOST_EXTRACTED_BANDS, error))
        return false;
    document->entry_count = 0;
    document->banded = true;
    device->driver->display->extract(device, document, notes);
    return bus_finish(&device->bus, error);
}

bool device_extract(struct device *device, struct document *document, struct findings *notes,
                    struct error *error)
{
    document->target = device_target(device);

    bool ok = has_readable_map(device) ? extract_by_map(device, document, notes, error)
                                       : extract_by_driver(device, document, notes, error);
    if (!ok)
        return false;
    if (document->entry_count == 0)
        return FAIL(error, STATUS_INVALID,
                    "the panel gives no waveform: its OTP is blank, or it does not answer; "
                    "'epdprog otp show' tells which");
    simplify_modes(document);
    return true;
}

bool panel_can_peek(const struct panel *panel, enum operation operation)
{
    const struct chip_driver *driver = driver_of(panel->controller);

    return driver && (driver->peeks >> operation & 1);
}

bool device_peek(struct device *device, enum operation operation, struct peek *peek,
                 struct error *error)
{
    memset(peek, 0, sizeof(*peek));
    device->glass = (struct glass_facts){0};
    device->driver->display->peek(device, operation, peek);
    peek->vcom = device->glass.own_vcom;
    peek->vcom_code = device->glass.own_vcom_code;
    return bus_finish(&device->bus, error);
}
