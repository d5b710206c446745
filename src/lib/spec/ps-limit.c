#include "spec/ps-limit.h"

#include "base/ps-units.h"
#include "spec/ps-keys-private.h"

#include <glib/gi18n-lib.h>
#include <math.h>

PsLimit *
ps_limit_new(const char *key)
{
    const PsKeyInfo *info = ps_key_lookup(key);
    const PsKeyFamily *family = ps_key_family(key);
    PsLimit *limit = g_new(PsLimit, 1);

    *limit = (PsLimit){
        .key = g_strdup(info ? info->key : key),
        .label = info ? g_strdup(_(info->label)) : NULL,
        .unit = info ? g_strdup(info->unit) : NULL,
        .topic = family->topic,
        .evidence = family->evidence,
        .range = {NAN, NAN, NAN},
        .printed = {NAN, NAN, NAN},
        .advisory = {NAN, NAN, NAN},
        .advisory_min_pwm_periods = NAN,
        .duty_above_percent = NAN,
        .unless_sum_exceeds_ms = NAN,
    };
    return limit;
}

void
ps_limit_free(PsLimit *limit)
{
    g_free(limit->key);
    g_free(limit->label);
    g_free(limit->unit);
    g_free(limit->section);
    g_free(limit->condition);
    g_free(limit->note);
    g_free(limit->erratum);
    g_strfreev(limit->unless_sum_of);
    g_free(limit);
}

static gboolean
has_bound(const PsRange *range)
{
    return !isnan(range->min) || !isnan(range->max);
}

gboolean
ps_limit_is_checkable(const PsLimit *limit)
{
    return limit->is_test || has_bound(&limit->range) || has_bound(&limit->advisory);
}

/* fmin() ignores NAN, so a missing bound drops out. */
static double
margin_to(const PsRange *range, double value)
{
    double margin = fmin(value - range->min, range->max - value);

    /* 69.3 MHz computed from kilohertz must equal 69.3 MHz read from a spec. */
    return fabs(margin) <= fabs(value) * 1e-12 ? 0 : margin;
}

static PsVerdict
verdict_for_margin(double margin, const PsMeasurement *measurement)
{
    if (margin > measurement->resolution || (margin == 0 && measurement->resolution == 0))
        return PS_VERDICT_PASS;
    if (margin >= -fmax(measurement->resolution, measurement->rounding) * (1 + 1e-9))
        return PS_VERDICT_INCONCLUSIVE;
    return PS_VERDICT_FAIL;
}

PsFinding *
ps_limit_add_finding(const PsLimit *limit, PsEvidenceKind evidence, PsVerdict verdict,
                     const char *message, GPtrArray *findings)
{
    PsFinding *finding = ps_findings_add(findings, evidence, limit->topic, limit->key, limit->label,
                                         verdict, "%s", message);

    finding->range = limit->range;
    finding->unit = g_strdup(limit->unit);
    finding->section = g_strdup(limit->section);
    return finding;
}

static void
explain_failure(PsFinding *finding, const PsShortText *value)
{
    const PsRange *range = &finding->range;
    PsShortText excess = ps_format_quantity(-finding->margin, finding->unit);

    if (range->min == range->max)
        ps_finding_append(finding, _("%s, where the datasheet requires exactly %s."), value->text,
                          PS_QUANTITY(range->min, finding->unit));
    else if (finding->measured < range->min)
        ps_finding_append(finding, _("%s is %s below the minimum of %s."), value->text, excess.text,
                          PS_QUANTITY(range->min, finding->unit));
    else
        ps_finding_append(finding, _("%s is %s above the maximum of %s."), value->text, excess.text,
                          PS_QUANTITY(range->max, finding->unit));
}

static void
explain_doubt(PsFinding *finding, const PsMeasurement *measurement, const PsShortText *value,
              const char *limits)
{
    finding->resolution = fmax(measurement->resolution, measurement->rounding);
    ps_finding_append(finding,
                      _("%s is too close to the limit (%s) to tell at a resolution of ±%s."),
                      value->text, limits, PS_QUANTITY(finding->resolution, finding->unit));
}

static void
judge_binding(PsFinding *finding, const PsMeasurement *measurement, const PsShortText *value)
{
    g_autofree char *limits = ps_range_describe(&finding->range, finding->unit);

    if (finding->range.min > finding->range.max) {
        finding->verdict = PS_VERDICT_INCONCLUSIVE;
        ps_finding_append(finding,
                          _("%s cannot be judged: the spec’s minimum is above its maximum (%s)."),
                          value->text, limits);
        return;
    }

    finding->margin = margin_to(&finding->range, measurement->value);
    finding->verdict = verdict_for_margin(finding->margin, measurement);
    if (finding->verdict == PS_VERDICT_PASS) {
        ps_finding_append(finding, _("%s meets the limit: %s."), value->text, limits);
    } else if (finding->verdict == PS_VERDICT_FAIL) {
        explain_failure(finding, value);
    } else {
        explain_doubt(finding, measurement, value, limits);
    }
}

