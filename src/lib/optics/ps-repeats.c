#include "optics/ps-repeats-private.h"

#include <math.h>

#define LUMINANCE_WITHIN 0.05
#define XY_WITHIN 0.01
/* In less light than this, a meter's x and y wander. */
#define STEADY_XY_FROM_CD_M2 5

typedef enum {
    ROWS_NAMED = 1 << 0,
    ROWS_NUMBERED = 1 << 1,
} Rows;

gboolean
ps_lights_agree(PsLight a, PsLight b)
{
    if (fabs(a.luminance - b.luminance) > LUMINANCE_WITHIN * a.luminance + PS_NOISE_CD_M2)
        return FALSE;
    return fmin(a.luminance, b.luminance) < STEADY_XY_FROM_CD_M2 ||
           !(fmax(fabs(a.xy.x - b.xy.x), fabs(a.xy.y - b.xy.y)) > XY_WITHIN);
}

PsShortText
ps_light_format(PsLight light)
{
    PsShortText text;

    if (isnan(light.xy.x))
        return ps_format_number(light.luminance, 4);
    g_snprintf(text.text, sizeof text.text, "%s (%s, %s)",
               isnan(light.luminance) ? "" : PS_NUMBER(light.luminance, 4),
               PS_NUMBER(light.xy.x, 4), PS_NUMBER(light.xy.y, 4));
    g_strchug(text.text);
    return text;
}

static PsLight
average(const PsOptical *optical, PsPattern pattern, PsPosition place, const PsSpec *spec,
        Rows rows)
{
    double luminance = 0, weights = 0;
    PsXy sum = {0, 0};
    guint count = 0;

    for (guint i = 0; i < optical->readings->len; i++) {
        const PsReading *reading = &g_array_index(optical->readings, PsReading, i);
        PsLight light = reading->light;

        if (!(rows & (reading->point == PS_POINT_CENTER ? ROWS_NAMED : ROWS_NUMBERED)) ||
            !ps_pattern_equal(&reading->pattern, &pattern) ||
            !ps_position_equal(ps_optical_get_place(optical, reading, spec), place))
            continue;
        if (!isnan(light.luminance)) {
            luminance += light.luminance;
            count++;
        }
        if (light.xy.y > 0) {
            /* Weighted by X + Y + Z, this is the chromaticity of the mean XYZ. */
            double weight = (light.luminance > 0 ? light.luminance : 1) / light.xy.y;

            sum = (PsXy){sum.x + weight * light.xy.x, sum.y + weight * light.xy.y};
            weights += weight;
        }
    }
    return (PsLight){count > 0 ? luminance / count : NAN,
                     weights > 0 ? (PsXy){sum.x / weights, sum.y / weights} : PS_NO_LIGHT.xy};
}

gboolean
ps_optical_center_disagrees(const PsOptical *optical, PsPattern pattern, const PsSpec *spec,
                            PsLight *named, PsLight *numbered)
{
    *named = average(optical, pattern, PS_POSITION_CENTER, spec, ROWS_NAMED);
    *numbered = average(optical, pattern, PS_POSITION_CENTER, spec, ROWS_NUMBERED);
    return !ps_lights_agree(*named, *numbered);
}

PsLight
ps_optical_find(const PsOptical *optical, PsPattern pattern, PsPosition place, const PsSpec *spec)
{
    PsLight named, numbered;

    if (ps_position_equal(place, PS_POSITION_CENTER) &&
        ps_optical_center_disagrees(optical, pattern, spec, &named, &numbered))
        return named;
    return average(optical, pattern, place, spec, ROWS_NAMED | ROWS_NUMBERED);
}
