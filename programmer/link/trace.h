/* A record of what went over the bus: a log in the `commands` format, or a VCD. */
#ifndef PROGRAMMER_LINK_TRACE_H
#define PROGRAMMER_LINK_TRACE_H

#include "formats/base/log_file.h"
#include "lutlib/base/buffer.h"
#include "programmer/link/link.h"
#include "programmer/link/vcd.h"

/* A zeroed trace records nothing. */
struct trace {
    struct log_file log;
    bool is_vcd;
    struct vcd vcd;

    /* The log is in the wire's order, so lines wait behind a read that is not answered yet. */
    struct buffer held;
    struct trace_question {
        size_t at; /* in `held` */
        uint8_t opcode;
        const uint8_t *data;
        size_t length;
    } questions[LINK_MAX_ANSWERS];
    size_t question_count;
};

/* A NULL path opens nothing. The path is borrowed. */
bool trace_open(struct trace *trace, const char *path, const struct fixture *fixture,
                struct error *error);
bool trace_close(struct trace *trace, struct error *error);

void trace_command(struct trace *trace, uint8_t opcode, const uint8_t *data, size_t length);

/* These two become comments. */
void trace_read(struct trace *trace, uint8_t opcode, const uint8_t *data, size_t length);
void trace_note(struct trace *trace, const char *format, ...) PRINTF_LIKE(2, 3);

/* A read whose data come later. Settling writes it if they came, and what followed it. */
void trace_question(struct trace *trace, uint8_t opcode, const uint8_t *data, size_t length);
void trace_settle(struct trace *trace, bool answered);

/* So that the file is of use after a crash. */
void trace_flush(struct trace *trace);

#endif
