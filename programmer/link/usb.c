#include "programmer/link/usb.h"

#include <libusb.h>
#include <stdio.h>
#include <string.h>

#include "lutlib/base/buffer.h"
#include "programmer/link/usb_port.h"

#define FTDI_VENDOR_ID 0x0403
#define USB_MAX_DEPTH 7

/* What ftdi_usb_open_dev() returns. */
enum {
    OPEN_NO_PERMISSION = -4,
    OPEN_CLAIMED = -5,
};

/*
 * As in Linux's ftdi_sio. A maker's EEPROM can change the IDs but not the release, which also tells
 * an FT2232H from the older FT2232D.
 */
static const struct part {
    const char *name;
    uint16_t product_id;
    uint16_t release;
    enum ftdi_model model;
} parts[] = {
    {"FT232H", 0x6014, 0x0900, FTDI_FT232H},    {"FT2232H", 0x6010, 0x0700, FTDI_FT2232H},
    {"FT4232H", 0x6011, 0x0800, FTDI_FT4232H},  {"FT2233HP", 0x6040, 0x2800, FTDI_FT2232H},
    {"FT4233HP", 0x6041, 0x2900, FTDI_FT4232H}, {"FT2232HP", 0x6042, 0x3000, FTDI_FT2232H},
    {"FT4232HP", 0x6043, 0x3100, FTDI_FT4232H}, {"FT233HP", 0x6044, 0x3200, FTDI_FT232H},
    {"FT232HP", 0x6045, 0x3300, FTDI_FT232H},   {"FT4232HA", 0x6048, 0x3600, FTDI_FT4232H},
};

static const struct part ft2232d = {"FT2232D", 0x6010, .release = 0x0500};

struct search {
    struct usb_id id;
    struct usb_adapter unsupported; /* one that might be meant; `part` is NULL if there is none */
    struct ftdi_context *ftdi;
    libusb_device **all;
    struct usb_adapter adapters[USB_MAX_ADAPTERS];
    libusb_device *devices[USB_MAX_ADAPTERS];
    size_t count;
};

static void read_location(libusb_device *device, char *location, size_t size)
{
    uint8_t ports[USB_MAX_DEPTH];
    int depth = libusb_get_port_numbers(device, ports, USB_MAX_DEPTH);
    size_t used = (size_t)snprintf(location, size, "%u", libusb_get_bus_number(device));

    for (int i = 0; i < depth && used < size; i++)
        used += (size_t)snprintf(location + used, size - used, "%c%u", i ? '.' : '-', ports[i]);
}

static void read_serial(libusb_device *device, uint8_t index, struct usb_adapter *adapter)
{
    libusb_device_handle *handle;

    adapter->accessible = libusb_open(device, &handle) == 0;
    if (!adapter->accessible)
        return;
    if (index && libusb_get_string_descriptor_ascii(handle, index, (uint8_t *)adapter->serial,
                                                    sizeof(adapter->serial) - 1) < 0)
        adapter->serial[0] = '\0';
    libusb_close(handle);
}

struct usb_prefix usb_prefix(struct usb_id id)
{
    struct usb_prefix prefix = {"ftdi:"};

    if (id.vendor)
        snprintf(prefix.text, sizeof(prefix.text), "ftdi:%04x:%04x:", id.vendor, id.product);
    return prefix;
}

static bool is_part(const struct libusb_device_descriptor *descriptor, const struct part *part,
                    struct usb_id id)
{
    if (!id.vendor)
        id = (struct usb_id){FTDI_VENDOR_ID, part->product_id};
    return descriptor->idVendor == id.vendor && descriptor->idProduct == id.product &&
           descriptor->bcdDevice == part->release;
}

static void describe(libusb_device *device, const struct libusb_device_descriptor *descriptor,
                     const struct part *part, struct usb_adapter *adapter)
{
    *adapter = (struct usb_adapter){
        .part = part->name,
        .model = part->model,
        .id = {descriptor->idVendor, descriptor->idProduct},
    };
    read_location(device, adapter->location, sizeof(adapter->location));
    read_serial(device, descriptor->iSerialNumber, adapter);
}

static bool matches(const struct usb_adapter *adapter, const char *wanted)
{
    return !wanted || strcmp(adapter->serial, wanted) == 0 ||
           strcmp(adapter->location, wanted) == 0;
}

static void consider(struct search *search, libusb_device *device, const char *wanted)
{
    struct libusb_device_descriptor descriptor;
    struct usb_adapter old;

    if (libusb_get_device_descriptor(device, &descriptor) != 0)
        return;
    for (const struct part *part = parts; part < parts + ARRAY_SIZE(parts); part++) {
        if (is_part(&descriptor, part, search->id)) {
            describe(device, &descriptor, part, &search->adapters[search->count]);
            search->devices[search->count++] = device;
        }
    }
    if (!is_part(&descriptor, &ft2232d, search->id))
        return;
    describe(device, &descriptor, &ft2232d, &old);
    if (matches(&old, wanted))
        search->unsupported = old;
}

/* libftdi's own search stops at the first adapter that it cannot open, and knows no locations. */
static void start_search(struct search *search, struct usb_choice choice)
{
    /* A machine without USB fails here, and simply has no adapters. */
    *search = (struct search){.id = choice.id, .ftdi = ftdi_new()};
    if (!search->ftdi || libusb_get_device_list(search->ftdi->usb_ctx, &search->all) < 0)
        return;
    for (size_t i = 0; search->all[i] && search->count < USB_MAX_ADAPTERS; i++)
        consider(search, search->all[i], choice.wanted);
}

