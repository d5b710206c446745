/* The plain table: pattern, point, Lv, x, y. */
#include "optics/read/ps-read-private.h"

#include "base/ps-units.h"
#include "optics/ps-repeats-private.h"

#include <string.h>

#define USUAL_GAMMA 2.2

typedef struct {
    PsOptical *optical;
    const PsSpreadsheet *sheet;
    PsColumns columns;
    GArray *unscaled;             /* of guint: readings whose grey level still lacks a full scale */
    char *pattern;                /* the last one named, which an empty cell repeats */
    GPtrArray *serials;           /* one for each reading */
    double stated_cd_m2_per_unit; /* above the table */
    gboolean has_absolute_cell;
    gboolean has_bare_cell;
    gboolean has_foreign_cell; /* relative, or in a unit such as fL */
    guint blanks;
} Table;

static gboolean
has(const PsColumns *columns, PsColumn column)
{
    return columns->index[column] >= 0;
}

gboolean
ps_is_plain_heading(const PsCells *row)
{
    PsColumns columns = ps_columns_find(row);
    gboolean has_color = has(&columns, PS_COLUMN_TRISTIMULUS_Z) ||
                         (has(&columns, PS_COLUMN_X) && has(&columns, PS_COLUMN_Y)) ||
                         (has(&columns, PS_COLUMN_U) && has(&columns, PS_COLUMN_V));

    if (!has(&columns, PS_COLUMN_LUMINANCE))
        return has_color && has(&columns, PS_COLUMN_PATTERN);
    return has_color || has(&columns, PS_COLUMN_PATTERN) || has(&columns, PS_COLUMN_POINT);
}

static gboolean
read_pattern(Table *table, const PsCells *row, PsPattern *pattern, gboolean *is_scaled,
             GError **error)
{
    const char *text = ps_cells_get(row, table->columns.index[PS_COLUMN_PATTERN]);
    double level;

    *is_scaled = TRUE;
    if (!has(&table->columns, PS_COLUMN_PATTERN)) {
        *pattern = has(&table->columns, PS_COLUMN_POINT) ? ps_pattern_for_gray(1)
                                                         : (PsPattern){PS_PATTERN_UNKNOWN};
        return TRUE;
    }
    /* Merged cells name a pattern once for all its points. */
    if (*text != '\0' || *ps_cells_get(row, table->columns.index[PS_COLUMN_POINT]) == '\0') {
        g_free(table->pattern);
        table->pattern = g_strdup(text);
    }
    text = table->pattern ? table->pattern : "";
    *pattern = ps_pattern_from_name(text);
    if (pattern->kind != PS_PATTERN_UNKNOWN)
        return TRUE;
    if (!ps_gray_parse(text, table->columns.levels_are_percent, &level, is_scaled))
        return ps_fail(error, PS_ERROR_INVALID,
                       _("“%s” is not a pattern; write white, black, red, green, blue, a gray "
                         "level such as 128 or 50 %%, crosstalk-off or crosstalk-on"),
                       text);
    *pattern = ps_pattern_for_gray(level);
    return TRUE;
}

static gboolean
scale_luminance(Table *table, const PsCells *row, const char *unit, double *luminance,
                GError **error)
{
    double factor = ps_luminance_unit_find(
        *unit ? unit : ps_cells_get(row, table->columns.index[PS_COLUMN_UNIT]));

    if (isnan(*luminance))
        return TRUE;
    if (*unit != '\0' && isnan(factor))
        return ps_fail(error, PS_ERROR_INVALID, _("“%s” is not a unit of luminance"), unit);
    factor = isnan(factor) ? table->columns.cd_m2_per_unit : factor;
    table->optical->is_relative |= factor == 0;
    table->has_bare_cell |= isnan(factor);
    table->has_foreign_cell |= factor == 0 || factor > 1;
    table->has_absolute_cell |= factor > 0;
    if ((table->optical->is_relative && table->has_absolute_cell) ||
        (table->has_foreign_cell && table->has_bare_cell))
        return ps_fail(error, PS_ERROR_AMBIGUOUS,
                       _("the luminances are not all in one unit; name it in their heading"));
    *luminance *= factor > 0 ? factor : 1;
    if (*luminance < -PS_NOISE_CD_M2 || *luminance > PS_MOST_LUMINANCE)
        return ps_fail(error, PS_ERROR_INVALID, _("%s is not a possible luminance"),
                       PS_NUMBER(*luminance, 4));
    *luminance = *luminance < 0 ? 0 : *luminance;
    return TRUE;
}

