#include "programmer/link/trace.h"

#include <string.h>

#include "formats/base/file.h"
#include "lutlib/base/names.h"

#define READ_LEAD "# read "
#define NOTE_SIZE 200

bool trace_open(struct trace *trace, const char *path, const struct fixture *fixture,
                struct error *error)
{
    *trace = (struct trace){0};
    if (!path)
        return true;
    if (strcmp(path, "-") == 0)
        return FAIL(error, STATUS_USAGE, "standard output is for results; give the trace a file");
    if (!log_file_open(&trace->log, path, error))
        return false;
    trace->is_vcd = names_equal(path_extension(path), "vcd");
    if (trace->is_vcd)
        vcd_start(&trace->vcd, trace->log.stream, fixture);
    return true;
}

bool trace_close(struct trace *trace, struct error *error)
{
    trace_settle(trace, false);
    return log_file_close(&trace->log, error);
}

static bool is_logging(const struct trace *trace)
{
    return trace->log.stream && !trace->is_vcd;
}

static void put_line(struct buffer *out, const char *lead, uint8_t opcode, const uint8_t *data,
                     size_t length)
{
    buffer_printf(out, "%s%02x:%s", lead, opcode, length > 0 ? " " : "");
    buffer_put_hex(out, data, length);
    buffer_put(out, '\n');
}

void trace_settle(struct trace *trace, bool answered)
{
    const char *held = buffer_text(&trace->held);
    struct buffer text = {0};
    size_t done = 0;

    for (size_t i = 0; answered && i < trace->question_count; i++) {
        const struct trace_question *question = &trace->questions[i];

        buffer_append(&text, held + done, question->at - done);
        put_line(&text, READ_LEAD, question->opcode, question->data, question->length);
        done = question->at;
    }
    if (is_logging(trace))
        fprintf(trace->log.stream, "%s%s%s", buffer_text(&text), held + done,
                text.failed || trace->held.failed ? "\n# lines were lost: out of memory\n" : "");
    trace->question_count = 0;
    buffer_free(&trace->held);
    buffer_free(&text);
}

static void end_line(struct trace *trace)
{
    if (trace->question_count == 0)
        trace_settle(trace, false);
}

void trace_command(struct trace *trace, uint8_t opcode, const uint8_t *data, size_t length)
{
    if (!is_logging(trace))
        return;
    put_line(&trace->held, "", opcode, data, length);
    end_line(trace);
}

void trace_read(struct trace *trace, uint8_t opcode, const uint8_t *data, size_t length)
{
    if (!is_logging(trace))
        return;
    put_line(&trace->held, READ_LEAD, opcode, data, length);
    end_line(trace);
}

void trace_question(struct trace *trace, uint8_t opcode, const uint8_t *data, size_t length)
{
    if (is_logging(trace) && trace->question_count < ARRAY_SIZE(trace->questions))
        trace->questions[trace->question_count++] =
            (struct trace_question){trace->held.length, opcode, data, length};
}

void trace_note(struct trace *trace, const char *format, ...)
{
    char text[NOTE_SIZE];
    va_list arguments;

    if (!is_logging(trace))
        return;
    va_start(arguments, format);
    message_format(text, sizeof(text), format, arguments);
    va_end(arguments);
    buffer_printf(&trace->held, "# %s\n", text);
    end_line(trace);
}

void trace_flush(struct trace *trace)
{
    if (trace->log.stream)
        fflush(trace->log.stream);
}
