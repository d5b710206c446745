/* Measures the time between two events of one power cycle. */
#include "power/ps-capture-private.h"

#include "trace/ps-waveform.h"

#include <math.h>

#define LONGEST_BLIP_S 0.03
#define LEAST_REBOUND 0.15 /* of the level: clear of 10 %, whatever the noise */
#define MOST_REBOUNDS 100
#define NOWHERE (-1)
#define UNKNOWN ((PsMoment){NAN, NAN})
#define BEFORE ((PsMoment){-INFINITY, 0})
#define NOT_YET ((PsMoment){INFINITY, 0})

static const struct {
    int signal;
    PsEdge edge;
} places[] = {
    [PS_EVENT_NONE] = {NOWHERE},
    [PS_EVENT_VDD_RISE_10] = {PS_SIGNAL_VDD, PS_EDGE_RISE_10},
    [PS_EVENT_VDD_RISE_90] = {PS_SIGNAL_VDD, PS_EDGE_RISE_90},
    [PS_EVENT_BLACK_SHOWN] = {NOWHERE},
    [PS_EVENT_HPD_RISE] = {PS_SIGNAL_HPD, PS_EDGE_RISE_90},
    [PS_EVENT_TRAINING_START] = {PS_SIGNAL_AUX, PS_EDGE_RISE_90},
    [PS_EVENT_TRAINING_END] = {PS_SIGNAL_AUX, PS_EDGE_RISE_90},
    [PS_EVENT_VIDEO_START] = {PS_SIGNAL_VIDEO, PS_EDGE_RISE_90},
    [PS_EVENT_PICTURE_SHOWN] = {NOWHERE},
    [PS_EVENT_VLED_RISE_10] = {PS_SIGNAL_VLED, PS_EDGE_RISE_10},
    [PS_EVENT_VLED_RISE_90] = {PS_SIGNAL_VLED, PS_EDGE_RISE_90},
    [PS_EVENT_PWM_START] = {PS_SIGNAL_PWM, PS_EDGE_RISE_90},
    [PS_EVENT_BL_EN_RISE] = {PS_SIGNAL_BL_EN, PS_EDGE_RISE_90},
    [PS_EVENT_PWM_DIM] = {PS_SIGNAL_PWM, PS_EDGE_RISE_90},
    [PS_EVENT_VLED_STEP_UP_10] = {PS_SIGNAL_VLED, PS_EDGE_STEP_UP_10},
    [PS_EVENT_VLED_STEP_UP_90] = {PS_SIGNAL_VLED, PS_EDGE_STEP_UP_90},
    [PS_EVENT_VLED_STEP_DOWN_90] = {PS_SIGNAL_VLED, PS_EDGE_STEP_DOWN_90},
    [PS_EVENT_VLED_STEP_DOWN_10] = {PS_SIGNAL_VLED, PS_EDGE_STEP_DOWN_10},
    [PS_EVENT_BL_EN_FALL] = {PS_SIGNAL_BL_EN, PS_EDGE_FALL_90},
    [PS_EVENT_PWM_END] = {PS_SIGNAL_PWM, PS_EDGE_FALL_90},
    [PS_EVENT_VLED_FALL_90] = {PS_SIGNAL_VLED, PS_EDGE_FALL_90},
    [PS_EVENT_VLED_FALL_10] = {PS_SIGNAL_VLED, PS_EDGE_FALL_10},
    [PS_EVENT_VIDEO_END] = {PS_SIGNAL_VIDEO, PS_EDGE_FALL_90},
    [PS_EVENT_VDD_FALL_90] = {PS_SIGNAL_VDD, PS_EDGE_FALL_90},
    [PS_EVENT_VDD_FALL_10] = {PS_SIGNAL_VDD, PS_EDGE_FALL_10},
};

int
ps_event_get_signal(PsEvent event)
{
    return places[event].signal;
}

static gboolean
is_start(PsEvent event)
{
    return places[event].edge <= PS_EDGE_RISE_90;
}

static gboolean
is_end(PsEvent event)
{
    return places[event].edge == PS_EDGE_FALL_90 || places[event].edge == PS_EDGE_FALL_10;
}

/* What is being measured, and where. */
typedef struct {
    const PsCapture *capture;
    guint cycle;
    const PsLimit *limit;
} Task;

static const PsStretch *
get_stretch(const Task *task, PsEvent event, guint index)
{
    return ps_capture_get_stretch(task->capture, task->cycle, places[event].signal, index);
}