static gboolean
read_light(Table *table, const PsCells *row, PsLight *light, GError **error)
{
    double values[PS_N_COLUMNS];
    const char *unit, *tristimulus_unit;

    for (PsColumn column = PS_COLUMN_LUMINANCE; column <= PS_COLUMN_TRISTIMULUS_Z; column++) {
        if (!ps_spreadsheet_get_number(table->sheet, row, table->columns.index[column],
                                       &values[column],
                                       column == PS_COLUMN_LUMINANCE       ? &unit
                                       : column == PS_COLUMN_TRISTIMULUS_Y ? &tristimulus_unit
                                                                           : NULL,
                                       error))
            return FALSE;
    }
    *light = (PsLight){values[PS_COLUMN_LUMINANCE], {values[PS_COLUMN_X], values[PS_COLUMN_Y]}};
    if (isnan(light->xy.x) != isnan(light->xy.y))
        return ps_fail(error, PS_ERROR_INVALID, _("give both x and y, or neither")) ||
               ps_cells_blame(row, error);
    if (isnan(light->xy.x))
        light->xy = ps_light_from_xyz(&values[PS_COLUMN_TRISTIMULUS_X]).xy;
    if (isnan(light->xy.x))
        light->xy = ps_xy_from_uv((PsXy){values[PS_COLUMN_U], values[PS_COLUMN_V]});
    /* Meters print zeros when there is too little light for a colour. */
    if (isnan(light->xy.x + light->xy.y) || (light->xy.x == 0 && light->xy.y == 0))
        light->xy = PS_NO_LIGHT.xy;
    return scale_luminance(table, row, unit, &light->luminance, error) ||
           ps_cells_blame(row, error);
}

/* "" if the row names no panel. */
static const char *
get_serial(const Table *table, const PsCells *row)
{
    const char *unit = ps_cells_get(row, table->columns.index[PS_COLUMN_UNIT]);

    if (has(&table->columns, PS_COLUMN_SERIAL))
        return ps_cells_get(row, table->columns.index[PS_COLUMN_SERIAL]);
    return isnan(ps_luminance_unit_find(unit)) ? unit : "";
}

static gboolean
read_row(Table *table, const PsCells *row, GError **error)
{
    PsOptical *optical = table->optical;
    g_autoptr(GError) problem = NULL;
    gboolean is_scaled;
    PsReading reading = {0};

    if (!read_light(table, row, &reading.light, error))
        return FALSE;

    gboolean is_blank = isnan(reading.light.luminance) && isnan(reading.light.xy.x);
    if (!read_pattern(table, row, &reading.pattern, &is_scaled, &problem) ||
        !ps_reading_parse_point(ps_cells_get(row, table->columns.index[PS_COLUMN_POINT]), &reading,
                                &problem)) {
        if (is_blank && (row->cells->len == 1 || *ps_cells_get(row, 0) == '\0'))
            return TRUE;
        g_propagate_error(error, g_steal_pointer(&problem));
        return ps_cells_blame(row, error);
    }
    /* A row that is still empty shows which numbering was meant all the same. */
    if (reading.pattern.kind == PS_PATTERN_FLAT && reading.point > 5)
        optical->numbering = PS_NUMBERING_13;
    table->blanks += is_blank;
    if (is_blank)
        return TRUE;
    if (!ps_xy_is_plausible(reading.light.xy) && !isnan(reading.light.xy.x)) {
        if (!ps_pattern_is_gray(&reading.pattern) || !(reading.light.luminance < 1))
            return ps_fail(error, PS_ERROR_INVALID, _("x %s, y %s is not a chromaticity"),
                           PS_NUMBER(reading.light.xy.x, 4), PS_NUMBER(reading.light.xy.y, 4)) ||
                   ps_cells_blame(row, error);
        reading.light.xy = PS_NO_LIGHT.xy;
    }
    if (!is_scaled)
        g_array_append_val(table->unscaled, optical->readings->len);
    g_array_append_val(optical->readings, reading);

    const char *serial = get_serial(table, row);
    if (*serial == '\0' && table->serials->len > 0)
        serial = table->serials->pdata[table->serials->len - 1];
    g_ptr_array_add(table->serials, (gpointer)serial);
    return TRUE;
}

