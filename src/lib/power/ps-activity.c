/* When a control signal is on: a level that is high, or a clock or PWM that is running. */
#include "power/ps-capture-private.h"

#include "trace/ps-waveform.h"

#include <math.h>

#define GLITCH_SAMPLES 3.5
#define LONGEST_GLITCH_LIMIT_S 5e-3
#define LEAST_LOGIC_SWING_V 0.4   /* less is crosstalk */
#define HIGHEST_COMMON_MODE_V 2.4 /* above those of LVDS and eDP lanes */
#define HIGHEST_LVDS_BIAS_V 1.45
#define LEAST_VIDEO_LEVEL_V 0.8
#define HIGHEST_LOW_SHARE 0.3 /* of a logic signal's high level */
#define WITH_SUPPLY_S 5e-3
#define LEAST_CURRENT_A 0.02
#define LONGEST_PWM_GAP_S 0.06
#define LONGEST_CLOCK_GAP_S 0.03 /* lets a 40 Hz frame pulse stand for video */
#define LONGEST_SWING_GAP_S 4e-3 /* shorter than that of mains hum */
#define LONGEST_AUX_GAP_S 0.5e-3
#define SHORTEST_CLOCK_RUN_S 5e-3 /* a level that bounces settles sooner */
#define EDGES_IN_A_RUN 16

static double
get_glitch_s(const PsChannel *channel)
{
    return CLAMP(GLITCH_SAMPLES * channel->resolution_s, PS_LONGEST_GLITCH_S,
                 LONGEST_GLITCH_LIMIT_S);
}

/* An analyser stamps an edge with the sample after it. A sliced edge is already in the middle. */
static PsMoment
moment_of_edge(const PsChannel *channel, double edge_s)
{
    if (!isfinite(edge_s))
        return (PsMoment){NAN, NAN};
    if (channel->kind == PS_CHANNEL_LOGIC || channel->is_held)
        return (PsMoment){edge_s - channel->resolution_s / 2, channel->resolution_s / 2};

    gsize after = CLAMP(ps_channel_count_before(channel, edge_s), 1, channel->n_samples - 1);
    return (PsMoment){edge_s, fmax(edge_s - ps_channel_get_time_s(channel, after - 1),
                                   ps_channel_get_time_s(channel, after) - edge_s)};
}

static void
add_stretch(PsCapture *capture, PsSignal signal, double on_s, double off_s)
{
    const PsChannel *channel = capture->channels[signal];
    PsStretch stretch = ps_stretch_new(channel, on_s, off_s);

    stretch.edges[PS_EDGE_RISE_10] = stretch.edges[PS_EDGE_RISE_90] = moment_of_edge(channel, on_s);
    stretch.edges[PS_EDGE_FALL_90] = stretch.edges[PS_EDGE_FALL_10] =
        moment_of_edge(channel, off_s);
    g_array_append_val(capture->stretches[signal], stretch);
}

void
ps_capture_list_highs(PsCapture *capture, PsSignal signal)
{
    const PsChannel *logic = capture->logic[signal];
    double glitch_s = get_glitch_s(logic), on_s = -INFINITY;
    gboolean is_on = logic->starts_high;

    /* Edges that follow each other closely count as one, or as none. The one lies after as much
     * time as the old level held among them. */
    for (gsize first = 0, end; first < logic->n_edges; first = end) {
        for (end = first + 1;
             end < logic->n_edges && logic->edges_s[end] - logic->edges_s[end - 1] < glitch_s;)
            end++;
        if ((end - first) % 2 == 0) {
            capture->glitches[signal]++;
            continue;
        }
        double edge_s = logic->edges_s[first];
        for (gsize i = first + 1; i < end; i += 2)
            edge_s += logic->edges_s[i + 1] - logic->edges_s[i];
        if (is_on)
            add_stretch(capture, signal, on_s, edge_s);
        on_s = edge_s;
        is_on = !is_on;
    }
    if (is_on)
        add_stretch(capture, signal, on_s, INFINITY);
}

