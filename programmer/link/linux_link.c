/* Each step is carried out at once. After a failure the rest are dropped until the next exchange.
 */
#include "programmer/link/linux_link.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "programmer/link/gpio_spi.h"
#include "programmer/link/host_clock.h"
#include "programmer/link/linux_pins.h"
#include "programmer/link/spidev.h"
#include "programmer/link/station.h"
#include "programmer/link/trace.h"

struct linux_link {
    struct link link;
    struct spidev spi; /* not open if the bits are clocked by hand */
    struct gpio_line lines[LINE_COUNT];
    struct gpio_name names[LINE_COUNT];
    const struct fixture *fixture;
    bool three_wire;
    struct vcd *vcd; /* may be NULL */
    bool has_steps;
    int failure; /* an errno, or 0 */
};

static struct linux_link *self_of(struct link *link)
{
    return (struct linux_link *)link;
}

static const struct linux_link *const_self_of(const struct link *link)
{
    return (const struct linux_link *)link;
}

static void note_step(struct linux_link *self, bool succeeded)
{
    self->has_steps = true;
    if (!succeeded && !self->failure)
        self->failure = errno ? errno : EIO;
}

static void show_signal(const struct linux_link *self, enum signal_role signal, bool level)
{
    if (self->vcd)
        vcd_show_signal(self->vcd, host_clock_pause(0), signal, level);
}

static void set_signal(struct link *link, enum signal_role signal, bool level)
{
    struct linux_link *self = self_of(link);

    if (self->failure || signal == SIGNAL_VPP)
        return;
    note_step(self, gpio_set(&self->lines[signal], gpio_driven(level)));
    show_signal(self, signal, level);
}

static void sample(struct link *link, enum signal_role signal, bool *level)
{
    struct linux_link *self = self_of(link);

    *level = false;
    if (self->failure || signal == SIGNAL_VPP || !self->lines[signal].is_open)
        return;
    note_step(self, gpio_get(&self->lines[signal], level));
    show_signal(self, signal, *level);
}

static void delay(struct link *link, uint32_t duration_us)
{
    (void)link;
    host_clock_pause(duration_us);
}

static bool shift_by_hand(struct linux_link *self, struct spi_transfer transfer, const uint8_t *out,
                          uint8_t *in)
{
    struct gpio_spi spi = {&self->lines[LINE_SCK], &self->lines[LINE_SDA], transfer.clock_hz};

    for (size_t i = 0; i < transfer.length; i++) {
        if (self->three_wire && !gpio_spi_write(spi, transfer.is_data, 1))
            return false;
        if (out ? !gpio_spi_write(spi, out[i], 8) : !gpio_spi_read(spi, &in[i]))
            return false;
    }
    return true;
}

/* Sends `out` or fills `in`, under one fall of CS#. */
static void shift_selected(struct linux_link *self, struct spi_transfer transfer,
                           const uint8_t *out, uint8_t *in)
{
    /* SDA is released before the chip can start to drive it (SSD1681 p11-12, UC8175c p30-31). */
    if (in && !self->three_wire)
        note_step(self, gpio_set(&self->lines[LINE_SDA], REST_INPUT));
    set_signal(&self->link, SIGNAL_DC, transfer.is_data);
    set_signal(&self->link, SIGNAL_CS, false);
    if (self->failure)
        return;
    if (self->spi.is_open)
        note_step(self, spidev_shift(&self->spi, out, in, transfer.length, transfer.clock_hz,
                                     !transfer.selects_per_byte));
    else
        note_step(self, shift_by_hand(self, transfer, out, in));
    if (self->vcd && !self->failure)
        vcd_show_transfer(self->vcd, transfer, self->three_wire, out ? out : in);
    set_signal(&self->link, SIGNAL_CS, transfer.selects_per_byte);
}

static void shift(struct link *link, struct spi_transfer transfer, const uint8_t *out, uint8_t *in)
{
    size_t length = transfer.length;

    if (transfer.selects_per_byte)
        transfer.length = 1;
    for (size_t at = 0; at < length; at += transfer.length)
        shift_selected(self_of(link), transfer, out ? out + at : NULL, in ? in + at : NULL);
}

static void write_bytes(struct link *link, struct spi_transfer transfer, const uint8_t *bytes)
{
    shift(link, transfer, bytes, NULL);
}

