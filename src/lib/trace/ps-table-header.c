/* Reads the words above a table's rows: headings, units, and the settings of its preamble. */
#include "trace/ps-table-header-private.h"

#include "base/ps-units.h"

#include <math.h>
#include <string.h>

#define PLACEHOLDER_NAMES                                                                          \
    "^(logic|waveform data,?|.*=.*|.*:.*:.*|(meta )?sampl\\w* ?rate.*|units?:.*)$"
#define TIME_NAMES                                                                                 \
    "^(relative |elapsed "                                                                         \
    ")?(t|x|x-axis|time\\w*|zeit|temps|tiempo|tempo|время|时间|時間|时刻|時刻|시간)$"
#define NO_UNIT "^[(\\[]?(|-+|–|—|n/?a|none|a\\.? ?u\\.?|bool|digital)[)\\]]?$"
#define INDEX_NAMES                                                                                \
    "^(#|n|no\\.?|nr\\.?|id|idx|index|row|points?|samples?( ?(no\\.?|number|index))?|sequence)$"

static gboolean
matches(const char *pattern, const char *text)
{
    return g_regex_match_simple(pattern, text, G_REGEX_CASELESS, 0);
}

gboolean
ps_heading_names_time(const Heading *heading)
{
    return *heading->unit == 's' || matches(TIME_NAMES, heading->name);
}

gboolean
ps_heading_names_index(const Heading *heading)
{
    return matches(INDEX_NAMES, heading->name);
}

gboolean
ps_heading_parse_unit(const char *text, Heading *heading)
{
    static const char *const words[][2] = {{"^(s|sec(ond)?s?|sek|с|сек|秒|초)$", "s"},
                                           {"^(milli(s|secs?|seconds?)|мс|毫秒|ミリ秒)$", "ms"},
                                           {"^(micro(s|secs?|seconds?)|usecs?|мкс|微秒)$", "us"},
                                           {"^(nano(s|secs?|seconds?)|nsecs?|нс|纳秒)$", "ns"},
                                           {"^(volts?|voltage|В)$", "V"},
                                           {"^(millivolts?|мВ)$", "mV"},
                                           {"^amp(ere)?s?$", "A"}};
    static const char *const bases[] = {"s", "V", "A"};
    g_autofree char *copy = g_strdelimit(g_strdup(text), "()[]", ' ');
    const char *unit = g_strstrip(matches("^ *units? *:", copy) ? strchr(copy, ':') + 1 : copy);

    for (gsize i = 0; i < G_N_ELEMENTS(words); i++)
        unit = matches(words[i][0], unit) ? words[i][1] : unit;
    for (gsize i = 0; i < G_N_ELEMENTS(bases); i++) {
        if (ps_convert_unit(1, unit, bases[i], &heading->scale)) {
            heading->unit = bases[i];
            return TRUE;
        }
    }
    return FALSE;
}

