/* The main window's ways to the spec windows, and keeping its library up to date. */
#include "ps-window-private.h"

#include "ps-dialogs.h"
#include "ps-file-chooser.h"
#include "specs/ps-specs.h"

typedef struct {
    PsWindow *window;
    gpointer widget;
    PsSpec *spec;
    void (*stored)(gpointer widget, PsSpec *spec);
} Storing;

PsLibrary *
ps_window_get_library(PsWindow *self)
{
    return ps_document_get_library(self->document);
}

void
ps_window_reload_library(PsWindow *self)
{
    g_autofree char *folder = ps_library_dup_user_folder();
    g_autoptr(PsLibrary) library = ps_library_new(folder);
    GtkApplication *application = gtk_window_get_application(GTK_WINDOW(self));

    for (GList *link = gtk_application_get_windows(application); link != NULL; link = link->next) {
        if (PS_IS_WINDOW(link->data))
            ps_window_set_library(link->data, library);
    }
}

static void
store(const Storing *storing)
{
    g_autofree char *folder = ps_library_dup_user_folder();
    g_autoptr(GError) error = NULL;
    g_autoptr(PsSpec) spec = ps_spec_ref(storing->spec);

    if (!ps_library_store(ps_window_get_library(storing->window), folder, spec, &error)) {
        ps_show_message(storing->widget, _("Could Not Save the Spec"), error->message);
        return;
    }
    ps_window_reload_library(storing->window);
    ps_window_toast(storing->window, _("Saved %s in the library"), spec->model);

    PsSpec *saved = ps_library_find(ps_window_get_library(storing->window), spec->id);
    if (storing->stored != NULL)
        storing->stored(storing->widget, saved ? saved : spec);
}

static void
storing_free(gpointer data, GClosure *unused)
{
    ps_spec_unref(((Storing *)data)->spec);
    g_free(data);
}

void
ps_window_store_spec(PsWindow *self, gpointer widget, PsSpec *spec, const char *own_id,
                     void (*stored)(gpointer widget, PsSpec *spec))
{
    const PsSpec *present = ps_library_find(ps_window_get_library(self), spec->id);
    Storing storing = {self, widget, spec, stored};

    if (present == NULL || g_strcmp0(own_id, spec->id) == 0) {
        store(&storing);
        return;
    }

    g_autofree char *body =
        g_strdup_printf(present->path ? _("Your library has a spec with the ID %s, which would be "
                                          "lost. To keep both, change the ID.")
                                      : _("A built-in spec has the ID %s. Yours would be used in "
                                          "its place until you delete it."),
                        spec->id);
    AdwMessageDialog *dialog = ps_dialog_new(widget, _("Replace the Spec?"), body, _("_Cancel"));
    ps_dialog_add_destructive(dialog, "replace", _("_Replace"));
    ps_spec_ref(spec);
    g_signal_connect_data(dialog, "response::replace", G_CALLBACK(store),
                          g_memdup2(&storing, sizeof storing), storing_free, G_CONNECT_SWAPPED);
    gtk_window_present(GTK_WINDOW(dialog));
}

static void
export_chosen(gpointer widget, const char *path, int unused)
{
    const PsSpec *spec = g_object_get_data(widget, "exported-spec");
    g_autoptr(GError) error = NULL;

    if (!ps_file_write(path, spec->contents, &error))
        ps_show_message(widget, _("Could Not Export the Spec"), error->message);
}

void
ps_export_spec(gpointer widget, PsSpec *spec)
{
    g_autofree char *name = g_strconcat(spec->id, ".panel", NULL);

    g_object_set_data_full(widget, "exported-spec", ps_spec_ref(spec),
                           (GDestroyNotify)ps_spec_unref);
    ps_choose_file(widget, _("Export the Spec"), name, export_chosen, 0);
}

static void
edit_new(PsWindow *self, const PsSpecText *text)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(PsSpec) spec = ps_spec_text_parse(text, _("Line"), &error);

    if (spec != NULL)
        ps_spec_editor_present(self, spec, TRUE, NULL, NULL);
    else
        ps_show_message(self, _("Could Not Make the Spec"), error->message);
}

static void
new_spec(GSimpleAction *action, GVariant *unused, gpointer window)
{
    g_autoptr(PsSpecText) text = ps_spec_text_new_blank("my-panel", _("My panel"));

    edit_new(window, text);
}

static void
new_spec_from_edid(GSimpleAction *action, GVariant *unused, gpointer window)
{
    g_autoptr(PsSpecText) text =
        ps_import_edid(ps_document_get_result(PS_WINDOW(window)->document)->inspection->edid);

    edit_new(window, text);
}

/* One that came from a file or a saved inspection may share its ID with another in the library. */
static void
edit_spec(GSimpleAction *action, GVariant *unused, gpointer window)
{
    PsSpec *spec = ps_document_get_result(PS_WINDOW(window)->document)->spec;
    const PsSpec *listed = ps_library_find(ps_window_get_library(window), spec->id);

    ps_spec_editor_present(window, spec,
                           listed == NULL || !g_bytes_equal(listed->contents, spec->contents), NULL,
                           NULL);
}

static void
show_library(GSimpleAction *action, GVariant *unused, gpointer window)
{
    ps_library_window_present(window);
}

static void
compare_panels(GSimpleAction *action, GVariant *unused, gpointer window)
{
    ps_compare_window_present(window, ps_document_get_result(PS_WINDOW(window)->document)->spec);
}

static void
on_document_changed(PsWindow *self)
{
    const PsResult *result = ps_document_get_result(self->document);

    ps_window_enable_action(self, "edit-spec", result->spec != NULL);
    ps_window_enable_action(self, "spec-from-edid", result->inspection->edid != NULL);
}

void
ps_window_set_up_specs(PsWindow *self)
{
    static const GActionEntry actions[] = {

        {"new-spec", new_spec},    {"spec-from-edid", new_spec_from_edid}, {"edit-spec", edit_spec},
        {"library", show_library}, {"compare-panels", compare_panels},
    };

    g_action_map_add_action_entries(G_ACTION_MAP(self), actions, G_N_ELEMENTS(actions), self);
    g_signal_connect_object(self->document, "changed", G_CALLBACK(on_document_changed), self,
                            G_CONNECT_SWAPPED);
    on_document_changed(self);
}
