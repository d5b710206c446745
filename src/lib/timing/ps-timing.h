#pragma once

#include <glib.h>

G_BEGIN_DECLS

typedef enum {
    PS_POLARITY_UNSPECIFIED,
    PS_POLARITY_NEGATIVE,
    PS_POLARITY_POSITIVE,
} PsPolarity;

/* One direction of a video mode, in pixels or lines. A damaged mode has a negative back porch. */
typedef struct {
    int active;
    int front;
    int sync;
    int back;
    int border; /* on each side of the active part */
    PsPolarity polarity;
} PsTimingAxis;

/* When interlaced, v.active counts the whole frame and the other vertical parts one field. */
typedef struct {
    guint32 pixel_clock_khz;
    PsTimingAxis h;
    PsTimingAxis v;
    gboolean interlaced;
} PsTiming;

int ps_timing_axis_get_blank(const PsTimingAxis *axis);
int ps_timing_get_h_total(const PsTiming *timing);
int ps_timing_get_v_total(const PsTiming *timing);

double ps_timing_get_line_period_s(const PsTiming *timing);

/* Fields per second; NAN when a total is zero. */
double ps_timing_get_refresh_hz(const PsTiming *timing);

/* "1366×768 at 60.1 Hz" */
char *ps_timing_describe(const PsTiming *timing);

/* Reads an X11 modeline, with or without its keyword, name and flags, or cvt's whole output. */
gboolean ps_timing_parse_modeline(const char *text, PsTiming *timing, GError **error);

/* The numbers and flags of a modeline, without keyword or name. */
char *ps_timing_to_modeline(const PsTiming *timing);

G_END_DECLS
