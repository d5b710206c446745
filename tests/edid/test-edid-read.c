/* Finding EDIDs in whatever they arrive in. */
#include "support.h"

#include "base/ps-error.h"
#include "base/ps-text.h"
#include "edid/ps-edid-export.h"
#include "edid/ps-edid-read.h"

#include <glib/gstdio.h>
#include <string.h>

static GPtrArray *
read_text(const char *text, GPtrArray *notes, GError **error)
{
    g_autoptr(GBytes) bytes = g_bytes_new_static(text, strlen(text));

    return ps_edid_read(bytes, notes, error);
}

static void
assert_reads_as(GBytes *contents, guint index, GBytes *expected, const char *what)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GPtrArray) edids = ps_edid_read(contents, NULL, &error);

    if (edids == NULL || index >= edids->len ||
        !g_bytes_equal(((PsEdid *)edids->pdata[index])->bytes, expected))
        g_error("%s: %s", what, error ? error->message : "other bytes were read");
}

static char *
substitute(const char *text, const char *pattern, const char *replacement)
{
    g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_MULTILINE, 0, NULL);

    return g_regex_replace(regex, text, -1, 0, replacement, 0, NULL);
}

/* What mail, chat, browsers and editors do; each is one or two substitutions. */
static const char *const manglings[][5] = {
    {"as it is", "\\A", ""},
    {"CRLF", "\n", "\r\n"},
    {"CR", "\n", "\r"},
    {"byte-order mark", "\\A", "\xef\xbb\xbf"},
    {"quoted twice", "^", "> > "},
    {"double-spaced", "\n", "\n\n"},
    {"no-break spaces", " ", "\xc2\xa0"},
    {"white space collapsed", "[ \t]+", " ", "^ ", ""},
    {"lines joined", "\\s+", " "},
    {"wrapped at 60", "(.{40,60}) +(?=\\S)", "\\1\n"},
    {"wrapped and quoted", "(.{40,60}) +(?=\\S)", "\\1\n", "^", "> "},
    {"in a letter", "\\A", "Hi all, on 12 Dec at 10:15 my 14 inch panel gave 00 errors:\n```\n",
     "\\z", "```\nThanks, 2 be or 42\n"},
    {"HTML", ">", "&gt;", "\n", "<br>\n"},
    {"terminal colours", "^(.*)$", "\033[32m\\1\033[0m"},
    {"quoted-printable", "=", "=3D", "(.{72})(?<!=)(?<!=3)", "\\1=\n"},
    {"multiplication signs", "0x(?=[0-9])", "0×"},
    {"zero-width spaces", "(\\w{20})", "\\1\xe2\x80\x8b"},
};

static void
assert_survives(const char *text, guint index, GBytes *expected, const char *name)
{
    for (gsize i = 0; i < G_N_ELEMENTS(manglings); i++) {
        g_autofree char *first = substitute(text, manglings[i][1], manglings[i][2]);
        char *second =
            manglings[i][3] ? substitute(first, manglings[i][3], manglings[i][4]) : g_strdup(first);
        g_autoptr(GBytes) mangled = g_bytes_new_take(second, strlen(second));
        g_autofree char *what = g_strconcat(name, ", ", manglings[i][0], NULL);

        assert_reads_as(mangled, index, expected, what);
    }
    for (const char *const *encoding =
             (const char *const[]){"UTF-16", "UTF-16LE", "UTF-16BE", "UTF-32", NULL};
         *encoding; encoding++) {
        gsize size;
        char *wide = g_convert(text, -1, *encoding, "UTF-8", NULL, &size, NULL);
        g_autoptr(GBytes) saved = g_bytes_new_take(wide, size);

        assert_reads_as(saved, index, expected, *encoding);
    }
}

static void
test_corpus_forms(void)
{
    g_autoptr(GPtrArray) rows = support_shared_table("corpus/edid/text-forms/expected.tsv");

    for (guint i = 0; rows != NULL && i < rows->len; i++) {
        char **row = rows->pdata[i];
        g_autofree char *relative = g_strconcat("corpus/edid/text-forms/", row[0], NULL);
        g_autofree char *path = support_shared_path(relative);
        g_autoptr(GBytes) contents = support_read(path);
        g_autoptr(GBytes) expected = support_bytes_from_hex(row[5]);
        g_autofree char *text = ps_text_decode(contents);
        guint index = g_ascii_strtoull(row[1], NULL, 10);

        assert_reads_as(contents, index, expected, row[0]);
        assert_survives(text, index, expected, row[0]);
    }
}

