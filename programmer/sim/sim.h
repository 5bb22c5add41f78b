/*
 * A simulated bench: an MPSSE adapter, its wiring and one panel, on a virtual clock.
 * One thread at a time may use a simulator; separate ones share nothing.
 */
#ifndef PROGRAMMER_SIM_SIM_H
#define PROGRAMMER_SIM_SIM_H

#include "programmer/link/port.h"
#include "programmer/sim/habits.h"

/* N is the number after "=" in the fault's name. */
enum sim_fault {
    SIM_NO_PANEL,     /* the socket is empty */
    SIM_NO_VPP,       /* the programming voltage never reaches the panel */
    SIM_STUCK_BIT,    /* one bit that the Nth burn needs never takes; N is 1 if left out */
    SIM_READ_NOISE,   /* about one in N bytes that are read has a wrong bit; 32 if left out */
    SIM_BUSY_STUCK,   /* BUSY never ends: from the Nth burn on, or always if N is left out */
    SIM_POWER_LOSS,   /* once, the panel's supply dips halfway through the Nth burn; 1 */
    SIM_UNPLUG,       /* once, the adapter is pulled out after a connection's Nth USB write */
    SIM_HANG,         /* once, the adapter stops answering after a connection's Nth USB write */
    SIM_VPP_RESTS_ON, /* the enable pin's resistor pulls the wrong way */
    SIM_VCOM_NOISE,   /* VCOM readings are in turn N mV too high and too low; 200 */
    SIM_SMALL_RAM,    /* an SSD1681 with no more RAM than its 200 x 200 pixels need */
    SIM_LOOK_ALIKE,   /* the Nth relative of a UC chip, with another OTP header; 1 */
    SIM_WRITE_NOISE,  /* about one in N bytes of a long write arrives with a wrong bit; 256 */
    SIM_LOW_SUPPLY,   /* the chip's own test finds its supply low */
    SIM_WEAK_BOOSTER, /* and here, that the high voltages are not ready */
    SIM_GLASS_OPEN,   /* a UC chip finds no trace around the glass */
    SIM_VCOM_STALE,   /* only the first sensing gives a value, and no reset clears a UC chip's */
    SIM_VCOM_SLOW,    /* what VCOM lacks of its value halves in each N ms of sensing; 1000 */
    SIM_FAULT_COUNT,  /* files hold the first twelve by position, so a new one goes last */
};

#define SIM_FAULT_MAX_NUMBER 1000000000

/* All zero is no fault. */
struct sim_faults {
    bool present[SIM_FAULT_COUNT];
    uint32_t number[SIM_FAULT_COUNT];
};

/* By enum sim_fault; ends with NULL. */
extern const char *const sim_fault_names[];

/* Adds "stuck-bit" or "unplug=7". Fails with STATUS_USAGE. */
bool sim_faults_add(struct sim_faults *faults, const char *text, struct error *error);

/* Which way round the glass is bonded to the chip's lines. */
struct sim_mount {
    bool is_known; /* if not, the picture is in RAM order whatever the scan, and has no border */
    bool sources_reversed;
    bool gates_reversed;
};

/* Start from sim_default_options(). */
struct sim_options {
    const char *controller; /* its main name, such as "ssd1681" */
    const char *panel_name;
    uint16_t width;  /* along the sources */
    uint16_t height; /* along the gates */
    struct sim_mount mount;
    bool factory;    /* left its maker with a waveform and VCOM in OTP */
    bool revision_b; /* a UC8175 of the later revision, which reports a chip ID */
    uint32_t layout; /* of a UC8151D's OTP. All are invented; 0 is the one that never changes */
    int32_t vcom_mv; /* what sensing finds */
    int32_t temperature_c;
    uint32_t round_trip_us; /* of a USB write and its reply */
    bool real_time;         /* waits take as long as they would on a bench */
    struct sim_faults faults;
    bool habits[SIM_HABIT_COUNT];
};

