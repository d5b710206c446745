/* Decoding, editing, repairing and comparing. */
#include "support.h"

#include "base/ps-error.h"
#include "edid/ps-edid-check.h"
#include "edid/ps-edid-diff.h"
#include "edid/ps-edid-edit.h"

#include <string.h>

#define SEED 20240607

static const PsTiming *
get_timing(const PsEdid *edid, guint index)
{
    return &((const PsEdidTiming *)edid->timings->pdata[index])->mode.timing;
}

static GPtrArray *
check(const PsEdid *edid)
{
    GPtrArray *findings = ps_findings_new();

    ps_edid_check(edid, NULL, findings);
    return findings;
}

/* Changes bytes and leaves the checksums as they were. */
static PsEdid *
damage(const PsEdid *edid, guint offset, const char *hex, gsize size)
{
    g_autofree guint8 *data = g_memdup2(edid->data, edid->size);
    g_autoptr(GBytes) bytes = support_bytes_from_hex(hex);

    if (*hex)
        memcpy(data + offset, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
    return support_edid_from_bytes(data, size);
}

static void
test_extensions(void)
{
    static const char *const expected[][3] = {
        {"Video codes", "VIC 16", "1920×1080 at 60 Hz, native"},
        {"Colorimetry", "Color spaces", "BT.2020 RGB"},
        {"HDR static metadata", "Peak luminance", "400 cd/m²"},
        {"HDR static metadata", "Transfer functions", "traditional SDR, SMPTE ST 2084"},
        {"AMD FreeSync", "Highest frame rate", "165 Hz"},
        {"Adaptive-Sync", "Range", "48 to 165 Hz"},
        {"Power sequencing", "T4 minimum", "400 ms"},
        {"Unknown data block", "Bytes", "e2 77 42"},
        {"Type VII timings", "Pixel clock", "667.9 MHz"},
        {"Block 0", "Identity", "AU Optronics, 423D"},
    };
    g_autoptr(PsEdid) edid = support_extended_edid();
    g_autoptr(PsEdid) dell = support_reference_edid("auo-b140xw02-v4");
    g_autoptr(PsField) fields = ps_edid_describe(edid);
    g_autoptr(GPtrArray) findings = check(edid);

    assert_keys(findings, PS_VERDICT_FAIL, "");
    for (gsize i = 0; i < G_N_ELEMENTS(expected); i++)
        g_assert_cmpstr(ps_field_find(ps_field_find(fields, expected[i][0]), expected[i][1])->value,
                        ==, expected[i][2]);
    g_assert_cmpstr(ps_edid_get_text(dell, PS_EDID_TEXT_PART_NUMBER), ==, "H3D38");
    g_assert_cmpstr(ps_edid_get_text(dell, PS_EDID_TEXT_SHORT_MODEL), ==, "B140XW2");
}

static void
test_missing_block(void)
{
    g_autoptr(PsEdid) whole = support_extended_edid();
    g_autoptr(PsEdid) cut = damage(whole, 0, "", 200);
    g_autoptr(GPtrArray) findings = check(cut);
    g_autoptr(GPtrArray) changes = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(PsEdid) repaired = ps_edid_repair(cut, changes);

    assert_keys(findings, PS_VERDICT_FAIL, "edid.length");
    g_assert_false(ps_edid_require_sound(cut, NULL));
    g_assert_true(ps_edid_require_sound(repaired, NULL));
    g_assert_cmpuint(changes->len, ==, 3);
    assert_contains(changes->pdata[1], "from 2 to 0. What the missing blocks held is lost");
}

static void
test_damaged_header(void)
{
    static const char *const headers[] = {"50", "000000a000"};
    g_autoptr(PsEdid) sound = support_reference_edid("auo-b156xw02-v5");

    for (gsize i = 0; i < G_N_ELEMENTS(headers); i++) {
        g_autoptr(PsEdid) edid = damage(sound, 0, headers[i], sound->size);
        g_autoptr(GPtrArray) findings = check(edid);
        g_autoptr(GPtrArray) changes = g_ptr_array_new_with_free_func(g_free);
        g_autoptr(PsEdid) repaired = ps_edid_repair(edid, changes);
        PsSpan span = ps_findings_find(findings, "edid.header", NULL)->span;

        assert_keys(findings, PS_VERDICT_FAIL, "edid.header");
        g_assert_cmpuint(span.offset, ==, i);
        g_assert_cmpuint(span.length, ==, i ? 4 : 1);
        g_assert_cmpuint(changes->len, ==, span.length);
        g_assert_true(g_bytes_equal(repaired->bytes, sound->bytes));
    }
}

static void
test_checksums_per_block(void)
{
    g_autoptr(PsEdid) sound = support_extended_edid();
    g_autoptr(PsEdid) edid = damage(sound, 0x36, "15", sound->size);
    g_autoptr(PsEdid) section = damage(sound, 256 + 8, "00", sound->size);
    g_autoptr(GPtrArray) findings = check(edid);
    g_autoptr(GPtrArray) section_findings = check(section);
    g_autoptr(GPtrArray) changes = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(PsEdid) repaired = ps_edid_repair(section, changes);

    g_assert_cmpint(ps_findings_find(findings, "edid.checksum", "block 0")->verdict, ==,
                    PS_VERDICT_FAIL);
    g_assert_cmpint(ps_findings_find(findings, "edid.checksum", "block 1")->verdict, ==,
                    PS_VERDICT_PASS);
    assert_keys(section_findings, PS_VERDICT_FAIL, "edid.checksum edid.section_checksum");
    g_assert_true(ps_edid_require_sound(repaired, NULL));

    /* An edit must not hide the damage. */
    support_edit(&edid, "year", "2020");
    g_assert_false(ps_edid_require_sound(edid, NULL));
}

static PsEdid *
set_modeline(const PsEdid *edid, const char *text, GError **error)
{
    PsTiming timing;

    return ps_timing_parse_modeline(text, &timing, error)
               ? ps_edid_set_timing(edid, 0, &timing, error)
               : NULL;
}

static void
test_modelines(void)
{
    static const char *const accepted[][2] = {
        {"146.77 1280 1314 1574 1728 960 961 964 1011",
         "146.77 1280 1314 1574 1728 960 961 964 1011 -hsync -vsync"},
        {"# cvt\nModeline “3840x2160R”  533,25  3840 3888 3920 4000  2160 2163 2168 2222 +HSync "
         "-VSync",
         "533.25 3840 3888 3920 4000 2160 2163 2168 2222 +hsync -vsync"},
        {"xrandr --newmode 2560x1440 256 2560 2608 2640 2720 1440 1443 1448 1481 +vsync",
         "256 2560 2608 2640 2720 1440 1443 1448 1481 -hsync +vsync"},
        {"74.25 1920 2008 2052 2200 1080 1084 1094 1125 interlace +hsync +vsync",
         "74.25 1920 2008 2052 2200 1080 1084 1094 1125 +hsync +vsync interlace"},
    };
    static const char *const refused[][2] = {
        {"146 1280 1314 2338 2400 960 961 964 1011",
         "Horizontal sync width (h_sync): 1024 pixels does not fit"},
        {"146 1280 1314 1574 1728 960 1024 1030 1111", "Vertical front porch (v_front): 64 lines"},
        {"667.9 2560 2608 2640 2720 1440 1443 1448 1488", "Pixel clock (pixel_clock): 667.9 MHz"},
        {"0.004 1280 1314 1574 1728 960 961 964 1011", "at least 0.01 MHz"},
        {"146 1280 1314 1574 1500 960 961 964 1011", "must not decrease"},
        {"146 1280 1314", "eight positions"},
        {"146 1280 1314 1574 1728 960 961 964 1011 doublescan", "“doublescan”"},
    };
    g_autoptr(PsEdid) edid = support_extended_edid();

    for (gsize i = 0; i < G_N_ELEMENTS(accepted); i++) {
        g_autoptr(PsEdid) changed = set_modeline(edid, accepted[i][0], NULL);
        g_autofree char *modeline = ps_timing_to_modeline(get_timing(changed, 0));

        g_assert_cmpstr(modeline, ==, accepted[i][1]);
        g_assert_true(ps_edid_require_sound(changed, NULL));
        g_assert_cmpmem(changed->data + 128, 256, edid->data + 128, 256);
        g_assert_cmpuint(ps_edid_get_preferred(changed)->width_mm, ==, 309);
    }
    for (gsize i = 0; i < G_N_ELEMENTS(refused); i++) {
        g_autoptr(GError) error = NULL;

        g_assert_null(set_modeline(edid, refused[i][0], &error));
        assert_contains(error->message, refused[i][1]);
    }
}

static void
test_displayid_mode_and_size_conflict(void)
{
    g_autoptr(PsEdid) edid = support_extended_edid();

    g_assert_cmpuint(get_timing(edid, 1)->pixel_clock_khz, ==, 667900);
    g_assert_cmpfloat_with_epsilon(ps_timing_get_refresh_hz(get_timing(edid, 1)), 165, 0.03);
    g_assert_cmpfloat_with_epsilon(ps_timing_get_line_period_s(get_timing(edid, 1)), 4.0725e-6,
                                   1e-10);
    support_edit(&edid, "dtd2.pixel_clock", "667.901");
    support_edit(&edid, "dtd1.width", "768");
    support_edit(&edid, "dtd1.height", "432");

    g_autoptr(GPtrArray) findings = check(edid);
    assert_keys(findings, PS_VERDICT_FAIL, "");
    assert_keys(findings, PS_VERDICT_WARNING, "edid.size_conflict");
    g_assert_nonnull(memmem(edid->data, edid->size, "\x55\x00\x03\xc0\xff\xee", 6));
}

static void
test_refusals(void)
{
    static const char *const cases[][3] = {
        {"year", "1989", "Year (year)"},
        {"width", "25.5", "steps of 1 cm"},
        {"red.x", "1", "Red x"},
        {"manufacturer", "A1O", "three letters"},
        {"descriptor4.text", "fourteen chars", "at most 13"},
        {"descriptor4.text", "Écran", "ASCII"},
        {"depth", "7", "Bits per color"},
        {"gamma", "3.55", "Gamma"},
        {"standard1", "1366x768@60", "Standard timing"},
        {"dtd1.v_sync", "six", "Vertical sync width"},
        {"nothing", "1", "no field called"},
    };
    g_autoptr(PsEdid) edid = support_extended_edid();

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;

        g_assert_null(ps_edid_set_field(edid, cases[i][0], cases[i][1], &error));
        assert_contains(error->message, cases[i][2]);
    }
}

