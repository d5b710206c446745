#include "support.h"

#include "base/ps-error.h"
#include "inspection/ps-input.h"
#include "trace/ps-table-private.h"

#include <math.h>

enum {
    FILE_NAME,
    CHANNEL_COUNT,
    NAMES,
    SAMPLES,
    START,
    SPAN,
    FIRST_MIN,
    FIRST_MAX,
    PWM_CHANNEL,
    PWM_HZ,
    DUTY,
    PERIODS,
    EDID
};

static void
assert_near(JsonObject *object, const char *member, const char *expected, double share,
            double absolute)
{
    double value = g_ascii_strtod(expected, NULL);

    if (*expected)
        g_assert_cmpfloat_with_epsilon(json_object_get_double_member(object, member), value,
                                       fabs(value) * share + absolute);
}

static void
test_corpus(void)
{
    g_autoptr(GPtrArray) rows = support_shared_table("corpus/traces/expected.tsv");

    for (guint i = 0; rows != NULL && i < rows->len; i++) {
        char **row = rows->pdata[i];
        g_autofree char *relative = g_strconcat("corpus/traces/", row[FILE_NAME], NULL);
        g_autofree char *path = support_shared_path(relative);
        g_autoptr(SupportRun) run = support_cli("trace", "info", path, "--json");
        g_autoptr(JsonObject) info = support_parse_json(run->out);
        JsonArray *channels = json_object_get_array_member(info, "channels");
        g_auto(GStrv) names = g_strsplit(row[NAMES], "|", -1);

        g_test_message("%s", row[FILE_NAME]);
        g_assert_true(ps_input_is_capture(path));
        g_assert_cmpuint(json_array_get_length(channels), ==,
                         g_ascii_strtoull(row[CHANNEL_COUNT], NULL, 10));
        assert_near(info, "samples", row[SAMPLES], 0, 0.1);
        assert_near(info, "start_s", row[START], 1e-6, 1e-15);
        assert_near(info, "span_s", row[SPAN], 1e-6, 1e-15);
        assert_near(json_array_get_object_element(channels, 0), "min", row[FIRST_MIN], 1e-6, 1e-12);
        assert_near(json_array_get_object_element(channels, 0), "max", row[FIRST_MAX], 1e-6, 1e-12);
        g_assert_cmpstr(json_object_get_string_member(info, "edid"), ==,
                        *row[EDID] ? row[EDID] : NULL);
        for (guint k = 0; names[k] != NULL; k++) {
            JsonObject *channel = json_array_get_object_element(channels, k);

            g_assert_cmpstr(json_object_get_string_member(channel, "name"), ==, names[k]);
            if (!g_str_equal(names[k], row[PWM_CHANNEL]))
                continue;
            assert_near(json_object_get_object_member(channel, "pwm"), "frequency_hz", row[PWM_HZ],
                        2e-3, 0);
            assert_near(json_object_get_object_member(channel, "pwm"), "duty_percent", row[DUTY], 0,
                        0.3);
            assert_near(json_object_get_object_member(channel, "pwm"), "periods", row[PERIODS], 0,
                        0.1);
        }
    }
}

static PsTrace *
read_text(const char *text, const PsTraceOptions *options, GError **error)
{
    g_autoptr(GBytes) contents = g_bytes_new(text, strlen(text));

    return ps_trace_read_bytes(contents, options, error);
}

