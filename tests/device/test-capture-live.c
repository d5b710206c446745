/* Recording through real libsigrok and libusb, from emulated instruments. */
#include "bench.h"
#include "scope.h"

#include "capture/ps-instrument.h"
#include "trace/ps-trace-read.h"

#include <math.h>

static const char *const wiring[] = {"vdd=D0", "hpd=D1",   "video=D2", "vled=D3",
                                     "pwm=D4", "bl_en=D5", NULL};

static PsTrace *
record(const char *id, const PsRecording *recording, GCancellable *cancellable)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(PsInstrument) instrument = ps_instrument_find(id, &error);
    PsTrace *trace =
        instrument ? ps_instrument_record(instrument, recording, cancellable, &error) : NULL;

    g_assert_no_error(error);
    return trace;
}

static guint8
play_late(double time_s)
{
    return time_s < 2 ? 0 : emu_play_power_cycle(time_s - 2);
}

static void
test_analyser(void)
{
    g_autoptr(EmuBench) bench = emu_bench_new();

    emu_bench_add_analyser(bench, play_late, G_MAXDOUBLE);

    g_autoptr(GPtrArray) found = ps_instrument_list();
    g_assert_cmpuint(found->len, ==, 1);

    g_autoptr(PsTrace) trace = record(((PsInstrument *)found->pdata[0])->id,
                                      &(PsRecording){3.3, 200000, wiring, TRUE}, NULL);
    g_autoptr(PsResult) result = scope_inspect_trace(trace, "auo-b140xw02-v4");
    g_assert_cmpuint(trace->notes->len, ==, 0);
    g_assert_cmpfloat_with_epsilon(((PsChannel *)trace->channels->pdata[0])->edges_s[0], 0.33,
                                   1e-4);
    g_assert_cmpint(result->verdict, ==, PS_VERDICT_PASS);
    g_assert_cmpfloat_with_epsilon(
        ps_findings_find(result->findings, "sequence.T3", "cycle 2")->measured, 230, 0.01);
    g_assert_cmpfloat_with_epsilon(
        ps_findings_find(result->findings, "sequence.T13", "cycle 1")->measured, 600, 0.01);
    g_assert_cmpfloat_with_epsilon(
        ps_findings_find(result->findings, "pwm.frequency", NULL)->measured, 930, 0.1);
}

static void
note_growth(PsTrace *so_far, double fraction, gpointer seen)
{
    *(double *)seen = fraction;
}

static void
test_overrun(void)
{
    g_autoptr(EmuBench) bench = emu_bench_new();
    double seen = 0;
    const char *extension;

    emu_bench_add_analyser(bench, emu_play_power_cycle, 0.5);

    g_autoptr(PsTrace) trace =
        record("sigrok:fx2lafw", &(PsRecording){2, 0, wiring, FALSE, note_growth, &seen}, NULL);
    g_autoptr(GBytes) saved = ps_trace_export(trace, &extension);
    g_autoptr(PsTrace) reopened = ps_trace_read_bytes(saved, NULL, NULL);
    g_autoptr(PsResult) result = scope_inspect_trace(reopened, "auo-b140xw02-v4");
    g_assert_cmpfloat_with_epsilon(seen, 0.25, 0.02);
    g_assert_cmpstr(extension, ==, "vcd");
    assert_contains(ps_findings_find(result->findings, "capture.note", NULL)->message,
                    "ended early");
    g_assert_cmpint(ps_findings_find(result->findings, "sequence.T11", NULL)->verdict, ==,
                    PS_VERDICT_NOT_MEASURED);
    assert_keys(result->findings, PS_VERDICT_FAIL, "");
}

static guint8
play_nothing(double time_s)
{
    return 0;
}

static void
give_up(PsTrace *so_far, double fraction, gpointer cancellable)
{
    g_assert_null(so_far);
    g_cancellable_cancel(cancellable);
}