/* "CH1 (mV)", "Time[s]", "C1 in V", "t/ms", "vdd_V" and "CH1V"; but "Channel A" is only a name. */
static Heading
parse_heading(const char *text)
{
    g_autoptr(GRegex) regex =
        g_regex_new("^[#;%\\s]*(?|(.*?)\\s*[(\\[（]\\s*([^)\\]）]+)[)\\]）]|(.*?)\\s*\\bin "
                    "(\\S+)|(.+)(?:/|_)([munµ]?[sVv]|[munµ]A)|(CH\\d+)([VA])"
                    "|((?i:time|t|zeit))[ "
                    "_,-]*((?i:[munµ]s|[mun]?secs?|(?:milli|micro|nano)\\w+))|()((?i:millis|micros|"
                    "(?:milli|micro|nano)?seconds?)))$",
                    0, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    Heading heading = {NULL, "", 1};

    if (g_regex_match(regex, text, 0, &match)) {
        g_autofree char *unit = g_match_info_fetch(match, 2);

        if (ps_heading_parse_unit(unit, &heading))
            heading.name = g_match_info_fetch(match, 1);
    }
    heading.name = g_strstrip(heading.name ? heading.name : g_strdup(text + strspn(text, "#;% ")));
    return heading;
}

/* Whether @line has something above every column of numbers, or above all but the first. */
static gboolean
spans_columns(const Shape *shape, const Line *line)
{
    guint first = strcspn(shape->pattern, "n"), filled = 0;

    for (guint column = first; shape->pattern[column]; column++) {
        if (shape->pattern[column] == 'n' && *ps_line_get_cell(line, column) == '\0' &&
            column > first)
            return FALSE;
        filled += shape->pattern[column] == 'n' && *ps_line_get_cell(line, column) != '\0';
    }
    return filled > 0;
}

static gboolean
is_unit_row(const Shape *shape, const Line *line)
{
    guint units = 0, others = 0;
    Heading heading;

    for (guint column = 0; shape->pattern[column]; column++) {
        const char *cell = ps_line_get_cell(line, column);

        if (shape->pattern[column] == 'n' && ps_heading_parse_unit(cell, &heading))
            units++;
        else if (shape->pattern[column] == 'n' && !matches(NO_UNIT, cell) &&
                 !matches(INDEX_NAMES, cell))
            others++;
    }
    return units > 0 && others == 0;
}

char *
ps_header_find_setting(const Shape *shape, const char *key, guint column_hint)
{
    g_autofree char *pattern = g_strdup_printf(
        "^[#;%%\\s]*(?:%s)\\s*(?:[(\\[](?:s|Hz|Sa/s)[)\\]])?\\s*(?:[:=,;\\t]\\s*(?<value>.*))?$",
        key);
    g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_CASELESS, 0, NULL);

    for (guint i = 0; i < MIN(shape->first_row + 30, shape->lines->len); i++) {
        const Line *line = ps_shape_get_line(shape, i),
                   *below = i + 1 < shape->first_row ? ps_shape_get_line(shape, i + 1) : NULL;

        for (guint column = 0; column < line->count; column++) {
            g_autoptr(GMatchInfo) match = NULL;

            if (!g_regex_match(regex, line->cells[column], 0, &match))
                continue;

            g_autofree char *value = g_match_info_fetch_named(match, "value");
            if (value != NULL && *value)
                return g_strndup(value,
                                 strlen(value) - (strchr(",;", value[strlen(value) - 1]) != NULL));
            /* Some instruments repeat the key before each channel's value. */
            if (column_hint > column + 1 &&
                g_str_equal(ps_line_get_cell(line, column_hint - 1), line->cells[column]))
                continue;
            if (column > 0 && *ps_line_get_cell(below, column) && i + 2 == shape->first_row)
                return g_strdup(ps_line_get_cell(below, column));
            return g_strdup(column == 0 && i < shape->first_row &&
                                    *ps_line_get_cell(line, column_hint) && column_hint > 0
                                ? ps_line_get_cell(line, column_hint)
                                : ps_line_get_cell(line, column + 1));
        }
    }
    return NULL;
}

double
ps_header_find_quantity(const Shape *shape, const char *key, const char *unit)
{
    g_autofree char *found = ps_header_find_setting(shape, key, 0);
    g_autoptr(GString) text = g_string_new(found);
    double value;

    g_string_replace(text, "Sa/s", "Hz", 0);
    g_string_replace(text, "S/s", "Hz", 0);
    return ps_parse_quantity(text->str, unit, TRUE, &value, NULL) ? value : NAN;
}

static void
heading_clear(gpointer heading)
{
    g_free(((Heading *)heading)->name);
}

/* Either line is NULL when the table has none. */
static const Line *
find_names(const Shape *shape, const Line **units)
{
    guint row = shape->first_row;

    *units = row > 0 && is_unit_row(shape, ps_shape_get_line(shape, row - 1))
                 ? ps_shape_get_line(shape, --row)
                 : NULL;
    return row > 0 && spans_columns(shape, ps_shape_get_line(shape, row - 1))
               ? ps_shape_get_line(shape, row - 1)
               : NULL;
}

