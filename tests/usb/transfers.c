/* An open device: claiming a channel, FTDI's control requests, and the two bulk pipes. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tests/usb/stand_in.h"

/* libftdi's ftdi.h has these. */
enum {
    REQUEST_RESET = 0x00,
    REQUEST_SET_BIT_MODE = 0x0b,
    RESET_DISCARD_REPLIES = 2,
    BIT_MODE_MPSSE = 0x02,
};

/* Every packet to the host starts with the modem and line status. */
static const uint8_t packet_status[] = {0x32, 0x60};

int libusb_open(libusb_device *dev, libusb_device_handle **dev_handle)
{
    if (strcmp(dev->access, "allowed") != 0)
        return LIBUSB_ERROR_ACCESS;
    *dev_handle = calloc(1, sizeof(libusb_device_handle));
    if (!*dev_handle)
        return LIBUSB_ERROR_NO_MEM;
    (*dev_handle)->device = *dev;
    return 0;
}

void libusb_close(libusb_device_handle *dev_handle)
{
    libusb_release_interface(dev_handle, dev_handle->interface);
    free(dev_handle);
}

int libusb_get_configuration(libusb_device_handle *dev, int *config)
{
    (void)dev;
    *config = 1;
    return 0;
}

int libusb_set_configuration(libusb_device_handle *dev_handle, int configuration)
{
    (void)dev_handle;
    return configuration == 1 ? 0 : LIBUSB_ERROR_NOT_FOUND;
}

int libusb_set_auto_detach_kernel_driver(libusb_device_handle *dev_handle, int enable)
{
    dev_handle->gives_back_to_kernel = enable;
    return 0;
}

/* As after plugging in, ftdi_sio has the channel until it is detached. */
int libusb_kernel_driver_active(libusb_device_handle *dev_handle, int interface_number)
{
    (void)interface_number;
    return !dev_handle->taken_from_kernel;
}

int libusb_detach_kernel_driver(libusb_device_handle *dev_handle, int interface_number)
{
    (void)interface_number;
    dev_handle->taken_from_kernel = true;
    return 0;
}

int libusb_attach_kernel_driver(libusb_device_handle *dev_handle, int interface_number)
{
    (void)interface_number;
    dev_handle->gives_back_to_kernel = true;
    return 0;
}

static bool connect_bench(libusb_device_handle *handle, struct error *error)
{
    struct sim_options nothing = sim_default_options("ssd1681", "none", 8, 8);
    struct sim_wiring wiring = sim_default_wiring();

    wiring.model = handle->device.model->engine;
    if (handle->device.channel == 'A' + handle->interface)
        return sim_open(handle->device.path, &wiring, &handle->port, error);
    nothing.faults.present[SIM_NO_PANEL] = true;
    handle->empty_bench = sim_new(&nothing, error);
    return handle->empty_bench && sim_connect(handle->empty_bench, &wiring, &handle->port, error);
}

int libusb_claim_interface(libusb_device_handle *dev_handle, int interface_number)
{
    struct error error = {0};

    if (interface_number >= dev_handle->device.model->channels)
        return LIBUSB_ERROR_NOT_FOUND;
    if (dev_handle->claimed)
        return interface_number == dev_handle->interface ? 0 : LIBUSB_ERROR_NOT_SUPPORTED;
    dev_handle->interface = interface_number;
    if (!connect_bench(dev_handle, &error))
        return error.status == STATUS_NO_DEVICE ? LIBUSB_ERROR_BUSY : LIBUSB_ERROR_OTHER;
    sim_follow_wall_clock(sim_of_port(&dev_handle->port));
    dev_handle->claimed = true;
    return 0;
}

static void log_session(const libusb_device_handle *handle)
{
    const char *path = getenv("EPDWAVE_USB_LOG");
    FILE *log = path ? fopen(path, "a") : NULL;
    const struct sim *sim = sim_of_port(&handle->port);
    struct sim_counters counters = sim_counters(sim);

    if (!log)
        return;
    fprintf(log,
            "{\"port\": \"%s\", \"writes\": %u, \"polls\": %u, \"burns\": %u, \"refreshes\": %u, "
            "\"contended_bits\": %u, \"violation\": \"%s\", \"vpp_on\": %d, \"in_mpsse_mode\": %d, "
            "\"taken_from_kernel\": %d, \"gives_back_to_kernel\": %d}\n",
            handle->device.port, counters.usb_writes, counters.polls, counters.burns,
            counters.refreshes, counters.contended_bits, counters.first_violation,
            sim_vpp_is_on(sim), handle->in_mpsse_mode, handle->taken_from_kernel,
            handle->gives_back_to_kernel);
    fclose(log);
}

