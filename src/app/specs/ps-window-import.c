/* Importing a datasheet, or a spec that someone has sent. */
#include "ps-window-private.h"

#include "ps-datasheet.h"
#include "ps-dialogs.h"
#include "ps-file-chooser.h"
#include "specs/ps-specs.h"

struct PsImported {
    char *path;
    GBytes *contents;
    PsSpec *spec;
    GPtrArray *notes;
};

void
ps_imported_free(PsImported *imported)
{
    g_free(imported->path);
    g_clear_pointer(&imported->contents, g_bytes_unref);
    g_clear_pointer(&imported->spec, ps_spec_unref);
    g_ptr_array_unref(imported->notes);
    g_free(imported);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(PsImported, ps_imported_free)

static PsImported *
imported_new(const char *path)
{
    PsImported imported = {g_strdup(path), .notes = g_ptr_array_new_with_free_func(g_free)};

    return g_memdup2(&imported, sizeof imported);
}

/* A spec that a colleague sent is taken as it is. */
static gboolean
import(PsImported *imported, GCancellable *cancellable, GError **error)
{
    g_autofree char *name = g_filename_display_basename(imported->path);

    imported->contents = ps_file_read(imported->path, PS_DATASHEET_LIMIT_BYTES, error);
    if (imported->contents != NULL && ps_spec_sniff(imported->contents)) {
        imported->spec = ps_spec_parse(imported->contents, name, error);
        g_clear_pointer(&imported->contents, g_bytes_unref);
    } else if (imported->contents != NULL) {
        imported->spec =
            ps_datasheet_import(imported->contents, name, imported->notes, cancellable, error);
    }
    return imported->spec != NULL;
}

gboolean
ps_imported_try(const char *path, GCancellable *cancellable, PsImported **imported, GError **error)
{
    PsDatasheetLook look = ps_datasheet_sniff(path);

    *imported = NULL;
    if (look == PS_DATASHEET_NO)
        return TRUE;

    g_autoptr(PsImported) attempt = imported_new(path);
    gboolean is_sure = look == PS_DATASHEET_SURELY;
    gboolean is_read = import(attempt, cancellable, is_sure ? error : NULL);

    if (is_read && (is_sure || attempt->spec->limits->len >= PS_DATASHEET_FEWEST_LIMITS))
        *imported = g_steal_pointer(&attempt);
    return is_read || !is_sure;
}

static void
use_spec(gpointer window, PsSpec *spec)
{
    ps_document_set_spec(PS_WINDOW(window)->document, spec);
}

void
ps_imported_review(const PsImported *imported, PsWindow *window)
{
    if (imported->contents != NULL)
        ps_spec_editor_present(window, imported->spec, TRUE, imported->contents, imported->notes);
    else
        ps_window_store_spec(window, window, imported->spec, NULL, use_spec);
}

static gboolean
run_import(PsJob *job, gpointer data, GError **error)
{
    return import(data, ps_job_get_cancellable(job), error);
}

static void
finish_import(gpointer window, gpointer data)
{
    ps_imported_review(data, window);
}

static void
import_chosen(gpointer window, const char *path, int unused)
{
    static const PsJobKind kind = {
        N_("Importing…"), N_("Could Not Import It"),       FALSE, run_import,
        finish_import,    (GDestroyNotify)ps_imported_free};

    ps_job_bar_add(PS_WINDOW(window)->jobs, &kind, imported_new(path));
}

static void
import_spec(GSimpleAction *action, GVariant *unused, gpointer window)
{
    ps_choose_file(window, _("Import a Datasheet or Spec"), NULL, import_chosen, 0);
}

void
ps_window_set_up_importing(PsWindow *self)
{
    g_action_map_add_action_entries(G_ACTION_MAP(self), &(GActionEntry){"import-spec", import_spec},
                                    1, self);
}
