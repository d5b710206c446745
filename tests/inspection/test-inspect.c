/* EDIDs against specs: identification and verdicts. */
#include "support.h"

#include "base/ps-finding-private.h"
#include "edid/ps-edid-edit.h"
#include "edid/ps-edid-match.h"
#include "inspection/ps-input.h"
#include "power/ps-capture-sample.h"

#include <string.h>

static void
test_datasheet_edids(void)
{
    static const char *const expected[][3] = {
        {"auo-b140xw02-v4", "color.red.x color.blue.y color.gamut", ""},
        {"auo-b116xtn02.3", "timing.v_back", ""},
        {"auo-b156xw02-v5", "", "timing.pixel_clock"},
        {"auo-b140han04.2", "", ""},
        {"auo-b141ew04-v4", "", ""},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(expected); i++) {
        g_autoptr(PsEdid) edid = support_reference_edid(expected[i][0]);
        g_autoptr(PsResult) result = support_inspect(edid, NULL);
        g_autoptr(GPtrArray) attention = ps_result_list_attention(result);

        g_assert_cmpstr(result->spec->id, ==, expected[i][0]);
        assert_keys(result->findings, PS_VERDICT_FAIL, expected[i][1]);
        assert_keys(result->findings, PS_VERDICT_WARNING, expected[i][2]);
        g_assert_cmpint(result->verdict, ==, *expected[i][1] ? PS_VERDICT_FAIL : PS_VERDICT_PASS);
        g_assert_cmpuint(result->checked_limits + result->counts[PS_VERDICT_NOT_MEASURED], ==,
                         result->limits);
        for (guint k = 0; k < attention->len; k++)
            assert_contains(((PsFinding *)attention->pdata[k])->message,
                            "The datasheet’s own EDID has the same fault.");
    }
}

