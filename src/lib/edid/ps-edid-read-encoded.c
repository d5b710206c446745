/* The two forms that are encodings rather than dumps: base64 and Intel HEX. */
#include "edid/ps-edid-read-private.h"

#include "base/ps-text-private.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define BASE64_HEADER "AP///////w"
#define RECORD_OVERHEAD_BYTES 5 /* length, address, type and checksum */
#define RECORD_DATA 0
#define RECORD_END 1

static guint
count_lines(const char *from, const char *to)
{
    guint lines = 0;

    for (; from < to; from++)
        lines += *from == '\n';
    return lines;
}

void
ps_reader_scan_base64(Reader *reader, const char *text)
{
    guint line = 1;

    for (const char *start; (start = strstr(text, BASE64_HEADER)) != NULL;) {
        g_autoptr(GString) digits = g_string_new(NULL);
        const char *end = start;
        gsize size;

        line += count_lines(text, start);
        for (; g_ascii_isalnum(*end) || (*end && strchr("+/ \t\n>", *end)); end++) {
            if (end > start && *end == 'A' && g_str_has_prefix(end, BASE64_HEADER) &&
                g_ascii_isspace(end[-1]))
                break;
            if (g_ascii_isalnum(*end) || *end == '+' || *end == '/')
                g_string_append_c(digits, *end);
        }
        while (digits->len % 4 != 0)
            g_string_append_c(digits, '=');

        guint8 *data = g_base64_decode_inplace(digits->str, &size);
        /* Without padding, words that follow would be decoded too. */
        if (*end != '=' && *end != '<' && size >= PS_EDID_BLOCK_BYTES)
            size = MIN(size, PS_EDID_BLOCK_BYTES * ps_edid_count_declared_blocks(data, size));
        ps_reader_add_stream(reader, data, size, line, FALSE);
        line += count_lines(start, end);
        text = end;
    }
}

/* The record's bytes, or 0 when what follows the colon is not as long as it says. */
static gsize
decode_record(const char *digits, guint8 record[255 + RECORD_OVERHEAD_BYTES])
{
    gsize count = strspn(digits, "0123456789abcdef");

    if (count % 2 != 0 || count / 2 < RECORD_OVERHEAD_BYTES ||
        count / 2 > 255 + RECORD_OVERHEAD_BYTES)
        return 0;
    for (gsize i = 0; i < count / 2; i++)
        record[i] = ps_text_parse_hex_pair(digits + 2 * i);
    return record[0] + (gsize)RECORD_OVERHEAD_BYTES == count / 2 && record[3] <= 5 ? count / 2 : 0;
}

void
ps_reader_scan_intel_hex(Reader *reader, const char *text)
{
    g_autoptr(GByteArray) stream = g_byte_array_new();
    guint line = 1, first_line = 0, next_address = 0;

    for (const char *c = text; *c; c++) {
        guint8 record[255 + RECORD_OVERHEAD_BYTES];
        gboolean is_mark = *c == ':' && (c == text || !g_ascii_isalnum(c[-1]));
        gsize size = is_mark ? decode_record(c + 1, record) : 0;

        line += *c == '\n';
        if (size == 0)
            continue;
        if (!ps_edid_checksum_is_right(record, size)) {
            ps_reader_add_problem(reader, _("line %u: the Intel HEX record’s checksum is wrong"),
                                  line);
            return;
        }

        guint address = record[1] << 8 | record[2];
        if (record[3] == RECORD_END || (record[3] == RECORD_DATA && address != next_address)) {
            if (stream->len > 0)
                ps_reader_add_stream(reader, stream->data, stream->len, first_line, FALSE);
            g_byte_array_set_size(stream, 0);
        }
        if (record[3] == RECORD_DATA) {
            first_line = stream->len == 0 ? line : first_line;
            g_byte_array_append(stream, record + 4, record[0]);
            next_address = address + record[0];
        }
    }
    if (stream->len > 0)
        ps_reader_add_stream(reader, stream->data, stream->len, first_line, FALSE);
}
