#include "optics/ps-optical-check.h"

#include "optics/ps-color-check.h"
#include "optics/ps-figure-private.h"
#include "optics/ps-optical-private.h"
#include "optics/ps-repeats-private.h"
#include "optics/ps-spectrum.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* The subject of findings on color, since the EDID has findings under those keys too. */
#define MEASURED "measured"

enum {
    SRGB,
    DCI_P3
};
enum {
    KELVIN,
    DUV
};

static PsFigure
figure_coordinate(const PsFigureInput *input, const PsLimit *limit, int which)
{
    PsLight light = input->center->colors[which / 2];
    PsFigure figure = {which % 2 ? light.xy.y : light.xy.x, input->uncertainty.xy,
                       input->uncertainty.xy};

    if (isnan(figure.value) && !isnan(light.luminance))
        figure.remark = g_strdup(_("The reading at the center has a luminance, but no x and y."));
    return figure;
}

static PsFigure
figure_area(const PsFigureInput *input, double value, const PsGamut *reference)
{
    PsGamut gamut = ps_optical_summary_get_gamut(input->center);
    double doubt = ps_gamut_get_area_doubt_percent(&gamut, reference, input->uncertainty.xy);

    return (PsFigure){value, doubt, doubt};
}

static PsFigure
figure_area_ratio(const PsFigureInput *input, const PsLimit *limit, int is_srgb)
{
    PsGamut gamut = ps_optical_summary_get_gamut(input->center);
    const PsGamut *reference = is_srgb ? &ps_gamut_srgb : &ps_gamut_ntsc;

    return figure_area(input, ps_gamut_get_area_percent(&gamut, reference), reference);
}

static PsFigure
figure_coverage(const PsFigureInput *input, const PsLimit *limit, int which)
{
    PsGamut gamut = ps_optical_summary_get_gamut(input->center);
    const PsGamut *reference = which == SRGB ? &ps_gamut_srgb : &ps_gamut_dci_p3;

    return figure_area(input, ps_gamut_get_coverage_percent(&gamut, reference), reference);
}

static PsFigure
figure_temperature(const PsFigureInput *input, const PsLimit *limit, int which)
{
    PsXy white = input->center->colors[PS_COLOR_WHITE].xy;
    double step = input->uncertainty.xy;
    PsFigure figure = PS_NO_FIGURE;

    /* The reading itself, and then the corners of its uncertainty. */
    for (int i = 0; !isnan(white.x) && i < (step > 0 ? 5 : 1); i++) {
        PsXy xy = i == 0
                      ? white
                      : (PsXy){white.x + (i % 2 ? step : -step), white.y + (i > 2 ? step : -step)};
        PsTemperature temperature = ps_xy_get_temperature(xy);
        double value =
            which == KELVIN ? round(temperature.kelvin) : round(temperature.duv * 1e4) / 1e4;

        figure.value = i == 0 ? value : figure.value;
        figure.below = fmax(figure.below, figure.value - value);
        figure.above = fmax(figure.above, value - figure.value);
    }
    return figure;
}

static PsFigure
figure_color_spread(const PsFigureInput *input, const PsLimit *limit, int which)
{
    /* Near white, a step in xy is at most about as long in u'v'. */
    double doubt = G_SQRT2 * input->uncertainty.xy;

    return (PsFigure){ps_white_field_get_color_spread(input->field), doubt, doubt};
}

