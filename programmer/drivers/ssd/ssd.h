/* What the Solomon Systech sequences share. */
#ifndef PROGRAMMER_DRIVERS_SSD_SSD_H
#define PROGRAMMER_DRIVERS_SSD_SSD_H

#include "lutlib/controllers/ssd.h"
#include "programmer/drivers/driver.h"

/* Besides those of the settings, which lutlib names. */
enum ssd_opcode {
    SSD_DRIVER_OUTPUT = 0x01,
    SSD_FIRST_GATE = 0x0f,
    SSD_DEEP_SLEEP = 0x10,
    SSD_DATA_ENTRY = 0x11,
    SSD_SOFTWARE_RESET = 0x12,
    SSD_TEST_HIGH_VOLTAGE = 0x14,
    SSD_TEST_SUPPLY = 0x15,
    SSD_SENSOR = 0x18,
    SSD_WRITE_TEMPERATURE = 0x1a,
    SSD_READ_TEMPERATURE = 0x1b,
    SSD_ACTIVATE = 0x20,
    SSD_RAM_OPTION = 0x21,
    SSD_UPDATE_STAGES = 0x22,
    SSD_WRITE_RAM = 0x24,
    SSD_WRITE_OLD_RAM = 0x26,
    SSD_READ_RAM = 0x27,
    SSD_SENSE_VCOM = 0x28,
    SSD_SENSE_DURATION = 0x29,
    SSD_BURN_VCOM = 0x2a,
    SSD_READ_OPTION = 0x2d,
    SSD_READ_USER_ID = 0x2e,
    SSD_READ_STATUS = 0x2f,
    SSD_BURN_WAVEFORM = 0x30,
    SSD_LOAD_OTP = 0x31,
    SSD_READ_LUT = 0x33, /* in no SSD1680 or SSD1681 datasheet, but public code uses it */
    SSD_BURN_OPTION = 0x36,
    SSD_OPTION = 0x37,
    SSD_USER_ID = 0x38,
    SSD_READ_RAM_CHOICE = 0x41,
    SSD_WINDOW_X = 0x44,
    SSD_WINDOW_Y = 0x45,
    SSD_COUNTER_X = 0x4e,
    SSD_COUNTER_Y = 0x4f,
};

/* The bits of SSD_UPDATE_STAGES, in the order in which they run (SSD1681 p26). */
enum ssd_stage {
    SSD_CLOCK_ON = 0x80,
    SSD_ANALOG_ON = 0x40,
    SSD_LOAD_TEMPERATURE = 0x20,
    SSD_LOAD_LUT = 0x10,
    SSD_MODE_2 = 0x08,
    SSD_DISPLAY = 0x04,
    SSD_ANALOG_OFF = 0x02,
    SSD_CLOCK_OFF = 0x01,
};

/* SSD_READ_OPTION gives the option's first byte, the VCOM register, then the rest of the option. */
#define SSD_OPTION_REPLY_BYTES (OTP_DISPLAY_OPTION_BYTES + 1)
#define SSD_OPTION_REPLY_VCOM 1

struct ssd_window {
    uint16_t row_bytes;
    uint16_t rows;
};

struct ssd_traits {
    bool answers;     /* it can be read over SPI */
    bool gives_lut;   /* public code has read its LUT back */
    bool has_sensor;  /* of its own */
    bool has_old_ram; /* and with it display mode 2 */
    bool has_user_id;
    bool mode_1_is_red; /* its LUT has another form in each mode, and the first is for three colours
                         */
    bool whole_degrees; /* a temperature is one byte */
    bool short_y;       /* a Y address is one byte */
    bool x_in_pixels;   /* and in two bytes */
    bool tests_supplies;
    uint8_t sense_ten_seconds; /* for SSD_SENSE_DURATION */
    struct ssd_window staging; /* where an OTP image goes in RAM */
    uint16_t otp_bytes;        /* where lutlib has no map */
};

static inline const struct ssd_traits *ssd_traits(const struct device *device)
{
    return device->driver->traits;
}

extern const struct display_ops ssd_display_ops;
extern const struct otp_ops ssd_cells_ops;
extern const struct otp_ops ssd_blind_ops;
extern const struct sensing_ops ssd_sensing_ops;
extern const struct status_pin_ops ssd_status_pin_ops;

