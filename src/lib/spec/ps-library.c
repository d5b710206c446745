#include "spec/ps-library.h"

#include "base/ps-error.h"
#include "base/ps-file-private.h"
#include "base/ps-file.h"
#include "base/ps-units.h"
#include "ps-data-resources.h"

#include <errno.h>
#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>
#include <math.h>
#include <string.h>

#define BUILT_IN_FOLDER "/io/github/panelscope/data/panels/"

char *
ps_library_dup_user_folder(void)
{
    return g_build_filename(g_get_user_data_dir(), "panelscope", "panels", NULL);
}

static void
load_built_in(PsLibrary *library)
{
    GResource *resource = ps_data_get_resource();
    g_auto(GStrv) names = g_resource_enumerate_children(resource, BUILT_IN_FOLDER, 0, NULL);

    for (char **name = names; *name; name++) {
        g_autofree char *path = g_strconcat(BUILT_IN_FOLDER, *name, NULL);
        g_autoptr(GBytes) contents = g_resource_lookup_data(resource, path, 0, NULL);
        g_autoptr(GError) error = NULL;
        PsSpec *spec = ps_spec_parse(contents, *name, &error);

        if (spec == NULL)
            g_error("built-in spec: %s", error->message);
        g_ptr_array_add(library->specs, spec);
    }
}

static void
load_user_file(PsLibrary *library, const char *path)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(PsSpec) spec = ps_spec_load(path, &error);

    if (spec == NULL) {
        g_ptr_array_add(library->problems, g_strdup(error->message));
        return;
    }

    PsSpec *earlier = ps_library_find(library, spec->id);
    if (earlier != NULL && earlier->path != NULL) {
        g_ptr_array_add(library->problems, g_strdup_printf(_("%s: the ID %s is already used by %s"),
                                                           spec->path, spec->id, earlier->path));
        return;
    }
    if (earlier != NULL)
        g_ptr_array_remove(library->specs, earlier);
    g_ptr_array_add(library->specs, g_steal_pointer(&spec));
}

