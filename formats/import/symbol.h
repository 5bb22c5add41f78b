/* The value of --symbol: [TABLE=][FUNCTION.]NAME[[FROM:TO]][@LINE]. */
#ifndef FORMATS_IMPORT_SYMBOL_H
#define FORMATS_IMPORT_SYMBOL_H

#include "formats/import/candidates.h"

struct symbol {
    const char *text; /* as typed */
    enum uc_table table;
    char name[256];
    bool heeds_case;
    uint32_t line; /* 0 for any */
    bool is_slice;
    size_t from;
    size_t to;
};

bool symbol_parse(const char *text, const struct source *source, struct symbol *symbol,
                  struct error *error);

bool symbol_names(const struct symbol *symbol, const struct array *array);
bool symbol_names_scope(const struct symbol *symbol, const struct array *array);

/* The one array that the symbol names, or the part of it. */
bool symbol_find(const struct symbol *symbol, const struct source *source, struct piece *piece,
                 struct error *error);

/* The shortest symbol that names only this array. */
void symbol_put(struct buffer *out, const struct source *source, const struct array *array);

/* Says why two arrays go by one name, and how to tell them apart. Returns false. */
bool symbol_fail_as_twins(const struct source *source, const struct array *first,
                          const struct array *second, struct error *error);

#endif