/* The first stretch for a start, and the last for an end. */
static const PsStretch *
get_outermost(const Task *task, PsEvent event)
{
    guint count = ps_capture_get_cycle(task->capture, task->cycle)->count[places[event].signal];

    return get_stretch(task, event, is_end(event) && count > 0 ? count - 1 : 0);
}

/* The same, passing over short blips, which must not hide that the real event was late. */
static const PsStretch *
get_outermost_lasting(const Task *task, PsEvent event)
{
    guint count = ps_capture_get_cycle(task->capture, task->cycle)->count[places[event].signal];

    for (guint i = 0; i < count; i++) {
        const PsStretch *stretch = get_stretch(task, event, is_end(event) ? count - 1 - i : i);

        if (stretch->off_s - stretch->on_s > LONGEST_BLIP_S)
            return stretch;
    }
    return get_outermost(task, event);
}

static double
get_next_on_s(const Task *task)
{
    return task->cycle + 1 < task->capture->cycles->len
               ? ps_capture_get_cycle(task->capture, task->cycle + 1)->on_s
               : INFINITY;
}

/* AUX traffic between HPD and video is the nearest that a capture comes to link training. */
static PsMoment
estimate_training(const Task *task, PsEvent event)
{
    const PsStretch *hpd = get_outermost(task, PS_EVENT_HPD_RISE),
                    *video = get_outermost(task, PS_EVENT_VIDEO_START), *aux;
    PsMoment moment = UNKNOWN;

    for (guint i = 0;
         (aux = get_stretch(task, event, i)) != NULL && (video == NULL || aux->off_s < video->on_s);
         i++) {
        if (hpd != NULL && aux->on_s < hpd->on_s)
            continue;
        if (event == PS_EVENT_TRAINING_START)
            return aux->edges[PS_EDGE_RISE_90];
        moment = video ? aux->edges[PS_EDGE_FALL_90] : UNKNOWN;
    }
    return moment;
}

/* The first period whose duty may be too low; *@slack_s reaches to the first that surely is. */
static PsMoment
find_dimming(const Task *task, const PsStretch *stretch, double *slack_s)
{
    const PsChannel *logic = task->capture->logic[PS_SIGNAL_PWM];
    const double *edges_s = logic->edges_s;
    gsize first = ps_channel_count_before(logic, stretch->on_s),
          end = ps_channel_count_before(logic, stretch->off_s);
    double least_share = task->limit->duty_above_percent / 100, error_s = logic->resolution_s;
    PsMoment moment = NOT_YET;

    if (isinf(stretch->on_s))
        return UNKNOWN;
    for (gsize i = first; i + 2 < end; i += 2) {
        double period_s = edges_s[i + 2] - edges_s[i],
               spare_s = edges_s[i + 1] - edges_s[i] - least_share * period_s;
        /* A pulse that was cut by the start, or split by a glitch, has no duty of its own. */
        gboolean is_whole = i + 4 >= end || fabs(edges_s[i + 4] - edges_s[i + 2] - period_s) <=
                                                0.02 * period_s + 2 * error_s;

        if (is_whole && spare_s <= error_s && isinf(moment.time_s))
            moment = (PsMoment){
                edges_s[i] - edges_s[first] + stretch->edges[PS_EDGE_RISE_90].time_s, error_s / 2};
        if (is_whole && spare_s < -error_s) {
            *slack_s = fmax(0, edges_s[i] - moment.time_s - error_s);
            return moment;
        }
    }
    *slack_s = isinf(moment.time_s) ? 0 : stretch->settled_to_s - moment.time_s;
    return moment;
}

/* PWM that stops in the low part of a period leaves no edge to show it. */
static double
get_last_pause_s(const PsChannel *logic, const PsStretch *stretch)
{
    gsize last = ps_channel_count_before(logic, stretch->off_s);

    return last >= 2 && last < logic->n_edges && logic->edges_s[last - 2] > stretch->on_s
               ? logic->edges_s[last - 1] - logic->edges_s[last - 2]
               : 0;
}

/* BEFORE for a start, and NOT_YET for either, when the signal shows that it lies outside this
 * cycle. */
