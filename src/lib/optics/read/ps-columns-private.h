/* What the headings of a table of readings mean. */
#pragma once

#include "optics/read/ps-spreadsheet-private.h"

typedef enum {
    PS_COLUMN_PATTERN,
    PS_COLUMN_POINT,
    PS_COLUMN_LUMINANCE,
    PS_COLUMN_X,
    PS_COLUMN_Y,
    PS_COLUMN_U,
    PS_COLUMN_V,
    PS_COLUMN_TRISTIMULUS_X,
    PS_COLUMN_TRISTIMULUS_Y,
    PS_COLUMN_TRISTIMULUS_Z,
    PS_COLUMN_DIRECTION,
    PS_COLUMN_ANGLE,
    PS_COLUMN_CONTRAST,
    PS_COLUMN_WAVELENGTH,
    PS_COLUMN_UNIT, /* of luminance, or the unit under test */
    PS_COLUMN_SERIAL,
} PsColumn;
#define PS_N_COLUMNS (PS_COLUMN_SERIAL + 1)

typedef struct {
    int index[PS_N_COLUMNS]; /* -1 when absent */
    double cd_m2_per_unit;   /* NAN when no unit is named, 0 for a relative one */
    gboolean levels_are_percent;
    int repeated; /* a second column of a luminance or coordinate, or -1 */
} PsColumns;

PsColumns ps_columns_find(const PsCells *heading);

/* Lower case letters, digits and "%" only, up to any bracket: "Lv (cd/m²)" gives "lv". */
char *ps_heading_dup_name(const char *heading);
/* The same part as it is written: "Lv". */
char *ps_heading_dup_stem(const char *heading);

/* As PsColumns.cd_m2_per_unit, for a heading or the text after a number. */
double ps_luminance_unit_find(const char *text);
/* The same for a line such as "Unit: fL" among the comments, or above row @heading. */
double ps_luminance_unit_find_above(const PsSpreadsheet *sheet, guint heading);
