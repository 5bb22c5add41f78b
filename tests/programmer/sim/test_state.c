/* The simulator's file. */
#include <signal.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

#include "formats/base/file.h"
#include "programmer/sim/state.h"
#include "tests/support/sim_host.h"

#define PATH "panel.sim"
#define BURN_ID "22 80, 20, wait, vpp on, 38 ca fe 00 00 00 00 00 00 00 00, 36"

static void save_panel(bool factory, const char *fault)
{
    struct sim_options options = host_options("ssd1681", fault);
    struct error error;

    options.factory = factory;
    options.vcom_mv = -1500;
    options.temperature_c = -5;

    struct sim *sim = sim_new(&options, &error);
    assert_succeeds(sim && sim_save(sim, PATH, &error), &error);
    sim_free(sim);
}

static bool open_panel(struct port *port, struct error *error)
{
    struct sim_wiring wiring = sim_default_wiring();

    return sim_open(PATH, &wiring, port, error);
}

static struct host start_on_file(void)
{
    struct error error;
    struct port port;

    assert_succeeds(open_panel(&port, &error), &error);
    return host_on_port(&port, false);
}

static void close_port(struct host *host)
{
    assert_string_equal(sim_counters(host->sim).first_violation, "");
    assert_succeeds(host->port.close(host->port.context, &host->error), &host->error);
}

static struct sim *load(void)
{
    struct error error;
    struct sim *sim = sim_load(PATH, &error);

    assert_succeeds(sim, &error);
    return sim;
}

static struct buffer file_contents(void)
{
    struct buffer file = {0};
    struct error error;

    assert_succeeds(file_read(PATH, SIM_FILE_MAX_BYTES, &file, &error), &error);
    return file;
}

TEST(the_file_keeps_the_options_the_otp_and_the_picture)
{
    save_panel(true, "read-noise=900");

    struct host host = start_on_file();
    host_run(&host, "18 80, 24 7f, 22 f7, 20, wait," BURN_ID ", wait, vpp off");
    close_port(&host);

    host.sim = load();
    struct sim_options options = sim_describe(host.sim);
    assert_string_equal(options.controller, "ssd1681");
    assert_string_equal(options.panel_name, "test");
    assert_int_equal(options.vcom_mv, -1500);
    assert_int_equal(options.temperature_c, -5);
    assert_int_equal(options.faults.number[SIM_READ_NOISE], 900);
    assert_bytes(sim_otp(host.sim)->user_id, "ca fe");
    assert_int_equal(host_pixel(&host, 0, 0), HOST_BLACK);
    assert_int_equal(host_pixel(&host, 1, 0), HOST_WHITE);
    assert_false(sim_vpp_is_on(host.sim));
    sim_free(host.sim);
}

TEST(a_killed_host_leaves_its_burn_done_and_vpp_on)
{
    save_panel(false, NULL);

    pid_t child = fork();
    if (child == 0) {
        struct host host = start_on_file();

        host_run(&host, BURN_ID);
        raise(SIGKILL);
    }
    assert_int_equal(waitpid(child, NULL, 0), child);

    struct sim *sim = load();
    assert_bytes(sim_otp(sim)->user_id, "ca fe");
    assert_true(sim_vpp_is_on(sim));
    sim_free(sim);

    struct host host = start_on_file();
    assert_false(sim_vpp_is_on(host.sim));
    close_port(&host);
}

/* The second copy is written first. Whatever byte that stops at, the panel is the old or the new.
 */
TEST(a_write_that_stops_anywhere_leaves_a_whole_panel)
{
    save_panel(false, NULL);
    struct buffer file = file_contents();
    save_panel(true, NULL);
    struct buffer newer = file_contents();
    size_t half = file.length / 2;

    for (size_t written = 0; written < file.length; written++) {
        size_t at = (half + written) % file.length;
        struct error error;

        if (file.data[at] == newer.data[at])
            continue;
        file.data[at] = newer.data[at];

        struct sim *sim = sim_state_decode(file.data, file.length, &error);
        assert_succeeds(sim, &error);
        assert_int_equal(sim_otp_draws(sim), written >= half);
        sim_free(sim);
    }
    buffer_free(&file);
    buffer_free(&newer);
}

