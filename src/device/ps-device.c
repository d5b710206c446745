#include "ps-device.h"

#include <glib/gi18n-lib.h>
#include <string.h>

static int
compare_ids(gconstpointer a, gconstpointer b)
{
    return strcmp(((const PsDevice *)a)->id, ((const PsDevice *)b)->id);
}

static void
list_adapters(GArray *devices)
{
    /* A computer without USB, or a sandbox without it, simply has no adapters. */
    g_autoptr(GArray) identities = ps_usb_list(NULL);

    for (guint i = 0; identities != NULL && i < identities->len; i++) {
        PsDevice device = {.usb = g_array_index(identities, PsUsbIdentity, i)};
        const PsAdapterModel *model = ps_adapter_find_model(&device.usb);

        if (model == NULL || model->driver == NULL)
            continue;
        device.driver = model->driver->name;
        device.needs_consent = model->driver->needs_consent;
        g_snprintf(device.id, sizeof device.id, "%s:%s", device.driver, device.usb.port);
        g_snprintf(device.name, sizeof device.name, "%s (USB %s)", model->name, device.usb.port);
        g_array_append_val(devices, device);
    }
    g_array_sort(devices, compare_ids);
}

static void
add_connector(GArray *devices, const PsConnector *connector, PsDeviceKind kind, const char *driver,
              const char *route)
{
    PsDevice device = {.driver = driver, .kind = kind, .connector = *connector};

    g_snprintf(device.id, sizeof device.id, "%s:%s", driver, connector->name);
    g_snprintf(device.name, sizeof device.name, "%s (%s)", connector->name, route);
    g_array_append_val(devices, device);
}

GArray *
ps_device_list(void)
{
    GArray *devices = g_array_new(FALSE, FALSE, sizeof(PsDevice));
    g_autoptr(GArray) connectors = ps_connector_list();

    list_adapters(devices);
    for (guint i = 0; i < connectors->len; i++) {
        const PsConnector *connector = &g_array_index(connectors, PsConnector, i);

        add_connector(devices, connector, PS_DEVICE_KERNEL_COPY, "drm", _("kernel’s copy"));
        if (*connector->i2c_node)
            add_connector(devices, connector, PS_DEVICE_KERNEL_I2C, "i2c-dev", connector->i2c_node);
        if (*connector->aux_node)
            add_connector(devices, connector, PS_DEVICE_KERNEL_AUX, "drm-dp-aux",
                          connector->aux_node);
    }
    return devices;
}

static gboolean
answers_to(const PsDevice *device, const char *id)
{
    return g_ascii_strcasecmp(id, device->id) == 0 || g_ascii_strcasecmp(id, device->driver) == 0 ||
           (device->kind == PS_DEVICE_KERNEL_I2C && g_str_equal(id, device->connector.i2c_node)) ||
           (device->kind == PS_DEVICE_KERNEL_AUX && g_str_equal(id, device->connector.aux_node));
}

gboolean
ps_device_find(const char *id, PsDevice *device, GError **error)
{
    g_autoptr(GArray) devices = ps_device_list();
    g_autofree char *name = g_utf8_make_valid(id, -1);
    const PsDevice *found = NULL;
    guint matches = 0;

    for (guint i = 0; i < devices->len; i++) {
        if (answers_to(&g_array_index(devices, PsDevice, i), id) && matches++ == 0)
            found = &g_array_index(devices, PsDevice, i);
    }
    if (matches == 1) {
        *device = *found;
        return TRUE;
    }
    if (matches > 1)
        return ps_device_fail(error, PS_DEVICE_ERROR_NOT_FOUND,
                              _("%s: %u devices fit; give a whole ID from “device list”"), name,
                              matches);
    if (strstr(id, "i2c-") != NULL && g_ascii_isdigit(strstr(id, "i2c-")[4]))
        return ps_device_fail(error, PS_DEVICE_ERROR_REFUSED,
                              _("%s: not the bus of a connected display, so it is left alone"),
                              name);
    return ps_device_fail(error, PS_DEVICE_ERROR_NOT_FOUND,
                          _("%s: no such device; it may be unplugged (see “device list” and "
                            "“device doctor”)"),
                          name);
}

gboolean
ps_device_can_write(const PsDevice *device)
{
    return device->kind == PS_DEVICE_ADAPTER || device->kind == PS_DEVICE_KERNEL_I2C;
}
