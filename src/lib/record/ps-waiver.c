#include "record/ps-record.h"

#include "base/ps-error.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

static gboolean
is_about(const PsWaiver *waiver, const PsFinding *finding)
{
    return g_str_equal(waiver->key, finding->key) &&
           g_strcmp0(waiver->subject, finding->subject) == 0 &&
           waiver->evidence == finding->evidence;
}

static gboolean
covers(const PsWaiver *waiver, const PsFinding *finding)
{
    return finding->verdict == PS_VERDICT_FAIL && is_about(waiver, finding) &&
           (isnan(waiver->measured)
                ? isnan(finding->measured)
                : fabs(waiver->measured - finding->measured) <= 1e-9 * fabs(waiver->measured));
}

void
ps_record_withdraw_waiver(PsRecord *record, const PsFinding *finding)
{
    for (guint i = record->waivers->len; i-- > 0;) {
        if (is_about(record->waivers->pdata[i], finding))
            g_ptr_array_remove_index(record->waivers, i);
    }
}

static gboolean
is_blank(const char *text)
{
    return text == NULL || text[strspn(text, " \t\r\n")] == '\0';
}

gboolean
ps_record_waive(PsRecord *record, const PsFinding *finding, const char *name, const char *reason,
                GError **error)
{
    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    g_autofree char *date = g_date_time_format(now, "%F");

    if (finding->verdict != PS_VERDICT_FAIL)
        return ps_fail(error, PS_ERROR_INVALID, _("only a failure can be waived"));
    if (is_blank(name) || is_blank(reason))
        return ps_fail(error, PS_ERROR_INVALID, _("a waiver needs a name and a reason"));
    ps_record_withdraw_waiver(record, finding);
    ps_record_add_waiver(record,
                         &(PsWaiver){finding->key, finding->subject, finding->evidence,
                                     finding->measured, (char *)name, (char *)reason, date});
    return TRUE;
}

static char *
describe(const PsWaiver *waiver)
{
    return g_strdup_printf(_("Waived by %s on %s: %s"), waiver->name, waiver->date, waiver->reason);
}

GPtrArray *
ps_record_list_waivers_in_force(const PsRecord *record, const GPtrArray *findings)
{
    GPtrArray *facts = ps_facts_new();

    for (guint i = 0; record != NULL && i < record->waivers->len; i++) {
        for (guint k = 0; k < findings->len; k++) {
            if (covers(record->waivers->pdata[i], findings->pdata[k])) {
                g_autofree char *title = ps_finding_dup_title(findings->pdata[k]);

                ps_facts_take(facts, title, describe(record->waivers->pdata[i]));
                break;
            }
        }
    }
    return facts;
}

void
ps_record_apply_waivers(const PsRecord *record, GPtrArray *findings)
{
    guint count = findings->len;

    for (guint i = 0; record != NULL && i < record->waivers->len; i++) {
        const PsWaiver *waiver = record->waivers->pdata[i];
        g_autofree char *sentence = describe(waiver);
        gboolean is_used = FALSE;

        for (guint k = 0; k < count; k++) {
            PsFinding *finding = findings->pdata[k];

            if (!covers(waiver, finding))
                continue;
            if (!finding->is_waived)
                ps_finding_append(finding, "%s", sentence);
            finding->is_waived = is_used = TRUE;
        }
        if (!is_used)
            ps_findings_add(findings, PS_EVIDENCE_MANUAL, PS_TOPIC_CHECKLIST, "waiver.lapsed",
                            _("Lapsed waiver"), PS_VERDICT_INFO,
                            _("%s waived a failure that is no longer there, or has another value "
                              "now. The reason was: %s"),
                            waiver->name, waiver->reason)
                ->subject = g_strjoin(", ", waiver->key, waiver->subject, NULL);
    }
}
