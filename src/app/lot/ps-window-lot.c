/* The ways from the main window to a lot and to station mode. */
#include "ps-window-private.h"

#include "lot/ps-lot-window.h"
#include "lot/ps-station-window.h"
#include "ps-file-chooser.h"

static void
show_lot(gpointer window, const char *folder, int unused)
{
    ps_lot_window_present(window, folder);
}

static void
open_lot(GSimpleAction *action, GVariant *unused, gpointer window)
{
    ps_choose_folder(window, _("Open a Lot’s Folder"), show_lot);
}

static void
start_station(PsWindow *self, const PsTarget *target, const char *folder)
{
    ps_station_window_present(GTK_WINDOW(self),
                              ps_station_new(&target->device, &target->options, folder,
                                             ps_document_get_result(self->document)->inspection,
                                             ps_document_get_library(self->document)));
}

static void
choose_device(gpointer window, const char *folder, int unused)
{
    ps_window_choose_adapter(window, _("Which Adapter?"), start_station, folder);
}

static void
open_station(GSimpleAction *action, GVariant *unused, gpointer window)
{
    ps_choose_folder(window, _("Choose the Folder for the Lot"), choose_device);
}

void
ps_window_set_up_lots(PsWindow *self)
{
    static const GActionEntry actions[] = {{"open-lot", open_lot}, {"station", open_station}};

    g_action_map_add_action_entries(G_ACTION_MAP(self), actions, G_N_ELEMENTS(actions), self);
}
