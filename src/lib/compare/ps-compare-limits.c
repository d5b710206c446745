#include "compare/ps-compare-private.h"

#include "base/ps-units.h"
#include "spec/ps-keys-private.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define OUTLINE_PLAY_MM 1.0
#define THICKNESS_PLAY_MM 0.1
#define ACTIVE_AREA_PLAY_MM 1.0
#define NOTICEABLE_SHARE 0.1
#define NOTICEABLE_CHROMATICITY 0.03
#define ROUNDING 1e-9 /* of a difference between two printed numbers */

/* One key in both specs. */
typedef struct {
    PsDifference *difference;
    PsRange a;
    PsRange b;
    const char *unit;
} Ranges;

static gboolean
has_bound(const PsRange *range)
{
    return !isnan(range->min) || !isnan(range->max);
}

static char *
describe(const PsLimit *limit)
{
    if (limit == NULL)
        return g_strdup("");

    const PsRange *range = &limit->range;
    g_autofree char *bounds = ps_range_describe(range, limit->unit);
    if (!has_bound(range) || isnan(range->typ) || range->min == range->max)
        return g_steal_pointer(&bounds);
    return g_strdup_printf(_("%s, typically %s"), bounds, PS_QUANTITY(range->typ, ""));
}

static gboolean
add_limits(Pair *pair, const PsLimit *a, const PsLimit *b, Ranges *ranges)
{
    const PsLimit *either = b ? b : a;
    g_autofree char *a_text = describe(a);
    g_autofree char *b_text = describe(b);

    if (either == NULL || (*a_text == '\0' && *b_text == '\0'))
        return FALSE;
    ranges->difference = ps_pair_add(pair, either->key, either->label, a_text, b_text);
    if (ps_difference_is_one_sided(ranges->difference) || a == NULL || b == NULL)
        return FALSE;
    *ranges = (Ranges){ranges->difference, a->range, b->range, either->unit};
    return TRUE;
}

/* TRUE when both specs have values, which remain to be judged. */
static gboolean
add_key(Pair *pair, const char *key, Ranges *ranges)
{
    return add_limits(pair, ps_spec_get_limit(pair->original, key),
                      ps_spec_get_limit(pair->replacement, key), ranges);
}

/* The typical value, or else the middle of the bounds, or else the only one. */
static double
get_usual(const PsRange *range)
{
    return isnan(range->typ) ? (fmin(range->min, range->max) + fmax(range->min, range->max)) / 2
                             : range->typ;
}

static double
get_lowest(const PsRange *range)
{
    return fmin(range->min, fmin(range->typ, range->max));
}

static double
get_highest(const PsRange *range)
{
    return fmax(range->min, fmax(range->typ, range->max));
}

/* A board may give anything that @given allows, or its typical value if it has no bounds. */
static void
judge_inside(const Ranges *ranges, const PsRange *given, const PsRange *taken, PsFit when_apart)
{
    double low = has_bound(given) ? fmax(given->min, 0) : given->typ;
    double high = has_bound(given) ? fmin(given->max, INFINITY) : given->typ;
    PsRange overlap = {fmax(given->min, taken->min), NAN, fmin(given->max, taken->max)};
    g_autofree char *both = ps_range_describe(&overlap, ranges->unit);

    if (!has_bound(taken) && (has_bound(given) || given->typ != taken->typ))
        ps_difference_set(ranges->difference, PS_FIT_UNKNOWN,
                          _("A typical value does not say what the panel accepts."));
    else if (low > taken->max || high < taken->min)
        ps_difference_set(ranges->difference, when_apart, _("No value suits both."));
    else if (low < taken->min || high > taken->max)
        ps_difference_set(ranges->difference, PS_FIT_NEEDS_CHANGE,
                          _("Both accept %s; check that the board keeps to that."), both);
}

/* A sheet that prints no maximum has not promised to take any voltage. */
static void
judge_input(const Ranges *ranges, PsFit when_apart)
{
    judge_inside(ranges, &ranges->a, &ranges->b, when_apart);
    if (ranges->difference->fit == PS_FIT_COMPATIBLE &&
        get_highest(&ranges->a) > get_highest(&ranges->b))
        ps_difference_set(ranges->difference, PS_FIT_UNKNOWN,
                          _("The replacement’s spec gives no maximum."));
}

