#pragma once

#include "trace/ps-trace.h"

/* Reference-counted, as the columns of a table share one. */
struct PsTimeBase {
    double start_s;
    double step_s;
    double *times_s; /* NULL when evenly spaced */
};

/* Takes @times_s, and drops them if they are evenly spaced: unless they @are_exact, to within
 * their rounding in print. */
PsTimeBase *ps_time_base_new(double *times_s, gsize count, gboolean are_exact);
PsTimeBase *ps_time_base_new_even(double start_s, double step_s);
void ps_time_base_unref(PsTimeBase *base);

static inline double
ps_time_base_get(const PsTimeBase *base, gsize index)
{
    return base->times_s ? base->times_s[index] : base->start_s + index * base->step_s;
}

/* Takes @samples, of which there is at least one. */
PsChannel *ps_channel_new_on_base(const char *name, const char *unit, float *samples, gsize count,
                                  PsTimeBase *base);

/* Each value lasts until the next, and the last until @end_s. Takes both arrays. */
PsChannel *ps_channel_new_held(const char *name, float *samples, double *times_s, gsize count,
                               double end_s, double resolution_s);

/* Takes a GArray of double. */
PsChannel *ps_channel_new_from_edges(const char *name, gboolean starts_high, GArray *edges_s,
                                     double start_s, double end_s, double resolution_s);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(PsTimeBase, ps_time_base_unref)