static PsMoment
locate(const Task *task, PsEvent event, const PsStretch *stretch, double *slack_s)
{
    double last_off_s =
        task->cycle > 0 ? ps_capture_get_cycle(task->capture, task->cycle - 1)->off_s : -INFINITY;

    if (places[event].signal == PS_SIGNAL_AUX)
        return estimate_training(task, event);
    if (stretch == NULL)
        return is_start(event) && event != PS_EVENT_PWM_DIM ? NOT_YET : UNKNOWN;
    if (event == PS_EVENT_PWM_DIM)
        return find_dimming(task, stretch, slack_s);
    if (is_start(event) && stretch->on_s <= last_off_s)
        return BEFORE;
    if (is_end(event) && stretch->off_s >= get_next_on_s(task))
        return NOT_YET;
    if (event == PS_EVENT_PWM_END)
        *slack_s = get_last_pause_s(task->capture->logic[PS_SIGNAL_PWM], stretch);
    if (places[event].edge == PS_EDGE_FALL_10 && isnan(stretch->edges[PS_EDGE_FALL_10].time_s) &&
        !isnan(stretch->edges[PS_EDGE_FALL_90].time_s))
        return NOT_YET;
    return stretch->edges[places[event].edge];
}

static PsInterval
measure_pair(const Task *task, const PsStretch *from_stretch, const PsStretch *to_stretch)
{
    PsEvent from = task->limit->from, to = task->limit->to;
    const PsChannel *from_channel = task->capture->channels[places[from].signal],
                    *to_channel = task->capture->channels[places[to].signal];
    PsInterval interval = {PS_INTERVAL_NOT_CAPTURED, locate(task, from, from_stretch, &(double){0}),
                           .signal = places[to].signal};

    interval.to = locate(task, to, to_stretch, &interval.slack_s);
    if (isfinite(interval.from.time_s) && isfinite(interval.to.time_s)) {
        interval.state = places[from].signal == PS_SIGNAL_AUX || interval.signal == PS_SIGNAL_AUX
                             ? PS_INTERVAL_ESTIMATED
                             : PS_INTERVAL_MEASURED;
    } else if (isfinite(interval.from.time_s) && interval.to.time_s == INFINITY) {
        double until_s = to == PS_EVENT_PWM_DIM ? to_stretch->settled_to_s
                         : is_start(to) ? ps_capture_get_cycle(task->capture, task->cycle)->off_s
                                        : get_next_on_s(task);

        interval.state = to_channel->start_s <= interval.from.time_s ? PS_INTERVAL_UNFINISHED
                                                                     : PS_INTERVAL_NOT_CAPTURED;
        interval.to = (PsMoment){fmin(until_s, to_channel->end_s), to_channel->resolution_s / 2};
    } else if (interval.to.time_s == -INFINITY && isfinite(interval.from.time_s) &&
               to_channel->start_s < interval.from.time_s - interval.from.uncertainty_s) {
        interval.state = PS_INTERVAL_REVERSED;
    } else if (interval.from.time_s == INFINITY && isfinite(interval.to.time_s) &&
               places[from].signal != (int)interval.signal &&
               from_channel->end_s >
                   interval.to.time_s + interval.to.uncertainty_s + interval.slack_s) {
        interval.state = PS_INTERVAL_REVERSED;
        interval.signal = places[from].signal;
    }
    return interval;
}

/* A rail that creeps up again after @fall, as when it is fed through the panel's inputs, is off
 * only from when it has fallen for good. NOT_YET if it has not by @until_s. */
static PsMoment
pass_rebounds(const PsChannel *rail, const PsStretch *stretch, PsMoment fall, double until_s)
{
    PsStatistics on =
        ps_channel_get_statistics(rail, stretch->settled_from_s, stretch->settled_to_s);

    for (int i = 0; on.count > 0 && i < MOST_REBOUNDS; i++) {
        double from_s = fall.time_s + fall.uncertainty_s, to_s = until_s;

        if (!ps_channel_find_excursion(rail, LEAST_REBOUND * on.median, TRUE, &from_s, &to_s) ||
            to_s - from_s <= fmax(PS_LONGEST_GLITCH_S, 4 * rail->resolution_s))
            break;
        fall = ps_channel_find_crossing(rail, 0.1 * on.median, -on.median,
                                        ps_statistics_get_edge_noise(&on), to_s, from_s, until_s);
        if (isnan(fall.time_s))
            return NOT_YET;
    }
    return fall;
}