static void
compare_input(Pair *pair, const char *key)
{
    Ranges ranges;

    if (add_key(pair, key, &ranges))
        judge_input(&ranges, PS_FIT_NEEDS_CHANGE);
}

/* Every panel has such a supply, so it is listed even when neither spec gives it. */
static void
compare_rail(Pair *pair, const char *key)
{
    guint before = pair->differences->len;
    Ranges ranges;

    if (!add_key(pair, key, &ranges)) {
        if (pair->differences->len == before)
            ps_difference_is_one_sided(
                ps_pair_add(pair, key, _(ps_key_lookup(key)->label), NULL, NULL));
        return;
    }
    judge_input(&ranges, PS_FIT_INCOMPATIBLE);
    if (ranges.difference->fit == PS_FIT_COMPATIBLE &&
        get_lowest(&ranges.a) < get_lowest(&ranges.b))
        ps_difference_set(ranges.difference, PS_FIT_UNKNOWN,
                          _("The replacement’s spec gives no minimum."));
    ranges.difference->is_hazard = ranges.difference->fit == PS_FIT_INCOMPATIBLE &&
                                   fmin(ranges.a.min, ranges.a.typ) > ranges.b.max;
}

/* A maximum is held against a maximum; a typical value can only prove that there is more. */
static void
compare_load(Pair *pair, const char *key)
{
    Ranges ranges;

    if (!add_key(pair, key, &ranges))
        return;

    gboolean has_maxima = !isnan(ranges.a.max) && !isnan(ranges.b.max);
    gboolean by_typical = !has_maxima && !isnan(ranges.a.typ) && !isnan(ranges.b.typ);
    double a = by_typical ? ranges.a.typ : fmax(ranges.a.typ, ranges.a.max);
    double b = by_typical ? ranges.b.typ : fmax(ranges.b.typ, ranges.b.max);
    if (b > a)
        ps_difference_set(ranges.difference, PS_FIT_NEEDS_CHANGE,
                          _("It takes up to %s more; check the board’s supply and fuse."),
                          PS_QUANTITY(b - a, ranges.unit));
    else if (!by_typical && isnan(ranges.b.max))
        ps_difference_set(ranges.difference, PS_FIT_UNKNOWN,
                          _("The replacement’s spec gives no maximum."));
}

void
ps_pair_compare_supply(Pair *pair)
{
    compare_rail(pair, "power.vdd");
    compare_load(pair, "power.idd");
    compare_load(pair, "power.inrush");
    compare_input(pair, "power.ripple");
}

void
ps_pair_compare_backlight(Pair *pair)
{
    static const char *const kinds[] = {NULL, "LED", "CCFL"};
    static const char *const inputs[] = {
        "pwm.frequency",    "pwm.duty",        "level.pwm_high", "level.pwm_low",
        "level.bl_en_high", "level.bl_en_low", "lamp.current",   "lamp.frequency",
    };
    PsDifference *kind =
        ps_pair_add(pair, "backlight.kind", _("Kind"), kinds[pair->original->backlight],
                    kinds[pair->replacement->backlight]);

    if (!ps_difference_is_one_sided(kind) &&
        pair->original->backlight != pair->replacement->backlight) {
        ps_difference_set(kind, PS_FIT_INCOMPATIBLE,
                          _("A lamp needs an inverter, and LEDs a low-voltage supply."));
        return;
    }
    if (pair->replacement->backlight != PS_BACKLIGHT_CCFL)
        compare_rail(pair, "power.vled");
    compare_load(pair, "backlight.power");
    for (gsize i = 0; i < G_N_ELEMENTS(inputs); i++)
        compare_input(pair, inputs[i]);
}

/* NULL when it needs no verdict: the counts are the same, or one is missing. */
static PsDifference *
add_counts(Pair *pair, const char *key, const char *label, double a, double b)
{
    PsDifference *difference = ps_pair_add(pair, key, label, a > 0 ? PS_NUMBER(a, 0) : NULL,
                                           b > 0 ? PS_NUMBER(b, 0) : NULL);

    return ps_difference_is_one_sided(difference) || a == b ? NULL : difference;
}

