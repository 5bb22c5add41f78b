#include "programmer/line/reason.h"

#include <string.h>

#define VPP_WARNING "VPP MAY STILL BE ON" /* as the bus words it */

static const struct {
    const char *cause;
    const char *words;
    bool always; /* the message tells of bytes and steps, which an operator cannot act on */
} reasons[] = {
    {CAUSE_PANEL, "no panel or the wrong one; seat it again", true},
    {CAUSE_LINK, "the adapter was lost; check its cable", true},
    {CAUSE_READ, "the panel could not be read; seat it again", true},
    {CAUSE_VCOM_MEASURE, "VCOM could not be measured", true},
    {CAUSE_BURN, "did not verify; set the panel aside", true},
    {CAUSE_PATTERN, "the panel did not draw; set it aside", true},
    {CAUSE_STOPPED, "load the panel again", true},
    {CAUSE_VCOM_LIMITS, "VCOM is out of limits", false},
    {CAUSE_VCOM_SPREAD, "VCOM is unsteady", false},
    {CAUSE_VCOM_DRIFT, "VCOM has drifted", false},
    {CAUSE_EXPECT, "it is from another lot; set it aside", false},
    {CAUSE_HOOK, "the job's hook failed it; set it aside", false},
    {CAUSE_ID, "the ID is not this panel's to have; set it aside", false},
    {CAUSE_REFUSED, "nothing was burned; set the panel aside", false},
};

/* A message is its cause, then a semicolon and its mend. The cause serves if it is short. */
struct brief_reason reason_in_brief(const struct record *record)
{
    struct brief_reason brief = {"see the ledger"};
    size_t clause = strcspn(record->message, ";");
    bool clause_serves = clause < sizeof(brief.text);

    for (size_t i = 0; i < ARRAY_SIZE(reasons); i++) {
        if (strcmp(reasons[i].cause, record->cause) == 0) {
            RECORD_SET(brief.text, reasons[i].words);
            clause_serves &= !reasons[i].always;
        }
    }
    if (clause_serves)
        snprintf(brief.text, sizeof(brief.text), "%.*s", (int)clause, record->message);
    if (strstr(record->message, VPP_WARNING))
        RECORD_SET(brief.text, VPP_WARNING "; switch it off before touching the panel");
    return brief;
}