static void
test_own_exports(void)
{
    g_autoptr(PsEdid) edid = support_extended_edid();

    for (PsEdidForm form = 0; form < PS_N_EDID_FORMS; form++) {
        g_autoptr(GBytes) exported = ps_edid_export(edid, form);
        g_autofree char *text = form == PS_EDID_FORM_BINARY ? NULL : ps_text_decode(exported);

        PsEdidForm named;

        g_assert_true(ps_edid_form_from_name(ps_edid_form_name(form), &named, NULL));
        g_assert_cmpint(named, ==, form);
        assert_reads_as(exported, 0, edid->bytes, ps_edid_form_name(form));
        if (text != NULL)
            assert_survives(text, 0, edid->bytes, ps_edid_form_name(form));
    }
}

/* Independent programs write these, or read ours back. */
static void
test_other_programs(void)
{
    static const char *const commands[] = {
        "od -A x -t x1z \"$0\"",
        "od -t x1 \"$0\"",
        "od -t x1 -w8 \"$0\"",
        "od -A x -t x1 -w20 \"$0\"",
        "od -A d -t x2 \"$0\"",
        "od -A n -t x4 -v \"$0\"",
        "od -A n -t u1 -v \"$0\"",
        "base64 \"$0\"",
        "basenc --base16 -w 61 \"$0\"",
        "od -A n -t x1 -v \"$0\" | tr -d '\\n' | tr ' ' : | cut -c2-",
        "od -A n -t x1 -v \"$0\" | sed 's/ /\\\\x/g'",
        "od -A n -t x1 -v \"$0\" | tr a-f A-F | sed 's/ \\(..\\)/ \\1h,/g'",
        "objcopy -I binary -O ihex \"$0\" \"$0.hex\" && cat \"$0.hex\"",
    };
    g_autoptr(PsEdid) edid = support_extended_edid();
    g_autofree char *path = support_file("edid.bin", edid->bytes);

    for (gsize i = 0; i < G_N_ELEMENTS(commands); i++) {
        g_autoptr(SupportRun) run = support_run("sh", "-c", commands[i], path, NULL);
        g_autoptr(GBytes) output = g_bytes_new_static(run->out, strlen(run->out));

        assert_reads_as(output, 0, edid->bytes, commands[i]);
    }

    g_autoptr(SupportRun) squeezed = support_run("od", "-A", "n", "-t", "x1", path, NULL);
    g_autoptr(GError) error = NULL;

    g_assert_null(read_text(squeezed->out, NULL, &error));
    assert_contains(error->message, "leaves rows out");

    g_autoptr(GBytes) intel_hex = ps_edid_export(edid, PS_EDID_FORM_INTEL_HEX);
    g_autofree char *hex_path = support_file("ours.hex", intel_hex);
    g_autoptr(SupportRun) back = support_run(
        "sh", "-c", "objcopy -I ihex -O binary \"$0\" \"$0.bin\" && cmp \"$0.bin\" \"$1\"",
        hex_path, path, NULL);
    g_assert_cmpint(back->status, ==, 0);
}

static char *
to_rows(const PsEdid *edid)
{
    g_autoptr(GBytes) rows = ps_edid_export(edid, PS_EDID_FORM_HEX);

    return ps_text_decode(rows);
}

static void
test_several(void)
{
    g_autoptr(PsEdid) a = support_extended_edid();
    g_autoptr(PsEdid) b = support_reference_edid("auo-b156xw02-v5");
    g_autofree char *rows_a = to_rows(a), *rows_b = to_rows(b);
    g_autofree char *line_b = ps_text_hex(b->data, b->size, "");
    g_autofree char *text =
        g_strconcat(rows_a, rows_b, "and again\n", rows_b, line_b, "\n", line_b, NULL);
    g_autoptr(GPtrArray) edids = read_text(text, NULL, NULL);

    g_assert_cmpuint(edids->len, ==, 5);
    ps_edid_list_remove_repeats(edids);
    g_assert_cmpuint(edids->len, ==, 2);
    g_assert_true(g_bytes_equal(((PsEdid *)edids->pdata[0])->bytes, a->bytes));
    g_assert_true(g_bytes_equal(((PsEdid *)edids->pdata[1])->bytes, b->bytes));

    /* The first has lost a row, and must not swallow the start of the second. */
    g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func(g_free);
    g_autofree char *cut = g_strdup_printf("%.*s%s", 7 * 48, rows_b, rows_a);
    g_autoptr(GPtrArray) rest = read_text(cut, notes, NULL);
    g_assert_cmpuint(rest->len, ==, 1);
    g_assert_true(g_bytes_equal(((PsEdid *)rest->pdata[0])->bytes, a->bytes));
    assert_contains(notes->pdata[0], "only 112 of its first 128 bytes");
}

