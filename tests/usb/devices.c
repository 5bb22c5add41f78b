/* The bus and its descriptors. Devices live as long as their context, so nothing is counted. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tests/usb/stand_in.h"

#define MAX_DEVICES 16
#define MAX_CHANNELS 4

struct libusb_context {
    struct libusb_device devices[MAX_DEVICES];
    size_t count;
};

static const struct device_model models[] = {
    {"FT232H", 0x0403, 0x6014, 0x0900, 1, FTDI_FT232H},
    {"FT2232H", 0x0403, 0x6010, 0x0700, 2, FTDI_FT2232H},
    {"FT4232H", 0x0403, 0x6011, 0x0800, 4, FTDI_FT4232H},
    {"FT232HP", 0x0403, 0x6045, 0x3300, 1, FTDI_FT232H},
    {"FT233HP", 0x0403, 0x6044, 0x3200, 1, FTDI_FT232H},
    {"FT2232HP", 0x0403, 0x6042, 0x3000, 2, FTDI_FT2232H},
    {"FT2233HP", 0x0403, 0x6040, 0x2800, 2, FTDI_FT2232H},
    {"FT4232HP", 0x0403, 0x6043, 0x3100, 4, FTDI_FT4232H},
    {"FT4233HP", 0x0403, 0x6041, 0x2900, 4, FTDI_FT4232H},
    {"FT4232HA", 0x0403, 0x6048, 0x3600, 4, FTDI_FT4232H},
    {"custom", 0x15ba, 0x002b, 0x0700, 2, FTDI_FT2232H},
    /* These two are only there to be passed over. */
    {"FT2232D", 0x0403, 0x6010, 0x0500, .channels = 2},
    {"hub", 0x1d6b, 0x0002, 0x0601, .channels = 1},
};

static bool parse_device(const char *line, struct libusb_device *device)
{
    char name[16];

    if (sscanf(line, "%15s %31s %31s %7s %c %1023[^\n]", name, device->port, device->serial,
               device->access, &device->channel, device->path) != 6)
        return false;
    for (size_t i = 0; i < ARRAY_SIZE(models); i++) {
        if (strcmp(models[i].name, name) == 0)
            device->model = &models[i];
    }
    return device->model;
}

int libusb_init(libusb_context **ctx)
{
    libusb_context *bus = calloc(1, sizeof(*bus));

    if (!bus)
        return LIBUSB_ERROR_NO_MEM;
    for (const char *line = getenv("EPDWAVE_USB"); line && *line; line += *line == '\n') {
        if (bus->count == MAX_DEVICES || !parse_device(line, &bus->devices[bus->count])) {
            fprintf(stderr, "cannot use this part of EPDWAVE_USB: %s\n", line);
            abort();
        }
        bus->devices[bus->count].address = (uint8_t)(bus->count + 2);
        bus->count++;
        line += strcspn(line, "\n");
    }
    *ctx = bus;
    return 0;
}

void libusb_exit(libusb_context *ctx)
{
    free(ctx);
}

ssize_t libusb_get_device_list(libusb_context *ctx, libusb_device ***list)
{
    *list = calloc(ctx->count + 1, sizeof(libusb_device *));
    if (!*list)
        return LIBUSB_ERROR_NO_MEM;
    for (size_t i = 0; i < ctx->count; i++)
        (*list)[i] = &ctx->devices[i];
    return (ssize_t)ctx->count;
}

void libusb_free_device_list(libusb_device **list, int unref_devices)
{
    (void)unref_devices;
    free(list);
}

libusb_device *libusb_ref_device(libusb_device *dev)
{
    return dev;
}

void libusb_unref_device(libusb_device *dev)
{
    (void)dev;
}

uint8_t libusb_get_bus_number(libusb_device *dev)
{
    return (uint8_t)strtoul(dev->port, NULL, 10);
}

uint8_t libusb_get_device_address(libusb_device *dev)
{
    return dev->address;
}

int libusb_get_device_speed(libusb_device *dev)
{
    (void)dev;
    return LIBUSB_SPEED_HIGH;
}

int libusb_get_port_numbers(libusb_device *dev, uint8_t *port_numbers, int port_numbers_len)
{
    int count = 0;

    for (char *rest = strchr(dev->port, '-'); rest && *rest && count < port_numbers_len; count++)
        port_numbers[count] = (uint8_t)strtoul(rest + 1, &rest, 10);
    return count;
}

