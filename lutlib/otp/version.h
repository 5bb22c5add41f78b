/*
 * A waveform's version, where a chip keeps one: in the bank's header, or in the display option.
 * No datasheet gives a byte order. The low byte goes first, as in a factory's 03 00 00 00.
 */
#ifndef LUTLIB_OTP_VERSION_H
#define LUTLIB_OTP_VERSION_H

#include "lutlib/otp/otp.h"

/* Bytes G to J of command 0x37 (SSD1681 p30). */
#define OTP_OPTION_VERSION ((struct otp_area){6, 4})

/* Whether the chip keeps one at all. `map` may be NULL. */
bool otp_keeps_version(const struct otp_map *map);

/* Fails if the chip's place cannot hold it. A chip without a place takes any. */
bool otp_check_version(const struct controller *controller, struct waveform_version version,
                       struct error *error);

/* One file or image has one version: fails if both are given and differ. */
bool otp_join_versions(struct waveform_version *joined, struct waveform_version other,
                       struct error *error);

/* These do nothing for a version that is not given, and give none for blank bytes. */
void otp_bank_put_version(const struct otp_map *map, uint8_t *bank,
                          struct waveform_version version);
struct waveform_version otp_bank_version(const struct otp_map *map, const uint8_t *bank);
void otp_option_put_version(uint8_t option[OTP_DISPLAY_OPTION_BYTES],
                            struct waveform_version version);
struct waveform_version otp_option_version(const uint8_t option[OTP_DISPLAY_OPTION_BYTES]);

#endif
