/* Every form of optical readings. The tables written here are synthetic. */
#include "optical-support.h"

#include "inspection/ps-input.h"
#include "optics/ps-optical-summary.h"
#include "optics/ps-plan.h"
#include "optics/ps-uniformity.h"

#include <lcms2.h>
#include <math.h>
#include <string.h>
#include <zip.h>

static PsOpticalSummary *
summarize(PsOptical *optical)
{
    g_autoptr(GPtrArray) pieces = ps_optical_list_change(NULL, NULL, optical);

    return ps_optical_summarize(pieces, NULL);
}

static void
assert_cell(const char *cell, double value, double tolerance)
{
    if (*cell == '\0')
        g_assert_true(isnan(value));
    else
        g_assert_cmpfloat_with_epsilon(value, g_ascii_strtod(cell, NULL), tolerance);
}

static void
check_other(const char *other, PsOptical *optical)
{
    g_autoptr(GPtrArray) pieces = ps_optical_list_change(NULL, NULL, optical);
    g_autoptr(PsWhiteField) field = ps_white_field_new(pieces, NULL);
    const char *cells = strstr(other, "white_Y="), *highest = strstr(other, "max_Y=");
    double brightest = 0;

    for (guint i = 0; cells != NULL && i < 9; i++) {
        cells += strcspn(cells, "=,") + 1;
        assert_cell(cells, g_array_index(field->spots, PsSpot, i).light.luminance, 0.001);
    }
    for (guint i = 0; i < optical->readings->len; i++)
        brightest = fmax(brightest, g_array_index(optical->readings, PsReading, i).light.luminance);
    if (highest != NULL)
        assert_cell(highest + strlen("max_Y="), brightest, 0.001);
}

static void
test_corpus(void)
{
    g_autoptr(GPtrArray) rows = support_shared_table("corpus/measurements/expected.tsv");

    for (guint i = 0; rows != NULL && i < rows->len; i++) {
        char **row = rows->pdata[i];
        g_autofree char *relative = g_build_filename("corpus/measurements", row[0], NULL);
        g_autofree char *path = support_shared_path(relative);
        g_autoptr(GError) error = NULL;
        g_autoptr(PsInput) input = ps_input_new_for_path(path, &error);

        g_test_message("%s", row[0]);
        if (g_str_equal(row[1], "0")) {
            assert_contains(error->message, "nothing was measured");
            continue;
        }
        g_assert_no_error(error);

        g_autoptr(PsOpticalSummary) summary = summarize(input->optical);
        double white = summary->is_relative ? NAN : summary->colors[PS_COLOR_WHITE].luminance;
        double in_xy = summary->is_relative ? 0.001 : 0.00006;
        assert_cell(row[1], input->optical->readings->len, 0.5);
        g_assert_cmpstr(row[2], ==, input->optical->is_relative ? "relative" : "cd/m2");
        assert_cell(row[3], white, 0.001);
        assert_cell(row[4], summary->black.luminance, 0.00001);
        assert_cell(row[5], summary->contrast, 0.06);
        for (PsColor color = 0; color < PS_N_COLORS; color++) {
            assert_cell(row[6 + 2 * color], summary->colors[color].xy.x, in_xy);
            assert_cell(row[7 + 2 * color], summary->colors[color].xy.y, in_xy);
        }
        check_other(row[14] ? row[14] : "", input->optical);
    }
}

static void
assert_usual_readings(PsOptical *optical)
{
    g_autoptr(PsOpticalSummary) summary = summarize(optical);

    g_assert_false(summary->is_relative);
    g_assert_cmpfloat_with_epsilon(summary->colors[PS_COLOR_WHITE].luminance, 220.5, 0.01);
    g_assert_cmpfloat_with_epsilon(summary->colors[PS_COLOR_WHITE].xy.x, 0.313, 1e-4);
    g_assert_cmpfloat_with_epsilon(summary->colors[PS_COLOR_WHITE].xy.y, 0.329, 1e-4);
    g_assert_cmpfloat_with_epsilon(summary->black.luminance, 1.125, 0.001);
}

