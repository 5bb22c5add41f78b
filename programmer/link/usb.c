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

const char *const ftdi_model_names[] = {"FT232H", "FT2232H", "FT4232H"};

/* By enum ftdi_model. The release tells an FT2232H from the older FT2232D, which has its ID. */
static const struct {
    uint16_t product_id;
    uint16_t release;
} models[] = {{0x6014, 0x0900}, {0x6010, 0x0700}, {0x6011, 0x0800}};

struct search {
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

static bool describe(libusb_device *device, struct usb_adapter *adapter)
{
    struct libusb_device_descriptor descriptor;

    if (libusb_get_device_descriptor(device, &descriptor) != 0 ||
        descriptor.idVendor != FTDI_VENDOR_ID)
        return false;
    for (size_t i = 0; i < ARRAY_SIZE(models); i++) {
        if (descriptor.idProduct == models[i].product_id &&
            descriptor.bcdDevice == models[i].release) {
            *adapter = (struct usb_adapter){.model = (enum ftdi_model)i};
            read_location(device, adapter->location, sizeof(adapter->location));
            read_serial(device, descriptor.iSerialNumber, adapter);
            return true;
        }
    }
    return false;
}

/* libftdi's own search stops at the first adapter that it cannot open, and knows no locations. */
static void start_search(struct search *search)
{
    /* A machine without USB fails here, and simply has no adapters. */
    *search = (struct search){.ftdi = ftdi_new()};
    if (!search->ftdi || libusb_get_device_list(search->ftdi->usb_ctx, &search->all) < 0)
        return;
    for (size_t i = 0; search->all[i] && search->count < USB_MAX_ADAPTERS; i++)
        if (describe(search->all[i], &search->adapters[search->count]))
            search->devices[search->count++] = search->all[i];
}

static void end_search(struct search *search, bool keep_context)
{
    if (search->all)
        libusb_free_device_list(search->all, 1);
    if (search->ftdi && !keep_context)
        ftdi_free(search->ftdi);
}

size_t usb_list(struct usb_adapter adapters[USB_MAX_ADAPTERS])
{
    struct search search;

    start_search(&search);
    memcpy(adapters, search.adapters, sizeof(search.adapters));
    end_search(&search, false);
    return search.count;
}

static bool fail_no_permission(const struct usb_adapter *adapter, struct error *error)
{
    return FAIL(error, STATUS_NO_DEVICE,
                "no permission to open the %s at %s; put this line in "
                "/etc/udev/rules.d/60-epdprog.rules, run 'udevadm control --reload' and plug the "
                "adapter in again: SUBSYSTEM==\"usb\", ATTR{idVendor}==\"0403\", "
                "ATTR{idProduct}==\"6010|6011|6014\", MODE=\"0660\", GROUP=\"plugdev\", "
                "TAG+=\"uaccess\"",
                ftdi_model_names[adapter->model], adapter->location);
}

bool usb_fail_no_adapter(struct error *error)
{
    return FAIL(error, STATUS_NO_DEVICE,
                "no adapter found; plug in an FT232H, FT2232H or FT4232H, or use the simulator "
                "with -a sim:FILE");
}

static bool fail_not_found(const struct search *search, const char *wanted, struct error *error)
{
    if (search->count == 0)
        return usb_fail_no_adapter(error);
    for (size_t i = 0; i < search->count; i++)
        if (!search->adapters[i].accessible)
            return fail_no_permission(&search->adapters[i], error);
    return FAIL(error, STATUS_NO_DEVICE,
                "no adapter has the serial number or USB port '%s'; 'epdprog adapters' lists them",
                wanted);
}

static bool matches(const struct usb_adapter *adapter, const char *wanted)
{
    return !wanted || strcmp(adapter->serial, wanted) == 0 ||
           strcmp(adapter->location, wanted) == 0;
}

/* Never guesses: the same chips sit on unrelated boards. */
static bool choose(const struct search *search, const char *wanted, size_t *chosen,
                   struct error *error)
{
    struct buffer choices = {0};
    size_t found = 0;

    for (size_t i = 0; i < search->count; i++) {
        if (matches(&search->adapters[i], wanted)) {
            buffer_printf(&choices, "%s-a ftdi:%s", found++ ? ", " : "",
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
    const struct usb_adapter *adapter = &search->adapters[index];

    if (second_channel && adapter->model == FTDI_FT232H)
        return FAIL(error, STATUS_USAGE, "an FT232H has no channel B; leave ':B' out");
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
                    ftdi_model_names[adapter->model], adapter->location);
    return result == 0 ||
           FAIL(error, STATUS_NO_DEVICE, "cannot open the %s at %s (%s); plug it in again",
                ftdi_model_names[adapter->model], adapter->location,
                ftdi_get_error_string(search->ftdi));
}

bool usb_open(const char *wanted, bool second_channel, struct port *port,
              struct usb_adapter *chosen, struct error *error)
{
    struct search search;
    size_t index = 0;

    start_search(&search);
    bool ok = choose(&search, wanted, &index, error) &&
              open_chosen(&search, index, second_channel, error) &&
              usb_port_start(search.ftdi, search.adapters[index].model, port, error);
    *chosen = search.adapters[index];
    end_search(&search, ok);
    return ok;
}