void
ps_pair_compare_link(Pair *pair)
{
    const PsSpec *a = pair->original, *b = pair->replacement;
    PsDifference *difference =
        ps_pair_add(pair, "link.interface", _("Interface"), ps_interface_label(a->interface),
                    ps_interface_label(b->interface));

    if (ps_difference_is_one_sided(difference))
        return;
    if (a->interface != b->interface) {
        ps_difference_set(difference, PS_FIT_INCOMPATIBLE, _("It would need a converter board."));
    } else if (a->interface == PS_INTERFACE_LVDS) {
        difference = add_counts(pair, "link.channels", _("LVDS channels"), a->lvds_channels,
                                b->lvds_channels);
        if (difference != NULL)
            ps_difference_set(difference, PS_FIT_INCOMPATIBLE,
                              _("It needs another cable, and the board set up for it."));
        difference =
            add_counts(pair, "link.depth", _("Bits per color"), a->depth_bits, b->depth_bits);
        if (difference != NULL)
            ps_difference_set(difference, PS_FIT_NEEDS_CHANGE,
                              _("The board must be set to the other depth and its bit mapping."));
    } else {
        double a_lanes = ps_spec_get_nominal(a, "link.lanes"),
               b_lanes = ps_spec_get_nominal(b, "link.lanes");

        difference = add_counts(pair, "link.lanes", _("Lanes"), a_lanes, b_lanes);
        if (difference != NULL && b_lanes > a_lanes)
            ps_difference_set(difference, PS_FIT_NEEDS_CHANGE,
                              _("The board and the cable must carry the extra lanes."));
    }
}

/* The board sends one mode, so the original's typical value matters more than its range. */
static void
compare_mode_value(Pair *pair, const char *key)
{
    Ranges ranges;

    if (!add_key(pair, key, &ranges))
        return;

    PsRange usual = {NAN, ranges.a.typ, NAN};
    judge_inside(&ranges, isnan(usual.typ) ? &ranges.a : &usual, &ranges.b, PS_FIT_NEEDS_CHANGE);
    if (ranges.difference->fit == PS_FIT_NEEDS_CHANGE && has_bound(&ranges.a))
        judge_inside(&ranges, &ranges.a, &ranges.b, PS_FIT_NEEDS_CHANGE);
}

static char *
dup_resolution(const PsSpec *spec)
{
    double width = ps_spec_get_nominal(spec, "timing.h_active");
    double height = ps_spec_get_nominal(spec, "timing.v_active");

    return isnan(width + height) ? NULL : g_strdup_printf("%.0f×%.0f", width, height);
}

void
ps_pair_compare_timing(Pair *pair)
{
    g_autofree char *a = dup_resolution(pair->original);
    g_autofree char *b = dup_resolution(pair->replacement);
    PsDifference *resolution = ps_pair_add(pair, "timing.resolution", _("Resolution"), a, b);

    if (!ps_difference_is_one_sided(resolution) && g_strcmp0(a, b) != 0) {
        ps_difference_set(resolution, PS_FIT_NEEDS_CHANGE,
                          _("The board must take its mode from the new EDID; firmware with a fixed "
                            "mode will not."));
        return;
    }
    compare_mode_value(pair, "timing.pixel_clock");
    compare_mode_value(pair, "timing.frame_rate");
    compare_mode_value(pair, "timing.h_total");
    compare_mode_value(pair, "timing.v_total");
}

static const PsLimit *
find_interval(const PsSpec *spec, const PsLimit *like)
{
    for (guint i = 0; like->from != PS_EVENT_NONE && i < spec->limits->len; i++) {
        const PsLimit *limit = spec->limits->pdata[i];

        if (limit->from == like->from && limit->to == like->to)
            return limit;
    }
    return NULL;
}

/* Intervals are paired by their events, since makers number them differently. */
static void
compare_interval(Pair *pair, const PsLimit *limit)
{
    gboolean is_panels_doing = limit->to == PS_EVENT_HPD_RISE ||
                               limit->to == PS_EVENT_BLACK_SHOWN ||
                               limit->to == PS_EVENT_PICTURE_SHOWN;
    Ranges ranges = {0};
    gboolean has_both = add_limits(pair, find_interval(pair->original, limit), limit, &ranges);

    if (ranges.difference == NULL)
        return;
    if (limit->from == PS_EVENT_NONE) {
        ps_difference_set(ranges.difference, PS_FIT_UNKNOWN, _("Its events have not been picked."));
        return;
    }
    g_free(ranges.difference->label);
    ranges.difference->label =
        g_strdup_printf(_("%s, from %s to %s"), limit->label, ps_event_label(limit->from),
                        ps_event_label(limit->to));
    if (has_both)
        judge_inside(&ranges, is_panels_doing ? &ranges.b : &ranges.a,
                     is_panels_doing ? &ranges.a : &ranges.b, PS_FIT_NEEDS_CHANGE);
    if (has_both && is_panels_doing && ranges.difference->fit == PS_FIT_NEEDS_CHANGE)
        ps_difference_set(ranges.difference, PS_FIT_NEEDS_CHANGE,
                          _("The board must allow for the replacement’s delay."));
}

