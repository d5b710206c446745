/* Watching for devices, and reading a panel through one. */
#include "ps-window-private.h"

#include "ps-dialogs.h"
#include "ps-worker.h"

/* Polled, because neither udev's events nor a connector's reach into a sandbox. */
#define POLL_MS 1000

typedef struct {
    PsTarget target;
    PsInput *input;
} Reading;

typedef struct {
    PsWindow *window;
    PsTarget target;
    PsTargetFunc *use;
    char *detail;
} Consent;

static const PsDevice *
find_device(const GArray *devices, const char *id)
{
    for (guint i = 0; i < devices->len; i++) {
        if (g_str_equal(g_array_index(devices, PsDevice, i).id, id))
            return &g_array_index(devices, PsDevice, i);
    }
    return NULL;
}

static void
fill_menus(PsWindow *self)
{
    g_menu_remove_all(self->read_menu);
    g_menu_remove_all(self->write_menu);
    for (guint i = 0; i < self->devices->len; i++) {
        const PsDevice *device = &g_array_index(self->devices, PsDevice, i);

        ps_menu_append_target(self->read_menu, device->name, "win.read-device", device->id);
        if (ps_device_can_write(device))
            ps_menu_append_target(self->write_menu, device->name, "win.write-edid", device->id);
    }
    if (self->devices->len == 0)
        g_menu_append(self->read_menu, _("No device found"), "win.none");
    g_menu_append(self->write_menu, _("Restore a _Backup…"), "win.backups");
}

/* Says what was plugged in or pulled out; TRUE if anything was. */
static gboolean
announce(PsWindow *self, const GArray *from, const GArray *missing_in, gboolean is_arrival)
{
    gboolean has_changed = FALSE;

    for (guint i = 0; i < from->len; i++) {
        const PsDevice *device = &g_array_index(from, PsDevice, i);

        if (find_device(missing_in, device->id) != NULL)
            continue;
        has_changed = TRUE;
        if (device->kind == PS_DEVICE_ADAPTER)
            ps_window_toast(self, is_arrival ? _("%s was plugged in") : _("%s was unplugged"),
                            device->name);
        g_hash_table_remove(self->consented, device->id);
    }
    return has_changed;
}

/* Takes @devices. */
static void
set_devices(PsWindow *self, GArray *devices)
{
    g_autoptr(GArray) before = self->devices;

    self->devices = devices;

    gboolean has_lost = before != NULL && announce(self, before, self->devices, FALSE);
    if (before == NULL || announce(self, self->devices, before, TRUE) || has_lost)
        fill_menus(self);
}

/* For a click that comes before the first listing has. */
const GArray *
ps_window_get_devices(PsWindow *self)
{
    if (self->devices == NULL)
        set_devices(self, ps_device_list());
    return self->devices;
}

static void
on_listed(GObject *window, GAsyncResult *result, gpointer unused)
{
    PsWindow *self = PS_WINDOW(window);
    g_autoptr(GArray) devices = g_task_propagate_pointer(G_TASK(result), NULL);

    self->is_listing = FALSE;
    if (self->document != NULL)
        set_devices(self, g_steal_pointer(&devices));
}

static void
list_in_thread(GTask *task, gpointer window, gpointer unused, GCancellable *cancellable)
{
    g_task_return_pointer(task, ps_device_list(), (GDestroyNotify)g_array_unref);
}

static gboolean
poll_devices(gpointer window)
{
    PsWindow *self = window;

    if (!self->is_listing && ps_job_bar_is_idle(self->jobs)) {
        self->is_listing = TRUE;
        ps_worker_start(self, NULL, list_in_thread, on_listed, NULL, NULL);
    }
    return G_SOURCE_CONTINUE;
}

static guint
get_choice(PsWindow *self, const char *action)
{
    g_autoptr(GVariant) state = g_action_group_get_action_state(G_ACTION_GROUP(self), action);

    return g_ascii_strtoull(g_variant_get_string(state, NULL), NULL, 10);
}

static void
on_consent(AdwMessageDialog *dialog, const char *response, Consent *consent)
{
    if (g_str_equal(response, "use")) {
        g_hash_table_add(consent->window->consented, g_strdup(consent->target.device.id));
        consent->use(consent->window, &consent->target, consent->detail);
    }
}

static void
consent_free(gpointer data, GClosure *closure)
{
    g_free(((Consent *)data)->detail);
    g_free(data);
}

void
ps_window_use_device(PsWindow *self, const char *id, PsTargetFunc *use, const char *detail)
{
    const PsDevice *device = find_device(ps_window_get_devices(self), id);

    if (device == NULL) {
        ps_show_message(self, _("The Device Is Gone"), _("Plug it in again, then try once more."));
        return;
    }

    Consent consent = {
        self, {*device, {get_choice(self, "bus-speed"), get_choice(self, "refclk")}}, use};
    if (!device->needs_consent || g_hash_table_contains(self->consented, id)) {
        use(self, &consent.target, detail);
        return;
    }

    g_autofree char *body = g_strdup_printf(
        _("%s could also be a serial cable or a JTAG probe. Using it for I2C drives its "
          "AD0 and AD1 pins and interrupts any serial connection."),
        device->name);
    AdwMessageDialog *dialog =
        ps_dialog_new(self, _("Switch This Device to I2C?"), body, _("_Cancel"));
    consent.detail = g_strdup(detail);
    adw_message_dialog_add_response(dialog, "use", _("_Use for I2C"));
    g_signal_connect_data(dialog, "response", G_CALLBACK(on_consent),
                          g_memdup2(&consent, sizeof consent), consent_free, 0);
    gtk_window_present(GTK_WINDOW(dialog));
}

