/* Other languages, and a locale with a decimal comma, which is compiled here for the purpose. */
#include "support.h"

#include "base/ps-units.h"
#include "spec/ps-spec.h"

#include <locale.h>

#define PANEL "auo-b140xw02-v4"
#define GERMAN "de_DE.UTF-8"

static gboolean
compile_german(void)
{
    g_autofree char *tool = support_find_program("localedef"), *path = support_file(GERMAN, NULL),
                    *folder = g_path_get_dirname(path);

    if (tool == NULL)
        return FALSE;

    g_autoptr(SupportRun) run = support_run(tool, "-i", "de_DE", "-f", "UTF-8", path, NULL);
    if (run->status != 0)
        g_test_skip("the German locale's sources are not installed");
    g_setenv("LOCPATH", folder, TRUE);
    return run->status == 0;
}

static void
use_locale(const char *locale, const char *language)
{
    g_setenv("LC_ALL", locale, TRUE);
    g_setenv("LANGUAGE", language, TRUE);
}

/* What the command prints, then the file that it wrote, if any. */
static char *
run_for_output(const char *command)
{
    g_autofree char *path = support_file("out", NULL);
    g_autofree char *script =
        g_strdup_printf("rm -f \"$1\"; \"$0\" %s; [ $? != 2 ] && { cat \"$1\"; true; }", command);
    g_autoptr(SupportRun) run =
        support_run("sh", "-c", script, g_getenv("PANELSCOPE_CLI"), path, NULL);

    g_assert_cmpint(run->status, ==, 0);
    assert_contains(run->out, ".");
    return g_steal_pointer(&run->out);
}

static void
test_decimal_comma(void)
{
    static const struct {
        const char *command;
        gboolean has_sentences; /* for people, which follow the language */
    } cases[] = {
        {"inspect -p " PANEL " --sample --sample-capture --enter mechanical.weight=0,34kg --json"},
        {"panel show " PANEL " --json"},
        {"tune timing -p auo-b140han04.2 --rate 59,94 --json"},
        {"tune timing -p auo-b140han04.2 --rate 59.94 --to xrandr -o \"$1\" >/dev/null", TRUE},
        {"optical template -p " PANEL, TRUE},
        {"inspect -p " PANEL " --sample-capture --csv \"$1\" >/dev/null", TRUE},
        {"inspect -p " PANEL " --sample --save \"$1.zip\" >/dev/null; unzip -p \"$1.zip\" "
         "summary.tsv | sed 1d",
         TRUE},
    };

    if (!compile_german())
        return;
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        use_locale("C.UTF-8", "");

        g_autofree char *plain = run_for_output(cases[i].command);
        use_locale(GERMAN, cases[i].has_sentences ? "en" : "");

        g_autofree char *german = run_for_output(cases[i].command);
        g_assert_cmpstr(plain, ==, german);
    }

    /* Another program that uses the library need not keep LC_NUMERIC at C. */
    double value;
    g_assert_nonnull(setlocale(LC_NUMERIC, GERMAN));
    g_assert_cmpstr(localeconv()->decimal_point, ==, ",");

    g_autoptr(PsLibrary) library = ps_library_new(NULL);
    g_assert_cmpfloat(ps_spec_get_limit(ps_library_find(library, PANEL), "power.vdd")->range.max,
                      ==, 3.6);
    g_assert_true(ps_parse_quantity("1.5 ms", "s", FALSE, &value, NULL));
    g_assert_cmpfloat_with_epsilon(value, 1.5e-3, 1e-12);
    setlocale(LC_NUMERIC, "C");
}

static void
test_waivers_hold_in_every_language(void)
{
    const char *table = "pattern,point,Lv,x,y\nwhite,center,200,0.45,0.33\n";
    g_autoptr(GBytes) contents = g_bytes_new_static(table, strlen(table));
    g_autofree char *readings = support_file("readings.csv", contents),
                    *path = support_file("unit.panelscope", NULL);

    if (!compile_german())
        return;
    use_locale(GERMAN, "de");

    g_autoptr(SupportRun) saved =
        support_cli("inspect", "-p", PANEL, "--optical", readings, "--waive", "color.white.x",
                    "--waived-by", "QA", "--reason", "Warm tint ordered", "--save", path);
    use_locale("C.UTF-8", "");

    g_autoptr(SupportRun) opened = support_cli("inspect", "--open", path);
    g_assert_cmpint(saved->status, ==, 0);
    g_assert_cmpint(opened->status, ==, 0);
    assert_contains(opened->out, "WAIVED");
}

static void
test_reports(void)
{
    static const char *const words[][2] = {{"de", "Prüfbericht"}, {"zh_TW", "不合格"}};
    g_autofree char *tool = support_find_program("pdftotext"),
                    *path = support_file("report.pdf", NULL);

    if (tool == NULL || !compile_german())
        return;
    for (gsize i = 0; i < G_N_ELEMENTS(words); i++) {
        use_locale(GERMAN, words[i][0]);

        g_autoptr(SupportRun) run =
            support_cli("inspect", "-p", PANEL, "--sample", "--sample-capture", "--pdf", path);
        g_autoptr(SupportRun) text = support_run(tool, path, "-", NULL);
        g_assert_cmpint(run->status, ==, 1);
        g_assert_cmpstr(run->err, ==, "");
        assert_contains(text->out, words[i][1]);
        assert_contains(text->out, "0.5996");
        g_assert_null(strstr(text->out, "meets the limit"));
    }
}

int
main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/locale/decimal-comma", test_decimal_comma);
    g_test_add_func("/locale/waivers", test_waivers_hold_in_every_language);
    g_test_add_func("/locale/reports", test_reports);
    return g_test_run();
}