/* A blank panel with a VCOM of -1.2 V, at 25 C, behind USB round trips of 0.5 ms. */
struct sim_options sim_default_options(const char *controller, const char *panel_name,
                                       uint16_t width, uint16_t height);

/* Turns the glass so that it is upright under this register, once for each of a panel file's. */
void sim_mount_to_suit(struct sim_options *options, uint8_t opcode, const uint8_t *data,
                       size_t length);

#define SIM_NO_PIN 0xff

enum sim_lamp {
    SIM_LAMP_BUSY,
    SIM_LAMP_PASS,
    SIM_LAMP_FAIL,
    SIM_LAMP_COUNT,
};

/* Pins 0 to 7 are AD0 to AD7, and 8 to 15 are AC0 to AC7. SCK and SDA are always on AD0 to AD2. */
struct sim_wiring {
    enum ftdi_model model;
    uint8_t cs_pin;
    uint8_t dc_pin; /* not used with three wires */
    uint8_t busy_pin;
    uint8_t reset_pin;
    uint8_t vpp_pin; /* or SIM_NO_PIN */
    bool vpp_active_low;
    bool three_wire;
    int32_t vpp_mv; /* 0 for just what the chip needs */

    /* Each may be SIM_NO_PIN. Resistors hold the outputs off while they are not driven. */
    uint8_t power_pin;
    bool power_active_low;
    uint8_t start_pin;
    uint8_t lamp_pins[SIM_LAMP_COUNT];
};

/* An FT232H with CS#, D/C#, BUSY, RES# and an active-high VPP enable on AD3 to AD7. */
struct sim_wiring sim_default_wiring(void);

struct sim;

/* These three return NULL on failure. A new simulator and a clone live in memory alone. */
struct sim *sim_new(const struct sim_options *options, struct error *error);
struct sim *sim_clone(const struct sim *sim, struct error *error);

/* A copy of what the file holds now. It takes no lock and never writes. */
struct sim *sim_load(const char *path, struct error *error);

bool sim_save(const struct sim *sim, const char *path, struct error *error);
void sim_free(struct sim *sim);

/*
 * Plugs the adapter in if it was out and starts a connection; the counters start again from zero.
 * The simulator is borrowed: closing the port leaves it to be inspected and connected again.
 * A protocol violation fails the USB write that holds it, after all of that write has run.
 */
bool sim_connect(struct sim *sim, const struct sim_wiring *wiring, struct port *port,
                 struct error *error);

/*
 * Connects to the panel in a file and keeps the file current after every USB write. A second user
 * is turned away with STATUS_NO_DEVICE. The path is the socket: deleting the file takes the panel
 * out, and sim_save() to the same path puts another in. The port owns the simulator.
 * The start button is down while PATH.start exists, and PATH.signals gains a line whenever the
 * supply or a lamp changes.
 */
bool sim_open(const char *path, const struct sim_wiring *wiring, struct port *port,
              struct error *error);

/* What setting the adapter's bit mode does: the engine starts afresh, with all pins inputs. */
void sim_reset_engine(struct sim *sim);

/* Runs in real time whatever the panel's options say, for a host that keeps its own clock. */
void sim_follow_wall_clock(struct sim *sim);

/* The simulator behind a port from sim_connect() or sim_open(), until that port is closed. */
struct sim *sim_of_port(const struct port *port);

/* The strings are the simulator's own. */
struct sim_options sim_describe(const struct sim *sim);

/* Replaces all faults and counts burns from zero. A bit that has stuck stays so with its fault. */
void sim_set_faults(struct sim *sim, const struct sim_faults *faults);

/* Puts a copy of the other simulator's panel and faults in the socket; NULL empties it. */
void sim_swap_panel(struct sim *sim, const struct sim *other);

/* The glass: width x height pixels, row by row, three bytes each. The caller frees it. */
uint8_t *sim_screenshot_rgb(const struct sim *sim, struct error *error);

