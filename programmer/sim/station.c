/* The fixture around the socket: the supply switch, the start button and the lamps. */
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "programmer/sim/adapter.h"

static bool is_driven(const struct sim *sim, unsigned pin, bool level)
{
    return pin < SIM_PIN_COUNT && sim->pins.outputs >> pin & 1 &&
           (sim->pins.values >> pin & 1) == level;
}

static void check_nothing_feeds(struct sim *sim)
{
    const struct sim_wiring *wiring = &sim->bench.wiring;
    const uint8_t pins[] = {SIM_PIN_SCK, SIM_PIN_OUT, wiring->cs_pin, wiring->dc_pin,
                            wiring->reset_pin};

    if (sim->bench.vpp_on && sim->pins.outputs)
        sim_bench_violation(&sim->bench, "VPP is on while the panel has no supply");
    for (size_t i = 0; i < ARRAY_SIZE(pins); i++)
        if (is_driven(sim, pins[i], true))
            sim_bench_violation(&sim->bench, "pin %u feeds a panel that has no supply", pins[i]);
}

bool sim_station_follow(struct sim *sim)
{
    const struct sim_wiring *wiring = &sim->bench.wiring;
    struct sim_station *station = &sim->station;
    bool is_unpowered = wiring->power_pin != SIM_NO_PIN &&
                        !is_driven(sim, wiring->power_pin, !wiring->power_active_low);

    for (enum sim_lamp lamp = 0; lamp < SIM_LAMP_COUNT; lamp++)
        station->is_lit[lamp] = is_driven(sim, wiring->lamp_pins[lamp], true);
    if (is_unpowered && !station->is_unpowered) {
        sim_fuses_interrupt(&sim->panel);
        sim_panel_power_up(&sim->panel, SIM_NEVER_RESET);
        sim->panel.serial = (struct sim_serial){0};
    }
    station->is_unpowered = is_unpowered;
    if (is_unpowered)
        check_nothing_feeds(sim);
    return !is_unpowered;
}

void sim_station_read_button(struct sim *sim, const char *path)
{
    char name[PATH_MAX + sizeof(".start")];

    if (sim->bench.wiring.start_pin == SIM_NO_PIN)
        return;
    snprintf(name, sizeof(name), "%s.start", path);
    sim->station.start_is_down = access(name, F_OK) == 0;
}

bool sim_station_log(const struct sim *sim, const struct sim_station *before, const char *path,
                     struct error *error)
{
    static const char *const lamp_names[SIM_LAMP_COUNT] = {"busy", "pass", "fail"};
    const struct sim_station *now = &sim->station;
    char name[PATH_MAX + sizeof(".signals")];

    if (now->is_unpowered == before->is_unpowered &&
        memcmp(now->is_lit, before->is_lit, sizeof(now->is_lit)) == 0)
        return true;
    snprintf(name, sizeof(name), "%s.signals", path);

    FILE *log = fopen(name, "ae");
    if (log) {
        fputs(now->is_unpowered ? "off" : "on", log);
        for (enum sim_lamp lamp = 0; lamp < SIM_LAMP_COUNT; lamp++)
            if (now->is_lit[lamp])
                fprintf(log, " %s", lamp_names[lamp]);
        fputc('\n', log);
    }
    return (log && fclose(log) == 0) ||
           FAIL(error, STATUS_USAGE, "cannot write %s: %s", name, strerror(errno));
}