static void
test_damaged_header(void)
{
    static const char *const headers[] = {"50 ff ff ff ff ff ff 00", "00 00 00 a0 00 ff ff 00"};
    g_autoptr(PsEdid) sound = support_reference_edid("auo-b156xw02-v5");

    for (gsize i = 0; i < G_N_ELEMENTS(headers); i++) {
        g_autofree char *rows = to_rows(sound);

        memcpy(rows, headers[i], strlen(headers[i]));

        g_autoptr(GBytes) expected = support_bytes_from_hex(rows);
        assert_reads_as(expected, 0, expected, "binary");
        assert_survives(rows, 0, expected, headers[i]);
    }
}

static char *
write_appendix(const PsEdid *edid, guint first_lost, guint lost_count)
{
    GString *table = g_string_new("Address\tName\tHex\tBinary\tDecimal\n");

    for (guint at = 0; at < edid->size; at++) {
        char binary[9] = "";

        for (int bit = 0; bit < 8; bit++)
            binary[bit] = '0' + (edid->data[at] >> (7 - bit) & 1);
        if (at < first_lost || at >= first_lost + lost_count)
            g_string_append_printf(table,
                                   at == 0x20 ? "%02X\tlower 8 bits\tO%X\t%s\t%u\n"
                                              : "%02X\tlower 8 bits\t%02X\t%s\t%u\n",
                                   at, edid->data[at], binary, edid->data[at]);
    }
    return g_string_free(table, FALSE);
}

static void
test_appendix(void)
{
    g_autoptr(PsEdid) edid = support_reference_edid("auo-b156xw02-v5");
    g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func(g_free);
    g_autofree char *one_lost = write_appendix(edid, 0x36, 1),
                    *two_lost = write_appendix(edid, 0x36, 2);
    g_autoptr(GPtrArray) edids = read_text(one_lost, notes, NULL);
    g_autoptr(GError) error = NULL;

    g_assert_true(g_bytes_equal(((PsEdid *)edids->pdata[0])->bytes, edid->bytes));
    assert_contains(notes->pdata[0], "Row 0x36 of the table is lost");
    assert_contains(notes->pdata[1], "at 0x20");
    g_assert_null(read_text(two_lost, NULL, &error));
    assert_contains(error->message, "0x36, 0x37");
}

static void
test_not_an_edid(void)
{
    static const char *const cases[][2] = {
        {"", "an empty file"},
        {"%PDF-1.4\n\x01\x02", "a PDF document"},
        {"Dear all, 00 ff it is.", "found text"},
        {"\xff\xff\xff\xff\xff\xff", "only FF bytes"},
        {"\x01\x02\x03\x04\x05\x81", "binary data"},
        {"\n\n00 ff ff ff ff ff ff 00 06 af", "line 3: an EDID starts here but has only 10"},
        {":1000000000FFFFFFFFFFFF00320C011D000000009B\n",
         "line 1: the Intel HEX record’s checksum"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;

        g_assert_null(read_text(cases[i][0], NULL, &error));
        assert_contains(error->message, cases[i][1]);
    }

    g_autoptr(GError) error = NULL;
    g_assert_null(ps_edid_read_file("/dev/zero", NULL, &error));
    g_assert_error(error, PS_ERROR, PS_ERROR_TOO_LARGE);
}

static void
test_read_only_file_is_kept(void)
{
    g_autoptr(PsEdid) golden = support_reference_edid("auo-b156xw02-v5");
    g_autoptr(PsEdid) other = support_extended_edid();
    g_autofree char *path = support_file("golden.bin", golden->bytes);
    g_autoptr(GError) error = NULL;

    g_assert_cmpint(g_chmod(path, 0444), ==, 0);
    g_assert_false(ps_file_write(path, other->bytes, &error));
    g_assert_error(error, G_FILE_ERROR, G_FILE_ERROR_ACCES);

    g_autoptr(GBytes) kept = support_read(path);
    g_assert_true(g_bytes_equal(kept, golden->bytes));
}

int
main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/edid-read/corpus-forms", test_corpus_forms);
    g_test_add_func("/edid-read/own-exports", test_own_exports);
    g_test_add_func("/edid-read/other-programs", test_other_programs);
    g_test_add_func("/edid-read/several", test_several);
    g_test_add_func("/edid-read/damaged-header", test_damaged_header);
    g_test_add_func("/edid-read/appendix", test_appendix);
    g_test_add_func("/edid-read/not-an-edid", test_not_an_edid);
    g_test_add_func("/edid-read/read-only-file-is-kept", test_read_only_file_is_kept);
    return g_test_run();
}
