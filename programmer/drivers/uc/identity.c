/* Whether a UC chip is there, and which one it is. */
#include "programmer/drivers/uc/uc.h"

#define FLAG_I2C_IDLE 0x10 /* UC8151d p24; "don't care" on the UC8175 (UC8175c p23) */
#define UC8175B_ID 0x0e    /* UC8175c p23 */
#define UC8151D_ID 0x0d    /* the low nibble (UC8151d p24) */
#define UC8179_ID 0x0c     /* UC8179c p32 */
#define UC8179_ID_AT 6
#define UC8253_ID 0x09 /* p33 of each */
#define UC8276_ID 0x07
#define JD79653_VENDOR 0xf  /* JD79653A p65 */
#define FLAGS_OF_POWER 0x06 /* on and off at once is a line that nobody drives */
#define GATHERED_REV_BYTES 8

uint16_t uc_send_for_crc(struct device *device, const uint8_t *bytes, size_t length)
{
    uint8_t crc[2];

    bus_read_once(&device->bus, UC_CRC, crc, sizeof(crc)); /* a read starts it afresh */
    bus_send(&device->bus, UC_DTM1, bytes, length);
    bus_read_once(&device->bus, UC_CRC, crc, sizeof(crc));
    return (uint16_t)(crc[0] << 8 | crc[1]);
}

/* An answer that follows the data, whatever its bit order, which UC8175c p24 does not give. */
static bool answers_crc(struct device *device)
{
    static const uint8_t one[] = {0x12, 0x34};
    static const uint8_t other[] = {0xfe, 0xdc};
    uint16_t first = uc_send_for_crc(device, one, sizeof(one));

    if (uc_send_for_crc(device, other, sizeof(other)) == first)
        return false;
    return uc_send_for_crc(device, one, sizeof(one)) == first;
}

static bool has_uc8253_or_uc8276_id(const struct uc_answers *answers)
{
    const uint8_t *bytes = answers->revision;

    return (answers->flags & FLAG_I2C_IDLE) && bytes[0] == UC_BLANK &&
           (bytes[1] == UC8253_ID || bytes[1] == UC8276_ID);
}

/* Its ID lies past the others' revisions, where a chip that starts over gives its first byte. */
static bool answers_uc8179_id(struct device *device, const struct uc_answers *answers)
{
    uint8_t bytes[UC8179_ID_AT + 1];

    if (!(answers->flags & FLAG_I2C_IDLE))
        return false;
    bus_read_once(&device->bus, UC_REV, bytes, sizeof(bytes));
    return bytes[UC8179_ID_AT] == UC8179_ID && bytes[0] != UC8179_ID;
}

/* The first revision has no third byte, so SDA floats there, or the chip says a byte again. */
bool uc_is_uc8175(struct device *device, const struct uc_answers *answers)
{
    const uint8_t *bytes = answers->revision;

    if (has_uc8253_or_uc8276_id(answers)) /* these have the CRC too */
        return false;
    if (bytes[2] == UC8175B_ID)
        return true;
    if (!bus_may_be_floating(bytes[2]) && bytes[2] != bytes[0] && bytes[2] != bytes[1])
        return false;
    return answers_crc(device);
}

static bool has_uc8151d_id(const struct uc_answers *answers)
{
    return (answers->revision[1] & 0x0f) == UC8151D_ID;
}

bool uc_is_uc8151d(struct device *device, const struct uc_answers *answers)
{
    (void)device;
    return (answers->flags & FLAG_I2C_IDLE) && has_uc8151d_id(answers);
}

/*
 * Like the UC8176 and IL91874, it has no ID, so it is known by what it is not: a UC8151D's sources
 * would be 4 V higher. Its status is 02 after a reset (UC8151c p22). Real UC8179s, UC8279s and
 * UC8253s say 13, so with that bit the revision must be a version and nothing more.
 */
