/* Rows that each look right can be wrong together. */
#include "datasheet/ps-import-private.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define USUAL_RATE_HZ 60
/* Of the active pixels' rate. With its blanking, one channel of two has less, and a whole clock at
 * a reduced frame rate has more. */
#define LEAST_CLOCK_SHARE 0.68

static double
get_any(const Draft *draft, const char *key)
{
    const Entry *entry = ps_draft_find(draft, key);

    if (entry == NULL)
        return NAN;
    return isnan(entry->values[BOUND_TYP])
               ? fmax(entry->values[BOUND_MIN], entry->values[BOUND_MAX])
               : entry->values[BOUND_TYP];
}

static void
leave_out_matching(Draft *draft, const char *pattern, const char *reason)
{
    for (guint i = 0; i < draft->entries->len; i++) {
        Entry *entry = draft->entries->pdata[i];

        if (g_pattern_match_simple(pattern, entry->key))
            ps_draft_leave_out(draft, entry, reason);
    }
}

/* The resolution, which the overview gives, stands in for the table's active size. */
static void
check_axis(Draft *draft, char axis)
{
    g_autofree char *resolution_key = g_strdup_printf("resolution.%c", axis);
    g_autofree char *active_key = g_strdup_printf("timing.%c_active", axis);
    g_autofree char *total_key = g_strdup_printf("timing.%c_total", axis);
    g_autofree char *pattern = g_strdup_printf("timing.%c_*", axis);
    Entry *resolution = ps_draft_find(draft, resolution_key);
    double pixels = get_any(draft, resolution_key), active = get_any(draft, active_key);

    if (fabs(pixels - active) > 0 || get_any(draft, total_key) < fmax(pixels, active)) {
        const char *reason = _("The timing table does not count in the panel’s pixels; it may give "
                               "the clocks of one of several channels.");

        leave_out_matching(draft, pattern, reason);
        if (axis == 'h')
            leave_out_matching(draft, "timing.pixel_clock", reason);
    }
    if (resolution == NULL)
        return;
    if (ps_draft_find(draft, active_key) == NULL) {
        g_free(resolution->key);
        resolution->key = g_steal_pointer(&active_key);
        resolution->quantity = ps_vocabulary_find_quantity(resolution->key);
    } else {
        resolution->is_left_out = TRUE;
    }
}

/* The clock of one LVDS channel of two is half the pixel clock that an EDID gives. */
static void
check_clock(Draft *draft)
{
    const Entry *rate = ps_draft_find(draft, "timing.frame_rate");
    double rate_hz = fmin(rate ? rate->values[BOUND_TYP] : NAN, USUAL_RATE_HZ);
    double least_mhz =
        get_any(draft, "timing.h_active") * get_any(draft, "timing.v_active") * rate_hz / 1e6;

    if (get_any(draft, "timing.pixel_clock") < LEAST_CLOCK_SHARE * least_mhz)
        leave_out_matching(draft, "timing.pixel_clock",
                           _("It is too slow for the panel’s pixels; it may be the clock of one of "
                             "several channels."));
}

static void
check_not_above(Draft *draft, const char *part_key, const char *whole_key, double allowance,
                const char *reason)
{
    if (get_any(draft, part_key) > allowance * get_any(draft, whole_key))
        ps_draft_leave_out(draft, ps_draft_find(draft, part_key), reason);
}

/* Sheets disagree on which side is the width, the length or the height. */
static void
check_sides(Draft *draft, const char *width_key, const char *height_key)
{
    double shape = get_any(draft, "timing.h_active") - get_any(draft, "timing.v_active");

    if (shape * (get_any(draft, width_key) - get_any(draft, height_key)) < 0) {
        leave_out_matching(draft, width_key, _("Width and height seem to be swapped."));
        leave_out_matching(draft, height_key, _("Width and height seem to be swapped."));
    }
}

static void
check_outline(Draft *draft, const char *outline_key, const char *active_key)
{
    if (get_any(draft, outline_key) <= get_any(draft, active_key))
        leave_out_matching(draft, outline_key, _("It is no larger than the active area."));
}

/* The values tell the formula: max/min is a little over 1, and min/max has a minimum in per cent.
 */
static const char *
find_uniformity_method(const Entry *entry)
{
    double lowest = ps_entry_get_lowest(entry), highest = ps_entry_get_highest(entry);

    if (lowest >= 1 && highest <= 3 && !(entry->values[BOUND_MIN] > 1))
        return "max/min";
    if (lowest >= 50 && !(entry->values[BOUND_MAX] < 100))
        return "min/max";
    if (lowest >= 5 && highest <= 50 && isnan(entry->values[BOUND_MIN]))
        return "(max-min)/max";
    return NULL;
}

static void
check_uniformity(Draft *draft)
{
    static const char *const keys[] = {"luminance.uniformity13", "luminance.uniformity5"};
    const char *method = NULL;

    for (gsize i = 0; i < G_N_ELEMENTS(keys); i++) {
        Entry *entry = ps_draft_find(draft, keys[i]);
        const char *own = entry ? find_uniformity_method(entry) : NULL;

        if (own == NULL || (method != NULL && !g_str_equal(own, method))) {
            ps_draft_leave_out(draft, entry, _("Its formula could not be told from its values."));
            continue;
        }
        method = own;
        if (g_str_equal(method, "max/min"))
            entry->unit = "";
        if (g_str_equal(method, "(max-min)/max"))
            ps_entry_add_doubt(entry, _("Check that the sheet’s formula is (max − min) / max."));
    }
    ps_spec_text_set(draft->spec, "Optical", "uniformity", method);
}

void
ps_draft_cross_check(Draft *draft)
{
    const char *too_much = _("It is far more than the whole module takes.");

    check_axis(draft, 'h');
    check_axis(draft, 'v');
    check_clock(draft);
    check_sides(draft, "mechanical.width", "mechanical.height");
    check_sides(draft, "geometry.active_width", "geometry.active_height");
    check_outline(draft, "mechanical.width", "geometry.active_width");
    check_outline(draft, "mechanical.height", "geometry.active_height");
    check_not_above(draft, "power.pdd", "module.power", 2, too_much);
    check_not_above(draft, "backlight.power", "module.power", 2, too_much);
    check_not_above(draft, "power.vdd", "absolute.vdd", 1, _("It is above the absolute rating."));
    check_uniformity(draft);
}
