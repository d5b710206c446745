#include "edid/ps-edid-slot-private.h"

#include "base/ps-error.h"
#include "base/ps-text-private.h"
#include "base/ps-text.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

#define RATE_OFFSET 255
#define GAMMA_UNDEFINED 0xff
#define STANDARD_TIMING_UNUSED 0x0101

const char *const ps_slot_yes_no[] = {N_("no"), N_("yes"), NULL};

static const struct {
    int width;
    int height;
} aspects[] = {{16, 10}, {4, 3}, {5, 4}, {16, 9}};

guint32
ps_slot_get_stored(const Slot *slot, const guint8 *base)
{
    guint64 stored = 0;

    for (int i = G_N_ELEMENTS(slot->bits) - 1; i >= 0; i--) {
        const Bits *bits = &slot->bits[i];
        guint64 word = 0;

        for (int k = 0; k * 8 < bits->shift + bits->width; k++)
            word |= (guint64)base[bits->byte + k] << (8 * k);
        stored = stored << bits->width | (word >> bits->shift & ((1ULL << bits->width) - 1));
    }
    return stored;
}

void
ps_slot_set_stored(const Slot *slot, guint8 *base, guint32 stored)
{
    for (const Bits *bits = slot->bits; bits < slot->bits + G_N_ELEMENTS(slot->bits); bits++) {
        for (int bit = bits->shift; bit < bits->shift + bits->width; bit++, stored >>= 1) {
            guint8 *byte = base + bits->byte + bit / 8;

            *byte = (*byte & ~(1 << bit % 8)) | (stored & 1) << bit % 8;
        }
    }
}

static double
largest_stored(const Slot *slot)
{
    if (slot->type == SLOT_RATE)
        return 2 * RATE_OFFSET;
    return ldexp(1, slot->bits[0].width + slot->bits[1].width) - 1 - (slot->type == SLOT_GAMMA);
}

static double
scale_of(const Slot *slot)
{
    return slot->scale != 0 ? slot->scale : 1;
}

double
ps_slot_get_number(const Slot *slot, const guint8 *base)
{
    double stored = ps_slot_get_stored(slot, base);

    /* The flag is read as bit 8, which is worth 256. */
    if (slot->type == SLOT_RATE && stored > RATE_OFFSET)
        stored -= 1;
    return (stored + slot->bias) * scale_of(slot);
}

gboolean
ps_slot_set_number(const Slot *slot, guint8 *base, double value, GError **error)
{
    double scale = scale_of(slot);
    double stored = round(value / scale) - slot->bias;

    if (!(stored >= 0 && stored <= largest_stored(slot)))
        return ps_fail(error, PS_ERROR_OUT_OF_RANGE,
                       _("%s (%s): %s does not fit its field, which holds %s to %s"),
                       _(slot->label), slot->id, PS_QUANTITY(value, slot->unit),
                       PS_QUANTITY(slot->bias * scale, ""),
                       PS_QUANTITY((largest_stored(slot) + slot->bias) * scale, slot->unit));
    /* A fraction of a pixel is a mistake; a clock or a chromaticity is meant to be rounded. */
    if (scale >= 1 && fmod(value, scale) != 0)
        return ps_fail(error, PS_ERROR_OUT_OF_RANGE,
                       _("%s (%s): %s does not fit its field, which holds steps of %s"),
                       _(slot->label), slot->id, PS_QUANTITY(value, slot->unit),
                       PS_QUANTITY(scale, slot->unit));
    ps_slot_set_stored(slot, base, stored + (slot->type == SLOT_RATE && stored > RATE_OFFSET));
    return TRUE;
}

PsSpan
ps_slot_get_span(const Slot *slot, guint base_offset)
{
    guint first = G_MAXUINT, end = 0;

    if (slot->type == SLOT_TEXT || slot->type == SLOT_BYTES)
        return (PsSpan){base_offset + slot->bits[0].byte, slot->bits[0].width};
    for (const Bits *bits = slot->bits; bits < slot->bits + 2 && bits->width > 0; bits++) {
        first = MIN(first, bits->byte);
        end = MAX(end, bits->byte + (bits->shift + bits->width + 7U) / 8);
    }
    return (PsSpan){base_offset + first, end - first};
}

