/* The window's frame: its header and menus. Pages and jobs are in the ps-window-*.c files. */
#include "ps-window-private.h"

#include "edid/ps-edid-edit.h"
#include "ps-dialogs.h"
#include "ps-folding-box.h"
#include "ps-preferences.h"
#include "ps-settings.h"
#include "ps-tab-stop.h"
#include "specs/ps-specs.h"
#include "tuners/ps-tuners.h"

G_DEFINE_FINAL_TYPE(PsWindow, ps_window, ADW_TYPE_APPLICATION_WINDOW)

PsDocument *
ps_window_get_document(PsWindow *self)
{
    return self->document;
}

void
ps_window_toast(PsWindow *self, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    ps_show_toast(self->toasts, text);
}

void
ps_window_enable_action(PsWindow *self, const char *name, gboolean enabled)
{
    g_simple_action_set_enabled(
        G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(self), name)), enabled);
}

void
ps_menu_append_target(GMenu *menu, const char *label, const char *action, const char *target)
{
    g_autoptr(GString) plain = g_string_new(label);

    g_string_replace(plain, "_", "__", 0);

    g_autoptr(GMenuItem) item = g_menu_item_new(plain->str, NULL);
    g_menu_item_set_action_and_target(item, action, "s", target);
    g_menu_append_item(menu, item);
}

static void
on_changed(PsWindow *self)
{
    const PsResult *result = ps_document_get_result(self->document);
    const PsInspection *inspection = result->inspection;
    gboolean has_evidence = ps_inspection_has_evidence(inspection);
    gboolean is_empty = !has_evidence && result->spec == NULL;
    g_autofree char *title = is_empty ? g_strdup("Panelscope") : ps_result_dup_title(result);
    g_autofree char *coverage = ps_result_describe_coverage(result);
    g_autofree char *subtitle =
        g_strconcat(ps_verdict_label(result->verdict), " · ", coverage, NULL);
    GAction *panel = g_action_map_lookup_action(G_ACTION_MAP(self), "panel");
    g_autofree char *marked =
        g_strconcat(ps_document_has_unsaved_work(self->document) ? "• " : "", title, NULL);
    g_autofree char *file = ps_document_get_path(self->document)
                                ? g_filename_display_name(ps_document_get_path(self->document))
                                : NULL;

    adw_window_title_set_title(self->title, marked);
    gtk_window_set_title(GTK_WINDOW(self), marked);
    gtk_widget_set_tooltip_text(GTK_WIDGET(self->title), file);
    adw_window_title_set_subtitle(self->title, is_empty ? "" : subtitle);
    gtk_label_set_text(self->panel_label, result->spec ? result->spec->model : _("Choose Panel"));
    g_simple_action_set_state(G_SIMPLE_ACTION(panel),
                              g_variant_new_string(inspection->spec ? inspection->spec->id : ""));
    ps_window_show_pages(self, !is_empty);

    ps_window_enable_action(self, "undo", ps_document_can_undo(self->document));
    ps_window_enable_action(self, "redo", ps_document_can_redo(self->document));
    for (const char *const *name = (const char *const[]){"export-report", "export-findings",
                                                         "print", "save", "save-as", NULL};
         *name; name++)
        ps_window_enable_action(self, *name, !is_empty);
    for (const char *const *name =
             (const char *const[]){"repair", "export-edid", "compare", "write-edid", NULL};
         *name; name++)
        ps_window_enable_action(self, *name, inspection->edid != NULL);
}

static void
choose_panel(GSimpleAction *action, GVariant *id, gpointer window)
{
    PsDocument *document = PS_WINDOW(window)->document;

    ps_document_set_spec(document, ps_library_find(ps_document_get_library(document),
                                                   g_variant_get_string(id, NULL)));
}

static void
load_sample(GSimpleAction *action, GVariant *id, gpointer window)
{
    PsDocument *document = PS_WINDOW(window)->document;
    const PsLibrary *library = ps_document_get_library(document);
    PsSpec *spec = ps_library_find(library, g_variant_get_string(id, NULL));
    g_autoptr(PsInspection) inspection = ps_settings_new_inspection();

    ps_inspection_load_sample(inspection, spec ? spec : ps_library_choose_sample(library));
    ps_window_replace_inspection(window, inspection, NULL, NULL);
}

static void
show_preferences(GSimpleAction *action, GVariant *unused, gpointer window)
{
    ps_preferences_present(window, PS_WINDOW(window)->document);
}

