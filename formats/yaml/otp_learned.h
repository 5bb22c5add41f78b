/* What a learned otp_layout has beyond a hand-written one: the factory's bank, and what is proved.
 */
#ifndef FORMATS_YAML_OTP_LEARNED_H
#define FORMATS_YAML_OTP_LEARNED_H

#include "formats/base/yaml_tree.h"
#include "lutlib/otp/otp.h"

/* Each takes the otp_layout mapping: the first before its places are read, the second after. */
bool otp_factory_read(const struct node *node, const struct otp_map *map, struct otp_layout *layout,
                      struct error *error);
bool otp_proofs_read(const struct node *node, const struct controller *controller,
                     struct otp_layout *layout, struct error *error);

/* How one field was found, in words. */
struct otp_evidence {
    const char *field;
    char text[400];
};

/* The key `otp_layout`, for the end of a panel file. */
void otp_learned_write(struct buffer *out, const struct controller *controller,
                       const struct otp_layout *layout, const struct otp_evidence *evidence,
                       size_t evidence_count);

/* How a layout names a table, by its enum lane; ends with NULL. */
extern const char *const otp_table_names[];

#endif
