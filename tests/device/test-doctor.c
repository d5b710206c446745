/* What “device doctor” says of analysers and colorimeters, on an emulated USB bus. */
#include "ps-doctor.h"
#include "ps-known-instruments.h"
#include "support.h"

#include <glib/gstdio.h>
#include <umockdev.h>

/* A device with one empty configuration, which is all that it takes to be listed and opened. */
static UMockdevTestbed *
plug_in(guint16 vendor, guint16 product)
{
    UMockdevTestbed *testbed = umockdev_testbed_new();
    g_autofree char *record = g_strdup_printf(
        "P: /devices/usb1/1-1\nN: bus/usb/001/002=00\nE: SUBSYSTEM=usb\nE: DEVTYPE=usb_device\n"
        "E: DEVNAME=/dev/bus/usb/001/002\nE: BUSNUM=001\nE: DEVNUM=002\n"
        "A: busnum=1\\n\nA: devnum=2\\n\nA: speed=480\\n\nA: bConfigurationValue=1\\n\n"
        "H: descriptors=12010002FF000040%04X%04X000100000001090209000001008032\n",
        GUINT16_SWAP_LE_BE(vendor), GUINT16_SWAP_LE_BE(product));

    g_assert_true(umockdev_testbed_add_from_string(testbed, record, NULL));
    return testbed;
}

/* @remedy is NULL when there must be none. */
static void
assert_diagnosis(const char *subject, const char *state, const char *remedy)
{
    g_autoptr(GPtrArray) diagnoses = ps_doctor_examine();
    guint matches = 0;

    for (guint i = 0; i < diagnoses->len; i++) {
        const PsDiagnosis *diagnosis = diagnoses->pdata[i];

        if (!g_str_has_prefix(diagnosis->subject, subject))
            continue;
        matches++;
        assert_contains(diagnosis->state, state);
        g_assert_cmpint(diagnosis->remedy == NULL, ==, remedy == NULL);
        if (remedy != NULL)
            assert_contains(diagnosis->remedy, remedy);
    }
    g_assert_cmpuint(matches, ==, 1);
}

static void
add_empty_file(const char *folder, const char *name)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);

    g_assert_no_errno(g_mkdir_with_parents(folder, 0700));
    g_assert_true(g_file_set_contents_full(path, "", 0, G_FILE_SET_CONTENTS_NONE, 0700, NULL));
}

static void
test_firmware(void)
{
    if (ps_firmware_is_installed("saleae-logic16-fx2.fw")) {
        g_test_skip("This computer has the firmware that should be missing");
        return;
    }

    g_autoptr(GObject) testbed = G_OBJECT(plug_in(0x21a9, 0x1001));
    g_autofree char *folder = ps_firmware_dup_user_folder();
    assert_diagnosis("Saleae Logic16", "saleae-logic16-fx2.fw, is missing", folder);
    add_empty_file(folder, "saleae-logic16-fx2.fw");
    assert_diagnosis("Saleae Logic16", "Ready", NULL);
}

static void
test_spotread(void)
{
    g_autoptr(GObject) testbed = G_OBJECT(plug_in(0x0765, 0x5020));
    g_autofree char *folder = support_file("bin", NULL);
    g_autofree char *search_path = g_strdup(g_getenv("PATH"));

    g_setenv("PATH", folder, TRUE);
    assert_diagnosis("i1Display 3", "spotread, which is missing", "Install ArgyllCMS");
    add_empty_file(folder, "spotread");
    assert_diagnosis("i1Display 3", "Ready", NULL);
    g_setenv("PATH", search_path, TRUE);
}

static void
test_absence_is_no_fault(void)
{
    g_autoptr(GObject) testbed = G_OBJECT(plug_in(0x0765, 0x3881));

    assert_diagnosis("Logic analysers", "None", NULL);
    assert_diagnosis("Colorimeters", "None", NULL);
}

/* The doctor's cure for a lack of permission is these rules, so they must hold each instrument. */
static void
test_rules(void)
{
    g_autoptr(GBytes) rules = ps_doctor_get_udev_rules();

    for (const PsKnownInstrument *known = ps_known_instruments(); known->name != NULL; known++) {
        g_autofree char *rule =
            g_strdup_printf("\"%04x\", ATTR{idProduct}==\"%04x\"", known->vendor, known->product);

        assert_contains(g_bytes_get_data(rules, NULL), rule);
    }
}

int
main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/doctor/firmware", test_firmware);
    g_test_add_func("/doctor/spotread", test_spotread);
    g_test_add_func("/doctor/absence-is-no-fault", test_absence_is_no_fault);
    g_test_add_func("/doctor/rules", test_rules);
    return g_test_run();
}
