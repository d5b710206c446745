#include "base/ps-units.h"

#include "base/ps-error.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

typedef struct {
    const char *spelling;
    const char *base;
    double scale;
} Unit;

static const Unit units[] = {
    {"Hz", "Hz", 1},
    {"kHz", "Hz", 1e3},
    {"MHz", "Hz", 1e6},
    {"GHz", "Hz", 1e9},
    {"fs", "s", 1e-15},
    {"ps", "s", 1e-12},
    {"ns", "s", 1e-9},
    {"us", "s", 1e-6},
    {"µs", "s", 1e-6},
    {"μs", "s", 1e-6},
    {"ms", "s", 1e-3},
    {"msec", "s", 1e-3},
    {"s", "s", 1},
    {"sec", "s", 1},
    {"min", "s", 60},
    {"h", "s", 3600},
    {"hours", "s", 3600},
    {"mV", "V", 1e-3},
    {"V", "V", 1},
    {"kV", "V", 1e3},
    {"uA", "A", 1e-6},
    {"µA", "A", 1e-6},
    {"μA", "A", 1e-6},
    {"mA", "A", 1e-3},
    {"A", "A", 1},
    {"mW", "W", 1e-3},
    {"W", "W", 1},
    {"um", "m", 1e-6},
    {"µm", "m", 1e-6},
    {"μm", "m", 1e-6},
    {"mm", "m", 1e-3},
    {"cm", "m", 1e-2},
    {"m", "m", 1},
    {"in", "m", 0.0254},
    {"g", "g", 1},
    {"kg", "g", 1e3},
    {"cd/m2", "cd/m2", 1},
    {"cd/m²", "cd/m2", 1},
    {"nit", "cd/m2", 1},
    {"nits", "cd/m2", 1},
    {"degrees", "degrees", 1},
    {"degree", "degrees", 1},
    {"deg", "degrees", 1},
    {"°", "degrees", 1},
    {"°C", "°C", 1},
    {"degC", "°C", 1},
    {"C", "°C", 1},
    {"℃", "°C", 1},
    {"%", "%", 1},
    {"%RH", "%", 1},
    {"pixels", "pixels", 1},
    {"pixel", "pixels", 1},
    {"px", "pixels", 1},
    {"clocks", "pixels", 1},
    {"lines", "lines", 1},
    {"line", "lines", 1},
    {"Mbit/s", "bit/s", 1e6},
    {"Mbps", "bit/s", 1e6},
    {"Gbit/s", "bit/s", 1e9},
    {"Gbps", "bit/s", 1e9},
};

PsShortText
ps_format_fixed(double value, int decimals)
{
    static const char *const formats[] = {"%.0f", "%.1f", "%.2f", "%.3f", "%.4f",
                                          "%.5f", "%.6f", "%.7f", "%.8f", "%.9f"};
    PsShortText result;

    g_ascii_formatd(result.text, sizeof result.text,
                    fabs(value) < 1e15 ? formats[CLAMP(decimals, 0, 9)] : "%g", value);
    if (result.text[0] == '-' && result.text[strspn(result.text, "-0.")] == '\0')
        memmove(result.text, result.text + 1, strlen(result.text));
    return result;
}

PsShortText
ps_format_number(double value, int max_decimals)
{
    PsShortText result = ps_format_fixed(value, max_decimals);
    gsize length = strlen(result.text);

    if (strchr(result.text, '.') == NULL || strchr(result.text, 'e') != NULL)
        return result;
    while (result.text[length - 1] == '0')
        length--;
    result.text[length - (result.text[length - 1] == '.')] = '\0';
    return result;
}

static const char *
printed_unit(const char *unit, double value)
{
    gulong count = fabs(value) == 1 ? 1 : 2;

    if (g_str_equal(unit, "pixels"))
        return g_dngettext(GETTEXT_PACKAGE, "pixel", "pixels", count);
    if (g_str_equal(unit, "lines"))
        return g_dngettext(GETTEXT_PACKAGE, "line", "lines", count);
    if (g_str_equal(unit, "degrees"))
        return "°";
    return g_str_equal(unit, "cd/m2") ? "cd/m²" : unit;
}

