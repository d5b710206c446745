/* Five thousand real EDIDs, with edid-decode as the oracle. */
#include "support.h"

#include "edid/ps-edid-check.h"
#include "edid/ps-edid-export.h"
#include "edid/ps-edid-read.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Below this clock edid-decode calls a descriptor invalid and prints only its bytes. We list it,
 * because a descriptor is a timing exactly when its clock is not zero. */
#define ORACLE_SLOWEST_KHZ 10000

static const char *const tables[] = {"corpus/edid/panels.tsv", "corpus/edid/monitors.tsv"};

static PsEdid *
read_one(GBytes *contents)
{
    g_autoptr(GPtrArray) edids = ps_edid_read(contents, NULL, NULL);

    g_assert_nonnull(edids);
    g_assert_cmpuint(edids->len, ==, 1);
    return ps_edid_ref(edids->pdata[0]);
}

static void
test_written_back(void)
{
    for (gsize table = 0; table < G_N_ELEMENTS(tables); table++) {
        g_autoptr(GPtrArray) rows = support_shared_table(tables[table]);

        for (guint i = 0; rows != NULL && i < rows->len; i++) {
            const char *hex = ((char **)rows->pdata[i])[2];
            g_autoptr(GBytes) bytes = support_bytes_from_hex(hex);
            g_autoptr(GBytes) text = g_bytes_new_static(hex, strlen(hex));
            g_autoptr(PsEdid) edid = read_one(bytes);
            g_autoptr(PsEdid) from_text = read_one(text);
            g_autoptr(GBytes) written = ps_edid_export(edid, PS_EDID_FORM_BINARY);
            g_autoptr(PsField) fields = ps_edid_describe(edid);

            g_assert_true(g_bytes_equal(written, bytes));
            g_assert_true(g_bytes_equal(from_text->bytes, bytes));
            g_assert_cmpuint(fields->children->len, ==, edid->blocks);
        }
    }
}

static void
test_few_panels_fail(void)
{
    g_autoptr(GPtrArray) rows = support_shared_table(tables[0]);
    guint failed = 0;

    if (rows == NULL)
        return;
    for (guint i = 0; i < rows->len; i++) {
        g_autoptr(PsEdid) edid = support_edid_from_hex(((char **)rows->pdata[i])[2]);
        g_autoptr(PsResult) result = support_inspect(edid, support_spec("generic-edp"));
        g_autoptr(GPtrArray) findings = ps_findings_new();

        ps_edid_check(edid, NULL, findings);
        failed += ps_findings_get_verdict(findings) == PS_VERDICT_FAIL;
        g_assert_cmpuint(result->findings->len, >, findings->len);
    }
    g_test_message("%u of %u panels fail the generic checks", failed, rows->len);
    g_assert_cmpuint(failed, >, 0);
    g_assert_cmpuint(failed * 20, <=, rows->len);
}

static char **
match_first(const char *pattern, const char *text)
{
    g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_RAW, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;

    g_assert_true(g_regex_match(regex, text, 0, &match));
    return g_match_info_fetch_all(match);
}

static void
compare_identity_and_colors(const PsEdid *edid, const char *report)
{
    g_auto(GStrv) identity = match_first("Manufacturer: (...)\\s+Model: (\\d+)", report);
    g_auto(GStrv) colors =
        match_first("Red  : (\\S+), (\\S+)\\s+Green: (\\S+), (\\S+)\\s+Blue : (\\S+), (\\S+)\\s+"
                    "White: (\\S+), (\\S+)",
                    report);

    g_assert_cmpstr(edid->manufacturer, ==, identity[1]);
    g_assert_cmpuint(edid->product_code, ==, strtol(identity[2], NULL, 10));
    /* It cuts off after four decimals. */
    for (int i = 0; i < 2 * PS_N_COLORS; i++)
        g_assert_cmpfloat_with_epsilon(i % 2 ? edid->gamut.colors[i / 2].y
                                             : edid->gamut.colors[i / 2].x,
                                       g_ascii_strtod(colors[1 + i], NULL), 1.01e-4);
}

/* The other difference: edid-decode leaves an interlaced mode's vertical borders out of its frame,
 * though not a progressive mode's. Two monitors show it, in padding of FF bytes. */
