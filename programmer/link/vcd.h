/* The pins as a value change dump, worked out from MPSSE's opcodes or from a link's steps. */
#ifndef PROGRAMMER_LINK_VCD_H
#define PROGRAMMER_LINK_VCD_H

#include <stdio.h>

#include "programmer/link/link.h"

enum {
    VCD_SCK = SIGNAL_COUNT,
    VCD_SDA,
    VCD_WIRE_COUNT,
};

struct vcd {
    FILE *file;
    uint8_t pins[SIGNAL_COUNT];
    char levels[VCD_WIRE_COUNT];
    bool started;
    uint64_t origin_us;
    uint64_t now_ns;
    uint64_t stamp; /* the last one written */
    uint64_t half_period_ns;
};

/* Writes the header. The file is borrowed. */
void vcd_start(struct vcd *vcd, FILE *file, const struct fixture *fixture);

/* One USB write, sent at `sent_us` on the port's clock. A short reply leaves bits unknown. */
void vcd_record(struct vcd *vcd, uint64_t sent_us, const uint8_t *opcodes, size_t length,
                const uint8_t *reply, size_t reply_length);

/* For a link without opcodes. A transfer is drawn at its full clock, after the last change. */
void vcd_show_signal(struct vcd *vcd, uint64_t now_us, enum signal_role signal, bool level);
void vcd_show_transfer(struct vcd *vcd, struct spi_transfer transfer, bool three_wire,
                       const uint8_t *bytes);

#endif
