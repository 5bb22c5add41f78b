/* The link over an MPSSE engine: signals become bits of its pin word, and steps its opcodes. */
#include <stdlib.h>
#include <string.h>

#include "programmer/link/link.h"
#include "programmer/link/mpsse.h"
#include "programmer/link/station.h"
#include "programmer/link/trace.h"

/* Where a part of the reply goes: to `bytes`, or as the level of `pin` to `level`. */
struct answer {
    size_t length;
    uint8_t *bytes;
    bool *level;
    uint8_t pin;
};

struct mpsse_link {
    struct link link;
    struct mpsse mpsse;
    const struct fixture *fixture;
    struct answer answers[LINK_MAX_ANSWERS];
    size_t answer_count; /* counts on past the array's end, so that the exchange can refuse */
    size_t reply_length;
    uint8_t reply[MPSSE_MAX_SHIFT_BYTES + LINK_MAX_ANSWERS];
};

static struct mpsse_link *self_of(struct link *link)
{
    return (struct mpsse_link *)link;
}

static const struct mpsse_link *const_self_of(const struct link *link)
{
    return (const struct mpsse_link *)link;
}

static uint16_t pin_bit(const struct mpsse_link *self, enum signal_role signal)
{
    uint8_t pin = self->fixture->pins[signal];

    return (uint16_t)(pin == PIN_NONE ? 0 : 1U << pin);
}

static uint16_t with_bits(uint16_t word, uint16_t bits, bool set)
{
    return set ? word | bits : word & (uint16_t)~bits;
}

static void set_signal(struct link *link, enum signal_role signal, bool level)
{
    struct mpsse_link *self = self_of(link);

    mpsse_set_pins(&self->mpsse, with_bits(self->mpsse.levels, pin_bit(self, signal), level),
                   self->mpsse.outputs);
}

static void drive_data(struct mpsse *mpsse, bool driven)
{
    mpsse_set_pins(mpsse, mpsse->levels, with_bits(mpsse->outputs, 1U << PIN_DATA_OUT, driven));
}

/* SDA is left alone until the chip is surely deselected. */
static void rest_signals(struct mpsse_link *self)
{
    uint16_t levels = 0;
    uint16_t outputs = 1U << PIN_SCK;

    for (enum signal_role signal = 0; signal < SIGNAL_COUNT; signal++) {
        enum signal_rest rest = fixture_rest(self->fixture, &self->link.state, signal);

        levels = with_bits(levels, pin_bit(self, signal), rest == REST_HIGH);
        outputs = with_bits(outputs, pin_bit(self, signal), rest != REST_INPUT);
    }
    mpsse_force_pins(&self->mpsse, levels, outputs);
    drive_data(&self->mpsse, true);
}

static void expect(struct mpsse_link *self, struct answer answer)
{
    if (self->answer_count < LINK_MAX_ANSWERS)
        self->answers[self->answer_count] = answer;
    self->answer_count++;
    self->reply_length += answer.length;
}

static void forget_answers(struct mpsse_link *self)
{
    self->answer_count = 0;
    self->reply_length = 0;
}

static void store_answers(const struct mpsse_link *self)
{
    const uint8_t *reply = self->reply;

    for (size_t i = 0; i < self->answer_count; i++) {
        const struct answer *answer = &self->answers[i];

        if (answer->bytes)
            memcpy(answer->bytes, reply, answer->length);
        if (answer->level)
            *answer->level = answer->pin != PIN_NONE && (*reply >> answer->pin % 8 & 1);
        reply += answer->length;
    }
}

static void sample_pin(struct mpsse_link *self, uint8_t pin, bool *level)
{
    mpsse_sample(&self->mpsse, pin == PIN_NONE ? PIN_SCK : pin);
    expect(self, (struct answer){.length = 1, .level = level, .pin = pin});
}

static void sample(struct link *link, enum signal_role signal, bool *level)
{
    sample_pin(self_of(link), self_of(link)->fixture->pins[signal], level);
}

