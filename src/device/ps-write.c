/* Carries out a write plan, and finds out what state the chip was left in. */
#include "ps-write.h"

#include "ps-backup.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define TRIES_PER_PAGE 2

typedef struct {
    const PsWritePlan *plan;
    PsBus *bus;
    const guint8 *before;
    const guint8 *wanted;
    gsize size; /* of what is wanted */
    PsWriteOutcome *outcome;
    guint last_offset;     /* of the page that was being written */
    gboolean page_is_kept; /* that page still held its old bytes after every try */
    PsWriteProgressFunc *progress;
    gpointer user_data;
} Writer;

void
ps_write_outcome_free(PsWriteOutcome *outcome)
{
    g_free(outcome->message);
    g_free(outcome->backup_path);
    g_free(outcome);
}

const char *
ps_write_state_name(PsWriteState state)
{
    static const char *const names[] = {"written",     "unchanged", "write-protected",
                                        "not-started", "partial",   "unknown"};

    return names[state];
}

static void G_GNUC_PRINTF(3, 4)
    conclude(const Writer *writer, PsWriteState state, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    writer->outcome->state = state;
    writer->outcome->message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
}

static GBytes *
read_all(const Writer *writer, GError **error)
{
    g_autoptr(GByteArray) contents = g_byte_array_new();

    while (contents->len < g_bytes_get_size(writer->plan->before)) {
        if (!ps_eeprom_append_block(writer->bus, contents, PS_READ_UNTIL_TWO_AGREE, error))
            return NULL;
    }
    return g_byte_array_free_to_bytes(g_steal_pointer(&contents));
}

static gboolean
prepare(const Writer *writer, GError **error)
{
    g_autoptr(GBytes) now = read_all(writer, error);

    if (now == NULL)
        return FALSE;
    if (!g_bytes_equal(now, writer->plan->before))
        return ps_device_fail(error, PS_DEVICE_ERROR_REFUSED,
                              _("the chip’s contents have changed since they were shown; is it "
                                "another panel?"));
    writer->outcome->backup_path = ps_backup_save(now, error);
    if (writer->outcome->backup_path == NULL)
        g_prefix_error(error, _("no backup could be saved: "));
    return writer->outcome->backup_path != NULL;
}

static gboolean
is_same_page(const guint8 *a, const guint8 *b)
{
    return memcmp(a, b, PS_EEPROM_PAGE_BYTES) == 0;
}

/* Stores the page of @image that is at @offset, and reads it back. */
static gboolean
store_page(Writer *writer, const guint8 *image, guint offset, GError **error)
{
    guint8 stored[PS_EEPROM_PAGE_BYTES];

    for (int tries = 0; tries < TRIES_PER_PAGE; tries++) {
        if (!ps_eeprom_write_page(writer->bus, offset, image + offset, error) ||
            !ps_eeprom_read_once(writer->bus, offset, stored, sizeof stored, error))
            return FALSE;
        if (is_same_page(stored, image + offset))
            return TRUE;
    }
    writer->page_is_kept = is_same_page(stored, writer->before + offset);
    return ps_device_fail(
        error, PS_DEVICE_ERROR_GARBLED,
        writer->page_is_kept
            ? _("the page at 0x%02X keeps its old bytes, and is probably write-protected")
            : _("the page at 0x%02X does not keep what is written to it"),
        offset);
}

/* A page can land in a lower block: when an adapter carries on after a NAK of the segment pointer,
 * and when the chip wraps round, which on a blank one only a write can show. */
static gboolean
undo_strays(Writer *writer, guint offset, GError **error)
{
    const guint8 *page = writer->wanted + offset;
    guint8 stored[PS_EEPROM_PAGE_BYTES];

    for (guint lower = offset % PS_EDID_BLOCK_BYTES; lower < offset; lower += PS_EDID_BLOCK_BYTES) {
        if (is_same_page(page, writer->before + lower) ||
            is_same_page(page, writer->wanted + lower))
            continue;
        if (!ps_eeprom_read_once(writer->bus, lower, stored, sizeof stored, error))
            return FALSE;
        if (!is_same_page(stored, page))
            continue;
        if (!store_page(writer, writer->before, lower, error) ||
            !ps_eeprom_read_once(writer->bus, offset, stored, sizeof stored, error))
            return FALSE;
        if (!is_same_page(stored, page))
            return ps_device_fail(error, PS_DEVICE_ERROR_REFUSED,
                                  _("the chip is too small for %u bytes"), (guint)writer->size);
    }
    return TRUE;
}

