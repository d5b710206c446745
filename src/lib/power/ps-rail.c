/* When an analog supply is on: its 10 % and 90 % moments, each of the level that it settles at. */
#include "power/ps-capture-private.h"

#include "trace/ps-waveform.h"

#include <math.h>

#define LEAST_RAIL_V 1.0
#define LARGEST_OFFSET 0.08 /* of the level */
#define LEVEL_WINDOW_S 0.02
#define FIRST_GUESS_WINDOW_S 0.1
#define RINGING_S 0.01
/* In times from 30 % to 70 %. After six, even an RC edge is within 0.2 % of its level. */
#define SETTLING_AFTER 6
#define SETTLED_BEFORE 2
#define SETTLED_WITHIN 0.005 /* of the level */
#define LEAST_STEP 0.08      /* of the level */
#define STEP_WINDOW_S 0.005
#define FEWEST_FOR_NOISE 32
#define MOST_STEP_SEARCHES 200
#define BISECTIONS 32
#define LEAST_RAMP_MEDIAN 0.2 /* of its height; a straight ramp has 0.5, and a flat sag 0 */

typedef struct {
    double volts;
    double noise;
} Level;

static Level
find_level(const PsChannel *channel, double from_s, double to_s)
{
    PsStatistics statistics = ps_channel_get_statistics(channel, from_s, to_s);

    if (statistics.count == 0)
        return (Level){ps_channel_get_value(channel, (from_s + to_s) / 2), 0};
    return (Level){statistics.median, statistics.count >= FEWEST_FOR_NOISE
                                          ? ps_statistics_get_edge_noise(&statistics)
                                          : 0};
}

/* One edge of a stretch. The rail is off towards @outer_s, and on towards @inner_s. */
typedef struct {
    const PsChannel *channel;
    double anchor_s;
    double outer_s;
    double inner_s;
    double inwards; /* 1 for a rising edge, -1 for a falling one */
    double floor_v; /* where the rail rests while it is off */
    double usual_v; /* where it rests while it is on; NAN for a rail that may have several levels */
} Edge;

static PsMoment
cross_at(const Edge *edge, Level level, double volts)
{
    return ps_channel_find_crossing(edge->channel, volts, edge->inwards * level.volts, level.noise,
                                    edge->anchor_s, fmin(edge->outer_s, edge->inner_s),
                                    fmax(edge->outer_s, edge->inner_s));
}

/* A floor below zero is the probe's offset. One above may also be real charge, from which the
 * panel's 10 % is no further up, so the moment's uncertainty covers both. */
static PsMoment
cross(const Edge *edge, Level level, double share)
{
    double floor_v = fabs(edge->floor_v) < LARGEST_OFFSET * level.volts ? edge->floor_v : 0;
    PsMoment moment = cross_at(edge, level, floor_v + share * (level.volts - floor_v));

    if (floor_v > 0)
        moment.uncertainty_s +=
            fmax(0, fabs(cross_at(edge, level, share * level.volts).time_s - moment.time_s));
    return moment;
}

static Level
find_level_from(const Edge *edge, double start_s, double length_s)
{
    double end_s = start_s + edge->inwards * fmin(length_s, fabs(edge->inner_s - start_s));

    return find_level(edge->channel, fmin(start_s, end_s), fmax(start_s, end_s));
}

/* Whether the rail is still climbing towards the inner end of the edge's room. */
static gboolean
is_still_moving(const Edge *edge, double room_s)
{
    PsStatistics fifths[2];

    for (int i = 0; i < 2; i++) {
        double middle_s = edge->inner_s - edge->inwards * room_s * (0.1 + 0.2 * i);

        fifths[i] = ps_channel_get_statistics(edge->channel, middle_s - room_s / 10,
                                              middle_s + room_s / 10);
    }
    return fifths[0].median - fifths[1].median >
           SETTLED_WITHIN * fifths[0].median + ps_statistics_get_resolution(&fifths[0]);
}

/* Gives the time from which the rail is clear of this edge. @is_cut says that the capture ends on
 * the inner side, so that the rail may not have settled at all. */
