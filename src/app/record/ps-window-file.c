/* The inspection as a file: opening, saving, recovering, and asking before work is lost. */
#include "ps-window-private.h"

#include "archive/ps-archive.h"
#include "ps-dialogs.h"
#include "ps-file-chooser.h"
#include "ps-settings.h"

typedef enum {
    THEN_NOTHING,
    THEN_CLOSE,
    THEN_REPLACE,
} Sequel;

typedef struct {
    char *path;
    PsResult *result; /* to save */
    Sequel sequel;
    PsInspection *loaded;
    GPtrArray *notes;
    GPtrArray *followers;
    gboolean is_recovery;
} Filing;

static void
filing_free(gpointer data)
{
    Filing *filing = data;

    g_free(filing->path);
    g_clear_pointer(&filing->result, ps_result_unref);
    g_clear_pointer(&filing->loaded, ps_inspection_free);
    g_clear_pointer(&filing->notes, g_ptr_array_unref);
    g_clear_pointer(&filing->followers, g_ptr_array_unref);
    g_free(filing);
}

static void
go_on(PsWindow *self, Sequel sequel)
{
    g_autoptr(PsInspection) inspection =
        sequel == THEN_REPLACE ? g_steal_pointer(&self->next_inspection) : NULL;

    if (inspection != NULL) {
        ps_document_start(self->document, inspection, self->next_path);
        ps_window_take_files(self, self->next_followers);
    }
    if (sequel == THEN_CLOSE) {
        self->may_discard_edits = TRUE;
        gtk_window_close(GTK_WINDOW(self));
    }
}

static gboolean
write_inspection(PsJob *job, gpointer data, GError **error)
{
    const Filing *filing = data;

    return ps_archive_save(filing->result, filing->path, error);
}

static void
close_when_idle(gpointer window)
{
    g_autoptr(PsWindow) self = window;

    if (self->document != NULL)
        gtk_window_close(GTK_WINDOW(self));
}

static void
finish_saving(gpointer window, gpointer data)
{
    PsWindow *self = window;
    const Filing *filing = data;
    g_autofree char *name = g_filename_display_basename(filing->path);

    ps_document_mark_filed(self->document, filing->result, filing->path);
    ps_settings_add_recent_file(filing->path);
    ps_window_toast(self, _("Saved %s"), name);
    /* This job must have left the bar before the window may close. */
    if (filing->sequel == THEN_CLOSE)
        g_idle_add_once(close_when_idle, g_object_ref(self));
    else if (!ps_document_has_unsaved_work(self->document))
        go_on(self, filing->sequel);
}

static void
save_to(gpointer window, const char *path, int sequel)
{
    static const PsJobKind kind = {N_("Saving…"),    N_("Could Not Save"), TRUE,
                                   write_inspection, finish_saving,        filing_free};
    PsWindow *self = window;
    g_autofree char *date = ps_result_dup_date(ps_document_get_result(self->document));

    ps_document_set_detail(self->document, PS_DETAIL_DATE, date);

    Filing filing = {g_strdup(path), ps_result_ref(ps_document_get_result(self->document)), sequel};
    ps_job_bar_add(self->jobs, &kind, g_memdup2(&filing, sizeof filing));
}

static void
save_as_then(PsWindow *self, Sequel sequel)
{
    g_autofree char *name = ps_window_dup_file_name(self, PS_ARCHIVE_SUFFIX);

    ps_choose_file(self, _("Save Inspection"), name, save_to, sequel);
}

static void
save_then(PsWindow *self, Sequel sequel)
{
    g_autofree char *path = g_strdup(ps_document_get_path(self->document));

    if (path != NULL)
        save_to(self, path, sequel);
    else
        save_as_then(self, sequel);
}

static void
on_discard_answered(AdwMessageDialog *dialog, const char *response, gpointer sequel)
{
    PsWindow *self = PS_WINDOW(gtk_window_get_transient_for(GTK_WINDOW(dialog)));

    if (g_str_equal(response, "discard"))
        go_on(self, GPOINTER_TO_INT(sequel));
    else if (g_str_equal(response, "act"))
        save_then(self, GPOINTER_TO_INT(sequel));
}

static void
ask_before(PsWindow *self, Sequel sequel)
{
    AdwMessageDialog *dialog = ps_dialog_new(
        self, _("Save This Inspection?"), _("What has not been saved will be lost."), _("_Cancel"));

    ps_dialog_add_destructive(dialog, "discard", _("_Discard"));
    g_signal_connect(dialog, "response::discard", G_CALLBACK(on_discard_answered),
                     GINT_TO_POINTER(sequel));
    ps_dialog_add_action(dialog, _("_Save"), G_CALLBACK(on_discard_answered),
                         GINT_TO_POINTER(sequel));
}

