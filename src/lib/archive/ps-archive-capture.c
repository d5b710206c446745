/* A capture in an inspection's file: its own files if they are small enough, and otherwise its
 * findings with excerpts to show them on. */
#include "archive/ps-archive-private.h"

#include "inspection/ps-input.h"
#include "trace/ps-trace-private.h"

#include <math.h>

#define GROUP "capture"
#define MOST_WINDOWS 200
#define WINDOW_SAMPLES 100

static const struct {
    const char *key;
    gsize offset;
} texts[] = {{"subject", offsetof(PsFinding, subject)},
             {"unit", offsetof(PsFinding, unit)},
             {"section", offsetof(PsFinding, section)}},
  numbers[] = {
      {"measured", offsetof(PsFinding, measured)}, {"resolution", offsetof(PsFinding, resolution)},
      {"margin", offsetof(PsFinding, margin)},     {"min", offsetof(PsFinding, range.min)},
      {"typ", offsetof(PsFinding, range.typ)},     {"max", offsetof(PsFinding, range.max)}};

static gboolean
can_keep_whole(const PsCapture *capture)
{
    const GPtrArray *originals = capture->source->originals;
    guint64 total_bytes = 0;

    for (guint i = 0; i < originals->len; i++) {
        if (((PsOriginal *)originals->pdata[i])->contents == NULL)
            return FALSE;
        total_bytes += ((PsOriginal *)originals->pdata[i])->size_bytes;
    }
    return originals->len > 0 && total_bytes <= PS_LARGEST_KEPT_CAPTURE_BYTES;
}

/* Pairs of times around a signal's edges. */
static GArray *
list_windows(const PsCapture *capture, PsSignal signal)
{
    GArray *windows_s = g_array_new(FALSE, FALSE, sizeof(double));
    const GArray *stretches = capture->stretches[signal];

    for (guint i = 0; i < MIN(2 * stretches->len, MOST_WINDOWS); i++) {
        const PsMoment *edge = &g_array_index(stretches, PsStretch, i / 2)
                                    .edges[i % 2 ? PS_EDGE_FALL_90 : PS_EDGE_RISE_10];
        double room_s = 2 * (edge[1].time_s - edge[0].time_s) +
                        WINDOW_SAMPLES * capture->channels[signal]->resolution_s;

        if (isfinite(room_s))
            g_array_append_vals(windows_s,
                                (double[]){edge[0].time_s - room_s, edge[1].time_s + room_s}, 2);
    }
    return windows_s;
}

static void
add_finding(Packer *packer, const char *group, const PsFinding *finding)
{
    ps_packer_set_text(packer, group, "key", finding->key);
    ps_packer_set_text(packer, group, "label", finding->label);
    ps_packer_set_text(packer, group, "message", finding->message);
    ps_packer_set_text(packer, group, "verdict", ps_verdict_name(finding->verdict));
    ps_packer_set_text(packer, group, "evidence", ps_evidence_kind_name(finding->evidence));
    ps_packer_set_text(packer, group, "topic", ps_topic_name(finding->topic));
    for (gsize i = 0; i < G_N_ELEMENTS(texts); i++)
        ps_packer_set_text(packer, group, texts[i].key,
                           G_STRUCT_MEMBER(char *, finding, texts[i].offset));
    for (gsize i = 0; i < G_N_ELEMENTS(numbers); i++)
        ps_packer_set_number(packer, group, numbers[i].key,
                             G_STRUCT_MEMBER(double, finding, numbers[i].offset));
}

