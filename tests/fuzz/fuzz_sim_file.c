/* The simulator's file: as it is, and with its checksum mended so that the fields are reached. */
#include <stdlib.h>
#include <string.h>

#include "programmer/sim/state.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Whatever opens must be usable, and must save as something that opens. */
static void use(const uint8_t *file, size_t size)
{
    struct error error = {0};
    struct buffer saved = {0};
    struct sim *sim = sim_state_decode(file, size, &error);

    if (!sim)
        return;
    free(sim_screenshot_rgb(sim, &error));
    sim_otp_draws(sim);
    if (sim_state_encode(sim, &saved, &error)) {
        struct sim *again = sim_state_decode(saved.data, saved.length, &error);

        if (!again || memcmp(sim_otp(again), sim_otp(sim), sizeof(struct sim_otp)) != 0)
            abort();
        sim_free(again);
    }
    buffer_free(&saved);
    sim_free(sim);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    uint8_t *mended = size / 2 >= SIM_SEAL_BYTES ? malloc(size) : NULL;

    use(data, size);
    if (mended) {
        memcpy(mended, data, size);
        sim_state_seal(mended, size / 2);
        use(mended, size);
    }
    free(mended);
    return 0;
}