void
ps_edid_decode_manufacturer(const guint8 *data, char code[4])
{
    guint word = data[0] << 8 | data[1];

    for (int i = 0; i < 3; i++)
        code[i] = '@' + (word >> (10 - 5 * i) & 0x1f);
    code[3] = '\0';
}

char *
ps_edid_decode_text(const guint8 *data, gsize size)
{
    gsize length = 0;

    while (length < size && data[length] != '\n' && data[length] != '\0')
        length++;
    while (length > 0 && data[length - 1] == ' ')
        length--;
    return ps_text_escape_bytes(data, length);
}

static char *
format_standard_timing(guint stored)
{
    guint width = ((stored & 0xff) + 31) * 8, aspect = stored >> 14;

    if ((stored & 0xff) <= 1)
        return g_strdup(_("unused"));
    return g_strdup_printf("%ux%u@%u", width,
                           width * aspects[aspect].height / aspects[aspect].width,
                           (stored >> 8 & 0x3f) + 60);
}

char *
ps_slot_format(const Slot *slot, const guint8 *base)
{
    const guint8 *start = base + slot->bits[0].byte;

    if (slot->type == SLOT_TEXT)
        return ps_edid_decode_text(start, slot->bits[0].width);
    if (slot->type == SLOT_BYTES)
        return ps_text_hex(start, slot->bits[0].width, " ");

    guint32 stored = ps_slot_get_stored(slot, base);
    char code[4];
    switch (slot->type) {
    case SLOT_HEX:
        return g_strdup_printf("0x%0*X", (slot->bits[0].width + 3) / 4, stored);
    case SLOT_CHOICE:
        if (stored < g_strv_length((char **)slot->choices))
            return g_strdup(_(slot->choices[stored]));
        return g_strdup_printf(_("reserved (%u)"), stored);
    case SLOT_MANUFACTURER:
        ps_edid_decode_manufacturer(start, code);
        return g_strdup(code);
    case SLOT_STANDARD_TIMING:
        return format_standard_timing(stored);
    default:
        if (slot->type == SLOT_GAMMA && stored == GAMMA_UNDEFINED)
            return g_strdup(_("undefined"));
        /* A fine step needs three decimals at any size. */
        if (scale_of(slot) == 0.001 || scale_of(slot) == 0.01)
            return g_strconcat(PS_NUMBER(ps_slot_get_number(slot, base), 3),
                               slot->unit ? " " : NULL, slot->unit, NULL);
        return g_strdup(PS_QUANTITY(ps_slot_get_number(slot, base), slot->unit));
    }
}

static gboolean
refuse(const Slot *slot, const char *text, const char *expected, GError **error)
{
    return ps_fail(error, PS_ERROR_OUT_OF_RANGE, _("%s (%s): “%s” does not fit; expected %s"),
                   _(slot->label), slot->id, text, expected);
}

static gboolean
is_word(const char *text, const char *untranslated)
{
    return g_ascii_strcasecmp(text, untranslated) == 0 ||
           g_ascii_strcasecmp(text, _(untranslated)) == 0;
}

static gboolean
parse_choice(const Slot *slot, guint8 *base, const char *text, GError **error)
{
    g_autoptr(GString) list = g_string_new(NULL);

    for (guint i = 0; slot->choices[i] != NULL; i++) {
        if (is_word(text, slot->choices[i])) {
            ps_slot_set_stored(slot, base, i);
            return TRUE;
        }
        g_string_append_printf(list, "%s“%s”", i ? ", " : "", _(slot->choices[i]));
    }
    return refuse(slot, text, list->str, error);
}

static gboolean
parse_manufacturer(const Slot *slot, guint8 *start, const char *text, GError **error)
{
    guint word = 0;

    for (int i = 0; i < 3; i++) {
        if (strlen(text) != 3 || !g_ascii_isalpha(text[i]))
            return refuse(slot, text, _("three letters"), error);
        word = word << 5 | (g_ascii_toupper(text[i]) - '@');
    }
    start[0] = word >> 8;
    start[1] = word;
    return TRUE;
}

