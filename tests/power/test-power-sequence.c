/* Power intervals, on synthetic captures whose true values are known. */
#include "scope.h"

#include "power/ps-capture-sample.h"
#include "power/ps-power-check.h"

#include <math.h>

#define LVDS "auo-b140xw02-v4"
#define EDP "auo-b116xtn02.3"

/* Each label with the first and last gap that it spans, from the datasheets. */
typedef struct {
    const char *label;
    Gap first;
    Gap last;
} Interval;

#define ONE(label, gap)                                                                            \
    {                                                                                              \
        label, gap, gap                                                                            \
    }
#define EDP_SUPPLY                                                                                 \
    ONE("T1", GAP_VDD_RISE), ONE("T3", GAP_TO_HPD), {"T8", GAP_TO_VLED, GAP_TO_ENABLE},            \
        {"T9", GAP_TO_PWM_END, GAP_TO_VIDEO_END}, ONE("T10", GAP_TO_VDD_FALL),                     \
        ONE("T11", GAP_VDD_FALL), ONE("T12", GAP_OFF)
#define EDP_BACKLIGHT                                                                              \
    ONE("T13", GAP_VLED_RISE), ONE("T14", GAP_TO_PWM), ONE("T15", GAP_TO_ENABLE),                  \
        ONE("T16", GAP_TO_PWM_END), ONE("T17", GAP_TO_VLED_FALL), ONE("T18", GAP_VLED_FALL)

static const struct {
    const char *id;
    Interval intervals[14];
} panels[] = {
    {LVDS,
     {ONE("T1", GAP_VDD_RISE),
      {"T2", GAP_TO_HPD, GAP_TO_VIDEO},
      ONE("T3", GAP_TO_VLED),
      ONE("T4", GAP_VLED_RISE),
      ONE("T5", GAP_TO_PWM),
      ONE("T6", GAP_TO_ENABLE),
      ONE("T7", GAP_TO_PWM_END),
      ONE("T8", GAP_TO_VLED_FALL),
      ONE("T9", GAP_VLED_FALL),
      ONE("T10", GAP_TO_VIDEO_END),
      ONE("T11", GAP_TO_VDD_FALL),
      ONE("T12", GAP_VDD_FALL),
      ONE("T13", GAP_OFF)}},
    {"auo-b141ew04-v4",
     {ONE("T1", GAP_VDD_RISE),
      {"T2", GAP_TO_HPD, GAP_TO_VIDEO},
      ONE("T3", GAP_TO_VDD_FALL),
      ONE("T4", GAP_OFF),
      {"T5", GAP_TO_VLED, GAP_TO_ENABLE},
      {"T6", GAP_TO_PWM_END, GAP_TO_VIDEO_END},
      ONE("T7", GAP_VDD_FALL)}},
    {"auo-b156xw02-v5", {EDP_SUPPLY, ONE("BL_T1", GAP_TO_PWM), ONE("BL_T3", GAP_TO_VLED_FALL)}},
    {"auo-b140han04.2", {EDP_SUPPLY, EDP_BACKLIGHT}},
    {EDP, {EDP_SUPPLY, EDP_BACKLIGHT}},
};

static const PsFinding *
find(const PsResult *result, const char *label, const char *subject)
{
    g_autofree char *key = g_strconcat("sequence.", label, NULL);
    const PsFinding *finding = ps_findings_find(result->findings, key, subject);

    g_assert_nonnull(finding);
    return finding;
}

#define assert_verdict(result, label, expected)                                                    \
    g_assert_cmpstr(ps_verdict_name(find((result), (label), NULL)->verdict), ==, (expected))

static double
sum_ms(const Scope *scope, Gap first, Gap last)
{
    return scope_get_time_ms(scope, last + 1) - scope_get_time_ms(scope, first);
}