static void delay(struct link *link, uint32_t duration_us)
{
    mpsse_delay(&self_of(link)->mpsse, duration_us);
}

static bool goes_byte_by_byte(const struct mpsse_link *self, bool selects_per_byte)
{
    return selects_per_byte || self->fixture->three_wire;
}

static void select_chip(struct mpsse_link *self, bool is_data)
{
    set_signal(&self->link, SIGNAL_DC, is_data);
    set_signal(&self->link, SIGNAL_CS, false);
    if (self->fixture->three_wire)
        mpsse_write_bit(&self->mpsse, is_data);
}

static void write_bytes(struct link *link, struct spi_transfer transfer, const uint8_t *bytes)
{
    struct mpsse_link *self = self_of(link);
    size_t stride = goes_byte_by_byte(self, transfer.selects_per_byte) ? 1 : MPSSE_MAX_SHIFT_BYTES;

    mpsse_set_clock(&self->mpsse, (uint32_t)transfer.clock_hz);

    /* Setting the pins as they are holds D/C# for 150 ns after an opcode (SSD1608 p51). */
    if (transfer.is_data)
        mpsse_force_pins(&self->mpsse, self->mpsse.levels, self->mpsse.outputs);
    for (size_t at = 0; at < transfer.length; at += stride) {
        select_chip(self, transfer.is_data);
        mpsse_write(&self->mpsse, bytes + at, MIN(stride, transfer.length - at));
        set_signal(link, SIGNAL_CS, transfer.selects_per_byte);
    }
}

/* SDA is released before the chip can start to drive it (SSD1681 p11-12, UC8175c p30-31). */
static void read_bytes(struct link *link, struct spi_transfer transfer, uint8_t *bytes)
{
    struct mpsse_link *self = self_of(link);
    size_t stride = goes_byte_by_byte(self, transfer.selects_per_byte) ? 1 : transfer.length;

    mpsse_set_clock(&self->mpsse, (uint32_t)transfer.clock_hz);
    for (size_t at = 0; at < transfer.length; at += stride) {
        drive_data(&self->mpsse, self->fixture->three_wire);
        select_chip(self, transfer.is_data);
        drive_data(&self->mpsse, false);
        mpsse_read(&self->mpsse, stride);
        set_signal(link, SIGNAL_CS, transfer.selects_per_byte);
    }
    expect(self, (struct answer){.length = transfer.length, .bytes = bytes});
}

static void deselect(struct link *link)
{
    set_signal(link, SIGNAL_CS, true);
    drive_data(&self_of(link)->mpsse, true);
}

static void echo(struct link *link, struct spi_transfer transfer, const uint8_t *sent,
                 uint8_t *heard)
{
    struct mpsse_link *self = self_of(link);

    mpsse_set_clock(&self->mpsse, (uint32_t)transfer.clock_hz);
    mpsse_write_and_read(&self->mpsse, sent, transfer.length);
    expect(self, (struct answer){.length = transfer.length, .bytes = heard});
}

static bool exchange(struct link *link, struct error *error)
{
    struct mpsse_link *self = self_of(link);

    if (self->answer_count > LINK_MAX_ANSWERS || self->reply_length > sizeof(self->reply))
        return FAIL(error, STATUS_NO_DEVICE, "one exchange asks the adapter for too much");

    /* A write has only reached the adapter's buffer; a reply shows that it has run. */
    if (self->answer_count == 0)
        sample_pin(self, PIN_SCK, NULL);

    bool ok = mpsse_exchange(&self->mpsse, self->reply, self->reply_length, error);
    if (ok)
        store_answers(self);
    forget_answers(self);
    return ok;
}

static bool has_steps(const struct link *link)
{
    return const_self_of(link)->mpsse.queue.length > 0;
}

/* Replies must not fill the adapter's FIFO while a long write is still going out. */
static size_t read_limit(const struct link *link, bool selects_per_byte)
{
    return goes_byte_by_byte(const_self_of(link), selects_per_byte) ? MPSSE_LEAST_FIFO_BYTES / 2
                                                                    : MPSSE_MAX_SHIFT_BYTES;
}