static void
add_excerpts(Packer *packer, const PsResult *result)
{
    const PsCapture *capture = result->inspection->capture;
    g_autoptr(GPtrArray) findings = ps_findings_new();
    GBytes *judged_with = capture->trace->is_excerpt ? capture->kept_for_spec
                          : result->spec             ? result->spec->contents
                                                     : NULL;

    /* What was found stays, even while another spec is being tried. */
    if (!capture->trace->is_excerpt)
        ps_inspection_check_capture(result->inspection, result->spec, findings);
    for (guint i = 0; capture->kept_findings != NULL && i < capture->kept_findings->len; i++)
        ps_findings_add_copy(findings, capture->kept_findings->pdata[i]);
    for (guint i = 0; i < findings->len; i++)
        add_finding(packer, NUMBERED(GROUP " finding", i), findings->pdata[i]);
    if (judged_with != NULL)
        ps_packer_add(packer, GROUP " spec", "spec.panel", judged_with);
    ps_packer_set_text(packer, GROUP, "excerpt", "true");
    for (PsSignal signal = 0, count = 0; signal < PS_N_SIGNALS; signal++) {
        /* With no signal at all, the first channel shows what there was. */
        const PsChannel *channel =
            capture->channels[signal] || count > 0 || signal + 1 < PS_N_SIGNALS
                ? capture->channels[signal]
                : capture->trace->channels->pdata[0];

        if (channel == NULL)
            continue;

        g_autoptr(GArray) windows_s = list_windows(capture, signal);
        g_autoptr(GBytes) table = ps_channel_export_excerpt(channel, windows_s);
        GroupName group = ps_name_group(GROUP " excerpt", count++);
        ps_packer_add(packer, group.text, "excerpt.csv", table);
        ps_packer_set_text(packer, group.text, "channel", channel->name);
        ps_packer_set_text(packer, group.text, "signal",
                           capture->channels[signal] ? ps_signal_name(signal) : NULL);
        ps_packer_set_number(packer, group.text, "resolution", channel->resolution_s);
    }
}

void
ps_packer_add_capture(Packer *packer, const PsResult *result)
{
    const PsCapture *capture = result->inspection->capture;
    g_auto(GStrv) map = ps_signal_map_list(&capture->map);
    gboolean is_whole = can_keep_whole(capture);

    ps_packer_add_source(packer, GROUP, capture->source, is_whole);
    if (!is_whole) {
        add_excerpts(packer, result);
        return;
    }
    g_key_file_set_string_list(packer->manifest, GROUP, "map", (const char *const *)map,
                               g_strv_length(map));
    ps_packer_set_number(packer, GROUP, "time-column", capture->trace->time_column);
    ps_packer_set_number(packer, GROUP, "time-unit", capture->trace->time_unit_s);
    ps_packer_set_number(packer, GROUP, "sample-period", capture->trace->sample_period_s);
    if (capture->trace->doubt == NULL)
        ps_packer_set_number(packer, GROUP, "table-rules", TABLE_RULES_CURRENT);
}

static PsCapture *
read_whole(Unpacker *unpacker, PsSource *source)
{
    PsTraceOptions options = {
        fmin(fmax(ps_unpacker_get_number(unpacker, GROUP, "time-column"), 0), G_MAXINT16),
        ps_unpacker_get_number(unpacker, GROUP, "time-unit"),
        ps_unpacker_get_number(unpacker, GROUP, "sample-period")};
    g_auto(GStrv) assignments =
        g_key_file_get_string_list(unpacker->manifest, GROUP, "map", NULL, NULL);

    if (assignments == NULL || !can_keep_whole(&(PsCapture){.source = source}))
        ps_unpacker_fail(unpacker, GROUP);

    g_autoptr(PsTrace) trace =
        unpacker->error ? NULL
        : g_key_file_has_key(unpacker->manifest, GROUP, "table-rules", NULL)
            ? ps_trace_read_originals(source->originals, &options, NULL, &unpacker->error)
            : ps_trace_read_early_originals(source->originals, &options, &unpacker->error);
    PsSignalMap map;
    return trace && ps_signal_map_restore(&map, trace, (const char *const *)assignments,
                                          &unpacker->error)
               ? ps_capture_new(trace, source, &map)
               : NULL;
}

