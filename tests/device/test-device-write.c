/* The conformance suite's second half: no fault may give a false success or lose the backup. */
#include "bench.h"

#include "ps-backup.h"

#include <glib/gstdio.h>
#include <string.h>

/* Differs in the page at 0x10 and in the checksum's. */
static PsEdid *
make_changed(GBytes *bytes)
{
    PsEdid *edid = ps_edid_new(bytes, NULL);

    support_edit(&edid, "year", "2030");
    return edid;
}

static void
assert_backed_up(const PsWriteOutcome *outcome, GBytes *original)
{
    g_autoptr(GBytes) backup = outcome ? ps_backup_load(outcome->backup_path, NULL) : NULL;

    g_assert_nonnull(backup);
    g_assert_cmpmem(g_bytes_get_data(backup, NULL), g_bytes_get_size(original),
                    g_bytes_get_data(original, NULL), g_bytes_get_size(original));
}

/* What the outcome says must be true of the chip. @outcome is NULL if the device did not open. */
static void
assert_truthful(Rig *rig, const PsWriteOutcome *outcome, GBytes *original, const PsEdid *wanted)
{
    PsWriteState state = outcome ? outcome->state : PS_WRITE_NOT_STARTED;

    if (state == PS_WRITE_VERIFIED)
        g_assert_true(rig_holds(rig, wanted->bytes));
    if (state == PS_WRITE_NOT_STARTED || state == PS_WRITE_PROTECTED)
        g_assert_true(rig_holds(rig, original));
    if (!rig_holds(rig, original))
        assert_backed_up(outcome, original);
}

static void
assert_restores(Rig *rig, const char *backup_path, GBytes *original)
{
    g_autoptr(PsConnection) connection = ps_connection_open(&rig->device, NULL, NULL);
    PsBus *bus = ps_connection_get_edid_bus(connection, NULL);
    g_autoptr(PsWritePlan) plan = ps_write_plan_new_restore(bus, backup_path, NULL, NULL);
    g_autoptr(PsWriteOutcome) outcome = ps_write_plan_run(plan, bus, NULL, NULL);

    g_assert_cmpint(outcome->state, ==, PS_WRITE_VERIFIED);
    g_assert_true(rig_holds(rig, original));
}

static void
write_and_restore(EmuChip chip, gboolean is_bridged)
{
    g_autoptr(GBytes) original = emu_edid_new(1);
    g_autoptr(PsEdid) wanted = make_changed(original);
    g_autoptr(Rig) rig = rig_new(chip, original, is_bridged);
    g_autoptr(PsWritePlan) plan = rig_plan(rig, wanted, NULL);

    g_assert_cmpuint(emu_eeprom_count_page_writes(rig->eeprom), ==, 0);
    assert_contains(plan->changes->pdata[0], "→ 2030");
    emu_eeprom_set_write_cycle(rig->eeprom, 4, 1000);

    g_autoptr(PsWriteOutcome) outcome = rig_run(rig, plan);
    g_autoptr(GArray) pages = emu_eeprom_dup_page_writes(rig->eeprom);
    g_assert_cmpint(outcome->state, ==, PS_WRITE_VERIFIED);
    g_assert_cmpuint(pages->len, ==, 2);
    g_assert_cmpuint(g_array_index(pages, EmuPageWrite, 0).offset, ==, 0x10);
    g_assert_cmpuint(g_array_index(pages, EmuPageWrite, 1).offset, ==, 0x78);
    assert_truthful(rig, outcome, original, wanted);
    assert_restores(rig, outcome->backup_path, original);
    g_assert_cmpuint(emu_wire_get_counters(rig->wire).segment_addressed, ==, 0);
}

static void
test_write(gconstpointer chip)
{
    write_and_restore(CHIP(chip), FALSE);
}

static void
test_over_aux(void)
{
    write_and_restore(EMU_CHIP_CH341A, TRUE);
}

