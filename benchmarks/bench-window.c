/* The first frame beside an empty libadwaita window's, and the main loop's longest stall while
 * large inputs load. The arguments are the two builds of first-frame.c: empty, then ours. */
#include "driver.h"
#include "inputs.h"

#include <math.h>
#include <time.h>

#define TARGET_RATIO 1.5
#define TARGET_STALL_MS 100
#define STARTS 20
#define LOADS 3
#define CAPTURE_ROWS 5000000
#define LOT_UNITS 10000
#define AFTERMATH_MS 2000 /* rows and charts go on arriving once the first are seen */

/* The processor time is for telling our own work from that of a busy machine. */
typedef struct {
    double wall_ms;
    double processor_ms;
} Times;

static Times woke, longest;

static Times
read_clocks(void)
{
    struct timespec used;

    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &used);
    return (Times){g_get_monotonic_time() / 1e3, used.tv_sec * 1e3 + used.tv_nsec / 1e6};
}

static double
time_start_ms(const char *program)
{
    gint64 start_us = g_get_monotonic_time();
    g_autoptr(SupportRun) run = support_run(program, NULL);

    g_assert_cmpint(run->status, ==, 0);
    return (double)(g_get_monotonic_time() - start_us) / 1e3;
}

static void
compare_first_frames(gconstpointer data)
{
    const char *const *programs = data;
    double empty_ms = INFINITY, ours_ms = INFINITY;

    for (int i = 0; i < STARTS; i++) {
        empty_ms = fmin(empty_ms, time_start_ms(programs[0]));
        ours_ms = fmin(ours_ms, time_start_ms(programs[1]));
    }
    g_print("# first frame: ours %.0f ms, empty %.0f ms (best of %d), %.2f times as long\n",
            ours_ms, empty_ms, STARTS, ours_ms / empty_ms);
    g_assert_cmpfloat(ours_ms / empty_ms, <=, TARGET_RATIO);
}

/* A stall is the time from one poll for events to the next. */
static int
poll_and_time(GPollFD *descriptors, guint count, int timeout_ms)
{
    Times now = read_clocks();

    longest = (Times){fmax(longest.wall_ms, now.wall_ms - woke.wall_ms),
                      fmax(longest.processor_ms, now.processor_ms - woke.processor_ms)};

    int ready = g_poll(descriptors, count, timeout_ms);
    woke = read_clocks();
    return ready;
}

static void
load(const char *path, const char *sign_of_arrival)
{
    g_autoptr(GFile) file = g_file_new_for_path(path);
    PsWindow *window = driver_open_window();

    driver_run_for(AFTERMATH_MS / 4);
    woke = read_clocks();
    g_main_context_set_poll_func(NULL, poll_and_time);
    ps_window_open_file(window, file);
    driver_wait_for(driver_sees(sign_of_arrival));
    driver_run_for(AFTERMATH_MS);
    g_main_context_set_poll_func(NULL, NULL);
    driver_close_window(window);
}

/* Each load has a process of its own, since the first of a kind is the slowest. */
static void
measure_stalls(const char *what, char *(*make_input)(void), const char *sign_of_arrival)
{
    Times best = {INFINITY, INFINITY};

    if (g_test_subprocess()) {
        load(g_getenv("BENCH_INPUT"), sign_of_arrival);
        g_assert_true(
            g_file_set_contents(g_getenv("BENCH_OUTPUT"), (char *)&longest, sizeof longest, NULL));
        return;
    }

    g_autofree char *path = make_input(), *output = support_file("stall", NULL);
    if (path == NULL)
        return;
    g_setenv("BENCH_INPUT", path, TRUE);
    g_setenv("BENCH_OUTPUT", output, TRUE);
    for (int i = 0; i < LOADS; i++) {
        g_autofree Times *stall = NULL;

        g_test_trap_subprocess(NULL, 0, G_TEST_SUBPROCESS_INHERIT_STDERR);
        g_test_trap_assert_passed();
        g_assert_true(g_file_get_contents(output, (char **)&stall, NULL, NULL));
        best = (Times){fmin(best.wall_ms, stall->wall_ms),
                       fmin(best.processor_ms, stall->processor_ms)};
    }
    g_print("# %s: longest stall %.0f ms, or %.0f ms of processor time (best of %d)\n", what,
            best.wall_ms, best.processor_ms, LOADS);
    g_assert_cmpfloat(best.wall_ms, <, TARGET_STALL_MS);
}

static char *
make_capture(void)
{
    return inputs_write_table("capture.csv", CAPTURE_ROWS);
}

static char *
find_datasheet(void)
{
    return support_shared_path("datasheets/N116BGE-EA2.pdf");
}

static char *
make_lot(void)
{
    return inputs_make_lot("lot", LOT_UNITS);
}

static void
load_capture(void)
{
    measure_stalls("capture of " G_STRINGIFY(CAPTURE_ROWS) " rows", make_capture, "Power-Up");
}

static void
load_datasheet(void)
{
    measure_stalls("datasheet of 48 pages", find_datasheet, " of 48");
}

static void
load_lot(void)
{
    measure_stalls("lot of " G_STRINGIFY(LOT_UNITS) " units", make_lot, "Failures by frequency");
}

int
main(int argc, char **argv)
{
    driver_start(&argc, &argv);
    g_test_set_nonfatal_assertions();
    g_assert_true(argc == 3 || g_test_subprocess());
    g_test_add_data_func("/window/first-frame", argv + 1, compare_first_frames);
    g_test_add_func("/window/stall/capture", load_capture);
    g_test_add_func("/window/stall/datasheet", load_datasheet);
    g_test_add_func("/window/stall/lot", load_lot);
    return driver_run_tests();
}
