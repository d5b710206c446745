#include "inspection/ps-lint.h"

#include "edid/ps-edid-check.h"
#include "optics/ps-color-check.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* How far datasheets round each kind of figure. */
#define RATE_ALLOWANCE 0.02
#define LENGTH_ALLOWANCE 0.005
#define POWER_ALLOWANCE 0.1
#define NTSC_ALLOWANCE_PERCENT 3
#define CHROMATICITY_ALLOWANCE 0.002

#define ARITHMETIC_NOISE 1e-9

typedef enum {
    MINIMUM,
    TYPICAL,
    MAXIMUM,
    N_COLUMNS,
} Column;

typedef struct {
    const PsSpec *spec;
    GPtrArray *findings;
} Lint;

static const char *const column_names[N_COLUMNS] = {"min", "typ", "max"};

static double
printed(const Lint *lint, const char *key, Column column)
{
    const PsLimit *limit = ps_spec_get_limit(lint->spec, key);

    if (limit == NULL)
        return NAN;
    if (column == TYPICAL && limit->printed.min == limit->printed.max)
        return limit->printed.min;
    return column == MINIMUM   ? limit->printed.min
           : column == TYPICAL ? limit->printed.typ
                               : limit->printed.max;
}

/* The caller appends the message. @computed is what the rest of the sheet implies. */
static PsFinding *
add(const Lint *lint, const char *key, const char *subject, gboolean holds, double computed)
{
    const PsLimit *limit = ps_spec_get_limit(lint->spec, key);
    PsFinding *finding =
        ps_limit_add_finding(limit, PS_EVIDENCE_DATASHEET,
                             holds ? PS_VERDICT_PASS : PS_VERDICT_WARNING, "", lint->findings);

    finding->subject = g_strdup(subject);
    finding->range = limit->printed;
    finding->measured = computed;
    return finding;
}

static gboolean
is_near(double value, double expected, double share)
{
    return fabs(value - expected) <= share * fabs(expected);
}

static gboolean
is_out_of_order(const PsRange *range)
{
    return range->min > range->max || range->min > range->typ || range->typ > range->max;
}

static void
lint_limit(const Lint *lint, const PsLimit *limit)
{
    const PsRange *range = &limit->printed;
    g_autofree char *as_printed = ps_range_describe(range, limit->unit);
    g_autofree char *as_used = ps_range_describe(&limit->range, limit->unit);

    if (is_out_of_order(range) || is_out_of_order(&limit->range)) {
        PsFinding *finding = add(lint, limit->key, "order", FALSE, NAN);

        ps_finding_append(finding, _("Minimum, typical and maximum are out of order."));
        if (limit->range.min > limit->range.max) {
            finding->verdict = PS_VERDICT_FAIL;
            ps_finding_append(finding, _("No value can meet this limit."));
        }
    }
    if (limit->erratum != NULL)
        ps_finding_append(add(lint, limit->key, "erratum", FALSE, NAN),
                          _("Printed as %s, used as %s: %s"), as_printed, as_used, limit->erratum);
    else if (limit->evidence == PS_EVIDENCE_TRACE && range->min == range->max)
        ps_finding_append(add(lint, limit->key, "window", FALSE, NAN),
                          _("Minimum and maximum are equal, which no measurement can meet."));
    if (limit->advisory.min > limit->range.max || limit->advisory.max < limit->range.min ||
        limit->advisory.min > limit->advisory.max)
        ps_finding_append(add(lint, limit->key, "advice", FALSE, NAN),
                          _("No value can both meet the limit and follow the advice."));
}

static void
lint_restatement(const Lint *lint, const PsRestatement *restatement)
{
    const PsLimit *limit = ps_spec_get_limit(lint->spec, restatement->key);
    g_autofree char *first = ps_range_describe(&limit->printed, limit->unit);
    gboolean agrees = FALSE;

    for (Column column = 0; column < N_COLUMNS; column++)
        agrees |= printed(lint, limit->key, column) == restatement->value;
    ps_finding_append(add(lint, limit->key, "restated", agrees, restatement->value),
                      _("Given as %s here, and as %s in %s."), first,
                      PS_QUANTITY(restatement->value, limit->unit), restatement->place);
}

/* @whole_key should be @a_key plus @b_key, in each column that has all three. */
static void
lint_sum(const Lint *lint, const char *whole_key, const char *a_key, const char *b_key,
         const char *rule)
{
    for (Column column = 0; column < N_COLUMNS; column++) {
        double whole = printed(lint, whole_key, column);
        double a = printed(lint, a_key, column), b = printed(lint, b_key, column);
        gboolean holds = is_near(a + b, whole, ARITHMETIC_NOISE);

        if (!isnan(whole + a + b))
            ps_finding_append(add(lint, whole_key, column_names[column], holds, a + b),
                              holds ? _("%s: %s + %s gives the printed %s.")
                                    : _("%s: %s + %s does not give the printed %s."),
                              rule, PS_QUANTITY(a, ""), PS_QUANTITY(b, ""), PS_QUANTITY(whole, ""));
    }
}

