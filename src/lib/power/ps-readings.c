/* What the checks of a power cycle share: the worst of several readings, and their units. */
#include "power/ps-power-check-private.h"

#define HIGHEST_RAIL_V 60

gboolean
ps_rail_is_in_volts(const PsChannel *channel)
{
    return channel->max <= HIGHEST_RAIL_V;
}

Readings
ps_readings_new(const Check *check, const char *key)
{
    return (Readings){
        key, ps_spec_get_range(check->spec, key), {PS_EVIDENCE_TRACE, check->subject, NAN}};
}

static double
get_margin(const PsRange *range, const PsMeasurement *reading)
{
    double margin = fmin(reading->value - range->min, range->max - reading->value);
    double doubt = margin < 0 ? fmax(reading->resolution, reading->rounding) : reading->resolution;

    /* A sure failure comes first, then what is in doubt, then the nearest pass. */
    return margin < -doubt ? margin + doubt : fmax(margin - doubt, 0);
}

gboolean
ps_readings_add(Readings *readings, double value, double resolution, double allowance)
{
    PsMeasurement reading = {PS_EVIDENCE_TRACE, readings->worst.subject, value, resolution,
                             allowance};
    gboolean has_bounds = !isnan(readings->range.min) || !isnan(readings->range.max);
    gboolean is_worst =
        isfinite(value) && (isnan(readings->worst.value) ||
                            (has_bounds && get_margin(&readings->range, &reading) <
                                               get_margin(&readings->range, &readings->worst)));

    if (is_worst)
        readings->worst = reading;
    return is_worst;
}

PsFinding *
ps_readings_judge(const Readings *readings, const Check *check)
{
    g_autoptr(PsLimit) unlimited = ps_limit_new(readings->key);
    const PsLimit *own = ps_spec_get_limit(check->spec, readings->key);
    PsLimit limit = own ? *own : *unlimited;

    if (isnan(readings->worst.value))
        return NULL;
    /* The caller may have lifted a bound that cannot be broken, such as a duty of 100 %. */
    limit.range = readings->range;

    PsFinding *finding = ps_limit_judge(&limit, &readings->worst, check->findings);
    finding->range = ps_spec_get_range(check->spec, readings->key);
    return finding;
}

void
ps_check_skip(const Check *check, const char *key, const char *reason)
{
    const PsLimit *limit = ps_spec_get_limit(check->spec, key);

    if (limit != NULL && ps_limit_is_checkable(limit))
        ps_limit_add_finding(limit, PS_EVIDENCE_TRACE, PS_VERDICT_NOT_MEASURED, reason,
                             check->findings)
            ->subject = g_strdup(check->subject);
}

const PsChannel *
ps_check_get_analog(const Check *check, PsSignal signal)
{
    const PsChannel *channel = check->capture->channels[signal];

    return channel != NULL && channel->kind == PS_CHANNEL_ANALOG ? channel : NULL;
}

gboolean
ps_check_is_in_amperes(const Check *check, PsSignal signal, double most_a, const char *const *keys)
{
    const PsChannel *channel = check->capture->channels[signal];

    if (*channel->unit == 'A' ||
        (*channel->unit == '\0' && fmax(channel->max, -channel->min) <= most_a))
        return TRUE;

    g_autofree char *reason =
        g_strdup_printf(_("Channel “%s” is not in amperes. Give its amperes per unit with the "
                          "channel (--map %s=CHANNEL*SCALE)."),
                        channel->name, ps_signal_name(signal));
    for (; *keys; keys++)
        ps_check_skip(check, *keys, reason);
    return FALSE;
}

void
ps_check_explain_unit(const Check *check, PsSignal signal, PsFinding *finding)
{
    if (finding != NULL && *check->capture->channels[signal]->unit == '\0')
        ps_finding_append(finding, _("The channel names no unit, and is taken as amperes."));
}