static int
compare_paths(gconstpointer a, gconstpointer b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

static void
load_user_folder(PsLibrary *library, const char *folder)
{
    g_autoptr(GDir) dir = g_dir_open(folder, 0, NULL);
    g_autoptr(GPtrArray) paths = g_ptr_array_new_with_free_func(g_free);

    for (const char *name; dir != NULL && (name = g_dir_read_name(dir)) != NULL;) {
        const char *extension = strrchr(name, '.');

        if (*name != '.' && extension != NULL && g_ascii_strcasecmp(extension, ".panel") == 0)
            g_ptr_array_add(paths, g_build_filename(folder, name, NULL));
    }
    g_ptr_array_sort(paths, compare_paths);
    for (guint i = 0; i < paths->len; i++)
        load_user_file(library, paths->pdata[i]);
}

static int
compare_ids(gconstpointer a, gconstpointer b)
{
    return strcmp((*(PsSpec *const *)a)->id, (*(PsSpec *const *)b)->id);
}

PsLibrary *
ps_library_new(const char *user_folder)
{
    PsLibrary *library = g_atomic_rc_box_new(PsLibrary);

    library->specs = g_ptr_array_new_with_free_func((GDestroyNotify)ps_spec_unref);
    library->problems = g_ptr_array_new_with_free_func(g_free);
    load_built_in(library);
    if (user_folder != NULL)
        load_user_folder(library, user_folder);
    g_ptr_array_sort(library->specs, compare_ids);
    return library;
}

PsLibrary *
ps_library_ref(PsLibrary *library)
{
    return g_atomic_rc_box_acquire(library);
}

static void
library_clear(gpointer data)
{
    PsLibrary *library = data;

    g_ptr_array_unref(library->specs);
    g_ptr_array_unref(library->problems);
}

void
ps_library_unref(PsLibrary *library)
{
    g_atomic_rc_box_release_full(library, library_clear);
}

PsSpec *
ps_library_find(const PsLibrary *library, const char *id)
{
    for (guint i = 0; i < library->specs->len; i++) {
        PsSpec *spec = library->specs->pdata[i];

        if (g_ascii_strcasecmp(spec->id, id) == 0)
            return spec;
    }
    return NULL;
}

PsSpec *
ps_library_resolve(const PsLibrary *library, const char *id_or_path, GError **error)
{
    PsSpec *spec = ps_library_find(library, id_or_path);

    if (spec != NULL)
        return ps_spec_ref(spec);
    if (strchr(id_or_path, G_DIR_SEPARATOR) != NULL || g_file_test(id_or_path, G_FILE_TEST_EXISTS))
        return ps_spec_load(id_or_path, error);

    g_autofree char *name = g_filename_display_name(id_or_path);
    g_set_error(error, PS_ERROR, PS_ERROR_NOT_FOUND,
                _("%s: no panel has this ID and no file has this name; “panel list” shows the IDs"),
                name);
    return NULL;
}

gboolean
ps_library_store(const PsLibrary *library, const char *user_folder, const PsSpec *spec,
                 GError **error)
{
    const PsSpec *present = ps_library_find(library, spec->id);

    if (present != NULL && present->path != NULL)
        return ps_file_write(present->path, spec->contents, error);
    if (g_mkdir_with_parents(user_folder, 0755) != 0)
        return ps_file_fail(user_folder, errno, error);

    /* A file of that name may hold another spec, or one that did not load. */
    g_autofree char *path = g_strdup_printf("%s/%s.panel", user_folder, spec->id);
    for (guint number = 2; g_file_test(path, G_FILE_TEST_EXISTS); number++) {
        g_free(path);
        path = g_strdup_printf("%s/%s-%u.panel", user_folder, spec->id, number);
    }
    return ps_file_write(path, spec->contents, error);
}

gboolean
ps_library_delete(const PsSpec *spec, GError **error)
{
    if (spec->path == NULL)
        return ps_fail(error, PS_ERROR_INVALID, _("%s is built in, and cannot be deleted"),
                       spec->id);
    return g_unlink(spec->path) == 0 || ps_file_fail(spec->path, errno, error);
}

PsSpecText *
ps_library_duplicate(const PsLibrary *library, const PsSpec *spec)
{
    PsSpecText *text = ps_spec_text_new_from_spec(spec);
    g_autofree char *id = g_strconcat(spec->id, "-copy", NULL);
    g_autofree char *model = g_strdup_printf(_("%s (copy)"), spec->model);

    for (guint number = 2; ps_library_find(library, id) != NULL; number++) {
        g_free(id);
        id = g_strdup_printf("%s-copy-%u", spec->id, number);
    }
    ps_spec_text_set(text, "Panel", "id", id);
    ps_spec_text_set(text, "Panel", "model", model);
    ps_spec_text_remove_group(text, "Identity");
    return text;
}

char *
ps_spec_dup_outline(const PsSpec *spec)
{
    const double mm_per_inch = 25.4;
    double width = ps_spec_get_nominal(spec, "timing.h_active");
    double height = ps_spec_get_nominal(spec, "timing.v_active");
    double diagonal_mm = hypot(ps_spec_get_nominal(spec, "geometry.active_width"),
                               ps_spec_get_nominal(spec, "geometry.active_height"));
    GString *text = g_string_new(spec->id);

    if (spec->interface != PS_INTERFACE_UNKNOWN)
        g_string_append_printf(text, " · %s", ps_interface_label(spec->interface));
    if (!isnan(width + height))
        g_string_append_printf(text, " · %.0f×%.0f", width, height);
    if (!isnan(diagonal_mm))
        g_string_append_printf(text, " · %s″", PS_FIXED(diagonal_mm / mm_per_inch, 1));
    if (spec->pins->len > 0)
        g_string_append_printf(
            text, g_dngettext(GETTEXT_PACKAGE, " · %u pin", " · %u pins", spec->pins->len),
            spec->pins->len);
    return g_string_free(text, FALSE);
}

gboolean
ps_spec_matches(const PsSpec *spec, const char *query)
{
    g_autofree char *outline = ps_spec_dup_outline(spec);
    g_autofree char *title = ps_spec_dup_title(spec);
    g_autofree char *names = g_strjoinv(" ", spec->names);
    g_autoptr(GString) all = g_string_new(NULL);

    g_string_printf(all, "%s %s %s", outline, title, names);
    if (spec->manufacturer != NULL && spec->product_code >= 0)
        g_string_append_printf(all, " %s%04X 0x%04X", spec->manufacturer, spec->product_code,
                               spec->product_code);
    g_string_replace(all, "×", "x", 0);

    g_autofree char *haystack = g_utf8_casefold(all->str, -1);
    g_autoptr(GString) wanted = g_string_new(query);
    g_string_replace(wanted, "×", "x", 0);

    g_autofree char *folded = g_utf8_casefold(wanted->str, -1);
    g_auto(GStrv) words = g_strsplit(folded, " ", -1);
    for (char **word = words; *word; word++) {
        if (strstr(haystack, *word) == NULL)
            return FALSE;
    }
    return TRUE;
}
