/* SPDX-License-Identifier: GPL-3.0-or-later */

/* An eDP panel's end of the AUX channel: the DPCD, and an I2C master for the EDID. */

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "emu-i2c.h"

#define DPCD_BYTES 0x100000
#define CAPABILITY_BYTES 0x100

/* Bits of a request code. */
enum {
    CODE_READ = 0x1,
    CODE_WRITE_STATUS = 0x2,
    CODE_MOT = 0x4,
    CODE_NATIVE = 0x8,
};

struct EmuSink {
    guint8 *dpcd;
    EmuWire *wire;

    gboolean is_addressed;
    guint8 i2c_address;
    gboolean is_reading;
    /* What a short reply left of an I2C write, for a status request to carry on with. */
    guint8 unwritten[EMU_AUX_MAX_BYTES];
    gsize unwritten_bytes;

    EmuAuxFault fault;
    guint faulty_requests;
    gsize reply_limit_bytes;
    guint busy_polls;
};

static const struct {
    guint32 address;
    gsize length;
    guint8 data[16];
} default_dpcd[] = {
    /* DPCD 1.1, 2.7 Gbit/s, two lanes with enhanced framing, ASSR, the 0x700 block. */
    {0x000, 16, {0x11, 0x0a, 0x82, 0x41, 0, 0, 0x01, 0x80, 0x02, 0, 0, 0, 0x0f, 0x0b, 0, 0}},
    {0x100, 11, {0x0a, 0x82, 0, 0, 0, 0, 0, 0, 0x01, 0, 0x01}},
    {0x200, 6, {0x01, 0, 0x77, 0, 0x01, 0x01}},
    {0x210, 4, {0, 0x80, 0, 0x80}},
    {0x400, 12, {0, 0, 0, 'E', 'M', 'U', 'e', 'D', 'P', 0x10, 0x01, 0}},
    {0x600, 1, {0x01}},
    /* eDP 1.2, with the backlight on pins. */
    {0x700, 3, {0x01, 0x83, 0x01}},
};