static PsChannel *
slice(PsChannel *channel, PsSignal signal)
{
    double low, high;

    if (channel->kind == PS_CHANNEL_LOGIC || signal == PS_SIGNAL_VIDEO || signal == PS_SIGNAL_AUX)
        return ps_channel_to_logic(channel);
    if (signal == PS_SIGNAL_IDD) {
        high = fmax(LEAST_CURRENT_A,
                    6 * ps_channel_get_statistics(channel, channel->start_s, channel->end_s).noise);
        return ps_channel_slice(channel, high / 3, high);
    }
    if (ps_channel_find_levels(channel, &low, &high) && high - low < LEAST_LOGIC_SWING_V)
        return ps_channel_new_logic(channel->name, low > 2 * LEAST_LOGIC_SWING_V, NULL, 0,
                                    channel->start_s, channel->end_s, channel->resolution_s);
    return ps_channel_to_logic(channel);
}

void
ps_capture_find_levels(PsCapture *capture, PsSignal signal)
{
    capture->logic[signal] = slice(capture->channels[signal], signal);
    ps_capture_list_highs(capture, signal);
}

/* Edges from @first to @last, both included. */
typedef struct {
    gsize first;
    gsize last;
} Burst;

static gboolean
is_rising(const PsChannel *logic, gsize edge)
{
    return (edge & 1) == (gsize)logic->starts_high;
}

/* The widest gap among a few edges, going from @edge towards @stop. */
static double
find_widest_gap_s(const double *edges_s, gsize edge, gsize stop)
{
    gsize first = stop > edge ? edge : edge - MIN(edge - stop, EDGES_IN_A_RUN);
    gsize last = stop > edge ? MIN(edge + EDGES_IN_A_RUN, stop) : edge;
    double widest_s = 0;

    for (gsize i = first; i < last; i++)
        widest_s = fmax(widest_s, edges_s[i + 1] - edges_s[i]);
    return widest_s;
}

/* The gap that is usual at one end of a burst. Further glitches can only be in the first few. */
static double
find_usual_gap_s(const double *edges_s, gsize edge, gsize stop)
{
    gsize distance = stop > edge ? stop - edge : edge - stop;
    double nearest_s = find_widest_gap_s(edges_s, edge, stop);

    return distance < 2 * EDGES_IN_A_RUN
               ? nearest_s
               : fmin(nearest_s,
                      find_widest_gap_s(edges_s,
                                        stop > edge ? edge + EDGES_IN_A_RUN : edge - EDGES_IN_A_RUN,
                                        stop));
}

/* How many edges at one end stand apart from the rest: a narrow pulse; on a clock, one step; on
 * PWM, two pulses that together are as narrow. */
static guint
count_strays(const double *edges_s, gsize edge, gsize stop, double glitch_s, gboolean is_clock)
{
    int inwards = stop > edge ? 1 : -1;
    const double *at = edges_s + edge;

    if ((stop > edge ? stop - edge : edge - stop) <= 4)
        return 0;

    double first_s = fabs(at[inwards] - at[0]),
           second_s = fabs(at[2 * (gssize)inwards] - at[inwards]),
           usual_s = find_usual_gap_s(edges_s, edge + 2 * (gssize)inwards, stop);
    if (first_s < glitch_s && second_s > 2 * usual_s)
        return 2;
    if (is_clock)
        return first_s > 4 * usual_s;

    const double *fourth = at + 3 * (gssize)inwards;
    return (stop > edge ? stop - edge : edge - stop) > EDGES_IN_A_RUN &&
                   fabs(*fourth - *at) < glitch_s &&
                   fabs(fourth[inwards] - *fourth) >
                       2 * find_usual_gap_s(edges_s, edge + 4 * (gssize)inwards, stop)
               ? 4
               : 0;
}

/* Gives the number of pulses that were dropped. */
static guint
trim(Burst *burst, const double *edges_s, double glitch_s, gboolean is_clock)
{
    guint pulses = 0;

    for (guint strays;
         (strays = count_strays(edges_s, burst->first, burst->last, glitch_s, is_clock)) > 0;
         pulses += strays / 2)
        burst->first += strays;
    for (guint strays;
         (strays = count_strays(edges_s, burst->last, burst->first, glitch_s, is_clock)) > 0;
         pulses += strays / 2)
        burst->last -= strays;
    return pulses;
}

