#include "lutlib/model/registers.h"

#include <string.h>

bool register_writes_equal(const struct register_write *a, const struct register_write *b)
{
    return a && b && a->length == b->length && memcmp(a->data, b->data, a->length) == 0;
}

const struct register_write *registers_find(const struct registers *registers, uint8_t opcode)
{
    for (size_t i = 0; i < registers->count; i++)
        if (registers->writes[i].opcode == opcode)
            return &registers->writes[i];
    return NULL;
}

bool registers_set(struct registers *registers, const struct register_write *write,
                   struct error *error)
{
    const struct register_write *old = registers_find(registers, write->opcode);
    size_t index = old ? (size_t)(old - registers->writes) : registers->count;

    if (index == REGISTERS_MAX)
        return FAIL_AT(error, write->place,
                       "command 0x%02x is one more than the limit of %d different commands; keep "
                       "only those that the waveform needs",
                       write->opcode, REGISTERS_MAX);
    registers->writes[index] = *write;
    registers->count += !old;
    return true;
}