static void
read_finding(Unpacker *unpacker, const char *group, GPtrArray *findings)
{
    g_autofree char *key = ps_unpacker_need_text(unpacker, group, "key");
    g_autofree char *label = ps_unpacker_need_text(unpacker, group, "label");
    g_autofree char *message = ps_unpacker_need_text(unpacker, group, "message");
    PsFinding *finding = ps_findings_add(
        findings,
        ps_unpacker_need_choice(unpacker, group, "evidence", ps_evidence_kind_name,
                                PS_N_EVIDENCE_KINDS),
        ps_unpacker_need_choice(unpacker, group, "topic", ps_topic_name, PS_N_TOPICS), key, label,
        ps_unpacker_need_choice(unpacker, group, "verdict", ps_verdict_name, PS_N_VERDICTS), "%s",
        message);

    for (gsize i = 0; i < G_N_ELEMENTS(texts); i++)
        G_STRUCT_MEMBER(char *, finding, texts[i].offset) =
            ps_unpacker_dup_text(unpacker, group, texts[i].key);
    for (gsize i = 0; i < G_N_ELEMENTS(numbers); i++)
        G_STRUCT_MEMBER(double, finding, numbers[i].offset) =
            ps_unpacker_get_number(unpacker, group, numbers[i].key);
}

static void
read_excerpt(Unpacker *unpacker, const char *group, GPtrArray *channels, PsSignalMap *map)
{
    g_autoptr(GBytes) table = ps_unpacker_read(unpacker, group);
    g_autoptr(PsTrace) trace =
        ps_trace_read_bytes(table, &(PsTraceOptions){.time_column = 1}, NULL);

    if (trace == NULL) {
        ps_unpacker_fail(unpacker, group);
        return;
    }

    PsChannel *channel = ps_channel_ref(trace->channels->pdata[0]);
    g_free(channel->name);
    channel->name = ps_unpacker_need_text(unpacker, group, "channel");
    channel->resolution_s =
        fmin(channel->resolution_s, fabs(ps_unpacker_get_number(unpacker, group, "resolution")));
    if (g_key_file_has_key(unpacker->manifest, group, "signal", NULL))
        map->channels[ps_unpacker_need_choice(unpacker, group, "signal", ps_signal_name,
                                              PS_N_SIGNALS)] = channels->len;
    g_ptr_array_add(channels, channel);
}

static PsCapture *
read_excerpts(Unpacker *unpacker, PsSource *source)
{
    GPtrArray *channels = ps_channel_list_new();
    PsSignalMap map = ps_signal_map_new();

    for (guint i = 0;
         i < PS_N_SIGNALS &&
         (i == 0 || g_key_file_has_group(unpacker->manifest, NUMBERED(GROUP " excerpt", i)));
         i++)
        read_excerpt(unpacker, NUMBERED(GROUP " excerpt", i), channels, &map);

    g_autoptr(PsTrace) trace = ps_trace_new(channels, 0);
    if (unpacker->error != NULL)
        return NULL;
    trace->is_excerpt = TRUE;

    PsCapture *capture = ps_capture_new(trace, source, &map);
    capture->kept_findings = ps_findings_new();
    capture->kept_for_spec = g_key_file_has_group(unpacker->manifest, GROUP " spec")
                                 ? ps_unpacker_read(unpacker, GROUP " spec")
                                 : NULL;
    for (guint i = 0; g_key_file_has_group(unpacker->manifest, NUMBERED(GROUP " finding", i)); i++)
        read_finding(unpacker, NUMBERED(GROUP " finding", i), capture->kept_findings);
    return capture;
}

PsCapture *
ps_unpacker_read_capture(Unpacker *unpacker)
{
    g_autoptr(PsSource) source = ps_unpacker_read_source(unpacker, GROUP);

    return g_key_file_get_boolean(unpacker->manifest, GROUP, "excerpt", NULL)
               ? read_excerpts(unpacker, source)
               : read_whole(unpacker, source);
}