static void end_search(struct search *search, bool keep_context)
{
    if (search->all)
        libusb_free_device_list(search->all, 1);
    if (search->ftdi && !keep_context)
        ftdi_free(search->ftdi);
}

static bool fail_no_permission(const struct usb_adapter *adapter, struct error *error)
{
    return FAIL(error, STATUS_NO_DEVICE,
                "no permission to open the %s at %s; add this line to "
                "/etc/udev/rules.d/60-epdprog.rules, run 'udevadm control --reload' and plug the "
                "adapter in again: SUBSYSTEM==\"usb\", ATTR{idVendor}==\"%04x\", "
                "ATTR{idProduct}==\"%04x\", MODE=\"0660\", GROUP=\"plugdev\", TAG+=\"uaccess\"",
                adapter->part, adapter->location, adapter->id.vendor, adapter->id.product);
}

static bool fail_not_found(const struct search *search, const char *wanted, struct error *error)
{
    if (search->unsupported.part)
        return FAIL(error, STATUS_NO_DEVICE,
                    "the %s at %s is not supported: its engine lacks opcodes that epdprog needs; "
                    "use an FT232H, FT2232H or FT4232H",
                    search->unsupported.part, search->unsupported.location);
    if (search->count == 0 && search->id.vendor)
        return FAIL(error, STATUS_NO_DEVICE,
                    "no FT232H, FT2232H or FT4232H has the IDs %04x:%04x; 'lsusb' lists them",
                    search->id.vendor, search->id.product);
    if (search->count == 0)
        return FAIL(
            error, STATUS_NO_DEVICE,
            "no adapter found; plug in an FT232H, FT2232H or FT4232H, or give -a: spi:0.0 "
            "on a Raspberry Pi, ftdi:VID:PID for other USB IDs, sim:FILE for the simulator");
    for (size_t i = 0; i < search->count; i++)
        if (!search->adapters[i].accessible)
            return fail_no_permission(&search->adapters[i], error);
    return FAIL(error, STATUS_NO_DEVICE,
                "no adapter has the serial number or USB port '%s'; 'epdprog adapters' lists them",
                wanted);
}

size_t usb_list(struct usb_id id, struct usb_adapter adapters[USB_MAX_ADAPTERS],
                struct error *error)
{
    struct search search;

    start_search(&search, (struct usb_choice){.id = id});
    memcpy(adapters, search.adapters, sizeof(search.adapters));
    if (search.count == 0)
        fail_not_found(&search, NULL, error);
    end_search(&search, false);
    return search.count;
}

/* Never guesses: the same chips sit on unrelated boards. */
static bool choose(const struct search *search, const char *wanted, size_t *chosen,
                   struct error *error)
{
    struct buffer choices = {0};
    size_t found = 0;

    for (size_t i = 0; i < search->count; i++) {
        if (matches(&search->adapters[i], wanted)) {
            buffer_printf(&choices, "%s-a %s%s", found++ ? ", " : "", usb_prefix(search->id).text,
                          search->adapters[i].location);
            *chosen = i;
        }
    }
    if (found > 1)
        error_set(error, STATUS_NO_DEVICE, NO_PLACE, "%zu adapters could be meant; choose one: %s",
                  found, buffer_text(&choices));
    buffer_free(&choices);
    return found == 1 || (found == 0 && fail_not_found(search, wanted, error));
}

static bool open_chosen(struct search *search, size_t index, bool second_channel,
                        struct error *error)
{
    static const enum ftdi_chip_type types[] = {
        [FTDI_FT232H] = TYPE_232H, [FTDI_FT2232H] = TYPE_2232H, [FTDI_FT4232H] = TYPE_4232H};
    const struct usb_adapter *adapter = &search->adapters[index];

    if (second_channel && adapter->model == FTDI_FT232H)
        return FAIL(error, STATUS_USAGE, "an %s has no channel B; leave ':B' out", adapter->part);

    /* libftdi 1.5 does not know the HP and HA parts, and keeps whatever type it was given. */
    search->ftdi->type = types[adapter->model];
    ftdi_set_interface(search->ftdi, second_channel ? INTERFACE_B : INTERFACE_A);

    /*
     * ftdi_sio never gets the channel back. It would leave the engine running, so that bytes sent
     * to the tty ran as opcodes; and to stop the engine first would let the VPP enable float.
     */
    search->ftdi->module_detach_mode = AUTO_DETACH_SIO_MODULE;

    int result = ftdi_usb_open_dev(search->ftdi, search->devices[index]);
    if (result == OPEN_NO_PERMISSION)
        return fail_no_permission(adapter, error);
    if (result == OPEN_CLAIMED)
        return FAIL(error, STATUS_NO_DEVICE,
                    "the %s at %s is in use; close the other program that has it open",
                    adapter->part, adapter->location);
    return result == 0 ||
           FAIL(error, STATUS_NO_DEVICE, "cannot open the %s at %s (%s); plug it in again",
                adapter->part, adapter->location, ftdi_get_error_string(search->ftdi));
}

bool usb_open(struct usb_choice choice, struct port *port, struct usb_adapter *chosen,
              struct error *error)
{
    struct search search;
    size_t index = 0;

    start_search(&search, choice);
    bool ok = choose(&search, choice.wanted, &index, error) &&
              open_chosen(&search, index, choice.second_channel, error) &&
              usb_port_start(search.ftdi, search.adapters[index].model, port, error);
    *chosen = search.adapters[index];
    end_search(&search, ok);
    return ok;
}
