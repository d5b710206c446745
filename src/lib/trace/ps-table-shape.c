/* Finds the block of numbers in a table, without knowing what any of them means. */
#include "trace/ps-table-shape-private.h"

#include <string.h>

#define MOST_LINES 600
#define ROWS_IN_A_RUN 3

static void
line_free(gpointer data)
{
    Line *line = data;

    g_strfreev(line->cells);
    g_free(line->pattern);
    g_free(line->values);
    g_free(line);
}

static Line *
split_line(const char *start, const char *end, char separator, TableRules rules)
{
    static const char letters[] = {
        [CELL_EMPTY] = ' ', [CELL_NUMBER] = 'n',       [CELL_TIME] = 'n',
        [CELL_DATE] = 'n',  [CELL_OUT_OF_RANGE] = 'n', [CELL_TEXT] = 't'};
    g_autoptr(GStrvBuilder) cells = g_strv_builder_new();
    GString *pattern = g_string_new(NULL);
    GArray *values = g_array_new(FALSE, FALSE, sizeof(double));
    Line *line = g_new0(Line, 1);

    for (const char *c = start; c <= end && pattern->len <= 2 * MOST_COLUMNS;) {
        const char *cell_end = ps_cell_find_end(c, end, separator);
        g_autofree char *raw = g_strndup(c, cell_end - c);
        g_autofree char *text = g_utf8_validate(raw, -1, NULL)
                                    ? g_strdup(raw)
                                    : g_convert(raw, -1, "UTF-8", "ISO-8859-1", NULL, NULL, NULL);
        double value = 0;
        CellKind kind = ps_cell_parse(c, cell_end, 0, &value);

        if (kind == CELL_OUT_OF_RANGE && rules == TABLE_RULES_FIRST) {
            kind = CELL_EMPTY;
            value = 0;
        }
        g_string_append_c(pattern, letters[kind]);
        g_array_append_val(values, value);
        g_strv_builder_add(cells, g_strstrip(g_strdelimit(text, "\"", ' ')));
        c = cell_end + 1;
    }
    line->count = pattern->len;
    line->cells = g_strv_builder_end(cells);
    line->pattern = g_strchomp(g_string_free(pattern, FALSE));
    line->values = (double *)(gpointer)g_array_free(values, FALSE);
    return line;
}

/* Blank lines are left out. */
static GPtrArray *
split_lines(const char *text, gsize size, gboolean is_cut, char separator, TableRules rules)
{
    GPtrArray *lines = g_ptr_array_new_with_free_func(line_free);
    const char *start = text + (g_str_has_prefix(text, "\xef\xbb\xbf") ? 3 : 0);

    for (guint number = 1; start < text + size && lines->len < MOST_LINES; number++) {
        const char *end = memchr(start, '\n', text + size - start);

        if (end == NULL && is_cut)
            break;
        end = end ? end : text + size;

        Line *line = split_line(start, end, separator, rules);
        line->offset = start - text;
        line->number = number;
        if (*line->pattern)
            g_ptr_array_add(lines, line);
        else
            line_free(line);
        start = end + 1;
    }
    return lines;
}

/* The commonest pattern that has a number in it. */
static const char *
find_usual_pattern(const GPtrArray *lines, guint *count)
{
    g_autoptr(GHashTable) counts = g_hash_table_new(g_str_hash, g_str_equal);
    const char *usual = "";

    *count = 0;
    for (guint i = 0; i < lines->len; i++) {
        char *pattern = ((Line *)lines->pdata[i])->pattern;
        /* "Name,value" lines of a preamble can outnumber the rows of a short table. */
        guint weight = *pattern == 't' ? 1 : 4;
        guint seen = GPOINTER_TO_UINT(g_hash_table_lookup(counts, pattern)) + weight;

        g_hash_table_insert(counts, pattern, GUINT_TO_POINTER(seen));
        if (seen >= *count && strchr(pattern, 'n') != NULL) {
            *count = seen;
            usual = pattern;
        }
    }
    return usual;
}

static gboolean
fits(const Line *line, const char *usual)
{
    gsize length = strlen(line->pattern), first = strcspn(usual, "n");

    for (gsize i = 0; usual[i] && i < length; i++) {
        if (usual[i] == 'n' && line->pattern[i] == 't')
            return FALSE;
    }
    return first < length && line->pattern[first] == 'n';
}

static double
share_of_numbers(const char *pattern)
{
    double numbers = 0, others = 0;

    for (; *pattern; pattern++) {
        numbers += *pattern == 'n';
        others += *pattern == 't';
    }
    return numbers < 2 ? numbers / (2 + others) : numbers / (numbers + others / 4);
}

/* The start of the first run of rows. A lone numeric line before it belongs to the preamble, and so
 * do settings with a number for each channel, of which none is quite like a row. */
static guint
find_first_row(const Shape *shape)
{
    guint run = 0, i = 0;
    gboolean has_usual = FALSE;

    for (; i < shape->lines->len && (run < ROWS_IN_A_RUN || !has_usual); i++) {
        const Line *line = shape->lines->pdata[i];
        gboolean follows_a_gap =
            i > 0 && ((Line *)shape->lines->pdata[i - 1])->number + 1 < line->number;

        run = !fits(line, shape->pattern) ? 0 : follows_a_gap && !has_usual ? 1 : run + 1;
        has_usual = run > 0 && (has_usual || g_str_equal(line->pattern, shape->pattern));
    }
    return i - run;
}

gboolean
ps_shape_find(Shape *shape, const char *text, gsize size, gboolean is_cut, TableRules rules)
{
    double best_score = 0;

    /* On a tie the earlier wins: where there are semicolons, commas are decimal marks. */
    for (const char *separator = "\t;|, "; *separator; separator++) {
        g_autoptr(GPtrArray) lines = split_lines(text, size, is_cut, *separator, rules);
        guint count;
        const char *pattern = find_usual_pattern(lines, &count);
        double score = share_of_numbers(pattern) * (count * 2 > lines->len ? 1 : 0.3);

        if (score <= best_score)
            continue;
        best_score = score;
        g_clear_pointer(&shape->lines, g_ptr_array_unref);
        *shape = (Shape){g_steal_pointer(&lines), pattern, *separator};
    }
    if (shape->lines == NULL)
        return FALSE;
    shape->first_row = shape->end_row = find_first_row(shape);
    while (shape->end_row < shape->lines->len &&
           fits(shape->lines->pdata[shape->end_row], shape->pattern))
        shape->end_row++;
    return shape->end_row - shape->first_row >= 2;
}

const Line *
ps_shape_find_damaged_start(const Shape *shape)
{
    const Line *damaged = NULL;
    gsize first = strcspn(shape->pattern, "n");

    for (guint i = shape->first_row; i > 0; i--) {
        const Line *line = shape->lines->pdata[i - 1];

        if (strlen(line->pattern) != strlen(shape->pattern))
            return NULL;

        if (line->pattern[first] != 'n')
            return damaged;
        damaged = fits(line, shape->pattern) ? damaged : line;
    }
    return NULL;
}

void
ps_shape_clear(Shape *shape)
{
    g_clear_pointer(&shape->lines, g_ptr_array_unref);
}
