/* What the targets share. Each check aborts, which is how libFuzzer learns of a failure. */
#ifndef TESTS_FUZZ_FUZZING_H
#define TESTS_FUZZ_FUZZING_H

#include "lutlib/model/document.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

_Noreturn void fuzz_fail(const char *what, const char *detail);

/* Any byte picks one of the controllers. */
const struct controller *fuzz_controller(uint8_t choice);

/* A refusal must say why, with an exit code that blames the input. */
void fuzz_check_refusal(const struct error *error);

/* Whatever was read can be checked and drawn, and its YAML compiles to the same commands. */
void fuzz_check_document(const struct document *document);

#endif
