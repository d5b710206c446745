#include "optics/read/ps-spreadsheet-private.h"

#include "base/ps-error.h"
#include "base/ps-text.h"
#include "base/ps-units.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

#define LINES_TO_SAMPLE 60

static void
row_free(gpointer data)
{
    g_ptr_array_unref(((PsCells *)data)->cells);
    g_free(data);
}

PsSpreadsheet *
ps_spreadsheet_new(void)
{
    PsSpreadsheet *sheet = g_new0(PsSpreadsheet, 1);

    sheet->rows = g_ptr_array_new_with_free_func(row_free);
    sheet->comments = g_ptr_array_new_with_free_func(g_free);
    return sheet;
}

void
ps_spreadsheet_free(PsSpreadsheet *sheet)
{
    g_ptr_array_unref(sheet->rows);
    g_ptr_array_unref(sheet->comments);
    g_free(sheet);
}

/* What follows "1.250" for a @mark of ".", which may mark thousands; NULL if @cell starts
 * otherwise. */
static const char *
skip_thousands(const char *cell, char mark)
{
    static const char digits[] = "0123456789";
    gsize whole = strspn(cell, digits);

    return whole >= 1 && whole <= 3 && *cell != '0' && cell[whole] == mark &&
                   strspn(cell + whole + 1, digits) == 3
               ? cell + whole + 4
               : NULL;
}

/* Not the heading "#", "#N/A" or "#3". */
static gboolean
is_comment(const char *text)
{
    return *text == '#' &&
           (text[1] == ' ' || (g_ascii_isalpha(text[1]) && text[strcspn(text, ":\n")] == ':'));
}

static void
notice_decimal_mark(PsSpreadsheet *sheet, const char *cell)
{
    const char *rest;
    double value;

    if (!ps_parse_number(cell, &value, &rest, NULL) || *rest != '\0')
        return;
    sheet->has_decimal_comma |= strchr(cell, ',') != NULL;
    sheet->has_decimal_point |= strchr(cell, '.') != NULL;
    sheet->has_sure_decimal_point |= strchr(cell, '.') != NULL && skip_thousands(cell, '.') == NULL;
}

gboolean
ps_spreadsheet_add_row(PsSpreadsheet *sheet, guint line, GPtrArray *cells, GError **error)
{
    g_autoptr(GPtrArray) owned = cells;

    for (guint i = 0; i < cells->len; i++)
        notice_decimal_mark(sheet, g_strstrip(cells->pdata[i]));
    while (cells->len > 0 && *(char *)cells->pdata[cells->len - 1] == '\0')
        g_ptr_array_remove_index(cells, cells->len - 1);
    if (cells->len > PS_SPREADSHEET_MOST_COLUMNS ||
        sheet->rows->len + sheet->comments->len >= PS_SPREADSHEET_MOST_ROWS)
        return ps_fail(error, PS_ERROR_TOO_LARGE,
                       _("a table of readings may have %d rows and %d columns"),
                       PS_SPREADSHEET_MOST_ROWS, PS_SPREADSHEET_MOST_COLUMNS);
    if (cells->len > 0 && is_comment(cells->pdata[0])) {
        g_ptr_array_add(cells, NULL);
        g_autofree char *whole = g_strjoinv("; ", (char **)cells->pdata);

        g_ptr_array_add(sheet->comments, g_strdup(g_strchug(whole + 1)));
    } else if (cells->len > 0 && !g_str_has_prefix(cells->pdata[0], "```")) {
        PsCells *row = g_new(PsCells, 1);

        *row = (PsCells){line, g_steal_pointer(&owned)};
        g_ptr_array_add(sheet->rows, row);
    }
    return TRUE;
}

/* The first of the separators that most lines have. The comma comes late because it may be a
 * decimal mark, as it is in "201,5 198,2". */
static char
choose_separator(const char *text)
{
    static const char separators[] = "\t;|,";
    guint counts[sizeof separators] = {0}, lines = 0, spaced = 0;

    if (g_ascii_strncasecmp(text, "sep=", 4) == 0 && text[4] != '\0' && text[5] == '\n')
        return text[4];
    for (const char *line = text; *line && lines < LINES_TO_SAMPLE;) {
        gsize length = strcspn(line, "\n");

        if (line[*line == '"'] != '#' && strcspn(line, "0123456789") < length) {
            g_autofree char *copy = g_strndup(line, MIN(length, 1024));

            lines++;
            for (gsize i = 0; separators[i]; i++)
                counts[i] += strchr(copy, separators[i]) != NULL;
            spaced += g_regex_match_simple("^ *(\\w+ +)*\\d+,\\d+( +\\d[\\d,]*)* *$", copy, 0, 0) &&
                      strchr(g_strstrip(copy), ' ') != NULL;
        }
        line += length + (line[length] == '\n');
    }
    for (gsize i = 0; separators[i]; i++) {
        if (counts[i] * 2 >= lines && counts[i] > 0 && (separators[i] != ',' || spaced == 0))
            return separators[i];
    }
    return lines == 0 ? ',' : ' ';
}

