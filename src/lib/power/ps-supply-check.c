/* Judges the rails of one power cycle: level, ripple, absolute ratings and current. */
#include "power/ps-power-check-private.h"

#include "trace/ps-waveform.h"

#define MOST_BLOCKS 16
#define SHORTEST_BLOCK_S 0.02
#define FEWEST_SAMPLES 32
#define SPREAD_SIGMAS 5.8 /* from the 0.2th to the 99.8th percentile of normal noise */
#define PEAK_SIGMAS 5
#define MOST_LOGIC_CURRENT_A 10
#define BEFORE_RISE_S 1e-3
#define SLOWEST_INRUSH_SAMPLING_S 0.25e-3
/* Of the rail's minimum: below any ripple while it is settled, and any ringing beside its edges. */
#define DROPOUT_SHARE 0.9
#define DROPOUT_BY_AN_EDGE_SHARE 0.5
#define LONGEST_PICK_UP_S 10e-6
#define FEWEST_TREADS 4

/* The settled part of a stretch in equal blocks, so that a level that moves is seen at its worst.
 */
static guint
measure_blocks(const PsChannel *channel, const PsStretch *stretch, PsStatistics blocks[MOST_BLOCKS])
{
    double span_s = stretch->settled_to_s - stretch->settled_from_s;

    if (!(span_s > 0))
        return 0;

    guint count =
        CLAMP(span_s / fmax(SHORTEST_BLOCK_S,
                            channel->is_held ? 0 : FEWEST_SAMPLES * channel->resolution_s),
              1, MOST_BLOCKS);
    for (guint i = 0; i < count; i++)
        blocks[i] = ps_channel_get_statistics(channel, stretch->settled_from_s + span_s * i / count,
                                              stretch->settled_from_s + span_s * (i + 1) / count);
    return count;
}

/* A dip or a swell that is too short to move a block's median, but is no glitch. */
static void
add_excursion(Readings *readings, const PsChannel *channel, const PsStretch *stretch,
              gboolean above)
{
    double from_s = stretch->settled_from_s, to_s = stretch->settled_to_s,
           bound = above ? readings->range.max : readings->range.min;

    if (to_s > from_s && !isnan(bound) &&
        ps_channel_find_excursion(channel, bound, above, &from_s, &to_s) &&
        to_s - from_s > fmax(PS_LONGEST_GLITCH_S, 8 * channel->resolution_s)) {
        PsStatistics excursion = ps_channel_get_statistics(channel, from_s, to_s);

        ps_readings_add(readings, excursion.median, excursion.noise + excursion.step / 2, 0);
    }
}

/* A deep dip counts however short it is, unless it is one sample. Gives whether there is one that
 * is too short to tell from pick-up. */
static gboolean
add_dropout(Readings *readings, const PsChannel *channel, double from_s, double to_s, double share)
{
    double noise = to_s > from_s ? ps_channel_get_statistics(channel, from_s, to_s).noise : NAN;
    double level = share * readings->range.min - PEAK_SIGMAS * noise;

    if (isnan(level) || !ps_channel_find_excursion(channel, level, FALSE, &from_s, &to_s))
        return FALSE;

    double samples = channel->is_held ? round((to_s - from_s) / channel->resolution_s)
                                      : (double)(ps_channel_count_before(channel, to_s) -
                                                 ps_channel_count_before(channel, from_s) + 1);
    if (samples <= 2 || to_s - from_s <= LONGEST_PICK_UP_S)
        return samples >= 2;
    ps_readings_add(readings, ps_channel_get_statistics(channel, from_s, to_s).median, noise, 0);
    return FALSE;
}

