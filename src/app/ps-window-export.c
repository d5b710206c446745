/* Exporting and printing the report, the findings and the EDID. */
#include "ps-window-private.h"

#include "edid/ps-edid-export.h"
#include "ps-dialogs.h"
#include "ps-export.h"
#include "ps-file-chooser.h"
#include "ps-settings.h"
#include "record/ps-print.h"

typedef struct {
    PsResult *result;
    PsPaper paper;
    GBytes *pdf;
} Printing;

static GBytes *
make_report(gconstpointer result, int paper, GError **error)
{
    return ps_report_render(result, paper, error);
}

static GBytes *
make_findings(gconstpointer result, int is_junit, GError **error)
{
    return is_junit ? ps_result_export_junit(result) : ps_result_export_csv(result);
}

static GBytes *
make_edid(gconstpointer result, int form, GError **error)
{
    return ps_edid_export(((const PsResult *)result)->inspection->edid, form);
}

static void
say_saved(gpointer window, gconstpointer result, const char *name)
{
    ps_window_toast(window, _("Saved %s"), name);
}

static void
mark_edid_saved(gpointer window, gconstpointer result, const char *name)
{
    ps_document_mark_saved(PS_WINDOW(window)->document,
                           ((const PsResult *)result)->inspection->edid);
    say_saved(window, result, name);
}

static void
start(PsWindow *self, const PsExportKind *kind, int detail, const char *path)
{
    ps_export_start(self->jobs, kind, ps_result_ref(ps_document_get_result(self->document)), detail,
                    path);
}

static void
save_report(gpointer window, const char *path, int unused)
{
    static const PsExportKind kind = {make_report, say_saved, (GDestroyNotify)ps_result_unref};

    start(window, &kind, ps_settings_get_paper(), path);
}

static void
save_findings(gpointer window, const char *path, int is_junit)
{
    static const PsExportKind kind = {make_findings, say_saved, (GDestroyNotify)ps_result_unref};

    start(window, &kind, is_junit, path);
}

static void
save_edid(gpointer window, const char *path, int form)
{
    static const PsExportKind kind = {make_edid, mark_edid_saved, (GDestroyNotify)ps_result_unref};

    if (ps_document_get_result(PS_WINDOW(window)->document)->inspection->edid != NULL)
        start(window, &kind, form, path);
}

char *
ps_window_dup_file_name(PsWindow *self, const char *suffix)
{
    const PsResult *result = ps_document_get_result(self->document);
    g_autofree char *panel = ps_result_dup_title(result);
    g_autofree char *stem = g_strjoin(" ", panel, result->inspection->serial, NULL);

    return g_strconcat(stem, *suffix == '.' ? "" : ".", suffix, NULL);
}

static void
ask_where(PsWindow *self, const char *title, const char *extension, PsFileChosenFunc *save,
          int detail)
{
    g_autofree char *name = ps_window_dup_file_name(self, extension);

    ps_choose_file(self, title, name, save, detail);
}

static void
export_report(GSimpleAction *action, GVariant *unused, gpointer window)
{
    ask_where(window, _("Export Report"), "pdf", save_report, 0);
}

static void
export_findings(GSimpleAction *action, GVariant *extension, gpointer window)
{
    ask_where(window, _("Export Findings"), g_variant_get_string(extension, NULL), save_findings,
              g_str_equal(g_variant_get_string(extension, NULL), "xml"));
}

static void
export_edid(GSimpleAction *action, GVariant *name, gpointer window)
{
    PsEdidForm form;

    if (ps_edid_form_from_name(g_variant_get_string(name, NULL), &form, NULL))
        ask_where(window, _("Export EDID"), ps_edid_form_extension(form), save_edid, form);
}

static gboolean
lay_out_pages(PsJob *job, gpointer data, GError **error)
{
    Printing *printing = data;

    printing->pdf = ps_report_render(printing->result, printing->paper, error);
    return printing->pdf != NULL;
}

static void
on_printed(GtkPrintOperation *operation, GtkPrintOperationResult outcome, PsWindow *self)
{
    g_autoptr(GError) error = NULL;

    if (outcome == GTK_PRINT_OPERATION_RESULT_ERROR)
        gtk_print_operation_get_error(operation, &error);
    if (error != NULL)
        ps_show_message(self, _("Could Not Print"), error->message);
}

static void
show_print_dialog(gpointer window, gpointer data)
{
    const Printing *printing = data;
    g_autofree char *name = ps_result_dup_title(printing->result);
    g_autoptr(GError) error = NULL;
    g_autoptr(GtkPrintOperation) operation = ps_print_operation_new(printing->pdf, name, &error);

    if (operation == NULL) {
        ps_show_message(window, _("Could Not Print"), error->message);
        return;
    }
    g_signal_connect_object(operation, "done", G_CALLBACK(on_printed), window, 0);
    gtk_print_operation_set_allow_async(operation, TRUE);
    gtk_print_operation_run(operation, GTK_PRINT_OPERATION_ACTION_PRINT_DIALOG, window, NULL);
}

static void
printing_free(gpointer data)
{
    Printing *printing = data;

    ps_result_unref(printing->result);
    g_clear_pointer(&printing->pdf, g_bytes_unref);
    g_free(printing);
}

static void
print(GSimpleAction *action, GVariant *unused, gpointer window)
{
    static const PsJobKind kind = {N_("Laying out the report…"),
                                   N_("Could Not Print"),
                                   FALSE,
                                   lay_out_pages,
                                   show_print_dialog,
                                   printing_free};
    Printing printing = {ps_result_ref(ps_document_get_result(PS_WINDOW(window)->document)),
                         ps_settings_get_paper()};

    ps_job_bar_add(PS_WINDOW(window)->jobs, &kind, g_memdup2(&printing, sizeof printing));
}

void
ps_window_set_up_exporting(PsWindow *self)
{
    static const GActionEntry actions[] = {{"export-report", export_report},
                                           {"export-findings", export_findings, "s"},
                                           {"export-edid", export_edid, "s"},
                                           {"print", print}};

    g_action_map_add_action_entries(G_ACTION_MAP(self), actions, G_N_ELEMENTS(actions), self);
}