static double
printed_total(const Lint *lint, char axis, Column column)
{
    g_autofree char *total = g_strdup_printf("timing.%c_total", axis);
    g_autofree char *active = g_strdup_printf("timing.%c_active", axis);
    g_autofree char *blank = g_strdup_printf("timing.%c_blank", axis);
    double value = printed(lint, total, column);

    return isnan(value) ? printed(lint, active, TYPICAL) + printed(lint, blank, column) : value;
}

static void
lint_clock(const Lint *lint)
{
    const char *key = "timing.pixel_clock";
    double rate_hz = printed(lint, "timing.frame_rate", TYPICAL);
    double frame_pixels[N_COLUMNS];

    for (Column column = 0; column < N_COLUMNS; column++)
        frame_pixels[column] = printed_total(lint, 'h', column) * printed_total(lint, 'v', column);

    double implied_hz = printed(lint, key, TYPICAL) * 1e6 / frame_pixels[TYPICAL];
    if (!isnan(implied_hz + rate_hz))
        ps_finding_append(
            add(lint, key, "typ", is_near(implied_hz, rate_hz, RATE_ALLOWANCE),
                frame_pixels[TYPICAL] * rate_hz / 1e6),
            _("The typical clock and totals give %s Hz; the typical frame rate is %s Hz."),
            PS_NUMBER(implied_hz, 1), PS_NUMBER(rate_hz, 2));

    double fastest_hz = printed(lint, key, MAXIMUM) * 1e6 / frame_pixels[MINIMUM];
    double slowest_hz = printed(lint, key, MINIMUM) * 1e6 / frame_pixels[MAXIMUM];
    if (!isnan(fastest_hz + slowest_hz + rate_hz))
        ps_finding_append(
            add(lint, key, "range", rate_hz >= slowest_hz && rate_hz <= fastest_hz, NAN),
            _("The limits of clock and totals allow %s to %s Hz; the typical frame "
              "rate is %s Hz."),
            PS_NUMBER(slowest_hz, 1), PS_NUMBER(fastest_hz, 1), PS_NUMBER(rate_hz, 2));
}

static void
lint_pitch(const Lint *lint, const char *length_key, const char *pitch_key, const char *count_key)
{
    double length_mm = printed(lint, length_key, TYPICAL);
    double pitch_mm = printed(lint, pitch_key, TYPICAL), count = printed(lint, count_key, TYPICAL);

    if (!isnan(length_mm + pitch_mm + count))
        ps_finding_append(add(lint, length_key, "pitch",
                              is_near(pitch_mm * count, length_mm, LENGTH_ALLOWANCE),
                              pitch_mm * count),
                          _("%s pixels of %s mm make %s mm; the active area is printed as %s mm."),
                          PS_NUMBER(count, 0), PS_NUMBER(pitch_mm, 5),
                          PS_NUMBER(pitch_mm * count, 2), PS_NUMBER(length_mm, 3));
}

static void
lint_diagonal(const Lint *lint)
{
    double diagonal_mm = printed(lint, "geometry.diagonal", TYPICAL);
    double implied_mm = hypot(printed(lint, "geometry.active_width", TYPICAL),
                              printed(lint, "geometry.active_height", TYPICAL));

    if (!isnan(diagonal_mm + implied_mm))
        ps_finding_append(add(lint, "geometry.diagonal", NULL,
                              is_near(implied_mm, diagonal_mm, LENGTH_ALLOWANCE), implied_mm),
                          _("The active area has a diagonal of %s mm; it is printed as %s mm."),
                          PS_NUMBER(implied_mm, 2), PS_NUMBER(diagonal_mm, 2));
}

/* Sheets multiply by the lowest, the typical or the highest voltage; any of them will do. */
static void
lint_power(const Lint *lint, const char *power_key, const char *volts_key, const char *current_key)
{
    double lowest_v = fmin(printed(lint, volts_key, MINIMUM), printed(lint, volts_key, TYPICAL));
    double highest_v = fmax(printed(lint, volts_key, MAXIMUM), printed(lint, volts_key, TYPICAL));

    for (Column column = TYPICAL; column < N_COLUMNS; column++) {
        double power_w = printed(lint, power_key, column);
        double current_a = printed(lint, current_key, column) / 1e3;
        gboolean holds = power_w >= lowest_v * current_a * (1 - POWER_ALLOWANCE) &&
                         power_w <= highest_v * current_a * (1 + POWER_ALLOWANCE);

        if (!isnan(power_w + current_a + lowest_v + highest_v))
            ps_finding_append(
                add(lint, power_key, column_names[column], holds, lowest_v * current_a),
                _("%s mA at %s to %s V is %s to %s W; the power is printed as %s W."),
                PS_NUMBER(current_a * 1e3, 1), PS_NUMBER(lowest_v, 2), PS_NUMBER(highest_v, 2),
                PS_NUMBER(lowest_v * current_a, 2), PS_NUMBER(highest_v * current_a, 2),
                PS_NUMBER(power_w, 2));
    }
}

