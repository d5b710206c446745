#include "optics/ps-uniformity.h"

#include "optics/ps-repeats-private.h"

#include <math.h>

static int
find_spot(const PsWhiteField *field, PsPosition place)
{
    for (guint i = 0; i < field->spots->len; i++) {
        if (ps_position_equal(g_array_index(field->spots, PsSpot, i).place, place))
            return (int)i;
    }
    return -1;
}

static double
get_luminance(const PsWhiteField *field, guint index)
{
    return g_array_index(field->spots, PsSpot, index).light.luminance;
}

static void
add_piece(PsWhiteField *field, const PsOptical *piece, const PsSpec *spec)
{
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    PsPattern white = ps_pattern_for_gray(1);
    PsLight named, numbered;
    gboolean has_two_centers = ps_optical_center_disagrees(piece, white, spec, &named, &numbered);

    for (guint i = 0; i < piece->readings->len; i++) {
        const PsReading *reading = &g_array_index(piece->readings, PsReading, i);
        PsSpot spot = {ps_optical_get_place(piece, reading, spec)};

        if (!ps_pattern_equal(&reading->pattern, &white) ||
            !g_hash_table_add(seen, GUINT_TO_POINTER(reading->point)))
            continue;
        spot.light = has_two_centers && ps_position_equal(spot.place, PS_POSITION_CENTER)
                         ? numbered
                         : ps_optical_find(piece, white, spot.place, spec);
        if (!(spot.light.luminance > 0))
            continue;
        if (find_spot(field, spot.place) >= 0)
            g_array_remove_index(field->spots, find_spot(field, spot.place));
        g_array_append_val(field->spots, spot);
        if (piece->numbering == PS_NUMBERING_13 || piece->numbering == PS_NUMBERING_13_BY_ROWS)
            field->count = 13;
    }
}

PsWhiteField *
ps_white_field_new_joined(const GPtrArray *pieces, const PsSpec *spec)
{
    PsWhiteField *field = g_new0(PsWhiteField, 1);

    field->spots = g_array_new(FALSE, FALSE, sizeof(PsSpot));
    field->area = ps_spec_get_area(spec);
    field->count = 5;
    for (guint i = 0; pieces != NULL && i < pieces->len; i++) {
        const PsOptical *piece = pieces->pdata[i];
        gboolean is_grid = piece->numbering == PS_NUMBERING_GRID;

        if (pieces->len > 1 && (piece->is_relative || is_grid))
            continue;
        add_piece(field, piece, spec);
        field->is_relative = piece->is_relative;
        field->is_grid = is_grid;
    }
    for (guint i = 0; i < field->spots->len; i++) {
        if (get_luminance(field, i) < get_luminance(field, field->dimmest))
            field->dimmest = i;
        if (get_luminance(field, i) > get_luminance(field, field->brightest))
            field->brightest = i;
    }
    return field;
}

PsWhiteField *
ps_white_field_new(const GPtrArray *pieces, const PsSpec *spec)
{
    for (guint i = pieces ? pieces->len : 0; i > 0; i--) {
        g_autoptr(GPtrArray) one = ps_optical_list_change(NULL, NULL, pieces->pdata[i - 1]);
        g_autoptr(PsWhiteField) field = ps_white_field_new_joined(one, spec);
        guint found = 0;

        for (guint number = 1; number <= 5; number++)
            found += find_spot(field, ps_spec_get_place(spec, 5, number)) >= 0;
        if (found == 5 || (field->is_grid && field->spots->len > 0))
            return g_steal_pointer(&field);
    }
    return ps_white_field_new_joined(pieces, spec);
}

void
ps_white_field_free(PsWhiteField *field)
{
    g_array_unref(field->spots);
    g_free(field);
}

double
ps_white_field_get_luminance(const PsWhiteField *field, PsPosition place)
{
    int index = find_spot(field, place);

    return index >= 0 ? get_luminance(field, index) : NAN;
}

/* Hardy's multiquadric: a cone with a rounded tip, which does not ring between spots. */
static double
get_influence(const PsWhiteField *field, gsize index, PsPosition place)
{
    PsPosition from = g_array_index(field->spots, PsSpot, index).place;
    double dy = (from.y - place.y) * field->area.height_mm / field->area.width_mm;

    return sqrt(pow(from.x - place.x, 2) + dy * dy + 0.25 / field->spots->len);
}

/* Gauss-Jordan on @size rows of @size + 1 numbers, which leaves the answer in the last column. */
static void
solve(double *rows, gsize size)
{
    gsize width = size + 1;

    for (gsize step = 0; step < size; step++) {
        double *own = rows + step * width, *pivot = own;

        for (double *row = own; row < rows + size * width; row += width)
            pivot = fabs(row[step]) > fabs(pivot[step]) ? row : pivot;

        double divisor = pivot[step];
        for (gsize i = 0; i < width; i++) {
            double value = pivot[i] / divisor;

            pivot[i] = own[i];
            own[i] = value;
        }
        for (double *row = rows; row < rows + size * width; row += width) {
            double factor = row == own ? 0 : row[step];

            for (gsize i = step; i < width; i++)
                row[i] -= factor * own[i];
        }
    }
}

double *
ps_white_field_interpolate(const PsWhiteField *field, guint rows, guint columns)
{
    /* A weight for each spot, which together make zero, and a constant. */
    gsize count = field->spots->len, width = count + 2;
    g_autofree double *system = g_new0(double, (count + 1) * width);
    double *surface = g_new(double, (gsize)rows *columns);

    for (gsize i = 0; i < count; i++) {
        for (gsize k = 0; k < count; k++)
            system[i * width + k] =
                get_influence(field, k, g_array_index(field->spots, PsSpot, i).place);
        system[i * width + count] = system[count * width + i] = 1;
        system[i * width + count + 1] = get_luminance(field, i);
    }
    solve(system, count + 1);
    for (guint row = 0; row < rows; row++) {
        for (guint column = 0; column < columns; column++) {
            PsPosition place = {column / (columns - 1.0), row / (rows - 1.0)};
            double value = system[count * width + count + 1];

            for (gsize i = 0; i < count; i++)
                value += system[i * width + count + 1] * get_influence(field, i, place);
            surface[row * columns + column] =
                fmin(fmax(value, get_luminance(field, field->dimmest)),
                     get_luminance(field, field->brightest));
        }
    }
    return surface;
}

double
ps_white_field_get_color_spread(const PsWhiteField *field)
{
    double spread = NAN;

    for (guint i = 0; i < field->spots->len; i++) {
        for (guint k = 0; k < i; k++)
            spread = fmax(spread,
                          ps_xy_get_uv_distance(g_array_index(field->spots, PsSpot, i).light.xy,
                                                g_array_index(field->spots, PsSpot, k).light.xy));
    }
    return spread;
}

double
ps_uniformity_compute(PsUniformity formula, double dimmest, double brightest)
{
    switch (formula) {
    case PS_UNIFORMITY_MAX_OVER_MIN:
        return brightest / dimmest;
    case PS_UNIFORMITY_MIN_OVER_MAX_PERCENT:
        return 100 * dimmest / brightest;
    case PS_UNIFORMITY_SPREAD_OVER_MAX_PERCENT:
        return 100 * (brightest - dimmest) / brightest;
    default:
        return NAN;
    }
}
