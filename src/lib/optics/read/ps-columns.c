#include "optics/read/ps-columns-private.h"

#include <math.h>
#include <string.h>

#define CD_M2_PER_FOOT_LAMBERT 3.4262591
#define SQUARE_FEET_PER_M2 10.7639104
#define LENGTH_UNITS "mm|px|pixel|\\bcm"

static const struct {
    PsColumn column;
    const char *pattern;
} names[] = {
    {PS_COLUMN_PATTERN, "^((test)?pattern|patch|colou?r|gr[ae]y(level|scale)?|level|stimulus|ire|"
                        "%white)(name|%)?$"},
    {PS_COLUMN_POINT, "^((test|measuring|measurement)?point|pt|position|pos|location|spot)"
                      "(no|nr|num|number|id)?$"},
    {PS_COLUMN_LUMINANCE,
     "^((rel|relative|normali[sz]ed)?(lv|l|lum|luminance|brightness)|"
     "y(?=.)|(?=cd|nit|fl))(in)?(cdm2|cdm|cdsqm|nits?|fl|ftl|rel|relative|%)?$"},
    {PS_COLUMN_U, "^(cie)?u(prime)?$"},
    {PS_COLUMN_V, "^(cie)?v(prime)?$"},
    {PS_COLUMN_DIRECTION, "^(direction|dir|side|axis|plane)$"},
    {PS_COLUMN_ANGLE, "^(viewing)?(angle|theta|θ)(deg|degrees)?$"},
    {PS_COLUMN_CONTRAST, "^(contrast(ratio)?|cr)$"},
    {PS_COLUMN_WAVELENGTH, "^(wavelength(nm)?|nm|lambda|λ)$"},
    {PS_COLUMN_UNIT, "^units?$"},
    {PS_COLUMN_SERIAL, "^(serial|sn|dut|panel|unit(?=[ni]))(no|nr|number|id)?$"},
};

char *
ps_heading_dup_name(const char *heading)
{
    g_autofree char *plain = g_utf8_normalize(heading, -1, G_NORMALIZE_NFKC);
    GString *name = g_string_new(NULL);

    for (const char *at = plain; at != NULL && *at; at = g_utf8_next_char(at)) {
        gunichar c = g_utf8_get_char(at);

        if ((c == '(' || c == '[') && name->len > 0)
            break;
        if (g_unichar_isalnum(c) || c == '%')
            g_string_append_unichar(name, g_unichar_tolower(c));
    }
    return g_string_free(name, FALSE);
}

static gboolean
matches(const char *pattern, const char *text)
{
    return g_regex_match_simple(pattern, text, G_REGEX_CASELESS, 0);
}

#define WORD(pattern) "(?<![a-z])(" pattern ")(?![a-z])"

double
ps_luminance_unit_find(const char *text)
{
    static const struct {
        const char *pattern;
        double cd_m2;
    } units[] = {
        /* A percentage with its number, as in "at 100 % brightness", is a condition. */
        {"(?<!\\d)(?<!\\d )%|relative|normali[sz]ed|arbitrary|[([]v[])]|^v$", 0},
        {WORD("(y|lv?)?rel|norm|a\\.? ?u|arb|lux|lx|counts|[mµu]v|volts?"), 0},
        {WORD("fl(?![-\\d])|ft[-. ]?l|foot[- ]?lamberts?"), CD_M2_PER_FOOT_LAMBERT},
        {"cd ?/ ?(sq ?)?ft", SQUARE_FEET_PER_M2},
        {"cd ?/ ?cm", 1e4},
        {WORD("mcd"), 1e-3},
        {WORD("kcd"), 1e3},
        {"cd ?[/·_ ]? ?(sq ?)?m|(?<!u)nits?(?![a-z])", 1},
    };

    for (gsize i = 0; *text != '\0' && i < G_N_ELEMENTS(units); i++) {
        if (matches(units[i].pattern, text))
            return units[i].cd_m2;
    }
    return NAN;
}

static double
find_stated_unit(const char *line)
{
    return matches("^(luminance )?units?\\b", line) ? ps_luminance_unit_find(line) : NAN;
}

double
ps_luminance_unit_find_above(const PsSpreadsheet *sheet, guint heading)
{
    double unit = NAN;

    for (guint i = 0; isnan(unit) && i < sheet->comments->len; i++)
        unit = find_stated_unit(sheet->comments->pdata[i]);
    for (guint i = 0; isnan(unit) && i < heading; i++) {
        const PsCells *row = sheet->rows->pdata[i];
        g_autofree char *line = g_strjoin(" ", ps_cells_get(row, 0), ps_cells_get(row, 1), NULL);

        unit = find_stated_unit(line);
    }
    return unit;
}

/* Compiled once: every file that is opened has its first rows tried as headings. */
static gboolean
has_name(gsize index, const char *name)
{
    static GRegex *regexes[G_N_ELEMENTS(names)];

    if (g_once_init_enter(&regexes[index]))
        g_once_init_leave(&regexes[index], g_regex_new(names[index].pattern, 0, 0, NULL));
    return g_regex_match(regexes[index], name, 0, NULL);
}

char *
ps_heading_dup_stem(const char *heading)
{
    return g_strstrip(g_strndup(heading, strcspn(heading, "([")));
}