/* Reads one cell, and leaves *@cursor on what ends it. */
static char *
cut_cell(const char **cursor, char separator, guint *line)
{
    const char *at = *cursor + strspn(*cursor, " ");
    GString *cell = g_string_new(NULL);

    if (*at == '"' && strchr(at + 1, '"') != NULL) {
        for (at++; *at && (*at != '"' || *++at == '"'); at++) {
            *line += *at == '\n';
            g_string_append_c(cell, *at == '\n' ? ' ' : *at);
        }
    }
    for (; *at && *at != separator && *at != '\n'; at++)
        g_string_append_c(cell, *at);
    *cursor = at;
    return g_string_free(cell, FALSE);
}

PsSpreadsheet *
ps_spreadsheet_parse(const char *text, GError **error)
{
    g_autoptr(PsSpreadsheet) sheet = ps_spreadsheet_new();
    char separator = choose_separator(text);
    guint line = 1;

    sheet->is_split_at_spaces = separator == ' ';
    for (const char *at = text; *at; line++) {
        GPtrArray *cells = g_ptr_array_new_with_free_func(g_free);
        gboolean is_prose = separator == ' ' && is_comment(at);
        guint first_line = line;

        do
            g_ptr_array_add(cells, cut_cell(&at, is_prose ? '\n' : separator, &line));
        while (*at && *at++ == separator && cells->len <= 16 * PS_SPREADSHEET_MOST_COLUMNS);
        if (!ps_spreadsheet_add_row(sheet, first_line, cells, error))
            return NULL;
    }
    return g_steal_pointer(&sheet);
}

const char *
ps_cells_get(const PsCells *row, int column)
{
    return column >= 0 && (guint)column < row->cells->len ? row->cells->pdata[column] : "";
}

gboolean
ps_cells_blame(const PsCells *row, GError **error)
{
    g_prefix_error(error, _("line %u: "), row->line);
    return FALSE;
}

gboolean
ps_spreadsheet_get_number(const PsSpreadsheet *sheet, const PsCells *row, int column, double *value,
                          const char **unit, GError **error)
{
    static const char *const blanks[] = {"",  "-",   "--", "---",  "–",
                                         "—", "n/a", "na", "#n/a", "nan"};
    const char *cell = ps_cells_get(row, column), *after_group = skip_thousands(cell, '.'), *rest;
    g_autofree char *text = g_strdup(cell);
    char *comma = strchr(text, ',');

    *value = NAN;
    if (unit != NULL)
        *unit = "";
    if (ps_text_lookup(cell, blanks, G_N_ELEMENTS(blanks)) >= 0)
        return TRUE;
    /* The other cells settle what "1,125" means. */
    if (skip_thousands(cell, ' ') != NULL) {
        char *space = strchr(text, ' ');

        memmove(space, space + 1, strlen(space));
    } else if (after_group != NULL && *after_group == ',') {
        char *point = strchr(text, '.');

        *comma = '.';
        memmove(point, point + 1, strlen(point));
    } else if (after_group != NULL && sheet->has_decimal_comma && !sheet->has_sure_decimal_point)
        return ps_fail(error, PS_ERROR_AMBIGUOUS,
                       _("the point in “%s” could mark decimals or thousands, as other cells have "
                         "decimal commas; leave it out, or use one mark throughout"),
                       cell) ||
               ps_cells_blame(row, error);
    else if (comma != NULL && sheet->has_decimal_comma && !sheet->has_decimal_point)
        *comma = '.';
    else if (comma != NULL && !sheet->has_decimal_comma &&
             g_regex_match_simple(sheet->has_decimal_point ? "^[1-9]\\d{0,2},\\d{3}(\\D|$)"
                                                           : "^[1-9]\\d{0,2},\\d{3}\\.",
                                  text, 0, 0))
        memmove(comma, comma + 1, strlen(comma));
    if (!ps_parse_number(text, value, &rest, error))
        return ps_cells_blame(row, error);
    if (unit != NULL)
        *unit = cell + strlen(cell) - strlen(rest);
    return unit != NULL || *rest == '\0' ||
           ps_fail(error, PS_ERROR_INVALID, _("“%s” is not a number"), cell) ||
           ps_cells_blame(row, error);
}
