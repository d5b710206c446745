#include "edid/ps-edid-check-private.h"

#include "edid/ps-edid-diff.h"
#include "edid/ps-edid-match.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* Up to this share, a wrong size is a careless figure; beyond it, another panel's. */
#define CARELESS_SIZE_SHARE 0.02
#define MOST_NAMED_CHANGES 6

static void
check_identity(const PsEdid *edid, const PsSpec *spec, GPtrArray *findings)
{
    static const PsVerdict verdicts[] = {
        [PS_MATCH_NONE] = PS_VERDICT_FAIL,       [PS_MATCH_OTHER_MODEL] = PS_VERDICT_FAIL,
        [PS_MATCH_CODES_ONLY] = PS_VERDICT_INFO, [PS_MATCH_PROBABLE] = PS_VERDICT_INFO,
        [PS_MATCH_NAME_ONLY] = PS_VERDICT_INFO,  [PS_MATCH_CERTAIN] = PS_VERDICT_PASS,
    };
    PsMatch match = ps_edid_match(edid, spec);

    if (match == PS_MATCH_NONE && spec->product_code < 0 && spec->edid == NULL)
        return;

    g_autofree char *explanation = ps_edid_explain_match(edid, spec);
    PsFinding *finding = ps_edid_add_finding(findings, "edid.identity", _("Identity"),
                                             verdicts[match], (PsSpan){OFFSET_MANUFACTURER, 4});
    finding->section = g_strdup(spec->edid_section);
    ps_finding_append(finding, "%s", explanation);
}

/* @step_mm is the field's unit; makers are often one step off the nearest value. */
static void
check_size(const PsSpec *spec, double width_mm, double height_mm, double step_mm,
           const char *subject, PsSpan span, GPtrArray *findings)
{
    double true_width_mm = ps_spec_get_nominal(spec, "geometry.active_width");
    double true_height_mm = ps_spec_get_nominal(spec, "geometry.active_height");

    if (isnan(true_width_mm) || isnan(true_height_mm) || width_mm == 0 || height_mm == 0)
        return;

    double off_mm = fmax(fabs(width_mm - round(true_width_mm / step_mm) * step_mm),
                         fabs(height_mm - round(true_height_mm / step_mm) * step_mm));
    PsVerdict verdict = off_mm <= step_mm ? PS_VERDICT_PASS
                        : off_mm <= step_mm + CARELESS_SIZE_SHARE * true_width_mm
                            ? PS_VERDICT_WARNING
                            : PS_VERDICT_FAIL;
    PsFinding *finding = ps_edid_add_finding(findings, "edid.size", _("Image size"), verdict, span);
    finding->subject = g_strdup(subject);
    finding->section = g_strdup(ps_spec_get_limit(spec, "geometry.active_width")->section);
    ps_finding_append(finding,
                      verdict == PS_VERDICT_PASS
                          ? _("%s × %s mm is the active area of %s × %s mm, rounded.")
                          : _("%s × %s mm is not the active area of %s × %s mm, so programs will "
                              "get the pixel density wrong."),
                      PS_NUMBER(width_mm, 0), PS_NUMBER(height_mm, 0), PS_NUMBER(true_width_mm, 3),
                      PS_NUMBER(true_height_mm, 3));
}

static PsFinding *
add_input_finding(const PsSpec *spec, const char *key, const char *label, PsVerdict verdict,
                  GPtrArray *findings)
{
    PsFinding *finding =
        ps_edid_add_finding(findings, key, label, verdict, (PsSpan){OFFSET_INPUT, 1});

    finding->section = g_strdup(spec->link_section);
    return finding;
}

static void
check_depth(const PsEdid *edid, const PsSpec *spec, GPtrArray *findings)
{
    guint stated = edid->depth_bits, wanted = spec->depth_bits;

    if (wanted == 0)
        return;

    PsVerdict verdict = stated == 0                                             ? PS_VERDICT_INFO
                        : stated == wanted || stated == spec->native_depth_bits ? PS_VERDICT_PASS
                        : stated > wanted                                       ? PS_VERDICT_FAIL
                                          : PS_VERDICT_WARNING;
    PsFinding *finding =
        add_input_finding(spec, "edid.depth", _("Bits per color"), verdict, findings);
    finding->range.typ = wanted;
    finding->measured = stated > 0 ? (double)stated : NAN;
    if (stated == 0)
        ps_finding_append(
            finding, _("The EDID leaves the depth undefined; the datasheet’s %u bits are used."),
            wanted);
    else if (verdict == PS_VERDICT_PASS)
        ps_finding_append(finding, _("%u bits, as in the datasheet."), stated);
    else
        ps_finding_append(finding, _("The EDID declares %u bits, but the panel takes %u."), stated,
                          wanted);
}