/* Every one holds VDD at 0, 1.5, 3.25 and 3.25 V, 2 ms apart. */
static void
test_dialects(void)
{
    static const char *const tables[] = {
        "# Scope export\n# probe: 10x\nTime,VDD\n0,0\n0.002,1.5\n0.004,3.25\n0.006,3.25\n",
        "; made by hand\r\n\r\nZeit [ms];VDD [V]\r\n0;0\r\n2;1,5\r\n\r\n4;3,25\r\n6;3,25\r\n;\r\n",
        "\xef\xbb\xbf\"TIME\"\t\"VDD\"\n\"us\"\t\"mV\"\n0\t0\n2000\t1500\n4000\t3250\n6000\t3250",
        "VDD,t\n0,0e0\n1.5,2E-3\n3.25,+4.0e-03\n3.25,0.6e-2\n",
        "Sample,Time (s),State,VDD "
        "(V)\n1,0,off,0\n2,0.002,rising,1.5\n3,0.004,on,3.25\n4,0.006,on,3.25\n",
        "Sample Rate,500 Hz\nVDD\n0\n1.5\n3.25\n3.25\n",
        "X,VDD,Start,Increment,\nSequence,Volt,0,2e-3\n0,0,\n1,1.5,\n2,3.25,\n3,3.25,\n",
        "time    VDD\n 0.000   0.00\n 0.002   1.50\n 0.004   3.25\n 0.006   3.25\n",
        "Time,VDD\n\"0,000\",\"0,00\"\n\"0,002\",\"1,50\"\n\"0,004\",\"3,25\"\n\"0,006\",\"3,"
        "25\"\n",
        "Time,VDD\r0 ms,0 V\r2 ms,1500 mV\r4 ms,3.25 V\r6 ms,3.25 V\r",
        "\"BlockNumber\",1\n\"TraceName\",\"VDD\"\n\"BlockSize\",4\n\"HResolution\",2e-"
        "3\n\"HOffset\",0\n\"Time\",10:11:12.0\n\n,0\n,1.5\n,3.25\n,3.25\n",
        "#CHANNEL:VDD\n#CLOCK=2mS\n\n0.0\n1.5\n3.25\n3.25\n",
        "; Channels (1/8): VDD\n; Samplerate: 500 "
        "Hz\nTime,logic\n2000,0\n4000,1.5\n6000,3.25\n8000,3.25\n",
        "Время (мс);VDD (Unit: mV)\n998,0;0,0\n1.000,0;1.500,0\n1.002,0;3.250,0\n1.004,0;3.250,0\n",
        "Time,VDD\nms,-\n0,0\n2,1.5\n4,3.25\n6,3.25\n",
        "timeMs,VDD,timeMs\n0,0,0\n2,1.5,2\n4,3.25,4\n6,3.25,6\n",
        "Time,VDD\n23:15:59.998,0\n23:16:00.000,1.5\n23:16:00.002,3.25\n23:16:00.004,3.25\n",
        "$timescale 1ms $end $var real 64 ! VDD $end $enddefinitions $end #0 r0 ! #2 r1.5 ! #4 "
        "r3.25 ! #6 r3.25 !",
    };
    const float expected[] = {0, 1.5f, 3.25f, 3.25f};

    for (gsize i = 0; i < G_N_ELEMENTS(tables); i++) {
        g_autoptr(GError) error = NULL;
        g_autoptr(PsTrace) trace = read_text(tables[i], NULL, &error);

        g_test_message("table %zu", i);
        g_assert_no_error(error);
        g_assert_cmpuint(trace->channels->len, ==, 1);

        const PsChannel *channel = trace->channels->pdata[0];
        g_assert_cmpstr(channel->name, ==, "VDD");
        g_assert_cmpmem(channel->samples, channel->n_samples * sizeof(float), expected,
                        sizeof expected);
        g_assert_cmpfloat_with_epsilon(trace->end_s - trace->start_s, 0.006, 1e-9);
    }
}

