#include "trace/ps-samples.h"

#include "trace/ps-trace-read-private.h"

#include <math.h>

typedef struct {
    char *name;
    const char *unit;
    int bit;        /* negative for analog */
    GArray *values; /* edge times, or samples */
    gboolean was_over_range;
} Track;

struct PsSamples {
    double period_s;
    GArray *tracks;
    GArray *by_bit[PS_MOST_LOGIC_BITS];
    guint64 mask;
    guint64 first_levels;
    guint64 levels;
    guint64 logic_count;
    guint64 edges;
    guint64 analog_values;
};

static void
track_clear(gpointer track)
{
    g_free(((Track *)track)->name);
    g_array_unref(((Track *)track)->values);
}

PsSamples *
ps_samples_new(double rate_hz)
{
    PsSamples *samples = g_new0(PsSamples, 1);

    samples->period_s = 1 / rate_hz;
    samples->tracks = g_array_new(FALSE, FALSE, sizeof(Track));
    g_array_set_clear_func(samples->tracks, track_clear);
    return samples;
}

void
ps_samples_free(PsSamples *samples)
{
    g_array_unref(samples->tracks);
    g_free(samples);
}

void
ps_samples_declare_logic(PsSamples *samples, const char *name, guint bit)
{
    g_return_if_fail(bit < PS_MOST_LOGIC_BITS);

    Track track = {g_strdup(name), "", bit, g_array_new(FALSE, FALSE, sizeof(double))};
    samples->by_bit[bit] = track.values;
    samples->mask |= (guint64)1 << bit;
    g_array_append_val(samples->tracks, track);
}

guint
ps_samples_declare_analog(PsSamples *samples, const char *name, const char *unit)
{
    Track track = {g_strdup(name), g_intern_string(unit), -1,
                   g_array_new(FALSE, FALSE, sizeof(float))};

    g_array_append_val(samples->tracks, track);
    return samples->tracks->len - 1;
}

gboolean
ps_samples_append_logic(PsSamples *samples, const guint8 *data, gsize count, guint unit_bytes)
{
    for (gsize i = 0; i < count; i++, samples->logic_count++, data += unit_bytes) {
        guint64 levels = 0;

        for (guint k = 0; k < MIN(unit_bytes, sizeof levels); k++)
            levels |= (guint64)data[k] << 8 * k;
        if (samples->logic_count == 0)
            samples->first_levels = samples->levels = levels;
        for (guint64 changed = (levels ^ samples->levels) & samples->mask; changed != 0;
             changed &= changed - 1) {
            g_array_append_vals(samples->by_bit[__builtin_ctzll(changed)],
                                &(double){samples->logic_count * samples->period_s}, 1);
            samples->edges++;
        }
        samples->levels = levels;
    }
    return samples->edges <= MOST_EDGES;
}

gboolean
ps_samples_append_analog(PsSamples *samples, guint index, const float *values, gsize count)
{
    Track *track = &g_array_index(samples->tracks, Track, index);
    GArray *all = track->values;

    if ((samples->analog_values += count) > MOST_VALUES)
        return FALSE;
    g_array_append_vals(all, values, count);
    /* A reading that was out of range keeps the one before it. */
    for (guint i = all->len - count; i < all->len; i++) {
        track->was_over_range |= isinf(g_array_index(all, float, i)) != 0;
        if (!isfinite(g_array_index(all, float, i)))
            g_array_index(all, float, i) = i > 0 ? g_array_index(all, float, i - 1) : 0;
    }
    return TRUE;
}

guint64
ps_samples_count(const PsSamples *samples)
{
    guint64 count = samples->logic_count;

    for (guint i = 0; i < samples->tracks->len; i++) {
        const Track *track = &g_array_index(samples->tracks, Track, i);

        count = track->bit < 0 ? MAX(count, track->values->len) : count;
    }
    return count;
}

static PsChannel *
make_channel(const PsSamples *samples, const Track *track)
{
    GArray *values = track->values;

    if (track->bit >= 0)
        return ps_channel_new_from_edges(
            track->name, samples->first_levels >> track->bit & 1, g_array_copy(values), 0,
            (samples->logic_count - 1) * samples->period_s, samples->period_s);

    PsChannel *channel = ps_channel_new_analog(track->name, track->unit,
                                               g_memdup2(values->data, values->len * sizeof(float)),
                                               values->len, 0, samples->period_s);
    channel->was_over_range = track->was_over_range;
    return channel;
}

PsTrace *
ps_samples_dup_trace(const PsSamples *samples)
{
    g_autoptr(GPtrArray) channels = ps_channel_list_new();

    for (guint i = 0; i < samples->tracks->len; i++) {
        const Track *track = &g_array_index(samples->tracks, Track, i);

        if (track->bit >= 0 ? samples->logic_count > 0 : track->values->len > 0)
            g_ptr_array_add(channels, make_channel(samples, track));
    }
    return channels->len > 0 ? ps_trace_new(g_steal_pointer(&channels), ps_samples_count(samples))
                             : NULL;
}
