/* Recent inspections, in the menu and on the welcome page. */
#include "ps-window-private.h"

#include "ps-settings.h"

static void
list_recent_files(PsWindow *self)
{
    g_auto(GStrv) paths = ps_settings_list_recent_files();

    if (self->recent_menu == NULL)
        return;
    g_menu_remove_all(self->recent_menu);
    ps_list_box_clear(self->recent_list);
    for (char **path = paths; *path; path++) {
        g_autofree char *name = g_filename_display_basename(*path);
        g_autofree char *place = g_filename_display_name(*path);
        g_autofree char *uri = g_filename_to_uri(*path, NULL, NULL);

        if (uri == NULL)
            continue;
        ps_menu_append_target(self->recent_menu, name, "win.open-recent", uri);
        gtk_list_box_append(self->recent_list,
                            g_object_new(GTK_TYPE_LIST_BOX_ROW, "child",
                                         ps_label_new(name, "finding"), "tooltip-text", place,
                                         "action-target", g_variant_new_string(uri), "action-name",
                                         "win.open-recent", NULL));
    }
    if (*paths == NULL)
        g_menu_append(self->recent_menu, _("None"), "win.none");
    gtk_widget_set_visible(self->recent_box, *paths != NULL);
}

static void
open_recent(GSimpleAction *action, GVariant *uri, gpointer window)
{
    g_autofree char *path = g_filename_from_uri(g_variant_get_string(uri, NULL), NULL, NULL);

    if (path != NULL)
        ps_window_open_inspection(window, path, NULL);
}

void
ps_window_set_up_recent_files(PsWindow *self)
{
    g_action_map_add_action_entries(G_ACTION_MAP(self),
                                    &(GActionEntry){"open-recent", open_recent, "s"}, 1, self);
    g_signal_connect_object(ps_settings_get(), "changed::recent-files",
                            G_CALLBACK(list_recent_files), self, G_CONNECT_SWAPPED);
    list_recent_files(self);
}