const Line *
ps_header_find_names(const Shape *shape)
{
    return find_names(shape, &(const Line *){NULL});
}

GArray *
ps_header_read_headings(const Shape *shape)
{
    GArray *headings = g_array_new(FALSE, FALSE, sizeof(Heading));
    const Line *units, *names = find_names(shape, &units);

    g_array_set_clear_func(headings, heading_clear);
    for (guint column = 0; shape->pattern[column]; column++) {
        Heading heading = parse_heading(ps_line_get_cell(names, column));

        ps_heading_parse_unit(ps_line_get_cell(units, column), &heading);
        g_array_append_val(headings, heading);
    }
    return headings;
}

/* sigrok lists the names in a comment: "; Channels (2/8): VDD, PWM". */
static char *
find_listed_name(const Shape *shape, guint number)
{
    for (guint i = 0; i < shape->first_row; i++) {
        g_autofree char *line = g_strjoinv(",", ps_shape_get_line(shape, i)->cells);
        g_auto(GStrv) names = matches("^[;#, ]*Channels \\(\\d+/\\d+\\):", line)
                                  ? g_strsplit(strchr(line, ':') + 1, ",", -1)
                                  : NULL;

        if (names != NULL && number < g_strv_length(names))
            return g_strdup(g_strstrip(names[number]));
    }
    return NULL;
}

char *
ps_header_name_channel(const Shape *shape, const char *heading, guint column, guint number)
{
    g_autofree char *name = ps_header_find_setting(shape, "trace ?name", column);

    if (name == NULL && *heading && !matches(PLACEHOLDER_NAMES, heading))
        return g_strdup(heading);
    name = name ? name : find_listed_name(shape, number);
    for (const char *const *key = (const char *const[]){"label", "source", "channel", NULL};
         *key && (name == NULL || *name == '\0'); key++) {
        g_free(name);
        name = ps_header_find_setting(shape, *key, column);
    }
    return name && *name ? g_steal_pointer(&name) : g_strdup_printf("(unnamed %u)", number + 1);
}

static gboolean
heads_time_column(const Shape *shape, const Line *line)
{
    const char *cell = ps_line_get_cell(line, strcspn(shape->pattern, "n"));
    Heading heading = parse_heading(cell);

    ps_heading_parse_unit(cell, &heading);

    gboolean is_time = ps_heading_names_time(&heading) || ps_heading_names_index(&heading);
    heading_clear(&heading);
    return is_time;
}

static gboolean
has_samples(const Shape *shape, const Line *line)
{
    for (guint column = 0; shape->pattern[column] && line->pattern[column]; column++) {
        if (shape->pattern[column] == 'n' && line->pattern[column] == 'n')
            return TRUE;
    }
    return FALSE;
}

/* Channels may be called 1 and 2, and a preamble has numbers too; but below the line that heads
 * the time, a line with numbers is a row. */
const Line *
ps_header_find_damaged_row(const Shape *shape)
{
    const Line *damaged = NULL;

    for (guint i = shape->first_row; i > 0; i--) {
        const Line *line = ps_shape_get_line(shape, i - 1);

        if (!has_samples(shape, line))
            return heads_time_column(shape, line) && spans_columns(shape, line) ? damaged : NULL;
        if (heads_time_column(shape, line) ||
            line->number + 1 < ps_shape_get_line(shape, i)->number)
            return NULL;
        damaged = g_str_equal(line->pattern, shape->pattern) ? damaged : line;
    }
    return NULL;
}

gboolean
ps_header_may_be_row(const Shape *shape, guint index)
{
    const Line *line = ps_shape_get_line(shape, index);

    return g_str_equal(line->pattern, shape->pattern) ||
           (shape->first_row == 1 && has_samples(shape, line) && *shape->pattern == 'n' &&
            g_str_equal(line->pattern + 1, shape->pattern + 1) && !heads_time_column(shape, line));
}