/* Gives whether the interval truly fails. */
static gboolean
check_interval(const Scope *scope, const PsResult *result, const Interval *interval)
{
    const PsFinding *finding = find(result, interval->label, "cycle 1");
    double true_ms = sum_ms(scope, interval->first, interval->last);
    /* PWM that stops while it is low ends, as far as anyone can see, at its last edge. */
    double hidden_ms = interval->last == GAP_TO_PWM_END || interval->first == GAP_TO_VLED_FALL
                           ? 1e3 * (1 - scope->duty) / scope->pwm_hz
                           : 0;
    double margin_ms = fmin(true_ms - fmax(finding->range.min, 0), finding->range.max - true_ms);
    double excuse_ms =
        sum_ms(scope, GAP_TO_VLED, GAP_TO_ENABLE) - scope->gaps_ms[GAP_VLED_RISE] - 200;
    double longest_edge_ms =
        fmax(fmax(scope->gaps_ms[GAP_VDD_RISE], scope->gaps_ms[GAP_VDD_FALL]),
             fmax(scope->gaps_ms[GAP_VLED_RISE], scope->gaps_ms[GAP_VLED_FALL]));

    if (g_str_equal(result->spec->id, LVDS) && strstr("T3 T5 T6", interval->label) != NULL)
        margin_ms = fmax(margin_ms, fmin(excuse_ms, true_ms));
    if (!(fabs(finding->measured - true_ms) <=
              finding->resolution + hidden_ms + 0.004 * longest_edge_ms &&
          finding->resolution < 0.2 + 0.08 * longest_edge_ms))
        g_error("seed %u, %s: %g ± %g ms for a true %g ms. %s", scope->seed, interval->label,
                finding->measured, finding->resolution, true_ms, finding->message);
    if (fabs(margin_ms) > 3 * finding->resolution + 2 * hidden_ms &&
        (finding->verdict == PS_VERDICT_INCONCLUSIVE ||
         (finding->verdict == PS_VERDICT_FAIL) != (margin_ms < 0)))
        g_error("seed %u, %s, truly %g ms: %s", scope->seed, interval->label, true_ms,
                finding->message);
    return margin_ms < 0;
}

static void
test_generated(gconstpointer data)
{
    guint panel = GPOINTER_TO_UINT(data), faults = 0;

    for (guint32 seed = 0; seed < (g_test_thorough() ? 600 : 2 * N_GAPS); seed++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(seed * G_N_ELEMENTS(panels) + panel);
        Scope scope = scope_new();
        Gap planted = seed % N_GAPS;
        gboolean is_edge = planted == GAP_VDD_RISE || planted == GAP_VLED_RISE ||
                           planted == GAP_VLED_FALL || planted == GAP_VDD_FALL;

        scope.seed = seed;
        scope.cycles = planted == GAP_OFF ? 2 : 1;
        scope.rate_hz = g_rand_double_range(random, 20000, 45000);
        scope.noise_v = g_rand_double_range(random, 0, 0.03) * g_rand_int_range(random, 0, 2);
        scope.step_v = g_rand_boolean(random) ? 0.02 : 0;
        scope.is_exponential = g_rand_boolean(random);
        scope.ringing = scope.is_exponential ? 0 : 0.09;
        scope.has_clock = g_rand_boolean(random);
        scope.glitches = 3;
        for (Gap gap = 0; gap < N_GAPS; gap++)
            scope.gaps_ms[gap] *= g_rand_double_range(random, 0.95, 1.1);
        if (is_edge)
            scope.gaps_ms[planted] = seed / N_GAPS % 2 ? g_rand_double_range(random, 9, 16)
                                                       : g_rand_double_range(random, 0.2, 0.6);
        else if (seed / N_GAPS % 2 && planted != GAP_OFF && planted != GAP_LIT &&
                 planted != GAP_TO_HPD)
            scope.gaps_ms[planted] = g_rand_double_range(random, -8, -2);
        else if (planted != GAP_LIT)
            scope.gaps_ms[planted] *= planted == GAP_TO_HPD || planted == GAP_TO_VDD_FALL
                                          ? g_rand_double_range(random, 2, 25)
                                          : g_rand_double_range(random, 0.2, 0.8);

        g_autoptr(PsResult) result = scope_inspect(&scope, panels[panel].id);
        g_assert_cmpuint(result->inspection->capture->cycles->len, ==, scope.cycles);
        for (const Interval *interval = panels[panel].intervals; interval->label != NULL;
             interval++) {
            if (interval->first != GAP_OFF || scope.cycles > 1)
                faults += check_interval(&scope, result, interval);
        }
    }
    g_assert_cmpuint(faults, >=, 8);
}

static void
test_good_captures_pass(void)
{
    Scope scope = scope_new();

    scope.cycles = 2;
    scope.noise_v = 0.008;
    for (gsize i = 0; i < G_N_ELEMENTS(panels); i++) {
        g_autoptr(PsResult) result = scope_inspect(&scope, panels[i].id);

        assert_keys(result->findings, PS_VERDICT_FAIL, "");
        assert_keys(result->findings, PS_VERDICT_INCONCLUSIVE, "");
        assert_keys(result->findings, PS_VERDICT_WARNING, "");
        g_assert_cmpint(find(result, "T1", "cycle 2")->verdict, ==, PS_VERDICT_PASS);
    }
}

