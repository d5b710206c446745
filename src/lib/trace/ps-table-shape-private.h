#pragma once

#include "trace/ps-table-private.h"
#include "trace/ps-trace-read-private.h"

#include <string.h>

#define MOST_COLUMNS (MOST_CHANNELS + 1)

typedef struct {
    gsize offset;
    guint number;
    guint count;   /* of cells */
    char **cells;  /* trimmed */
    char *pattern; /* a letter a cell: n for a number, t for text, a space for neither */
    double *values;
} Line;

typedef struct {
    GPtrArray *lines;    /* the table's first few hundred */
    const char *pattern; /* of the data rows */
    char separator;
    guint first_row; /* the data rows among the lines */
    guint end_row;
} Shape;

static inline const Line *
ps_shape_get_line(const Shape *shape, guint index)
{
    return shape->lines->pdata[index];
}

static inline const char *
ps_line_get_cell(const Line *line, guint column)
{
    return line != NULL && column < line->count ? line->cells[column] : "";
}

static inline char
ps_pattern_get_letter(const char *pattern, guint column)
{
    return column < strlen(pattern) ? pattern[column] : ' ';
}

/* FALSE when there are not two rows of numbers. */
gboolean ps_shape_find(Shape *shape, const char *text, gsize size, gboolean is_cut,
                       TableRules rules);
/* A row with text in it between the header and the first run of rows; or NULL. */
const Line *ps_shape_find_damaged_start(const Shape *shape);
void ps_shape_clear(Shape *shape);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Shape, ps_shape_clear)