static PsTimingAxis
random_axis(GRand *random, int widest_part)
{
    return (PsTimingAxis){g_rand_int_range(random, 1, 4096),
                          g_rand_int_range(random, 1, widest_part + 1),
                          g_rand_int_range(random, 1, widest_part + 1),
                          g_rand_int_range(random, 0, 2000),
                          0,
                          g_rand_int_range(random, PS_POLARITY_NEGATIVE, PS_POLARITY_POSITIVE + 1)};
}

static void
test_timings_round_trip(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(SEED);
    g_autoptr(PsEdid) edid = support_extended_edid();

    for (int i = 0; i < 2000; i++) {
        guint index = i % 2;
        PsTiming timing = {g_rand_int_range(random, 1, 65536) * (index ? 37 : 10),
                           random_axis(random, 1023), random_axis(random, 63), FALSE},
                 parsed;
        g_autoptr(PsEdid) changed = ps_edid_set_timing(edid, index, &timing, NULL);
        g_autoptr(PsEdid) back = ps_edid_set_timing(changed, index, get_timing(edid, index), NULL);
        g_autofree char *modeline = ps_timing_to_modeline(&timing);

        g_assert_cmpmem(get_timing(changed, index), sizeof timing, &timing, sizeof timing);
        g_assert_true(ps_edid_require_sound(changed, NULL));
        g_assert_true(g_bytes_equal(back->bytes, edid->bytes));
        g_assert_true(ps_timing_parse_modeline(modeline, &parsed, NULL));
        g_assert_cmpmem(&parsed, sizeof parsed, &timing, sizeof timing);
    }
}