TEST(a_damaged_foreign_or_newer_file_is_named_as_such)
{
    save_panel(false, NULL);

    struct buffer file = file_contents();
    size_t half = file.length / 2;
    struct error error;

    assert_fails(sim_state_decode(file.data, file.length - 1, &error), &error, "damaged");
    assert_fails(sim_state_decode(file.data, 16, &error), &error, "damaged");
    assert_fails(sim_state_decode(file.data, 0, &error), &error, "not a simulated panel");
    file.data[200] ^= 1;
    file.data[half + 200] ^= 1;
    assert_fails(sim_state_decode(file.data, file.length, &error), &error, "damaged");
    file.data[strlen("epdprog panel\n")] = 3;
    sim_state_seal(file.data, half);
    assert_fails(sim_state_decode(file.data, file.length, &error), &error, "version 3");
    assert_int_equal(error.status, STATUS_INVALID);
    buffer_free(&file);
}

TEST(habits_and_later_faults_are_kept_by_name)
{
    struct sim_options options = host_options("ssd1681", "write-noise=77");
    struct error error;

    options.habits[SIM_SLOW_SDA] = true;

    struct sim *sim = sim_new(&options, &error);
    assert_succeeds(sim && sim_save(sim, PATH, &error), &error);
    sim_free(sim);
    sim = load();
    assert_memory_equal(sim_describe(sim).habits, options.habits, sizeof(options.habits));
    assert_int_equal(sim_describe(sim).faults.number[SIM_WRITE_NOISE], 77);
    sim_free(sim);

    struct buffer file = file_contents();
    size_t half = file.length / 2;
    file.data[half - SIM_SEAL_BYTES - sizeof(uint32_t) - 1] = 'x';
    sim_state_seal(file.data, half);
    assert_fails(sim_state_decode(file.data, file.length, &error), &error, "habit 'slow-sdx'");
    buffer_free(&file);
}

TEST(a_panel_with_nothing_new_is_written_in_the_first_format)
{
    save_panel(true, "stuck-bit");

    struct buffer file = file_contents();
    assert_int_equal(file.data[strlen("epdprog panel\n")], 1);
    buffer_free(&file);
}

TEST(a_second_user_is_turned_away)
{
    struct error error;
    struct port second;

    save_panel(false, NULL);

    struct host host = start_on_file();
    host_run(&host, BURN_ID ", wait, vpp off");
    assert_fails(open_panel(&second, &error), &error, "in use");
    assert_int_equal(error.status, STATUS_NO_DEVICE);
    close_port(&host);
}

TEST(the_path_is_the_socket)
{
    struct error error;
    struct port port;

    save_panel(false, NULL);

    struct host host = start_on_file();
    host_assert_reads(&host, 0x2d, "00 00");
    unlink(PATH);
    assert_fails(open_panel(&port, &error), &error, "epdprog sim new");
    host_run(&host, "reset");
    host_assert_reads(&host, 0x2d, "ff ff");
    save_panel(true, NULL);
    host_assert_reads(&host, 0x2d, "ff ff");
    host_run(&host, "reset");
    host_assert_reads(&host, 0x2d, "00 3c");
    close_port(&host);
}

TEST(a_fault_that_strikes_once_is_gone_from_the_file)
{
    save_panel(false, "unplug=3");

    struct host host = start_on_file();
    assert_false(sim_link_is_up(host.sim));
    close_port(&host);
    host = start_on_file();
    assert_true(sim_link_is_up(host.sim));
    close_port(&host);
}

static int enter_empty_folder(void **state)
{
    static char folder[] = "/tmp/epdwave-test-XXXXXX";

    *state = mkdtemp(folder);
    return *state ? chdir(folder) : -1;
}

static int remove_folder(void **state)
{
    unlink(PATH);
    return rmdir(*state);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_file_keeps_the_options_the_otp_and_the_picture),
        cmocka_unit_test(a_killed_host_leaves_its_burn_done_and_vpp_on),
        cmocka_unit_test(a_write_that_stops_anywhere_leaves_a_whole_panel),
        cmocka_unit_test(a_damaged_foreign_or_newer_file_is_named_as_such),
        cmocka_unit_test(habits_and_later_faults_are_kept_by_name),
        cmocka_unit_test(a_panel_with_nothing_new_is_written_in_the_first_format),
        cmocka_unit_test(a_second_user_is_turned_away),
        cmocka_unit_test(the_path_is_the_socket),
        cmocka_unit_test(a_fault_that_strikes_once_is_gone_from_the_file),
    };

    return cmocka_run_group_tests(tests, enter_empty_folder, remove_folder);
}
