#include "programmer/device/qualify.h"

#include <stdio.h>

#include "programmer/device/extract.h"
#include "programmer/device/qualify_steps.h"

const char *const trial_result_names[] = {"pass", "fail", "learned", "skipped"};

void observe(struct observer observer, struct observation observation, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    message_format(observation.text, sizeof(observation.text), format, arguments);
    va_end(arguments);
    observer.observe(observer.context, &observation);
}

static enum trial_result pass_if(bool condition)
{
    return condition ? TRIAL_PASS : TRIAL_FAIL;
}

static bool try_data_wire(struct device *device, struct observer observer, struct error *error)
{
    struct observation observation = {"data-wire", .verdict = TRIAL_SKIPPED};
    const struct link *link = device->bus.link;

    if (!link->echo) {
        observe(observer, observation, "%s both sends and listens", link->data_out_name);
        return true;
    }

    bool loops = bus_data_loops_back(&device->bus);
    if (!bus_finish(&device->bus, error))
        return false;
    if (!loops && device->driver->status_pin) {
        observe(observer, observation, "%s is not on SDA, which this chip does not need",
                link->data_in_name);
        return true;
    }
    observation.verdict = pass_if(loops);
    observe(observer, observation,
            loops ? "%s hears what %s sends" : "%s does not hear %s; join both to SDA",
            link->data_in_name, link->data_out_name);
    return true;
}

static bool try_wiring(struct device *device, struct observer observer, struct error *error)
{
    const struct bus *bus = &device->bus;
    const struct link *link = bus->link;
    const char *vpp_pin = link->pin_name(link, SIGNAL_VPP);

    if (device_why_no_reads(device))
        observe(observer, (struct observation){"data-wire", .verdict = TRIAL_SKIPPED}, "%s",
                device_why_no_reads(device));
    else if (!try_data_wire(device, observer, error))
        return false;
    if (link->why_no_burns)
        observe(observer, (struct observation){"vpp-enable", .verdict = TRIAL_SKIPPED},
                "this adapter does not burn");
    else if (bus->fixture.vpp_mv == 0)
        observe(observer, (struct observation){"vpp-enable", .verdict = TRIAL_SKIPPED},
                "no fixture file declares a VPP switch");
    else
        observe(observer,
                (struct observation){"vpp-enable", .verdict = pass_if(!bus->vpp_rests_on)},
                "%s rests at its %s level", vpp_pin, bus->vpp_rests_on ? "ON" : "off");
    return true;
}

/* Unjudged, so that a report from a chip that we have misread says how. */
static bool record_replies(struct device *device, struct observer observer, struct error *error)
{
    struct reply replies[MAX_REPLIES + 1] = {0};

    device->driver->display->gather_replies(device, replies);
    if (!bus_finish(&device->bus, error)) {
        observe(observer, (struct observation){"replies", .verdict = TRIAL_SKIPPED}, "%s",
                error->message);
        return device_can_go_on(device);
    }
    for (const struct reply *reply = replies; reply->length > 0; reply++) {
        struct observation observation = {.verdict = TRIAL_LEARNED};
        struct buffer hex = {0};

        snprintf(observation.name, sizeof(observation.name), "reply-0x%02x", reply->opcode);
        buffer_put_hex(&hex, reply->bytes, reply->length);
        observe(observer, observation, "%s", buffer_text(&hex));
        buffer_free(&hex);
    }
    return true;
}

/* Reports each doubt from `first` on as a failure of this trial. Returns whether there were none.
 */
static bool report_doubts(const struct device *device, size_t first, struct observation observation,
                          struct observer observer)
{
    observation.verdict = TRIAL_FAIL;
    for (size_t i = first; i < device->doubt_count; i++)
        observe(observer, observation, "%s", device->doubts[i]);
    return device->doubt_count == first;
}

static bool try_chip(struct device *device, struct observer observer, struct error *error)
{
    struct observation observation = {"chip", .verdict = TRIAL_PASS};
    struct identity identity;

    bool ok = device_identify(device, &identity, error);
    bool as_expected = report_doubts(device, 0, observation, observer);
    if (!ok) {
        observation.verdict = TRIAL_FAIL;
        observe(observer, observation, "%s", error->message);
        if (!as_expected)
            error_prefix(error, "%s; ", device->doubts[0]);
        return false;
    }
    if (device_unchecked(device))
        observation.verdict = TRIAL_SKIPPED;
    if (as_expected)
        observe(observer, observation, "%s", identity.evidence);
    if (identity.has_temperature)
        observe(observer,
                (struct observation){"temperature", TRIAL_LEARNED, .quantity = "temperature_mc",
                                     .value = identity.temperature_mc},
                "%s", quantity_text(identity.temperature_mc, UNIT_CELSIUS).text);
    return true;
}

/* A maker's waveform that decodes into bands confirms the map and where the image starts. */
static void try_map(struct device *device, const struct otp_contents *contents,
                    struct observer observer)
{
    struct document document = {.target = device_target(device)};
    struct observation observation = {"otp-map", .verdict = TRIAL_SKIPPED};
    struct otp_summary summary;
    struct error error;

