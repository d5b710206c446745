#pragma once

#include "ps-device.h"
#include "ps-edid-page.h"
#include "ps-job-bar.h"
#include "ps-window.h"
#include "record/ps-recovery.h"

struct _PsWindow {
    AdwApplicationWindow parent_instance;
    PsDocument *document;
    GtkWidget *badges[1 + PS_N_TOPICS];
    gboolean may_discard_edits;
    PsRecovery *recovery;
    PsInspection *next_inspection; /* while the user is asked about the one at hand */
    char *next_path;
    GPtrArray *next_followers;
    GPtrArray *arrivals;  /* paths that came together, and have not been looked at yet */
    char **capture_paths; /* of the last capture that was opened */

    GArray *devices;       /* of PsDevice, as last seen */
    GHashTable *consented; /* IDs of FTDI devices that the user has let us take over */
    GMenu *write_menu;
    guint device_poll;
    gboolean is_listing;

    AdwToastOverlay *toasts;
    AdwWindowTitle *title;
    GtkLabel *panel_label;
    GtkStack *content;
    AdwFlap *flap;
    GtkWidget *sidebar_button;
    GtkListBox *sidebar;
    GtkStack *pages;
    PsJobBar *jobs;
    GtkMenuButton *device_button;
    GtkMenuButton *spec_button;
    GtkMenuButton *main_button;
    GMenuModel *device_menu;
    GMenuModel *spec_menu;
    GMenuModel *main_menu;
    GMenu *panel_menu;
    GMenu *read_menu;
    GMenu *sample_menu;
    GMenu *recent_menu;
    GtkWidget *recent_box;
    GtkListBox *recent_list;
};

void ps_window_toast(PsWindow *self, const char *format, ...) G_GNUC_PRINTF(2, 3);
void ps_window_set_library(PsWindow *self, PsLibrary *library);
void ps_window_enable_action(PsWindow *self, const char *name, gboolean enabled);

/* An item whose label is plain text and whose action takes a string. */
void ps_menu_append_target(GMenu *menu, const char *label, const char *action, const char *target);

/* Takes @input, asking which EDID is meant if it holds several. */
void ps_window_take_input(PsWindow *self, PsInput *input);

/* Any kind of file. Those that are taken before the main loop next runs count as one drop. */
void ps_window_take_file(PsWindow *self, const char *path);
/* @paths may be NULL. */
void ps_window_take_files(PsWindow *self, const GPtrArray *paths);
/* Here and below, @followers are paths to take once this is in the document, or else NULL. */
void ps_window_open_evidence(PsWindow *self, const char *path, GPtrArray *followers);

/* The files make one capture. */
void ps_window_open_capture(PsWindow *self, char **paths, const PsTraceOptions *options);

/* Both ask first if work would be lost. @path, which may be NULL, is the inspection's file. */
void ps_window_replace_inspection(PsWindow *self, const PsInspection *inspection, const char *path,
                                  GPtrArray *followers);
void ps_window_open_inspection(PsWindow *self, const char *path, GPtrArray *followers);
void ps_window_ask_before_closing(PsWindow *self);

/* The panel and the serial number, with @suffix. */
char *ps_window_dup_file_name(PsWindow *self, const char *suffix);

/* The pages with their verdicts, or else the welcome. */
void ps_window_show_pages(PsWindow *self, gboolean are_shown);
PsEdidPage *ps_window_get_edid_page(PsWindow *self);

void ps_window_set_up_pages(PsWindow *self);
void ps_window_set_up_filing(PsWindow *self);
void ps_window_set_up_lots(PsWindow *self);
void ps_window_set_up_capturing(PsWindow *self);
void ps_window_set_up_opening(PsWindow *self);
void ps_window_set_up_exporting(PsWindow *self);
void ps_window_set_up_devices(PsWindow *self);
void ps_window_set_up_writing(PsWindow *self);
void ps_window_set_up_backups(PsWindow *self);
void ps_window_set_up_channels(PsWindow *self);
void ps_window_set_up_importing(PsWindow *self);
void ps_window_set_up_recent_files(PsWindow *self);

/* Of PsDevice. */
const GArray *ps_window_get_devices(PsWindow *self);

/* A device with the options chosen in the menu. */
typedef struct {
    PsDevice device;
    PsDeviceOptions options;
} PsTarget;

typedef void PsTargetFunc(PsWindow *self, const PsTarget *target, const char *detail);

/* Calls @use with the device, once the user has agreed if its driver needs that. */
void ps_window_use_device(PsWindow *self, const char *id, PsTargetFunc *use, const char *detail);

/* The same, after a warning of wrong voltages and a choice among the adapters. */
void ps_window_choose_adapter(PsWindow *self, const char *heading, PsTargetFunc *use,
                              const char *detail);
/* Writes the document's EDID, or else the backup at @backup_path, once the user has seen how. */
void ps_window_write(PsWindow *self, const PsTarget *target, const char *backup_path);
void ps_window_show_doctor(PsWindow *self);
