/* Physical values, as integers in thousandths of their unit. */
#ifndef LUTLIB_BASE_QUANTITY_H
#define LUTLIB_BASE_QUANTITY_H

#include "lutlib/base/error.h"

enum unit {
    UNIT_VOLT,        /* millivolts, _mv */
    UNIT_HERTZ,       /* millihertz, _mhz */
    UNIT_CELSIUS,     /* thousandths of a degree, _mc */
    UNIT_MILLISECOND, /* microseconds, _us */
    UNIT_KILOHERTZ,   /* hertz, _hz: bus clocks */
};

/* A time multiplied by a rate, over this, is a number of frames. */
#define MICROSECONDS_BY_MILLIHERTZ 1000000000

static inline int64_t quantity_distance(int32_t a, int32_t b)
{
    return a > b ? (int64_t)a - b : (int64_t)b - a;
}

struct quantity_text {
    char text[24];
};

/* "-0.8V", "50Hz", "25C": a form that quantity_parse() reads. Use as quantity_text(...).text. */
struct quantity_text quantity_text(int32_t value, enum unit unit);

/*
 * Reads a value as people type it: "15 V", "-800mV", "25°C", "4MHz", with a Unicode minus. The
 * unit may be left out only for volts and degrees, where nothing else could be meant.
 */
bool quantity_parse(const char *text, enum unit unit, struct place place, int32_t *value,
                    struct error *error);

/* Decimal, or hexadecimal after 0x. A leading zero does not mean octal. */
bool integer_parse(const char *text, int64_t least, int64_t most, struct place place,
                   int64_t *value, struct error *error);

/* Pairs of hex digits, with or without 0x, spaces, commas and colons between them. */
bool hex_parse(const char *text, struct place place, uint8_t *bytes, size_t capacity,
               size_t *length, struct error *error);

/* 0 to 15, or -1. */
int hex_digit(int character);

#endif