/* Bare levels may count to 1, 63, 100, 255 or 1023. Beside a white, only one of those gives the
 * highest a luminance that a display could have. */
static double
choose_full_scale(const PsReading *highest, double white)
{
    static const double scales[] = {1, 63, 100, 255, 1023};
    double level = highest->pattern.rgb[0], best = level > 255 ? 1023 : 255, least = INFINITY;

    for (gsize i = 0; i < G_N_ELEMENTS(scales); i++) {
        double miss =
            fabs(USUAL_GAMMA * log(level / scales[i]) - log(highest->light.luminance / white));

        if (isnan(white) && level == scales[i])
            return level;
        if (level <= scales[i] && miss < least) {
            least = miss;
            best = scales[i];
        }
    }
    return best;
}

static double
find_brightest_white(const Table *table)
{
    const GArray *readings = table->optical->readings;
    PsPattern white = ps_pattern_for_gray(1);
    double brightest = NAN;

    for (guint i = 0, next = 0; i < readings->len; i++) {
        const PsReading *reading = &g_array_index(readings, PsReading, i);

        if (next < table->unscaled->len && g_array_index(table->unscaled, guint, next) == i)
            next++;
        else if (ps_pattern_equal(&reading->pattern, &white))
            brightest = fmax(brightest, reading->light.luminance);
    }
    return brightest;
}

static void
scale_levels(Table *table)
{
    PsReading *readings = (PsReading *)(gpointer)table->optical->readings->data;
    const guint *indices = (const guint *)(gpointer)table->unscaled->data;
    const PsReading *highest = NULL;

    for (guint i = 0; i < table->unscaled->len; i++) {
        if (highest == NULL || readings[indices[i]].pattern.rgb[0] > highest->pattern.rgb[0])
            highest = &readings[indices[i]];
    }
    if (highest == NULL)
        return;

    double full = choose_full_scale(highest, find_brightest_white(table));
    if (full != 255)
        ps_optical_note(table->optical, _("Gray levels were taken to run from 0 to %s."),
                        PS_NUMBER(full, 0));
    for (guint i = 0; i < table->unscaled->len; i++)
        readings[indices[i]].pattern =
            ps_pattern_for_gray(readings[indices[i]].pattern.rgb[0] / full);
    g_array_set_size(table->unscaled, 0);
}

/* Colour tools scale Y to a white of 1 or 100, and do not say so. */
static void
notice_normalized(Table *table, const PsCells *heading)
{
    g_autofree char *name =
        ps_heading_dup_name(ps_cells_get(heading, table->columns.index[PS_COLUMN_LUMINANCE]));
    double white = find_brightest_white(table);

    if (table->has_absolute_cell || table->optical->is_relative ||
        !(white == 1 || (white == 100 && g_str_has_suffix(name, "y"))))
        return;
    table->optical->is_relative = TRUE;
    ps_optical_note(table->optical,
                    _("White is exactly %s, so the luminances were taken as relative. If they are "
                      "not, head their column “Lv (cd/m2)”."),
                    PS_NUMBER(white, 0));
}

/* Repeats are averaged, which must not hide that they are of different points or units. */
static gboolean
check_repeats(const Table *table, GError **error)
{
    const PsOptical *optical = table->optical;
    g_autoptr(GHashTable) firsts = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);

    for (guint i = 0; i < optical->readings->len; i++) {
        PsReading *reading = &g_array_index(optical->readings, PsReading, i);
        const double *rgb = reading->pattern.rgb;
        char *key = g_strdup_printf("%d %g %g %g %u", reading->pattern.kind, rgb[0], rgb[1], rgb[2],
                                    reading->point);
        const PsReading *first = g_hash_table_lookup(firsts, key);

        g_hash_table_insert(firsts, key, first ? (gpointer)first : reading);
        if (first == NULL || reading->pattern.kind == PS_PATTERN_UNKNOWN)
            continue;

        const char *serial = table->serials->pdata[i];
        const char *first_serial =
            table->serials->pdata[first - &g_array_index(optical->readings, PsReading, 0)];
        if (!g_str_equal(serial, first_serial))
            return ps_fail(
                error, PS_ERROR_AMBIGUOUS,
                _("the readings are of “%s” and of “%s”; keep each panel in a table of its own"),
                first_serial, serial);
        if (!ps_lights_agree(first->light, reading->light))
            return ps_fail(
                error, PS_ERROR_AMBIGUOUS,
                _("one pattern at one point reads both %s and %s; number the points, and "
                  "keep each panel in a table of its own"),
                ps_light_format(first->light).text, ps_light_format(reading->light).text);
    }
    return TRUE;
}