static const struct {
    const char *key;
    PsFigureFunction *measure;
    int which;
} figures[] = {
    {"color.red.x", figure_coordinate, 2 * PS_COLOR_RED},
    {"color.red.y", figure_coordinate, 2 * PS_COLOR_RED + 1},
    {"color.green.x", figure_coordinate, 2 * PS_COLOR_GREEN},
    {"color.green.y", figure_coordinate, 2 * PS_COLOR_GREEN + 1},
    {"color.blue.x", figure_coordinate, 2 * PS_COLOR_BLUE},
    {"color.blue.y", figure_coordinate, 2 * PS_COLOR_BLUE + 1},
    {"color.white.x", figure_coordinate, 2 * PS_COLOR_WHITE},
    {"color.white.y", figure_coordinate, 2 * PS_COLOR_WHITE + 1},
    {"color.ntsc", figure_area_ratio, FALSE},
    {"color.srgb_area", figure_area_ratio, TRUE},
    {"color.srgb_coverage", figure_coverage, SRGB},
    {"color.p3_coverage", figure_coverage, DCI_P3},
    {"color.temperature", figure_temperature, KELVIN},
    {"color.duv", figure_temperature, DUV},
    {"color.uniformity", figure_color_spread},
    {"luminance.average", ps_figure_average},
    {"luminance.center", ps_figure_center},
    {"luminance.uniformity5", ps_figure_uniformity, 5},
    {"luminance.uniformity13", ps_figure_uniformity, 13},
    {"luminance.uniformity_grid", ps_figure_grid_uniformity},
    {"luminance.contrast", ps_figure_contrast},
    {"luminance.crosstalk", ps_figure_crosstalk},
    {"luminance.gamma", ps_figure_gamma},
    {"angle.left", ps_figure_angle, PS_SIDE_LEFT},
    {"angle.right", ps_figure_angle, PS_SIDE_RIGHT},
    {"angle.up", ps_figure_angle, PS_SIDE_UP},
    {"angle.down", ps_figure_angle, PS_SIDE_DOWN},
};

PsFinding *
ps_optical_judge(const PsSpec *spec, const char *key, const PsMeasurement *measurement,
                 GPtrArray *findings)
{
    g_autoptr(PsLimit) plain = ps_limit_new(key);
    const PsLimit *limit = ps_spec_get_limit(spec, key);
    PsFinding *finding = ps_limit_judge(limit ? limit : plain, measurement, findings);

    if (limit == NULL && finding->verdict == PS_VERDICT_INFO) {
        g_free(finding->message);
        finding->message = g_strdup_printf("%s.", PS_QUANTITY(measurement->value, plain->unit));
    }
    return finding;
}

/* A bound settles a limit only if every value beyond it would fare the same. */
static gboolean
can_settle(const PsFigure *figure, const PsRange *range)
{
    if (figure->is_lower_bound)
        return figure->value > range->max || (isnan(range->max) && !(figure->value < range->min));
    if (figure->is_upper_bound)
        return figure->value < range->min;
    return TRUE;
}

/* The doubt on the side where the nearer limit lies. */
static double
choose_resolution(const PsFigure *figure, const PsRange *range)
{
    gboolean min_is_nearer =
        isnan(range->max) || fabs(figure->value - range->min) < fabs(figure->value - range->max);

    return figure->value >= (min_is_nearer ? range->min : range->max) ? figure->below
                                                                      : figure->above;
}

static void
add_finding(const PsFigureInput *input, const PsLimit *limit, const PsFigure *figure,
            const char *subject, GPtrArray *findings)
{
    PsMeasurement measurement = {PS_EVIDENCE_OPTICAL, subject, figure->value,
                                 choose_resolution(figure, &limit->range)};
    gboolean is_calibrated = FALSE;

    if (isnan(figure->value) || !can_settle(figure, &limit->range)) {
        if (figure->remark != NULL &&
            (ps_spec_get_limit(input->spec, limit->key) != NULL || !isnan(figure->value)))
            ps_limit_add_finding(limit, PS_EVIDENCE_OPTICAL, PS_VERDICT_NOT_MEASURED,
                                 figure->remark, findings)
                ->subject = g_strdup(subject);
        return;
    }

    PsFinding *finding = ps_optical_judge(input->spec, limit->key, &measurement, findings);
    if (figure->remark != NULL)
        ps_finding_append(finding, "%s", figure->remark);
    if (input->pieces->len > 1)
        ps_finding_append(
            finding,
            _("This joins readings from several files, which must share one backlight setting."));
    if (limit->condition != NULL && finding->verdict == PS_VERDICT_FAIL)
        ps_finding_append(finding, _("Condition: %s."), limit->condition);
    for (guint i = 0; i < input->pieces->len; i++)
        is_calibrated |= ((const PsOptical *)input->pieces->pdata[i])->is_calibrated;
    if (is_calibrated && ps_verdict_is_judged(finding->verdict) &&
        (limit->topic == PS_TOPIC_LUMINANCE || g_str_has_prefix(limit->key, "color.white")))
        ps_finding_append(
            finding, _("It was read through calibration curves, so white is not the panel’s own."));
}

