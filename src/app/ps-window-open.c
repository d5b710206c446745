/* Evidence that arrives by file, drop or paste. */
#include "ps-window-private.h"

#include "ps-dialogs.h"
#include "ps-file-chooser.h"
#include "specs/ps-specs.h"

#include <string.h>

#define MOST_OFFERED_EDIDS 100

typedef struct {
    char *path; /* NULL for pasted text */
    GBytes *text;
    PsInput *input;
    PsImported *datasheet;
    gboolean is_for_comparison;
    GPtrArray *followers;
} Opening;

static void
opening_free(gpointer data)
{
    Opening *opening = data;

    g_free(opening->path);
    g_clear_pointer(&opening->text, g_bytes_unref);
    g_clear_pointer(&opening->input, ps_input_free);
    g_clear_pointer(&opening->datasheet, ps_imported_free);
    g_clear_pointer(&opening->followers, g_ptr_array_unref);
    g_free(opening);
}

static void
adopt(PsWindow *self, const Opening *opening, guint edid_index)
{
    const PsInput *input = opening->input;

    if (opening->is_for_comparison) {
        g_autofree char *name = g_path_get_basename(input->source->name);

        ps_edid_page_compare_with(ps_window_get_edid_page(self), input->edids->pdata[edid_index],
                                  name);
    } else if (ps_input_is_another_unit(input, edid_index,
                                        ps_document_get_result(self->document)->inspection)) {
        g_autoptr(PsInspection) inspection = ps_document_dup_inspection(self->document);

        ps_input_apply(input, edid_index, inspection);
        ps_window_replace_inspection(self, inspection, NULL, opening->followers);
    } else {
        ps_document_add_input(self->document, input, edid_index);
        ps_window_take_files(self, opening->followers);
    }
    ps_show_remarks(self, input->source->name, input->notes);
}

static void
on_edid_chosen(gpointer window, const char *index, GObject *dialog)
{
    adopt(window, g_object_get_data(dialog, "opening"), g_ascii_strtoull(index, NULL, 10));
}

/* Takes @opening. */
static void
take(PsWindow *self, Opening *opening)
{
    const GPtrArray *edids = opening->input->edids;

    if (edids->len <= 1) {
        if (opening->is_for_comparison && edids->len == 0)
            ps_show_message(self, _("Nothing to Compare"), _("That file holds no EDID."));
        else
            adopt(self, opening, 0);
        opening_free(opening);
        return;
    }

    AdwMessageDialog *dialog =
        ps_dialog_new(self, _("Which Display?"), _("There are several EDIDs here."), _("_Cancel"));
    GtkListBox *choices = ps_dialog_add_choices(dialog, on_edid_chosen);

    for (guint i = 0; i < MIN(edids->len, MOST_OFFERED_EDIDS); i++) {
        g_autofree char *summary = ps_edid_dup_summary(edids->pdata[i]),
                        *index = g_strdup_printf("%u", i);

        ps_choices_append(choices, summary, index);
    }
    ps_list_box_add_rest(choices, edids->len, MOST_OFFERED_EDIDS, FALSE);
    g_object_set_data_full(G_OBJECT(dialog), "opening", opening, opening_free);
    gtk_window_present(GTK_WINDOW(dialog));
}

void
ps_window_take_input(PsWindow *self, PsInput *input)
{
    take(self, g_memdup2(&(Opening){.input = input}, sizeof(Opening)));
}

static gboolean
read_input(PsJob *job, gpointer data, GError **error)
{
    Opening *opening = data;
    g_autoptr(PsSource) pasted = ps_source_new(PS_ORIGIN_PASTE, _("Pasted text"));

    if (opening->path != NULL && !opening->is_for_comparison &&
        !ps_imported_try(opening->path, ps_job_get_cancellable(job), &opening->datasheet, error))
        return FALSE;
    if (opening->datasheet != NULL)
        return TRUE;
    opening->input = opening->path ? ps_input_new_for_path(opening->path, error)
                                   : ps_input_new(opening->text, pasted, error);
    return opening->input != NULL;
}

