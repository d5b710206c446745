/* Decides which of a line's cells are its minimum, typical and maximum values. */
#include "datasheet/ps-import-private.h"

#include <math.h>
#include <string.h>

/* In widths of a column. Further off, a cell may be merged with its neighbour. */
#define FURTHEST_OFF_COLUMN 0.38
#define WIDEST_VALUE 1.6
#define STACKED_ROWS 2

static gboolean
is_number_or_blank(const Value *value)
{
    return value->kind == VALUE_NUMBER || value->kind == VALUE_BLANK;
}

static void
set_value(Row *row, Bound bound, Value value, const Cell *cell)
{
    row->values[bound] = value;
    row->has_odd_number |= value.kind == VALUE_OTHER && strpbrk(cell->text, "0123456789") != NULL;
    if (row->place.page > 0)
        ps_page_box_include(&row->place.box, &cell->box);
}

/* Columns may be centred, or aligned to either side. */
static double
distance_to_column(const PsPageBox *cell, const PsPageBox *title)
{
    return MIN(fabs(box_center_x(cell) - box_center_x(title)),
               MIN(fabs(cell->left - title->left), fabs(cell->right - title->right)));
}

static int
find_column(const Columns *columns, const Cell *cell)
{
    guint best = 0;

    for (guint i = 1; i < columns->count; i++) {
        if (distance_to_column(&cell->box, &columns->boxes[i]) <
            distance_to_column(&cell->box, &columns->boxes[best]))
            best = i;
    }
    if (distance_to_column(&cell->box, &columns->boxes[best]) >
            FURTHEST_OFF_COLUMN * columns->pitch ||
        cell->box.right - cell->box.left > WIDEST_VALUE * columns->pitch)
        return -1;
    return (int)best;
}

/* Cuts "80 85" into exactly @count values. */
static gboolean
split_cell(const Cell *cell, Value *values, guint count)
{
    g_auto(GStrv) words = g_strsplit(cell->text, " ", (int)count + 1);

    if (g_strv_length(words) != count)
        return FALSE;
    for (guint i = 0; i < count; i++) {
        values[i] = ps_value_parse(words[i]);
        if (!is_number_or_blank(&values[i]))
            return FALSE;
    }
    return TRUE;
}

static void
find_unit_cell(const Columns *columns, TableLine *line, guint after_values)
{
    const Line *text = line->line;
    gboolean has_column = columns->unit_box.right > 0 &&
                          (text->layout == LAYOUT_PAGE || text->layout == LAYOUT_TABBED);

    for (guint i = line->first_label_cell; i < text->n_cells && line->unit == NULL; i++) {
        const Cell *cell = &text->cells[i];
        gboolean is_in_column = has_column && boxes_share_columns(&cell->box, &columns->unit_box);

        if (cell->box.left > columns->right || (i >= line->end_label_cell && i < after_values))
            continue;
        if (is_in_column
                ? !ps_term_matches("blank", cell->text) && strlen(cell->text) < 24
                : (i == after_values || *cell->text == '[') && ps_vocabulary_is_unit(cell->text))
            line->unit = cell;
    }
}

/* FALSE if the cells are not where the columns are, so that nothing can be trusted. */
static gboolean
read_by_position(const Columns *columns, const TableLine *line, guint end, Row *row, Row *second)
{
    guint stacked = 0, single = 0;

    for (guint i = line->end_label_cell; i < end; i++) {
        const Cell *cell = &line->line->cells[i];
        int column = find_column(columns, cell);
        Value value = ps_value_parse(cell->text), parts[N_BOUNDS];

        if (column < 0 && split_cell(cell, parts, columns->count)) {
            for (guint k = 0; k < columns->count; k++)
                set_value(row, columns->bounds[k], parts[k], cell);
        } else if (column < 0) {
            if (value.kind == VALUE_NUMBER)
                return FALSE;
        } else if (row->values[columns->bounds[column]].kind != VALUE_ABSENT ||
                   (value.kind == VALUE_OTHER && ps_term_matches("stray-unit", cell->text))) {
            return FALSE;
        } else if (value.kind == VALUE_OTHER && columns->layout == LAYOUT_TABBED &&
                   split_cell(cell, parts, STACKED_ROWS)) {
            set_value(row, columns->bounds[column], parts[0], cell);
            set_value(second, columns->bounds[column], parts[1], cell);
            stacked++;
        } else {
            set_value(row, columns->bounds[column], value, cell);
            single += value.kind == VALUE_NUMBER;
        }
    }
    return stacked == 0 || single == 0;
}

static gboolean
counts_as_value(const Cell *cell)
{
    Value value = ps_value_parse(cell->text);

    return is_number_or_blank(&value) && !ps_term_matches("note-mark", cell->text);
}

static gboolean
is_blank(const Cell *cell)
{
    return ps_term_matches("blank", cell->text);
}

/* With no positions, only a run with one value for each column says which is which. A dash for the
 * symbol may come before the run, and one for the unit after three numbers. */
