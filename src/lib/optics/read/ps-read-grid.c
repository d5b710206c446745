/* Luminances of white with no headings, laid out as on the screen. */
#include "optics/read/ps-read-private.h"

/* A capture without headings starts each row with a time. */
static gboolean
counts_up(const GArray *values, guint rows, guint columns)
{
    const double *cells = &g_array_index(values, double, 0);

    for (gsize row = 1; row < rows; row++) {
        double step = cells[row * columns] - cells[(row - 1) * columns];

        if (step <= 0 || fabs(step - (cells[columns] - cells[0])) > step / 100)
            return FALSE;
    }
    return rows > 3 && cells[(gsize)(rows - 1) * columns] > 2 * cells[0];
}

/* Appends the row's numbers, and counts them; 0 if it holds anything else. */
static guint
read_row(const PsSpreadsheet *sheet, const PsCells *row, GArray *values)
{
    guint before = values->len;

    for (int column = 0; column < (int)row->cells->len; column++) {
        const char *cell = ps_cells_get(row, column);
        double value;

        if (*cell == '\0')
            continue;
        /* Leading zeros belong to a hex dump. */
        if (!ps_spreadsheet_get_number(sheet, row, column, &value, NULL, NULL) || !(value > 0) ||
            value > PS_MOST_LUMINANCE || (cell[0] == '0' && g_ascii_isdigit(cell[1]))) {
            g_array_set_size(values, before);
            return 0;
        }
        g_array_append_val(values, value);
    }
    return values->len - before;
}

static gboolean
is_title(const PsCells *row)
{
    return row->cells->len == 1 || !g_ascii_isdigit(*ps_cells_get(row, (int)row->cells->len - 1));
}

/* @shape has a letter for each row: "a" for one number, "b" for two. */
static gboolean
choose_numbering(const GString *shape, const GArray *values, PsNumbering *numbering)
{
    guint rows = shape->len, columns = values->len / rows;

    if (g_str_equal(shape->str, "bab") || g_str_equal(shape->str, "cbcbc")) {
        *numbering = values->len == 5 ? PS_NUMBERING_5_BY_ROWS : PS_NUMBERING_13_BY_ROWS;
        return TRUE;
    }
    for (guint row = 0; row < rows; row++) {
        if (shape->str[row] != shape->str[0])
            return FALSE;
    }
    if (counts_up(values, rows, columns))
        return FALSE;
    *numbering = MIN(rows, columns) > 1 ? PS_NUMBERING_GRID
                 : values->len == 5     ? PS_NUMBERING_5
                                        : PS_NUMBERING_13;
    return *numbering != PS_NUMBERING_13 || values->len == 13;
}

static void
take_values(PsOptical *optical, const GArray *values, double factor)
{
    double highest = 0;

    for (guint i = 0; i < values->len; i++) {
        double value = g_array_index(values, double, i);
        PsReading reading = {ps_pattern_for_gray(1), i + 1, PS_NO_LIGHT};

        reading.light.luminance = value * (factor > 0 ? factor : 1);
        g_array_append_val(optical->readings, reading);
        highest = fmax(highest, value);
    }
    optical->is_relative = factor == 0 || (isnan(factor) && (highest == 100 || highest < 2));
    ps_optical_note(optical, optical->is_relative
                                 ? _("The bare numbers were taken as white, in relative units.")
                                 : _("The bare numbers were taken as luminances of white."));
}

gboolean
ps_read_grid(PsOptical *optical, const PsSpreadsheet *sheet)
{
    g_autoptr(GArray) values = g_array_new(FALSE, FALSE, sizeof(double));
    g_autoptr(GString) shape = g_string_new(NULL);
    double factor = ps_luminance_unit_find_above(sheet, 0);
    PsNumbering numbering;

    for (guint i = 0; i < sheet->rows->len; i++) {
        const PsCells *row = sheet->rows->pdata[i];
        guint count = read_row(sheet, row, values);

        if (count == 0 && shape->len == 0 && is_title(row) && i < PS_MOST_CELLS_ACROSS) {
            for (int column = 0; column < (int)row->cells->len; column++)
                factor = fmin(factor, ps_luminance_unit_find(ps_cells_get(row, column)));
            /* Headings over the numbers make it a table of something else. */
            if (row->cells->len > 1 && i + 1 < sheet->rows->len &&
                ((PsCells *)sheet->rows->pdata[i + 1])->cells->len == row->cells->len)
                return FALSE;
        } else if (count == 0 || count > PS_MOST_CELLS_ACROSS ||
                   shape->len == PS_MOST_CELLS_ACROSS) {
            return FALSE;
        } else {
            g_string_append_c(shape, (char)('a' + count - 1));
        }
    }
    if (shape->len == 0 || !choose_numbering(shape, values, &numbering))
        return FALSE;
    if (optical != NULL) {
        optical->numbering = numbering;
        optical->grid_rows = shape->len;
        optical->grid_columns = values->len / shape->len;
        take_values(optical, values, factor);
    }
    return TRUE;
}