static PsFigureInput *
input_new(const GPtrArray *pieces, PsOptical *only, const PsSpec *spec)
{
    PsFigureInput *input = g_new(PsFigureInput, 1);

    input->pieces = ps_optical_list_change(only ? NULL : pieces, NULL, only);
    input->spec = spec;
    input->center = ps_optical_summarize(input->pieces, spec);
    input->field = ps_white_field_new_joined(input->pieces, spec);
    input->uncertainty = ps_optical_list_get_uncertainty(pieces, only);
    return input;
}

static void
input_free(gpointer data)
{
    PsFigureInput *input = data;

    g_ptr_array_unref((GPtrArray *)input->pieces);
    ps_optical_summary_free(input->center);
    ps_white_field_free(input->field);
    g_free(input);
}

/* The file's own name, with its place in the list where that would not tell it from another. */
static char *
dup_subject(const GPtrArray *inputs, guint index)
{
    g_autofree char *own = NULL;
    guint alike = 0;

    for (guint i = 0; i < inputs->len - 1; i++) {
        const PsFigureInput *input = inputs->pdata[(index + i) % (inputs->len - 1)];
        g_autofree char *name =
            g_path_get_basename(((const PsOptical *)input->pieces->pdata[0])->source->name);

        own = own ? own : g_strdup(name);
        alike += g_strcmp0(name, own) == 0;
    }
    return alike > 1 ? g_strdup_printf("%s (%u)", own, index + 1) : g_steal_pointer(&own);
}

/* @inputs has one for each piece, and last one for them all. */
static void
check_figure(const GPtrArray *inputs, gsize index, GPtrArray *findings)
{
    const PsFigureInput *all = inputs->pdata[inputs->len - 1];
    g_autoptr(PsLimit) plain = ps_limit_new(figures[index].key);
    const PsLimit *own = ps_spec_get_limit(all->spec, plain->key), *limit = own ? own : plain;
    g_autofree PsFigure *results = g_new(PsFigure, inputs->len);
    const char *usual_subject = limit->topic == PS_TOPIC_COLOR ? MEASURED : NULL;
    guint answers = 0, last = inputs->len - 1;

    for (guint i = 0; i < inputs->len; i++) {
        results[i] = figures[index].measure(inputs->pdata[i], limit, figures[index].which);
        answers += i < inputs->len - 1 && !isnan(results[i].value);
    }
    for (guint i = 0; i < inputs->len - 1; i++) {
        g_autofree char *name = answers > 1 ? dup_subject(inputs, i) : NULL;

        if (!isnan(results[i].value))
            add_finding(inputs->pdata[i], limit, &results[i], name ? name : usual_subject,
                        findings);
    }
    /* Joining leaves out grids and relative units, whose own remarks are then the better ones. */
    while (last > 0 && isnan(results[last].value) && results[last].remark == NULL)
        last--;
    if (answers == 0)
        add_finding(inputs->pdata[last], limit, &results[last], usual_subject, findings);
    for (guint i = 0; i < inputs->len; i++)
        g_free(results[i].remark);
}

static void
check_refusal(const GPtrArray *inputs, guint index, GPtrArray *findings)
{
    const PsOptical *piece = ((const PsFigureInput *)inputs->pdata[index])->pieces->pdata[0];

    if (ps_optical_is_refused(piece))
        ps_findings_add(findings, PS_EVIDENCE_OPTICAL, PS_TOPIC_LUMINANCE, "luminance.readings",
                        _("Readings"), PS_VERDICT_INCONCLUSIVE, "%s",
                        (const char *)piece->notes->pdata[0])
            ->subject = dup_subject(inputs, index);
}

