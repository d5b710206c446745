/* A small table of text cells, from delimited text or a workbook. */
#pragma once

#include <glib.h>

#define PS_SPREADSHEET_MOST_ROWS 20000
#define PS_SPREADSHEET_MOST_COLUMNS 1100

typedef struct {
    guint line;       /* in the file, or the row's number in the workbook */
    GPtrArray *cells; /* trimmed, with the empty ones at the end left off; never none */
} PsCells;

typedef struct {
    GPtrArray *rows;     /* of PsCells, without the empty ones */
    GPtrArray *comments; /* the rows such as "# text" and "#name: text", without the "#" */
    gboolean has_decimal_comma;
    gboolean has_decimal_point;
    gboolean has_sure_decimal_point; /* unlike that of "1.250" */
    gboolean is_split_at_spaces;
} PsSpreadsheet;

PsSpreadsheet *ps_spreadsheet_new(void);
void ps_spreadsheet_free(PsSpreadsheet *sheet);

/* Takes @cells, a list that frees its strings. */
gboolean ps_spreadsheet_add_row(PsSpreadsheet *sheet, guint line, GPtrArray *cells, GError **error);

/* Finds the separator by itself. */
PsSpreadsheet *ps_spreadsheet_parse(const char *text, GError **error);

/* The worksheets of an .xlsx file, as a list of PsSpreadsheet. */
GPtrArray *ps_spreadsheet_read_workbook(GBytes *contents, GError **error);

/* "" for a @column that is negative or past the end. */
const char *ps_cells_get(const PsCells *row, int column);

/* NAN for an empty cell, or a mark for one such as "-". What follows the number goes to *@unit,
 * and is an error if @unit is NULL. Errors name the line. */
gboolean ps_spreadsheet_get_number(const PsSpreadsheet *sheet, const PsCells *row, int column,
                                   double *value, const char **unit, GError **error);

/* Puts "line N: " before the error, and returns FALSE. */
gboolean ps_cells_blame(const PsCells *row, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(PsSpreadsheet, ps_spreadsheet_free)