static void
test_logic_capture(void)
{
    Scope scope = scope_new();

    scope.is_logic = TRUE;
    scope.rate_hz = 10000;
    scope.gaps_ms[GAP_TO_ENABLE] = 10.02;

    g_autoptr(PsResult) result = scope_inspect(&scope, EDP);
    assert_verdict(result, "T1", "not-measured");
    assert_contains(find(result, "T1", NULL)->message, "logic capture");
    assert_verdict(result, "T11", "not-measured");
    assert_verdict(result, "T3", "pass");
    assert_verdict(result, "T15", "inconclusive");
    assert_verdict(result, "T2", "not-measured");
    g_assert_cmpint(ps_findings_find(result->findings, "power.vdd", NULL)->verdict, ==,
                    PS_VERDICT_NOT_MEASURED);
    g_assert_cmpint(result->verdict, ==, PS_VERDICT_INCONCLUSIVE);
}

static void
test_sum_rule(void)
{
    Scope scope = scope_new();

    scope.gaps_ms[GAP_TO_VLED] = 150;
    scope.gaps_ms[GAP_TO_PWM] = 4;
    scope.gaps_ms[GAP_TO_ENABLE] = 60;

    g_autoptr(PsResult) excused = scope_inspect(&scope, LVDS);
    assert_verdict(excused, "T3", "pass");
    assert_verdict(excused, "T5", "pass");
    assert_contains(find(excused, "T3", NULL)->message, "T3 + T5 + T6");

    scope.gaps_ms[GAP_TO_ENABLE] = 40;
    g_autoptr(PsResult) too_short = scope_inspect(&scope, LVDS);
    assert_keys(too_short->findings, PS_VERDICT_FAIL, "sequence.T3 sequence.T5");

    scope.gaps_ms[GAP_TO_PWM] = -2;
    scope.gaps_ms[GAP_TO_ENABLE] = 90;
    g_autoptr(PsResult) reversed = scope_inspect(&scope, LVDS);
    assert_keys(reversed->findings, PS_VERDICT_FAIL, "sequence.T5");
}

static double dims_after_ms;

static double
dim(const Scope *scope, PsSignal signal, double time_ms, double value)
{
    double periods = (time_ms - scope_get_time_ms(scope, GAP_TO_ENABLE)) * scope->pwm_hz / 1e3;

    return signal == PS_SIGNAL_PWM && floor(periods) * 1e3 / scope->pwm_hz >= dims_after_ms &&
                   fmod(periods, 1) > 0.1
               ? 0
               : value;
}

static void
test_start_up_duty(void)
{
    const double times_ms[] = {0, 60, 140};
    Scope scope = scope_new();

    scope.alter = dim;
    scope.pwm_hz = 500;
    for (gsize i = 0; i < G_N_ELEMENTS(times_ms); i++) {
        dims_after_ms = times_ms[i];

        g_autoptr(PsResult) result = scope_inspect(&scope, "auo-b156xw02-v5");
        assert_keys(result->findings, PS_VERDICT_FAIL, dims_after_ms < 100 ? "sequence.BL_T2" : "");
        g_assert_cmpfloat_with_epsilon(find(result, "BL_T2", NULL)->measured, dims_after_ms, 0.1);
    }
}

static PsSignal altered;
static double altered_v;

static double
hold(const Scope *scope, PsSignal signal, double time_ms, double value)
{
    return signal == altered ? fmax(altered_v, altered_v > 0 ? value : 0) : value;
}

static PsResult *
inspect_holding(PsSignal signal, double volts, guint cycles)
{
    Scope scope = scope_new();

    scope.alter = hold;
    scope.cycles = cycles;
    scope.noise_v = 0.005;
    altered = signal;
    altered_v = volts;
    return scope_inspect(&scope, EDP);
}

static void
test_missing_events(void)
{
    g_autoptr(PsResult) no_hpd = inspect_holding(PS_SIGNAL_HPD, 0, 1);
    g_autoptr(PsResult) no_pwm = inspect_holding(PS_SIGNAL_PWM, 0, 1);
    g_autoptr(PsResult) stuck = inspect_holding(PS_SIGNAL_BL_EN, 3, 1);
    g_autoptr(PsResult) battery = inspect_holding(PS_SIGNAL_VLED, 12, 1);
    g_autoptr(PsResult) charged = inspect_holding(PS_SIGNAL_VDD, 0.8, 2);

    assert_keys(no_hpd->findings, PS_VERDICT_FAIL, "sequence.T3");
    assert_keys(no_pwm->findings, PS_VERDICT_FAIL, "");
    assert_verdict(no_pwm, "T15", "inconclusive");
    assert_keys(stuck->findings, PS_VERDICT_FAIL,
                "sequence.T8 sequence.T9 sequence.T15 sequence.T16 power.signals_off");
    assert_keys(battery->findings, PS_VERDICT_FAIL, "");
    assert_verdict(battery, "T14", "not-measured");
    assert_verdict(charged, "T11", "fail");
    assert_verdict(charged, "T12", "fail");
    assert_verdict(charged, "T1", "not-measured");
}

