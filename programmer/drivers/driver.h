/*
 * What a device asks of a controller's sequences. They report failure through the bus, which then
 * ignores their remaining steps.
 */
#ifndef PROGRAMMER_DRIVERS_DRIVER_H
#define PROGRAMMER_DRIVERS_DRIVER_H

#include "programmer/drivers/operations.h"
#include "programmer/link/bus.h"
#include "programmer/otp/plan.h"
#include "programmer/drivers/sensing.h"

/* A chip without a waveform drops BUSY at once; two frames at 50 Hz draw nothing either. */
#define LEAST_DRAWING_US 45000

#define MAX_DOUBTS 8

struct device {
    struct bus bus;
    const struct panel *panel;
    const struct chip_driver *driver;
    struct buffer adapter_name;
    bool trusts_panel;
    bool consults_glass;
    struct glass_facts glass;
    char doubts[MAX_DOUBTS][400]; /* the different ones that the trust overrode */
    size_t doubt_count;
    struct buffer unchecked; /* "a; b": what was left out because the board cannot read */
};

#define MAX_REPLIES 8
#define REPLY_MAX_BYTES 232

struct reply {
    uint8_t opcode;
    size_t length;
    uint8_t bytes[REPLY_MAX_BYTES];
};

/* Bits of a register that would mirror, shift or invert the picture. A mask of 0 ends a list. */
struct picture_bits {
    uint8_t opcode;
    uint8_t index; /* of the data byte, or WHOLE_REGISTER */
    uint8_t mask;
    uint8_t usual; /* where the panel file has none */
    bool is_fixed; /* whatever the panel file has */
};

#define WHOLE_REGISTER UINT8_MAX

/* Each but `detect` also checks that the chip is the panel file's, as far as it can. */
struct display_ops {
    void (*detect)(struct device *device);
    void (*identify)(struct device *device, struct identity *identity);
    uint64_t (*refresh)(struct device *device, const struct refresh *refresh);
    const struct sensing_ops *sensing;

    /* Reads, and does not judge, all that the chip says of itself. The list ends with a length of
     * 0. */
    void (*gather_replies)(struct device *device, struct reply replies[MAX_REPLIES + 1]);

    /* Whether `refresh` can ask such a panel for its own VCOM. */
    bool (*tells_vcom)(const struct panel *panel);

    /* Adds the bands in OTP with driver_add_band(), in the most general mode that they can have. */
    void (*extract)(struct device *device, struct document *document, struct findings *notes);

    /* One of the driver's `peeks`. A VCOM goes to driver_take_own_vcom(). */
    void (*peek)(struct device *device, enum operation operation, struct peek *peek);
};

/* One way of keeping things in OTP. All but `plan` and `burn` may be NULL. */
struct otp_ops {
    /* Both read twice. */
    void (*read_otp)(struct device *device, struct otp_contents *contents);
    void (*read_cells)(struct device *device, struct otp_contents *contents);

    /* Doubts the chip if it can be brought to show more in its cells than was read. */
    void (*prove_cells)(struct device *device, const struct otp_contents *contents);

    /* Adds the steps that lead from plan->before to what the request and plan->image ask for. */
    bool (*plan)(struct burn_plan *plan, struct error *error);

    /* Where nothing can be read: whether refreshes from OTP last as this image's would. */
    bool (*takes_as_long)(struct device *device, const uint8_t *image, size_t length);

    /* The last harmless tests. */
    void (*prepare)(struct device *device, const struct burn_plan *plan);

    /* For qualify: whether an image would also fit the RAM window that a reset leaves. */
    bool (*fits_reset_window)(struct device *device);

    /* From reset to VPP off. Where nothing can be read back, it also gathers plan->evidence. */
    void (*burn)(struct device *device, struct burn_plan *plan, const struct burn_step *step);
};