static void
check_level(const Check *check, PsSignal signal, const char *key)
{
    Readings readings = ps_readings_new(check, key);
    const PsChannel *channel = check->capture->channels[signal];
    const PsStretch *stretch;
    gboolean may_drop_out = FALSE;

    for (guint i = 0;
         (stretch = ps_capture_get_stretch(check->capture, check->cycle, signal, i)) != NULL; i++) {
        PsStatistics blocks[MOST_BLOCKS];

        for (guint k = measure_blocks(channel, stretch, blocks); k-- > 0;)
            ps_readings_add(&readings, blocks[k].median, ps_statistics_get_resolution(&blocks[k]),
                            0);
        add_excursion(&readings, channel, stretch, FALSE);
        add_excursion(&readings, channel, stretch, TRUE);
        may_drop_out |= add_dropout(&readings, channel, stretch->settled_from_s,
                                    stretch->settled_to_s, DROPOUT_SHARE);

        const PsMoment *rise = &stretch->edges[PS_EDGE_RISE_90],
                       *fall = &stretch->edges[PS_EDGE_FALL_90];
        may_drop_out |= add_dropout(
            &readings, channel, fmin(rise->time_s + rise->uncertainty_s, stretch->settled_from_s),
            fmax(fall->time_s - fall->uncertainty_s, stretch->settled_to_s),
            DROPOUT_BY_AN_EDGE_SHARE);
    }

    PsFinding *finding = ps_readings_judge(&readings, check);
    if (finding == NULL) {
        ps_check_skip(check, key, _("The rail does not settle in this cycle."));
    } else if (finding->verdict == PS_VERDICT_PASS && may_drop_out) {
        finding->verdict = PS_VERDICT_INCONCLUSIVE;
        ps_finding_append(
            finding, _("But the rail drops out for a moment, too briefly to tell from pick-up."));
    }
}

/* While the rail is off, whatever noise is left is the instrument's. NAN when it never is. */
static double
find_noise_when_off(const Check *check, const PsChannel *channel, const PsStretch *stretch)
{
    const PsCycle *cycle = ps_capture_get_cycle(check->capture, check->cycle);
    PsStatistics before = ps_channel_get_statistics(channel, cycle->from_s, stretch->on_s);
    PsStatistics after = ps_channel_get_statistics(channel, stretch->off_s, cycle->to_s);

    return fmax(before.count >= FEWEST_SAMPLES ? before.noise : NAN,
                after.count >= FEWEST_SAMPLES ? after.noise : NAN);
}

/* A rail that rests on one value hides the converter's step, but its edges show it if they are
 * stairs: values that are held on the way up or down. Otherwise 0. */
static double
find_step_on_edges(const PsChannel *channel, const PsCycle *cycle)
{
    gsize end = ps_channel_count_before(channel, cycle->to_s), treads = 0, held = 0;
    double step = INFINITY, last_jump = 0;

    for (gsize i = ps_channel_count_before(channel, cycle->from_s) + 1; i < end; i++, held++) {
        double jump = channel->samples[i] - channel->samples[i - 1];

        if (jump == 0)
            continue;
        treads += held > 1 && jump * last_jump > 0;
        step = fmin(step, fabs(jump));
        last_jump = jump;
        held = 0;
    }
    return treads >= FEWEST_TREADS ? step : 0;
}

static void
check_ripple(const Check *check, const PsChannel *channel, const PsStretch *stretch)
{
    Readings readings = ps_readings_new(check, "power.ripple");
    PsStatistics on =
        ps_channel_get_statistics(channel, stretch->settled_from_s, stretch->settled_to_s);
    double off_noise = find_noise_when_off(check, channel, stretch);
    double noise_mv = SPREAD_SIGMAS * (isnan(off_noise) ? on.noise : off_noise) * 1e3;

    if (!(stretch->settled_to_s > stretch->settled_from_s) || on.count < FEWEST_SAMPLES) {
        ps_check_skip(check, readings.key,
                      _("The capture has too few samples of the settled rail."));
        return;
    }
    if (on.step == 0)
        on.step = find_step_on_edges(channel, ps_capture_get_cycle(check->capture, check->cycle));
    ps_readings_add(&readings, (on.high - on.low) * 1e3, on.step * 1e3, noise_mv + on.step * 1e3);

    PsFinding *finding = ps_readings_judge(&readings, check);
    if (finding->verdict == PS_VERDICT_INCONCLUSIVE)
        ps_finding_append(finding, _("That much may be the instrument’s own. Measure again with AC "
                                     "coupling and a finer range."));
}

