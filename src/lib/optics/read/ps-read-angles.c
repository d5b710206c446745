/* Contrast against viewing angle: a column for each direction, or one that names it. */
#include "optics/read/ps-read-private.h"

#include "base/ps-units.h"

#include <string.h>

/* The sides that positive and negative angles lie on. */
typedef struct {
    int positive;
    int negative;
} Direction;

static Direction
parse_direction(const char *text)
{
    g_autofree char *name = ps_heading_dup_name(text);
    const char *word = name + (g_str_has_prefix(name, "contrast") ? strlen("contrast")
                               : g_str_has_prefix(name, "cr")     ? strlen("cr")
                                                                  : 0);

    if (g_regex_match_simple("^(h|hor|horz|horiz|horizontal.*)$", word, 0, 0))
        return (Direction){PS_SIDE_RIGHT, PS_SIDE_LEFT};
    if (g_regex_match_simple("^(v|ver|vert|vertical.*)$", word, 0, 0))
        return (Direction){PS_SIDE_UP, PS_SIDE_DOWN};
    return (Direction){ps_side_from_name(word), ps_side_from_name(word)};
}

static int
find_pattern_column(const PsCells *heading, double level)
{
    PsPattern wanted = ps_pattern_for_gray(level);

    for (int column = 0; column < (int)heading->cells->len; column++) {
        PsPattern pattern = ps_pattern_from_name(ps_cells_get(heading, column));

        if (ps_pattern_equal(&pattern, &wanted))
            return column;
    }
    return -1;
}

gboolean
ps_is_angle_heading(const PsCells *row)
{
    PsColumns columns = ps_columns_find(row);

    if (columns.index[PS_COLUMN_ANGLE] < 0)
        return FALSE;
    for (int column = 0; column < (int)row->cells->len; column++) {
        g_autofree char *name = ps_heading_dup_name(ps_cells_get(row, column));

        /* One letter, beside a pattern column, is L for luminance or u' and v'. */
        if (parse_direction(name).positive >= 0 && columns.index[PS_COLUMN_PATTERN] < 0)
            return TRUE;
    }
    return columns.index[PS_COLUMN_CONTRAST] >= 0 || find_pattern_column(row, 0) >= 0;
}

static gboolean
add_reading(PsOptical *optical, Direction direction, double degrees, double contrast,
            GError **error)
{
    PsAngleReading reading = {degrees < 0 ? direction.negative : direction.positive, fabs(degrees),
                              contrast};

    if (isnan(contrast))
        return TRUE;
    if (!(reading.degrees <= 90))
        return ps_fail(error, PS_ERROR_INVALID, _("the angle must be 0° to 90° from the normal"));
    if (!(contrast > 0 && contrast < PS_MOST_LUMINANCE))
        return ps_fail(error, PS_ERROR_INVALID,
                       _("a contrast needs a white and a black above zero"));
    g_array_append_val(optical->angles, reading);
    if (degrees == 0 && direction.negative != direction.positive) {
        reading.side = direction.negative;
        g_array_append_val(optical->angles, reading);
    }
    return TRUE;
}

/* "500", or "500:1". */
static gboolean
read_contrast(const PsSpreadsheet *sheet, const PsCells *row, int column, double *contrast,
              GError **error)
{
    const char *rest;

    return ps_spreadsheet_get_number(sheet, row, column, contrast, &rest, error) &&
           (*rest == '\0' || g_str_equal(rest, ":1") || g_str_equal(rest, ": 1") ||
            ps_spreadsheet_get_number(sheet, row, column, contrast, NULL, error));
}

static gboolean
read_named_direction(PsOptical *optical, const PsSpreadsheet *sheet, const PsCells *heading,
                     const PsColumns *columns, const PsCells *row, double degrees, GError **error)
{
    const char *name = ps_cells_get(row, columns->index[PS_COLUMN_DIRECTION]);
    Direction direction = parse_direction(name);
    double contrast, white, black;

    if (!read_contrast(sheet, row, columns->index[PS_COLUMN_CONTRAST], &contrast, error) ||
        !ps_spreadsheet_get_number(sheet, row, find_pattern_column(heading, 1), &white, NULL,
                                   error) ||
        !ps_spreadsheet_get_number(sheet, row, find_pattern_column(heading, 0), &black, NULL,
                                   error))
        return FALSE;
    if (direction.positive < 0)
        return ps_fail(error, PS_ERROR_INVALID,
                       _("“%s” is not left, right, up, down, horizontal or vertical"), name) ||
               ps_cells_blame(row, error);
    return add_reading(optical, direction, degrees, isnan(contrast) ? white / black : contrast,
                       error) ||
           ps_cells_blame(row, error);
}

static gboolean
read_each_direction(PsOptical *optical, const PsSpreadsheet *sheet, const PsCells *heading,
                    const PsCells *row, double degrees, GError **error)
{
    gboolean has_direction = FALSE;

    for (int column = 0; column < (int)heading->cells->len; column++) {
        Direction direction = parse_direction(ps_cells_get(heading, column));
        double contrast;

        if (direction.positive < 0)
            continue;
        if (!isnan(ps_luminance_unit_find(ps_cells_get(heading, column))))
            return ps_fail(error, PS_ERROR_INVALID,
                           _("“%s” holds luminances; a viewing angle needs contrasts"),
                           ps_cells_get(heading, column)) ||
                   ps_cells_blame(heading, error);
        has_direction = TRUE;
        if (!read_contrast(sheet, row, column, &contrast, error))
            return FALSE;
        if (!add_reading(optical, direction, degrees, contrast, error))
            return ps_cells_blame(row, error);
    }
    return has_direction ||
           ps_fail(error, PS_ERROR_AMBIGUOUS,
                   _("nothing says which way the angles go; add a “direction” column, or head the "
                     "contrasts left, right, up, down, horizontal or vertical")) ||
           ps_cells_blame(heading, error);
}

static gboolean
is_in_radians(const char *heading)
{
    return g_regex_match_simple("\\brad", heading, G_REGEX_CASELESS, 0);
}

gboolean
ps_read_angle_table(PsOptical *optical, const PsSpreadsheet *sheet, guint heading, GError **error)
{
    const PsCells *names = sheet->rows->pdata[heading];
    PsColumns columns = ps_columns_find(names);

    for (guint i = heading + 1; i < sheet->rows->len; i++) {
        const PsCells *row = sheet->rows->pdata[i];
        const char *unit;
        double degrees;

        if (ps_is_angle_heading(row)) {
            names = row;
            columns = ps_columns_find(row);
            continue;
        }
        if (row->cells->len == 1)
            continue;
        if (!ps_spreadsheet_get_number(sheet, row, columns.index[PS_COLUMN_ANGLE], &degrees, &unit,
                                       error))
            return FALSE;
        if (is_in_radians(ps_cells_get(names, columns.index[PS_COLUMN_ANGLE])) ||
            (*unit != '\0' && !ps_convert_unit(degrees, unit, "degrees", &degrees)))
            return ps_fail(error, PS_ERROR_INVALID, _("angles must be in degrees")) ||
                   ps_cells_blame(row, error);
        if (columns.index[PS_COLUMN_DIRECTION] >= 0
                ? !read_named_direction(optical, sheet, names, &columns, row, degrees, error)
                : !read_each_direction(optical, sheet, names, row, degrees, error))
            return FALSE;
    }
    return TRUE;
}
