/* USB round trips for one 128-byte read, beside the fewest that each protocol allows. */
#include "bench.h"

#define TARGET_RATIO 1.5

static const guint fewest[] = {
    /* One stream of commands, and its replies. */
    [EMU_CHIP_CH341A] = 1,
    [EMU_CHIP_FT232H] = 1,
    [EMU_CHIP_FT2232H] = 1,
    /* The request with one status poll, then three reports of at most 61 bytes. */
    [EMU_CHIP_CP2112] = 4,
    /* Write, read, then three fetches of at most 60 bytes. */
    [EMU_CHIP_MCP2221A] = 5,
    /* Write, read, and one status, without which an absent panel reads as data. */
    [EMU_CHIP_TINY_USB_AVR] = 3,
    [EMU_CHIP_TINY_USB_PICO] = 3,
};

static void
count(gconstpointer data)
{
    EmuChip chip = CHIP(data);
    g_autoptr(GBytes) edid = emu_edid_new(1);
    g_autoptr(Rig) rig = rig_new(chip, edid, FALSE);
    g_autoptr(PsConnection) connection = ps_connection_open(&rig->device, NULL, NULL);
    PsBus *bus = ps_connection_get_edid_bus(connection, NULL);
    guint8 block[PS_EDID_BLOCK_BYTES];

    emu_adapter_reset_counters(rig->adapter);
    g_assert_true(ps_eeprom_read_once(bus, 0, block, sizeof block, NULL));
    g_assert_cmpmem(block, sizeof block, g_bytes_get_data(edid, NULL), sizeof block);

    guint round_trips = emu_adapter_get_counters(rig->adapter).round_trips;
    g_print("# %s: %u round trips, fewest %u\n", emu_chip_get_name(chip), round_trips,
            fewest[chip]);
    g_assert_cmpfloat(round_trips, <=, fewest[chip] * TARGET_RATIO);
}

int
main(int argc, char **argv)
{
    support_init(&argc, &argv);
    rig_add_for_each_chip("/round-trips", count);
    return g_test_run();
}
