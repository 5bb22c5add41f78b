/* `epdprog adapters`: lists the adapters that are plugged in. */
#include "programmer/device/adapter.h"
#include "tools/epdprog/commands.h"
#include "tools/epdprog/session.h"

static bool list_adapters(struct session *session, struct error *error)
{
    struct usb_adapter adapters[USB_MAX_ADAPTERS];
    struct usb_id id = adapter_usb_id(cli_value(session->arguments, &option_adapter));
    struct usb_prefix prefix = usb_prefix(id);
    size_t count = usb_list(id, adapters, error);
    json_t *list = json_array();

    for (const struct usb_adapter *adapter = adapters; adapter < adapters + count; adapter++) {
        const char *model = adapter->part;
        const char *serial = adapter->serial[0] ? adapter->serial : NULL;
        const char *no_serial = adapter->accessible ? "no serial number" : "no permission to open";

        session_say(session, "%s%-10s %-8s %s%s\n", prefix.text, adapter->location, model,
                    serial ? prefix.text : "", serial ? serial : no_serial);
        json_array_append_new(list, json_pack("{sssssosb}", "port", adapter->location, "model",
                                              model, "serial", json_from_text(serial), "accessible",
                                              adapter->accessible));
    }
    session_set(session, "adapters", list);
    return count > 0;
}

const struct cli_command adapters_command = {
    .name = "adapters",
    .summary = "list the FTDI adapters that are plugged in",
    .details = "Each is shown by its USB port and by its serial number; -a takes either.\n"
               "For boards with USB IDs of their own, give -a ftdi:VID:PID.",
    .example = "epdprog adapters",
    .options = CLI_OPTIONS(DEVICE_OPTIONS),
    SESSION_COMMAND(list_adapters),
};
