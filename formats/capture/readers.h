/* Each reader names its channels with spi_connect(), then gives spi_sample() their levels. */
#ifndef FORMATS_CAPTURE_READERS_H
#define FORMATS_CAPTURE_READERS_H

#include <stdio.h>

#include "formats/capture/spi.h"

typedef bool capture_reader(FILE *file, struct spi *spi, struct error *error);

capture_reader vcd_read;
capture_reader csv_read;
capture_reader sigrok_read;

/* These are given the start of the file, which may end in the middle of a line. */
bool vcd_recognise(const char *start);
bool csv_recognise(const char *start);
bool sigrok_recognise(const uint8_t *start, size_t length);

/* "24 MHz", as sigrok and DSView write it; 0 if it is no rate. */
double sample_rate_hz(const char *text);

#endif