static void
test_refusals(void)
{
    static const char *const cases[][2] = {
        {"VDD,PWM\n0,3\n3,0\n0,3\n3,0\n", "--sample-period"},
        {"Time,VDD\n0,0\n1e-3,1\n2e-3,2\n3e-3,oops\n4e-3,3\n", "line 5"},
        {"Time,VDD\n0,0\n1e-3,1\n2e-3,2\n0,3\n", "backwards"},
        {"Time,VDD\n0,0\n1e-3,1\n2e-3,2\n3e-3?,2\n4e-3?,2\n", "line 5"},
        {"Time,VDD\n0,#DIV/0!\n1e-3,1\n2e-3,2\n3e-3,2\n", "line 2"},
        {"Time,VDD\n0,0\n1e-3,oops\n2e-3,2\n3e-3,2\n4e-3,2\n", "line 3"},
        {"Time,VDD\n#VALUE!,0\n1e-3,1\n2e-3,2\n3e-3,2\n", "line 2"},
        {"t,VDD\ns,V\n,0\n1e-3,1\n2e-3,2\n3e-3,2\n", "line 3"},
        {"Time,VDD\n0,0\noops,1\n2e-3,2\n3e-3,2\n4e-3,2\n", "line 3"},
        {"Time,VDD\n0,0\n1e-3,1\n2e-3,2\n3e-3,3,3\n4e-3,2\n", "line 5"},
        {"Dear colleague,\nhere it is.\n", "no rows of numbers"},
        {"$var wire 1 ! a $end #0 1!", "--time-unit"},
        {"$timescale 1ns $end $var wire 1 ! a $end #0 1?", "not declared"},
        {"", "empty"},
    };
    g_autoptr(GString) wide = g_string_new(NULL);
    g_autoptr(GError) too_wide = NULL;

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;

        g_assert_null(read_text(cases[i][0], NULL, &error));
        assert_contains(error->message, cases[i][1]);
    }
    for (int i = 0; i < 3 * 1500; i++)
        g_string_append_printf(wide, "%d%c", i, i % 1500 == 1499 ? '\n' : ',');
    g_assert_null(read_text(wide->str, NULL, &too_wide));
    g_assert_error(too_wide, PS_ERROR, PS_ERROR_TOO_LARGE);

    g_autoptr(PsTrace) answered =
        read_text(cases[0][0], &(PsTraceOptions){.sample_period_s = 0.5}, NULL);
    g_assert_cmpfloat(answered->end_s, ==, 1.5);
}

/* Large enough for both threads, with time in the second column and exponents of both signs. */
static void
test_no_row_is_lost(void)
{
    const gsize rows = 120000;
    g_autoptr(GString) text = g_string_new("CH1,X\n");

    for (gsize i = 0; i < rows; i++)
        g_string_append_printf(text, "%.6e,%.8e\n%s", (double)(i % 977) / 10, i * 2e-5,
                               i % 9973 ? "" : "\n");

    g_autoptr(GBytes) contents = g_bytes_new(text->str, text->len);
    g_autofree char *path = support_file("deep.csv", contents);
    g_autoptr(PsTrace) trace = ps_trace_read_files((const char *[]){path, NULL}, NULL, NULL, NULL);
    const PsChannel *channel = trace->channels->pdata[0];
    g_assert_cmpuint(channel->n_samples, ==, rows);
    for (gsize i = 0; i < rows; i++)
        g_assert_cmpfloat(channel->samples[i], ==, (float)((double)(i % 977) / 10));
    g_assert_cmpfloat_with_epsilon(trace->end_s, (rows - 1) * 2e-5, 1e-9);
}

static void
test_short_rows(void)
{
    g_autoptr(PsTrace) trace =
        read_text("Time,A,B\n0,2\n0.1,2,3\n0.2,2,4\n0.3,2\n0.4,2,5\n", NULL, NULL);

    g_assert_cmpuint(((PsChannel *)trace->channels->pdata[0])->n_samples, ==, 5);
    g_assert_cmpuint(((PsChannel *)trace->channels->pdata[1])->n_samples, ==, 3);
    assert_contains(trace->notes->pdata[trace->notes->len - 1], "2 of 5 rows");
}

static void
test_late_column(void)
{
    for (int first = 400; first <= 40000; first *= 10) {
        g_autoptr(GString) text = g_string_new("Time (s),HPD,VDD,Spare,BL_EN\n");

        for (int row = 0; row < first + 100; row++)
            g_string_append_printf(text, row < first ? "%de-4,,3.3,,\n" : "%de-4,3,3.3,,3\n", row);

        g_autoptr(PsTrace) trace = read_text(text->str, NULL, NULL);
        g_assert_cmpuint(trace->notes->len, ==, 2);
        assert_contains(trace->notes->pdata[0], "“HPD” has numbers");
        assert_contains(trace->notes->pdata[1], "“BL_EN” has numbers");
    }

    g_autoptr(PsTrace) beside =
        read_text("Record Length,5,,0,2\nSource,CH1,,1,3\n,,,2,3\n,,,3,3\n,,,4,3\n",
                  &(PsTraceOptions){4, 1}, NULL);
    g_assert_cmpuint(beside->notes->len, ==, 0);
}