static double
restart_video(const Scope *scope, PsSignal signal, double time_ms, double value)
{
    double lit_ms = scope_get_time_ms(scope, GAP_LIT);

    return signal == PS_SIGNAL_VIDEO && time_ms > lit_ms - 150 && time_ms < lit_ms - 50 ? 0 : value;
}

static void
test_video_restart(void)
{
    Scope scope = scope_new();

    scope.alter = restart_video;

    g_autoptr(PsResult) result = scope_inspect(&scope, "auo-b141ew04-v4");
    assert_keys(result->findings, PS_VERDICT_FAIL, "sequence.T5");
    g_assert_cmpfloat_with_epsilon(find(result, "T5", NULL)->measured, 50, 0.1);
}

static double
ride_on_a_level(const Scope *scope, PsSignal signal, double time_ms, double value)
{
    gboolean runs = value > 0,
             has_supply = time_ms > 3 && time_ms < scope_get_time_ms(scope, GAP_VDD_FALL);

    return signal == PS_SIGNAL_VIDEO ? altered_v * has_supply + runs * 0.175 * sin(time_ms * 47)
                                     : value;
}

static double
blip(const Scope *scope, PsSignal signal, double time_ms, double value)
{
    return signal == PS_SIGNAL_VIDEO && time_ms > 5 && time_ms < 5 + altered_v ? scope->high_v
                                                                               : value;
}

/* Neither a clock's common mode, nor a blip, may pass for the start of video. */
static void
test_late_video(void)
{
    Scope scope = scope_new();

    scope.gaps_ms[GAP_TO_VIDEO] = 108;
    scope.noise_v = 0.008;
    for (int i = 0; i < 4; i++) {
        scope.alter = i < 2 ? ride_on_a_level : blip;
        altered_v = (const double[]){0, 1.2, 0.3, 8}[i];

        g_autoptr(PsResult) result = scope_inspect(&scope, LVDS);
        assert_keys(result->findings, PS_VERDICT_FAIL, "sequence.T2");
        g_assert_cmpfloat_with_epsilon(find(result, "T2", NULL)->measured, 120, 0.2);
    }
}

static double
offset(const Scope *scope, PsSignal signal, double time_ms, double value)
{
    return value + (signal == PS_SIGNAL_VDD) * altered_v;
}

static void
test_probe_offset(void)
{
    Scope scope = scope_new();

    scope.alter = offset;
    scope.is_exponential = TRUE;
    for (int sign = -1; sign <= 1; sign += 2) {
        altered_v = sign * 0.12;
        scope.gaps_ms[GAP_VDD_FALL] = 10 - sign * 0.8;

        g_autoptr(PsResult) result = scope_inspect(&scope, LVDS);
        assert_verdict(result, "T12", sign < 0 ? "fail" : "inconclusive");
        g_assert_cmpfloat_with_epsilon(find(result, "T12", NULL)->measured,
                                       scope.gaps_ms[GAP_VDD_FALL], 0.05);
    }
}

/* The threshold is crossed long before 90 %, and the interval seems to pass. */
static void
test_slow_edge_on_logic(void)
{
    Scope scope = scope_new();

    scope.is_logic = TRUE;
    scope.gaps_ms[GAP_VLED_RISE] = 9;
    scope.gaps_ms[GAP_TO_PWM] = 4;

    g_autoptr(PsResult) result = scope_inspect(&scope, EDP);
    assert_keys(result->findings, PS_VERDICT_INCONCLUSIVE, "sequence.T14");
}

static double
plug_mains(const Scope *scope, PsSignal signal, double time_ms, double value)
{
    double since_ms = time_ms - scope_get_time_ms(scope, GAP_LIT);

    return signal == PS_SIGNAL_VLED ? value + 7 * (CLAMP((since_ms - 40) / 2.5, 0, 1) -
                                                   CLAMP((since_ms - 130) / 0.5, 0, 1))
                                    : value;
}

