/* Judges results that were typed in. */
#include "record/ps-record.h"

#include "base/ps-error.h"
#include "base/ps-text.h"
#include "base/ps-units.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define LONGEST_ENTRY_BYTES 2000

static gboolean
parse_outcome(const char *text, gboolean *has_passed, GError **error)
{
    static const char *const words[] = {"pass", "fail", "passed", "failed", "ok", "ng"};
    g_autofree char *word = g_strstrip(g_strdup(text));
    int index = ps_text_lookup(word, words, G_N_ELEMENTS(words));

    *has_passed = index % 2 == 0;
    return index >= 0 ||
           ps_fail(error, PS_ERROR_INVALID, _("“%s” is not one of: %s"), word, "pass, fail");
}

/* What follows the number; empty when nothing does, or @part is NULL. */
static const char *
get_unit(const char *part)
{
    const char *unit;

    return part != NULL && ps_parse_number(part, &(double){0}, &unit, NULL) ? unit : "";
}

static gboolean
parse_part(const char *part, const char *shared_unit, const PsLimit *limit, double *value,
           GError **error)
{
    if (!ps_parse_number(part, value, &(const char *){NULL}, error))
        return FALSE;

    g_autofree char *whole = g_strconcat(part, *get_unit(part) ? "" : shared_unit, NULL);
    return ps_parse_quantity(whole, limit->unit, TRUE, value, error);
}

static void
keep_worst(PsMeasurement *worst, const PsLimit *limit, double value, double resolution)
{
    PsRange range =
        isnan(limit->range.min) && isnan(limit->range.max) ? limit->advisory : limit->range;
    double margin = fmin(value - range.min, range.max - value),
           worst_margin = fmin(worst->value - range.min, range.max - worst->value);
    gboolean fails = margin < -resolution, worst_fails = worst_margin < -worst->resolution;

    if (isnan(worst->value) || fails > worst_fails ||
        (fails == worst_fails && margin - resolution < worst_margin - worst->resolution)) {
        worst->value = value;
        worst->resolution = resolution;
    }
}

static gboolean
parse_reading(char *text, const PsLimit *limit, PsMeasurement *worst, GError **error)
{
    g_auto(GStrv) sides = g_regex_split_simple("\\s*(?:±|\\+/?-)\\s*", g_strstrip(text), 0, 0);
    g_auto(GStrv) ends =
        g_regex_split_simple("\\s*(?:\\bto\\b|\\.{2,3}|…|~)\\s*", sides[0], G_REGEX_CASELESS, 0);
    guint count = g_strv_length(ends);
    double resolution = 0, value;

    if (g_strv_length(sides) > 2 || count > 2 || count == 0)
        return ps_fail(error, PS_ERROR_INVALID,
                       _("“%s” is not like “3.2”, “3.2 ± 0.1” or “0 to 45”"), text);

    /* A tolerance in per cent is one of the value, unless the limit is in per cent itself. */
    gboolean is_share =
        sides[1] != NULL && g_str_has_suffix(sides[1], "%") && !g_str_equal(limit->unit, "%");
    /* In "0 to 45 °C", "3.2 ± 0.1 mm" and "1 s to 2", one unit stands for all the numbers. */
    const char *unit = get_unit(ends[count - 1]);
    if (*unit == '\0')
        unit = get_unit(ends[0]);
    if (*unit == '\0' && !is_share)
        unit = get_unit(sides[1]);

    if (sides[1] != NULL && !(is_share ? ps_parse_quantity(sides[1], "%", FALSE, &resolution, error)
                                       : parse_part(sides[1], unit, limit, &resolution, error)))
        return FALSE;
    for (guint i = 0; i < count; i++) {
        if (!parse_part(ends[i], unit, limit, &value, error))
            return FALSE;
        keep_worst(worst, limit, value, fabs(is_share ? value * resolution / 100 : resolution));
    }
    return TRUE;
}

static gboolean
parse_entry(const PsLimit *limit, const char *text, PsMeasurement *worst, gboolean *has_passed,
            GError **error)
{
    *worst = (PsMeasurement){PS_EVIDENCE_MANUAL, .value = NAN};
    if (strlen(text) > LONGEST_ENTRY_BYTES || !g_utf8_validate(text, -1, NULL))
        return ps_fail(error, PS_ERROR_TOO_LARGE, _("an entry is text of at most %d bytes"),
                       LONGEST_ENTRY_BYTES);
    if (limit->is_test)
        return parse_outcome(text, has_passed, error);

    g_auto(GStrv) readings = g_strsplit(text, ";", -1);
    for (char **reading = readings; *reading; reading++) {
        if (*g_strstrip(*reading) && !parse_reading(*reading, limit, worst, error))
            return FALSE;
    }
    return !isnan(worst->value) ||
           ps_fail(error, PS_ERROR_INVALID, _("“%s” holds no number"), text);
}

gboolean
ps_entry_validate(const PsLimit *limit, const char *text, GError **error)
{
    return parse_entry(limit, text, &(PsMeasurement){0}, &(gboolean){0}, error);
}

static void
check_entry(const PsEntry *entry, const PsLimit *limit, GPtrArray *findings)
{
    g_autoptr(GError) error = NULL;
    PsMeasurement measurement;
    gboolean has_passed = FALSE;
    PsFinding *finding;

    if (!parse_entry(limit, entry->text, &measurement, &has_passed, &error)) {
        finding =
            ps_limit_add_finding(limit, PS_EVIDENCE_MANUAL, PS_VERDICT_INCONCLUSIVE, "", findings);
        ps_finding_append(finding, _("The entry cannot be judged: %s."), error->message);
    } else if (limit->is_test) {
        finding = ps_limit_add_finding(
            limit, PS_EVIDENCE_MANUAL, has_passed ? PS_VERDICT_PASS : PS_VERDICT_FAIL,
            has_passed ? _("Entered as passed.") : _("Entered as failed."), findings);
    } else {
        finding = ps_limit_judge(limit, &measurement, findings);
        ps_finding_append(finding, _("Entered as “%s”."), entry->text);
    }
    if (limit->condition != NULL)
        ps_finding_append(finding, _("Condition: %s."), limit->condition);
}

void
ps_record_check(const PsRecord *record, const PsSpec *spec, GPtrArray *findings)
{
    for (guint i = 0; record != NULL && i < record->entries->len; i++) {
        const PsEntry *entry = record->entries->pdata[i];
        const PsLimit *limit = ps_spec_get_limit(spec, entry->key);

        if (limit != NULL)
            check_entry(entry, limit, findings);
        else
            ps_findings_add(findings, PS_EVIDENCE_MANUAL, PS_TOPIC_CHECKLIST, entry->key,
                            entry->key, PS_VERDICT_INFO,
                            _("“%s” was entered, but this spec has no such limit."), entry->text);
    }
}