    contents_summarise(contents, document.target, &summary);
    if (!summary.has_waveform) {
        observe(observer, observation, "the OTP holds no waveform to hold the map against");
    } else if (!otp_require_layout(document.target, &error)) {
        observe(observer, observation, "the blocks' layout is unknown; an 'otp dump' would help");
    } else {
        bool ok = contents_require_fit(contents, document.target, &error) &&
                  otp_read(contents->otp, contents->otp_length, MODE_UNKNOWN, NULL, &document, NULL,
                           &error) &&
                  otp_require_entries(&document, &error);

        observation.verdict = pass_if(ok);
        if (ok)
            observe(observer, observation, "the OTP reads as %zu band%s", document.entry_count,
                    PLURAL(document.entry_count));
        else
            observe(observer, observation, "%s", error.message);
    }
    document_free(&document);
}

static bool try_reset_window(struct device *device, struct observer observer, struct error *error)
{
    struct observation observation = {"ram-reset-window", .verdict = TRIAL_LEARNED};
    bool fits = device->driver->otp->fits_reset_window(device);

    if (!bus_finish(&device->bus, error)) {
        observe(observer, observation, "%s", error->message);
        return device_can_go_on(device);
    }
    observe(observer, observation, "the window that a reset leaves %s an OTP image",
            fits ? "holds" : "does not hold");
    return true;
}

/* The doubts from `first_doubt` on are the reads'. */
static bool try_addressing(struct device *device, size_t first_doubt, struct observer observer,
                           struct error *error)
{
    const struct otp_ops *otp = device->driver->otp;
    struct burn_plan nothing = {.panel = device->panel};

    bool ok = device_read_otp(device, &nothing.before, error);
    if (ok && otp->prepare) {
        otp->prepare(device, &nothing);
        ok = bus_finish(&device->bus, error);
    }
    if (!ok && !device_can_go_on(device))
        return false;

    struct observation observation = {.verdict = pass_if(ok)};
    snprintf(observation.name, sizeof(observation.name), "%s",
             device->panel->controller->otp->id_cell_bytes ? "ram-window" : "otp-addressing");
    bool as_expected = report_doubts(device, first_doubt, observation, observer);
    if (!ok) {
        observe(observer, observation, "%s", error->message);
    } else if (as_expected && nothing.before.is_unproved) {
        observation.verdict = TRIAL_SKIPPED;
        observe(observer, observation,
                "nothing shows that the chip answers as documented; qualify a "
                "programmed panel too");
    } else if (as_expected) {
        observe(observer, observation, "all %zu bytes read the same by every route",
                nothing.before.otp_length);
        try_map(device, &nothing.before, observer);
    }
    return true;
}

/* For a chip that is not burned. The doubts from `first_doubt` on are the reads'. */
static bool try_dump(struct device *device, size_t first_doubt, struct observer observer,
                     struct error *error)
{
    struct observation observation = {"otp-dump", .verdict = TRIAL_LEARNED};
    struct peek peek;

    if (!device_peek(device, OPERATION_OTP_READ, &peek, error)) {
        observation.verdict = TRIAL_FAIL;
        observe(observer, observation, "%s", error->message);
        return device_can_go_on(device);
    }
    if (!report_doubts(device, first_doubt, observation, observer))
        return true;
    observe(observer, observation, "%zu bytes%s", peek.otp_length,
            is_blank(peek.otp, peek.otp_length, peek.otp[0])
                ? ", all the same: the OTP is blank or unanswered, so the reads show little"
                : " that are not blank");
    return true;
}

static bool try_otp(struct device *device, struct observer observer, struct error *error)
{
    size_t first_doubt = device->doubt_count;
    bool peeks = panel_can_peek(device->panel, OPERATION_OTP_READ);
    const char *why_not = peeks || driver_reads_otp(device->driver)
                              ? device_why_no_reads(device)
                              : device->driver->lacks[OPERATION_OTP_READ];

    if (why_not) {
        observe(observer, (struct observation){"reads", .verdict = TRIAL_SKIPPED}, "%s", why_not);
        return true;
    }
    if (!qualify_reads(device, observer, error))
        return false;
    if (peeks)
        return try_dump(device, first_doubt, observer, error);
    if (!try_addressing(device, first_doubt, observer, error))
        return false;
    return !device->driver->otp->fits_reset_window || try_reset_window(device, observer, error);
}

bool device_qualify(struct device *device, struct observer observer, struct error *error)
{
    bool trusted = device->trusts_panel;

    device->trusts_panel = true;
    bool ok = try_wiring(device, observer, error) && record_replies(device, observer, error) &&
              try_chip(device, observer, error) && qualify_sensing(device, observer, error) &&
              try_otp(device, observer, error) && qualify_rates(device, observer, error);
    device->trusts_panel = trusted;
    return ok;
}
