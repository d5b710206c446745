#include "tuning-support.h"

#include "base/ps-error.h"
#include "tuning/ps-tune-white.h"

#include <math.h>
#include <string.h>

/* A synthetic panel whose channels add up, with an S-shaped response. */
typedef struct {
    PsLight primaries[3];
    double gamma;
    double bend;
} Panel;

static const Panel bluish = {
    {{50, {0.60, 0.35}}, {170, {0.33, 0.58}}, {42, {0.15, 0.10}}}, 2.4, 0.04};

static PsLight
shine(const Panel *panel, double red, double green, double blue)
{
    const double levels[] = {red, green, blue};
    double sum[3] = {0};

    for (int i = 0; i < 3; i++) {
        PsXy xy = panel->primaries[i].xy;
        double luminance = panel->primaries[i].luminance *
                           pow(levels[i] - panel->bend * sin(2 * G_PI * levels[i]), panel->gamma);

        sum[0] += luminance * xy.x / xy.y;
        sum[1] += luminance;
        sum[2] += luminance * (1 - xy.x - xy.y) / xy.y;
    }

    double total = sum[0] + sum[1] + sum[2];
    return (PsLight){sum[1], {sum[0] / total, sum[1] / total}};
}

static void
add_row(GString *table, const char *pattern, PsLight light)
{
    g_string_append_printf(table, "%s,center,%.6f,%.7f,%.7f\n", pattern, light.luminance,
                           light.xy.x, light.xy.y);
}

static char *
measure(const Panel *panel, gboolean has_ramp)
{
    g_autoptr(GString) table = g_string_new("pattern,point,Lv,x,y\n");

    add_row(table, "white", shine(panel, 1, 1, 1));
    for (PsColor color = 0; color < 3; color++)
        add_row(table, ps_color_name(color), panel->primaries[color]);
    for (int gray = 15; has_ramp && gray < 255; gray += 15)
        add_row(table, PS_NUMBER(gray, 0), shine(panel, gray / 255.0, gray / 255.0, gray / 255.0));
    return tuning_write_text("readings.csv", table->str);
}

static PsResult *
inspect(const Panel *panel)
{
    g_autofree char *path = measure(panel, TRUE);
    g_autoptr(PsOptical) optical = ps_optical_read_file(path, NULL);
    g_autoptr(PsInspection) inspection = ps_inspection_new();

    ps_inspection_change_optical(inspection, NULL, optical);
    return ps_inspect(inspection, NULL);
}

static void
test_curves_reach_the_target(void)
{
    g_autoptr(GRand) dice = g_rand_new_with_seed(7);

    for (int round = 0; round < 100; round++) {
        Panel panel = bluish;
        PsXy target = {g_rand_double_range(dice, 0.28, 0.35), g_rand_double_range(dice, 0.3, 0.36)};
        double gamma = g_rand_double_range(dice, 1.8, 2.6);

        for (int i = 0; i < 3; i++) {
            panel.primaries[i].luminance *= g_rand_double_range(dice, 0.7, 1.3);
            panel.primaries[i].xy.x += g_rand_double_range(dice, -0.01, 0.03);
        }
        panel.gamma = g_rand_double_range(dice, 1.8, 2.8);

        g_autoptr(PsResult) result = inspect(&panel);
        g_autoptr(PsWhitePlan) plan = ps_tune_white(result, target, gamma, NULL);
        const double *gains = plan->level_gains;
        g_assert_cmpfloat_with_epsilon(fmax(gains[0], fmax(gains[1], gains[2])), 1, 1e-9);
        for (int step = 3; step <= 10; step++) {
            double level = step / 10.0;
            PsLight light = shine(&panel, ps_white_plan_correct(plan, PS_COLOR_RED, level),
                                  ps_white_plan_correct(plan, PS_COLOR_GREEN, level),
                                  ps_white_plan_correct(plan, PS_COLOR_BLUE, level));

            g_assert_cmpfloat(hypot(light.xy.x - target.x, light.xy.y - target.y), <, 0.002);
            g_assert_cmpfloat_with_epsilon(light.luminance / plan->luminance / pow(level, gamma), 1,
                                           0.02);
        }
    }
}

static void
test_last_readings_are_judged(void)
{
    g_autofree char *earlier = tuning_write_text("earlier.csv", "pattern,Lv\nwhite,900\nblack,1\n");
    g_autofree char *later =
        tuning_write_text("later.csv", "pattern,Lv,x,y\nwhite,250,0.300,0.315\nred,52,0.59,0.345\n"
                                       "green,168,0.335,0.565\nblue,30,0.155,0.115\nblack,0.5\n");
    g_autoptr(SupportRun) run = support_cli("tune", "color", "--optical", earlier, "--optical",
                                            later, "--white", "D65", "--json");

    /* A contrast of 500, less the 5.84 % that the gains cost. */
    assert_contains(run->out, "\"measured\": 470.79");
}

