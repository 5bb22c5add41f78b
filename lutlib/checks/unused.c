/* lut-unused: the chip is sent the LUT, and then told to run something else. */
#include "lutlib/checks/inspection.h"

/*
 * An input that shows no refresh is judged by its control register. One that only loads the OTP's
 * waveform may well have come before the LUT.
 */
static struct lut_fate fate_of(const struct entry *entry, const struct protocol *protocol)
{
    const struct register_write *control =
        registers_find(&entry->program.registers, protocol->selects_otp.opcode);

    if (entry->origin.fate.kind == FATE_UNSEEN && control && control->length > 0 &&
        pattern_has_byte(protocol->selects_otp, control->data[0]) &&
        protocol_displays(protocol, control->data[0]))
        return (struct lut_fate){FATE_OTP, control->place, control->data[0]};
    return entry->origin.fate;
}

void check_lut_unused(const struct inspection *inspection)
{
    const struct protocol *protocol =
        inspection->entry->program.target.controller->family->protocol;
    struct command_pattern otp = protocol->selects_otp;
    struct lut_fate fate = fate_of(inspection->entry, protocol);

    if (fate.kind == FATE_RESET)
        inspection_report(inspection, SEVERITY_WARNING, fate.place,
                          "a reset or deep sleep comes after the LUT and before any refresh, and "
                          "is taken to discard it; send the LUT after the reset");
    if (fate.kind != FATE_OTP)
        return;
    if (protocol->loading_bits)
        inspection_report(
            inspection, SEVERITY_WARNING, fate.place,
            "0x%02x = %02x loads the LUT from OTP over the one that was sent; use %02x", otp.opcode,
            fate.control, fate.control & ~protocol->loading_bits);
    else
        inspection_report(inspection, SEVERITY_WARNING, fate.place,
                          "0x%02x = %02x leaves %s at 0, so the chip runs its OTP waveform and "
                          "ignores these tables; use %02x",
                          otp.opcode, fate.control, protocol->lut_bit_name,
                          fate.control | otp.mask);
}
