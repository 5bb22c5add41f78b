#include "programmer/link/trace.h"

#include <string.h>

#include "formats/base/file.h"
#include "lutlib/base/names.h"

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
    return log_file_close(&trace->log, error);
}

static void put_line(struct trace *trace, const char *lead, uint8_t opcode, const uint8_t *data,
                     size_t length)
{
    if (!trace->log.stream || trace->is_vcd)
        return;
    fprintf(trace->log.stream, "%s%02x:", lead, opcode);
    for (size_t i = 0; i < length; i++)
        fprintf(trace->log.stream, " %02x", data[i]);
    fputc('\n', trace->log.stream);
}

void trace_command(struct trace *trace, uint8_t opcode, const uint8_t *data, size_t length)
{
    put_line(trace, "", opcode, data, length);
}

void trace_read(struct trace *trace, uint8_t opcode, const uint8_t *data, size_t length)
{
    put_line(trace, "# read ", opcode, data, length);
}

void trace_note(struct trace *trace, const char *format, ...)
{
    va_list arguments;

    if (!trace->log.stream || trace->is_vcd)
        return;
    fputs("# ", trace->log.stream);
    va_start(arguments, format);
    vfprintf(trace->log.stream, format, arguments);
    va_end(arguments);
    fputc('\n', trace->log.stream);
}

void trace_flush(struct trace *trace)
{
    if (trace->log.stream)
        fflush(trace->log.stream);
}
