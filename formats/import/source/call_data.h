/* The bytes that a call's arguments stand for. Each function also says in `call` what it met. */
#ifndef FORMATS_IMPORT_SOURCE_CALL_DATA_H
#define FORMATS_IMPORT_SOURCE_CALL_DATA_H

#include "formats/import/source/calls.h"

/* A list that is written out, or the name of an array. */
bool call_take_list(const struct caller *caller, struct phrase argument, struct call *call,
                    struct buffer *data);

/* All the arguments after any opcode. False if some are known only while the program runs. */
bool call_take_data(const struct caller *caller, struct phrase rest, struct call *call,
                    struct buffer *data);

#endif
