/* Finds when a noisy edge passes a level. Taking the first sample beyond it would be early by as
 * much as the noise; counting the samples that are still short of it is not. */
#include "power/ps-capture-private.h"

#include "trace/ps-waveform.h"

#include <math.h>

#define CLEAR_SIGMAS 3
#define MOST_CLEARANCE 0.05 /* of the swing */
/* Of the swing; a smaller step between samples lies on a visible ramp. */
#define RESOLVED_JUMP 0.25
#define FEWEST_TO_FILTER 32
#define FLICKER_SAMPLES 8
#define COVERAGE 2.5 /* three standard deviations of such a count */

typedef struct {
    const PsChannel *channel;
    double level;
    double sign;
    gsize first;
    gsize last;
    gboolean is_filtered;
} Search;

/* How far a sample is past the level, in the edge's direction. */
static double
get_excess(const Search *search, gsize index)
{
    return (search->channel->samples[index] - search->level) * search->sign;
}

/* Whether the sample, or most of the five around it, is past the level by more than @clearance;
 * a negative @side asks for short of it instead. */
static gboolean
is_clear(const Search *search, gsize index, double side, double clearance)
{
    int votes = 0;

    if (!search->is_filtered || index < search->first + 2 || index + 2 > search->last)
        return get_excess(search, index) * side > clearance;
    for (gsize i = index - 2; i <= index + 2; i++)
        votes += get_excess(search, i) * side > clearance;
    return votes >= 3;
}

/* Narrows the search to the samples between clearly short of the level and clearly past it. */
static gboolean
bracket(Search *search, gsize anchor, double clearance)
{
    gsize low = anchor, high;

    if (get_excess(search, anchor) <= 0) {
        while (low < search->last && !is_clear(search, low, 1, clearance))
            low++;
    }
    while (low > search->first && !is_clear(search, low, -1, clearance))
        low--;
    for (high = low; high < search->last && !is_clear(search, high, 1, clearance);)
        high++;
    if (!is_clear(search, low, -1, 0) || !is_clear(search, high, 1, 0))
        return FALSE;
    search->first = low;
    search->last = high;
    return high > low;
}

/* Samples on the wrong side of @after show how far the count could be off. Ringing and ripple put
 * them there in runs, which err together. */
static double
count_doubt(const Search *search, gsize after)
{
    double squares = 0, run = 0;

    for (gsize i = search->first; i <= search->last; i++) {
        gboolean is_wrong = (get_excess(search, i) > 0) != (i >= after);

        squares += is_wrong ? 2 * run + 1 : 0;
        run = is_wrong ? run + 1 : 0;
    }
    return COVERAGE * sqrt(squares);
}

/* By chance, few samples or none may be on the wrong side. The slope over the whole search says how
 * many the noise usually puts there. */
static double
expect_doubt(const Search *search, double noise)
{
    double climb = get_excess(search, search->last) - get_excess(search, search->first);
    double noise_samples =
        noise > 0 ? (search->last - search->first) * noise / fmax(climb, noise) : 0;

    return fmin(CLEAR_SIGMAS * noise_samples, COVERAGE * sqrt(noise_samples));
}

/* A converter's step shows as samples that share the value nearest to the level. Gives how many do
 * on one @side of it; the true crossing may be half as far off. */
static gsize
count_on_step(const Search *search, gsize after, int side)
{
    double nearest = INFINITY;
    gsize count = 0, others = 0;

    for (gsize i = search->first; i <= search->last; i++) {
        if ((get_excess(search, i) > 0) == (side > 0))
            nearest = fmin(nearest, fabs(get_excess(search, i)));
    }
    for (gsize i = after - (side < 0); i < search->channel->n_samples && others < FLICKER_SAMPLES;
         i += side) {
        gboolean is_on_step = get_excess(search, i) * side == nearest;

        count += is_on_step;
        others = is_on_step ? 0 : others + 1;
    }
    return count;
}

double
ps_statistics_get_edge_noise(const PsStatistics *statistics)
{
    return statistics->noise > 0 ? statistics->noise : statistics->step / 2;
}

PsMoment
ps_channel_find_crossing(const PsChannel *channel, double level, double swing, double noise,
                         double anchor_s, double from_s, double to_s)
{
    gsize first = ps_channel_count_before(channel, from_s),
          end = ps_channel_count_before(channel, nextafter(to_s, INFINITY));
    Search search = {channel,
                     level,
                     swing > 0 ? 1 : -1,
                     first - (first > 0),
                     MIN(end, channel->n_samples - 1),
                     !channel->is_held && end - first >= FEWEST_TO_FILTER};
    gsize anchor = CLAMP(ps_channel_count_before(channel, anchor_s), search.first, search.last),
          after;

    if (!bracket(&search, anchor, fmin(CLEAR_SIGMAS * noise, MOST_CLEARANCE * fabs(swing))))
        return (PsMoment){NAN, NAN};
    after = search.first + 1;
    for (gsize i = search.first + 1; i < search.last; i++)
        after += get_excess(&search, i) <= 0;

    double before_s = ps_channel_get_time_s(channel, after - 1),
           gap_s = ps_channel_get_time_s(channel, after) - before_s;
    double short_by = -get_excess(&search, after - 1), jump = get_excess(&search, after) + short_by;
    double doubt = count_doubt(&search, after),
           share = doubt > 0 || jump <= 0 ? 0.5 : CLAMP(short_by / jump, 0, 1);
    if (jump > RESOLVED_JUMP * fabs(swing) && channel->is_held)
        return (PsMoment){before_s + gap_s - channel->resolution_s / 2, channel->resolution_s / 2};
    if (jump > RESOLVED_JUMP * fabs(swing))
        return (PsMoment){before_s + share * gap_s, (fmax(share, 1 - share) + doubt) * gap_s};

    gsize on_step = MIN(count_on_step(&search, after, 1), count_on_step(&search, after, -1));
    double noise_samples = doubt == 0 && jump > 0 ? fmin(CLEAR_SIGMAS * noise / jump,
                                                         (search.last - search.first) / 2.0)
                                                  : 0;
    return (PsMoment){before_s + share * gap_s,
                      (0.5 + fmax(doubt + noise_samples, expect_doubt(&search, noise)) +
                       (on_step > 1 ? on_step / 2.0 : 0)) *
                          gap_s};
}