uint8_t libusb_get_port_number(libusb_device *dev)
{
    uint8_t numbers[7];
    int count = libusb_get_port_numbers(dev, numbers, sizeof(numbers));

    return count ? numbers[count - 1] : 0;
}

int libusb_get_device_descriptor(libusb_device *dev, struct libusb_device_descriptor *desc)
{
    *desc = (struct libusb_device_descriptor){
        .bLength = LIBUSB_DT_DEVICE_SIZE,
        .bDescriptorType = LIBUSB_DT_DEVICE,
        .bcdUSB = 0x0200,
        .bMaxPacketSize0 = 64,
        .idVendor = dev->model->vendor_id,
        .idProduct = dev->model->product_id,
        .bcdDevice = dev->model->release,
        .iManufacturer = STRING_MAKER,
        .iProduct = STRING_PRODUCT,
        .iSerialNumber = strcmp(dev->serial, "-") == 0 ? 0 : STRING_SERIAL,
        .bNumConfigurations = 1,
    };
    return 0;
}

struct configuration {
    struct libusb_config_descriptor descriptor;
    struct libusb_interface interfaces[MAX_CHANNELS];
    struct libusb_interface_descriptor settings[MAX_CHANNELS];
    struct libusb_endpoint_descriptor endpoints[MAX_CHANNELS][2];
};

/* Channel A has the endpoints 0x81 and 0x02, channel B 0x83 and 0x04, and so on. */
static void describe_channel(struct configuration *whole, uint8_t channel)
{
    for (int out = 0; out < 2; out++) {
        whole->endpoints[channel][out] = (struct libusb_endpoint_descriptor){
            .bEndpointAddress = (uint8_t)(2 * channel + (out ? 0x02 : 0x81)),
            .bmAttributes = LIBUSB_TRANSFER_TYPE_BULK,
            .wMaxPacketSize = STAND_IN_PACKET_BYTES,
        };
    }
    whole->settings[channel] = (struct libusb_interface_descriptor){
        .bInterfaceNumber = channel,
        .bNumEndpoints = 2,
        .endpoint = whole->endpoints[channel],
    };
    whole->interfaces[channel] = (struct libusb_interface){&whole->settings[channel], 1};
}

int libusb_get_config_descriptor(libusb_device *dev, uint8_t config_index,
                                 struct libusb_config_descriptor **config)
{
    struct configuration *whole = config_index == 0 ? calloc(1, sizeof(*whole)) : NULL;

    if (!whole)
        return LIBUSB_ERROR_NOT_FOUND;
    whole->descriptor.bNumInterfaces = dev->model->channels;
    whole->descriptor.bConfigurationValue = 1;
    whole->descriptor.interface = whole->interfaces;
    for (uint8_t channel = 0; channel < dev->model->channels; channel++)
        describe_channel(whole, channel);
    *config = &whole->descriptor;
    return 0;
}

void libusb_free_config_descriptor(struct libusb_config_descriptor *config)
{
    free(config);
}

int libusb_get_string_descriptor_ascii(libusb_device_handle *dev_handle, uint8_t desc_index,
                                       unsigned char *data, int length)
{
    const char *const strings[] = {
        [STRING_MAKER] = "FTDI",
        [STRING_PRODUCT] = dev_handle->device.model->name,
        [STRING_SERIAL] = dev_handle->device.serial,
    };

    if (desc_index == 0 || desc_index >= ARRAY_SIZE(strings))
        return LIBUSB_ERROR_INVALID_PARAM;
    snprintf((char *)data, (size_t)length, "%s", strings[desc_index]);
    return (int)strlen((char *)data);
}

/* String 0 lists the languages: US English. The others are UTF-16. */
int stand_in_string_descriptor(libusb_device_handle *handle, uint8_t index, uint8_t *data,
                               int capacity)
{
    uint8_t text[32] = {0x09};
    uint8_t descriptor[2 + 2 * sizeof(text)] = {0, LIBUSB_DT_STRING, 0, index ? 0 : 0x04};
    int length = index ? libusb_get_string_descriptor_ascii(handle, index, text, sizeof(text)) : 1;

    if (length < 0)
        return LIBUSB_ERROR_PIPE;
    for (int i = 0; i < length; i++)
        descriptor[2 + 2 * i] = text[i];
    descriptor[0] = (uint8_t)(2 + 2 * length);
    length = MIN(descriptor[0], capacity);
    memcpy(data, descriptor, (size_t)length);
    return length;
}
