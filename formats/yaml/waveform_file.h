/* The waveform file, in both directions. docs/format.md describes it. */
#ifndef FORMATS_YAML_WAVEFORM_FILE_H
#define FORMATS_YAML_WAVEFORM_FILE_H

#include "lutlib/model/document.h"

#define WAVEFORM_FILE_MAX_DOCUMENTS 8

/*
 * Reads the file and compiles every band. A target that the document already has overrides the
 * file's. `sets` holds NAME=VALUE texts and ends with NULL; `path` locates the file's panel file.
 */
bool waveform_file_compile(const char *path, const uint8_t *bytes, size_t length,
                           const char *const sets[], struct document *document,
                           struct findings *notes, struct error *error);

/* YAML that compiles to the document's programs again, a YAML document for each waveform. */
bool waveform_file_write(struct buffer *out, const struct document *document, struct error *error);

/* The same, with a let for each length and each repeat that recurs. */
bool waveform_file_write_with_lets(struct buffer *out, const struct document *document,
                                   struct error *error);

/* The top-level keys for the settings that are given. */
void waveform_file_put_settings(struct buffer *out, const struct value settings[SETTING_COUNT]);

/* A YAML scalar that reads back as this text. */
void waveform_file_put_text(struct buffer *out, const char *text);

#endif