/* With no other header, text before numbers may be headings or a damaged row. */
static void
test_numbers_as_headings(void)
{
    g_autoptr(PsTrace) named = read_text("Time (s),1,2\n0,2,3\n0.1,2,4\n0.2,2,5\n", NULL, NULL);
    g_autoptr(PsTrace) doubtful = read_text("oops,1,2\n0,2,3\n0.1,2,4\n0.2,2,5\n", NULL, NULL);

    g_assert_cmpstr(((PsChannel *)named->channels->pdata[1])->name, ==, "2");
    g_assert_cmpuint(named->notes->len, ==, 0);
    assert_contains(doubtful->notes->pdata[0], "Line 1");
}

static void
test_over_range(void)
{
    g_autoptr(PsTrace) trace =
        read_text("Time (s),A,B,C\n0,2,2,∞\n1,9.9e37,NaN,∞\n2,3,3,∞\n3,3,3,4\n", NULL, NULL);

    g_assert_cmpuint(trace->channels->len, ==, 3);
    for (guint i = 0; i < 3; i++)
        g_assert_cmpint(((PsChannel *)trace->channels->pdata[i])->was_over_range, ==, i != 1);
}

static void
test_uneven_logic(void)
{
    g_autoptr(GString) changes = g_string_new("Time [s],PWM\n"),
                       polls = g_string_new("Time [s],VDD,EN\n");

    for (int row = 0; row < 400; row++) {
        g_string_append_printf(changes, "%de-4,%d\n", 5 * row - row % 2, 1 - row % 2);
        g_string_append_printf(polls, "%de-4,3.%d,%d\n", 10 * row + 4 * (row % 3), row % 2,
                               row > 201);
    }

    g_autoptr(PsTrace) listed = read_text(changes->str, NULL, NULL),
                       polled = read_text(polls->str, NULL, NULL);
    g_assert_cmpfloat_with_epsilon(((PsChannel *)listed->channels->pdata[0])->edges_s[0], 4e-4,
                                   1e-9);
    g_assert_cmpfloat_with_epsilon(((PsChannel *)polled->channels->pdata[1])->resolution_s, 14e-4,
                                   1e-9);
}

/* Long enough for several chunks, with repeated values and stamps, and every kind of blank. */
static void
test_long_dump(void)
{
    static const char *const names[] = {"!", "#", "long"}, *const blanks[] = {"\n", "\r\n", " ",
                                                                              " \n"};
    g_autoptr(GRand) random = g_rand_new_with_seed(5);
    g_autoptr(GString) text = g_string_new(
        "$timescale 1 us $end $var wire 1 ! a $end $var wire 1 # b $end $var wire 1 long c $end "
        "$var wire 1 ! alias $end $enddefinitions $end #0 0! 0# 0long #1\n");
    g_autoptr(GArray) expected_s = g_array_new(FALSE, FALSE, sizeof(double));
    int levels[3] = {0};
    gsize counts[3] = {0};

    for (int tick = 1; tick < 200000;) {
        int wire = g_rand_int_range(random, 0, 3), level = g_rand_int_range(random, 0, 2);

        tick += g_rand_int_range(random, 0, 3);
        g_string_append_printf(text, "#%d%s%d%s%s", tick, blanks[tick % 4], level, names[wire],
                               blanks[tick % 3]);
        if (level != levels[wire] && wire == 0)
            g_array_append_vals(expected_s, &(double){tick * 1e-6}, 1);
        counts[wire] += level != levels[wire];
        levels[wire] = level;
    }

    g_autoptr(PsTrace) trace = read_text(text->str, NULL, NULL);
    for (guint i = 0; i < 4; i++) {
        const PsChannel *channel = trace->channels->pdata[i];

        g_assert_cmpuint(channel->n_edges, ==, counts[i % 3]);
        for (guint k = 0; i % 3 == 0 && k < expected_s->len; k++)
            g_assert_cmpfloat_with_epsilon(channel->edges_s[k],
                                           g_array_index(expected_s, double, k), 1e-12);
    }
}