/* The highest sample is not the peak if the instrument left some out as too high. */
static PsFinding *
judge_peak(const Readings *readings, const Check *check, const PsChannel *channel)
{
    PsFinding *finding = ps_readings_judge(readings, check);

    if (finding->verdict == PS_VERDICT_PASS && channel->was_over_range) {
        finding->verdict = PS_VERDICT_INCONCLUSIVE;
        ps_finding_append(finding, _("But some readings were beyond the instrument’s range. "
                                     "Measure again with a wider one."));
    }
    return finding;
}

/* Whether two samples in a row are beyond the level; one alone may be pick-up in the probe. */
static gboolean
stays_beyond(const PsChannel *channel, const PsCycle *cycle, double level, gboolean above)
{
    gsize end = MIN(ps_channel_count_before(channel, cycle->to_s) + 1, channel->n_samples);

    for (gsize i = ps_channel_count_before(channel, cycle->from_s);
         (i = ps_channel_find_beyond(channel, i, level, above)) < end; i++) {
        if (channel->is_held ||
            (i + 1 < channel->n_samples &&
             (above ? channel->samples[i + 1] > level : channel->samples[i + 1] < level)))
            return TRUE;
    }
    return FALSE;
}

static void
check_absolute(const Check *check, const PsChannel *channel, const PsStretch *stretch,
               const char *key)
{
    const PsCycle *cycle = ps_capture_get_cycle(check->capture, check->cycle);
    PsStatistics all = ps_channel_get_statistics(channel, cycle->from_s, cycle->to_s);
    Readings readings = ps_readings_new(check, key);
    double noise = all.count >= FEWEST_SAMPLES
                       ? PEAK_SIGMAS * fmin(all.noise, find_noise_when_off(check, channel, stretch))
                       : 0,
           min, max;

    if (ps_spec_get_limit(check->spec, key) == NULL)
        return;
    ps_channel_get_extremes(channel, cycle->from_s, cycle->to_s, &min, &max);
    ps_readings_add(&readings, max, 0, noise);
    /* The peak is what engineers look for; the trough only matters when it breaks the rating. */
    if (min < readings.range.min)
        ps_readings_add(&readings, min, 0, noise);

    PsFinding *finding = judge_peak(&readings, check, channel);
    if (finding->verdict == PS_VERDICT_FAIL &&
        !stays_beyond(channel, cycle, readings.range.max, TRUE) &&
        !stays_beyond(channel, cycle, readings.range.min, FALSE)) {
        finding->verdict = PS_VERDICT_INCONCLUSIVE;
        ps_finding_append(finding, _("Only single samples are beyond it, which may be pick-up. "
                                     "Capture the spike at a higher rate."));
    }
}

static void
check_inrush(const Check *check, const PsChannel *current, const PsStretch *supply)
{
    Readings readings = ps_readings_new(check, "power.inrush");
    double from_s = fmin(supply->on_s, supply->edges[PS_EDGE_RISE_10].time_s) - BEFORE_RISE_S;
    double to_s =
               fmin(fmax(supply->settled_from_s, supply->on_s + SHORTEST_BLOCK_S), supply->off_s),
           min, peak;
    PsStatistics all =
        ps_channel_get_statistics(current, supply->settled_from_s, supply->settled_to_s);

    if (isinf(supply->on_s)) {
        ps_check_skip(check, readings.key,
                      _("The capture starts after the panel was switched on."));
        return;
    }
    ps_channel_get_extremes(current, from_s, to_s, &min, &peak);

    /* The true peak may lie between two samples, higher by as much as they differ. */
    gsize at = MIN(ps_channel_find_beyond(current, ps_channel_count_before(current, from_s),
                                          nextafter(peak, 0), TRUE),
                   current->n_samples - 1);
    double neighbour = current->is_held
                           ? peak
                           : fmax(current->samples[at - (at > 0)],
                                  current->samples[MIN(at + 1, current->n_samples - 1)]);
    ps_readings_add(&readings, peak * 1e3, 0,
                    all.count >= FEWEST_SAMPLES ? PEAK_SIGMAS * all.noise * 1e3 : 0);

    PsFinding *finding = judge_peak(&readings, check, current);
    if (finding->verdict == PS_VERDICT_PASS && current->resolution_s > SLOWEST_INRUSH_SAMPLING_S) {
        finding->verdict = PS_VERDICT_NOT_MEASURED;
        ps_finding_append(finding,
                          _("But at this sample rate the peak can fall between two samples."));
    } else if (finding->verdict == PS_VERDICT_PASS && finding->margin < (peak - neighbour) * 1e3) {
        finding->verdict = PS_VERDICT_INCONCLUSIVE;
        ps_finding_append(finding,
                          _("But the peak is too narrow for this sample rate, and may be higher."));
    }
    ps_check_explain_unit(check, PS_SIGNAL_IDD, finding);
}