/* With @holds_high, a level that stays high carries the burst on, as full duty does. */
static Burst
find_burst(const PsChannel *logic, gsize first, double longest_gap_s, gboolean holds_high)
{
    Burst burst = {first, first};

    while (burst.last + 1 < logic->n_edges &&
           (logic->edges_s[burst.last + 1] - logic->edges_s[burst.last] <= longest_gap_s ||
            (holds_high && is_rising(logic, burst.last))))
        burst.last++;
    return burst;
}

static gboolean
is_clock_run(const PsChannel *logic, Burst burst, PsSignal signal)
{
    return burst.last - burst.first >= EDGES_IN_A_RUN &&
           (signal == PS_SIGNAL_AUX ||
            logic->edges_s[burst.last] - logic->edges_s[burst.first] >= SHORTEST_CLOCK_RUN_S);
}

static gboolean
is_only_glitches(const PsChannel *logic, Burst burst)
{
    if (burst.last - burst.first >= EDGES_IN_A_RUN || !is_rising(logic, burst.first) ||
        is_rising(logic, burst.last))
        return FALSE;
    for (gsize i = burst.first; i < burst.last; i += 2) {
        if (logic->edges_s[i + 1] - logic->edges_s[i] >= get_glitch_s(logic))
            return FALSE;
    }
    return TRUE;
}

static void
add_burst(PsCapture *capture, PsSignal signal, Burst burst)
{
    const PsChannel *logic = capture->logic[signal];
    const double *edges_s = logic->edges_s;
    gboolean is_pwm = signal == PS_SIGNAL_PWM;
    gboolean starts_high = is_pwm && !is_rising(logic, burst.first),
             ends_high = is_pwm && is_rising(logic, burst.last);
    Burst whole = burst;

    capture->glitches[signal] += trim(&burst, edges_s, get_glitch_s(logic), !is_pwm);

    /* A pause no longer than those between its own pulses is no start, and no end. */
    gboolean pulses = burst.last - burst.first > 2;
    gboolean is_cut_before =
        starts_high || (pulses && whole.first == 0 &&
                        edges_s[burst.first] - logic->start_s <=
                            1.5 * find_widest_gap_s(edges_s, burst.first, burst.last));
    gboolean is_cut_after =
        ends_high || (pulses && whole.last == logic->n_edges - 1 &&
                      logic->end_s - edges_s[burst.last] <=
                          1.5 * find_widest_gap_s(edges_s, burst.last, burst.first));
    add_stretch(capture, signal, is_cut_before ? -INFINITY : edges_s[burst.first],
                is_cut_after ? INFINITY : edges_s[burst.last]);
}

static void
list_bursts(PsCapture *capture, PsSignal signal, PsChannel *logic, double longest_gap_s)
{
    gboolean is_pwm = signal == PS_SIGNAL_PWM;

    g_clear_pointer(&capture->logic[signal], ps_channel_unref);
    capture->logic[signal] = logic;
    capture->glitches[signal] = 0;
    for (gsize first = 0; first < logic->n_edges;) {
        Burst burst = find_burst(logic, first, longest_gap_s, is_pwm);

        first = burst.last + 1;
        if (is_pwm ? !is_only_glitches(logic, burst) : is_clock_run(logic, burst, signal))
            add_burst(capture, signal, burst);
        else
            capture->glitches[signal] += (first - burst.first) / 2;
    }
}

/* A differential clock swings a little around a level that is there even while it rests. On a video
 * signal at logic levels, such small swings are crosstalk. */
static PsChannel *
find_fast_edges(PsChannel *channel, PsSignal signal)
{
    double low, high;

    return signal == PS_SIGNAL_VIDEO && ps_channel_find_levels(channel, &low, &high) &&
                   high > HIGHEST_COMMON_MODE_V
               ? ps_channel_to_logic(channel)
               : ps_channel_find_swings(channel);
}