struct chip_driver {
    const char *name; /* the controller's */
    const struct display_ops *display;
    const struct otp_ops *otp;               /* NULL if it has no OTP operation */
    const struct status_pin_ops *status_pin; /* NULL for most */
    const void *traits;                      /* the family's own record */
    const struct picture_bits *picture_bits;
    struct bus_profile bus;
    int32_t least_vpp_mv;
    int32_t most_vpp_mv;
    const char *documentation; /* of the burn sequence */
    unsigned peeks;            /* a bit for each read that it lacks, but can do without a map */
    const char *lacks[OPERATION_COUNT]; /* the reason; NULL if it has the operation */
};

static inline struct target device_target(const struct device *device)
{
    return (struct target){device->panel->controller, device->panel};
}

#define NO_BURNS "epdprog does not burn this chip"
#define NO_MAP "epdprog has no map of its OTP; see 'otp extract', 'otp dump' and 'vcom read'"
#define PEEKS_VCOM_AND_OTP (1U << OPERATION_VCOM_READ | 1U << OPERATION_OTP_READ)
#define LACKS_BURNS                                                                                \
    [OPERATION_VCOM_BURN] = NO_BURNS, [OPERATION_ID_BURN] = NO_BURNS,                              \
    [OPERATION_OTP_BURN] = NO_BURNS

/* Both end with a row whose name is NULL. */
extern const struct chip_driver ssd_drivers[];
extern const struct chip_driver uc_drivers[];

/* NULL if the programmer has no sequences for it. */
const struct chip_driver *driver_of(const struct controller *controller);

/* Whether the OTP can be read over SPI. */
bool driver_reads_otp(const struct chip_driver *driver);

/* The chip has answered unexpectedly. That fails the bus, unless the user trusts the panel. */
void driver_doubt(struct device *device, const char *format, ...) PRINTF_LIKE(2, 3);

/*
 * For a read that an operation can do without. False if the board cannot read, and then the user is
 * told that `what` was not checked. Any other read on such a board fails the bus.
 */
bool driver_can_check(struct device *device, const char *what);

#define CHECK_OF_CHIP "which chip this is"
#define CHECK_OF_GLASS "the panel's own VCOM and its temperature"

#define OPCODE_COUNT 256

/* Sends a file's registers, but for those that the sequence keeps to itself. */
void driver_send_registers(struct device *device, const struct registers *registers,
                           const bool kept[OPCODE_COUNT]);
void driver_send_lut(struct device *device, const struct program *program);
void driver_send_plane(struct device *device, uint8_t opcode, const struct refresh *refresh,
                       enum mode mode, enum plane plane);

/* A register that is asked for twice, with no round trip of its own: see bus_ask(). */
struct double_read {
    uint8_t bytes[2][2];
};

void driver_ask_twice(struct device *device, uint8_t opcode, size_t length,
                      struct double_read *read);
bool double_read_agrees(const struct double_read *read);

/* For an answer that the sequence depends on. Fails the bus if the two differ. */
uint8_t driver_settle_read(struct device *device, uint8_t opcode, const struct double_read *read);

/* Whether this refresh should learn what the panel says of itself. */
bool driver_should_survey(struct device *device, const struct refresh *refresh);

/* Takes a VCOM code for the panel's own. False if no datasheet gives it a voltage. */
bool driver_take_own_vcom(struct device *device, uint8_t code);

/* Where the program has no VCOM, sends the panel's own, or else the panel file's. */
void driver_send_missing_vcom(struct device *device, const struct program *program);

#define MOST_EXTRACTED_BANDS MAX_BANDS

/* The document's next entry. NULL, and the bus fails, if it has no room. */
struct entry *driver_add_band(struct device *device, struct document *document);

/* One read, as it came. */
struct reply driver_ask(struct device *device, uint8_t opcode, size_t length);

/* program_resting(), failing through the bus. */
void driver_make_resting(struct device *device, struct program *program, unsigned frames);

/* Waits for a refresh, for as long as its program could take. */
uint64_t driver_await_refresh(struct device *device, const struct program *program);

/* Fails the bus, naming the first byte that differs. */
void driver_compare_reads(struct device *device, const struct otp_contents *first,
                          const struct otp_contents *second);

#endif