static guint8 *
map_dpcd(const char *node)
{
    if (node == NULL)
        return mmap(NULL, DPCD_BYTES, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

    g_autofree char *path = emu_tree_dup_real_path(node);
    int fd = open(path, O_RDWR | O_CLOEXEC);

    g_assert_no_errno(fd);
    g_assert_no_errno(ftruncate(fd, DPCD_BYTES));

    guint8 *dpcd = mmap(NULL, DPCD_BYTES, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);

    close(fd);
    return dpcd;
}

EmuSink *
emu_sink_new(const char *node)
{
    EmuSink *sink = g_new0(EmuSink, 1);

    sink->dpcd = map_dpcd(node);
    g_assert_true(sink->dpcd != MAP_FAILED);
    sink->wire = emu_wire_new();
    sink->reply_limit_bytes = EMU_AUX_MAX_BYTES;
    for (gsize i = 0; i < G_N_ELEMENTS(default_dpcd); i++)
        memcpy(sink->dpcd + default_dpcd[i].address, default_dpcd[i].data, default_dpcd[i].length);
    return sink;
}

void
emu_sink_free(EmuSink *sink)
{
    munmap(sink->dpcd, DPCD_BYTES);
    emu_wire_free(sink->wire);
    g_free(sink);
}

static EmuAuxReply
answer_native(EmuSink *sink, EmuAuxRequest *request)
{
    request->length = MIN(request->length, sink->reply_limit_bytes);
    for (gsize i = 0; i < request->length; i++) {
        guint32 address = (request->address + i) % DPCD_BYTES;

        if (request->code & CODE_READ)
            request->data[i] = sink->dpcd[address];
        else if (address >= CAPABILITY_BYTES)
            sink->dpcd[address] = request->data[i];
    }
    return EMU_AUX_ACK;
}

/* A request continues the open message unless it changes the address or the direction, or is an
 * address-only one with MOT. An address-only one without MOT just closes whatever is open. */
static gboolean
address_target(EmuSink *sink, const EmuAuxRequest *request)
{
    guint8 address = request->address & 0x7f;
    gboolean reading = request->code & CODE_READ;
    gboolean is_bare = request->length == 0 && !(request->code & CODE_WRITE_STATUS);

    if (is_bare && !(request->code & CODE_MOT) && !emu_wire_is_idle(sink->wire))
        return TRUE;
    if (is_bare || !sink->is_addressed || address != sink->i2c_address ||
        reading != sink->is_reading) {
        sink->is_addressed = emu_wire_begin(sink->wire, address, reading);
        sink->i2c_address = address;
        sink->is_reading = reading;
    }
    return sink->is_addressed;
}

static EmuAuxReply
write_some(EmuSink *sink, EmuAuxRequest *request)
{
    gsize length = MIN(sink->unwritten_bytes, sink->reply_limit_bytes);

    request->length = emu_wire_write_bytes(sink->wire, sink->unwritten, length);
    if (request->length < length) {
        sink->unwritten_bytes = 0;
        sink->is_addressed = FALSE;
        return EMU_AUX_NAK;
    }
    sink->unwritten_bytes -= length;
    memmove(sink->unwritten, sink->unwritten + length, sink->unwritten_bytes);
    return EMU_AUX_ACK;
}

static EmuAuxReply
answer_i2c(EmuSink *sink, EmuAuxRequest *request)
{
    gboolean is_last = !(request->code & CODE_MOT);
    EmuAuxReply reply = EMU_AUX_ACK;

    if (emu_wire_get_stuck(sink->wire) != EMU_STUCK_NONE) {
        request->length = 0;
        return EMU_AUX_DEFER;
    }
    if (!(request->code & CODE_WRITE_STATUS))
        sink->unwritten_bytes = 0;

    if (!address_target(sink, request)) {
        request->length = 0;
        reply = EMU_AUX_NAK;
    } else if (request->code & CODE_READ) {
        request->length = MIN(request->length, sink->reply_limit_bytes);
        emu_wire_read_bytes(sink->wire, request->data, request->length, is_last);
    } else {
        if (!(request->code & CODE_WRITE_STATUS)) {
            memcpy(sink->unwritten, request->data, request->length);
            sink->unwritten_bytes = request->length;
        }
        reply = write_some(sink, request);
    }

    if (is_last && sink->unwritten_bytes == 0) {
        emu_wire_stop(sink->wire);
        sink->is_addressed = FALSE;
    }
    return reply;
}

EmuAuxReply
emu_sink_request(EmuSink *sink, EmuAuxRequest *request)
{
    static const EmuAuxReply faulty_replies[] = {
        [EMU_AUX_FAULT_DEFER] = EMU_AUX_DEFER,
        [EMU_AUX_FAULT_NAK] = EMU_AUX_NAK,
        [EMU_AUX_FAULT_NO_REPLY] = EMU_AUX_SILENCE,
    };

    if (sink->fault != EMU_AUX_FAULT_NONE && sink->faulty_requests > 0) {
        sink->faulty_requests--;
        request->length = 0;
        return faulty_replies[sink->fault];
    }
    return request->code & CODE_NATIVE ? answer_native(sink, request) : answer_i2c(sink, request);
}

void
emu_sink_set_dpcd(EmuSink *sink, guint32 address, const guint8 *data, gsize length)
{
    EMU_LOCK_SCOPE();

    g_assert_cmpuint(address + length, <=, DPCD_BYTES);
    memcpy(sink->dpcd + address, data, length);
}

void
emu_sink_get_dpcd(EmuSink *sink, guint32 address, guint8 *data, gsize length)
{
    EMU_LOCK_SCOPE();

    g_assert_cmpuint(address + length, <=, DPCD_BYTES);
    memcpy(data, sink->dpcd + address, length);
}

void
emu_sink_set_fault(EmuSink *sink, EmuAuxFault fault, guint n_requests)
{
    EMU_LOCK_SCOPE();

    sink->fault = fault;
    sink->faulty_requests = n_requests;
}

void
emu_sink_set_reply_limit(EmuSink *sink, guint max_bytes)
{
    EMU_LOCK_SCOPE();

    sink->reply_limit_bytes = max_bytes;
}

void
emu_sink_set_busy_polls(EmuSink *sink, guint polls)
{
    EMU_LOCK_SCOPE();

    sink->busy_polls = polls;
}

guint
emu_sink_get_busy_polls(EmuSink *sink)
{
    return sink->busy_polls;
}

EmuWire *
emu_sink_get_wire(EmuSink *sink)
{
    return sink->wire;
}