void
ps_pair_compare_sequence(Pair *pair)
{
    for (guint i = 0; i < pair->replacement->limits->len; i++) {
        const PsLimit *limit = pair->replacement->limits->pdata[i];

        if (g_str_has_prefix(limit->key, PS_SEQUENCE_PREFIX) && has_bound(&limit->range))
            compare_interval(pair, limit);
    }
}

static void
compare_size(Pair *pair, const char *key, double play_mm, PsFit when_larger, const char *if_smaller)
{
    Ranges ranges;

    if (!add_key(pair, key, &ranges))
        return;

    gboolean by_maxima = isnan(ranges.a.typ + ranges.b.typ) && !isnan(ranges.a.max + ranges.b.max);
    double growth =
        by_maxima ? ranges.b.max - ranges.a.max : get_usual(&ranges.b) - get_usual(&ranges.a);
    if (growth > play_mm + ROUNDING)
        ps_difference_set(ranges.difference, when_larger, _("It is %s larger."),
                          PS_QUANTITY(growth, "mm"));
    else if (-growth > play_mm + ROUNDING && if_smaller != NULL)
        ps_difference_set(ranges.difference, PS_FIT_NEEDS_CHANGE, _("It is %s smaller. %s"),
                          PS_QUANTITY(-growth, "mm"), if_smaller);
}

void
ps_pair_compare_outline(Pair *pair)
{
    const char *mounts = _("Its mounts will not line up.");
    const char *bezel = _("The bezel will show its border.");

    compare_size(pair, "mechanical.width", OUTLINE_PLAY_MM, PS_FIT_INCOMPATIBLE, mounts);
    compare_size(pair, "mechanical.height", OUTLINE_PLAY_MM, PS_FIT_INCOMPATIBLE, mounts);
    compare_size(pair, "mechanical.thickness", THICKNESS_PLAY_MM, PS_FIT_NEEDS_CHANGE, NULL);
    compare_size(pair, "geometry.active_width", ACTIVE_AREA_PLAY_MM, PS_FIT_NEEDS_CHANGE, bezel);
    compare_size(pair, "geometry.active_height", ACTIVE_AREA_PLAY_MM, PS_FIT_NEEDS_CHANGE, bezel);
}

/* One panel's minimum is not held against the other's typical value while both have a minimum. */
static void
compare_merit(Pair *pair, const char *key)
{
    Ranges ranges;

    if (!add_key(pair, key, &ranges))
        return;

    gboolean by_minima = isnan(ranges.a.typ + ranges.b.typ) && !isnan(ranges.a.min + ranges.b.min);
    double loss =
        1 - (by_minima ? ranges.b.min / ranges.a.min : get_usual(&ranges.b) / get_usual(&ranges.a));
    if (loss > NOTICEABLE_SHARE + ROUNDING)
        ps_difference_set(ranges.difference, PS_FIT_NEEDS_CHANGE,
                          _("It is %s lower; the product’s own specification must allow that."),
                          PS_QUANTITY(round(100 * loss), "%"));
}

void
ps_pair_compare_optics(Pair *pair)
{
    static const char *const merits[] = {
        "luminance.average", "luminance.center", "luminance.contrast", "color.ntsc",
        "angle.left",        "angle.right",      "angle.up",           "angle.down"};
    Ranges ranges;

    for (gsize i = 0; i < G_N_ELEMENTS(merits); i++)
        compare_merit(pair, merits[i]);
    for (guint i = 0; i < pair->replacement->limits->len; i++) {
        const char *key = ((PsLimit *)pair->replacement->limits->pdata[i])->key;

        if (g_pattern_match_simple("color.*.?", key) && add_key(pair, key, &ranges) &&
            fabs(get_usual(&ranges.a) - get_usual(&ranges.b)) > NOTICEABLE_CHROMATICITY + ROUNDING)
            ps_difference_set(ranges.difference, PS_FIT_NEEDS_CHANGE,
                              _("The color differs visibly; it needs its own color profile."));
    }
}