static void
test_protection(gconstpointer chip)
{
    g_autoptr(GBytes) original = emu_edid_new(1), longer = emu_edid_new(2);
    g_autoptr(PsEdid) wanted = make_changed(longer);
    g_autoptr(Rig) rig = rig_new(CHIP(chip), original, FALSE);
    g_autoptr(PsWritePlan) plan = rig_plan(rig, wanted, NULL);

    for (EmuProtect protect = EMU_PROTECT_SILENT; protect <= EMU_PROTECT_UPPER_HALF; protect++) {
        emu_eeprom_set_protect(rig->eeprom, protect);

        g_autoptr(PsWriteOutcome) outcome = rig_run(rig, plan);
        g_assert_cmpint(outcome->state, ==, PS_WRITE_PROTECTED);
        assert_truthful(rig, outcome, original, wanted);
    }

    emu_eeprom_set_protect(rig->eeprom, EMU_PROTECT_NONE);
    g_autoptr(PsWriteOutcome) outcome = rig_run(rig, plan);
    g_assert_cmpint(outcome->state, ==, PS_WRITE_VERIFIED);
    g_assert_true(rig_holds(rig, wanted->bytes));
}

static void
test_faults(gconstpointer chip)
{
    g_autoptr(GBytes) original = emu_edid_new(1);
    g_autoptr(PsEdid) wanted = make_changed(original);
    g_autoptr(Rig) rig = rig_new(CHIP(chip), original, FALSE);
    g_autoptr(PsWritePlan) plan = rig_plan(rig, wanted, NULL);

    emu_adapter_reset_counters(rig->adapter);
    ps_write_outcome_free(rig_run(rig, plan));

    EmuUsbCounters clean = emu_adapter_get_counters(rig->adapter);
    for (guint fault = 0; fault < 28; fault++) {
        emu_eeprom_set_contents(rig->eeprom, original);
        emu_eeprom_set_flip_stored_at(rig->eeprom, fault == 0 ? 3 : 0);
        emu_wire_set_flip_read_at(rig->wire, fault == 1 ? 263 : 0);
        emu_adapter_set_short_read_at(rig->adapter, fault == 2 ? clean.in_transfers / 2 : 0);
        emu_adapter_set_timeout_from(rig->adapter, fault == 3 ? clean.transfers / 2 : 0);
        emu_wire_set_nak_at(rig->wire, fault >= 4 ? fault + 2 : 0,
                            fault == 10 ? EMU_ALWAYS : EMU_ONCE);

        g_autoptr(PsWriteOutcome) outcome = rig_run(rig, plan);
        assert_truthful(rig, outcome, original, wanted);
        if (fault <= 1)
            g_assert_cmpint(outcome->state, ==, PS_WRITE_VERIFIED);
    }
}

static void
test_unplug_at_each_transfer(gconstpointer chip)
{
    g_autoptr(GBytes) original = emu_edid_new(1);
    g_autoptr(PsEdid) wanted = make_changed(original);
    guint half_written = 0;

    for (guint nth = 1;; nth++) {
        g_autoptr(Rig) rig = rig_new(CHIP(chip), original, FALSE);
        PsWritePlan plan = {original, wanted->bytes, PS_CHIP_EDID, 2};

        emu_eeprom_set_write_cycle(rig->eeprom, 1, 1000);
        emu_adapter_set_unplug_at(rig->adapter, nth);

        g_autoptr(PsWriteOutcome) outcome = rig_run(rig, &plan);
        assert_truthful(rig, outcome, original, wanted);
        if (emu_adapter_is_plugged(rig->adapter)) {
            g_assert_cmpint(outcome->state, ==, PS_WRITE_VERIFIED);
            break;
        }
        if (!rig_holds(rig, original) && !rig_holds(rig, wanted->bytes) && half_written++ == 0) {
            g_assert_cmpint(outcome->state, ==, PS_WRITE_UNKNOWN);
            emu_adapter_plug(rig->adapter);
            assert_restores(rig, outcome->backup_path, original);
        }
    }
    g_assert_cmpuint(half_written, >, 0);
}

static void
assert_refused(Rig *rig, const PsEdid *edid, const char *reason)
{
    g_autoptr(GError) error = NULL;

    g_assert_null(rig_plan(rig, edid, &error));
    assert_contains(error->message, reason);
    g_assert_cmpuint(emu_eeprom_count_page_writes(rig->eeprom), ==, 0);
    g_assert_cmpuint(emu_wire_get_counters(rig->wire).segment_addressed, ==, 0);
}