static double
measure_edge(const Edge *edge, gboolean is_cut, PsMoment *at_10, PsMoment *at_90)
{
    double room_s = fabs(edge->inner_s - edge->anchor_s) / (is_cut ? 1 : 2), clear_s = 0,
           ramp_s = 0;
    Level level = find_level_from(edge, edge->anchor_s, fmin(FIRST_GUESS_WINDOW_S, room_s));

    /* The level decides how long the edge is, and that decides where to read the level. */
    for (int pass = 0; pass < 3; pass++) {
        double at_70_s = cross(edge, level, 0.7).time_s, at_30_s = cross(edge, level, 0.3).time_s;

        at_70_s = isnan(at_70_s) ? edge->anchor_s : at_70_s;
        ramp_s = isnan(at_30_s) ? 2 * fabs(at_70_s - edge->anchor_s) : fabs(at_70_s - at_30_s);
        clear_s = (at_70_s - edge->anchor_s) * edge->inwards +
                  (edge->inwards > 0 ? SETTLING_AFTER : SETTLED_BEFORE) * ramp_s;
        clear_s = fmin(fmax(clear_s, fmin(RINGING_S, room_s / 5)), 0.8 * room_s);
        level = find_level_from(edge, edge->anchor_s + edge->inwards * clear_s,
                                fmin(fmax(LEVEL_WINDOW_S, 4 * ramp_s), room_s - clear_s));
    }
    if (is_cut && (room_s < 3 * ramp_s ||
                   (room_s < 2 * SETTLING_AFTER * ramp_s && is_still_moving(edge, room_s))))
        return NAN;
    /* A shelf on the way is part of the edge. */
    if (level.volts < 0.9 * edge->usual_v)
        level.volts = edge->usual_v;
    *at_10 = cross(edge, level, 0.1);
    *at_90 = cross(edge, level, 0.9);
    return edge->anchor_s + edge->inwards * clear_s;
}

/* A capture may start or end on an edge, with the rail already or still on. Gives the time, going
 * from that end at @outer_s towards @inner_s, from which the rail is clear of it. */
static double
pass_cut_edge(const PsChannel *channel, double outer_s, double inner_s, double level_v)
{
    double inwards = inner_s > outer_s ? 1 : -1, room_s = fabs(inner_s - outer_s);
    double outer_v = ps_channel_get_value(channel, outer_s), short_s = 0, ramp_s = room_s, min, max;

    if (outer_v > (1 - SETTLED_WITHIN) * level_v)
        return outer_s;
    for (int i = 0; i < BISECTIONS; i++) {
        double length_s = (short_s + ramp_s) / 2, end_s = outer_s + inwards * length_s;

        ps_channel_get_extremes(channel, fmin(outer_s, end_s), fmax(outer_s, end_s), &min, &max);
        *(max > (1 - SETTLED_WITHIN) * level_v ? &ramp_s : &short_s) = length_s;
    }

    /* A rail that stays low, rather than being on its way, is at fault. */
    double end_s = outer_s + inwards * ramp_s;
    if (find_level(channel, fmin(outer_s, end_s), fmax(outer_s, end_s)).volts - outer_v <
        LEAST_RAMP_MEDIAN * (level_v - outer_v))
        return outer_s;

    /* Noise reaches the level before the rail does, and ringing may follow. */
    double ringing_s = outer_v < 0.9 * level_v ? fmin(RINGING_S, room_s / 5) : 0;
    return outer_s + inwards * fmin(fmax(2 * ramp_s, ringing_s), room_s);
}

/* The level that the rail comes to rest at after *@time_s, which is moved to there. */
static Level
follow_step(const PsChannel *channel, double *time_s, double end_s)
{
    double window_s = fmax(STEP_WINDOW_S, 4 * channel->resolution_s);
    Level last = {NAN, 0};

    while (*time_s < end_s) {
        Level level = find_level(channel, *time_s, fmin(*time_s + window_s, end_s));

        *time_s += window_s;
        if (fabs(level.volts - last.volts) < SETTLED_WITHIN * level.volts)
            return level;
        last = level;
        window_s *= 1.2;
    }
    return last;
}

static void
keep_fastest(PsMoment kept[2], PsMoment start, PsMoment end)
{
    if (!isnan(start.time_s + end.time_s) &&
        !(kept[1].time_s - kept[0].time_s <= end.time_s - start.time_s)) {
        kept[0] = start;
        kept[1] = end;
    }
}