static void
finish_opening(gpointer window, gpointer data)
{
    Opening *opening = data;

    if (opening->datasheet != NULL) {
        ps_imported_review(opening->datasheet, window);
        ps_window_take_files(window, opening->followers);
        return;
    }
    take(window, g_memdup2(opening, sizeof *opening));
    *opening = (Opening){0};
}

static void
start_opening(PsWindow *self, Opening opening)
{
    static const PsJobKind kind = {N_("Opening…"), N_("Could Not Open It"), FALSE,
                                   read_input,     finish_opening,          opening_free};

    ps_job_bar_add(self->jobs, &kind, g_memdup2(&opening, sizeof opening));
}

void
ps_window_open_evidence(PsWindow *self, const char *path, GPtrArray *followers)
{
    start_opening(self, (Opening){.path = g_strdup(path),
                                  .followers = followers ? g_ptr_array_ref(followers) : NULL});
}

static void
open_chosen(gpointer window, const char *path, int is_for_comparison)
{
    if (is_for_comparison)
        start_opening(window, (Opening){.path = g_strdup(path), .is_for_comparison = TRUE});
    else
        ps_window_take_file(window, path);
}

void
ps_window_open_file(PsWindow *self, GFile *file)
{
    g_autofree char *name = g_file_get_parse_name(file);

    open_chosen(self, g_file_peek_path(file) ? g_file_peek_path(file) : name, FALSE);
}

static gboolean
open_value(PsWindow *self, const GValue *value)
{
    if (G_VALUE_HOLDS_STRING(value)) {
        const char *text = g_value_get_string(value) ? g_value_get_string(value) : "";

        start_opening(self, (Opening){.text = g_bytes_new(text, strlen(text))});
        return TRUE;
    }
    for (const GSList *link = g_value_get_boxed(value); link != NULL; link = link->next)
        ps_window_open_file(self, link->data);
    return TRUE;
}

static void
on_clipboard_read(GObject *clipboard, GAsyncResult *result, gpointer window)
{
    g_autoptr(PsWindow) self = window;
    const GValue *value = gdk_clipboard_read_value_finish(GDK_CLIPBOARD(clipboard), result, NULL);

    if (self->document == NULL)
        return;
    if (value != NULL)
        open_value(self, value);
    else
        ps_window_toast(self, "%s", _("The clipboard holds no text or file"));
}

static void
paste(GSimpleAction *action, GVariant *unused, gpointer window)
{
    GdkClipboard *clipboard = gtk_widget_get_clipboard(window);
    gboolean has_files =
        gdk_content_formats_contain_gtype(gdk_clipboard_get_formats(clipboard), GDK_TYPE_FILE_LIST);

    gdk_clipboard_read_value_async(clipboard, has_files ? GDK_TYPE_FILE_LIST : G_TYPE_STRING,
                                   G_PRIORITY_DEFAULT, NULL, on_clipboard_read,
                                   g_object_ref(window));
}

static void
open_file(GSimpleAction *action, GVariant *unused, gpointer window)
{
    ps_choose_file(window, _("Open"), NULL, open_chosen, FALSE);
}

static void
add_photo(GSimpleAction *action, GVariant *unused, gpointer window)
{
    ps_choose_file(window, _("Add Photographs"), NULL, open_chosen, FALSE);
}

static void
compare(GSimpleAction *action, GVariant *unused, gpointer window)
{
    ps_choose_one_file(window, _("Compare With"), open_chosen, TRUE);
}

void
ps_window_set_up_opening(PsWindow *self)
{
    static const GActionEntry actions[] = {
        {"open", open_file}, {"paste", paste}, {"compare", compare}, {"add-photo", add_photo}};
    GtkDropTarget *target = gtk_drop_target_new(G_TYPE_INVALID, GDK_ACTION_COPY);
    GType types[] = {GDK_TYPE_FILE_LIST, G_TYPE_STRING};

    g_action_map_add_action_entries(G_ACTION_MAP(self), actions, G_N_ELEMENTS(actions), self);
    gtk_drop_target_set_gtypes(target, types, G_N_ELEMENTS(types));
    g_signal_connect_swapped(target, "drop", G_CALLBACK(open_value), self);
    gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(target));
}
