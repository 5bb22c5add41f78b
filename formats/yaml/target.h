/* Finding a controller or a panel by what the user typed. */
#ifndef FORMATS_YAML_TARGET_H
#define FORMATS_YAML_TARGET_H

#include "lutlib/base/arena.h"
#include "lutlib/base/buffer.h"
#include "lutlib/model/panel.h"

/*
 * `name` is a controller, a built-in panel or the path of a panel file, which is relative to the
 * file `named_in` unless that is NULL. The arena owns the panel.
 */
bool target_find(const char *name, const char *named_in, struct arena *arena, struct target *target,
                 struct error *error);

/* The same, but a bare controller is an error. */
bool target_find_panel(const char *name, const char *named_in, struct arena *arena,
                       struct target *target, struct error *error);

/* Appends the text of the panel file that target_find_panel() has read for this name. */
bool target_panel_text(const char *name, struct buffer *text, struct error *error);

/* A controller only. */
bool target_find_controller(const char *name, struct target *target, struct error *error);

/* Ends with NULL. */
extern const char *const built_in_panel_names[];

/* The panel's name if there is one, otherwise the controller's. */
const char *target_name(struct target target);

#endif