static PsInterval
measure_off_time(const Task *task)
{
    const Task next = {task->capture, task->cycle + 1, task->limit};
    const PsChannel *vdd = task->capture->channels[PS_SIGNAL_VDD];
    PsEvent from = task->limit->from, to = task->limit->to;
    PsInterval interval = {PS_INTERVAL_NO_RESTART,
                           locate(task, from, get_outermost(task, from), &(double){0}), UNKNOWN,
                           .signal = places[from].signal};

    if (next.cycle == task->capture->cycles->len)
        return interval;
    interval.to = locate(&next, to, get_outermost(&next, to), &interval.slack_s);
    if (from == PS_EVENT_VDD_FALL_10 && to == PS_EVENT_VDD_RISE_10 &&
        vdd->kind == PS_CHANNEL_ANALOG && isfinite(interval.to.time_s - interval.from.time_s))
        interval.from = pass_rebounds(vdd, get_outermost(task, from), interval.from,
                                      interval.to.time_s - interval.to.uncertainty_s);
    interval.state = isfinite(interval.from.time_s) && isfinite(interval.to.time_s)
                         ? PS_INTERVAL_MEASURED
                     : interval.from.time_s == INFINITY && places[to].signal == (int)interval.signal
                         ? PS_INTERVAL_NEVER_OFF
                         : PS_INTERVAL_NOT_CAPTURED;
    return interval;
}

static double
get_margin_ms(const PsLimit *limit, const PsInterval *interval)
{
    double length_ms = (interval->to.time_s - interval->from.time_s) * 1e3;

    return fmin(length_ms - fmax(0, limit->range.min), limit->range.max - length_ms);
}

static PsInterval
choose_worse(const PsLimit *limit, PsInterval held, PsInterval other)
{
    return other.state == PS_INTERVAL_MEASURED &&
                   (held.state != PS_INTERVAL_MEASURED ||
                    get_margin_ms(limit, &other) < get_margin_ms(limit, &held))
               ? other
               : held;
}

/* Each stretch of the signal that is switched first and stays on longer is paired with the first,
 * or for ends the last, stretch of the other that it overlaps. */
static PsInterval
measure_worst_pair(const Task *task)
{
    gboolean is_up = is_start(task->limit->to);
    PsEvent outer_event = is_up ? task->limit->from : task->limit->to,
            inner_event = is_up ? task->limit->to : task->limit->from;
    const PsStretch *outer, *inner;
    PsInterval worst = {PS_INTERVAL_NOT_CAPTURED};
    guint k = 0;

    for (guint i = 0; (outer = get_stretch(task, outer_event, i)) != NULL; i++) {
        while ((inner = get_stretch(task, inner_event, k)) != NULL && inner->off_s <= outer->on_s)
            k++;
        while (!is_up && get_stretch(task, inner_event, k + 1) != NULL &&
               get_stretch(task, inner_event, k + 1)->on_s < outer->off_s)
            inner = get_stretch(task, inner_event, ++k);
        if (inner == NULL || inner->on_s >= outer->off_s)
            continue;

        worst = choose_worse(task->limit, worst,
                             is_up ? measure_pair(task, outer, inner)
                                   : measure_pair(task, inner, outer));
    }
    return worst;
}

PsInterval
ps_capture_measure(const PsCapture *capture, guint cycle, const PsLimit *limit)
{
    const Task task = {capture, cycle, limit};
    int from_signal = places[limit->from].signal, to_signal = places[limit->to].signal;
    gboolean is_one_way = (is_start(limit->from) && is_start(limit->to)) ||
                          (is_end(limit->from) && is_end(limit->to));

    if (from_signal == NOWHERE || to_signal == NOWHERE)
        return (PsInterval){PS_INTERVAL_INVISIBLE, UNKNOWN, UNKNOWN};
    if (capture->channels[from_signal] == NULL || capture->channels[to_signal] == NULL)
        return (PsInterval){PS_INTERVAL_NO_CHANNEL, UNKNOWN, UNKNOWN,
                            .signal = capture->channels[from_signal] ? to_signal : from_signal};
    if (is_end(limit->from) && is_start(limit->to))
        return measure_off_time(&task);
    if (from_signal == to_signal &&
        (from_signal == PS_SIGNAL_VDD || from_signal == PS_SIGNAL_VLED) &&
        capture->channels[from_signal]->kind == PS_CHANNEL_LOGIC &&
        !(is_start(limit->from) && is_end(limit->to)))
        return (PsInterval){PS_INTERVAL_NEEDS_ANALOG, UNKNOWN, UNKNOWN, .signal = from_signal};

    PsInterval outermost =
        measure_pair(&task, get_outermost(&task, limit->from), get_outermost(&task, limit->to));
    if (!is_one_way || from_signal == PS_SIGNAL_AUX || to_signal == PS_SIGNAL_AUX ||
        outermost.state == PS_INTERVAL_REVERSED)
        return outermost;

    PsInterval lasting = measure_pair(&task, get_outermost_lasting(&task, limit->from),
                                      get_outermost_lasting(&task, limit->to));
    return choose_worse(limit, choose_worse(limit, outermost, lasting), measure_worst_pair(&task));
}
