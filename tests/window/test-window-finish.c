/* Every page and dialog: each control has a name and is reached by Tab, and the window fits half
 * of a 1366x768 screen, even with longer translations. Any GTK warning fails a test. */
#include "bench.h"
#include "driver.h"

#include "optics/ps-screen.h"
#include "ps-chart-view.h"

#define PANEL "auo-b140xw02-v4"
#define MOST_WIDTH 683
#define MOST_HEIGHT 700 /* 768, less a desktop's bars */
#define TRANSLATION_GROWTH 1.4
#define MOST_TAB_STOPS 2000
#define SETTLE_MS 250

typedef void VisitFunc(GtkWidget *widget, gpointer data);

static gboolean
takes_input(GtkWidget *widget)
{
    return GTK_IS_BUTTON(widget) || GTK_IS_CHECK_BUTTON(widget) || GTK_IS_MENU_BUTTON(widget) ||
           GTK_IS_DROP_DOWN(widget) || GTK_IS_EDITABLE(widget) || GTK_IS_SWITCH(widget) ||
           GTK_IS_SCALE(widget) || GTK_IS_TEXT_VIEW(widget) || ADW_IS_COMBO_ROW(widget);
}

static gboolean
is_picture(GtkWidget *widget)
{
    return (GTK_IS_DRAWING_AREA(widget) || GTK_IS_PICTURE(widget) || GTK_IS_PROGRESS_BAR(widget) ||
            g_str_has_prefix(G_OBJECT_TYPE_NAME(widget), "PsWave") || PS_IS_CHART_VIEW(widget)) &&
           gtk_accessible_get_accessible_role(GTK_ACCESSIBLE(widget)) !=
               GTK_ACCESSIBLE_ROLE_PRESENTATION;
}

/* What is on screen, without the frame's own buttons. */
static void
walk(GtkWidget *widget, gboolean enters_controls, VisitFunc *visit, gpointer data)
{
    if (!gtk_widget_get_mapped(widget) || GTK_IS_WINDOW_CONTROLS(widget))
        return;
    visit(widget, data);
    for (GtkWidget *child = gtk_widget_get_first_child(widget);
         child != NULL && (enters_controls || !takes_input(widget));
         child = gtk_widget_get_next_sibling(child))
        walk(child, enters_controls, visit, data);
}

static void
find_words(GtkWidget *widget, gpointer found)
{
    *(gboolean *)found |= GTK_IS_LABEL(widget) && *gtk_label_get_text(GTK_LABEL(widget));
}

static gboolean
has_name(GtkWidget *widget)
{
    GtkAccessible *accessible = GTK_ACCESSIBLE(widget);
    gboolean has_words = FALSE;

    /* A drop-down's words are its value, and an entry's its placeholder. */
    if (!GTK_IS_DROP_DOWN(widget) && (!GTK_IS_EDITABLE(widget) || ADW_IS_ENTRY_ROW(widget)))
        walk(widget, TRUE, find_words, &has_words);
    return has_words || gtk_widget_get_tooltip_text(widget) != NULL ||
           gtk_test_accessible_has_property(accessible, GTK_ACCESSIBLE_PROPERTY_LABEL) ||
           gtk_test_accessible_has_relation(accessible, GTK_ACCESSIBLE_RELATION_LABELLED_BY);
}

static void
complain(GtkWidget *widget, const char *fault)
{
    g_autoptr(GString) place = g_string_new(NULL);

    for (; widget != NULL; widget = gtk_widget_get_parent(widget))
        g_string_append_printf(place, " < %s", G_OBJECT_TYPE_NAME(widget));
    g_test_message("%s:%s", fault, place->str);
    g_test_fail();
}

static void
check_name(GtkWidget *widget, gpointer unused)
{
    if ((takes_input(widget) || is_picture(widget)) && !has_name(widget))
        complain(widget, "no accessible name");
}

static void
check_reached(GtkWidget *widget, gpointer reached)
{
    /* Of a group of radio buttons, the arrow keys reach the others. */
    if (takes_input(widget) && gtk_widget_is_sensitive(widget) &&
        gtk_accessible_get_accessible_role(GTK_ACCESSIBLE(widget)) != GTK_ACCESSIBLE_ROLE_RADIO &&
        !g_hash_table_contains(reached, widget))
        complain(widget, "not reached by Tab");
}

static void
check_keyboard(GtkWidget *window)
{
    g_autoptr(GHashTable) reached = g_hash_table_new(NULL, NULL);

    gtk_root_set_focus(GTK_ROOT(window), NULL);
    for (int i = 0; i < MOST_TAB_STOPS && gtk_widget_child_focus(window, GTK_DIR_TAB_FORWARD);
         i++) {
        for (GtkWidget *widget = gtk_root_get_focus(GTK_ROOT(window)); widget != NULL;
             widget = gtk_widget_get_parent(widget))
            g_hash_table_add(reached, widget);
    }
    walk(window, FALSE, check_reached, reached);
}

