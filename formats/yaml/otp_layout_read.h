/* The `otp_layout` key of a panel file. */
#ifndef FORMATS_YAML_OTP_LAYOUT_READ_H
#define FORMATS_YAML_OTP_LAYOUT_READ_H

#include "formats/base/yaml_tree.h"
#include "lutlib/model/controller.h"
#include "lutlib/model/otp_layout.h"

/* A NULL node leaves the layout alone. */
bool otp_layout_read(const struct node *node, const struct controller *controller,
                     struct otp_layout *layout, struct error *error);

#endif
