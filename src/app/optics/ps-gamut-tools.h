#pragma once

#include <gtk/gtk.h>

G_BEGIN_DECLS

/* Gives the gamut chart's card its zoom, readout and CIE 1976 switch. */
void ps_gamut_card_add_tools(GtkWidget *card);

G_END_DECLS