static void
check_interface(const PsEdid *edid, const PsSpec *spec, GPtrArray *findings)
{
    static const char *const names[] = {NULL,   "DVI",         "HDMI",      "HDMI",
                                        "MDDI", "DisplayPort", N_("analog")};
    const char *wanted = ps_interface_label(spec->interface);
    gboolean is_displayport = edid->interface == PS_EDID_INTERFACE_DISPLAYPORT;
    gboolean is_edp = spec->interface == PS_INTERFACE_EDP;
    PsVerdict verdict = PS_VERDICT_WARNING;

    if (wanted == NULL)
        return;
    if (edid->interface == PS_EDID_INTERFACE_UNDEFINED)
        verdict = is_edp ? PS_VERDICT_INFO : PS_VERDICT_PASS;
    else if (is_displayport || edid->interface == PS_EDID_INTERFACE_ANALOG)
        verdict = is_displayport && is_edp ? PS_VERDICT_PASS : PS_VERDICT_FAIL;

    PsFinding *finding =
        add_input_finding(spec, "edid.interface", _("Interface"), verdict, findings);
    if (edid->interface == PS_EDID_INTERFACE_UNDEFINED)
        ps_finding_append(
            finding, "%s",
            is_edp ? _("The EDID leaves the interface undefined; the datasheet says eDP.")
                   : _("Digital with no named interface, which is how LVDS is given."));
    else if (verdict == PS_VERDICT_PASS)
        ps_finding_append(finding, _("DisplayPort, as in the datasheet."));
    else
        ps_finding_append(finding, _("The EDID declares %s, but the panel is %s."),
                          _(names[edid->interface]), wanted);
}

static void
compare_with_reference(const PsEdid *edid, const PsSpec *spec, GPtrArray *findings)
{
    g_autoptr(PsEdid) reference = ps_spec_dup_reference_edid(spec);

    if (reference == NULL)
        return;

    g_autoptr(GPtrArray) changes = ps_edid_diff(reference, edid);
    g_autoptr(GString) named = g_string_new(NULL);
    guint bytes = ps_edid_count_differing_bytes(reference, edid), significant = 0;
    for (guint i = 0; i < changes->len; i++) {
        const PsEdidChange *change = changes->pdata[i];
        g_autofree char *text = ps_edid_change_describe(change);

        if (!change->is_incidental && significant++ < MOST_NAMED_CHANGES)
            g_string_append_printf(named, "%s%s", named->len ? "; " : "", text);
    }

    PsFinding *finding =
        ps_edid_add_finding(findings, "edid.reference", _("Against the datasheet’s EDID"),
                            significant > 0 ? PS_VERDICT_INFO : PS_VERDICT_PASS, (PsSpan){0});
    finding->section = g_strdup(spec->edid_section);
    if (bytes == 0)
        ps_finding_append(finding, _("Identical, byte for byte."));
    else if (significant == 0)
        ps_finding_append(finding,
                          _("The same but for serial number, date, revision or checksum."));
    else
        ps_finding_append(
            finding,
            g_dngettext(GETTEXT_PACKAGE, "%u byte differs. %s%s", "%u bytes differ. %s%s", bytes),
            bytes, named->str, significant > MOST_NAMED_CHANGES ? "; …" : ".");
}

void
ps_edid_check_against_spec(const PsEdid *edid, const PsSpec *spec, GPtrArray *findings)
{
    check_identity(edid, spec, findings);
    compare_with_reference(edid, spec, findings);
    check_size(spec, 10.0 * edid->width_cm, 10.0 * edid->height_cm, 10, "screen",
               (PsSpan){OFFSET_SIZE, 2}, findings);
    for (guint i = 0; i < edid->timings->len; i++) {
        const PsEdidTiming *timing = edid->timings->pdata[i];

        check_size(spec, timing->width_mm, timing->height_mm, 1, timing->mode.subject,
                   ps_edid_timing_get_size_span(timing), findings);
    }
    check_depth(edid, spec, findings);
    check_interface(edid, spec, findings);
}
