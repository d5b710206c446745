#include "trace/ps-table-private.h"

#include "base/ps-text.h"
#include "base/ps-units.h"

#include <math.h>
#include <string.h>

#define LONGEST_CELL_BYTES 80

const char *
ps_cell_find_end(const char *start, const char *end, char separator)
{
    const char *c = start;

    while (c < end && (*c == ' ' || (*c == '\t' && separator != '\t')))
        c++;
    if (c < end && *c == '"' && memchr(c + 1, '"', end - c - 1) != NULL)
        c = memchr(c + 1, '"', end - c - 1);
    while (c < end && *c != separator && !(separator == ' ' && *c == '\t'))
        c++;
    return c;
}

/* The fraction is read apart, because GDateTime stops at microseconds. */
static gboolean
parse_date(const char *text, gint64 epoch_s, double *value)
{
    const gsize seconds_end = strlen("2026-01-30T14:06:09");
    char *zone = (char *)text + seconds_end;
    double fraction = *zone == '.' ? g_ascii_strtod(zone, &zone) : 0;
    g_autofree char *whole = g_strdup_printf("%.*s%s", (int)seconds_end, text, zone);
    g_autoptr(GTimeZone) utc = g_time_zone_new_utc();
    g_autoptr(GDateTime) date = g_date_time_new_from_iso8601(whole, utc);

    *value = date ? g_date_time_to_unix(date) - epoch_s + fraction : 0;
    return date != NULL;
}

/* "10:15:20.000074" */
static gboolean
parse_time_of_day(const char *text, gint64 epoch_s, double *value)
{
    char *end;
    guint64 hours = g_ascii_strtoull(text, &end, 10),
            minutes = *end == ':' && end > text ? g_ascii_strtoull(end + 1, &end, 10) : 60;

    if (hours > 99 || minutes > 59 || *end != ':' || !g_ascii_isdigit(end[1]))
        return FALSE;
    *value =
        (double)((gint64)(hours * 3600 + minutes * 60) - epoch_s) + g_ascii_strtod(end + 1, &end);
    return *end == '\0' && isfinite(*value);
}

/* With both marks in one number, the first groups thousands; else 0. */
static char
find_grouping_mark(const char *start, const char *end)
{
    const char *point = memchr(start, '.', end - start), *comma = memchr(start, ',', end - start);
    const char *first = point && comma ? MIN(point, comma) : NULL;

    return first != NULL && end - first > 4 && (first[4] == '.' || first[4] == ',') ? *first : '\0';
}

CellKind
ps_cell_parse(const char *start, const char *end, gint64 epoch_s, double *value)
{
    static const char *const no_reading[] = {"nan", "n/a", "#n/a"};
    static const char *const over_range[] = {"inf", "infinity", "∞", "overflow", "over", "ol"};
    char text[LONGEST_CELL_BYTES + 1] = "", *out = text, *rest,
                                   grouping = find_grouping_mark(start, end);

    for (const char *c = start; c < end; c++) {
        if (out == text + LONGEST_CELL_BYTES)
            return CELL_TEXT;
        /* Blanks may group digits, or part a date from its time. */
        if (*c == ' ' && out - text == 10 && text[4] == '-')
            *out++ = 'T';
        else if (*c != grouping && *c != ' ' && *c != '"' && *c != '\r' && *c != '\t')
            *out++ = *c == ',' ? '.' : *c;
    }
    *out = '\0';
    if (out == text)
        return CELL_EMPTY;
    if (strlen(text) >= 19 && text[4] == '-' && text[10] == 'T' && text[13] == ':')
        return parse_date(text, epoch_s, value) ? CELL_DATE : CELL_TEXT;
    if (strchr(text, ':') != NULL)
        return parse_time_of_day(text, epoch_s, value) ? CELL_DATE : CELL_TEXT;

    const char *word = text + (*text == '-' || *text == '+');
    gboolean is_over = ps_text_lookup(word, over_range, G_N_ELEMENTS(over_range)) >= 0;
    if (is_over || ps_text_lookup(word, no_reading, G_N_ELEMENTS(no_reading)) >= 0) {
        *value = is_over ? INFINITY : NAN;
        return CELL_OUT_OF_RANGE;
    }

    *value = g_ascii_strtod(text, &rest);
    if (rest == text || !isfinite(*value) || strpbrk(text, "xX") != NULL)
        return CELL_TEXT;
    if (*rest == '\0')
        return CELL_NUMBER;
    if (ps_convert_unit(*value, rest, "s", value))
        return CELL_TIME;
    return ps_convert_unit(*value, rest, "V", value) || ps_convert_unit(*value, rest, "A", value)
               ? CELL_NUMBER
               : CELL_TEXT;
}