static double
get_oracle_refresh_hz(const PsTiming *timing)
{
    PsTiming same = *timing;

    same.v.border = timing->interlaced ? 0 : timing->v.border;
    return isnan(ps_timing_get_refresh_hz(&same))
               ? INFINITY
               : round(ps_timing_get_refresh_hz(&same) * 1e6) / 1e6;
}

static char *
describe_ours(const PsEdid *edid)
{
    GString *text = g_string_new(NULL);

    for (guint i = 0; i < edid->timings->len; i++) {
        const PsEdidTiming *decoded = edid->timings->pdata[i];
        const PsTiming *t = &decoded->mode.timing;

        if (decoded->format != PS_EDID_TIMING_DTD || t->pixel_clock_khz >= ORACLE_SLOWEST_KHZ)
            g_string_append_printf(text, "%dx%d%s %.1f Hz %u kHz %d %d %d %d %d %d; ", t->h.active,
                                   t->v.active, t->interlaced ? "i" : "", get_oracle_refresh_hz(t),
                                   t->pixel_clock_khz, t->h.front, t->h.sync, t->h.back, t->v.front,
                                   t->v.sync, t->v.back);
    }
    return g_string_free(text, FALSE);
}

static char *
describe_theirs(const char *report)
{
    g_autoptr(GRegex) regex =
        g_regex_new("(?:DTD|VTDB)[ \\d]*: +(\\d+x\\d+i?) +(\\S+) Hz.* (\\S+) MHz.*\\n +Hfront "
                    "+(\\S+) Hsync +(\\S+) Hback +(\\S+).*\\n"
                    " +Vfront +(\\S+) Vsync +(\\S+) Vback +(\\S+)",
                    G_REGEX_RAW, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    GString *text = g_string_new(NULL);

    for (g_regex_match(regex, report, 0, &match); g_match_info_matches(match);
         g_match_info_next(match, NULL)) {
        g_auto(GStrv) m = g_match_info_fetch_all(match);

        g_string_append_printf(text, "%s %.1f Hz %ld kHz %s %s %s %s %s %s; ", m[1],
                               g_ascii_strtod(m[2], NULL), lround(g_ascii_strtod(m[3], NULL) * 1e3),
                               m[4], m[5], m[6], m[7], m[8], m[9]);
    }
    return g_string_free(text, FALSE);
}

static void
test_agrees_with_edid_decode(void)
{
    g_autofree char *oracle = support_find_program("edid-decode");
    guint disagreements = 0;

    for (gsize table = 0; oracle != NULL && table < G_N_ELEMENTS(tables); table++) {
        g_autoptr(GPtrArray) rows = support_shared_table(tables[table]);
        g_autoptr(GString) list = g_string_new(NULL);

        if (rows == NULL)
            return;
        for (guint i = 0; i < rows->len; i++)
            g_string_append_printf(list, "%s\n", ((char **)rows->pdata[i])[2]);

        /* edid-decode reads past the end of hex text, so the byte that meson picks at random to
         * fill new memory could look like a digit. This value fills it with zeros. */
        g_setenv("MALLOC_PERTURB_", "255", TRUE);

        /* One shell starts them all, which is far cheaper than forking a sanitized test. */
        g_autoptr(GBytes) bytes = g_bytes_new_static(list->str, list->len);
        g_autofree char *path = support_file("list", bytes);
        g_autoptr(SupportRun) run = support_run("sh", "-c",
                                                "while read -r hex; do \"$0\" --skip-hex-dump "
                                                "<<END\n$hex\nEND\nprintf '\\f'; done <\"$1\"",
                                                oracle, path, NULL);
        char *report = run->out;
        for (guint i = 0; i < rows->len; i++) {
            char **row = rows->pdata[i];
            char *end = strchr(report, '\f');
            g_autoptr(PsEdid) edid = support_edid_from_hex(row[2]);

            *end = '\0';
            compare_identity_and_colors(edid, report);

            g_autofree char *ours = describe_ours(edid), *theirs = describe_theirs(report);
            if (!g_str_equal(ours, theirs) && ++disagreements)
                g_test_message("%s\n ours   %s\n theirs %s", row[0], ours, theirs);
            report = end + 1;
        }
    }
    g_assert_cmpuint(disagreements, ==, 0);
}

int
main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/edid-corpus/written-back", test_written_back);
    g_test_add_func("/edid-corpus/few-panels-fail", test_few_panels_fail);
    g_test_add_func("/edid-corpus/agrees-with-edid-decode", test_agrees_with_edid_decode);
    return g_test_run();
}
