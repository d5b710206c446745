/* The cable is wired for the original, so each of its pins meets the replacement's of that number.
 */
#include "compare/ps-compare-private.h"

#include <glib/gi18n-lib.h>

static gboolean
has_role(const PsPin *pin, const char *role)
{
    return g_str_equal(pin->role, role);
}

static gboolean
is_makers_own(const PsPin *pin)
{
    return has_role(pin, "test") || has_role(pin, "other");
}

static gboolean
is_logic_power(const PsPin *pin)
{
    return has_role(pin, "vdd") || has_role(pin, "ddc-power");
}

static gboolean
spec_has_role(const PsSpec *spec, const char *role)
{
    for (guint i = 0; i < spec->pins->len; i++) {
        if (has_role(&g_array_index(spec->pins, PsPin, i), role))
            return TRUE;
    }
    return FALSE;
}

static const char *
describe_hazard(const PsPin *cable, const PsPin *panel)
{
    if (cable->kind == PS_PIN_POWER && panel->kind == PS_PIN_GROUND)
        return _("The board’s supply would be shorted to ground.");
    if (cable->kind == PS_PIN_POWER && panel->kind == PS_PIN_POWER)
        return _("One supply would be fed with another’s voltage.");
    if (cable->kind == PS_PIN_POWER)
        return _("The board’s supply would meet a signal pin of the panel.");
    if (cable->kind == PS_PIN_GROUND)
        return _("The board would ground a supply pin of the panel.");
    return _("A signal of the board would meet a supply pin of the panel.");
}

static void
judge_unused(const Pair *pair, PsDifference *difference, const PsPin *cable, const PsPin *panel)
{
    if (cable->kind == PS_PIN_UNUSED && !is_makers_own(panel) && panel->kind != PS_PIN_GROUND)
        ps_difference_set(difference, PS_FIT_NEEDS_CHANGE,
                          _("The replacement needs this pin, which the cable may not carry."));
    else if (cable->kind == PS_PIN_POWER)
        ps_difference_set(difference, PS_FIT_UNKNOWN,
                          _("Power would reach a pin marked as not connected; makers use some of "
                            "those for tests."));
    else if ((has_role(cable, "bl_en") || has_role(cable, "pwm")) &&
             !spec_has_role(pair->replacement, cable->role))
        ps_difference_set(difference, PS_FIT_NEEDS_CHANGE,
                          _("The replacement has no such input, so the board must control the "
                            "backlight another way."));
    else if (cable->kind == PS_PIN_SIDEBAND && !spec_has_role(pair->replacement, cable->role))
        ps_difference_set(difference, PS_FIT_UNKNOWN,
                          _("The replacement lacks this signal; see whether the board needs it."));
}

static void
judge_pin(const Pair *pair, PsDifference *difference, const PsPin *cable, const PsPin *panel)
{
    if (cable->kind == PS_PIN_UNUSED || panel->kind == PS_PIN_UNUSED) {
        judge_unused(pair, difference, cable, panel);
    } else if (is_logic_power(cable) && is_logic_power(panel)) {
        ps_difference_set(difference, PS_FIT_NEEDS_CHANGE,
                          _("The logic supply and the EDID’s supply are switched differently, and "
                            "carry different currents."));
    } else if (cable->kind == PS_PIN_POWER || panel->kind == PS_PIN_POWER) {
        ps_difference_set(difference, PS_FIT_INCOMPATIBLE, "%s", describe_hazard(cable, panel));
        difference->is_hazard = TRUE;
    } else if (is_makers_own(panel) || (is_makers_own(cable) && panel->kind == PS_PIN_GROUND)) {
        ps_difference_set(difference, PS_FIT_UNKNOWN,
                          _("The maker gives this pin a use of its own; see what the board does "
                            "with it."));
    } else {
        ps_difference_set(difference, PS_FIT_INCOMPATIBLE, _("The pin carries another signal."));
    }
}

static gboolean
are_alike(const PsPin *cable, const PsPin *panel)
{
    return has_role(cable, panel->role) &&
           (!has_role(cable, "other") || g_ascii_strcasecmp(cable->name, panel->name) == 0);
}

static void
compare_pins(Pair *pair)
{
    const PsPin *cable = (PsPin *)pair->original->pins->data;
    const PsPin *panel = (PsPin *)pair->replacement->pins->data;
    guint count = pair->original->pins->len;

    for (guint first = 0, last; first < count; first = last + 1) {
        for (last = first; last + 1 < count && are_alike(&cable[last + 1], &cable[first]) &&
                           are_alike(&panel[last + 1], &panel[first]);)
            last++;
        if (are_alike(&cable[first], &panel[first]))
            continue;

        g_autofree char *key = g_strdup_printf("pin.%u", first + 1);
        g_autofree char *label = last > first
                                     ? g_strdup_printf(_("Pins %u–%u"), first + 1, last + 1)
                                     : g_strdup_printf(_("Pin %u"), first + 1);
        judge_pin(pair, ps_pair_add(pair, key, label, cable[first].name, panel[first].name),
                  &cable[first], &panel[first]);
    }
}

/* Part numbers of one series differ only after its number and its count of pins. */
static gboolean
share_series(const char *a, const char *b)
{
    g_autoptr(GRegex) series = g_regex_new("\\d{5}-\\d{3}", 0, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;

    if (a == NULL || b == NULL)
        return FALSE;
    if (!g_regex_match(series, a, 0, &match))
        return g_ascii_strcasecmp(a, b) == 0;

    g_autofree char *number = g_match_info_fetch(match, 0);
    return strstr(b, number) != NULL;
}

void
ps_pair_compare_connector(Pair *pair)
{
    const PsSpec *a = pair->original, *b = pair->replacement;
    g_autofree char *a_count = a->pins->len ? g_strdup_printf("%u", a->pins->len) : NULL;
    g_autofree char *b_count = b->pins->len ? g_strdup_printf("%u", b->pins->len) : NULL;
    PsDifference *count =
        ps_pair_add(pair, "connector.pins", _("Number of pins"), a_count, b_count);
    PsDifference *part =
        ps_pair_add(pair, "connector.part", _("Connector"), a->connector, b->connector);

    if (!share_series(a->connector, b->connector) &&
        !share_series(a->connector_mate, b->connector_mate) && !ps_difference_is_one_sided(part))
        ps_difference_set(part, PS_FIT_UNKNOWN,
                          _("These are different parts; check that the cable’s plug mates."));
    if (ps_difference_is_one_sided(count))
        return;
    if (a->pins->len != b->pins->len)
        ps_difference_set(count, PS_FIT_INCOMPATIBLE, _("The cable’s plug does not fit."));
    else
        compare_pins(pair);
}
