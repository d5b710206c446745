/* What every window must meet. A fault fails the test, and names the widget. */
#pragma once

#include <gtk/gtk.h>

typedef enum {
    AUDIT_SIZE = 0,           /* always: it fits half of a 1366x768 screen */
    AUDIT_NAMES = 1 << 0,     /* each control and picture has an accessible name */
    AUDIT_TAB_ORDER = 1 << 1, /* Tab reaches each control */
    AUDIT_ALL = AUDIT_NAMES | AUDIT_TAB_ORDER,
} AuditFlags;

/* @widget is a window or a popover. If PANELSCOPE_SCREENSHOTS names a folder, its picture is saved
 * there under @name, as it is and at half the screen's width. */
void audit_widget(gpointer widget, const char *name, AuditFlags flags);
/* Opens the popover of each menu button inside @window in turn. */
void audit_popovers(gpointer window, const char *name);