/* The electrode round the pixels. */
struct sim_border {
    uint8_t shade;    /* as a pixel's: see glass.h */
    int32_t net_mv_s; /* all its drive so far, toward black */
};

struct sim_border sim_border(const struct sim *sim);

struct sim_stroke;

/* From now on, adds what each pixel is driven with to its stroke. The array is borrowed. */
void sim_record_pixels(struct sim *sim, struct sim_stroke *pixels);

#define SIM_OTP_MAX_BYTES 8192

/* Everything that can be burned. Compare two with memcmp(). */
struct sim_otp {
    /* In address order; on the SSD1673 and SSD1608 the spare bank starts at 256. */
    uint8_t cells[SIM_OTP_MAX_BYTES];
    uint8_t option[10]; /* SSD register 0x37; one byte on the SSD1673 and SSD1608 */
    uint8_t user_id[10];
    uint8_t vcom[2]; /* SSD: the default and the spare cell */
    uint8_t initial_code[4];
};

/* A test may write to it, to set a case up. */
struct sim_otp *sim_otp(struct sim *sim);
size_t sim_otp_size(const struct sim *sim);

/* What a waveform does to a pixel. Positive voltages drive toward dark. */
struct sim_drive {
    uint64_t dark_us;
    uint64_t light_us;
    uint64_t total_us;
    unsigned pushes; /* one more than the times that it turns round; 0 if it never drives */
    bool ends_dark;
};

/* What the chip would take from its OTP after a power cycle. A VCOM of 0 stands for none. */
struct sim_holdings {
    bool has_waveform; /* for this temperature and mode; the first block of fields is about it */
    bool draws;        /* both black and white */
    bool all_gates_on; /* in any group */
    struct sim_drive drives[4]; /* by 2 x old + new, where 1 is white */
    int32_t high_mv;
    int32_t low_mv;
    uint8_t lut[232]; /* SSD: what 0x32 takes. UC: the tables, in the order of their opcodes */
    size_t lut_length;
    uint8_t settings[8]; /* the rest of the SSD slot or UC range, as stored */
    size_t settings_length;

    int32_t slot_vcom_mv; /* stored with the waveform; the SSD1673 and SSD1608 have none */
    int32_t cell_vcom_mv; /* SSD: the selected cell. UC8175: that of the built-in waveform */
    int32_t vcom_mv;      /* the one of the two that a refresh from OTP would run at */

    bool has_id;
    uint8_t id[16]; /* the whole area, blank bytes too. UC: the live bank's, or else bank 0's */
    size_t id_size;
    uint8_t spare_id[16]; /* UC8151D: from 0x80c, where an ID goes that has no place in the bank */
    bool ping_pong;

    unsigned banks_left; /* that could still take a waveform */
    unsigned vcom_cells_left;
};

/* Only the SSD1680 and SSD1681 keep other waveforms for display mode 2. */
struct sim_holdings sim_holds(const struct sim *sim, int32_t temperature_c, bool mode_2);

/* Whether the waveform that the chip would now take from OTP draws both black and white. */
bool sim_otp_draws(const struct sim *sim);

/* Whether the switch is on, be there a supply behind it or not. */
bool sim_vpp_is_on(const struct sim *sim);
bool sim_link_is_up(const struct sim *sim);

#define SIM_VIOLATION_SIZE 200

/* Since the last connection began. */
struct sim_counters {
    uint32_t usb_writes;
    uint32_t polls; /* those of the writes that did nothing but read pins */
    uint32_t burns;
    uint32_t refreshes;
    uint32_t violations;
    uint32_t contended_bits; /* read while AD1 still drove SDA through its resistor */
    uint64_t clock_us;
    uint64_t busy_us; /* the panel's own time */
    uint64_t wire_us; /* SCK running with CS# low */
    uint64_t vpp_us;
    char first_violation[SIM_VIOLATION_SIZE];
};

struct sim_counters sim_counters(const struct sim *sim);

#endif
