#include "programmer/link/usb_port.h"

#include <limits.h>

#include "programmer/link/host_clock.h"

#define LATENCY_MS 2
#define TRANSFER_TIMEOUT_MS 2000
#define ENGINE_START_US 50000 /* FTDI AN_135 */

/* Large enough that a batch is one transfer. */
#define WRITE_CHUNK_BYTES (256 * 1024)

static uint64_t pause_port(void *context, uint32_t duration_us)
{
    (void)context;
    return host_clock_pause(duration_us);
}

/* Also frees an engine that an earlier run left waiting, or half-way through an opcode. */
static bool restart_engine(struct ftdi_context *ftdi)
{
    return ftdi_set_bitmode(ftdi, 0, BITMODE_RESET) == 0 && ftdi_tcioflush(ftdi) == 0 &&
           ftdi_set_bitmode(ftdi, 0, BITMODE_MPSSE) == 0;
}

static bool fail_link(struct ftdi_context *ftdi, struct error *error)
{
    return FAIL(error, STATUS_NO_DEVICE,
                "the link to the adapter was lost (%s); check its USB cable and plug it in again",
                ftdi_get_error_string(ftdi));
}

static bool write_port(void *context, const uint8_t *bytes, size_t length, struct error *error)
{
    if (length <= INT_MAX && ftdi_write_data(context, bytes, (int)length) == (int)length)
        return true;

    /* libftdi hides how much was sent, so the next bytes could be taken for the rest of these. */
    fail_link(context, error);
    restart_engine(context);
    return false;
}

static bool read_port(void *context, uint8_t *bytes, size_t capacity, size_t *length,
                      struct error *error)
{
    int got = ftdi_read_data(context, bytes, (int)MIN(capacity, INT_MAX));

    *length = (size_t)MAX(got, 0);
    return got >= 0 || fail_link(context, error);
}

/* A reset of the bit mode would let the pins float high, so none is sent. */
static bool close_port(void *context, struct error *error)
{
    (void)error;
    ftdi_usb_close(context);
    ftdi_free(context);
    return true;
}

bool usb_port_start(struct ftdi_context *ftdi, enum ftdi_model model, struct port *port,
                    struct error *error)
{
    ftdi->usb_read_timeout = TRANSFER_TIMEOUT_MS;
    ftdi->usb_write_timeout = TRANSFER_TIMEOUT_MS;
    if (ftdi_write_data_set_chunksize(ftdi, WRITE_CHUNK_BYTES) != 0 ||
        ftdi_set_latency_timer(ftdi, LATENCY_MS) != 0 || ftdi_set_event_char(ftdi, 0, 0) != 0 ||
        ftdi_set_error_char(ftdi, 0, 0) != 0 || !restart_engine(ftdi))
        return fail_link(ftdi, error);
    pause_port(ftdi, ENGINE_START_US);
    *port = (struct port){ftdi, model, write_port, read_port, pause_port, close_port};
    return true;
}
