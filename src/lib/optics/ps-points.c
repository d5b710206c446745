#include "optics/ps-points.h"

#include <math.h>

/* A 14-inch panel, which only matters for points that lie a distance inside the edge. */
#define SIDE_INSET ((1 - PS_CROSSTALK_WINDOW) / 4)
#define USUAL_WIDTH_MM 309.4
#define USUAL_HEIGHT_MM 174.0
/* About a millimetre: far less than a meter's field. */
#define SAME_PLACE 0.004

static const PsPoint by_rows[PS_MOST_POINTS] = {
    {0, 10, 0, 10},  {0.5, 0, 0, 10},  {1, -10, 0, 10},  {0.25, 0, 0.25, 0}, {0.75, 0, 0.25, 0},
    {0, 10, 0.5, 0}, {0.5, 0, 0.5, 0}, {1, -10, 0.5, 0}, {0.25, 0, 0.75, 0}, {0.75, 0, 0.75, 0},
    {0, 10, 1, -10}, {0.5, 0, 1, -10}, {1, -10, 1, -10},
};

PsActiveArea
ps_spec_get_area(const PsSpec *spec)
{
    PsActiveArea area = {ps_spec_get_nominal(spec, "geometry.active_width"),
                         ps_spec_get_nominal(spec, "geometry.active_height")};

    if (area.width_mm > 0 && area.height_mm > 0)
        return area;
    return (PsActiveArea){USUAL_WIDTH_MM, USUAL_HEIGHT_MM, TRUE};
}

static const GArray *
get_points(const PsSpec *spec, guint count)
{
    return count == 5 ? spec->points5 : spec->points13;
}

gboolean
ps_spec_has_points(const PsSpec *spec, guint count)
{
    return spec != NULL && get_points(spec, count)->len == count;
}

static PsPosition
locate(const PsPoint *point, const PsSpec *spec)
{
    PsActiveArea area = ps_spec_get_area(spec);

    return (PsPosition){point->x_fraction + point->x_offset_mm / area.width_mm,
                        point->y_fraction + point->y_offset_mm / area.height_mm};
}

static PsPosition
locate_by_rows(const PsSpec *spec, guint count, guint number)
{
    static const guint five_among_thirteen[] = {4, 5, 7, 9, 10};

    return locate(&by_rows[(count == 5 ? five_among_thirteen[number - 1] : number) - 1], spec);
}

PsPosition
ps_spec_get_place(const PsSpec *spec, guint count, guint number)
{
    if (!ps_spec_has_points(spec, count))
        return locate_by_rows(spec, count, number);
    return locate(&g_array_index(get_points(spec, count), PsPoint, number - 1), spec);
}

guint
ps_spec_find_point(const PsSpec *spec, guint count, PsPosition place)
{
    for (guint number = 1; number <= count; number++) {
        if (ps_position_equal(ps_spec_get_place(spec, count, number), place))
            return number;
    }
    return 0;
}

PsPosition
ps_side_get_place(PsSide side)
{
    static const PsPosition places[PS_N_SIDES] = {
        {SIDE_INSET, 0.5}, {1 - SIDE_INSET, 0.5}, {0.5, SIDE_INSET}, {0.5, 1 - SIDE_INSET}};

    return places[side];
}

PsPosition
ps_optical_get_place(const PsOptical *optical, const PsReading *reading, const PsSpec *spec)
{
    guint point = reading->point;

    if (point == PS_POINT_CENTER || reading->pattern.kind == PS_PATTERN_UNKNOWN)
        return PS_POSITION_CENTER;
    if (reading->pattern.kind != PS_PATTERN_FLAT)
        return ps_side_get_place(point - 1);
    switch (optical->numbering) {
    case PS_NUMBERING_5:
        return ps_spec_get_place(spec, 5, point);
    case PS_NUMBERING_13:
        return ps_spec_get_place(spec, 13, point);
    case PS_NUMBERING_5_BY_ROWS:
        return locate_by_rows(spec, 5, point);
    case PS_NUMBERING_13_BY_ROWS:
        return locate_by_rows(spec, 13, point);
    case PS_NUMBERING_GRID:
        break;
    }

    guint row = (point - 1) / optical->grid_columns, column = (point - 1) % optical->grid_columns;
    return (PsPosition){(column + 0.5) / optical->grid_columns, (row + 0.5) / optical->grid_rows};
}

gboolean
ps_position_equal(PsPosition a, PsPosition b)
{
    return fabs(a.x - b.x) < SAME_PLACE && fabs(a.y - b.y) < SAME_PLACE;
}
