#include "tuning/ps-tune-white.h"

#include "base/ps-error.h"
#include "optics/ps-color-check.h"
#include "optics/ps-spectrum.h"
#include "tuning/ps-tune-primaries.h"

#include <glib/gi18n-lib.h>
#include <lcms2.h>
#include <math.h>

#define WARMEST_KELVIN 2000
#define DAYLIGHT_FROM_KELVIN 4000
#define COOLEST_KELVIN 25000
#define GAMMA_OFFSET 0x17
#define MOST_EXCESS_SHARE 0.05
#define FEW_STEPS 8

/* The light is kept as its root, in which a panel is near enough to straight between two steps. */
typedef struct {
    double level;
    double root;
} Step;

static gboolean
parse_temperature(const char *text, PsXy *white)
{
    const char *rest;
    double kelvin;
    cmsCIExyY daylight;

    if (!ps_parse_number(text, &kelvin, &rest, NULL) ||
        !g_regex_match_simple("^\\s*k?$", rest, G_REGEX_CASELESS, 0) || kelvin < WARMEST_KELVIN ||
        kelvin > COOLEST_KELVIN)
        return FALSE;
    if (kelvin >= DAYLIGHT_FROM_KELVIN && cmsWhitePointFromTemp(&daylight, kelvin))
        *white = (PsXy){daylight.x, daylight.y};
    else
        *white = ps_black_body_get_xy(kelvin);
    return TRUE;
}

static gboolean
parse_pair(const char *text, PsXy *white)
{
    g_auto(GStrv) parts =
        g_regex_split_simple("^\\(?(0?[.,]\\d+)[\\s,;/]+(0?[.,]\\d+)\\)?$", text, 0, 0);

    if (g_strv_length(parts) < 3)
        return FALSE;
    *white = (PsXy){g_ascii_strtod(g_strdelimit(parts[1], ",", '.'), NULL),
                    g_ascii_strtod(g_strdelimit(parts[2], ",", '.'), NULL)};
    return TRUE;
}

gboolean
ps_white_parse(const char *text, const PsSpec *spec, PsXy *white, GError **error)
{
    g_autofree char *word = g_strstrip(g_ascii_strdown(text, -1));

    if (g_str_equal(word, "d65"))
        *white = ps_gamut_srgb.colors[PS_COLOR_WHITE];
    else if (g_str_equal(word, "d50"))
        *white = (PsXy){0.3457, 0.3585};
    else if (g_str_equal(word, "native"))
        *white = (PsXy){NAN, NAN};
    else if (g_str_equal(word, "typical"))
        *white = ps_spec_get_gamut(spec).colors[PS_COLOR_WHITE];
    else if (!parse_pair(word, white) && !parse_temperature(word, white))
        return ps_fail(error, PS_ERROR_INVALID,
                       _("“%s” is not a white: give D65, D50, typical, native, x and y, or a "
                         "temperature of %d to %d K"),
                       text, WARMEST_KELVIN, COOLEST_KELVIN);
    return !isnan(white->x + white->y) || g_str_equal(word, "native") ||
           ps_fail(error, PS_ERROR_NOT_FOUND, _("no datasheet gives this panel’s typical white"));
}

static gboolean
get_gamut(const PsOpticalSummary *summary, PsGamut *gamut, GError **error)
{
    *gamut = ps_optical_summary_get_gamut(summary);
    if (ps_gamut_require_possible(gamut, error))
        return TRUE;
    g_prefix_error(error, "%s", _("this needs sound readings of red, green, blue and white: "));
    return FALSE;
}

gboolean
ps_tune_get_measured_primaries(const PsResult *result, PsGamut *gamut, GError **error)
{
    g_autoptr(PsOpticalSummary) summary =
        ps_optical_summarize(result->inspection->optical, result->spec);

    return get_gamut(summary, gamut, error);
}

/* How much of X + Y + Z each primary gives to a unit luminance of @xy. */
static void
mix(const PsGamut *gamut, PsXy xy, double amounts[3])
{
    for (PsColor color = 0; color < 3; color++) {
        PsGamut part = *gamut;

        part.colors[color] = xy;
        amounts[color] = ps_gamut_get_signed_area(&part) / ps_gamut_get_signed_area(gamut) / xy.y;
    }
}