static void
collect_editable(const PsField *parent, GPtrArray *fields)
{
    for (guint i = 0; i < parent->children->len; i++) {
        PsField *field = parent->children->pdata[i];

        if (field->id != NULL)
            g_ptr_array_add(fields, field);
        collect_editable(field, fields);
    }
}

static const PsField *
find_id(const GPtrArray *fields, const char *id)
{
    for (guint i = 0; i < fields->len; i++) {
        if (g_str_equal(((PsField *)fields->pdata[i])->id, id))
            return fields->pdata[i];
    }
    return NULL;
}

/* Any value that one EDID shows can be typed into another, reads back, and touches only its bytes.
 */
static void
test_fields_round_trip(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(SEED);
    g_autoptr(PsEdid) edid = support_reference_edid("auo-b156xw02-v5");
    g_autoptr(PsField) own_root = ps_edid_describe(edid);
    g_autoptr(GPtrArray) own = g_ptr_array_new();
    guint applied = 0;

    collect_editable(own_root, own);
    for (int round = 0; round < 12; round++) {
        guint8 data[PS_EDID_BLOCK_BYTES];

        for (gsize i = 0; i < sizeof data; i++)
            data[i] = i >= 0x5a ? edid->data[i] : g_rand_int(random);

        g_autoptr(PsEdid) donor = support_edid_from_bytes(data, sizeof data);
        g_autoptr(PsField) root = ps_edid_describe(donor);
        g_autoptr(GPtrArray) fields = g_ptr_array_new();
        collect_editable(root, fields);
        for (guint i = 0; i < fields->len; i++) {
            const PsField *field = fields->pdata[i];

            if (!find_id(own, field->id) || g_str_has_prefix(field->value, "reserved") ||
                g_str_equal(field->id, "manufacturer"))
                continue;

            g_autoptr(PsEdid) changed = ps_edid_ref(edid);
            support_edit(&changed, field->id, field->value);

            g_autoptr(PsField) after_root = ps_edid_describe(changed);
            g_autoptr(GPtrArray) after = g_ptr_array_new();
            collect_editable(after_root, after);
            g_assert_cmpstr(find_id(after, field->id)->value, ==, field->value);
            g_assert_true(ps_edid_block_is_intact(changed, 0));
            for (guint at = 0; at < PS_EDID_BLOCK_BYTES - 1; at++)
                g_assert_true(at - field->span.offset < field->span.length ||
                              changed->data[at] == edid->data[at]);
            applied++;
        }
    }
    g_assert_cmpuint(applied, >, 1000);
}

