#include "programmer/sim/chip.h"

#include <string.h>

const struct sim_chip *sim_chip_named(const char *name)
{
    const struct sim_chip *const families[] = {sim_ssd_chips, sim_uc_chips};

    for (size_t i = 0; i < ARRAY_SIZE(families); i++)
        for (const struct sim_chip *chip = families[i]; chip->name; chip++)
            if (strcmp(chip->name, name) == 0)
                return chip;
    return NULL;
}

void sim_mount_to_suit(struct sim_options *options, uint8_t opcode, const uint8_t *data,
                       size_t length)
{
    const struct sim_chip *chip = sim_chip_named(options->controller);
    uint8_t bytes[SIM_REGISTER_BYTES] = {0};

    memcpy(bytes, data, MIN(length, sizeof(bytes)));
    if (chip && length > 0)
        chip->family->turn_glass(chip, opcode, bytes, &options->mount);
}