static void
test_refusals(void)
{
    g_autoptr(GBytes) one = emu_edid_new(1), two = emu_edid_new(2), three = emu_edid_new(3);
    g_autoptr(Rig) rig = rig_new(EMU_CHIP_CH341A, one, FALSE);
    g_autoptr(PsEdid) incomplete = support_edid_from_bytes(g_bytes_get_data(two, NULL), 128);
    g_autoptr(GBytes) padded = emu_eeprom_dup_contents(rig->eeprom);
    g_autoptr(PsEdid) ragged = support_edid_from_bytes(g_bytes_get_data(padded, NULL), 130);
    g_autoptr(PsEdid) good = make_changed(two);
    g_autoptr(PsEdid) longest = make_changed(three);
    guint8 image[256] = {0x92, 0x11, 0x0b, 0x03};

    assert_refused(rig, incomplete, "declares 256 bytes, but only 128");
    assert_refused(rig, ragged, "will not be written");
    emu_wire_set_flip_read_at(rig->wire, 50);
    assert_refused(rig, good, "reads differently each time");
    emu_wire_set_stuck(rig->wire, EMU_STUCK_SDA_LOW);
    assert_refused(rig, good, "stuck");
    emu_wire_set_stuck(rig->wire, EMU_STUCK_NONE);

    g_autoptr(GBytes) memory = g_bytes_new(image, sizeof image);
    emu_eeprom_set_contents(rig->eeprom, memory);
    emu_wire_reset_counters(rig->wire);
    assert_refused(rig, longest, "memory module’s SPD");

    memcpy(image, g_bytes_get_data(one, NULL), 128);
    memcpy(image + 128, image, 128);
    g_autoptr(GBytes) wrapping = g_bytes_new(image, sizeof image);
    emu_eeprom_set_contents(rig->eeprom, wrapping);
    assert_refused(rig, good, "too small");
}

static void
test_nothing_without_backup_or_after_a_swap(void)
{
    g_autoptr(GBytes) original = emu_edid_new(1), other = emu_edid_new(2);
    g_autoptr(PsEdid) wanted = make_changed(original);
    g_autoptr(Rig) rig = rig_new(EMU_CHIP_CH341A, original, FALSE);
    g_autoptr(PsWritePlan) plan = rig_plan(rig, wanted, NULL);
    g_autofree char *obstacle = g_build_filename(g_get_user_data_dir(), "panelscope", NULL);

    g_mkdir_with_parents(g_get_user_data_dir(), 0700);
    g_assert_true(g_file_set_contents(obstacle, "", 0, NULL));
    g_autoptr(PsWriteOutcome) unsaved = rig_run(rig, plan);
    assert_contains(unsaved->message, "no backup could be saved");

    g_remove(obstacle);
    emu_eeprom_set_contents(rig->eeprom, other);
    g_autoptr(PsWriteOutcome) swapped = rig_run(rig, plan);
    assert_contains(swapped->message, "another panel");
    g_assert_cmpuint(emu_eeprom_count_page_writes(rig->eeprom), ==, 0);
}

static void
test_segments_and_blank_chips(void)
{
    guint8 blank[512];
    g_autoptr(GBytes) erased = g_bytes_new(memset(blank, 0xff, sizeof blank), sizeof blank);
    g_autoptr(PsEdid) wanted = support_extended_edid();
    g_autoptr(Rig) rig = rig_new(EMU_CHIP_FT232H, erased, FALSE);
    g_autoptr(PsWritePlan) plan = rig_plan(rig, wanted, NULL);
    g_autoptr(PsWriteOutcome) outcome = rig_run(rig, plan);

    g_assert_cmpint(outcome->state, ==, PS_WRITE_VERIFIED);
    g_assert_true(rig_holds(rig, wanted->bytes));
    assert_restores(rig, outcome->backup_path, erased);

    g_assert_true(g_file_set_contents(outcome->backup_path, "changed", -1, NULL));
    g_assert_null(ps_backup_load(outcome->backup_path, NULL));
}