static void
judge_advisory(PsFinding *finding, const PsLimit *limit, const PsMeasurement *measurement,
               const PsShortText *value)
{
    g_autofree char *advice = ps_range_describe(&limit->advisory, limit->unit);
    double margin = margin_to(&limit->advisory, measurement->value);

    PsVerdict verdict = verdict_for_margin(margin, measurement);

    if (verdict == PS_VERDICT_FAIL) {
        finding->verdict = PS_VERDICT_WARNING;
        ps_finding_append(finding, _("%s is outside the advised range: %s."), value->text, advice);
    } else if (!has_bound(&limit->range) && verdict == PS_VERDICT_PASS) {
        finding->verdict = PS_VERDICT_PASS;
        ps_finding_append(finding, _("%s follows the advice: %s."), value->text, advice);
    } else if (!has_bound(&limit->range)) {
        /* It stays info: a clear breach would only warn. */
        explain_doubt(finding, measurement, value, advice);
    }
}

PsFinding *
ps_limit_judge(const PsLimit *limit, const PsMeasurement *measurement, GPtrArray *findings)
{
    if (!isfinite(measurement->value)) {
        PsFinding *finding =
            ps_limit_add_finding(limit, measurement->evidence, PS_VERDICT_NOT_MEASURED,
                                 _("The evidence gives no value for this."), findings);
        finding->subject = g_strdup(measurement->subject);
        return finding;
    }

    PsFinding *finding =
        ps_limit_add_finding(limit, measurement->evidence, PS_VERDICT_INFO, "", findings);
    PsShortText value = ps_format_quantity(measurement->value, limit->unit);

    finding->subject = g_strdup(measurement->subject);
    finding->measured = measurement->value;
    finding->resolution = measurement->resolution;
    finding->span = measurement->span;

    if (has_bound(&limit->range))
        judge_binding(finding, measurement, &value);
    if (has_bound(&limit->advisory) &&
        (finding->verdict == PS_VERDICT_PASS || finding->verdict == PS_VERDICT_INFO))
        judge_advisory(finding, limit, measurement, &value);

    if (*finding->message == '\0' && isnan(limit->range.typ))
        ps_finding_append(finding, _("%s; the datasheet sets no limit."), value.text);
    else if (*finding->message == '\0')
        ps_finding_append(finding, _("%s; the datasheet gives only a typical value, %s."),
                          value.text, PS_QUANTITY(limit->range.typ, limit->unit));

    if (measurement->is_secondary && finding->verdict == PS_VERDICT_FAIL) {
        finding->verdict = PS_VERDICT_WARNING;
        ps_finding_append(finding, _("This is not the preferred mode; do not use it on this panel "
                                     "without the maker’s consent."));
    } else if (measurement->is_secondary && finding->verdict == PS_VERDICT_INCONCLUSIVE) {
        /* A clear breach would only warn, so a doubtful one must not hold up the whole unit. */
        finding->verdict = PS_VERDICT_INFO;
    }
    if (limit->erratum != NULL)
        ps_finding_append(finding, _("The printed limit was corrected: %s"), limit->erratum);
    if (limit->inferred)
        ps_finding_append(finding, _("The events of this interval are inferred, not stated."));
    return finding;
}

PsFinding *
ps_limit_add_not_measured(const PsLimit *limit, GPtrArray *findings)
{
    PsFinding *finding = ps_limit_add_finding(limit, limit->evidence, PS_VERDICT_NOT_MEASURED,
                                              _(ps_key_family(limit->key)->needs), findings);

    if (limit->from != PS_EVENT_NONE)
        ps_finding_append(finding, _("It runs from %s to %s."), ps_event_label(limit->from),
                          ps_event_label(limit->to));
    else if (g_str_has_prefix(limit->key, PS_SEQUENCE_PREFIX))
        ps_finding_append(finding,
                          _("It gets no verdict until its events are picked in the spec."));
    if (limit->inferred)
        ps_finding_append(finding, _("The events of this interval are inferred, not stated."));
    if (limit->condition != NULL)
        ps_finding_append(finding, _("Condition: %s."), limit->condition);
    return finding;
}
