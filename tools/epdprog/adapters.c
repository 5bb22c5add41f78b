/* `epdprog adapters`: lists the adapters that are plugged in. */
#include "programmer/link/usb.h"
#include "tools/epdprog/commands.h"
#include "tools/epdprog/session.h"

static bool list_adapters(struct session *session, struct error *error)
{
    struct usb_adapter adapters[USB_MAX_ADAPTERS];
    size_t count = usb_list(adapters);
    json_t *list = json_array();

    for (const struct usb_adapter *adapter = adapters; adapter < adapters + count; adapter++) {
        const char *model = ftdi_model_names[adapter->model];
        const char *serial = adapter->serial[0] ? adapter->serial : NULL;
        const char *no_serial = adapter->accessible ? "no serial number" : "no permission to open";

        session_say(session, "ftdi:%-10s %-8s %s%s\n", adapter->location, model,
                    serial ? "ftdi:" : "", serial ? serial : no_serial);
        json_array_append_new(list, json_pack("{sssssosb}", "port", adapter->location, "model",
                                              model, "serial", json_from_text(serial), "accessible",
                                              adapter->accessible));
    }
    session_set(session, "adapters", list);
    return count > 0 || usb_fail_no_adapter(error);
}

const struct cli_command adapters_command = {
    .name = "adapters",
    .summary = "list the FTDI adapters that are plugged in",
    .details = "Each is shown by its USB port and by its serial number; -a takes either.",
    .example = "epdprog adapters",
    .options = CLI_OPTIONS(DEVICE_OPTIONS),
    SESSION_COMMAND(list_adapters),
};