static gboolean
read_by_count(const Columns *columns, TableLine *line, Row *row, guint *after_values)
{
    const Line *text = line->line;

    for (guint first = 0, end; first < text->n_cells; first = end + 1) {
        for (end = first; end < text->n_cells && counts_as_value(&text->cells[end]);)
            end++;
        if (end - first < columns->count)
            continue;

        guint start = first, numbers = 0;
        while (end - start > columns->count && is_blank(&text->cells[start]))
            start++;
        while (start + numbers < end && !is_blank(&text->cells[start + numbers]))
            numbers++;
        gboolean ends_at_unit = end < text->n_cells && ps_vocabulary_is_unit(text->cells[end].text);
        if (numbers != columns->count && end - first != columns->count &&
            !(ends_at_unit && end - start == columns->count))
            return FALSE;
        for (guint i = 0; i < columns->count; i++)
            set_value(row, columns->bounds[i], ps_value_parse(text->cells[start + i].text),
                      &text->cells[start + i]);
        line->end_label_cell = first;
        *after_values = start + columns->count;
        return TRUE;
    }
    return FALSE;
}

/* Cells of two lines come out of some tools a column at a time, one value to a line. */
static gboolean
read_stack(const Columns *columns, TableLine *lines, guint count, Row *row, Row *second)
{
    guint length = 0;

    while (length < count && lines[length].line->n_cells == 1 &&
           counts_as_value(lines[length].line->cells))
        length++;
    if (length != STACKED_ROWS * columns->count)
        return FALSE;
    for (guint i = 0; i < length; i++)
        set_value(i % STACKED_ROWS ? second : row, columns->bounds[i / STACKED_ROWS],
                  ps_value_parse(lines[i].line->text), lines[i].line->cells);
    return TRUE;
}

/* Marks the label, and gives the cell after the value columns. */
static guint
find_zones(const Columns *columns, TableLine *line)
{
    const Line *text = line->line;
    double left = box_center_x(&columns->boxes[0]) - columns->pitch / 2;
    double right = box_center_x(&columns->boxes[columns->count - 1]) + columns->pitch / 2;
    guint i = 0;

    while (i < text->n_cells && box_center_x(&text->cells[i].box) < columns->left)
        i++;
    line->first_label_cell = i;
    while (i < text->n_cells && box_center_x(&text->cells[i].box) < left)
        i++;
    line->end_label_cell = i;
    while (i < text->n_cells && box_center_x(&text->cells[i].box) < right)
        i++;
    return i;
}

/* A number where the label ends or the unit belongs: these are the columns of another table. */
static gboolean
is_shifted(const Columns *columns, const TableLine *line, guint after_values)
{
    const Cell *cells = line->line->cells;

    if (after_values == line->end_label_cell)
        return FALSE;
    if (line->end_label_cell > line->first_label_cell + 1 &&
        ps_term_matches("plain-number", cells[line->end_label_cell - 1].text))
        return TRUE;
    return after_values < line->line->n_cells &&
           boxes_share_columns(&cells[after_values].box, &columns->unit_box) &&
           ps_term_matches("plain-number", cells[after_values].text);
}

static gboolean
is_row(const TableLine *line, const Row *row)
{
    for (int bound = 0; bound < N_BOUNDS; bound++) {
        if (is_number_or_blank(&row->values[bound]))
            return TRUE;
    }
    return line->line->layout == LAYOUT_TABBED ||
           (line->end_label_cell > line->first_label_cell &&
            ps_term_matches("lone-interval", line->line->cells[line->first_label_cell].text));
}

guint
ps_table_read_line(const Columns *columns, TableLine *lines, guint index, guint count, guint table,
                   GPtrArray *rows)
{
    TableLine *line = &lines[index];
    Row *row = ps_row_new(line->line, table), *second = ps_row_new(line->line, table);
    guint used = 1, after_values = line->line->n_cells;
    gboolean is_sound = TRUE;

    if (line->line->layout != columns->layout)
        line->end_label_cell = 0;
    else if (columns->layout == LAYOUT_FLOW) {
        line->end_label_cell = line->line->n_cells;
        if (read_stack(columns, line, count - index, row, second)) {
            line->end_label_cell = 0;
            used = STACKED_ROWS * columns->count;
        } else {
            read_by_count(columns, line, row, &after_values);
        }
    } else if (columns->layout != LAYOUT_ALIGNED || isfinite(columns->left) ||
               isfinite(columns->right) || !read_by_count(columns, line, row, &after_values)) {
        after_values = find_zones(columns, line);
        is_sound = !is_shifted(columns, line, after_values) &&
                   read_by_position(columns, line, after_values, row, second);
    }
    if (line->line->layout == columns->layout)
        find_unit_cell(columns, line, after_values);

    line->row = !is_sound || is_row(line, row) ? row : NULL;
    row->is_misaligned = !is_sound;
    if (!is_sound)
        memset(row->values, 0, sizeof row->values);
    if (line->row != NULL)
        g_ptr_array_add(rows, g_steal_pointer(&row));
    second->is_stacked = TRUE;
    if (is_sound && line->row != NULL && ps_row_has_number(second))
        g_ptr_array_add(rows, g_steal_pointer(&second));
    g_free(row);
    g_free(second);
    return used;
}