static void
test_targets(void)
{
    static const struct {
        const char *text;
        PsXy xy;
    } good[] = {{" d65", {0.3127, 0.3290}},       {"6504 K", {0.3127, 0.3291}},
                {"2856k", {0.4476, 0.4074}},      {"0.31,0.33", {0.31, 0.33}},
                {"0,313; 0,329", {0.313, 0.329}}, {"(.3 .32)", {0.3, 0.32}}};
    static const char *const bad[] = {"", "0.31", "65", "1e9 K", "6500 Hz", "typical", "31 33"};
    g_autoptr(PsResult) result = inspect(&bluish);
    g_autoptr(GError) error = NULL;
    PsXy xy;

    for (gsize i = 0; i < G_N_ELEMENTS(good); i++) {
        g_assert_true(ps_white_parse(good[i].text, NULL, &xy, NULL));
        g_assert_cmpfloat(hypot(xy.x - good[i].xy.x, xy.y - good[i].xy.y), <, 0.0005);
    }
    for (gsize i = 0; i < G_N_ELEMENTS(bad); i++)
        g_assert_false(ps_white_parse(bad[i], NULL, &xy, NULL));
    g_assert_null(ps_tune_white(result, (PsXy){0.2, 0.7}, 2.2, &error));
    g_assert_error(error, PS_ERROR, PS_ERROR_OUT_OF_RANGE);
}

/* The X, Y and Z that ArgyllCMS finds for @rgb. */
static void
look_up(const char *profile, const char *rgb, double values[3])
{
    g_autoptr(SupportRun) run =
        support_run("sh", "-c", "echo \"$1\" | xicclu -v0 -ia -px \"$0\"", profile, rgb, NULL);
    char *rest = run->out;

    g_assert_cmpint(run->status, ==, 0);
    for (int i = 0; i < 3; i++)
        values[i] = g_ascii_strtod(rest, &rest);
}

static void
assert_color(const char *profile, const char *rgb, PsXy expected)
{
    double xyz[3];

    look_up(profile, rgb, xyz);
    g_assert_cmpfloat_with_epsilon(xyz[0] / (xyz[0] + xyz[1] + xyz[2]), expected.x, 0.0002);
    g_assert_cmpfloat_with_epsilon(xyz[1] / (xyz[0] + xyz[1] + xyz[2]), expected.y, 0.0002);
}

static void
test_profile(gconstpointer has_ramp)
{
    g_autofree char *iccdump = support_find_program("iccdump");
    g_autofree char *readings = measure(&bluish, has_ramp != NULL);
    g_autofree char *profile = support_file("panel.icc", NULL);
    g_autoptr(SupportRun) run = support_cli("tune", "color", "--optical", readings, "--white",
                                            "D50", "--gamma", "2,0", "-o", profile, "--json");
    g_autoptr(JsonObject) json = support_parse_json(run->out);
    double xyz[3];

    g_assert_cmpint(run->status, ==, 0);
    if (iccdump == NULL)
        return;

    g_autoptr(SupportRun) dump = support_run(iccdump, "-v3", profile, NULL);
    g_assert_cmpint(dump->status, ==, 0);
    g_assert_cmpstr(dump->err, ==, "");
    assert_color(profile, "1 1 1", has_ramp ? (PsXy){0.3457, 0.3585} : shine(&bluish, 1, 1, 1).xy);
    assert_color(profile, "1 0 0", bluish.primaries[0].xy);
    assert_color(profile, "0 0 1", bluish.primaries[2].xy);
    look_up(profile, "0.5 0.5 0.5", xyz);
    g_assert_cmpfloat_with_epsilon(xyz[1], pow(0.5, has_ramp ? 2 : 2.2), 0.001);
    g_assert_cmpint(strstr(dump->out, "VideoCardGamma") != NULL, ==, has_ramp != NULL);
    if (has_ramp) {
        double blue = json_object_get_double_member(
            json_object_get_object_member(json, "level_gains"), "blue");
        g_autofree char *last = g_strdup_printf(" 255: %ld\n", lround(blue * 65535));

        assert_contains(dump->out, last);
    }
}

static void
test_edid(void)
{
    g_autofree char *oracle = support_find_program("edid-decode");
    g_autofree char *readings = measure(&bluish, FALSE);
    g_autofree char *out = support_file("out.bin", NULL);
    g_autoptr(PsEdid) edid = support_reference_edid("auo-b140xw02-v4");

    support_edit(&edid, "srgb", "yes");

    g_autofree char *in = support_file("in.bin", edid->bytes);
    g_autoptr(SupportRun) run = support_cli("tune", "color", "--edid", in, "--optical", readings,
                                            "--to", "binary", "-o", out);
    /* The EDID now tells the truth, which is that this unit is outside its datasheet. */
    g_assert_cmpint(run->status, ==, 1);
    if (oracle == NULL)
        return;

    g_autoptr(SupportRun) decoded = support_run(oracle, out, NULL);
    assert_contains(decoded->out, "Red  : 0.5996, 0.3496");
    assert_contains(decoded->out, "Blue : 0.1503, 0.0996");
    g_assert_null(strstr(decoded->out, "sRGB"));
    g_assert_null(strstr(decoded->out, "should be"));
}

int
main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/color/curves", test_curves_reach_the_target);
    g_test_add_func("/color/last-readings", test_last_readings_are_judged);
    g_test_add_func("/color/targets", test_targets);
    g_test_add_data_func("/color/profile", NULL, test_profile);
    g_test_add_data_func("/color/profile-with-curves", "ramp", test_profile);
    g_test_add_func("/color/edid", test_edid);
    return g_test_run();
}