static gboolean
find_gains(PsWhitePlan *plan, GError **error)
{
    double present[3], wanted[3], largest = 0;

    mix(&plan->measured, plan->measured.colors[PS_COLOR_WHITE], present);
    mix(&plan->measured, plan->target, wanted);
    for (int i = 0; i < 3; i++) {
        if (!(wanted[i] > 0 && present[i] > 0 && plan->target.y > 0))
            return ps_fail(error, PS_ERROR_OUT_OF_RANGE,
                           _("(%s, %s) lies outside the triangle of this panel’s primaries"),
                           PS_FIXED(plan->target.x, 3), PS_FIXED(plan->target.y, 3));
        largest = fmax(largest, wanted[i] / present[i]);
    }
    for (int i = 0; i < 3; i++)
        plan->light_gains[i] = wanted[i] / present[i] / largest;
    plan->kept_share = 1 / largest;
    return TRUE;
}

/* Steps that give no more light than the one before, as noise near black does, are left out. */
static GArray *
get_response(const PsOpticalSummary *summary)
{
    if (summary->ramp->len == 0 || isnan(ps_optical_summary_get_output(summary, 0)))
        return NULL;

    GArray *steps = g_array_new(FALSE, FALSE, sizeof(Step));
    Step last = {0, 0};
    g_array_append_val(steps, last);
    for (guint i = 0; i < summary->ramp->len; i++) {
        Step step = {g_array_index(summary->ramp, PsGray, i).level,
                     pow(ps_optical_summary_get_output(summary, i), 1 / PS_DEFAULT_GAMMA)};

        if (step.level > last.level && step.root > last.root && step.root < 1) {
            g_array_append_val(steps, step);
            last = step;
        }
    }
    g_array_append_vals(steps, &(Step){1, 1}, 1);
    return steps;
}

gboolean
ps_white_plan_has_curves(const PsWhitePlan *plan)
{
    return plan->response != NULL;
}

double
ps_white_plan_correct(const PsWhitePlan *plan, PsColor channel, double level)
{
    double light = plan->light_gains[channel] * pow(level, plan->gamma);

    if (plan->response == NULL)
        return pow(light, 1 / plan->gamma);

    double root = fmin(pow(light, 1 / PS_DEFAULT_GAMMA), 1);
    const Step *above = &g_array_index(plan->response, Step, 1);
    while (above->root < root)
        above++;

    const Step *below = above - 1;
    return below->level +
           (above->level - below->level) * (root - below->root) / (above->root - below->root);
}

static double
get_declared_gamma(const PsEdid *edid)
{
    double gamma = edid ? 1 + edid->data[GAMMA_OFFSET] / 100.0 : NAN;

    return gamma > PS_LOWEST_GAMMA && gamma <= PS_HIGHEST_GAMMA ? gamma : PS_DEFAULT_GAMMA;
}

/* The last, as the gains come from the last readings too. */
static const PsFinding *
find_measured(const PsResult *result, const char *key)
{
    for (guint i = result->findings->len; i > 0; i--) {
        const PsFinding *finding = result->findings->pdata[i - 1];

        if (finding->evidence == PS_EVIDENCE_OPTICAL && g_str_equal(finding->key, key) &&
            isfinite(finding->measured))
            return finding;
    }
    return NULL;
}

static void
compare(PsProposal *proposal, const char *key, double before, double after)
{
    const PsFinding *known = find_measured(proposal->original, key);
    PsMeasurement measurement = {PS_EVIDENCE_OPTICAL, NULL, before, known ? known->resolution : 0};

    ps_proposal_judge(proposal, key, &measurement, proposal->before);
    measurement.value = after;
    ps_proposal_judge(proposal, key, &measurement, proposal->after);
}

static void
judge(const PsWhitePlan *plan)
{
    /* Black stays as it is, so contrast falls with white. */
    static const char *const dimmed[] = {"luminance.average", "luminance.contrast"};
    PsXy white = plan->measured.colors[PS_COLOR_WHITE];

    ps_proposal_own_before(plan->proposal);
    compare(plan->proposal, "color.white.x", white.x, plan->target.x);
    compare(plan->proposal, "color.white.y", white.y, plan->target.y);
    for (gsize i = 0; i < G_N_ELEMENTS(dimmed); i++) {
        const PsFinding *known = find_measured(plan->proposal->original, dimmed[i]);

        if (known != NULL)
            compare(plan->proposal, dimmed[i], known->measured, known->measured * plan->kept_share);
    }
}