static gboolean
parse_standard_timing(const Slot *slot, guint8 *base, const char *text, GError **error)
{
    g_auto(GStrv) words = g_regex_split_simple("\\s*(?:[xX@]|×)\\s*", text, 0, 0);
    guint64 width, height, rate_hz;

    if (is_word(text, "unused")) {
        ps_slot_set_stored(slot, base, STANDARD_TIMING_UNUSED);
        return TRUE;
    }
    if (g_strv_length(words) == 3 &&
        g_ascii_string_to_unsigned(words[0], 10, 264, 2288, &width, NULL) && width % 8 == 0 &&
        g_ascii_string_to_unsigned(words[1], 10, 1, 2288, &height, NULL) &&
        g_ascii_string_to_unsigned(words[2], 10, 60, 123, &rate_hz, NULL)) {
        for (guint aspect = 0; aspect < G_N_ELEMENTS(aspects); aspect++) {
            if (width * aspects[aspect].height / aspects[aspect].width != height)
                continue;
            ps_slot_set_stored(slot, base, (width / 8 - 31) | (rate_hz - 60) << 8 | aspect << 14);
            return TRUE;
        }
    }
    return refuse(slot, text,
                  _("“unused”, or a mode like 1280x800@60: a width of 264 to 2288 in steps of 8, "
                    "at 16:10, 4:3, 5:4 or 16:9, and 60 to 123 Hz"),
                  error);
}

static gboolean
parse_text(const Slot *slot, guint8 *start, const char *text, GError **error)
{
    guint size = slot->bits[0].width, length = 0;
    g_autofree char *expected = g_strdup_printf(_("at most %u ASCII characters"), size);

    memset(start, ' ', size);
    for (const char *c = text; *c; c++) {
        int escaped = c[0] == '\\' && c[1] == 'x' ? ps_text_parse_hex_pair(c + 2) : -1;

        if (length == size || !g_ascii_isprint(*c))
            return refuse(slot, text, expected, error);
        start[length++] = escaped >= 0 ? escaped : *c;
        c += escaped >= 0 ? 3 : 0;
    }
    if (length < size)
        start[length] = '\n';
    return TRUE;
}

static gboolean
parse_bytes(const Slot *slot, guint8 *start, const char *text, GError **error)
{
    guint size = slot->bits[0].width, length = 0;
    g_autofree char *expected = g_strdup_printf(_("%u bytes in hex"), size);
    const char *c = text;

    for (; length < size && ps_text_parse_hex_pair(c) >= 0; c += 2 + strspn(c + 2, " ,"))
        start[length++] = ps_text_parse_hex_pair(c);
    return (length == size && *c == '\0') || refuse(slot, text, expected, error);
}

static gboolean
parse_number(const Slot *slot, guint8 *base, const char *text, GError **error)
{
    g_autoptr(GError) cause = NULL;
    guint64 whole;
    double value;

    if (slot->type == SLOT_GAMMA && is_word(text, "undefined")) {
        ps_slot_set_stored(slot, base, GAMMA_UNDEFINED);
        return TRUE;
    }
    if (g_ascii_strncasecmp(text, "0x", 2) == 0 &&
        g_ascii_string_to_unsigned(text + 2, 16, 0, G_MAXINT64, &whole, NULL))
        return ps_slot_set_number(slot, base, whole, error);

    /* "1 line" and translated units are what ps_slot_format() writes for counts. */
    const char *rest;
    const char *unit = slot->unit ? slot->unit : "";
    if (ps_parse_number(text, &value, &rest, NULL) && g_str_equal(text, PS_QUANTITY(value, unit)))
        return ps_slot_set_number(slot, base, value, error);
    if (ps_parse_quantity(text, unit, TRUE, &value, &cause))
        return ps_slot_set_number(slot, base, value, error);
    return ps_fail(error, cause->code, "%s (%s): %s", _(slot->label), slot->id, cause->message);
}

gboolean
ps_slot_parse(const Slot *slot, guint8 *base, const char *text, GError **error)
{
    guint8 *start = base + slot->bits[0].byte;

    switch (slot->type) {
    case SLOT_CHOICE:
        return parse_choice(slot, base, text, error);
    case SLOT_MANUFACTURER:
        return parse_manufacturer(slot, start, text, error);
    case SLOT_STANDARD_TIMING:
        return parse_standard_timing(slot, base, text, error);
    case SLOT_TEXT:
        return parse_text(slot, start, text, error);
    case SLOT_BYTES:
        return parse_bytes(slot, start, text, error);
    default:
        return parse_number(slot, base, text, error);
    }
}
