/* The controller that a devicetree names. */
#ifndef FORMATS_IMPORT_COMPATIBLE_H
#define FORMATS_IMPORT_COMPATIBLE_H

#include "formats/import/source/source.h"
#include "lutlib/base/findings.h"
#include "lutlib/model/controller.h"

/*
 * Sets `*controller` if it is NULL and the `compatible` properties name just one. Otherwise it
 * only notes a disagreement.
 */
bool compatible_settle(const struct source *source, const struct controller **controller,
                       struct findings *notes, struct error *error);

#endif