static gboolean
read_panel(PsJob *job, gpointer data, GError **error)
{
    Reading *reading = data;

    reading->input = ps_device_read(&reading->target.device, &reading->target.options,
                                    ps_job_get_cancellable(job), error);
    return reading->input != NULL;
}

static void
finish_reading(gpointer window, gpointer data)
{
    PsInput *input = g_steal_pointer(&((Reading *)data)->input);

    /* A DPCD that could not be read is an everyday matter, and not worth a dialog. */
    for (guint i = 0; i < input->notes->len; i++)
        ps_window_toast(window, "%s", (const char *)input->notes->pdata[i]);
    g_ptr_array_set_size(input->notes, 0);
    ps_window_take_input(window, input);
}

static void
reading_free(gpointer data)
{
    g_clear_pointer(&((Reading *)data)->input, ps_input_free);
    g_free(data);
}

static void
start_reading(PsWindow *self, const PsTarget *target, const char *unused)
{
    static const PsJobKind kind = {N_("Reading the panel…"),
                                   N_("Could Not Read the Panel"),
                                   FALSE,
                                   read_panel,
                                   finish_reading,
                                   reading_free};

    ps_job_bar_add(self->jobs, &kind, g_memdup2(&(Reading){*target}, sizeof(Reading)));
}

static void
read_device(GSimpleAction *action, GVariant *id, gpointer window)
{
    ps_window_use_device(window, g_variant_get_string(id, NULL), start_reading, NULL);
}

static void
read_own_panel(GSimpleAction *action, GVariant *unused, gpointer window)
{
    PsWindow *self = window;

    for (guint i = 0; i < ps_window_get_devices(self)->len; i++) {
        const PsDevice *device = &g_array_index(self->devices, PsDevice, i);

        if (device->kind == PS_DEVICE_KERNEL_COPY && device->connector.is_internal) {
            ps_window_use_device(self, device->id, start_reading, NULL);
            return;
        }
    }
    ps_show_message(self, _("No Built-In Panel"),
                    _("This computer shows no eDP, LVDS or DSI connector. External displays are in "
                      "the Read Panel menu."));
}

static void
on_adapter_chosen(gpointer window, const char *id, GObject *dialog)
{
    ps_window_use_device(window, id, (PsTargetFunc *)g_object_get_data(dialog, "use"),
                         g_object_get_data(dialog, "detail"));
}

void
ps_window_choose_adapter(PsWindow *self, const char *heading, PsTargetFunc *use, const char *detail)
{
    const GArray *devices = ps_window_get_devices(self);

    /* Adapters are listed first. */
    if (devices->len == 0 || g_array_index(devices, PsDevice, 0).kind != PS_DEVICE_ADAPTER) {
        ps_window_show_doctor(self);
        return;
    }

    AdwMessageDialog *dialog = ps_dialog_new(self, heading,
                                             _("Panels take 3.3 V, and an SN65DSI86 takes 1.8 V. "
                                               "Many CH341A and MCP2221A boards drive 5 V: "
                                               "measure before you connect one."),
                                             _("_Cancel"));
    GtkListBox *choices = ps_dialog_add_choices(dialog, on_adapter_chosen);

    for (guint i = 0; i < devices->len; i++) {
        const PsDevice *device = &g_array_index(devices, PsDevice, i);

        if (device->kind == PS_DEVICE_ADAPTER)
            ps_choices_append(choices, device->name, device->id);
    }
    g_object_set_data(G_OBJECT(dialog), "use", (gpointer)use);
    g_object_set_data_full(G_OBJECT(dialog), "detail", g_strdup(detail), g_free);
    gtk_window_present(GTK_WINDOW(dialog));
}

static void
connect_adapter(GSimpleAction *action, GVariant *unused, gpointer window)
{
    ps_window_choose_adapter(window, _("Read Through an Adapter"), start_reading, NULL);
}

static void
show_doctor(GSimpleAction *action, GVariant *unused, gpointer window)
{
    ps_window_show_doctor(window);
}

void
ps_window_set_up_devices(PsWindow *self)
{
    static const GActionEntry actions[] = {
        {"read-device", read_device, "s"},    {"read-own-panel", read_own_panel},
        {"connect-adapter", connect_adapter}, {"doctor", show_doctor},
        {"bus-speed", NULL, "s", "'100000'"}, {"refclk", NULL, "s", "'0'"},
    };

    self->consented = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_action_map_add_action_entries(G_ACTION_MAP(self), actions, G_N_ELEMENTS(actions), self);
    self->device_poll = g_timeout_add(POLL_MS, poll_devices, self);
    poll_devices(self);
}
