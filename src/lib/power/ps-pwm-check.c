/* Judges the backlight PWM of one power cycle. An average would hide a stretch at a wrong frequency
 * or duty, so each run of like periods is a reading. */
#include "power/ps-power-check-private.h"

#include "power/ps-beat.h"

#define FEWEST_PERIODS 3
#define FEWEST_SAMPLES_IN_A_PERIOD 4
#define FEWEST_SAMPLES_IN_A_PULSE 1.5 /* narrower ones go missing, and the period seems longer */
#define FASTEST_PWM_HZ 25000          /* of any backlight */
#define WELL_SAMPLED_PERIOD 19.5      /* samples: 20, less the error of a clock */
#define SAME_PERIOD 0.03
#define SAME_DUTY 0.005

typedef struct {
    Readings frequency;
    Readings duty;
    double error_s;
    gboolean is_undersampled;
} Survey;

/* @edges_s start with a rising one. Gives how many periods from there on are alike. */
static gsize
count_alike(const double *edges_s, gsize periods, double error_s, gboolean needs_same_duty)
{
    double period_s = edges_s[2] - edges_s[0], high_s = edges_s[1] - edges_s[0];
    gsize count = 1;

    for (const double *at = edges_s + 2; count < periods; count++, at += 2) {
        if (fabs(at[2] - at[0] - period_s) > SAME_PERIOD * period_s + 2.1 * error_s ||
            (needs_same_duty &&
             fabs(at[1] - at[0] - high_s) > SAME_DUTY * period_s + 1.1 * error_s))
            break;
    }
    return count;
}

static double
sum_highs_s(const double *edges_s, gsize periods)
{
    double high_s = 0;

    for (gsize i = 0; i < periods; i++)
        high_s += edges_s[2 * i + 1] - edges_s[2 * i];
    return high_s;
}

static void
survey_run(Survey *survey, const double *edges_s, gsize periods)
{
    double span_s = edges_s[2 * periods] - edges_s[0], period_s = span_s / periods,
           high_s = sum_highs_s(edges_s, periods) / periods;

    if (period_s < FEWEST_SAMPLES_IN_A_PERIOD * survey->error_s) {
        survey->is_undersampled = TRUE;
        return;
    }
    if (fmin(high_s, period_s - high_s) < FEWEST_SAMPLES_IN_A_PULSE * survey->error_s)
        survey->is_undersampled = TRUE;
    else
        ps_readings_add(&survey->frequency, 1 / period_s, survey->error_s / span_s / period_s, 0);
    for (gsize done = 0, count; done < periods; done += count) {
        const double *at = edges_s + 2 * done;

        count = count_alike(at, periods - done, survey->error_s, TRUE);
        if (count >= MIN(FEWEST_PERIODS, periods))
            ps_readings_add(&survey->duty, 100 * sum_highs_s(at, count) / (at[2 * count] - at[0]),
                            100 * survey->error_s / period_s, 0);
    }
}

static void
survey_stretch(Survey *survey, const PsChannel *logic, const PsStretch *stretch,
               const PsCycle *cycle)
{
    gsize first = ps_channel_count_before(logic, fmax(stretch->on_s, cycle->from_s));
    gsize end =
        ps_channel_count_before(logic, nextafter(fmin(stretch->off_s, cycle->to_s), INFINITY));

    first += (first & 1) != (gsize)logic->starts_high;

    gsize periods = end > first ? (end - first - 1) / 2 : 0;
    if (periods == 0 && stretch->settled_to_s - stretch->settled_from_s > 0.1)
        ps_readings_add(&survey->duty, 100, 0, 0);
    for (gsize done = 0, count; done < periods; done += count) {
        count =
            count_alike(logic->edges_s + first + 2 * done, periods - done, survey->error_s, FALSE);
        if (count >= FEWEST_PERIODS || (count == 2 && periods == 2))
            survey_run(survey, logic->edges_s + first + 2 * done, count);
    }
}

/* The lowest frequency above @above_hz whose samples are those of @seen_hz. */
static double
find_alias_hz(double seen_hz, double rate_hz, double above_hz)
{
    return fmin(rate_hz * (floor((above_hz - seen_hz) / rate_hz) + 1) + seen_hz,
                rate_hz * (floor((above_hz + seen_hz) / rate_hz) + 1) - seen_hz);
}

/* Sampled too slowly, a fast PWM cannot be told from a slow one. */
static void
allow_for_aliases(PsFinding *frequency, double rate_hz)
{
    double too_fast_hz = find_alias_hz(frequency->measured, rate_hz, frequency->range.max);

    if (frequency->verdict == PS_VERDICT_FAIL &&
        rate_hz - frequency->measured <= frequency->range.max) {
        frequency->verdict = PS_VERDICT_INCONCLUSIVE;
        ps_finding_append(
            frequency,
            _("But at this sample rate, a frequency within the limits could look the same."));
    } else if (frequency->verdict == PS_VERDICT_PASS && too_fast_hz <= FASTEST_PWM_HZ &&
               rate_hz < WELL_SAMPLED_PERIOD * frequency->measured) {
        frequency->verdict = PS_VERDICT_NOT_MEASURED;
        ps_finding_append(
            frequency, _("But at this sample rate, %s would look the same. Sample at %s or more."),
            PS_QUANTITY(too_fast_hz, "Hz"), PS_QUANTITY(2 * FASTEST_PWM_HZ, "Hz"));
    } else if (frequency->verdict == PS_VERDICT_PASS && round(rate_hz) < 2 * FASTEST_PWM_HZ) {
        ps_finding_append(frequency,
                          _("At this sample rate, a frequency above %s could look the same."),
                          PS_QUANTITY(rate_hz / 2, "Hz"));
    }
}

void
ps_check_pwm(const Check *check, double frame_rate_hz)
{
    const PsChannel *logic = check->capture->logic[PS_SIGNAL_PWM];
    const PsStretch *stretch;

    if (ps_capture_get_stretch(check->capture, check->cycle, PS_SIGNAL_PWM, 0) == NULL)
        return;

    Survey survey = {ps_readings_new(check, "pwm.frequency"), ps_readings_new(check, "pwm.duty"),
                     logic->resolution_s};
    if (survey.duty.range.max >= 100 && !isnan(survey.duty.range.min))
        survey.duty.range.max = NAN;
    for (guint i = 0;
         (stretch = ps_capture_get_stretch(check->capture, check->cycle, PS_SIGNAL_PWM, i)) != NULL;
         i++)
        survey_stretch(&survey, logic, stretch, ps_capture_get_cycle(check->capture, check->cycle));

    const char *reason = survey.is_undersampled ? _("The sample rate is too low for these pulses.")
                                                : _("The signal has no run of regular pulses.");
    PsFinding *frequency = ps_readings_judge(&survey.frequency, check);
    if (frequency == NULL)
        ps_check_skip(check, survey.frequency.key, reason);
    else
        allow_for_aliases(frequency, 1 / survey.error_s);
    if (ps_readings_judge(&survey.duty, check) == NULL)
        ps_check_skip(check, survey.duty.key, reason);

    const PsMeasurement *worst = &survey.frequency.worst;
    if (ps_pwm_beats(worst->value, worst->resolution, frame_rate_hz))
        ps_beat_check(worst, frame_rate_hz, check->findings);
}