bool uc_is_uc8151c(struct device *device, const struct uc_answers *answers)
{
    const uint8_t *bytes = answers->revision;
    bool floats = bus_may_be_floating(bytes[1]) && bytes[2] == UC_BLANK;
    bool repeats = bytes[1] == bytes[0] && bytes[2] == bytes[0];
    bool is_version_alone = bytes[0] != UC_BLANK && (floats || repeats);

    if (has_uc8151d_id(answers) || ((answers->flags & FLAG_I2C_IDLE) && !is_version_alone))
        return false;
    return !answers_uc8179_id(device, answers) && !answers_crc(device);
}

bool uc_is_uc8179(struct device *device, const struct uc_answers *answers)
{
    (void)device;
    return answers->revision[UC8179_ID_AT] == UC8179_ID;
}

/* FreeInk found real ones that leave the whole revision blank, as a UC8179 may leave its start. */
bool uc_is_uc8253(struct device *device, const struct uc_answers *answers)
{
    bool is_silent = (answers->flags & FLAG_I2C_IDLE) &&
                     is_blank(answers->revision, uc_traits(device)->revision_bytes, UC_BLANK);

    return (answers->revision[1] == UC8253_ID || is_silent) && !answers_uc8179_id(device, answers);
}

bool uc_is_uc8276(struct device *device, const struct uc_answers *answers)
{
    return answers->revision[1] == UC8276_ID && !answers_uc8179_id(device, answers);
}

/*
 * Its maker's code is also what a floating line gives, so the relatives are ruled out too. Those
 * without an ID have no third byte, and a status of 02 (UC8176c p23, IL91874 p54-55).
 */
bool uc_is_jd79653(struct device *device, const struct uc_answers *answers)
{
    uint8_t third = answers->revision[2];

    if (third >> 4 != JD79653_VENDOR || (third == UC_BLANK && !(answers->flags & FLAG_I2C_IDLE)))
        return false;
    if (has_uc8151d_id(answers) || has_uc8253_or_uc8276_id(answers))
        return false;
    return !answers_uc8179_id(device, answers);
}

void uc_reset(struct device *device)
{
    bus_reset(&device->bus);
    bus_wait(&device->bus, (struct wait){"the reset", 500000, .finds_panel = true});
}

/* An open BUSY pin reads as ready, so only an answer shows that a panel is there. */
static uint8_t reset_and_read_flags(struct device *device)
{
    uint8_t flags;

    uc_reset(device);
    bus_read_register(&device->bus, UC_FLG, &flags, 1);
    if (flags == 0x00 || (flags & FLAGS_OF_POWER) == FLAGS_OF_POWER)
        driver_doubt(device,
                     "no panel answers: its status reads %02x; check that the panel is seated and "
                     "powered, that %s is on SDA, and that --panel names this panel",
                     flags, device->bus.link->data_in_name);
    return flags;
}

void uc_detect(struct device *device)
{
    reset_and_read_flags(device);
}

struct uc_answers uc_wake(struct device *device)
{
    const struct uc_traits *traits = uc_traits(device);
    struct uc_answers answers = {0};

    if (!driver_can_check(device, CHECK_OF_CHIP)) {
        uc_reset(device);
        return answers;
    }
    answers.flags = reset_and_read_flags(device);
    bus_read_register(&device->bus, UC_REV, answers.revision, traits->revision_bytes);
    if (!traits->is_this_chip(device, &answers))
        driver_doubt(
            device,
            "wrong chip: status %02x with revision %s is not a %s's. Look-alikes have other "
            "voltages and OTP maps; check --panel",
            answers.flags, id_hex(answers.revision, traits->revision_bytes).text,
            device->driver->name);
    return answers;
}

void uc_gather_replies(struct device *device, struct reply replies[MAX_REPLIES + 1])
{
    uc_reset(device);
    replies[0] = driver_ask(device, UC_FLG, 1);
    replies[1] = driver_ask(device, UC_REV, GATHERED_REV_BYTES);
    replies[2] = driver_ask(device, UC_CRC, 2);
    replies[3] = uc_ask_otp(device);
}
