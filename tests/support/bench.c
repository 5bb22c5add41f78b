#include "tests/support/bench.h"

#include "formats/yaml/target.h"
#include "tests/support/testing.h"

/* A slow hub: waits then take few polls. */
#define ROUND_TRIP_US 6000

#define REFRESHES_OF_FIRST_BAND 2

/* A port in front of the simulator's, for what happens on the host's side. */
struct tap {
    struct port inner;
    struct bench *bench;
    uint32_t writes;
    atomic_int stop;
};

/* Every band after a burn is timed as the first is, so the rest count as one long wait. */
static bool times_later_band(const struct tap *tap, const struct sim *sim)
{
    struct sim_counters counters = sim_counters(sim);

    return otp_panel_layout(tap->bench->target) && counters.burns > 0 &&
           counters.refreshes > REFRESHES_OF_FIRST_BAND;
}

static bool tap_write(void *context, const uint8_t *bytes, size_t length, struct error *error)
{
    struct tap *tap = context;
    const struct sim *sim = sim_of_port(&tap->inner);
    uint32_t polls = sim_counters(sim).polls;

    if (++tap->writes == tap->bench->stop_after)
        tap->stop = 1;
    if (tap->writes == tap->bench->failing_write)
        return FAIL(error, STATUS_NO_DEVICE, "a USB write failed");

    bool ok = tap->inner.write(tap->inner.context, bytes, length, error);
    buffer_put(&tap->bench->waits, (sim_counters(sim).polls > polls && !sim_vpp_is_on(sim)) ||
                                       times_later_band(tap, sim));
    return ok;
}

static bool tap_read(void *context, uint8_t *bytes, size_t capacity, size_t *length,
                     struct error *error)
{
    const struct port *inner = &((struct tap *)context)->inner;

    return inner->read(inner->context, bytes, capacity, length, error);
}

static uint64_t tap_pause(void *context, uint32_t duration_us)
{
    const struct port *inner = &((struct tap *)context)->inner;

    return inner->pause(inner->context, duration_us);
}

static bool tap_close(void *context, struct error *error)
{
    const struct port *inner = &((struct tap *)context)->inner;

    return inner->close(inner->context, error);
}

struct bench *bench_new(const char *panel)
{
    struct bench *bench = calloc(1, sizeof(*bench));

    require(bench);
    assert_succeeds(target_find_panel(panel, NULL, &bench->arena, &bench->target, &bench->error),
                    &bench->error);
    return bench;
}

void bench_free(struct bench *bench)
{
    payload_free(&bench->payload);
    buffer_free(&bench->waits);
    arena_free(&bench->arena);
    free(bench);
}

struct sim_options bench_sim_options(const struct bench *bench, bool factory)
{
    const struct panel *panel = bench->target.panel;
    struct sim_options options =
        sim_default_options(panel->controller->name, panel->name, panel->width, panel->height);

    options.mount.is_known = true;
    for (size_t i = 0; i < panel->setup.count; i++)
        sim_mount_to_suit(&options, panel->setup.writes[i].opcode, panel->setup.writes[i].data,
                          panel->setup.writes[i].length);
    options.factory = factory;
    options.round_trip_us = ROUND_TRIP_US;
    return options;
}

struct sim *bench_new_sim(const struct bench *bench, bool factory)
{
    struct sim_options options = bench_sim_options(bench, factory);
    struct error error;
    struct sim *sim = sim_new(&options, &error);

    assert_succeeds(sim, &error);
    return sim;
}

void bench_set_fault(struct sim *sim, const char *fault)
{
    struct sim_faults faults = {0};
    struct error error;

    assert_succeeds(!fault || sim_faults_add(&faults, fault, &error), &error);
    sim_set_faults(sim, &faults);
}

bool bench_try_order(struct bench *bench, struct order order)
{
    struct input_options options = {.target = bench->target};
    struct burn_request *request = &bench->request;
    const char *paths[] = {order.waveform, order.partial};

    payload_free(&bench->payload);
    *request = (struct burn_request){
        .payload = order.waveform ? &bench->payload : NULL,
        .vcom = order.vcom_mv ? VCOM_GIVEN : VCOM_NOT_REQUESTED,
        .vcom_mv = order.vcom_mv,
        .id.length = order.id ? strlen(order.id) : 0,
        .no_readback = order.bank_state != BANK_STATE_UNKNOWN,
        .bank_states.of = {order.bank_state, order.bank_state},
    };
    if (order.sensed)
        request->vcom = VCOM_SENSED_BY_CHIP;
    if (order.id)
        memcpy(request->id.bytes, order.id, request->id.length);
    return !order.waveform || payload_read(&bench->payload, paths, order.partial ? 2 : 1, &options,
                                           NULL, &bench->error);
}

void bench_order(struct bench *bench, struct order order)
{
    assert_succeeds(bench_try_order(bench, order), &bench->error);
}

enum status bench_run(struct bench *bench, struct sim *sim)
{
    struct tap tap = {.bench = bench};
    struct port port = {&tap, FTDI_FT232H, tap_write, tap_read, tap_pause, tap_close};
    struct device_options options = {"sim:memory", bench->target.panel, .stop = &tap.stop};
    struct sim_wiring wiring = sim_default_wiring();
    struct error *error = &bench->error;
    struct burn burn = {.request = bench->request};
    struct error later;

    *error = (struct error){0};
    bench->plan.verified = false;
    buffer_truncate(&bench->waits, 0);
    if (!burn_admit(&options, &bench->request, false, error))
        return error->status;
    assert_succeeds(sim_connect(sim, &wiring, &tap.inner, error), error);

    struct device *device = device_open_port(&options, port, error);
    bool ok = device && burn_run(device, &burn, &(struct burn_client){0}, error);
    bench->plan = burn.plan;
    ok = device_close(device, ok ? error : &later) && ok;
    return ok ? STATUS_OK : error->status;
}

void bench_burn(struct bench *bench, struct sim *sim, struct order order)
{
    bench_order(bench, order);
    assert_succeeds(bench_run(bench, sim) == STATUS_OK, &bench->error);
}
