/* OTP images. An image is one bank; a dump is every bank in address order. */
#ifndef LUTLIB_OTP_OTP_H
#define LUTLIB_OTP_OTP_H

#include "lutlib/model/document.h"
#include "lutlib/model/otp_map.h"

#define OTP_DISPLAY_OPTION_OPCODE 0x37
#define OTP_DISPLAY_OPTION_BYTES 10

/* Fails, in words for the user, if the chip has no map. */
bool otp_require_map(const struct controller *controller, struct error *error);

/* The map's layout or else the panel's; NULL if there is neither. It has the user ID's place. */
const struct otp_layout *otp_layout_of(struct target target);

/* Fails, in words for the user, where otp_layout_of() gives NULL. */
bool otp_require_layout(struct target target, struct error *error);

/* The layout if it comes from the panel file, and so may be wrong; otherwise NULL. */
const struct otp_layout *otp_panel_layout(struct target target);

/* Whether the layout comes with the factory's bank, which images patch. */
bool otp_is_learned(struct target target);

/* Whether slots have a place for the setting that is more than a candidate. */
bool otp_is_proved(struct target target, enum setting setting);

/* The map's place for a user ID, in the dump. Empty if it has none, or the layout gives one. */
struct otp_area otp_spare_id(struct target target);

enum otp_form {
    OTP_FORM_NONE,
    OTP_FORM_IMAGE, /* also the dump of a chip with one bank */
    OTP_FORM_DUMP,
};

/* OTP_FORM_NONE too if the chip has no map. */
enum otp_form otp_form_of(const struct controller *controller, size_t length);

/* The bank of an image or dump that the chip would use; -1 if none has its check code. */
int otp_live_bank(const struct otp_map *map, const uint8_t *bytes, size_t length);

/* The live bank, or failing that the first one that is not blank, or else 0. */
size_t otp_main_bank(const struct otp_map *map, const uint8_t *bytes, size_t length);

/* The VCOM byte of each slot that the bank's ranges or boundaries use. Returns how many. */
size_t otp_vcom_offsets(struct target target, const uint8_t *bank, size_t offsets[OTP_MAX_SLOTS]);

/* Whether the bank has settings for a waveform that is built into the chip. */
bool otp_has_built_in_vcom(const struct otp_map *map, const uint8_t *bank);

/* Where an image's VCOM comes from. If its slots differ, the last of these that applies. */
enum otp_vcom {
    OTP_VCOM_NONE,     /* the slots hold no VCOM */
    OTP_VCOM_OVERRIDE, /* otp_build()'s argument */
    OTP_VCOM_WAVEFORM,
    OTP_VCOM_CLONED,  /* as the image or dump had it, or might have if its layout is unknown */
    OTP_VCOM_DEFAULT, /* the panel file's or the chip's, which a burn must refuse */
};

struct otp_image {
    struct target target;
    uint8_t bytes[OTP_MAX_BANK_BYTES];
    size_t length;
    enum otp_vcom vcom;
    struct waveform_version version; /* also in `bytes`, if the chip keeps it there */
    bool cloned;
    uint64_t mode2_slots; /* bit per slot that belongs to display mode 2 */
    bool modes_are_guess; /* a clone's, unless otp_read() was told them */
};

struct otp_source {
    const struct document *document;
    const char *path;       /* for errors; may be NULL */
    struct findings *notes; /* may be NULL */
};

/*
 * One bank from waveforms for one chip. `vcom` replaces theirs unless it is VALUE_ABSENT. What a
 * slot needs and a waveform leaves out comes from the panel, and what a slot has no room for is
 * left to the driver; each gets a note.
 *
 * A lone document that was read from an image or dump is cloned instead: its main bank as it is,
 * user ID included, with the maker's area blank. That needs no layout unless `vcom` is given.
 */
bool otp_build(const struct otp_source *sources, size_t count, struct value vcom,
               struct otp_image *image, struct error *error);

/* Between a bit per slot and the data of SSD command 0x37, whose other bits are left alone. */
void otp_display_option_put(uint8_t option[OTP_DISPLAY_OPTION_BYTES], uint64_t mode2_slots);
uint64_t otp_display_option_slots(const uint8_t option[OTP_DISPLAY_OPTION_BYTES]);

/* Whether the bank has two runs of slots over the same temperatures, as a full and a partial are.
 */
bool otp_needs_display_modes(const struct otp_map *map, const uint8_t *bank);

/* Ping-pong makes the new image the old one after each update in display mode 2. */
bool otp_display_option_has_ping_pong(const uint8_t option[OTP_DISPLAY_OPTION_BYTES]);
void otp_display_option_set_ping_pong(uint8_t option[OTP_DISPLAY_OPTION_BYTES]);

struct otp_slots_text {
    char text[128];
};

/* "0-2, 6" or "none". */
struct otp_slots_text otp_slots_text(uint64_t slots);

/*
 * Reads an image or a dump's main bank into a document whose target is set: an entry for each run
 * of temperatures that selects one slot. `mode` may be MODE_UNKNOWN. With `mode2_slots` NULL the
 * display modes are inferred, with a note. document->otp is set even if this fails.
 *
 * A blank bank, or one whose layout is unknown, is no failure but gives no entries.
 */
bool otp_read(const uint8_t *bytes, size_t length, enum mode mode, const uint64_t *mode2_slots,
              struct document *document, struct findings *notes, struct error *error);

/*
 * For a document that otp_read() has left without entries for want of a layout: searches its bytes
 * for one, and reads them by that. `description` gets lines of text on what was inferred.
 */
bool otp_infer(struct document *document, enum mode mode, struct buffer *description,
               struct error *error);

/* Whether the document was read from an image whose slots have display modes. */
bool otp_has_display_modes(const struct document *document);

/* Reads such a document's image again, with the modes that a display option gives its slots. */
bool otp_read_again(struct document *document, enum mode mode,
                    const uint8_t option[OTP_DISPLAY_OPTION_BYTES], struct findings *notes,
                    struct error *error);

/* For users of the entries: fails, saying why, if otp_read() gave none. True of other documents. */
bool otp_require_entries(const struct document *document, struct error *error);

/* Notes the bytes of the image or dump that building from its entries would not give back. */
void otp_note_losses(const struct document *document, struct findings *notes);

/* Lines of text: each bank's state, and its check code, version, boundaries and defaults. */
void otp_describe_header(struct buffer *out, const struct otp_map *map, const uint8_t *bytes,
                         size_t length);

/* Whether the chip's tables are of the kind that otp_describe_tables() looks for. */
bool otp_can_find_tables(const struct controller *controller);

/* Lines of text: where runs of plausible six-byte groups lie, and the strides between them. */
void otp_describe_tables(struct buffer *out, const uint8_t *bytes, size_t length);

#endif