/* The columns headed by one letter, in either case. */
typedef struct {
    int first;
    int last;
    int upper;
    int lower;
} Letter;

static void
notice_letter(Letter letters[3], const char *heading, const char *name, int column)
{
    if (!g_regex_match_simple("^(cie(1931)?|chromaticity|xyz|c|s)?[xyz]$", name, 0, 0) ||
        matches(LENGTH_UNITS, heading))
        return;

    char axis = name[strlen(name) - 1];
    Letter *letter = &letters[axis - 'x'];
    g_autofree char *before_unit = ps_heading_dup_stem(heading);
    int *by_case = strchr(before_unit, axis) != NULL ? &letter->lower : &letter->upper;

    letter->first = letter->first < 0 ? column : letter->first;
    letter->last = column;
    *by_case = *by_case < 0 ? column : *by_case;
}

/* "Y" is luminance and "y" chromaticity, but people also write all headings in one case. Then
 * the company that a letter keeps decides. */
static void
assign_letters(PsColumns *columns, const Letter letters[3])
{
    const Letter *x = &letters[0], *y = &letters[1], *z = &letters[2];
    gboolean has_luminance = columns->index[PS_COLUMN_LUMINANCE] >= 0;

    if (x->first >= 0 && y->first >= 0 &&
        (z->upper >= 0 || (z->lower >= 0 && !has_luminance && y->upper < 0))) {
        for (int i = 0; i < 3; i++)
            columns->index[PS_COLUMN_TRISTIMULUS_X + i] =
                letters[i].upper >= 0 ? letters[i].upper : letters[i].first;
        return;
    }
    if (x->first >= 0) {
        columns->index[PS_COLUMN_X] = x->lower >= 0 ? x->lower : x->first;
        if (y->upper >= 0 && y->lower >= 0)
            columns->index[PS_COLUMN_Y] = y->lower;
        else
            columns->index[PS_COLUMN_Y] = y->first == x->first + 1 ? y->first : y->last;
    }
    if (!has_luminance && y->first != columns->index[PS_COLUMN_Y])
        columns->index[PS_COLUMN_LUMINANCE] = y->first;
    else if (!has_luminance && y->last != columns->index[PS_COLUMN_Y])
        columns->index[PS_COLUMN_LUMINANCE] = y->last;
}

/* As "Lv (before)" and "Lv (after)" are; "Lv (cd/m2)" and "Lv (%)" are one reading. */
static gboolean
are_rivals(const char *taken, const char *other)
{
    g_autofree char *stem = ps_heading_dup_stem(taken), *other_stem = ps_heading_dup_stem(other);

    if (*stem == '\0' || (stem[1] == '\0' ? strcmp : g_ascii_strcasecmp)(stem, other_stem) != 0 ||
        matches(LENGTH_UNITS, other))
        return FALSE;

    double unit = ps_luminance_unit_find(taken), other_unit = ps_luminance_unit_find(other);
    return unit == other_unit || (isnan(unit) && isnan(other_unit));
}

static int
find_repeated(const PsColumns *columns, const PsCells *heading)
{
    /* Beside X, Y and Z in one letter case, a second x and y are the same color again. */
    gboolean has_letters_twice = columns->index[PS_COLUMN_TRISTIMULUS_Z] >= 0;

    for (int column = 0; column < (int)heading->cells->len; column++) {
        const char *text = ps_cells_get(heading, column);
        gboolean is_taken = FALSE, has_rival = FALSE;

        for (PsColumn kind = PS_COLUMN_LUMINANCE; kind <= PS_COLUMN_V; kind++) {
            is_taken |= columns->index[kind] == column;
            has_rival |= columns->index[kind] != column &&
                         are_rivals(ps_cells_get(heading, columns->index[kind]), text);
        }
        if (has_rival && !is_taken && !(has_letters_twice && text[1] == '\0'))
            return column;
    }
    return -1;
}

PsColumns
ps_columns_find(const PsCells *heading)
{
    PsColumns columns;
    Letter letters[3];
    int *index = columns.index;

    memset(index, -1, sizeof columns.index);
    memset(letters, -1, sizeof letters);
    for (int column = 0; column < (int)heading->cells->len; column++) {
        const char *text = ps_cells_get(heading, column);
        g_autofree char *name = ps_heading_dup_name(text);

        if (*name == '\0' || g_ascii_isdigit(*name))
            continue;
        notice_letter(letters, text, name, column);
        for (gsize i = 0; i < G_N_ELEMENTS(names); i++) {
            if (index[names[i].column] < 0 && has_name(i, name))
                index[names[i].column] = column;
        }
    }
    assign_letters(&columns, letters);
    if (index[PS_COLUMN_LUMINANCE] < 0)
        index[PS_COLUMN_LUMINANCE] = index[PS_COLUMN_TRISTIMULUS_Y];
    columns.repeated = find_repeated(&columns, heading);
    columns.cd_m2_per_unit =
        ps_luminance_unit_find(ps_cells_get(heading, index[PS_COLUMN_LUMINANCE]));
    columns.levels_are_percent =
        matches("%|\\bire", ps_cells_get(heading, index[PS_COLUMN_PATTERN]));
    return columns;
}
