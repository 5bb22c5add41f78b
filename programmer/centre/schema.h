/* The centre's tables and functions. docs/centre.md says what each holds. */
#ifndef PROGRAMMER_CENTRE_SCHEMA_H
#define PROGRAMMER_CENTRE_SCHEMA_H

#define CENTRE_SCHEMA_VERSION 1

/* A script that any number of stations may run at once. */
extern const char centre_schema[];

#endif
