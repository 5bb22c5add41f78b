/* The few macros that every layer uses. */
#ifndef LUTLIB_BASE_MACROS_H
#define LUTLIB_BASE_MACROS_H

#define ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define PLURAL(count) ((count) == 1 ? "" : "s")
#define PRINTF_LIKE(format_at, first_at) __attribute__((format(printf, format_at, first_at)))

#endif
