/* The words above a table's rows. */
#pragma once

#include "trace/ps-table-shape-private.h"

typedef struct {
    char *name;
    const char *unit; /* "s", "V", "A", or "" when none is given */
    double scale;
} Heading;

/* Sets the unit and the scale, if @text is a unit. */
gboolean ps_heading_parse_unit(const char *text, Heading *heading);
gboolean ps_heading_names_time(const Heading *heading);
gboolean ps_heading_names_index(const Heading *heading);

/* A Heading for each column. */
GArray *ps_header_read_headings(const Shape *shape);
/* The line that they are written on; or NULL. */
const Line *ps_header_find_names(const Shape *shape);
/* The name of channel @number, which is in @column under @heading. */
char *ps_header_name_channel(const Shape *shape, const char *heading, guint column, guint number);

/* The value that goes with the pattern @key in the preamble: after it in its cell, beside it, or
 * below it. NULL, or NAN, when there is none. */
char *ps_header_find_setting(const Shape *shape, const char *key, guint column_hint);
double ps_header_find_quantity(const Shape *shape, const char *key, const char *unit);

/* A row that was taken for part of the header because of the text in it; or NULL. */
const Line *ps_header_find_damaged_row(const Shape *shape);
/* Whether line @index, which is above the rows, could as well be one of them. */
gboolean ps_header_may_be_row(const Shape *shape, guint index);