static void
test_vled_steps(void)
{
    Scope scope = scope_new();

    scope.alter = plug_mains;
    scope.noise_v = 0.008;

    g_autoptr(PsResult) result = scope_inspect(&scope, EDP);
    assert_keys(result->findings, PS_VERDICT_FAIL, "sequence.T20");
    assert_keys(result->findings, PS_VERDICT_WARNING, "sequence.T19");
    g_assert_cmpfloat_with_epsilon(find(result, "T19", NULL)->measured, 2, 0.05);
    g_assert_cmpfloat_with_epsilon(find(result, "T20", NULL)->measured, 0.4, 0.05);
    g_assert_cmpfloat_with_epsilon(find(result, "T13", NULL)->measured, 3, 0.05);
}

/* One panel needs the backlight off 100 ms before video ends, and 800 ms off. */
static void
test_tightened_limits(void)
{
    const char *text =
        "[panel]\nformat=1\nid=picky\nmodel=Picky\n"
        "[sequence.T9]\nmin=100 ms\nfrom=bl_en.fall\nto=video.end\nnote=It flickers otherwise.\n"
        "[sequence.T12]\nmin=800 ms\nfrom=vdd.fall10\nto=vdd.rise10\n";
    g_autoptr(GBytes) contents = g_bytes_new_static(text, strlen(text));
    g_autoptr(GError) error = NULL;
    g_autoptr(PsSpec) spec = ps_spec_parse(contents, "picky.panel", &error);
    Scope scope = scope_new();

    g_assert_no_error(error);
    scope.gaps_ms[GAP_TO_VIDEO_END] = 10;
    for (scope.cycles = 1; scope.cycles <= 2; scope.cycles++) {
        g_autoptr(PsResult) usual = scope_inspect(&scope, EDP);

        assert_keys(usual->findings, PS_VERDICT_FAIL, "");
        assert_verdict(usual, "T12", scope.cycles == 1 ? "not-measured" : "pass");

        g_autoptr(PsInspection) inspection = ps_inspection_copy(usual->inspection);
        ps_inspection_set_spec(inspection, spec);

        g_autoptr(PsResult) result = ps_inspect(inspection, NULL);
        assert_keys(result->findings, PS_VERDICT_FAIL,
                    scope.cycles == 1 ? "sequence.T9" : "sequence.T9 sequence.T12");
    }
}

static void
test_samples(void)
{
    for (gsize i = 0; i < support_library()->specs->len; i++) {
        g_autoptr(PsInspection) inspection = ps_inspection_new();
        PsSpec *spec = support_library()->specs->pdata[i];
        g_autoptr(PsCapture) capture = ps_capture_new_sample(spec);
        g_autofree char *source = ps_source_describe(capture->source);

        ps_inspection_set_spec(inspection, spec);
        ps_inspection_set_capture(inspection, capture);

        g_autoptr(PsResult) result = ps_inspect(inspection, NULL);
        g_autofree char *failed = support_keys_with(result->findings, PS_VERDICT_FAIL);
        assert_contains(source, "Synthetic");
        g_assert_nonnull(ps_spec_get_limit(spec, failed));
        g_assert_cmpint(ps_spec_get_limit(spec, failed)->to, ==, PS_EVENT_VDD_RISE_10);
        g_assert_cmpstr(ps_findings_find_worst(result->findings, failed)->subject, ==, "cycle 1");
    }
}

int
main(int argc, char **argv)
{
    support_init(&argc, &argv);
    for (guint i = 0; i < G_N_ELEMENTS(panels); i++) {
        g_autofree char *path = g_strconcat("/sequence/generated/", panels[i].id, NULL);

        g_test_add_data_func(path, GUINT_TO_POINTER(i), test_generated);
    }
    g_test_add_func("/sequence/good-captures-pass", test_good_captures_pass);
    g_test_add_func("/sequence/logic-capture", test_logic_capture);
    g_test_add_func("/sequence/sum-rule", test_sum_rule);
    g_test_add_func("/sequence/start-up-duty", test_start_up_duty);
    g_test_add_func("/sequence/missing-events", test_missing_events);
    g_test_add_func("/sequence/video-restart", test_video_restart);
    g_test_add_func("/sequence/late-video", test_late_video);
    g_test_add_func("/sequence/probe-offset", test_probe_offset);
    g_test_add_func("/sequence/slow-edge-on-logic", test_slow_edge_on_logic);
    g_test_add_func("/sequence/vled-steps", test_vled_steps);
    g_test_add_func("/sequence/tightened-limits", test_tightened_limits);
    g_test_add_func("/sequence/samples", test_samples);
    return g_test_run();
}
