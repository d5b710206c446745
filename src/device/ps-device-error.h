#pragma once

#include <glib.h>

G_BEGIN_DECLS

#define PS_DEVICE_ERROR (ps_device_error_quark())

typedef enum {
    PS_DEVICE_ERROR_NOT_FOUND,
    PS_DEVICE_ERROR_PERMISSION,
    PS_DEVICE_ERROR_BUSY,
    PS_DEVICE_ERROR_GONE,
    PS_DEVICE_ERROR_TIMEOUT,
    PS_DEVICE_ERROR_NO_ANSWER, /* the address was not acknowledged */
    PS_DEVICE_ERROR_NAK,       /* a later byte was not */
    PS_DEVICE_ERROR_NO_REPLY,  /* a bridge sent an AUX request, and heard nothing */
    PS_DEVICE_ERROR_STUCK,
    PS_DEVICE_ERROR_DEFERRED,
    PS_DEVICE_ERROR_GARBLED, /* a short, malformed or unrepeatable reply */
    PS_DEVICE_ERROR_UNSUPPORTED,
    PS_DEVICE_ERROR_NO_EDID,
    PS_DEVICE_ERROR_REFUSED, /* by us, as unsafe */
} PsDeviceError;

GQuark ps_device_error_quark(void);

/* Both set @error and return FALSE. The second uses the message that @code usually has. */
#define ps_device_fail(error, code, ...)                                                           \
    (g_set_error((error), PS_DEVICE_ERROR, (code), __VA_ARGS__), FALSE)
#define ps_device_fail_as(error, code)                                                             \
    ps_device_fail(error, code, "%s", ps_device_error_describe(code))

const char *ps_device_error_describe(PsDeviceError code);

gboolean ps_device_error_is(const GError *error, PsDeviceError code);

/* Whether every transfer is written to standard error. */
void ps_device_set_debug(gboolean enabled);
void ps_device_log(const guint8 *data, gsize size, const char *format, ...) G_GNUC_PRINTF(3, 4);

G_END_DECLS
