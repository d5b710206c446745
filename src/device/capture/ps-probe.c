/* An adapter's spare pins as a slow logic probe: they are polled as fast as USB answers. */
#include "capture/ps-instrument-private.h"

#include "base/ps-error.h"

#include <glib/gi18n-lib.h>
#include <math.h>

typedef struct {
    double time_s;
    guint16 levels;
} Change;

typedef struct {
    GArray *changes; /* the first holds the levels at the start */
    double start_s;
    double end_s;
    double resolution_s; /* the longest that an edge can have gone unseen */
    double longest_gap_s;
    guint64 polls;
} Log;

static const PsDriver *
get_driver(const PsDevice *device)
{
    return device->kind == PS_DEVICE_ADAPTER ? ps_adapter_find_model(&device->usb)->driver : NULL;
}

PsInstrument *
ps_probe_new(const PsDevice *device, GError **error)
{
    const PsDriver *driver = get_driver(device);

    if (driver == NULL || driver->pins == NULL) {
        g_set_error(error, PS_ERROR, PS_ERROR_INVALID, _("%s has no spare pins to record with"),
                    device->id);
        return NULL;
    }

    PsInstrument instrument = {g_strdup(device->id),
                               g_strdup_printf(_("Spare pins of %s"), device->name),
                               g_strsplit(driver->pins->names, " ", -1),
                               g_array_new(FALSE, FALSE, sizeof(guint64)),
                               TRUE,
                               *device};
    return g_memdup2(&instrument, sizeof instrument);
}

void
ps_probe_list(GPtrArray *instruments)
{
    g_autoptr(GArray) devices = ps_device_list();

    for (guint i = 0; i < devices->len; i++) {
        PsInstrument *probe = ps_probe_new(&g_array_index(devices, PsDevice, i), NULL);

        if (probe != NULL)
            g_ptr_array_add(instruments, probe);
    }
}

static PsTrace *
make_trace(const Log *log, const Take *take)
{
    GPtrArray *channels = ps_channel_list_new();
    const Change *changes = (const Change *)(gconstpointer)log->changes->data;

    for (guint pin = 0; take->names[pin] != NULL; pin++) {
        double *edges_s = g_new(double, log->changes->len);
        gsize count = 0;

        for (guint i = 1; i < log->changes->len; i++) {
            if ((changes[i].levels ^ changes[i - 1].levels) >> pin & 1)
                edges_s[count++] = changes[i].time_s - log->start_s;
        }
        if (*take->names[pin])
            g_ptr_array_add(
                channels, ps_channel_new_logic(take->names[pin], changes[0].levels >> pin & 1,
                                               edges_s, count, 0, log->end_s - log->start_s,
                                               fmax(log->resolution_s,
                                                    2 * (log->end_s - log->start_s) / log->polls)));
        else
            g_free(edges_s);
    }
    return ps_trace_new(channels, log->polls);
}

/* Of the wait for the trigger, only the last moments are kept. */
static void
forget_before(Log *log, double time_s)
{
    guint stale = 0;

    while (stale + 1 < log->changes->len &&
           g_array_index(log->changes, Change, stale + 1).time_s <= time_s)
        stale++;
    g_array_remove_range(log->changes, 0, stale);
    log->polls = time_s > log->start_s
                     ? ceil(log->polls * (log->end_s - time_s) / (log->end_s - log->start_s))
                     : log->polls;
    log->start_s = fmax(log->start_s, time_s);
}

static gboolean
poll_pins(PsAdapter *adapter, const PsPins *pins, Log *log, Take *take)
{
    gboolean is_waiting = take->trigger_channel >= 0;
    guint16 mask = 0, last = 0;

    for (guint pin = 0; take->names[pin] != NULL; pin++)
        mask |= (*take->names[pin] != '\0') << pin;
    /* A level is read at some moment of its poll, so an edge lies between the start of the poll
     * before and the end of this one. */
    for (double last_asked_s = NAN; is_waiting || log->polls == 0 ||
                                    log->end_s - log->start_s < take->recording->duration_s;) {
        double asked_s = g_get_monotonic_time() / 1e6;
        Change now;

        if (g_cancellable_is_cancelled(take->cancellable) ||
            !pins->read(adapter, &now.levels, &take->failure)) {
            take->early_cause = _("it was stopped");
            break;
        }
        log->end_s = now.time_s = g_get_monotonic_time() / 1e6;
        log->start_s = log->polls++ == 0 ? asked_s : log->start_s;
        log->longest_gap_s = is_waiting ? 0 : fmax(log->longest_gap_s, now.time_s - last_asked_s);
        if (log->changes->len == 0 || ((now.levels ^ last) & mask) != 0) {
            log->resolution_s = fmax(log->resolution_s, now.time_s - last_asked_s);
            g_array_append_val(log->changes, now);
        }
        if (is_waiting && !isnan(last_asked_s) &&
            (now.levels & ~last) >> take->trigger_channel & 1) {
            forget_before(log, last_asked_s -
                                   take->recording->duration_s * PS_BEFORE_TRIGGER_PERCENT / 100);
            is_waiting = FALSE;
        }
        last = now.levels;
        last_asked_s = asked_s;
        if (ps_take_is_due(take))
            ps_take_show(take, is_waiting ? NULL : make_trace(log, take), now.time_s * 1e6);
    }
    return !is_waiting && log->polls > 1;
}

PsTrace *
ps_probe_record(const PsInstrument *instrument, Take *take)
{
    const PsPins *pins = get_driver(&instrument->adapter)->pins;
    g_autoptr(PsBus) bus =
        ps_adapter_open(&instrument->adapter.usb, PS_BUS_DEFAULT_SPEED_HZ, &take->failure);
    g_autoptr(GArray) changes = g_array_new(FALSE, FALSE, sizeof(Change));
    Log log = {changes};

    if (bus == NULL || !pins->make_inputs((PsAdapter *)bus, &take->failure) ||
        !poll_pins((PsAdapter *)bus, pins, &log, take))
        return NULL;

    PsTrace *trace = make_trace(&log, take);
    g_ptr_array_add(
        take->notes,
        g_strdup_printf(
            _("The pins were polled every %s on average. Edges are placed to within %s, and a "
              "pulse shorter than %s may have been missed."),
            ps_format_seconds((log.end_s - log.start_s) / log.polls).text,
            ps_format_seconds(((PsChannel *)trace->channels->pdata[0])->resolution_s).text,
            ps_format_seconds(log.longest_gap_s).text));
    return trace;
}