static void
test_no_trigger(void)
{
    g_autoptr(EmuBench) bench = emu_bench_new();
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(GError) absent = NULL;
    g_autoptr(GError) error = NULL;

    g_assert_null(ps_instrument_find("sigrok:fx2lafw", &absent));
    assert_contains(absent->message, "no such instrument");
    emu_bench_add_analyser(bench, play_nothing, G_MAXDOUBLE);

    g_autoptr(PsInstrument) instrument = ps_instrument_find("sigrok:fx2lafw", NULL);
    g_assert_null(ps_instrument_record(instrument,
                                       &(PsRecording){1, 20000, wiring, TRUE, give_up, cancellable},
                                       cancellable, &error));
    g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

/* libsigrok's demo device swings its first analog channel between -10 and 10 V. */
static void
test_analog(void)
{
    g_autofree char *path = support_file("demo.csv", NULL);
    g_autoptr(EmuBench) bench = emu_bench_new();
    /* libsigrok's demo driver leaks a list for each packet. */
    g_autoptr(SupportRun) run =
        support_run("env", "LSAN_OPTIONS=detect_leaks=0", g_getenv("PANELSCOPE_CLI"), "device",
                    "capture", "--device", "sigrok:demo", "--map", "vled=A0", "--duration", "20 ms",
                    "--rate", "100 kHz", "-o", path, NULL);
    g_autoptr(PsTrace) trace = ps_trace_read_files((const char *[]){path, NULL}, NULL, NULL, NULL);

    g_assert_cmpint(run->status, ==, 0);
    g_assert_cmpuint(trace->channels->len, ==, 1);
    g_assert_cmpuint(trace->n_rows, ==, 2000);
    g_assert_cmpfloat(((PsChannel *)trace->channels->pdata[0])->min, ==, -10);
}

typedef struct {
    EmuAdapter *adapter;
    int first_bit;
    guint shows;
    double switched_s[2];
} Hand;

/* Raises the first pin, then the second, then pulls the adapter out. */
static void
switch_pins(PsTrace *so_far, double fraction, gpointer data)
{
    Hand *hand = data;

    g_assert_cmpint(so_far != NULL, ==, hand->shows > 0);
    if (hand->shows == 2) {
        emu_adapter_unplug(hand->adapter);
        return;
    }
    emu_adapter_set_gpio_levels(hand->adapter, (hand->shows == 0 ? 1 : 3) << hand->first_bit);
    hand->switched_s[hand->shows++] = g_get_monotonic_time() / 1e6;
}

static void
test_probe(gconstpointer data)
{
    EmuChip chip = CHIP(data);
    g_autoptr(Rig) rig = rig_new(chip, NULL, FALSE);
    Hand hand = {rig->adapter, chip == EMU_CHIP_FT232H || chip == EMU_CHIP_FT2232H ? 3 : 0};
    g_autoptr(GError) error = NULL;

    if (chip == EMU_CHIP_TINY_USB_AVR || chip == EMU_CHIP_TINY_USB_PICO) {
        g_assert_null(ps_instrument_find(rig->device.id, &error));
        assert_contains(error->message, "no spare pins");
        return;
    }
    emu_adapter_set_gpio_levels(rig->adapter, 0);

    g_autoptr(PsTrace) trace =
        record(rig->device.id,
               &(PsRecording){600, 0, (const char *[]){"vdd=#1", "hpd=#2", NULL}, TRUE, switch_pins,
                              &hand},
               NULL);
    const PsChannel *vdd = trace->channels->pdata[0], *hpd = trace->channels->pdata[1];
    g_assert_true(vdd->n_edges == 1 && hpd->n_edges == 1 && !vdd->starts_high);
    g_assert_cmpfloat_with_epsilon(hpd->edges_s[0] - vdd->edges_s[0],
                                   hand.switched_s[1] - hand.switched_s[0], vdd->resolution_s);
    assert_contains(trace->notes->pdata[0], "polled every");
    assert_contains(trace->notes->pdata[1], "ended early");
    g_assert_false(emu_adapter_was_flash_written(rig->adapter));
}

int
main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/live/analyser", test_analyser);
    g_test_add_func("/live/overrun", test_overrun);
    g_test_add_func("/live/no-trigger", test_no_trigger);
    g_test_add_func("/live/analog", test_analog);
    rig_add_for_each_chip("/live/probe", test_probe);
    return g_test_run();
}
