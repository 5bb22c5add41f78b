/* The band that the page shows, as `compile` and `show` write it, for the browser to download. */
#ifndef TOOLS_WORKBENCH_EXPORT_H
#define TOOLS_WORKBENCH_EXPORT_H

/* Ends with NULL. */
extern const char *const export_format_names[];

#endif
