#include "timing/ps-timing.h"

#include "base/ps-units.h"

#include <glib/gi18n-lib.h>
#include <math.h>

int
ps_timing_axis_get_blank(const PsTimingAxis *axis)
{
    return axis->front + axis->sync + axis->back + 2 * axis->border;
}

int
ps_timing_get_h_total(const PsTiming *timing)
{
    return timing->h.active + ps_timing_axis_get_blank(&timing->h);
}

int
ps_timing_get_v_total(const PsTiming *timing)
{
    int blank = ps_timing_axis_get_blank(&timing->v);

    /* Each field of an interlaced frame has half a line more than its stated blanking. */
    return timing->v.active + (timing->interlaced ? 2 * blank + 1 : blank);
}

double
ps_timing_get_line_period_s(const PsTiming *timing)
{
    return ps_timing_get_h_total(timing) / (timing->pixel_clock_khz * 1e3);
}

double
ps_timing_get_refresh_hz(const PsTiming *timing)
{
    double frame_pixels = (double)ps_timing_get_h_total(timing) * ps_timing_get_v_total(timing);

    if (frame_pixels <= 0)
        return NAN;
    return timing->pixel_clock_khz * 1e3 / frame_pixels * (timing->interlaced ? 2 : 1);
}

char *
ps_timing_describe(const PsTiming *timing)
{
    double refresh_hz = ps_timing_get_refresh_hz(timing);

    if (isnan(refresh_hz))
        return g_strdup_printf("%d×%d", timing->h.active, timing->v.active);
    return g_strdup_printf(_("%d×%d%s at %s Hz"), timing->h.active, timing->v.active,
                           timing->interlaced ? "i" : "", PS_NUMBER(refresh_hz, 2));
}