static void
stretch_label(GtkWidget *widget, gpointer stretched)
{
    int width;

    if (!GTK_IS_LABEL(widget) || gtk_label_get_wrap(GTK_LABEL(widget)) ||
        gtk_label_get_ellipsize(GTK_LABEL(widget)) != PANGO_ELLIPSIZE_NONE)
        return;
    gtk_widget_measure(widget, GTK_ORIENTATION_HORIZONTAL, -1, &width, NULL, NULL, NULL);
    gtk_widget_set_size_request(widget, width * TRANSLATION_GROWTH, -1);
    g_ptr_array_add(stretched, widget);
}

static void
check_size(GtkWidget *window)
{
    g_autoptr(GPtrArray) stretched = g_ptr_array_new();
    int width, height;

    walk(window, TRUE, stretch_label, stretched);
    gtk_widget_measure(window, GTK_ORIENTATION_HORIZONTAL, -1, &width, NULL, NULL, NULL);
    gtk_widget_measure(window, GTK_ORIENTATION_VERTICAL, MAX(width, MOST_WIDTH), &height, NULL,
                       NULL, NULL);
    for (guint i = 0; i < stretched->len; i++)
        gtk_widget_set_size_request(stretched->pdata[i], -1, -1);
    g_test_message("at least %d by %d", width, height);
    if (width > MOST_WIDTH || height > MOST_HEIGHT)
        complain(window, "too large");
}

/* Checks the newest window, once it shows @text. */
static GtkWindow *
check(const char *text)
{
    g_test_message("check “%s”", text);
    driver_wait_for(driver_sees(text));

    gint64 settled_us = g_get_monotonic_time() + SETTLE_MS * G_TIME_SPAN_MILLISECOND;
    driver_wait_for(g_get_monotonic_time() > settled_us);

    GtkWidget *window = driver_find(GTK_TYPE_WINDOW, NULL);
    walk(window, FALSE, check_name, NULL);
    check_size(window);
    check_keyboard(window);
    return GTK_WINDOW(window);
}

static void
check_dialog(PsWindow *window, const char *action, const char *target, const char *text)
{
    driver_activate(window, action, target);

    GtkWindow *dialog = check(text);
    g_assert_true(dialog != GTK_WINDOW(window));
    gtk_window_destroy(dialog);
}

static void
check_pages(PsWindow *window)
{
    driver_activate(window, "page", "overview");
    check("Needs Attention");
    for (PsTopic topic = 0; topic < PS_N_TOPICS; topic++) {
        driver_activate(window, "page", ps_topic_name(topic));
        check(ps_topic_label(topic));
    }
}

static void
open_path(PsWindow *window, const char *path)
{
    g_autoptr(GFile) file = g_file_new_for_path(path);

    ps_window_open_file(window, file);
}

static PsWindow *
open_full_inspection(void)
{
    const char *readings = "pattern,point,Y,x,y\nwhite,1,200,0.313,0.329\nwhite,7,220,0.313,0.329\n"
                           "green,7,130,0.33,0.57\nblue,7,25,0.155,0.14\n"
                           "black,7,0.5,,\nred,7,45,0.62,0.34\n";
    g_autoptr(GBytes) contents = g_bytes_new_static(readings, strlen(readings));
    g_autofree char *path = support_file("synthetic-readings.csv", contents);
    g_autofree char *edid = support_file("unit.bin", support_spec(PANEL)->edid);
    PsWindow *window = driver_open_window();

    driver_activate(window, "sample-capture", NULL);
    driver_wait_for(driver_get_result(window)->inspection->capture != NULL);
    open_path(window, edid);
    driver_wait_for(driver_get_result(window)->inspection->edid != NULL);
    driver_activate(window, "panel", PANEL);
    open_path(window, path);
    driver_wait_for(driver_get_result(window)->inspection->optical != NULL);
    return window;
}

static void
test_pages(void)
{
    g_autoptr(EmuBench) bench = emu_bench_new();
    PsWindow *window = driver_open_window();

    check("Try a Sample");
    driver_activate(window, "panel", "auo-b140han04.2");
    check_pages(window);
    driver_close_window(window);

    window = open_full_inspection();
    check_pages(window);
    driver_activate(window, "page", "edid");
    driver_click("Differences");
    check("Another File");
    driver_close_window(window);
}

static void
test_tuners(void)
{
    g_autoptr(EmuBench) bench = emu_bench_new();
    g_autofree char *svg = support_file("white.svg", NULL);
    PsWindow *window = open_full_inspection();

    for (const char *const *action =
             (const char *const[]){"tune-timing", "tune-sequence", "tune-backlight",
                                   "tune-primaries", NULL};
         *action; action++)
        check_dialog(window, *action, NULL, "Close");

    driver_activate(window, "tune-white", NULL);
    check("Close");
    /* The last menu button in the newest window is the chart's. */
    g_assert_true(gtk_widget_activate_action(driver_find(GTK_TYPE_MENU_BUTTON, NULL),
                                             "image.export", "s", "svg"));
    driver_choose_file(svg);
    driver_wait_for(g_file_test(svg, G_FILE_TEST_EXISTS));
    driver_close_window(window);
}

