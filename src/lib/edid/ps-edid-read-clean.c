/* Strips the wrappings that a dump picks up on its way to us. Each rule looks at the text at one
 * place, and says how much of it to replace and by what. */
#include "edid/ps-edid-read-private.h"

#include "base/ps-text-private.h"

#include <stdlib.h>
#include <string.h>

#define LONGEST_MARKUP 300

typedef struct {
    gsize length; /* 0 when the rule does not apply */
    char by;      /* 0 for nothing */
} Replacement;

static gboolean
has_prefix(const char *text, const char *prefix)
{
    return g_ascii_strncasecmp(text, prefix, strlen(prefix)) == 0;
}

/* The length up to and including @closer, if that comes soon. */
static gsize
length_through(const char *text, const char *closer)
{
    for (gsize i = 1; i < LONGEST_MARKUP && text[i] != '\0'; i++) {
        if (text[i] == closer[0] && has_prefix(text + i, closer))
            return i + strlen(closer);
    }
    return 0;
}

static Replacement
quoted_printable(const char *text)
{
    if (text[1] == '\n')
        return (Replacement){2, 0};

    int byte = ps_text_parse_hex_pair(text + 1);

    if (byte < 0)
        return (Replacement){0};
    return (Replacement){3, g_ascii_isgraph(byte) ? (char)byte : ' '};
}

static Replacement
html_entity(const char *text)
{
    gsize length = length_through(text, ";");

    if (length < 4 || length > 8)
        return (Replacement){0};
    if (text[1] == '#') {
        long code = g_ascii_tolower(text[2]) == 'x' ? strtol(text + 3, NULL, 16)
                                                    : strtol(text + 2, NULL, 10);
        return (Replacement){length, code > ' ' && code < 127 ? (char)code : ' '};
    }
    return (Replacement){length, has_prefix(text, "&gt;")      ? '>'
                                 : has_prefix(text, "&lt;")    ? '<'
                                 : has_prefix(text, "&quot;")  ? '"'
                                 : has_prefix(text, "&times;") ? 'x'
                                                               : ' '};
}

static Replacement
html_tag(const char *text)
{
    static const char *const names[] = {"br", "p",  "div", "span", "pre", "code", "tt",  "td",
                                        "tr", "li", "b",   "i",    "u",   "font", "wbr", "sup"};
    const char *name = text + 1 + (text[1] == '/');

    for (gsize i = 0; i < G_N_ELEMENTS(names); i++) {
        if (has_prefix(name, names[i]) && strchr(" />", name[strlen(names[i])]) != NULL)
            return (Replacement){length_through(text, ">"), has_prefix(name, "wbr") ? 0 : ' '};
    }
    return (Replacement){0};
}

static Replacement
terminal_colour(const char *text)
{
    gsize length = text[1] == '[' ? 2 + strspn(text + 2, "0123456789;") : 0;

    return (Replacement){length > 0 && g_ascii_isalpha(text[length]) ? length + 1 : 1, 0};
}

/* Comments hold offsets that look like data. They are trusted only beside 0x bytes, because
 * the same characters turn up in a dump's ASCII column and in base64. */
static Replacement
source_comment(const char *text)
{
    if (text[0] == ';' || text[1] == '/') {
        const char *end = memchr(text, '\n', strnlen(text, LONGEST_MARKUP));

        /* Where a browser has joined the lines, a comment has no end and the data follows it. */
        return (Replacement){end ? (gsize)(end - text) : 0, ' '};
    }

    gsize length = text[1] == '*' ? length_through(text + 1, "*/") : 0;
    return (Replacement){length > 0 ? length + 1 : 0, ' '};
}

/* HKR,EDID_OVERRIDE,"0",0x01, ends in a flag that is not data. */
static Replacement
inf_entry(const char *text)
{
    gsize length = 0;

    if (!has_prefix(text, "hkr"))
        return (Replacement){0};
    for (int field = 0; field < 4; field++) {
        gsize field_length = length_through(text + length - (field > 0), ",");

        if (field_length == 0)
            return (Replacement){0};
        length += field_length - (field > 0);
    }
    return (Replacement){length, ' '};
}

static Replacement
find_replacement(const char *text, gboolean is_mail, gboolean is_source)
{
    switch (*text) {
    case '=':
        return is_mail ? quoted_printable(text) : (Replacement){0};
    case '&':
        return html_entity(text);
    case '<':
        return html_tag(text);
    case '\033':
        return terminal_colour(text);
    case '/':
    case ';':
        return is_source ? source_comment(text) : (Replacement){0};
    case 'H':
    case 'h':
        return inf_entry(text);
    case '\\': /* inside a JSON or C string */
        return (Replacement){text[1] && strchr("nrt", text[1]) ? 2 : 0, ' '};
    case '\xc3': /* blogs set 0x10 as 0×10 */
        return (Replacement){text[1] == '\x97' ? 2 : 0, 'x'};
    case '\xe2': /* chat turns a lone * into a bullet */
        return (Replacement){has_prefix(text, "•") ? 3 : 0, '*'};
    default:
        return (Replacement){0};
    }
}

static void
replace_all(char *text, gboolean is_mail, gboolean is_source)
{
    char *out = text;

    for (const char *in = text; *in;) {
        Replacement replacement = find_replacement(in, is_mail, is_source);

        if (replacement.length == 0)
            replacement = (Replacement){1, *in};
        if (replacement.by != 0)
            *out++ = replacement.by;
        in += replacement.length;
    }
    *out = '\0';
}

void
ps_reader_clean_text(char *text)
{
    static const char *const mail_marks[] = {"=3D", "=20\n", "=09", "=C2=A0"};
    gboolean is_mail = FALSE;

    for (gsize i = 0; i < G_N_ELEMENTS(mail_marks); i++)
        is_mail |= strstr(text, mail_marks[i]) != NULL;
    /* A soft line break is an = in column 76 or just before. */
    for (const char *line = text, *end; !is_mail && (end = strchr(line, '\n')); line = end + 1)
        is_mail = end - line >= 73 && end - line <= 76 && end[-1] == '=' && end[-2] != '=';
    replace_all(text, is_mail, FALSE);
    if (strstr(text, "0xff,") || strstr(text, "0xFF,") || strstr(text, "0XFF,"))
        replace_all(text, FALSE, TRUE);
}
