/* The AUX engine of TI's SN65DSI86 bridge, driven through its I2C registers. No video is set up. */
#include "ps-aux.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define IDENTITY "68ISD   "
#define SEND_TIMEOUT_MS 100
#define MOST_POLLS_REGARDLESS 5

enum {
    REGISTER_IDENTITY = 0x00,
    REGISTER_CLOCK = 0x0a,
    REGISTER_HPD = 0x5c,
    REGISTER_WRITE_DATA = 0x64,
    REGISTER_ADDRESS = 0x74,
    REGISTER_LENGTH = 0x77,
    REGISTER_COMMAND = 0x78,
    REGISTER_READ_DATA = 0x79,
    REGISTER_STATUS = 0xf4,
};

enum {
    CLOCK_REFCLK_MASK = 0x0e,
    HPD_IGNORE = 0x01,
    COMMAND_SEND = 0x01,
    STATUS_NO_REPLY = 0x08,
    STATUS_DEFERRED = 0x10,
    STATUS_SHORT = 0x20,
    STATUS_NAK = 0x40,
};

typedef struct {
    PsAux aux;
    PsBus *bus;
    guint8 address;
} Bridge;

static gboolean
read_registers(const Bridge *self, guint8 first, guint8 *values, gsize count, GError **error)
{
    return ps_bus_transfer(self->bus, &(PsTransfer){self->address, 0, &first, 1, values, count},
                           error);
}

static gboolean
write_registers(const Bridge *self, guint8 first, const guint8 *values, gsize count, GError **error)
{
    guint8 message[1 + PS_AUX_MOST_BYTES] = {first};

    memcpy(message + 1, values, count);
    return ps_bus_transfer(self->bus, &(PsTransfer){self->address, 0, message, 1 + count}, error);
}

static gboolean
write_register(const Bridge *self, guint8 address, guint8 value, GError **error)
{
    return write_registers(self, address, &value, 1, error);
}

static gboolean
change_register(const Bridge *self, guint8 address, guint8 mask, guint8 bits, GError **error)
{
    guint8 value;

    return read_registers(self, address, &value, 1, error) &&
           write_register(self, address, (value & ~mask) | bits, error);
}

static gboolean
wait_until_sent(const Bridge *self, GError **error)
{
    gint64 deadline = g_get_monotonic_time() + SEND_TIMEOUT_MS * G_TIME_SPAN_MILLISECOND;
    guint8 command;

    for (int polls = 0; polls < MOST_POLLS_REGARDLESS || g_get_monotonic_time() < deadline;
         polls++) {
        if (!read_registers(self, REGISTER_COMMAND, &command, 1, error))
            return FALSE;
        if (!(command & COMMAND_SEND))
            return TRUE;
    }
    return ps_device_fail(
        error, PS_DEVICE_ERROR_TIMEOUT,
        _("the SN65DSI86 does not send AUX requests; it needs a clock on REFCLK"));
}

static gboolean
bridge_request(PsAux *aux, PsAuxRequest *request, GError **error)
{
    const Bridge *self = (const Bridge *)aux;
    gboolean is_read = request->code & PS_AUX_READ;
    guint8 header[4] = {request->address >> 16, request->address >> 8, request->address,
                        request->size};
    guint8 status, moved = request->size;

    if (!write_register(self, REGISTER_COMMAND, request->code << 4, error) ||
        !write_registers(self, REGISTER_ADDRESS, header, sizeof header, error) ||
        (!is_read && request->size > 0 &&
         !write_registers(self, REGISTER_WRITE_DATA, request->data, request->size, error)) ||
        !write_register(self, REGISTER_STATUS, 0xff, error) ||
        !write_register(self, REGISTER_COMMAND, request->code << 4 | COMMAND_SEND, error) ||
        !wait_until_sent(self, error) || !read_registers(self, REGISTER_STATUS, &status, 1, error))
        return FALSE;

    if (status & STATUS_NO_REPLY)
        return ps_device_fail(error, PS_DEVICE_ERROR_NO_REPLY,
                              _("no panel replies on AUX; check its power, the AUX pair’s polarity "
                                "and the REFCLK frequency"));
    if (status & STATUS_DEFERRED)
        return ps_device_fail_as(error, PS_DEVICE_ERROR_DEFERRED);
    if (status & STATUS_NAK)
        return ps_device_fail_as(error, PS_DEVICE_ERROR_NAK);
    if (status & STATUS_SHORT && !read_registers(self, REGISTER_LENGTH, &moved, 1, error))
        return FALSE;
    if (moved > request->size)
        return ps_device_fail_as(error, PS_DEVICE_ERROR_GARBLED);
    request->moved = moved;
    return !is_read || moved == 0 ||
           read_registers(self, REGISTER_READ_DATA, request->data, moved, error);
}

static void
bridge_free(PsAux *aux)
{
    g_free(aux);
}

static gboolean
find_bridge(Bridge *self, GError **error)
{
    for (self->address = 0x2c; self->address <= 0x2d; self->address++) {
        g_autoptr(GError) cause = NULL;
        guint8 identity[sizeof IDENTITY - 1];

        if (read_registers(self, REGISTER_IDENTITY, identity, sizeof identity, &cause)) {
            if (memcmp(identity, IDENTITY, sizeof identity) == 0)
                return TRUE;
        } else if (!ps_device_error_is(cause, PS_DEVICE_ERROR_NO_ANSWER)) {
            return ps_device_fail(error, cause->code, "%s", cause->message);
        }
    }
    return ps_device_fail(
        error, PS_DEVICE_ERROR_NOT_FOUND,
        _("no SN65DSI86 answers at 0x2c or 0x2d; an I2C adapter needs that bridge "
          "to reach AUX"));
}

int
ps_sn65dsi86_find_refclk_code(guint refclk_khz)
{
    static const guint clocks_khz[] = {12000, 19200, 26000, 27000, 38400};

    for (gsize code = 0; code < G_N_ELEMENTS(clocks_khz); code++) {
        if (clocks_khz[code] == refclk_khz)
            return code;
    }
    return -1;
}

PsAux *
ps_sn65dsi86_open(PsBus *bus, guint refclk_khz, GError **error)
{
    Bridge bridge = {{bridge_request, bridge_free}, bus};
    int refclk_code = ps_sn65dsi86_find_refclk_code(refclk_khz);

    /* The bridge debounces HPD for up to 400 ms, and many benches do not wire it at all. */
    if (!find_bridge(&bridge, error) ||
        (refclk_code >= 0 &&
         !change_register(&bridge, REGISTER_CLOCK, CLOCK_REFCLK_MASK, refclk_code << 1, error)) ||
        !change_register(&bridge, REGISTER_HPD, HPD_IGNORE, HPD_IGNORE, error))
        return NULL;
    return g_memdup2(&bridge, sizeof bridge);
}