/* A hardware reset, a software reset, and the two in turn. */
void ssd_pulse_reset(struct device *device); /* without the check of the status */
void ssd_judge_status(struct device *device, const struct double_read *read);
void ssd_reset(struct device *device);
void ssd_software_reset(struct device *device);
void ssd_wake(struct device *device);

/* Runs stages other than SSD_DISPLAY. */
void ssd_run(struct device *device, uint8_t stages);

void ssd_open_window(struct device *device, struct ssd_window window);
void ssd_rewind(struct device *device);

/* The panel's size, from the row that its file's data entry mode makes the top one. */
void ssd_open_picture(struct device *device);

/* Loads the LUT for a temperature from OTP. With NULL, that is the sensor's, or else the room's. */
void ssd_load_slot(struct device *device, const int32_t *temperature_mc, bool mode_2);

/* The temperature of the last load. */
void ssd_ask_temperature(struct device *device, struct double_read *read);
int32_t ssd_temperature_mc(const uint8_t bytes[2]);

/* The panel's registers, and the program's with its LUT. */
void ssd_load(struct device *device, const struct program *program);

enum {
    SSD_LEAVE_VCOM = 1,
    SSD_LEAVE_DUMMY_LINES = 2,
};

/* The same, but some registers stay as the chip has them. */
void ssd_load_leaving(struct device *device, const struct program *program, unsigned left);

/* Powers up, runs the LUT that is loaded, and powers down. `program` is NULL for one from OTP. */
uint64_t ssd_display(struct device *device, const struct program *program);

/* The same in two steps. The first ends with an exchange, so it answers what was asked before. */
void ssd_power_up(struct device *device);
uint64_t ssd_display_and_power_down(struct device *device, const struct program *program);

/* Whether a measured time is the predicted one, as closely as the chip's oscillator allows. */
bool ssd_time_is_about(uint64_t measured_us, uint64_t predicted_us);

/* survey.c. The first is ssd_wake() too; its last answer comes with the next exchange. */
void ssd_wake_and_survey(struct device *device, struct double_read *late_cell);
void ssd_end_survey(struct device *device, const struct program *program,
                    const struct double_read *late_cell);
bool ssd_take_vcom(struct device *device, const struct double_read *read);
void ssd_compare_lut(struct device *device, const struct program *program, uint8_t *heard);

/* extract.c */
void ssd_extract(struct device *device, struct document *document, struct findings *notes);
void ssd_peek(struct device *device, enum operation operation, struct peek *peek);

/* cell_registers.c and staging.c. Staging sends what is to be burned, and reads it back. */
void ssd_read_cells(struct device *device, struct otp_contents *contents);
void ssd_prove_cells(struct device *device, const struct otp_contents *contents);
void ssd_copy_otp_to_ram(struct device *device);
void ssd_stage_cells(struct device *device, const struct otp_contents *present,
                     const struct otp_contents *wanted);
void ssd_read_otp(struct device *device, struct otp_contents *contents);
void ssd_read_image(struct device *device, struct otp_contents *contents); /* of its otp_length */
void ssd_stage_image(struct device *device, const uint8_t *bytes, size_t length);
bool ssd_fits_reset_window(struct device *device);

/* sensing.c. With a LUT loaded and the analog blocks on, the first senses into the register. */
void ssd_sense(struct device *device, size_t time);
uint8_t ssd_read_vcom_register(struct device *device);
void ssd_clear_vcom_register(struct device *device);

/* blind_vcom.c. The first says whether a status pin gives the VCOM in OTP, and resets the chip. */
bool ssd_shows_vcom(struct device *device, uint8_t *code);
void ssd_check_vcom_is_fresh(struct device *device, const struct burn_plan *plan);
void ssd_check_sensed_vcom(struct device *device, const struct burn_plan *plan,
                           const uint8_t codes[2]);
void ssd_read_back_vcom(struct device *device, struct burn_plan *plan, uint8_t wanted);

/* cells_plan.c */
bool ssd_plan_cells(struct burn_plan *plan, struct error *error);

#endif