int libusb_release_interface(libusb_device_handle *dev_handle, int interface_number)
{
    struct error error = {0};

    if (!dev_handle->claimed || interface_number != dev_handle->interface)
        return LIBUSB_ERROR_NOT_FOUND;
    log_session(dev_handle);
    dev_handle->claimed = false;

    bool closed = dev_handle->port.close(dev_handle->port.context, &error);
    sim_free(dev_handle->empty_bench);
    dev_handle->empty_bench = NULL;
    return closed ? 0 : LIBUSB_ERROR_IO;
}

static int read_packet(libusb_device_handle *handle, uint8_t *packet, size_t capacity)
{
    struct error error = {0};
    size_t length;

    if (!handle->port.read(handle->port.context, packet + sizeof(packet_status),
                           capacity - sizeof(packet_status), &length, &error))
        return LIBUSB_ERROR_NO_DEVICE;
    memcpy(packet, packet_status, sizeof(packet_status));
    return (int)(sizeof(packet_status) + length);
}

static int vendor_request(libusb_device_handle *handle, uint8_t request, uint16_t value)
{
    uint8_t packet[STAND_IN_PACKET_BYTES];

    if (request == REQUEST_SET_BIT_MODE)
        handle->in_mpsse_mode = value >> 8 == BIT_MODE_MPSSE;
    /* pyusb claims the channel only for its first bulk transfer. */
    if (!handle->claimed)
        return 0;
    if (!sim_link_is_up(sim_of_port(&handle->port)))
        return LIBUSB_ERROR_NO_DEVICE;
    if (request == REQUEST_SET_BIT_MODE)
        sim_reset_engine(sim_of_port(&handle->port));
    if (request == REQUEST_RESET && value == RESET_DISCARD_REPLIES) {
        while (read_packet(handle, packet, sizeof(packet)) == sizeof(packet))
            continue;
    }
    return 0;
}

int libusb_control_transfer(libusb_device_handle *dev_handle, uint8_t request_type,
                            uint8_t bRequest, uint16_t wValue, uint16_t wIndex, unsigned char *data,
                            uint16_t wLength, unsigned int timeout)
{
    (void)wIndex;
    (void)timeout;
    if (request_type == LIBUSB_ENDPOINT_IN && bRequest == LIBUSB_REQUEST_GET_DESCRIPTOR)
        return stand_in_string_descriptor(dev_handle, (uint8_t)wValue, data, wLength);
    if (request_type != LIBUSB_REQUEST_TYPE_VENDOR || wLength > 0)
        return LIBUSB_ERROR_PIPE;
    return vendor_request(dev_handle, bRequest, wValue);
}

/* A short packet ends a transfer. */
static int bulk_read(libusb_device_handle *handle, uint8_t *data, int capacity, int *length)
{
    int got = STAND_IN_PACKET_BYTES;

    while (got == STAND_IN_PACKET_BYTES && capacity - *length > (int)sizeof(packet_status)) {
        got = read_packet(handle, data + *length,
                          (size_t)MIN(capacity - *length, STAND_IN_PACKET_BYTES));
        if (got < 0)
            return got;
        *length += got;
    }
    return 0;
}

int libusb_bulk_transfer(libusb_device_handle *dev_handle, unsigned char endpoint,
                         unsigned char *data, int length, int *actual_length, unsigned int timeout)
{
    struct error error = {0};

    (void)timeout;
    *actual_length = 0;
    if (!dev_handle->claimed)
        return LIBUSB_ERROR_NOT_FOUND;
    if (endpoint == 2 * dev_handle->interface + 0x81)
        return bulk_read(dev_handle, data, length, actual_length);
    if (endpoint != 2 * dev_handle->interface + 0x02 || !dev_handle->in_mpsse_mode ||
        !dev_handle->port.write(dev_handle->port.context, data, (size_t)length, &error))
        return LIBUSB_ERROR_IO;
    *actual_length = length;
    return 0;
}