static void
test_diff_covers_every_byte(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(SEED);
    g_autoptr(PsEdid) edid = support_extended_edid();

    for (guint offset = 0; offset < edid->size; offset++) {
        g_autoptr(PsEdid) changed =
            ps_edid_set_byte(edid, offset, edid->data[offset] ^ g_rand_int_range(random, 1, 256));
        g_autoptr(GPtrArray) changes = ps_edid_diff(edid, changed);
        gboolean is_covered = FALSE;

        for (guint i = 0; i < changes->len; i++) {
            PsSpan span = ((PsEdidChange *)changes->pdata[i])->span;

            is_covered |= offset - span.offset < span.length;
        }
        g_assert_true(is_covered);
        g_assert_cmpuint(ps_edid_count_differing_bytes(edid, changed), <=, 3);
    }
}

int
main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/edid-edit/extensions", test_extensions);
    g_test_add_func("/edid-edit/missing-block", test_missing_block);
    g_test_add_func("/edid-edit/damaged-header", test_damaged_header);
    g_test_add_func("/edid-edit/checksums-per-block", test_checksums_per_block);
    g_test_add_func("/edid-edit/modelines", test_modelines);
    g_test_add_func("/edid-edit/displayid-mode-and-size-conflict",
                    test_displayid_mode_and_size_conflict);
    g_test_add_func("/edid-edit/refusals", test_refusals);
    g_test_add_func("/edid-edit/timings-round-trip", test_timings_round_trip);
    g_test_add_func("/edid-edit/fields-round-trip", test_fields_round_trip);
    g_test_add_func("/edid-edit/diff-covers-every-byte", test_diff_covers_every_byte);
    return g_test_run();
}