static void abandon(struct link *link)
{
    struct mpsse_link *self = self_of(link);

    mpsse_discard(&self->mpsse);
    forget_answers(self);
    rest_signals(self);
    mpsse_configure(&self->mpsse);
}

static bool synchronise(struct link *link, struct error *error)
{
    forget_answers(self_of(link));
    return mpsse_synchronise(&self_of(link)->mpsse, error);
}

static uint64_t pause_for(struct link *link, uint32_t duration_us)
{
    return mpsse_pause(&self_of(link)->mpsse, duration_us);
}

static const char *name_pin(const struct link *link, enum signal_role signal)
{
    return pin_name(const_self_of(link)->fixture->pins[signal]);
}

static bool check_pins_exist(enum ftdi_model model, const struct fixture *fixture,
                             struct error *error)
{
    for (size_t i = 0; i < SIGNAL_COUNT; i++) {
        uint8_t pin = fixture->pins[i];

        if (model == FTDI_FT4232H && pin >= PIN_FIRST_HIGH && pin != PIN_NONE)
            return FAIL(error, STATUS_INVALID, "an FT4232H has no pin %s; use AD3 to AD7",
                        pin_name(pin));
    }
    return true;
}

/* An FT2232H's UART has three more outputs. AD4, which every model drives, no fixture can name. */
static bool check_pin_rests(enum ftdi_model model, enum signal_role signal, uint8_t pin,
                            struct error *error)
{
    int high_pin = pin - PIN_FIRST_HIGH;

    if (model != FTDI_FT2232H || (high_pin != 0 && high_pin != 3 && high_pin != 4))
        return true;
    return FAIL(
        error, STATUS_INVALID,
        "an FT2232H drives %s whenever it is a serial port, which would switch %s", pin_name(pin),
        signal == SIGNAL_VPP ? "VPP; move the enable to AD7" : "its signal; use another pin");
}

static bool start(struct link *link, const struct fixture *fixture, struct trace *trace,
                  bool *vpp_level, struct error *error)
{
    struct mpsse_link *self = self_of(link);

    if (!check_pins_exist(self->mpsse.port.model, fixture, error))
        return false;
    for (enum signal_role signal = SIGNAL_VPP; signal < SIGNAL_COUNT; signal++)
        if (!check_pin_rests(self->mpsse.port.model, signal, fixture->pins[signal], error))
            return false;
    link_take_wiring(link, fixture, false);
    self->fixture = fixture;
    self->mpsse.vcd = trace->is_vcd ? &trace->vcd : NULL;
    if (!synchronise(link, error))
        return false;
    mpsse_configure(&self->mpsse);
    sample(link, SIGNAL_VPP, vpp_level);
    rest_signals(self);
    return exchange(link, error);
}

static bool close_link(struct link *link, struct error *error)
{
    struct mpsse_link *self = self_of(link);

    if (self->fixture)
        link_shut_down(link, self->fixture);

    bool ok = self->mpsse.port.close(self->mpsse.port.context, error);

    buffer_free(&self->mpsse.queue);
    free(self);
    return ok;
}

struct link *link_from_port(struct port port, struct error *error)
{
    struct mpsse_link *self = calloc(1, sizeof(*self));

    if (!self) {
        port.close(port.context, error);
        (void)FAIL_NO_MEMORY(error);
        return NULL;
    }
    self->mpsse.port = port;
    self->link = (struct link){
        .start = start,
        .close = close_link,
        .set_signal = set_signal,
        .sample = sample,
        .delay = delay,
        .write = write_bytes,
        .read = read_bytes,
        .deselect = deselect,
        .echo = echo,
        .exchange = exchange,
        .has_steps = has_steps,
        .read_limit = read_limit,
        .abandon = abandon,
        .synchronise = synchronise,
        .pause = pause_for,
        .pin_name = name_pin,
        .data_out_name = pin_name(PIN_DATA_OUT),
        .data_in_name = pin_name(PIN_DATA_IN),
    };
    return &self->link;
}
