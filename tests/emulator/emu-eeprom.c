/* SPDX-License-Identifier: GPL-3.0-or-later */

/* A 24C02-class EEPROM, optionally with an E-DDC segment pointer. */

#include "emu-i2c.h"

#define MEMORY_ADDRESS 0x50
#define SEGMENT_ADDRESS 0x30
#define PAGE_BYTES 8
#define SEGMENT_BYTES 256
#define MAX_BYTES 1024

typedef enum {
    EXPECT_SEGMENT,
    EXPECT_OFFSET,
    EXPECT_DATA,
} Expect;

struct EmuEeprom {
    guint8 memory[MAX_BYTES];
    gsize size;
    gboolean has_segment_pointer;
    gboolean answers_all_addresses;
    EmuProtect protect;
    guint cycle_polls;
    guint cycle_ms;
    guint flip_in;

    Expect expect;
    guint8 segment;
    guint8 offset;
    EmuPageWrite latched;
    guint8 page[PAGE_BYTES];
    guint busy_polls;
    gint64 busy_until_us;
    GArray *page_writes;
};

static guint
get_position(EmuEeprom *eeprom)
{
    return (eeprom->segment * SEGMENT_BYTES + eeprom->offset) % eeprom->size;
}

static gboolean
on_address(gpointer target, guint8 address, gboolean reading)
{
    EmuEeprom *eeprom = target;
    guint8 ignored_bits = eeprom->answers_all_addresses ? 0x07 : 0x00;

    /* Only a stop starts the write cycle; a repeated start drops the latched page. */
    eeprom->latched.length = 0;

    if (address == SEGMENT_ADDRESS) {
        eeprom->expect = EXPECT_SEGMENT;
        return eeprom->has_segment_pointer && !reading;
    }
    if ((address & ~ignored_bits) != MEMORY_ADDRESS)
        return FALSE;
    if (eeprom->busy_polls > 0 && g_get_monotonic_time() < eeprom->busy_until_us) {
        eeprom->busy_polls--;
        return FALSE;
    }
    eeprom->expect = EXPECT_OFFSET;
    return TRUE;
}

static gboolean
on_write(gpointer target, guint8 byte)
{
    EmuEeprom *eeprom = target;

    if (eeprom->expect == EXPECT_SEGMENT) {
        eeprom->segment = byte;
    } else if (eeprom->expect == EXPECT_OFFSET) {
        eeprom->offset = byte;
        eeprom->latched.offset = get_position(eeprom);
        eeprom->expect = EXPECT_DATA;
    } else if (eeprom->protect == EMU_PROTECT_NAK) {
        return FALSE;
    } else {
        guint column = eeprom->offset % PAGE_BYTES;

        eeprom->page[column] = byte;
        eeprom->latched.length++;
        eeprom->offset = eeprom->offset - column + (column + 1) % PAGE_BYTES;
    }
    return TRUE;
}

static guint8
on_read(gpointer target)
{
    EmuEeprom *eeprom = target;
    guint8 byte = eeprom->memory[get_position(eeprom)];

    eeprom->offset++;
    return byte;
}

static gboolean
is_protected(EmuEeprom *eeprom, guint position)
{
    if (eeprom->protect == EMU_PROTECT_UPPER_HALF)
        return position >= SEGMENT_BYTES / 2;
    return eeprom->protect != EMU_PROTECT_NONE;
}

static void
commit_page(EmuEeprom *eeprom)
{
    guint first = eeprom->latched.offset;
    guint8 *stored = eeprom->memory + first - first % PAGE_BYTES;

    for (guint i = 0; i < MIN(eeprom->latched.length, PAGE_BYTES); i++) {
        guint column = (first + i) % PAGE_BYTES;

        stored[column] = eeprom->page[column] ^ (emu_countdown(&eeprom->flip_in) ? 1 : 0);
    }
    g_array_append_val(eeprom->page_writes, eeprom->latched);
    eeprom->busy_polls = eeprom->cycle_polls;
    eeprom->busy_until_us = g_get_monotonic_time() + eeprom->cycle_ms * G_TIME_SPAN_MILLISECOND;
}

static void
on_stop(gpointer target, gboolean clean)
{
    EmuEeprom *eeprom = target;

    if (clean && eeprom->latched.length > 0 && !is_protected(eeprom, eeprom->latched.offset))
        commit_page(eeprom);
    eeprom->latched.length = 0;
    eeprom->segment = 0;
}

EmuEeprom *
emu_eeprom_new(EmuWire *wire, GBytes *contents)
{
    static const EmuTargetClass class = {on_address, on_write, on_read, on_stop};
    EmuEeprom *eeprom = g_new0(EmuEeprom, 1);

    eeprom->page_writes = g_array_new(FALSE, FALSE, sizeof(EmuPageWrite));
    emu_eeprom_set_write_cycle(eeprom, 2, 5);
    emu_eeprom_set_contents(eeprom, contents);
    emu_wire_set_target(wire, &class, eeprom);
    return eeprom;
}

void
emu_eeprom_free(EmuEeprom *eeprom)
{
    g_array_unref(eeprom->page_writes);
    g_free(eeprom);
}

void
emu_eeprom_set_contents(EmuEeprom *eeprom, GBytes *contents)
{
    EMU_LOCK_SCOPE();
    gsize length = contents != NULL ? g_bytes_get_size(contents) : 0;

    g_assert_cmpuint(length, <=, MAX_BYTES);
    memset(eeprom->memory, 0xff, MAX_BYTES);
    if (length > 0)
        memcpy(eeprom->memory, g_bytes_get_data(contents, NULL), length);
    eeprom->size = MAX(1, (length + SEGMENT_BYTES - 1) / SEGMENT_BYTES) * SEGMENT_BYTES;
    if (eeprom->size > SEGMENT_BYTES)
        eeprom->has_segment_pointer = TRUE;
}

GBytes *
emu_eeprom_dup_contents(EmuEeprom *eeprom)
{
    EMU_LOCK_SCOPE();

    return g_bytes_new(eeprom->memory, eeprom->size);
}

void
emu_eeprom_shrink_to_one_block(EmuEeprom *eeprom)
{
    EMU_LOCK_SCOPE();

    eeprom->size = SEGMENT_BYTES / 2;
}

void
emu_eeprom_set_segment_pointer(EmuEeprom *eeprom, gboolean present)
{
    EMU_LOCK_SCOPE();

    eeprom->has_segment_pointer = present;
}

void
emu_eeprom_set_answers_all_addresses(EmuEeprom *eeprom, gboolean all)
{
    EMU_LOCK_SCOPE();

    eeprom->answers_all_addresses = all;
}

void
emu_eeprom_set_protect(EmuEeprom *eeprom, EmuProtect protect)
{
    EMU_LOCK_SCOPE();

    eeprom->protect = protect;
}

void
emu_eeprom_set_write_cycle(EmuEeprom *eeprom, guint polls, guint duration_ms)
{
    EMU_LOCK_SCOPE();

    eeprom->cycle_polls = polls;
    eeprom->cycle_ms = duration_ms;
}

void
emu_eeprom_set_flip_stored_at(EmuEeprom *eeprom, guint nth)
{
    EMU_LOCK_SCOPE();

    eeprom->flip_in = nth;
}

GArray *
emu_eeprom_dup_page_writes(EmuEeprom *eeprom)
{
    EMU_LOCK_SCOPE();

    return g_array_copy(eeprom->page_writes);
}

guint
emu_eeprom_count_page_writes(EmuEeprom *eeprom)
{
    EMU_LOCK_SCOPE();

    return eeprom->page_writes->len;
}