void
ps_capture_find_activity(PsCapture *capture, PsSignal signal)
{
    PsChannel *channel = capture->channels[signal];
    gboolean is_pwm = signal == PS_SIGNAL_PWM;

    if (!is_pwm && channel->kind == PS_CHANNEL_ANALOG)
        list_bursts(capture, signal, find_fast_edges(channel, signal),
                    signal == PS_SIGNAL_AUX ? LONGEST_AUX_GAP_S : LONGEST_SWING_GAP_S);
    if (capture->stretches[signal]->len == 0)
        list_bursts(capture, signal, slice(channel, signal),
                    is_pwm                    ? LONGEST_PWM_GAP_S
                    : signal == PS_SIGNAL_AUX ? LONGEST_AUX_GAP_S
                                              : LONGEST_CLOCK_GAP_S);
    /* It is no clock, so it is a level. AUX idles high, which says nothing. */
    if (capture->stretches[signal]->len == 0 && signal != PS_SIGNAL_AUX &&
        (!is_pwm || capture->logic[signal]->n_edges == 0)) {
        capture->glitches[signal] = 0;
        ps_capture_list_highs(capture, signal);
    }
}

static gboolean
have_same_times(const GArray *stretches, const GArray *others, double within_s)
{
    gboolean are_same = stretches->len == others->len;

    for (guint i = 0; are_same && i < stretches->len; i++) {
        const PsStretch *a = &g_array_index(stretches, PsStretch, i),
                        *b = &g_array_index(others, PsStretch, i);

        /* Between two ends that are both outside the capture, the difference is NAN. */
        are_same = !(fabs(a->on_s - b->on_s) > within_s) && !(fabs(a->off_s - b->off_s) > within_s);
    }
    return are_same;
}

void
ps_capture_find_video_level(PsCapture *capture)
{
    g_array_set_size(capture->stretches[PS_SIGNAL_VIDEO], 0);
    g_clear_pointer(&capture->logic[PS_SIGNAL_VIDEO], ps_channel_unref);
    capture->glitches[PS_SIGNAL_VIDEO] = 0;
    ps_capture_find_levels(capture, PS_SIGNAL_VIDEO);
}

gboolean
ps_capture_may_video_be_level(const PsCapture *capture, gboolean *is_likely_level)
{
    PsChannel *channel = capture->channels[PS_SIGNAL_VIDEO];
    double low, high;

    if (channel == NULL || channel->kind != PS_CHANNEL_ANALOG ||
        !ps_channel_find_levels(channel, &low, &high) || high > HIGHEST_COMMON_MODE_V ||
        high < LEAST_VIDEO_LEVEL_V || fabs(low) > HIGHEST_LOW_SHARE * high)
        return FALSE;

    /* A clock that swings all the way is no level. */
    g_autoptr(PsChannel) logic = ps_channel_to_logic(channel);
    for (gsize first = 0; first < logic->n_edges;) {
        Burst burst = find_burst(logic, first, LONGEST_CLOCK_GAP_S, FALSE);

        if (is_clock_run(logic, burst, PS_SIGNAL_VIDEO))
            return FALSE;
        first = burst.last + 1;
    }

    g_autoptr(GArray) highs = g_array_new(FALSE, FALSE, sizeof(PsStretch));
    ps_capture_list_highs(&(PsCapture){.channels[PS_SIGNAL_VIDEO] = channel,
                                       .logic[PS_SIGNAL_VIDEO] = logic,
                                       .stretches[PS_SIGNAL_VIDEO] = highs},
                          PS_SIGNAL_VIDEO);
    *is_likely_level = high > HIGHEST_LVDS_BIAS_V;
    /* What comes and goes with the supply, at the voltage of a bias, is one. */
    return !have_same_times(highs, capture->stretches[PS_SIGNAL_VIDEO], channel->resolution_s) &&
           (*is_likely_level ||
            !have_same_times(highs, capture->stretches[PS_SIGNAL_VDD], WITH_SUPPLY_S));
}