static void
test_small_blank_chip(void)
{
    g_autoptr(GBytes) two = emu_edid_new(2);
    g_autoptr(PsEdid) wanted = ps_edid_new(two, NULL);
    g_autoptr(Rig) rig = rig_new(EMU_CHIP_CH341A, NULL, FALSE);

    emu_eeprom_shrink_to_one_block(rig->eeprom);

    g_autoptr(GBytes) blank = emu_eeprom_dup_contents(rig->eeprom);
    g_autoptr(PsWritePlan) plan = rig_plan(rig, wanted, NULL);
    g_autoptr(PsWriteOutcome) outcome = rig_run(rig, plan);
    assert_contains(outcome->message, "too small");
    g_assert_cmpint(outcome->state, ==, PS_WRITE_NOT_STARTED);
    g_assert_true(rig_holds(rig, blank));
}

/* The old EDID declares an extension, so its backup holds the one block twice. */
static void
test_small_chip_is_restored(void)
{
    g_autoptr(GBytes) one = emu_edid_new(1), two = emu_edid_new(2);
    g_autoptr(PsEdid) wanted = make_changed(one);
    g_autoptr(Rig) rig = rig_new(EMU_CHIP_CH341A, two, FALSE);

    emu_eeprom_shrink_to_one_block(rig->eeprom);

    g_autoptr(GBytes) original = emu_eeprom_dup_contents(rig->eeprom);
    g_autoptr(PsWritePlan) plan = rig_plan(rig, wanted, NULL);
    g_autoptr(PsWriteOutcome) outcome = rig_run(rig, plan);
    g_assert_cmpint(outcome->state, ==, PS_WRITE_VERIFIED);
    assert_restores(rig, outcome->backup_path, original);
}

/* These adapters carry on after a NAK, so a page for block 2 can land in the base block. */
static void
test_missed_segment(gconstpointer chip)
{
    g_autoptr(GBytes) original = emu_edid_new(3);
    g_autoptr(Rig) rig = rig_new(CHIP(chip), original, FALSE);
    guint8 image[384];

    memcpy(image, g_bytes_get_data(original, NULL), sizeof image);
    image[256]--;
    image[257]++;

    g_autoptr(PsEdid) wanted = support_edid_from_bytes(image, sizeof image);
    emu_wire_reset_counters(rig->wire);
    g_autoptr(PsWritePlan) plan = rig_plan(rig, wanted, NULL);
    /* Running a plan starts with the same reads as making it. */
    guint bytes_before_page = emu_wire_get_counters(rig->wire).bytes_written;

    for (guint nth = 1; nth <= 2; nth++) {
        emu_eeprom_set_contents(rig->eeprom, original);
        emu_wire_set_nak_at(rig->wire, bytes_before_page + nth, EMU_ONCE);

        g_autoptr(PsWriteOutcome) outcome = rig_run(rig, plan);
        g_assert_cmpint(outcome->state, ==, PS_WRITE_VERIFIED);
        g_assert_true(rig_holds(rig, wanted->bytes));
    }
}

int
main(int argc, char **argv)
{
    support_init(&argc, &argv);
    rig_add_for_each_chip("/write/and-restore", test_write);
    rig_add_for_each_chip("/write/protection", test_protection);
    rig_add_for_each_chip("/write/faults", test_faults);
    rig_add_for_each_chip("/write/unplug-at-each-transfer", test_unplug_at_each_transfer);
    g_test_add_func("/write/over-aux", test_over_aux);
    g_test_add_func("/write/refusals", test_refusals);
    g_test_add_func("/write/nothing-without-backup-or-after-a-swap",
                    test_nothing_without_backup_or_after_a_swap);
    g_test_add_func("/write/segments-and-blank-chips", test_segments_and_blank_chips);
    g_test_add_func("/write/small-blank-chip", test_small_blank_chip);
    g_test_add_func("/write/small-chip-is-restored", test_small_chip_is_restored);
    g_test_add_data_func("/write/missed-segment/ch341a", GINT_TO_POINTER(EMU_CHIP_CH341A),
                         test_missed_segment);
    g_test_add_data_func("/write/missed-segment/ft232h", GINT_TO_POINTER(EMU_CHIP_FT232H),
                         test_missed_segment);
    return g_test_run();
}