static void
test_planted_faults(void)
{
    static const struct {
        const char *id;
        const char *value;
        PsVerdict verdict;
        const char *keys;
    } cases[] = {
        {"dtd1.pixel_clock", "81", PS_VERDICT_FAIL, "timing.pixel_clock timing.frame_rate"},
        {"dtd1.pixel_clock", "65", PS_VERDICT_FAIL, ""},
        {"dtd1.pixel_clock", "64.99", PS_VERDICT_FAIL, "timing.pixel_clock"},
        {"dtd1.pixel_clock", "75.05", PS_VERDICT_INCONCLUSIVE, "timing.frame_rate"},
        {"dtd1.h_active", "1360", PS_VERDICT_FAIL, "timing.h_active"},
        {"dtd1.h_sync", "60", PS_VERDICT_FAIL, "timing.h_back"},
        {"dtd2.v_front", "40", PS_VERDICT_FAIL, "timing.v_back"},
        {"dtd1.width", "309", PS_VERDICT_FAIL, "edid.size"},
        {"dtd1.width", "345", PS_VERDICT_FAIL, ""},
        {"white.x", "0.35", PS_VERDICT_FAIL, "color.white.x"},
        {"white.x", "0.343", PS_VERDICT_INCONCLUSIVE, "color.white.x"},
        {"depth", "8", PS_VERDICT_FAIL, "edid.depth"},
        {"input", "analog", PS_VERDICT_FAIL, "edid.interface"},
        {"product_code", "0x1234", PS_VERDICT_FAIL, "edid.identity"},
        {"descriptor3.model", "B156HW1", PS_VERDICT_FAIL, "edid.identity"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(PsEdid) edid = support_reference_edid("auo-b156xw02-v5");

        support_edit(&edid, cases[i].id, cases[i].value);

        g_autoptr(PsResult) result = support_inspect(edid, support_spec("auo-b156xw02-v5"));
        g_test_message("%s=%s", cases[i].id, cases[i].value);
        assert_keys(result->findings, cases[i].verdict, cases[i].keys);
        for (guint k = 0; k < result->findings->len; k++) {
            const PsFinding *finding = result->findings->pdata[k];

            g_assert_false(finding->verdict == PS_VERDICT_FAIL && finding->also_in_datasheet);
        }
    }
}

static void
test_serial_and_date_may_differ(void)
{
    g_autoptr(PsEdid) edid = support_reference_edid("auo-b156xw02-v5");

    support_edit(&edid, "serial_number", "123456");
    support_edit(&edid, "year", "2012");
    support_edit(&edid, "descriptor3.revision", "3");

    g_autoptr(PsResult) same = support_inspect(edid, NULL);
    g_assert_cmpint(ps_findings_find(same->findings, "edid.reference", NULL)->verdict, ==,
                    PS_VERDICT_PASS);

    support_edit(&edid, "gamma", "2.4");
    g_autoptr(PsResult) other = support_inspect(edid, NULL);
    assert_contains(ps_findings_find(other->findings, "edid.reference", NULL)->message,
                    "Gamma: 2.2 → 2.4");
}

static void
test_no_evidence_passes_nothing(void)
{
    g_autoptr(PsResult) result = support_inspect(NULL, support_spec("auo-b140xw02-v4"));

    g_assert_cmpint(result->verdict, ==, PS_VERDICT_INCONCLUSIVE);
    g_assert_cmpuint(result->counts[PS_VERDICT_NOT_MEASURED], ==, result->findings->len);
    g_assert_cmpuint(result->checked_limits, ==, 0);
}

static void
test_undefined_depth(void)
{
    g_autoptr(PsEdid) edid = support_reference_edid("auo-b140han04.2");

    support_edit(&edid, "depth", "undefined");

    g_autoptr(PsField) fields = ps_edid_describe(edid);
    g_autoptr(PsResult) result = support_inspect(edid, NULL);
    const PsFinding *finding = ps_findings_find(result->findings, "edid.depth", NULL);
    g_assert_cmpstr(ps_field_find(fields, "Bits per color")->value, ==, "undefined");
    g_assert_cmpint(finding->verdict, ==, PS_VERDICT_INFO);
    assert_contains(finding->message, "the datasheet’s 8 bits are used");
}

static void
test_rebranded_panel(void)
{
    g_autoptr(PsEdid) edid = support_reference_edid("auo-b140han04.2");
    g_autoptr(PsEdid) sibling = support_reference_edid("auo-b156xw02-v5");

    support_edit(&edid, "manufacturer", "LEN");
    support_edit(&edid, "product_code", "0x40A3");

    g_autoptr(PsResult) result = support_inspect(edid, NULL);
    g_assert_cmpint(ps_edid_match(edid, result->spec), ==, PS_MATCH_NAME_ONLY);
    g_assert_cmpint(result->verdict, ==, PS_VERDICT_PASS);
    assert_contains(ps_findings_find(result->findings, "edid.identity", NULL)->message,
                    "Very likely");

    support_edit(&edid, "descriptor4.text", "B140HAN04.0");
    g_assert_null(ps_edid_identify(edid, support_library()));
    /* Every version of the B156XW02 abbreviates to the same seven characters. */
    support_edit(&sibling, "product_code", "0x23EC");
    g_assert_null(ps_edid_identify(sibling, support_library()));
}

static void
test_product_code_alone(void)
{
    g_autoptr(PsEdid) edid = support_reference_edid("auo-b140han04.2");
    g_autoptr(PsSpec) named =
        support_spec_from_groups("[Identity]\nproduct-code=0x423D\nnames=B140HAN04.2\n");
    g_autoptr(PsSpec) other = support_spec_from_groups("[Identity]\nproduct-code=0x423D\n");
    g_autoptr(PsSpec) no_letters = support_spec_from_groups("[Identity]\nnames=面板\n");

    g_assert_cmpint(ps_edid_match(edid, named), ==, PS_MATCH_CERTAIN);
    g_assert_cmpint(ps_edid_match(edid, other), ==, PS_MATCH_OTHER_MODEL);
    support_edit(&edid, "descriptor4.text", "---");
    g_assert_cmpint(ps_edid_match(edid, other), ==, PS_MATCH_CODES_ONLY);
    g_assert_cmpint(ps_edid_match(edid, no_letters), ==, PS_MATCH_NONE);
}

static void
test_undeclared_block_fails_nothing(void)
{
    g_autoptr(PsEdid) edid = support_extended_edid();

    support_edit(&edid, "dtd2.h_sync", "500");

    g_autoptr(PsResult) declared = support_inspect(edid, NULL);
    assert_keys(declared->findings, PS_VERDICT_FAIL, "timing.h_back");
    support_edit(&edid, "extensions", "0");

    g_autoptr(PsResult) stale = support_inspect(edid, NULL);
    assert_keys(stale->findings, PS_VERDICT_FAIL, "");
    g_assert_cmpint(ps_findings_find(stale->findings, "timing.h_back", "DTD 2")->verdict, ==,
                    PS_VERDICT_WARNING);

    /* Nor does its mode stand in for a missing one. */
    g_autoptr(PsEdid) slower = ps_edid_set_byte(edid, 0x37, 0);
    g_autoptr(PsEdid) without_mode = ps_edid_set_byte(slower, 0x36, 0);
    g_autoptr(PsResult) result = support_inspect(without_mode, NULL);
    assert_keys(result->findings, PS_VERDICT_FAIL, "timing.preferred");
}

/* A check that brings a new word as its subject must add it to ps_subject_find_word(). */
static void
test_subjects_can_be_translated(void)
{
    static const char readings[] = "pattern,point,Lv,x,y\nwhite,center,220,0.31,0.33\n"
                                   "red,center,45,0.58,0.34\ngreen,center,140,0.33,0.56\n"
                                   "blue,center,30,0.15,0.13\nblack,center,0.4,,\n";
    g_autoptr(GBytes) table = g_bytes_new_static(readings, strlen(readings));
    g_autoptr(PsSource) source = ps_source_new(PS_ORIGIN_FILE, "readings.csv");
    g_autoptr(PsInput) optical = ps_input_new(table, source, NULL);
    g_autoptr(GHashTable) words = g_hash_table_new(g_str_hash, g_str_equal);

    for (guint i = 0; i < support_library()->specs->len; i++) {
        PsSpec *spec = support_library()->specs->pdata[i];
        g_autoptr(PsInspection) inspection = ps_inspection_new();
        g_autoptr(PsCapture) capture = ps_capture_new_sample(spec);

        ps_inspection_set_spec(inspection, spec);
        ps_inspection_load_sample(inspection, spec);
        ps_inspection_set_capture(inspection, capture);
        ps_input_apply(optical, 0, inspection);

        g_autoptr(PsResult) result = ps_inspect(inspection, NULL);
        for (guint k = 0; k < result->findings->len; k++) {
            const char *subject = ((PsFinding *)result->findings->pdata[k])->subject;

            if (subject == NULL || g_str_has_prefix(subject, "DTD "))
                continue;
            if (ps_subject_find_word(subject) == NULL)
                g_error("the subject “%s” would stay English", subject);
            g_hash_table_add(words, (gpointer)ps_subject_find_word(subject));
        }
    }
    g_assert_cmpuint(g_hash_table_size(words), >=, 4);
    g_assert_null(ps_subject_find_word("screen left.csv"));
}

static void
test_field_units(void)
{
    g_autoptr(GPtrArray) rows = support_shared_table("corpus/edid/field-units.tsv");

    for (guint i = 0; rows != NULL && i < rows->len; i++) {
        char **row = rows->pdata[i];
        g_autoptr(PsEdid) edid = support_edid_from_hex(row[3]);
        g_autoptr(PsResult) result = support_inspect(edid, NULL);
        gboolean is_other_model = strstr(row[2], "B140XTN") || strstr(row[2], "B116XA");

        g_test_message("%s", row[0]);
        g_assert_cmpint(result->spec == NULL, ==, is_other_model);
        g_assert_true(is_other_model ||
                      result->spec->product_code == (int)g_ascii_strtoull(row[1], NULL, 16));
        assert_keys(result->findings, PS_VERDICT_FAIL,
                    strstr(row[2], "B140XW2") ? "color.red.x color.blue.y color.gamut" : "");
    }
}

static void
test_appendix_edids(void)
{
    static const char *const sheets[][2] = {
        {"auo-b140xw02-v4", "B140XW02-V4"}, {"auo-b116xtn02.3", "B116XTN02.3"},
        {"auo-b156xw02-v5", "B156XW02-V5"}, {"auo-b140han04.2", "B140HAN04.2"},
        {"auo-b141ew04-v4", "B141EW04-V4"},
    };
    g_autofree char *folder = support_shared_path("datasheets");

    for (gsize i = 0; folder != NULL && i < 2 * G_N_ELEMENTS(sheets); i++) {
        g_autofree char *path =
            g_strdup_printf("%s/%s.%s", folder, sheets[i / 2][1], i % 2 ? "txt" : "edid.hex");
        g_autoptr(PsInput) input = ps_input_new_for_path(path, NULL);

        g_assert_cmpuint(input->edids->len, ==, 1);
        g_assert_true(g_bytes_equal(((PsEdid *)input->edids->pdata[0])->bytes,
                                    support_spec(sheets[i / 2][0])->edid));
    }
}

static void
test_gamut(void)
{
    /* sRGB is published as 70.8 % of NTSC, and D65 as u' 0.1978, v' 0.4683. */
    g_assert_cmpfloat_with_epsilon(ps_gamut_get_ntsc_percent(&ps_gamut_srgb), 70.8, 0.05);
    g_assert_cmpfloat_with_epsilon(ps_xy_to_uv(ps_gamut_srgb.colors[PS_COLOR_WHITE]).x, 0.1978,
                                   1e-4);
    g_assert_cmpfloat_with_epsilon(ps_xy_to_uv(ps_gamut_srgb.colors[PS_COLOR_WHITE]).y, 0.4683,
                                   1e-4);
    g_assert_cmpfloat(ps_xy_get_distance_outside_locus((PsXy){0.3, 0.3}), ==, 0);
    g_assert_cmpfloat_with_epsilon(ps_xy_get_distance_outside_locus((PsXy){0.6, 0.6}), 0.142,
                                   0.003);

    g_autoptr(PsEdid) edid = support_reference_edid("auo-b140han04.2");
    support_edit(&edid, "blue.x", "0.46");
    support_edit(&edid, "blue.y", "0.45");

    g_autoptr(PsResult) result = support_inspect(edid, support_spec("generic-edp"));
    assert_keys(result->findings, PS_VERDICT_FAIL, "color.gamut");
    assert_contains(ps_findings_find(result->findings, "color.gamut", NULL)->message,
                    "on one line");
}

int
main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/inspect/datasheet-edids", test_datasheet_edids);
    g_test_add_func("/inspect/planted-faults", test_planted_faults);
    g_test_add_func("/inspect/serial-and-date-may-differ", test_serial_and_date_may_differ);
    g_test_add_func("/inspect/no-evidence-passes-nothing", test_no_evidence_passes_nothing);
    g_test_add_func("/inspect/undefined-depth", test_undefined_depth);
    g_test_add_func("/inspect/rebranded-panel", test_rebranded_panel);
    g_test_add_func("/inspect/product-code-alone", test_product_code_alone);
    g_test_add_func("/inspect/undeclared-block-fails-nothing", test_undeclared_block_fails_nothing);
    g_test_add_func("/inspect/subjects-can-be-translated", test_subjects_can_be_translated);
    g_test_add_func("/inspect/field-units", test_field_units);
    g_test_add_func("/inspect/appendix-edids", test_appendix_edids);
    g_test_add_func("/inspect/gamut", test_gamut);
    return g_test_run();
}