/* Not GtkApplication's automatic one, which is built before the first frame. */
static void
show_shortcuts(GSimpleAction *action, GVariant *unused, gpointer window)
{
    g_autoptr(GtkBuilder) builder = gtk_builder_new_from_resource(PS_RESOURCES "help-overlay.ui");
    GtkWindow *shortcuts = GTK_WINDOW(gtk_builder_get_object(builder, "help_overlay"));

    g_object_set(shortcuts, "transient-for", window, "destroy-with-parent", TRUE, NULL);
    gtk_window_present(shortcuts);
}

static void
undo(GSimpleAction *action, GVariant *unused, gpointer window)
{
    ps_document_undo(PS_WINDOW(window)->document);
}

static void
redo(GSimpleAction *action, GVariant *unused, gpointer window)
{
    ps_document_redo(PS_WINDOW(window)->document);
}

static void
repair(GSimpleAction *action, GVariant *unused, gpointer window)
{
    PsWindow *self = window;
    g_autoptr(GPtrArray) changes = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(PsEdid) repaired =
        ps_edid_repair(ps_document_get_result(self->document)->inspection->edid, changes);

    if (changes->len == 0) {
        ps_window_toast(self, "%s", _("Header, length and checksums need no repair"));
        return;
    }
    ps_document_edit_edid(self->document, repaired, NULL);

    AdwMessageDialog *dialog = ps_dialog_new(
        self, _("EDID Repaired"),
        _("The changes are only in this window until you export or write them."), _("_Close"));
    ps_list_box_add_sentences(ps_dialog_add_list(dialog), changes, NULL);
    gtk_window_present(GTK_WINDOW(dialog));
}

static void
list_panels(PsWindow *self, const PsLibrary *library)
{
    for (guint i = 0; i < library->specs->len; i++) {
        const PsSpec *spec = library->specs->pdata[i];
        g_autofree char *title = ps_spec_dup_title(spec);

        ps_menu_append_target(self->panel_menu, title, "win.panel", spec->id);
        if (spec->edid != NULL)
            ps_menu_append_target(self->sample_menu, title, "win.sample", spec->id);
    }
    g_menu_append(self->sample_menu, _("Synthetic Power Capture"), "win.sample-capture");
}

void
ps_window_set_library(PsWindow *self, PsLibrary *library)
{
    g_menu_remove_all(self->panel_menu);
    g_menu_remove_all(self->sample_menu);
    list_panels(self, library);
    ps_document_set_library(self->document, library);
}

