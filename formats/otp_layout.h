/* The `otp_layout` key of a panel file. */
#ifndef FORMATS_OTP_LAYOUT_H
#define FORMATS_OTP_LAYOUT_H

#include "formats/yaml_tree.h"
#include "lutlib/controller.h"
#include "lutlib/otp_layout.h"

/* A NULL node leaves the layout alone. */
bool otp_layout_read(const struct node *node, const struct controller *controller,
                     struct otp_layout *layout, struct error *error);

#endif