static void
check_warm_up(const GPtrArray *inputs, guint index, GPtrArray *findings)
{
    const PsFigureInput *input = inputs->pdata[index];
    double minutes = ((const PsOptical *)input->pieces->pdata[0])->warm_up_min;

    if (input->spec == NULL || !(minutes < input->spec->warm_up_min))
        return;

    PsFinding *finding = ps_findings_add(
        findings, PS_EVIDENCE_OPTICAL, PS_TOPIC_LUMINANCE, "luminance.warm_up", _("Warm-up"),
        PS_VERDICT_WARNING,
        _("The warm-up was skipped after %s of the datasheet’s %s minutes. Luminance and white "
          "drift until the backlight is warm."),
        PS_NUMBER(minutes, 1), PS_NUMBER(input->spec->warm_up_min, 1));
    finding->measured = minutes;
    finding->range.min = input->spec->warm_up_min;
    finding->unit = g_strdup("min");
    finding->subject = inputs->len > 2 ? dup_subject(inputs, index) : NULL;
}

static void
check_center(const GPtrArray *inputs, guint index, GPtrArray *findings)
{
    const PsFigureInput *input = inputs->pdata[index];
    const PsOptical *piece = input->pieces->pdata[0];
    PsLight named, numbered;

    if (ps_optical_center_disagrees(piece, ps_pattern_for_gray(1), input->spec, &named,
                                    &numbered) ||
        ps_optical_center_disagrees(piece, ps_pattern_for_gray(0), input->spec, &named, &numbered))
        ps_findings_add(findings, PS_EVIDENCE_OPTICAL, PS_TOPIC_LUMINANCE, "luminance.numbering",
                        _("Point numbering"), PS_VERDICT_WARNING,
                        _("“center” reads %s, but the numbered point there reads %s. Check that "
                          "the points are numbered as in the datasheet."),
                        ps_light_format(named).text, ps_light_format(numbered).text)
            ->subject = inputs->len > 2 ? dup_subject(inputs, index) : NULL;
}

static void
compare_with_edid(const PsGamut *measured, const PsGamut *declared, GPtrArray *findings)
{
    PsColor worst = PS_N_COLORS;
    double largest = 0;

    for (PsColor color = 0; color < PS_N_COLORS; color++) {
        double distance = ps_xy_get_uv_distance(measured->colors[color], declared->colors[color]);

        if (distance >= largest) {
            largest = distance;
            worst = color;
        }
    }
    if (worst < PS_N_COLORS)
        ps_findings_add(
            findings, PS_EVIDENCE_OPTICAL, PS_TOPIC_COLOR, "color.edid_difference",
            _("EDID against the measured colors"), PS_VERDICT_INFO,
            _("%s differs most, by %s in u′v′. Color-managed programs believe the EDID."),
            ps_color_label(worst), PS_FIXED(largest, 4))
            ->measured = largest;
}

void
ps_optical_check(const GPtrArray *pieces, const PsGamut *declared, const PsSpec *spec,
                 GPtrArray *findings)
{
    g_autoptr(GPtrArray) inputs = g_ptr_array_new_with_free_func(input_free);

    for (guint i = 0; pieces != NULL && i < pieces->len; i++) {
        if (!ps_optical_is_statement(pieces->pdata[i]))
            g_ptr_array_add(inputs, input_new(pieces, pieces->pdata[i], spec));
    }
    if (inputs->len == 0)
        return;

    PsFigureInput *all = input_new(pieces, NULL, spec);
    PsGamut gamut = ps_optical_summary_get_gamut(all->center);
    g_ptr_array_add(inputs, all);
    for (gsize i = 0; i < G_N_ELEMENTS(figures); i++)
        check_figure(inputs, i, findings);
    for (guint i = 0; i < inputs->len - 1; i++) {
        check_refusal(inputs, i, findings);
        check_warm_up(inputs, i, findings);
        check_center(inputs, i, findings);
    }
    if (ps_gamut_has_primaries(&gamut))
        ps_gamut_check_possible(&gamut, PS_EVIDENCE_OPTICAL, findings)->subject =
            g_strdup(MEASURED);
    if (declared != NULL)
        compare_with_edid(&gamut, declared, findings);
}
