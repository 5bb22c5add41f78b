/* Why a unit failed: the causes that the ledger counts, and the few words that an operator gets. */
#ifndef PROGRAMMER_LINE_REASON_H
#define PROGRAMMER_LINE_REASON_H

#include "programmer/ledger/record.h"

#define CAUSE_PANEL "panel"
#define CAUSE_LINK "link"
#define CAUSE_READ "read"
#define CAUSE_ID "id"
#define CAUSE_VCOM_MEASURE "vcom-measure"
#define CAUSE_VCOM_LIMITS "vcom-limits"
#define CAUSE_VCOM_SPREAD "vcom-spread"
#define CAUSE_VCOM_DRIFT "vcom-drift"
#define CAUSE_GOLDEN "golden"
#define CAUSE_EXPECT "expect"
#define CAUSE_HOOK "hook"
#define CAUSE_REFUSED "refused"
#define CAUSE_SERIALS "serials"
#define CAUSE_LEDGER "ledger"
#define CAUSE_CENTRE "centre"
#define CAUSE_BURN "burn"
#define CAUSE_PATTERN "pattern"
#define CAUSE_STOPPED "stopped"

struct brief_reason {
    char text[72];
};

/* Of a record that failed. */
struct brief_reason reason_in_brief(const struct record *record);

#endif
