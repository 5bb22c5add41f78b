/* Takes commands and their data through the family's table. */
#include "programmer/sim/panel.h"

#define MARGINAL_HZ 2000000
#define MARGINAL_RARITY 256

static const struct sim_command *find_command(const struct sim_panel *panel, uint8_t opcode)
{
    const struct sim_family *family = panel->chip->family;

    for (size_t i = 0; i < family->command_count; i++) {
        const struct sim_command *command = &family->commands[i];

        if (command->opcode == opcode && sim_panel_has(panel, command))
            return command;
    }
    return NULL;
}

static bool is_listening(struct sim_panel *panel)
{
    static const char *const deafness[] = {
        [SIM_NEVER_RESET] = "before its first hardware reset",
        [SIM_IN_RESET] = "with RES# low",
        [SIM_ASLEEP] = "in deep sleep",
    };

    if (deafness[panel->wakefulness])
        sim_bench_violation(panel->bench, "the %s was spoken to %s", panel->chip->name,
                            deafness[panel->wakefulness]);
    return panel->wakefulness == SIM_AWAKE;
}

static bool is_free(struct sim_panel *panel)
{
    unsigned during = panel->command->during | panel->chip->family->listens_during;

    return sim_require(panel, (during & panel->work) || !sim_panel_is_working(panel),
                       "came while the chip was busy");
}

static void run_if_complete(struct sim_panel *panel)
{
    if (panel->command->run && panel->data_count == panel->command->least)
        panel->command->run(panel);
}

void sim_decoder_command(struct sim_panel *panel, uint8_t opcode)
{
    const struct sim_command *last = panel->command;

    if (!is_listening(panel))
        return;
    if (last && panel->data_count < last->least)
        sim_bench_violation(panel->bench, "command 0x%02X got %zu of its %u data bytes",
                            last->opcode, panel->data_count, last->least);
    panel->command = find_command(panel, opcode);
    panel->command_at = panel->bench->now;
    panel->data_count = 0;
    if (!panel->command)
        sim_bench_violation(panel->bench, "the %s has no command 0x%02X", panel->chip->name,
                            opcode);
    else if (is_free(panel))
        run_if_complete(panel);
    else
        panel->command = NULL;
}

static uint8_t with_noise(struct sim_panel *panel, uint8_t byte, uint32_t rarity)
{
    if (sim_panel_random(panel) % rarity != 0)
        return byte;
    return byte ^ (uint8_t)(1 << sim_panel_random(panel) % 8);
}

/* A byte of a picture, a LUT or an image to burn. */
static uint8_t as_it_arrives(struct sim_panel *panel, uint8_t byte)
{
    if (sim_has_fault(panel, SIM_WRITE_NOISE))
        byte = with_noise(panel, byte, sim_fault_number(panel, SIM_WRITE_NOISE));
    if (sim_has_habit(panel, SIM_MARGINAL_WRITES) && panel->serial.cycle * MARGINAL_HZ < SIM_SECOND)
        byte = with_noise(panel, byte, MARGINAL_RARITY);
    return byte;
}

void sim_decoder_take(struct sim_panel *panel, uint8_t byte)
{
    const struct sim_command *command = panel->command;
    size_t index = panel->data_count;

    if (!is_listening(panel))
        return;
    if (!command) {
        sim_bench_violation(panel->bench, "data came without a command");
        return;
    }
    if (index >= command->most) {
        sim_require(panel, panel->chip->family->ignores_surplus_data, "got too many data bytes");
        return;
    }
    if (command->take)
        command->take(panel, index, as_it_arrives(panel, byte));
    else
        panel->logic.registers[command->opcode][index] = byte;
    panel->data_count++;
    run_if_complete(panel);
}

int sim_decoder_give(struct sim_panel *panel)
{
    int byte = is_free(panel) ? panel->command->give(panel, panel->data_count++) : SIM_FLOATING;

    if (byte != SIM_FLOATING && sim_has_fault(panel, SIM_READ_NOISE))
        return with_noise(panel, (uint8_t)byte, sim_fault_number(panel, SIM_READ_NOISE));
    return byte;
}

size_t sim_decoder_dummies(const struct sim_panel *panel)
{
    return sim_has_habit(panel, SIM_NO_DUMMY) ? 0 : 1;
}

uint8_t sim_decoder_dummy(struct sim_panel *panel)
{
    if (sim_has_habit(panel, SIM_BLANK_DUMMY))
        return panel->chip->family->blank_otp;
    return sim_has_habit(panel, SIM_DUMMY_A5) ? 0xa5 : (uint8_t)sim_panel_random(panel);
}

int sim_decoder_give_nothing(struct sim_panel *panel, size_t index)
{
    (void)panel;
    (void)index;
    return SIM_FLOATING;
}