PsShortText
ps_format_quantity(double value, const char *unit)
{
    double size = fabs(value);
    int decimals = size < 0.001 ? 6 : size < 1 ? 4 : size < 1000 ? 3 : 1;

    unit = unit ? unit : "";
    if (g_str_equal(unit, "%"))
        decimals = MIN(decimals, 2);

    PsShortText result = ps_format_number(value, decimals);
    const char *printed = printed_unit(unit, value);
    gsize length = strlen(result.text);
    if (*printed == '\0' || length + 1 + strlen(printed) >= sizeof result.text)
        return result;
    if (!g_str_equal(printed, "°"))
        g_strlcat(result.text, " ", sizeof result.text);
    g_strlcat(result.text, printed, sizeof result.text);
    return result;
}

gboolean
ps_parse_number(const char *text, double *value, const char **rest, GError **error)
{
    static const char digits[] = "0123456789";
    const char *start = text + strspn(text, " \t");
    const char *whole = start + (*start == '-' || *start == '+');
    gsize whole_digits = strspn(whole, digits);
    const char *mark = whole + whole_digits;
    gsize decimals = *mark == '.' || *mark == ',' ? strspn(mark + 1, digits) : 0;
    const char *end = decimals > 0 ? mark + 1 + decimals : mark + (*mark == '.');

    if (*end == 'e' || *end == 'E') {
        const char *exponent = end + 1 + (end[1] == '-' || end[1] == '+');

        if (g_ascii_isdigit(*exponent))
            end = exponent + strspn(exponent, digits);
    }

    g_autofree char *number = g_strndup(start, end - start);
    if (whole_digits + decimals == 0 || ((*end == '.' || *end == ',') && g_ascii_isdigit(end[1])))
        return ps_fail(error, PS_ERROR_INVALID, _("“%s” is not a number"), text);
    if (*mark == ',' && decimals == 3 && whole_digits >= 1 && whole_digits <= 3 && *whole != '0')
        return ps_fail(error, PS_ERROR_AMBIGUOUS,
                       _("the comma in “%s” could mark decimals or thousands; use a decimal point "
                         "or leave the comma out"),
                       number);

    *value = g_ascii_strtod(g_strdelimit(number, ",", '.'), NULL);
    if (!isfinite(*value))
        return ps_fail(error, PS_ERROR_INVALID, _("“%s” is not a number"), text);
    *rest = end + strspn(end, " \t");
    return TRUE;
}

/* Letter case never separates two units of this table, so "MHZ" and "MA" are safe to accept. */
static const Unit *
find_unit(const char *spelling)
{
    for (gsize i = 0; i < G_N_ELEMENTS(units); i++) {
        if (g_ascii_strcasecmp(spelling, units[i].spelling) == 0)
            return &units[i];
    }
    return NULL;
}

gboolean
ps_convert_unit(double value, const char *from, const char *to, double *converted)
{
    const Unit *source = find_unit(from);
    const Unit *target = find_unit(to);

    if (g_ascii_strcasecmp(from, to) == 0) {
        *converted = value;
        return TRUE;
    }
    if (source == NULL || target == NULL || !g_str_equal(source->base, target->base))
        return FALSE;

    /* Through decimal digits, so that 0.333 A is exactly the 333 mA that someone would type. */
    char digits[G_ASCII_DTOSTR_BUF_SIZE];
    g_ascii_formatd(digits, sizeof digits, "%.14g", value * source->scale / target->scale);
    *converted = g_ascii_strtod(digits, NULL);
    return isfinite(*converted);
}

gboolean
ps_parse_quantity(const char *text, const char *unit, gboolean bare_is_allowed, double *value,
                  GError **error)
{
    static const char *const obvious_units[] = {"", "%", "pixels", "lines", NULL};
    const char *rest;

    if (!ps_parse_number(text, value, &rest, error))
        return FALSE;

    g_autofree char *written = g_strchomp(g_strdup(rest));
    if (*written == '\0' && !bare_is_allowed && !g_strv_contains(obvious_units, unit))
        return ps_fail(error, PS_ERROR_AMBIGUOUS, _("“%s” has no unit; write one, such as %s"),
                       text, unit);
    if (*written == '\0' || ps_convert_unit(*value, written, unit, value))
        return TRUE;
    if (*unit == '\0')
        return ps_fail(error, PS_ERROR_INVALID, _("“%s” should be a plain number with no unit"),
                       text);
    return ps_fail(error, PS_ERROR_INVALID, _("“%s” cannot be converted to %s"), text, unit);
}

PsShortText
ps_format_seconds(double seconds)
{
    static const char *const names[] = {"s", "ms", "µs", "ns"};
    gsize step = 0;

    for (; seconds != 0 && fabs(seconds) < 1 && step + 1 < G_N_ELEMENTS(names); step++)
        seconds *= 1e3;
    return ps_format_quantity(seconds, names[step]);
}
