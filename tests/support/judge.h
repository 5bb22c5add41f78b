/* The rules that a campaign holds each run to. A breach is printed and counted in the tally. */
#ifndef TESTS_SUPPORT_JUDGE_H
#define TESTS_SUPPORT_JUDGE_H

#include "tests/support/campaign.h"

/* Before any burn. A golden panel whose habit keeps it from being dumped counts as a refusal. */
void judge_start(struct campaign *campaign);

/* Runs the burn with no fault, and returns its exit code. */
enum status judge_sound(struct campaign *campaign, struct sim *sim, bool may_refuse);

/* Runs the burn, and if it fails, again with the fault mended. SIM_FAULT_COUNT is the host's. */
void judge_faulty(struct campaign *campaign, struct sim *sim, enum sim_fault fault);

#endif