static void
lint_total_power(const Lint *lint)
{
    for (Column column = TYPICAL; column < N_COLUMNS; column++) {
        double total_w = printed(lint, "module.power", column);
        double parts_w =
            printed(lint, "power.pdd", column) + printed(lint, "backlight.power", column);

        if (!isnan(total_w + parts_w))
            ps_finding_append(
                add(lint, "module.power", column_names[column],
                    is_near(parts_w, total_w, POWER_ALLOWANCE), parts_w),
                _("Logic and backlight add up to %s W; the total is printed as %s W."),
                PS_NUMBER(parts_w, 2), PS_NUMBER(total_w, 2));
    }
}

static void
lint_rating(const Lint *lint, const char *operating_key, const char *absolute_key)
{
    if (printed(lint, operating_key, MAXIMUM) > printed(lint, absolute_key, MAXIMUM) ||
        printed(lint, operating_key, MINIMUM) < printed(lint, absolute_key, MINIMUM))
        ps_finding_append(add(lint, operating_key, "rating", FALSE, NAN),
                          _("The operating range reaches beyond the absolute rating."));
}

static void
lint_colors(const Lint *lint)
{
    PsGamut gamut = ps_spec_get_gamut(lint->spec);
    double implied = ps_gamut_get_ntsc_percent(&gamut);
    double typical = printed(lint, "color.ntsc", TYPICAL),
           least = printed(lint, "color.ntsc", MINIMUM);

    if (!isnan(implied) && !isnan(fmax(typical, least)))
        ps_finding_append(
            add(lint, "color.ntsc", NULL,
                !(fabs(implied - typical) > NTSC_ALLOWANCE_PERCENT || implied < least), implied),
            _("The typical primaries span %s %% of NTSC; it is printed as %s %%."),
            PS_NUMBER(implied, 1), PS_NUMBER(fmax(typical, least), 1));

    for (guint i = 0; i < 2 * PS_N_COLORS; i++) {
        PsShortText key = ps_color_key(i / 2, "xy"[i % 2]);
        double below = printed(lint, key.text, TYPICAL) - printed(lint, key.text, MINIMUM);
        double above = printed(lint, key.text, MAXIMUM) - printed(lint, key.text, TYPICAL);

        if (fabs(above - below) > CHROMATICITY_ALLOWANCE + ARITHMETIC_NOISE)
            ps_finding_append(add(lint, key.text, "window", FALSE, NAN),
                              _("The window reaches %s below the typical value but %s above it; "
                                "one of the three may be a misprint."),
                              PS_FIXED(below, 3), PS_FIXED(above, 3));
    }
}

static void
lint_reference_edid(const Lint *lint)
{
    g_autoptr(GPtrArray) results = ps_edid_check_reference(lint->spec);
    guint before = lint->findings->len;

    for (guint i = 0; i < results->len;) {
        PsFinding *finding = results->pdata[i];

        if (!ps_verdict_needs_attention(finding->verdict)) {
            i++;
            continue;
        }

        g_autofree char *message = finding->message;
        finding->message = g_strdup_printf(_("In the datasheet’s own EDID: %s"), message);
        finding->evidence = PS_EVIDENCE_DATASHEET;
        finding->verdict = PS_VERDICT_WARNING;
        g_ptr_array_add(lint->findings, g_ptr_array_steal_index(results, i));
    }
    if (results->len > 0 && lint->findings->len == before)
        ps_findings_add(lint->findings, PS_EVIDENCE_DATASHEET, PS_TOPIC_EDID, "edid.reference",
                        _("The datasheet’s EDID"), PS_VERDICT_PASS,
                        _("It meets the datasheet’s own limits."));
}

GPtrArray *
ps_spec_lint(const PsSpec *spec)
{
    const Lint lint = {spec, ps_findings_new()};

    for (guint i = 0; i < spec->limits->len; i++)
        lint_limit(&lint, spec->limits->pdata[i]);
    for (guint i = 0; i < spec->restatements->len; i++)
        lint_restatement(&lint, spec->restatements->pdata[i]);
    lint_sum(&lint, "timing.h_total", "timing.h_active", "timing.h_blank",
             _("Active and blanking"));
    lint_sum(&lint, "timing.v_total", "timing.v_active", "timing.v_blank",
             _("Active and blanking"));
    lint_clock(&lint);
    lint_pitch(&lint, "geometry.active_width", "geometry.pitch_x", "timing.h_active");
    lint_pitch(&lint, "geometry.active_height", "geometry.pitch_y", "timing.v_active");
    lint_diagonal(&lint);
    lint_power(&lint, "power.pdd", "power.vdd", "power.idd");
    lint_power(&lint, "backlight.power", "backlight.lamp_voltage", "lamp.current");
    lint_total_power(&lint);
    lint_rating(&lint, "power.vdd", "absolute.vdd");
    lint_rating(&lint, "power.vled", "absolute.vled");
    lint_rating(&lint, "lamp.current", "absolute.lamp_current");
    lint_colors(&lint);
    lint_reference_edid(&lint);
    return lint.findings;
}