static void
check_current(const Check *check, const PsChannel *current)
{
    const PsChannel *voltage = ps_check_get_analog(check, PS_SIGNAL_VDD);
    const PsStretch *found = ps_capture_get_stretch(
        check->capture, check->cycle,
        check->capture->channels[PS_SIGNAL_VDD] ? PS_SIGNAL_VDD : PS_SIGNAL_IDD, 0);
    Readings amperes = ps_readings_new(check, "power.idd"),
             watts = ps_readings_new(check, "power.pdd");
    PsStatistics blocks[MOST_BLOCKS];

    if (found == NULL || !ps_check_is_in_amperes(
                             check, PS_SIGNAL_IDD, MOST_LOGIC_CURRENT_A,
                             (const char *const[]){"power.idd", "power.inrush", "power.pdd", NULL}))
        return;

    PsStretch steady = *found;
    steady.settled_from_s = fmax(found->settled_from_s, found->on_s + SHORTEST_BLOCK_S);

    double volts = voltage ? ps_channel_get_statistics(voltage, steady.settled_from_s,
                                                       steady.settled_to_s)
                                 .median
                           : NAN,
           most_a = -INFINITY, resolution_a = 0;
    for (guint i = measure_blocks(current, &steady, blocks); i-- > 0;) {
        resolution_a =
            blocks[i].mean > most_a ? ps_statistics_get_resolution(&blocks[i]) : resolution_a;
        most_a = fmax(most_a, blocks[i].mean);
    }
    if (most_a <= resolution_a) {
        ps_check_skip(
            check, amperes.key,
            _("No steady current flows into the panel. Check the probe, and its direction."));
        return;
    }
    ps_readings_add(&amperes, most_a * 1e3, resolution_a * 1e3, 0);
    ps_readings_add(&watts, most_a * volts, resolution_a * volts, 0);
    ps_check_explain_unit(check, PS_SIGNAL_IDD, ps_readings_judge(&amperes, check));
    ps_readings_judge(&watts, check);
    check_inrush(check, current, found);
}

void
ps_check_supplies(const Check *check)
{
    const PsChannel *vdd = ps_check_get_analog(check, PS_SIGNAL_VDD),
                    *vled = ps_check_get_analog(check, PS_SIGNAL_VLED);
    const PsStretch *stretch =
        ps_capture_get_stretch(check->capture, check->cycle, PS_SIGNAL_VDD, 0);

    if (vdd != NULL && stretch != NULL && ps_rail_is_in_volts(vdd)) {
        check_level(check, PS_SIGNAL_VDD, "power.vdd");
        check_ripple(check, vdd, stretch);
        check_absolute(check, vdd, stretch, "absolute.vdd");
    }
    if (ps_check_get_analog(check, PS_SIGNAL_IDD) != NULL)
        check_current(check, check->capture->channels[PS_SIGNAL_IDD]);
    stretch = ps_capture_get_stretch(check->capture, check->cycle, PS_SIGNAL_VLED, 0);
    if (vled != NULL && stretch != NULL && ps_rail_is_in_volts(vled)) {
        check_level(check, PS_SIGNAL_VLED, "power.vled");
        check_absolute(check, vled, stretch, "absolute.vled");
    }
}