static void
find_steps(const PsChannel *channel, PsStretch *stretch)
{
    double time_s = stretch->settled_from_s, end_s = stretch->settled_to_s;
    Level before = find_level(channel, time_s, fmin(time_s + STEP_WINDOW_S, end_s));

    for (int searches = 0; time_s < end_s && searches < MOST_STEP_SEARCHES; searches++) {
        gsize index = ps_channel_count_before(channel, time_s);
        double from_s = time_s, band = fmax(LEAST_STEP * before.volts, 6 * before.noise);

        index = MIN(ps_channel_find_beyond(channel, index, before.volts + band, TRUE),
                    ps_channel_find_beyond(channel, index, before.volts - band, FALSE));
        if (index == channel->n_samples)
            return;

        double anchor_s = time_s = ps_channel_get_time_s(channel, index);
        Level after = follow_step(channel, &time_s, end_s);
        double swing = after.volts - before.volts;
        if (!(fabs(swing) > band))
            continue;
        keep_fastest(&stretch->edges[swing > 0 ? PS_EDGE_STEP_UP_10 : PS_EDGE_STEP_DOWN_90],
                     ps_channel_find_crossing(channel, before.volts + 0.1 * swing, swing,
                                              after.noise, anchor_s, from_s, time_s),
                     ps_channel_find_crossing(channel, before.volts + 0.9 * swing, swing,
                                              after.noise, anchor_s, from_s, time_s));
        before = after;
    }
}

static void
measure_stretch(const PsChannel *channel, PsStretch *stretch, double off_since_s, double next_on_s,
                double floor_v, gboolean has_one_level)
{
    double from_s = stretch->settled_from_s, to_s = stretch->settled_to_s;
    double level_v = find_level(channel, from_s, to_s).volts,
           usual_v = has_one_level ? level_v : NAN;
    PsMoment *edges = stretch->edges;

    *stretch = ps_stretch_new(channel, stretch->on_s, stretch->off_s);
    if (isfinite(stretch->on_s))
        stretch->settled_from_s =
            measure_edge(&(Edge){channel, from_s, off_since_s, to_s, 1, floor_v, usual_v},
                         isinf(stretch->off_s), &edges[PS_EDGE_RISE_10], &edges[PS_EDGE_RISE_90]);
    else
        stretch->settled_from_s = pass_cut_edge(channel, from_s, to_s, level_v);
    if (isfinite(stretch->off_s))
        stretch->settled_to_s =
            measure_edge(&(Edge){channel, to_s, next_on_s, from_s, -1, floor_v, usual_v},
                         isinf(stretch->on_s), &edges[PS_EDGE_FALL_10], &edges[PS_EDGE_FALL_90]);
    else
        stretch->settled_to_s = pass_cut_edge(channel, to_s, from_s, level_v);
}

void
ps_capture_find_rail(PsCapture *capture, PsSignal signal)
{
    PsChannel *channel = capture->channels[signal];
    GArray *stretches = capture->stretches[signal];
    /* VLED is still on at a third of its highest level, when the mains adapter is pulled. */
    double on_share = signal == PS_SIGNAL_VLED ? 0.28 : 0.6,
           off_share = signal == PS_SIGNAL_VLED ? 0.2 : 0.45;
    PsStatistics floor = ps_channel_find_floor(channel);
    double floor_v =
               fabs(floor.median) > 2 * ps_statistics_get_resolution(&floor) ? floor.median : 0,
           low, high;

    ps_channel_find_levels(channel, &low, &high);
    high = fmax(high, LEAST_RAIL_V / on_share);
    capture->logic[signal] = ps_channel_slice(channel, off_share * high, on_share * high);
    ps_capture_list_highs(capture, signal);
    for (guint i = 0; i < MIN(stretches->len, 2 * PS_MOST_CYCLES); i++) {
        PsStretch *stretch = &g_array_index(stretches, PsStretch, i);

        measure_stretch(channel, stretch, i > 0 ? stretch[-1].off_s : channel->start_s,
                        i + 1 < stretches->len ? stretch[1].on_s : channel->end_s, floor_v,
                        signal == PS_SIGNAL_VDD);
        if (signal == PS_SIGNAL_VLED)
            find_steps(channel, stretch);
    }
}