static void
add_notes(const PsWhitePlan *plan, const PsOpticalSummary *summary)
{

    const PsLight *colors = summary->colors;
    double sum_share = (colors[PS_COLOR_RED].luminance + colors[PS_COLOR_GREEN].luminance +
                        colors[PS_COLOR_BLUE].luminance) /
                       colors[PS_COLOR_WHITE].luminance;

    if (ps_readings_are_calibrated(plan->proposal->original))
        ps_proposal_add_doubt(plan->proposal,
                              _("Some readings were taken through calibration curves, which these "
                                "would replace. Measure the bare panel for a true result."));
    if (fabs(sum_share - 1) > MOST_EXCESS_SHARE)
        ps_proposal_add_doubt(plan->proposal,
                              _("Red, green and blue add up to %s %% of white, so the gains are "
                                "rough. Switch off adaptive dimming, and measure again."),
                              PS_FIXED(100 * sum_share, 0));
    if (plan->response == NULL)
        ps_proposal_add_note(plan->proposal,
                             _("Without a gray ramp, a gamma of %s is assumed. The profile has no "
                               "calibration curves, and describes the panel’s own white."),
                             PS_NUMBER(plan->gamma, 2));
    else if (plan->response->len < FEW_STEPS)
        ps_proposal_add_note(plan->proposal,
                             _("The gray ramp has few steps, so the curves are rough."));
    ps_proposal_add_note(plan->proposal,
                         _("The values after are predicted. Measure to confirm them."));
}

PsWhitePlan *
ps_tune_white(PsResult *result, PsXy target, double gamma, GError **error)
{
    g_autoptr(PsOpticalSummary) summary =
        ps_optical_summarize(result->inspection->optical, result->spec);
    g_autoptr(PsWhitePlan) plan = g_new0(PsWhitePlan, 1);

    plan->proposal = ps_proposal_new(result);
    if (!(gamma >= PS_LOWEST_GAMMA && gamma <= PS_HIGHEST_GAMMA)) {
        g_set_error(error, PS_ERROR, PS_ERROR_INVALID, _("gamma must be %d to %d"), PS_LOWEST_GAMMA,
                    PS_HIGHEST_GAMMA);
        return NULL;
    }
    if (!get_gamut(summary, &plan->measured, error))
        return NULL;
    plan->target = isnan(target.x) ? plan->measured.colors[PS_COLOR_WHITE] : target;
    if (!find_gains(plan, error))
        return NULL;
    plan->response = get_response(summary);
    plan->gamma = plan->response ? gamma : get_declared_gamma(result->inspection->edid);
    plan->luminance =
        summary->is_relative ? NAN : summary->colors[PS_COLOR_WHITE].luminance * plan->kept_share;
    for (PsColor color = 0; color < 3; color++)
        plan->level_gains[color] = ps_white_plan_correct(plan, color, 1);
    judge(plan);
    add_notes(plan, summary);
    return g_steal_pointer(&plan);
}

void
ps_white_plan_free(PsWhitePlan *plan)
{
    ps_proposal_unref(plan->proposal);
    g_clear_pointer(&plan->response, g_array_unref);
    g_free(plan);
}

char *
ps_white_plan_describe(const PsWhitePlan *plan)
{
    const double *gains = plan->level_gains;
    g_autofree char *left =
        g_strdup_printf(_("%s are left."), PS_QUANTITY(round(plan->luminance), "cd/m2"));
    g_autofree char *text = g_strdup_printf(
        _("Level gains of %s red, %s green and %s blue cost %s %% of the luminance."),
        PS_FIXED(gains[0], 3), PS_FIXED(gains[1], 3), PS_FIXED(gains[2], 3),
        PS_FIXED(fmax(100 * (1 - plan->kept_share), 0), 1));

    return g_strjoin(" ", text, isnan(plan->luminance) ? NULL : left, NULL);
}