PsWindow *
ps_window_new(GtkApplication *application, PsLibrary *library)
{
    static const GActionEntry actions[] = {
        {"panel", choose_panel, "s", "''"},
        {"sample", load_sample, "s"},
        {"preferences", show_preferences},
        {"show-help-overlay", show_shortcuts},
        {"undo", undo},
        {"redo", redo},
        {"repair", repair},
    };
    PsWindow *self = g_object_new(PS_TYPE_WINDOW, "application", application, NULL);
    g_autoptr(PsInspection) first = ps_settings_new_inspection();
    int width, height;

    g_settings_get(ps_settings_get(), "window-size", "(ii)", &width, &height);
    g_object_set(self, "default-width", width, "default-height", height, "maximized",
                 g_settings_get_boolean(ps_settings_get(), "window-maximized"), NULL);
    self->document = ps_document_new(library);
    ps_document_start(self->document, first, NULL);
    g_action_map_add_action_entries(G_ACTION_MAP(self), actions, G_N_ELEMENTS(actions), self);
    ps_window_set_up_opening(self);
    ps_window_set_up_filing(self);
    ps_window_set_up_recent_files(self);
    ps_window_set_up_lots(self);
    ps_window_set_up_capturing(self);
    ps_window_set_up_channels(self);
    ps_window_set_up_exporting(self);
    ps_window_set_up_writing(self);
    ps_window_set_up_backups(self);
    ps_window_set_up_devices(self);
    ps_window_set_up_tuning(self);
    ps_window_set_up_specs(self);
    ps_window_set_up_importing(self);
    list_panels(self, library);
    ps_window_set_up_pages(self);
    g_signal_connect_object(self->document, "changed", G_CALLBACK(on_changed), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(self->document, "saved", G_CALLBACK(on_changed), self,
                            G_CONNECT_SWAPPED);
    on_changed(self);
    return self;
}

static gboolean
ps_window_close_request(GtkWindow *window)
{
    PsWindow *self = PS_WINDOW(window);
    int width, height;

    if (ps_document_has_unsaved_work(self->document) && !self->may_discard_edits) {
        ps_window_ask_before_closing(self);
        return GDK_EVENT_STOP;
    }
    self->may_discard_edits = FALSE;
    if (!ps_job_bar_stop(self->jobs)) {
        ps_window_toast(self, "%s", _("The window stays open until the write has finished"));
        return GDK_EVENT_STOP;
    }
    gtk_window_get_default_size(window, &width, &height);
    g_settings_set(ps_settings_get(), "window-size", "(ii)", width, height);
    g_settings_set_boolean(ps_settings_get(), "window-maximized", gtk_window_is_maximized(window));
    return GTK_WINDOW_CLASS(ps_window_parent_class)->close_request(window);
}

static void
ps_window_dispose(GObject *object)
{
    PsWindow *self = PS_WINDOW(object);

    g_clear_handle_id(&self->device_poll, g_source_remove);
    gtk_widget_dispose_template(GTK_WIDGET(self), PS_TYPE_WINDOW);
    g_clear_pointer(&self->recovery, ps_recovery_stop);
    g_clear_pointer(&self->next_inspection, ps_inspection_free);
    g_clear_pointer(&self->next_path, g_free);
    g_clear_pointer(&self->next_followers, g_ptr_array_unref);
    g_clear_object(&self->document);
    g_clear_object(&self->write_menu);
    g_clear_pointer(&self->capture_paths, g_strfreev);
    g_clear_pointer(&self->devices, g_array_unref);
    g_clear_pointer(&self->consented, g_hash_table_unref);
    G_OBJECT_CLASS(ps_window_parent_class)->dispose(object);
}

static void
ps_window_class_init(PsWindowClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->dispose = ps_window_dispose;
    GTK_WINDOW_CLASS(klass)->close_request = ps_window_close_request;
    g_type_ensure(PS_TYPE_FOLDING_BOX);
    g_type_ensure(PS_TYPE_JOB_BAR);
    g_type_ensure(PS_TYPE_TAB_STOP);
    gtk_widget_class_set_template_from_resource(widget_class, PS_RESOURCES "ps-window.ui");
    gtk_widget_class_bind_template_child(widget_class, PsWindow, toasts);
    gtk_widget_class_bind_template_child(widget_class, PsWindow, title);
    gtk_widget_class_bind_template_child(widget_class, PsWindow, panel_label);
    gtk_widget_class_bind_template_child(widget_class, PsWindow, content);
    gtk_widget_class_bind_template_child(widget_class, PsWindow, sidebar);
    gtk_widget_class_bind_template_child(widget_class, PsWindow, pages);
    gtk_widget_class_bind_template_child(widget_class, PsWindow, jobs);
    gtk_widget_class_bind_template_child(widget_class, PsWindow, panel_menu);
    gtk_widget_class_bind_template_child(widget_class, PsWindow, read_menu);
    gtk_widget_class_bind_template_child(widget_class, PsWindow, sample_menu);
    gtk_widget_class_bind_template_child(widget_class, PsWindow, recent_menu);
    gtk_widget_class_bind_template_child(widget_class, PsWindow, recent_box);
    gtk_widget_class_bind_template_child(widget_class, PsWindow, recent_list);
    gtk_widget_class_bind_template_child(widget_class, PsWindow, flap);
    gtk_widget_class_bind_template_child(widget_class, PsWindow, sidebar_button);
    gtk_widget_class_bind_template_child(widget_class, PsWindow, device_button);
    gtk_widget_class_bind_template_child(widget_class, PsWindow, spec_button);
    gtk_widget_class_bind_template_child(widget_class, PsWindow, main_button);
    gtk_widget_class_bind_template_child(widget_class, PsWindow, device_menu);
    gtk_widget_class_bind_template_child(widget_class, PsWindow, spec_menu);
    gtk_widget_class_bind_template_child(widget_class, PsWindow, main_menu);

    /* As bindings and not accelerators, so that a focused entry has the first claim. */
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_v, GDK_CONTROL_MASK, "win.paste",
                                        NULL);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_z, GDK_CONTROL_MASK, "win.undo",
                                        NULL);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_z, GDK_CONTROL_MASK | GDK_SHIFT_MASK,
                                        "win.redo", NULL);
}

static void
ps_window_init(PsWindow *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    ps_widget_limit_wrapping(GTK_WIDGET(self->content));
    self->write_menu = g_menu_new();
    ps_menu_button_set_menu(self->device_button, self->device_menu);
    ps_menu_button_set_menu(self->spec_button, self->spec_menu);
    ps_menu_button_set_menu(self->main_button, self->main_menu);
}
