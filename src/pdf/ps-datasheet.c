/* A broken PDF can keep poppler busy without end. Each call therefore gets a thread of its own,
 * which is abandoned when the user cancels or the time is up. */
#include "ps-pdf-private.h"

#include "base/ps-error.h"
#include "base/ps-text.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define SNIFFED_BYTES 65536
#define PATIENCE_S 30
#define POLL_US 20000
#define HEADER_REACH_BYTES 1024

typedef struct {
    GBytes *contents;
    guint page; /* to draw; 0 to read the words */
    int width_px;
    GCancellable *stop;
    GAsyncQueue *done;
    PsTranscript *sheet;
    PsPageImage *image;
    GError *error;
} Call;

static void
call_clear(gpointer data)
{
    Call *call = data;

    g_bytes_unref(call->contents);
    g_object_unref(call->stop);
    g_async_queue_unref(call->done);
    g_clear_pointer(&call->sheet, ps_transcript_free);
    g_clear_pointer(&call->image, ps_page_image_free);
    g_clear_error(&call->error);
}

static void
call_unref(Call *call)
{
    g_atomic_rc_box_release_full(call, call_clear);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Call, call_unref)

static gpointer
run(gpointer data)
{
    g_autoptr(Call) call = data;

    if (call->page > 0)
        call->image = ps_pdf_render(call->contents, call->page, call->width_px, &call->error);
    else
        call->sheet = ps_pdf_read_sheet(call->contents, call->stop, &call->error);
    g_async_queue_push(call->done, call);
    return NULL;
}

static Call *
start(GBytes *contents, guint page, int width_px)
{
    Call *call = g_atomic_rc_box_new(Call);

    *call = (Call){g_bytes_ref(contents), page, width_px, g_cancellable_new(), g_async_queue_new()};
    g_thread_unref(g_thread_new("poppler", run, g_atomic_rc_box_acquire(call)));
    return call;
}

static gboolean
await(Call *call, GCancellable *cancellable, GError **error)
{
    gint64 deadline = g_get_monotonic_time() + (gint64)PATIENCE_S * G_USEC_PER_SEC;

    while (g_async_queue_timeout_pop(call->done, POLL_US) == NULL) {
        if (!g_cancellable_is_cancelled(cancellable) && g_get_monotonic_time() < deadline)
            continue;
        g_cancellable_cancel(call->stop);
        return !g_cancellable_set_error_if_cancelled(cancellable, error) &&
               ps_fail(error, PS_ERROR_TOO_LARGE,
                       _("this PDF could not be read in %d seconds; it may be damaged"),
                       PATIENCE_S);
    }
    if (call->error == NULL)
        return TRUE;
    g_propagate_error(error, g_steal_pointer(&call->error));
    return FALSE;
}

gboolean
ps_datasheet_is_pdf(GBytes *contents)
{
    gsize size;
    const void *data = g_bytes_get_data(contents, &size);

    return size > 0 && memmem(data, MIN(size, HEADER_REACH_BYTES), "%PDF-", 5) != NULL;
}

static PsTranscript *
read_pdf(GBytes *contents, GCancellable *cancellable, GError **error)
{
    g_autoptr(Call) call = start(contents, 0, 0);

    ps_import_prepare();
    return await(call, cancellable, error) ? g_steal_pointer(&call->sheet) : NULL;
}

PsSpec *
ps_datasheet_import(GBytes *contents, const char *file_name, GPtrArray *notes,
                    GCancellable *cancellable, GError **error)
{
    g_autoptr(PsTranscript) sheet = ps_datasheet_is_pdf(contents)
                                        ? read_pdf(contents, cancellable, error)
                                        : ps_transcript_new_from_text(contents, error);

    if (sheet == NULL) {
        g_prefix_error(error, "%s: ", file_name);
        return NULL;
    }
    return ps_import_sheet(sheet, file_name, notes, error);
}

PsPageImage *
ps_datasheet_render_page(GBytes *contents, guint number, int width_px, GCancellable *cancellable,
                         GError **error)
{
    g_autoptr(Call) call = start(contents, MAX(number, 1), width_px);

    return await(call, cancellable, error) ? g_steal_pointer(&call->image) : NULL;
}

PsDatasheetLook
ps_datasheet_sniff(const char *path)
{
    g_autoptr(GBytes) start = ps_file_peek(path, SNIFFED_BYTES);

    if (start == NULL)
        return PS_DATASHEET_NO;
    if (ps_datasheet_is_pdf(start))
        return PS_DATASHEET_SURELY;

    g_autofree char *text = ps_text_decode(start);

    return text != NULL && !ps_spec_sniff(start) && strcasestr(text, "characteristics") != NULL
               ? PS_DATASHEET_PERHAPS
               : PS_DATASHEET_NO;
}
