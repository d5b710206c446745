/* Opening captures, and saying what their times are. */
#include "ps-window-private.h"

#include "base/ps-error.h"
#include "power/ps-capture-sample.h"
#include "power/ps-recorder.h"
#include "ps-dialogs.h"
#include "ps-settings.h"

typedef struct {
    char **paths;
    PsTraceOptions options;
    PsInput *input;
    char *question; /* why the table cannot be read without the user */
} Loading;

static void ask_about_time(PsWindow *self, const char *question);

static gboolean
load(PsJob *job, gpointer data, GError **error)
{
    Loading *loading = data;
    g_autoptr(GError) cause = NULL;

    loading->options.progress = ps_job_set_progress;
    loading->options.user_data = job;
    loading->input =
        ps_input_new_for_capture((const char *const *)loading->paths, &loading->options, NULL,
                                 ps_job_get_cancellable(job), &cause);
    if (g_error_matches(cause, PS_ERROR, PS_ERROR_AMBIGUOUS))
        loading->question = g_strdup(cause->message);
    else if (cause != NULL)
        g_propagate_error(error, g_steal_pointer(&cause));
    return loading->input != NULL || loading->question != NULL;
}

static void
finish_loading(gpointer window, gpointer data)
{
    PsWindow *self = window;
    Loading *loading = data;

    g_strfreev(self->capture_paths);
    self->capture_paths = g_strdupv(loading->paths);
    if (loading->question != NULL) {
        ask_about_time(self, loading->question);
        return;
    }

    const PsCapture *capture = loading->input->capture;
    ps_document_add_input(self->document, loading->input, 0);
    gtk_widget_activate_action(
        window, "win.page", "s",
        ps_topic_name(capture->photodiode && !capture->channels[PS_SIGNAL_VDD] ? PS_TOPIC_LUMINANCE
                                                                               : PS_TOPIC_POWER));
    if (capture->trace->notes->len > 0) {
        g_autofree char *markup = g_markup_escape_text(capture->trace->notes->pdata[0], -1);

        adw_toast_overlay_add_toast(self->toasts,
                                    g_object_new(ADW_TYPE_TOAST, "title", markup, "timeout", 10,
                                                 "button-label", _("_Time Axis…"), "action-name",
                                                 "win.capture-time", NULL));
    }
}

static void
loading_free(gpointer data)
{
    Loading *loading = data;

    g_strfreev(loading->paths);
    g_clear_pointer(&loading->input, ps_input_free);
    g_free(loading->question);
    g_free(loading);
}

void
ps_window_open_capture(PsWindow *self, char **paths, const PsTraceOptions *options)
{
    static const PsJobKind kind = {N_("Reading the capture…"),
                                   N_("Could Not Open It"),
                                   FALSE,
                                   load,
                                   finish_loading,
                                   loading_free};
    Loading loading = {g_strdupv(paths), *options};

    ps_job_bar_add(self->jobs, &kind, g_memdup2(&loading, sizeof loading));
}

static const char *
get_answer(GtkListBox *list, int index)
{
    const char *text =
        gtk_editable_get_text(GTK_EDITABLE(gtk_list_box_get_row_at_index(list, index)));

    return *text ? text : NULL;
}

static void
on_time_given(AdwMessageDialog *dialog, const char *response, GtkListBox *list)
{
    PsWindow *self = PS_WINDOW(gtk_window_get_transient_for(GTK_WINDOW(dialog)));
    g_autoptr(GError) error = NULL;
    PsTraceOptions options;

    if (ps_trace_options_parse(&options, get_answer(list, 0), get_answer(list, 1),
                               get_answer(list, 2), &error))
        ps_window_open_capture(self, self->capture_paths, &options);
    else
        ask_about_time(self, error->message);
}

static void
ask_about_time(PsWindow *self, const char *question)
{
    const char *const titles[] = {_("Column that holds the time, from 1"),
                                  _("Unit of the times, such as ms"),
                                  _("Sample period if there are no times, such as 10 µs")};
    /* The rows below stand for the options that the question names. */
    g_autoptr(GRegex) option = g_regex_new(" ?[(（]--[a-z-]+[)）]", 0, 0, NULL);
    g_autofree char *valid = g_utf8_make_valid(question, -1);
    g_autofree char *plain = g_regex_replace_literal(option, valid, -1, 0, "", 0, NULL);
    AdwMessageDialog *dialog =
        ps_dialog_new(self, _("What Is the Time Axis?"), plain, _("_Cancel"));
    GtkListBox *list = ps_dialog_add_list(dialog);

    for (gsize i = 0; i < G_N_ELEMENTS(titles); i++)
        ps_list_box_add_entry(list, titles[i], NULL);
    ps_dialog_add_action(dialog, _("_Read Again"), G_CALLBACK(on_time_given), list);
}

static void
change_time(GSimpleAction *action, GVariant *unused, gpointer window)
{
    if (PS_WINDOW(window)->capture_paths != NULL)
        ask_about_time(window, _("Leave empty what should be worked out from the file."));
}

static void
start_recording(GSimpleAction *action, GVariant *unused, gpointer window)
{
    ps_recorder_present(window, PS_WINDOW(window)->document);
}

/* It starts a new inspection, so that it cannot get into a real unit's report. */
static void
load_sample_capture(GSimpleAction *action, GVariant *unused, gpointer window)
{
    PsDocument *document = PS_WINDOW(window)->document;
    PsSpec *chosen = ps_document_get_result(document)->spec;
    PsSpec *spec = chosen ? chosen : ps_library_choose_sample(ps_document_get_library(document));
    g_autoptr(PsCapture) capture = ps_capture_new_sample(spec);
    g_autoptr(PsInspection) inspection = ps_settings_new_inspection();

    ps_inspection_set_spec(inspection, spec);
    ps_inspection_set_capture(inspection, capture);
    ps_window_replace_inspection(window, inspection, NULL, NULL);
    gtk_widget_activate_action(window, "win.page", "s", ps_topic_name(PS_TOPIC_POWER));
}

void
ps_window_set_up_capturing(PsWindow *self)
{
    static const GActionEntry actions[] = {{"record", start_recording},

                                           {"capture-time", change_time},
                                           {"sample-capture", load_sample_capture}};

    g_action_map_add_action_entries(G_ACTION_MAP(self), actions, G_N_ELEMENTS(actions), self);
}
