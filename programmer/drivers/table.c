/* Which driver a controller has, and which operations that gives its panels. */
#include <string.h>

#include "lutlib/otp/bank.h"
#include "programmer/drivers/driver.h"

static const char *const operation_names[OPERATION_COUNT] = {
    [OPERATION_VCOM_MEASURE] = "VCOM measurement",
    [OPERATION_VCOM_READ] = "VCOM read-back",
    [OPERATION_VCOM_BURN] = "VCOM burn",
    [OPERATION_ID_READ] = "ID read-back",
    [OPERATION_ID_BURN] = "ID burn",
    [OPERATION_OTP_READ] = "OTP read-back",
    [OPERATION_OTP_BURN] = "OTP burn",
};

const struct chip_driver *driver_of(const struct controller *controller)
{
    const struct chip_driver *const families[] = {ssd_drivers, uc_drivers};

    for (size_t i = 0; i < ARRAY_SIZE(families); i++)
        for (const struct chip_driver *driver = families[i]; driver->name; driver++)
            if (strcmp(driver->name, controller->name) == 0)
                return driver;
    return NULL;
}

bool driver_reads_otp(const struct chip_driver *driver)
{
    return driver->otp && driver->otp->read_otp;
}

static const char *lack_of_place(const struct panel *panel, enum operation operation)
{
    struct target target = {panel->controller, panel};

    if ((operation == OPERATION_VCOM_READ || operation == OPERATION_VCOM_BURN) &&
        !otp_layout_of(target))
        return "no datasheet says where its OTP keeps VCOM; 'epdprog otp learn' writes a panel "
               "file with the 'otp_layout'";
    if (operation == OPERATION_VCOM_BURN && otp_is_learned(target) &&
        !otp_is_proved(target, SETTING_VCOM))
        return "the place of 'vcom' is not proved, so it can be kept but not changed; prove it "
               "with 'epdprog otp learn --meter=VOLTS'";
    if (operation == OPERATION_VCOM_READ && otp_is_learned(target) &&
        !slot_byte_of_setting(otp_layout_of(target), target.controller, SETTING_VCOM))
        return "the panel file has no place for 'vcom'; find it with 'epdprog otp learn "
               "--meter=VOLTS'";
    if ((operation == OPERATION_ID_READ || operation == OPERATION_ID_BURN) && !id_capacity(target))
        return "no datasheet gives its OTP a place for a user ID; give one under 'otp_layout' in a "
               "panel file";
    return NULL;
}

bool panel_supports(const struct panel *panel, enum operation operation, struct error *error)
{
    const struct chip_driver *driver = driver_of(panel->controller);
    bool burns = operation == OPERATION_VCOM_BURN || operation == OPERATION_ID_BURN ||
                 operation == OPERATION_OTP_BURN;
    enum status status = burns ? STATUS_REFUSED : STATUS_USAGE;

    if (!driver)
        return FAIL(error, status,
                    "%s is not supported yet by epdprog; epdwave can compile, decode and check its "
                    "waveforms",
                    panel->controller->name);

    const char *lack = driver->lacks[operation];
    if (!lack)
        lack = lack_of_place(panel, operation);
    return !lack ||
           FAIL(error, status, "%s has no %s: %s", driver->name, operation_names[operation], lack);
}

int32_t panel_nearest_vcom_mv(const struct panel *panel, int32_t vcom_mv)
{
    const struct span *scale = panel->controller->settings[SETTING_VCOM].scale;
    int64_t least_distance = INT64_MAX;
    int32_t nearest_mv = vcom_mv;

    for (unsigned code = 0; code <= UINT8_MAX; code++) {
        int32_t value_mv;
        const struct span *span = scale_read(scale, (uint8_t)code, &value_mv);

        if (!span || (span->kind != SPAN_LISTED && span->kind != SPAN_INFERRED))
            continue;
        int64_t distance = (int64_t)MAX(value_mv, vcom_mv) - MIN(value_mv, vcom_mv);
        if (distance < least_distance) {
            least_distance = distance;
            nearest_mv = value_mv;
        }
    }
    return nearest_mv;
}