static void
test_spellings(void)
{
    static const char *const tables[] = {
        "pattern,point,Lv,x,y\nwhite,center,220.5,0.313,0.329\nblack,3,1.125,,\n",
        "PATTERN,POINT,LV,X,Y\r\nWHITE,CENTRE,220.5,0.313,0.329\r\nBLACK,7,1.125,,\r\n",
        "\ufeffUnit 1, bench 2\n\nColor;cd/m²;x;y\nWhite;220,5;0,313;0,329\n;;;\nBlack;1,125;;\n",
        "pattern\tpoint\tnits\tx\ty\nwhite\tP7\t220.5\t0.313\t0.329\nblack\tP7\t1.125\t-\t-\n",
        "pattern  point  Y  x  y\nwhite  center  220,5  0,313  0,329\nblack center 1,125\n",
        "sep=;\ncolor;x;y;Y\nW;0.313;0.329;220.5\nK;0;0;1.125\n",
        "pattern,y,x,y\nwhite,220.5,0.313,0.329\nblack,1.125,,\n",
        "pattern,X,Y,Z\nwhite,209.777,220.5,239.936\nblack,1,1.125,1\n",
        "pattern,x,y,z\n255,209.777,220.5,239.936\n0,1,1.125,1\n",
        "pattern,Luminance (cd/m^2),u',v'\nwhite,220.5,0.19804,0.46836\nblack,1.125,,\n",
        "pattern,L [fL],x,y\nwhite,64.3559,0.313,0.329\nblack,0.32835,,\nAverage,32,,\n",
        "pattern,Lv,x,y\n,cd/m2,,\nwhite,220.5 nits,0.313,0.329\nblack,1125 mcd/m2,,\n",
        "\"color\",Lv,x,y,note\nW,\"220,5\",\"0,313\",\"0,329\",\"\"\"b\"\",\nc\"\nK,\"1,125\"\n",
        "pattern,point,Lv,x,y\nwhite,1,200,,\n,3,220.5,0.313,0.329\nblack,3,1.125,,\n",
        "```\ncolor,pt,Lv,x,y\n,,-,-,-\nW,3,220,0.313,0.329\nW,3,221,,\nK,3,1.125\n```\n",
        "pattern,Lv,x,y,unit\nwhite,64.3559,0.313,0.329,fL\nblack,0.32835,,,fL\n",
        "Units: fL\npattern,Lv,x,y\nwhite,64.3559,0.313,0.329\nblack,0.32835,,\n",
        "#unit: cd/ft2\npattern,Lv,x,y\nwhite,20.4851,0.313,0.329\nblack,0.10452,,\n",
        "pattern,Lv (cd/m2 at 100 %),x,y,Lv (%)\nwhite,220.5,0.313,0.329,100\nblack,1.125,,,0.5\n",
        "pattern,Lv (flat field),x,y\nwhite,220.5,0.313,0.329\nblack,1.125,,\n",
        "pattern;Lv (mcd/m2);x;y\nwhite;220.500,0;0,313;0,329\nblack;1125;;\n",
        "pattern,Lv,x,y\nblack,+1.125 cd/m2,,\nwhite,220.5,0.313,0.329\n",
        "pattern;Lv (mcd/m2);x;y\nwhite;220 500,0;0,313;0,329\nblack;1 125;;\n",
        "S/N,pattern,Lv,x,y\n1,white,220.5,0.313,0.329\n2,black,1.125,,\n",
        "| pattern | Lv | x | y |\n| white | 220.5 | 0.313 | 0.329 |\n| black | 1.125 | | |\n",
    };

    for (gsize i = 0; i < G_N_ELEMENTS(tables); i++) {
        g_test_message("%s", tables[i]);
        g_autoptr(PsOptical) optical = optical_from_text(tables[i]);

        assert_usual_readings(optical);
    }
}