static gboolean
take_heading(Table *table, const PsCells *row, GError **error)
{
    table->columns = ps_columns_find(row);
    if (isnan(table->columns.cd_m2_per_unit))
        table->columns.cd_m2_per_unit = table->stated_cd_m2_per_unit;

    const char *repeated = ps_cells_get(row, table->columns.repeated);
    g_autofree char *stem = ps_heading_dup_stem(repeated);
    return table->columns.repeated < 0 ||
           ps_fail(error, PS_ERROR_AMBIGUOUS, _("two columns are headed “%s”; keep one"), stem) ||
           ps_cells_blame(row, error);
}

/* A unit with no number before it. */
static gboolean
is_unit(const char *cell)
{
    return !g_ascii_isdigit(cell[strspn(cell, "+-.,<>~ ")]) && !isnan(ps_luminance_unit_find(cell));
}

static gboolean
read_rows(Table *table, guint heading, GError **error)
{
    const GPtrArray *rows = table->sheet->rows;
    const PsCells *first = rows->pdata[heading];

    for (guint i = heading + 1; i < rows->len; i++) {
        const PsCells *row = rows->pdata[i];
        const char *cell = ps_cells_get(row, table->columns.index[PS_COLUMN_LUMINANCE]);
        gboolean may_be_heading = !g_ascii_isdigit(*cell);

        if (may_be_heading && ps_is_angle_heading(row))
            return ps_read_angle_table(table->optical, table->sheet, i, error);
        if (may_be_heading && ps_is_plain_heading(row)) {
            if (!take_heading(table, row, error))
                return FALSE;
        } else if (i == heading + 1 && is_unit(cell)) {
            table->columns.cd_m2_per_unit = ps_luminance_unit_find(cell);
        } else if (ps_is_summary_row(row)) {
            ps_optical_note(table->optical, _("Line %u is not a reading, and was passed over."),
                            row->line);
        } else if (row->cells->len > first->cells->len && *ps_cells_get(row, 0) != '\0' &&
                   g_ascii_isdigit(*ps_cells_get(row, (int)first->cells->len)) &&
                   !table->sheet->has_decimal_point && !table->sheet->has_decimal_comma) {
            return ps_fail(error, PS_ERROR_AMBIGUOUS,
                           _("more cells than headings; if commas mark decimals, separate the "
                             "cells with semicolons")) ||
                   ps_cells_blame(row, error);
        } else if (!g_str_has_prefix(ps_cells_get(row, 0), "---") && !read_row(table, row, error)) {
            return FALSE;
        }
    }
    return TRUE;
}

gboolean
ps_read_plain_table(PsOptical *optical, const PsSpreadsheet *sheet, guint heading, GError **error)
{
    g_autoptr(GArray) unscaled = g_array_new(FALSE, FALSE, sizeof(guint));
    g_autoptr(GPtrArray) serials = g_ptr_array_new();
    const PsCells *row = sheet->rows->pdata[heading];
    Table table = {optical, sheet, .unscaled = unscaled, .serials = serials,
                   .stated_cd_m2_per_unit = ps_luminance_unit_find_above(sheet, heading)};

    gboolean is_read = take_heading(&table, row, error) && read_rows(&table, heading, error);
    g_free(table.pattern);
    if (!is_read)
        return FALSE;
    scale_levels(&table);
    if (!check_repeats(&table, error))
        return FALSE;
    notice_normalized(&table, row);
    if (!has(&table.columns, PS_COLUMN_PATTERN))
        ps_optical_note(optical,
                        has(&table.columns, PS_COLUMN_POINT)
                            ? _("With no pattern column, every reading was taken as white.")
                            : _("No column says what was on the screen, so no limit can "
                                "be checked. Add one headed “pattern”."));
    if (table.blanks > 0 && optical->readings->len > 0)
        ps_optical_note(optical,
                        g_dngettext(GETTEXT_PACKAGE, "%u row has no reading.",
                                    "%u rows have no reading.", table.blanks),
                        table.blanks);
    return TRUE;
}
