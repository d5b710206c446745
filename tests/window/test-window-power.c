/* Captures in the real window. Any GTK warning fails a test. */
#include "bench.h"
#include "driver.h"

#include "power/ps-wave-area.h"

#include <math.h>

#define PANEL "auo-b140xw02-v4"

static double
get_measured(PsWindow *window, const char *key)
{
    return ps_findings_find(driver_get_result(window)->findings, key, NULL)->measured;
}

static void
test_ask_map_and_remember(void)
{
    const char *table = "A,B\n0,0\n0,0\n1,0\n1,0\n1,0\n1,1\n1,1\n1,1\n1,0\n1,0\n0,0\n0,0\n";
    g_autoptr(EmuBench) bench = emu_bench_new();

    for (int round = 0; round < 2; round++) {
        PsWindow *window = driver_open_window();

        driver_activate(window, "panel", PANEL);
        driver_activate(window, "page", "power");
        driver_wait_for(driver_sees("The datasheet’s sequence") && driver_sees("Drop a capture"));
        driver_open_text(window, "no-times.csv", table);
        driver_type("Sample period if", "10 ms");
        driver_click("Read Again");
        if (round == 0) {
            driver_wait_for(driver_sees("Assign them under Channels"));
            driver_click("Channels…");
            driver_wait_for(driver_sees("Hot-plug detect"));
            adw_combo_row_set_selected(
                ADW_COMBO_ROW(gtk_widget_get_ancestor(driver_find(GTK_TYPE_LABEL, "Video: a level"),
                                                      ADW_TYPE_COMBO_ROW)),
                2);
            adw_combo_row_set_selected(
                ADW_COMBO_ROW(gtk_widget_get_ancestor(driver_find(GTK_TYPE_LABEL, "Logic supply"),
                                                      ADW_TYPE_COMBO_ROW)),
                1);
            driver_click("Apply");
        }
        driver_wait_for(fabs(get_measured(window, "sequence.T2") - 30) < 1e-6);
        driver_close_window(window);
    }
}

static void
test_files_cursors_and_selection(void)
{
    g_autoptr(EmuBench) bench = emu_bench_new();
    PsWindow *window = driver_open_window();

    driver_activate(window, "panel", PANEL);
    driver_open_text(window, "VDD.csv", "Time (s),Ampl\n0,0\n0.1,1\n0.9,0\n1,0\n");
    driver_open_text(window, "Video.csv", "Time (s),Ampl\n0,0\n0.2,1\n0.88,0\n1,0\n");
    driver_wait_for(driver_find(PS_TYPE_WAVE_AREA, NULL) &&
                    gtk_widget_get_width(driver_find(PS_TYPE_WAVE_AREA, NULL)) > 0);

    PsWaveArea *waves = driver_find(PS_TYPE_WAVE_AREA, NULL);
    PsWaveView *view = ps_wave_area_get_view(waves);
    driver_click("T2 · cycle 1");
    g_assert_cmpfloat_with_epsilon(view->to_s - view->from_s, 0.3, 1e-3);
    driver_press_key(waves, GDK_KEY_a);
    driver_press_key(waves, GDK_KEY_Right);
    driver_press_key(waves, GDK_KEY_b);
    g_assert_true(driver_sees("B − A 45 ms"));
    driver_press_key(waves, GDK_KEY_Home);
    g_assert_cmpfloat(view->to_s - view->from_s, ==, 1);
    driver_close_window(window);
}

static void
test_record(void)
{
    g_autoptr(EmuBench) bench = emu_bench_new();

    emu_bench_add_analyser(bench, emu_play_power_cycle, 2);

    PsWindow *window = driver_open_window();
    driver_activate(window, "panel", PANEL);
    driver_activate(window, "record", NULL);
    driver_click("Start");
    driver_wait_for(driver_sees("Recording…") && driver_find(PS_TYPE_WAVE_AREA, NULL) &&
                    ps_wave_area_get_view(driver_find(PS_TYPE_WAVE_AREA, NULL)));
    driver_wait_for(driver_sees("Read, With Remarks") && driver_sees("ended early"));
    driver_click("Close");
    g_assert_cmpfloat_with_epsilon(get_measured(window, "sequence.T13"), 600, 0.01);
    g_assert_true(ps_document_has_unsaved_work(ps_window_get_document(window)));
    driver_close_window(window);
}

int
main(int argc, char **argv)
{
    driver_start(&argc, &argv);
    g_test_add_func("/window-power/ask-map-and-remember", test_ask_map_and_remember);
    g_test_add_func("/window-power/files-cursors-and-selection", test_files_cursors_and_selection);
    g_test_add_func("/window-power/record", test_record);

    return driver_run_tests();
}