static void
test_refusals(void)
{
    static const char *const cases[][2] = {
        {"", "no optical readings"},
        {"pattern,point,Lv\nwhite,1,\n", "nothing was measured"},
        {"pattern,point,Lv\nwhite,14,200\n", "line 2: “14” is not a point"},
        {"pattern,point,Lv\n\nmauve,1,200\n", "line 3: “mauve” is not a pattern"},
        {"pattern,point,Lv\nwhite,1,2oo\n", "line 2: “oo” is not a unit"},
        {"pattern,point,Lv\nwhite,1,-200\n", "not a possible luminance"},
        {"pattern;point;Lv\nwhite;1;1,125\n", "decimals or thousands"},
        {"pattern,point,Lv,x,y\nwhite,1,220,5,0,313,0,329\n", "more cells than headings"},
        {"pattern,point,Lv,x,y\nwhite,1,220,313,329\n", "not a chromaticity"},
        {"pattern,point,Lv,x,y\nwhite,1,220,0.3,\n", "both x and y"},
        {"pattern,Lv\nwhite,220\nwhite,171\n", "reads both 220 and 171"},
        {"pattern,Lv,Lv\nwhite,220,230\n", "two columns"},
        {"point,Lv (black),Lv (white)\n1,0.5,200\n", "two columns are headed “Lv”"},
        {"point,Y,Y\n1,200,100\n", "two columns are headed “Y”"},
        {"pattern,x (aim),y (aim),x,y\nwhite,0.313,0.329,0.28,0.29\n", "headed “x”"},
        {"pattern,Lv\nwhite,220\nblack,0.2%\n", "line 3: the luminances are not all in one unit"},
        {"point,Lv,unit\n1,60,fL\n2,61,\n", "not all in one unit"},
        {"pattern,Lv,x,y\nwhite,200,0.27,0.33\nwhite,201,0.35,0.33\n", "and 201 (0.35, 0.33)"},
        {"serial,point,Lv\nA,1,166\n,2,166\nB,2,174\n", "of “A” and of “B”"},
        {"unit,point,Lv\n1,1,166\n2,1,174\n", "of “1” and of “2”"},
        {"angle;left\n0;1.250\n40;32,5\n", "line 2: the point in “1.250”"},
        {"angle,left (cd/m2)\n0,200\n60,40\n", "needs contrasts"},
        {"angle (rad),left\n0,400\n0.9,20\n", "in degrees"},
        {"#uncertainty: 3\npattern,Lv\nwhite,220\n", "not an uncertainty"},
        {"# uncertainty: 3\npattern,Lv\nwhite,220\n", "not an uncertainty"},
        {"angle,contrast\n0,500\n", "which way"},
        {"angle,left\n120,500\n", "0° to 90°"},
        {"direction,angle,white,black\nleft,10,200,0\n", "above zero"},
        {"nm,white\n500,1\n600,1\n", "400 nm to 700 nm"},
        {"CTI3\nBEGIN_DATA_FORMAT\nXYZ_X XYZ_Y XYZ_Z\nEND_DATA_FORMAT\nBEGIN_DATA\n1 2 3\n",
         "cut short"},
        {"CTI3\nDEVICE_CLASS \"OUTPUT\"\n", "printer"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;

        g_test_message("%s", cases[i][0]);
        g_assert_null(optical_try("unit.csv", cases[i][0], &error));
        g_assert_true(g_str_has_prefix(error->message, "unit.csv: "));
        assert_contains(error->message, cases[i][1]);
    }
}

static void
test_gray_scales(void)
{
    static const char *const tables[] = {
        "pattern,Lv\nwhite,200\n128,43.91\n",    "pattern,Lv\nwhite,200\ngray 32,45.06\n",
        "pattern,Lv\nL63,200\nL32,45.06\n",      "pattern,Lv\nwhite,200\n50 %,43.53\n",
        "pattern,Lv\nwhite,200\ngrey50,43.53\n", "IRE,Lv\n100,200\n50,43.53\n",
        "pattern,Lv\n1,200\n0.5,43.53\n",        "pattern,Lv\nwhite,200\n512/1023,43.62\n",
    };

    for (gsize i = 0; i < G_N_ELEMENTS(tables); i++) {
        g_autoptr(PsOptical) optical = optical_from_text(tables[i]);
        g_autoptr(PsOpticalSummary) summary = summarize(optical);

        g_assert_cmpfloat_with_epsilon(summary->gamma, 2.2, 0.001);
    }
}

static void
test_sniff_leaves_others(void)
{
    static const char *const others[] = {
        "time,light\n0,1.5\n0.001,1.6\n0.002,1.7\n",
        "X,CH1,Start,Increment\nSequence,Volt,0,1e-6\n0,3.3\n1,3.3\n",
        "Time (s),Lv\n0.1,200\n0.2,201\n",
        "[ 1.9] i915: backlight active high, min brightness 0, level 255, controller 0\n",
        "X,Y\n0.1,200\n0.2,201\n",
        "0.001,3.3\n0.002,3.3\n0.003,3.2\n0.004,3.3\n0.005,3.3\n",
        "0, 255, 255, 255\n255, 255, 255, 0\n",
        "11 14 02 41\n01 10 01 80\n",
    };

    for (gsize i = 0; i < G_N_ELEMENTS(others); i++) {
        g_autoptr(GBytes) bytes = g_bytes_new_static(others[i], strlen(others[i]));

        g_assert_false(ps_optical_sniff(bytes));
    }
    g_assert_false(ps_optical_sniff(support_spec("auo-b140xw02-v4")->edid));
}

static GBytes *
make_workbook(const char *const parts[][2], gsize count)
{
    g_autofree char *path = support_file("readings.xlsx", NULL);
    zip_t *archive = zip_open(path, ZIP_CREATE | ZIP_TRUNCATE, NULL);

    for (gsize i = 0; i < count; i++)
        zip_file_add(archive, parts[i][0],
                     zip_source_buffer(archive, parts[i][1], strlen(parts[i][1]), 0), 0);
    g_assert_cmpint(zip_close(archive), ==, 0);
    return support_read(path);
}

#define TEXT_CELL(text) "<c t='inlineStr'><is><t>" text "</t></is></c>"
#define READINGS_SHEET                                                                             \
    "<worksheet xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'><sheetData>"     \
    "<row r='3'><c r='B3' t='s'><v>0</v></c><c r='D3' t='s'><v>1</v></c>" TEXT_CELL("x")           \
        TEXT_CELL(                                                                                 \
            "y") "</row><row r='4'><c r='A4' s='0'/><c r='B4' t='str'><v>white</v></c>"            \
                 "<c r='D4'><f>441/2</f><v>220.5</v></c><c r='E4'><v>0.313</v></c><c "             \
                 "r='F4'><v>3.29E-1</v></c>"                                                       \
                 "</row><row r='5'><c r='B5' s='1'><v>0</v></c><c r='D5'><v>1.125</v></c></row>"   \
                 "<row r='6'><c r='B6' s='1'><v>0.25</v></c><c "                                   \
                 "r='D6'><v>11.5</v></c></row></sheetData></worksheet>"

static void
test_workbook(void)
{
    static const char *const parts[][2] = {
        {"xl/workbook.xml", "<workbook/>"},
        {"xl/sharedStrings.xml",
         "<sst><si><t>Pattern</t></si><si><r><t>L</t></r><r><t>v</t></r></si></sst>"},
        {"xl/styles.xml",
         "<styleSheet><cellXfs><xf numFmtId='0'/><xf numFmtId='9'/></cellXfs></styleSheet>"},
        {"xl/worksheets/sheet1.xml",
         "<worksheet><sheetData><row>" TEXT_CELL("Cover") "</row></sheetData></worksheet>"},
        {"xl/worksheets/sheet2.xml", READINGS_SHEET},
        {"xl/worksheets/sheet3.xml", READINGS_SHEET},
    };
    g_autoptr(PsSource) source = ps_source_new(PS_ORIGIN_FILE, "readings.xlsx");
    g_autoptr(GBytes) one_unit = make_workbook(parts, 5);
    g_autoptr(GBytes) two_units = make_workbook(parts, 6);
    g_autoptr(PsInput) input = ps_input_new(one_unit, source, NULL);
    g_autoptr(GError) error = NULL;

    assert_usual_readings(input->optical);
    g_assert_cmpfloat(g_array_index(input->optical->readings, PsReading, 2).pattern.rgb[0], ==,
                      0.25);
    g_assert_null(ps_optical_read(two_units, source, &error));
    assert_contains(error->message, "worksheet 3");
}

static void
test_profile_without_readings(void)
{
    g_autofree char *path = support_file("srgb.icc", NULL);
    cmsHPROFILE profile = cmsCreate_sRGBProfile();
    g_autoptr(GError) error = NULL;

    cmsSaveProfileToFile(profile, path);
    cmsCloseProfile(profile);
    g_assert_null(ps_optical_read_file(path, &error));
    assert_contains(error->message, "does not carry the readings");
}

/* A run is saved as its bytes alone. */
static void
test_run_reads_back(void)
{
    g_autoptr(PsPlan) plan = ps_plan_new(support_spec("auo-b140xw02-v4"), PS_PLAN_ALL);
    g_autoptr(PsSource) source = ps_source_new(PS_ORIGIN_TYPED, "run");
    PsConditions conditions = {"=CS-200, \"lab\"; 2\t|", "wled.ccss", {2.5, 0.003}, 4.5};

    for (guint read = 0; read < plan->steps->len; read++) {
        g_array_index(plan->steps, PsStep, read).reading.light =
            (PsLight){100 - read * 1.125, {0.313, 0.329}};
        g_autoptr(GBytes) table = ps_plan_write(plan, &conditions);
        g_autoptr(PsOptical) optical = ps_optical_read(table, source, NULL);

        g_assert_cmpuint(optical->readings->len, ==, read + 1);
        g_assert_false(optical->is_relative);
        g_assert_cmpstr(optical->instrument, ==, "=CS-200, \"lab\"; 2 |");
        g_assert_cmpstr(optical->correction, ==, "wled.ccss");
        g_assert_cmpmem(&optical->uncertainty, sizeof(PsUncertainty), &conditions.uncertainty,
                        sizeof(PsUncertainty));
        g_assert_cmpfloat(optical->warm_up_min, ==, 4.5);
        for (guint i = 0; i <= read; i++) {
            const PsStep *step = &g_array_index(plan->steps, PsStep, i);

            g_assert_cmpfloat(ps_optical_find(optical, step->reading.pattern, step->place,
                                              support_spec("auo-b140xw02-v4"))
                                  .luminance,
                              ==, step->reading.light.luminance);
        }
    }
}

static void
test_damage_gives_a_piece_or_an_error(void)
{
    static const char *const seeds[] = {
        "# uncertainty: 2 "
        "%\npattern,point,Lv,x,y\nwhite,1,200,0.31,0.33\nwhite,7,210,,\n128,7,45,,\n"
        "black,7,0.5,,\nya,up,40,,\nyb,up,41,,\nangle,h,up\n0,400,400\n-40,9,8\n",
        "201 202 203\n204 205 206\n207 208 209\n",
        "CTI3\nLUMINANCE_XYZ_CDM2 \"1 2 3\"\nBEGIN_DATA_FORMAT\nRGB_R RGB_G RGB_B XYZ_X XYZ_Y "
        "XYZ_Z\n"
        "END_DATA_FORMAT\nBEGIN_DATA\n100 100 100 95 100 108\n50 50 50 20 21 22\nEND_DATA\n",
        "<html>rows = 1, cols = 2, results = {0: [{'XYZ': [1, 2, 3]}], 1: [{'XYZ': [1, 2, 3]}]}",
        "Measure;0;1\n% White;0;100\nX;1;95\nY;1;100\nZ;1;108\n",
    };
    static const char alphabet[] = "0019-.,;\"\n\t %/e#";
    g_autoptr(GRand) random = g_rand_new_with_seed(6);

    for (guint round = 0; round < 500; round++) {
        g_autofree char *text = g_strdup(seeds[round % G_N_ELEMENTS(seeds)]);
        g_autoptr(PsInspection) inspection = ps_inspection_new();
        g_autoptr(GError) error = NULL;

        for (guint i = 0; i <= round % 3; i++)
            text[g_rand_int_range(random, 0, (int)strlen(text))] =
                alphabet[g_rand_int_range(random, 0, sizeof alphabet - 1)];

        g_autoptr(PsOptical) optical = optical_try("damaged", text, &error);
        g_assert_true((optical == NULL) != (error == NULL));
        ps_inspection_set_spec(inspection, support_spec("auo-b140xw02-v4"));
        ps_inspection_change_optical(inspection, NULL, optical);

        g_autoptr(PsResult) result = ps_inspect(inspection, NULL);
        for (guint i = 0; i < result->findings->len; i++)
            g_assert_false(g_regex_match_simple(
                "\\b(nan|inf)\\b", ((PsFinding *)result->findings->pdata[i])->message, 0, 0));
    }
}

int
main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/optical-read/corpus", test_corpus);
    g_test_add_func("/optical-read/spellings", test_spellings);
    g_test_add_func("/optical-read/refusals", test_refusals);
    g_test_add_func("/optical-read/gray-scales", test_gray_scales);
    g_test_add_func("/optical-read/sniff-leaves-others", test_sniff_leaves_others);
    g_test_add_func("/optical-read/workbook", test_workbook);
    g_test_add_func("/optical-read/profile-without-readings", test_profile_without_readings);
    g_test_add_func("/optical-read/run-reads-back", test_run_reads_back);
    g_test_add_func("/optical-read/damage", test_damage_gives_a_piece_or_an_error);
    return g_test_run();
}