static void
test_dialogs(void)
{
    g_autoptr(Rig) rig = rig_new(EMU_CHIP_CH341A, support_spec("auo-b140han04.2")->edid, FALSE);
    PsWindow *window = open_full_inspection();

    check_dialog(window, "map-channels", NULL, "Hot-plug detect");
    check_dialog(window, "record", NULL, "Start");
    check_dialog(window, "library", NULL, "Duplicate");
    check_dialog(window, "compare-panels", NULL, "Replace it with");
    check_dialog(window, "edit-spec", NULL, "Save to Library");
    check_dialog(window, "preferences", NULL, "Paper");
    check_dialog(window, "doctor", NULL, "CH341");
    check_dialog(window, "backups", NULL, "Backup");
    check_dialog(window, "write-edid", rig->device.id, "Write This EDID?");
    ps_document_set_serial(ps_window_get_document(window), "A1");
    check_dialog(window, "new", NULL, "Discard");
    driver_activate(window, "page", "overview");
    driver_click("Waive…");
    gtk_window_destroy(check("Cancel"));
    driver_close_window(window);
}

/* Their insides are GTK's and libadwaita's. */
static void
test_stock_windows(void)
{
    g_autoptr(EmuBench) bench = emu_bench_new();
    PsWindow *window = driver_open_window();

    driver_activate(window, "show-help-overlay", NULL);
    driver_wait_for(driver_find(GTK_TYPE_SHORTCUTS_WINDOW, NULL));
    check_size(driver_find(GTK_TYPE_SHORTCUTS_WINDOW, NULL));
    gtk_window_close(driver_find(GTK_TYPE_SHORTCUTS_WINDOW, NULL));
    g_action_group_activate_action(G_ACTION_GROUP(g_application_get_default()), "about", NULL);
    driver_wait_for(driver_find(ADW_TYPE_ABOUT_WINDOW, NULL));
    check_size(driver_find(ADW_TYPE_ABOUT_WINDOW, NULL));
    gtk_window_close(driver_find(ADW_TYPE_ABOUT_WINDOW, NULL));
    driver_close_window(window);
}

static void
test_station_and_lot(void)
{
    g_autoptr(Rig) rig = rig_new(EMU_CHIP_CH341A, support_spec(PANEL)->edid, FALSE);
    g_autofree char *folder = support_file("lot", NULL);
    PsWindow *window = driver_open_window();

    g_mkdir_with_parents(folder, 0700);
    driver_activate(window, "station", NULL);
    driver_choose_file(folder);
    check("Scan or type the serial number");

    GtkEditable *entry = driver_find(GTK_TYPE_ENTRY, NULL);
    gtk_editable_set_text(entry, "A1");
    g_signal_emit_by_name(entry, "activate");
    check("A1 is saved");
    driver_click("Show the Lot");
    check("Failures by frequency");
    driver_close_window(window);
    driver_wait_for(g_list_model_get_n_items(gtk_window_get_toplevels()) == 0);
}

static void
test_closing_during_a_guided_run(void)
{
    g_autoptr(EmuBench) bench = emu_bench_new();
    PsWindow *window = driver_open_window();

    driver_activate(window, "panel", PANEL);
    driver_activate(window, "page", "luminance");
    driver_click("Measure…");
    check("Minutes Already Lit");
    driver_click("Start");
    driver_wait_for(driver_find(PS_TYPE_SCREEN, NULL));

    PsScreen *screen = driver_find(PS_TYPE_SCREEN, NULL);
    while (!gtk_widget_get_visible(GTK_WIDGET(screen->entry))) {
        driver_wait_for(driver_sees("(F2)"));
        driver_press_key(screen, GDK_KEY_F2);
    }
    walk(GTK_WIDGET(screen), FALSE, check_name, NULL);
    gtk_editable_set_text(screen->entry, "200");
    driver_press_key(screen, GDK_KEY_Return);

    gtk_window_close(GTK_WINDOW(window));
    driver_click("Cancel");
    g_assert_cmpuint(driver_get_result(window)->inspection->optical->len, ==, 1);
    driver_close_window(window);
}

int
main(int argc, char **argv)
{
    /* Without a backend GTK keeps no accessible properties. */
    g_setenv("GTK_A11Y", "test", TRUE);
    driver_start(&argc, &argv);
    g_test_add_func("/finish/pages", test_pages);
    g_test_add_func("/finish/tuners", test_tuners);
    g_test_add_func("/finish/dialogs", test_dialogs);
    g_test_add_func("/finish/stock-windows", test_stock_windows);
    g_test_add_func("/finish/station-and-lot", test_station_and_lot);
    g_test_add_func("/finish/guided-run", test_closing_during_a_guided_run);
    return driver_run_tests();
}