static void
test_file_per_channel(void)
{
    const char *text = "Time,Ampl\n0,0.1\n0.001,3.3\n0.002,3.2\n";
    g_autoptr(GBytes) contents = g_bytes_new_static(text, strlen(text));
    g_autofree char *first = support_file("LCDVDD.csv", contents),
                    *second = support_file("BL_EN.csv", contents);
    g_autoptr(PsInput) input =
        ps_input_new_for_capture((const char *[]){first, second, NULL}, NULL, NULL, NULL, NULL);
    g_autofree char *map = ps_capture_describe_map(input->capture);

    g_assert_cmpstr(map, ==, "VDD = LCDVDD, BL_EN = BL_EN");
}

static void
test_numbers_against_strtod(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    guint quick = 0;

    for (int i = 0; i < 200000; i++) {
        int digits = g_rand_int_range(random, 0, 19);
        double value =
                   g_rand_double_range(random, -1, 1) * pow(10, g_rand_int_range(random, -14, 9)),
               parsed;
        char text[64];

        g_snprintf(text, sizeof text,
                   i % 3 == 0   ? "%.*e"
                   : i % 3 == 1 ? "%+.*f"
                                : "%.*G",
                   digits, value);

        const char *end = ps_cell_parse_plain(text, '.', &parsed);
        double expected = g_ascii_strtod(text, NULL);
        quick += end != NULL;
        if (end == NULL)
            g_assert_cmpint(ps_cell_parse(text, text + strlen(text), 0, &parsed), ==, CELL_NUMBER);
        g_assert_true(end == NULL || *end == '\0');
        g_assert_true(parsed == expected ||
                      (strlen(text) > 16 && nextafter(parsed, expected) == expected));
    }
    g_assert_cmpuint(quick, >, 100000);
}

static void
test_pyramid(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(2);

    for (int round = 0; round < 30; round++) {
        gsize count = g_rand_int_range(random, 1, round < 20 ? 2100 : 70000);
        float *samples = g_new(float, count);

        for (gsize i = 0; i < count; i++)
            samples[i] = pow(g_rand_double_range(random, -1, 1), 101);

        g_autoptr(PsChannel) channel = ps_channel_new_analog("a", "", samples, count, 0, 1);
        for (int query = 0; query < 100; query++) {
            gsize from = g_rand_int_range(random, 0, count),
                  to = g_rand_int_range(random, from, count), first = from;
            double level = pow(g_rand_double(random), 0.02), min, max, true_min = INFINITY,
                   true_max = -INFINITY;

            for (gsize i = from; i <= to; i++) {
                true_min = fmin(true_min, samples[i]);
                true_max = fmax(true_max, samples[i]);
            }
            while (first < count && samples[first] <= level)
                first++;
            ps_channel_get_extremes(channel, from, to, &min, &max);
            g_assert_true(min == true_min && max == true_max);
            g_assert_cmpuint(ps_channel_find_beyond(channel, from, level, TRUE), ==, first);
        }
    }
}

int
main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/trace/corpus", test_corpus);
    g_test_add_func("/trace/dialects", test_dialects);
    g_test_add_func("/trace/refusals", test_refusals);
    g_test_add_func("/trace/no-row-is-lost", test_no_row_is_lost);
    g_test_add_func("/trace/short-rows", test_short_rows);
    g_test_add_func("/trace/late-column", test_late_column);
    g_test_add_func("/trace/numbers-as-headings", test_numbers_as_headings);
    g_test_add_func("/trace/over-range", test_over_range);
    g_test_add_func("/trace/uneven-logic", test_uneven_logic);
    g_test_add_func("/trace/long-dump", test_long_dump);
    g_test_add_func("/trace/file-per-channel", test_file_per_channel);
    g_test_add_func("/trace/numbers-against-strtod", test_numbers_against_strtod);
    g_test_add_func("/trace/pyramid", test_pyramid);
    return g_test_run();
}