void
ps_window_ask_before_closing(PsWindow *self)
{
    ask_before(self, THEN_CLOSE);
}

void
ps_window_replace_inspection(PsWindow *self, const PsInspection *inspection, const char *path,
                             GPtrArray *followers)
{
    g_clear_pointer(&self->next_followers, g_ptr_array_unref);
    g_clear_pointer(&self->next_inspection, ps_inspection_free);
    g_free(self->next_path);
    self->next_inspection = ps_inspection_copy(inspection);
    self->next_path = g_strdup(path);
    self->next_followers = followers ? g_ptr_array_ref(followers) : NULL;
    if (ps_document_has_unsaved_work(self->document))
        ask_before(self, THEN_REPLACE);
    else
        go_on(self, THEN_REPLACE);
}

static gboolean
read_inspection(PsJob *job, gpointer data, GError **error)
{
    Filing *filing = data;

    filing->loaded = ps_archive_load(filing->path, filing->notes, error);
    return filing->loaded != NULL;
}

static void
finish_reading(gpointer window, gpointer data)
{
    PsWindow *self = window;
    const Filing *filing = data;
    g_autofree char *name = g_filename_display_basename(filing->path);

    if (filing->is_recovery && ps_document_has_unsaved_work(self->document)) {
        ps_window_toast(self, "%s",
                        _("Save this inspection first; the other is kept for the next start"));
        return;
    }
    ps_window_replace_inspection(self, filing->loaded, filing->is_recovery ? NULL : filing->path,
                                 filing->followers);
    if (filing->is_recovery)
        ps_recovery_adopt(self->recovery, filing->path);
    else
        ps_settings_add_recent_file(filing->path);
    ps_show_remarks(self, name, filing->notes);
}

static void
start_reading(PsWindow *self, const char *path, GPtrArray *followers, gboolean is_recovery)
{
    static const PsJobKind kind = {N_("Opening…"),  N_("Could Not Open It"), FALSE,
                                   read_inspection, finish_reading,          filing_free};
    Filing filing = {g_strdup(path), .notes = g_ptr_array_new_with_free_func(g_free),
                     .followers = followers ? g_ptr_array_ref(followers) : NULL,
                     .is_recovery = is_recovery};

    ps_job_bar_add(self->jobs, &kind, g_memdup2(&filing, sizeof filing));
}

void
ps_window_open_inspection(PsWindow *self, const char *path, GPtrArray *followers)
{
    start_reading(self, path, followers, FALSE);
}

static void
on_recovery_answered(AdwMessageDialog *dialog, const char *response, const char *path)
{
    if (g_str_equal(response, "discard"))
        ps_recovery_remove_orphan(path);
    else
        start_reading(PS_WINDOW(gtk_window_get_transient_for(GTK_WINDOW(dialog))), path, NULL,
                      TRUE);
}

void
ps_window_offer_recovery(PsWindow *self)
{
    char *path = ps_recovery_find_orphan();

    if (path == NULL)
        return;

    AdwMessageDialog *dialog =
        ps_dialog_new(self, _("Recover Unsaved Work?"),
                      _("Panelscope ended before an inspection had been saved."), _("_Later"));
    g_object_set_data_full(G_OBJECT(dialog), "path", path, g_free);
    ps_dialog_add_destructive(dialog, "discard", _("_Discard"));
    g_signal_connect(dialog, "response::discard", G_CALLBACK(on_recovery_answered), path);
    ps_dialog_add_action(dialog, _("_Recover"), G_CALLBACK(on_recovery_answered), path);
}

static void
start_afresh(GSimpleAction *action, GVariant *unused, gpointer window)
{
    g_autoptr(PsInspection) inspection = ps_settings_new_inspection();

    ps_window_replace_inspection(window, inspection, NULL, NULL);
}

static void
save(GSimpleAction *action, GVariant *unused, gpointer window)
{
    save_then(window, THEN_NOTHING);
}

static void
save_as(GSimpleAction *action, GVariant *unused, gpointer window)
{
    save_as_then(window, THEN_NOTHING);
}

void
ps_window_set_up_filing(PsWindow *self)
{
    static const GActionEntry actions[] = {
        {"new", start_afresh}, {"save", save}, {"save-as", save_as}};

    g_action_map_add_action_entries(G_ACTION_MAP(self), actions, G_N_ELEMENTS(actions), self);
    self->recovery = ps_recovery_start(self->document);
}