static void read_bytes(struct link *link, struct spi_transfer transfer, uint8_t *bytes)
{
    memset(bytes, 0, transfer.length);
    shift(link, transfer, NULL, bytes);
}

static void deselect(struct link *link)
{
    note_step(self_of(link), spidev_deselect(&self_of(link)->spi));
    set_signal(link, SIGNAL_CS, true);
}

static bool exchange(struct link *link, struct error *error)
{
    struct linux_link *self = self_of(link);
    int failure = self->failure;

    self->has_steps = false;
    self->failure = 0;
    return !failure || FAIL(error, STATUS_NO_DEVICE,
                            "the kernel failed a step on the panel's pins: %s; 'dmesg' may say why",
                            strerror(failure));
}

static bool has_steps(const struct link *link)
{
    return const_self_of(link)->has_steps;
}

static size_t read_limit(const struct link *link, bool selects_per_byte)
{
    (void)link;
    (void)selects_per_byte;
    return UINT16_MAX;
}

static void abandon(struct link *link)
{
    struct linux_link *self = self_of(link);

    self->failure = 0;
    note_step(self, spidev_deselect(&self->spi));
    for (enum signal_role signal = 0; signal < SIGNAL_COUNT; signal++) {
        enum signal_rest rest = fixture_rest(self->fixture, &link->state, signal);

        if (rest != REST_INPUT)
            set_signal(link, signal, rest == REST_HIGH);
    }
    note_step(self, gpio_set(&self->lines[LINE_SCK], REST_LOW));
    if (link->state.supply != SUPPLY_ON)
        note_step(self, gpio_set(&self->lines[LINE_SDA], REST_LOW));
}

static uint64_t pause_for(struct link *link, uint32_t duration_us)
{
    (void)link;
    return host_clock_pause(duration_us);
}

static const char *name_pin(const struct link *link, enum signal_role signal)
{
    return signal == SIGNAL_VPP ? "none" : const_self_of(link)->names[signal].text;
}

static bool start(struct link *link, const struct fixture *fixture, struct trace *trace,
                  bool *vpp_level, struct error *error)
{
    struct linux_link *self = self_of(link);

    self->fixture = fixture;
    link_take_wiring(link, fixture, true);
    if (!linux_pins_open(self->lines, fixture, &link->state, self->spi.is_open, error))
        return false;
    if (self->spi.is_open && !spidev_configure(&self->spi, error))
        return false;
    if (self->spi.is_open && !self->spi.can_read)
        link->why_no_reads = "this board's SPI driver cannot turn its data pin round; with SPI "
                             "off, -a gpio can";
    for (size_t i = 0; i < LINE_COUNT; i++)
        self->names[i] = gpio_name(&fixture->lines[i]);
    link->data_in_name = self->spi.is_open ? "MOSI" : self->names[LINE_SDA].text;
    link->data_out_name = link->data_in_name;
    self->three_wire = fixture->three_wire;
    self->vcd = trace->is_vcd ? &trace->vcd : NULL;
    *vpp_level = fixture->vpp_active_low;
    abandon(link);
    return exchange(link, error);
}

/* The lines go last: until then they keep another epdprog from setting a mode of its own. */
static bool close_link(struct link *link, struct error *error)
{
    struct linux_link *self = self_of(link);

    (void)error;
    if (self->fixture)
        link_shut_down(link, self->fixture);
    spidev_close(&self->spi);
    for (size_t i = 0; i < LINE_COUNT; i++)
        gpio_close(&self->lines[i]);
    free(self);
    return true;
}

struct link *linux_link_open(const char *spidev_name, struct error *error)
{
    struct linux_link *self = calloc(1, sizeof(*self));

    if (!self) {
        (void)FAIL_NO_MEMORY(error);
        return NULL;
    }
    if (spidev_name && !spidev_open(&self->spi, spidev_name, error)) {
        free(self);
        return NULL;
    }
    self->link = (struct link){
        .start = start,
        .close = close_link,
        .set_signal = set_signal,
        .sample = sample,
        .delay = delay,
        .write = write_bytes,
        .read = read_bytes,
        .deselect = deselect,
        .exchange = exchange,
        .has_steps = has_steps,
        .read_limit = read_limit,
        .abandon = abandon,
        .synchronise = exchange,
        .pause = pause_for,
        .pin_name = name_pin,
        .why_no_burns = LINUX_LINK_NO_BURNS,
    };
    return &self->link;
}