static gboolean
write_page(Writer *writer, guint offset, GError **error)
{
    writer->last_offset = offset;

    gboolean is_stored = store_page(writer, writer->wanted, offset, error);
    return undo_strays(writer, offset, is_stored ? error : NULL) && is_stored;
}

/* The base block goes last: until then the panel still starts, and a chip whose upper half is
 * protected or missing is found out while nothing that matters has changed. */
static gboolean
write_changed_pages(Writer *writer, GError **error)
{
    for (gsize end = writer->size; end > 0; end -= PS_EDID_BLOCK_BYTES) {
        for (guint offset = end - PS_EDID_BLOCK_BYTES; offset < end;
             offset += PS_EEPROM_PAGE_BYTES) {
            if (is_same_page(writer->before + offset, writer->wanted + offset))
                continue;
            if (!write_page(writer, offset, error))
                return FALSE;
            writer->outcome->pages_written++;
            if (writer->progress != NULL)
                writer->progress(writer->outcome, writer->plan->pages, writer->user_data);
        }
    }
    return TRUE;
}

/* The verdict rests on what the chip now holds, and not on how the writing went. */
static void
read_back(const Writer *writer, const GError *write_error)
{
    g_autoptr(GError) read_error = NULL;
    g_autoptr(GBytes) after = read_all(writer, &read_error);
    const char *reason = write_error  ? write_error->message
                         : read_error ? read_error->message
                                      : _("the chip reads back differently from what was written");
    guint pages = writer->plan->pages, written = writer->outcome->pages_written, wrong = 0;

    if (after == NULL && written == pages) {
        conclude(writer, PS_WRITE_UNKNOWN,
                 _("All %u pages were written, but the final read-back failed: %s. Connect the "
                   "panel again and finish the write, which checks it."),
                 pages, reason);
        return;
    }
    if (after == NULL) {
        conclude(writer, PS_WRITE_UNKNOWN,
                 _("The write was cut short: %s. %u of %u pages are written, the one at 0x%02X is "
                   "in doubt, and the rest are as before. The panel may not start until the write "
                   "is finished or the backup is restored."),
                 reason, written, pages, writer->last_offset);
        return;
    }

    gsize size;
    const guint8 *data = g_bytes_get_data(after, &size);
    for (gsize i = 0; i < size; i++)
        wrong += data[i] != (i < writer->size ? writer->wanted[i] : writer->before[i]);

    /* Past the EDID's end, a chip that wraps round shows the new bytes again. */
    if (memcmp(data, writer->wanted, writer->size) == 0)
        conclude(writer, PS_WRITE_VERIFIED, _("Written, and all %u bytes read back right."),
                 (guint)writer->size);
    else if (!g_bytes_equal(after, writer->plan->before))
        conclude(writer, PS_WRITE_PARTIAL,
                 _("The write is incomplete: %s. The chip now holds neither its old contents nor "
                   "the new; %u bytes are not as they should be. The panel may not start until the "
                   "write is finished or the backup is restored."),
                 reason, wrong);
    else if (writer->page_is_kept)
        conclude(writer, PS_WRITE_PROTECTED,
                 _("The chip is unchanged, and probably write-protected. Look for its WP pin or "
                   "test point; an eDP panel’s controller may not pass writes on."));
    else
        conclude(writer, PS_WRITE_NOT_STARTED, _("The write failed: %s. The chip is unchanged."),
                 reason);
}

PsWriteOutcome *
ps_write_plan_run(const PsWritePlan *plan, PsBus *bus, PsWriteProgressFunc *progress,
                  gpointer user_data)
{
    g_autoptr(GError) error = NULL;
    Writer writer = {
        .plan = plan,
        .bus = bus,
        .before = g_bytes_get_data(plan->before, NULL),
        .wanted = g_bytes_get_data(plan->wanted, NULL),
        .size = g_bytes_get_size(plan->wanted),
        .outcome = g_new0(PsWriteOutcome, 1),
        .progress = progress,
        .user_data = user_data,
    };

    if (plan->pages == 0) {
        conclude(&writer, PS_WRITE_NOT_NEEDED,
                 _("The chip already holds these bytes; nothing was written."));
    } else if (!prepare(&writer, &error)) {
        conclude(&writer, PS_WRITE_NOT_STARTED, _("Nothing was written: %s"),
                 error ? error->message : "");
    } else {
        if (progress != NULL)
            progress(writer.outcome, plan->pages, user_data);
        write_changed_pages(&writer, &error);
        read_back(&writer, error);
    }
    return writer.outcome;
}
