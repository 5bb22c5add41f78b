#include "programmer/link/trace.h"

#include <errno.h>
#include <string.h>

#include "formats/base/file.h"
#include "lutlib/base/names.h"

static bool fail_to_write(const struct trace *trace, struct error *error)
{
    error_set(error, STATUS_USAGE, NO_PLACE, "cannot write the trace: %s", strerror(errno));
    error_name_file(error, trace->path);
    return false;
}

bool trace_open(struct trace *trace, const char *path, const struct fixture *fixture,
                struct error *error)
{
    *trace = (struct trace){.path = path};
    if (!path)
        return true;
    if (strcmp(path, "-") == 0)
        return FAIL(error, STATUS_USAGE, "standard output is for results; give the trace a file");
    trace->file = fopen(path, "we");
    if (!trace->file)
        return fail_to_write(trace, error);
    trace->is_vcd = names_equal(path_extension(path), "vcd");
    if (trace->is_vcd)
        vcd_start(&trace->vcd, trace->file, fixture);
    return true;
}

bool trace_close(struct trace *trace, struct error *error)
{
    if (!trace->file)
        return true;

    bool failed = ferror(trace->file);
    failed |= fclose(trace->file) != 0;
    trace->file = NULL;
    return !failed || fail_to_write(trace, error);
}

static void put_line(struct trace *trace, const char *lead, uint8_t opcode, const uint8_t *data,
                     size_t length)
{
    if (!trace->file || trace->is_vcd)
        return;
    fprintf(trace->file, "%s%02x:", lead, opcode);
    for (size_t i = 0; i < length; i++)
        fprintf(trace->file, " %02x", data[i]);
    fputc('\n', trace->file);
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

    if (!trace->file || trace->is_vcd)
        return;
    fputs("# ", trace->file);
    va_start(arguments, format);
    vfprintf(trace->file, format, arguments);
    va_end(arguments);
    fputc('\n', trace->file);
}

void trace_flush(struct trace *trace)
{
    if (trace->file)
        fflush(trace->file);
}
