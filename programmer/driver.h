/*
 * What a device asks of a controller's sequences. They report failure through the bus, which then
 * ignores their remaining steps.
 */
#ifndef PROGRAMMER_DRIVER_H
#define PROGRAMMER_DRIVER_H

#include "programmer/burn.h"
#include "programmer/bus.h"

#define ROOM_TEMPERATURE_MC 25000

/* A chip without a waveform drops BUSY at once; two frames at 50 Hz draw nothing either. */
#define LEAST_DRAWING_US 45000

struct device {
    struct bus bus;
    const struct panel *panel;
    const struct chip *chip;
    struct buffer adapter_name;
};

/* Each but `detect` also checks that the chip is the panel file's, as far as it can. */
struct driver {
    void (*detect)(struct device *device);
    void (*identify)(struct device *device, struct identity *identity);
    uint64_t (*refresh)(struct device *device, const struct refresh *refresh);
    uint8_t (*sense_vcom)(struct device *device, const struct program *conditions);
};

/* One way of keeping things in OTP. All but `plan` and `burn` may be NULL. */
struct otp_scheme {
    /* Both read twice. */
    void (*survey)(struct device *device, struct contents *contents);
    void (*survey_cells)(struct device *device, struct contents *contents);

    /* Adds the steps that lead from plan->before to what the request and plan->image ask for. */
    bool (*plan)(struct burn_plan *plan, struct error *error);

    /* The last harmless tests. */
    void (*prepare)(struct device *device, const struct burn_plan *plan);

    /* From reset to VPP off. Where nothing can be read back, it also gathers plan->evidence. */
    void (*burn)(struct device *device, struct burn_plan *plan, const struct burn_step *step);
};

struct chip {
    const char *name; /* the controller's */
    const struct driver *driver;
    const struct otp_scheme *scheme; /* NULL if it has no OTP operation */
    const void *traits;              /* the family's own record */
    struct bus_profile bus;
    int32_t least_vpp_mv;
    int32_t most_vpp_mv;
    uint8_t id_cell_bytes;              /* 0 if the ID, if any, is in the bank */
    const char *documentation;          /* of the burn sequence */
    const char *lacks[OPERATION_COUNT]; /* the reason; NULL if it has the operation */
};

static inline struct target device_target(const struct device *device)
{
    return (struct target){device->panel->controller, device->panel};
}

/* Both end with a row whose name is NULL. */
extern const struct chip ssd_chips[];
extern const struct chip uc_chips[];

/* NULL if the programmer has no sequences for it. */
const struct chip *chip_of(const struct controller *controller);

/* Whether the OTP can be read over SPI. */
bool chip_is_readable(const struct chip *chip);

#define OPCODE_COUNT 256

/* Sends a file's registers, but for those that the sequence keeps to itself. */
void device_send_registers(struct device *device, const struct registers *registers,
                           const bool kept[OPCODE_COUNT]);
void device_send_lut(struct device *device, const struct program *program);
void device_send_plane(struct device *device, uint8_t opcode, const struct refresh *refresh,
                       enum mode mode, enum plane plane);

/* After a failure: whether the link is up, and no stop has come. */
bool device_can_go_on(struct device *device);

/* program_resting(), failing through the bus. */
void device_make_resting(struct device *device, struct program *program, unsigned frames);

/* Fails the bus if sensing ends long before its time. */
void device_await_sensing(struct device *device, uint64_t expected_us);

/* Waits for a refresh, for as long as its program could take. */
uint64_t device_await_refresh(struct device *device, const struct program *program);

/* Fails the bus, naming the first byte that differs. */
void device_compare_reads(struct device *device, const struct contents *first,
                          const struct contents *second);

#endif
