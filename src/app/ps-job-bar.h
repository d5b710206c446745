#pragma once

#include "ps-widgets.h"

G_BEGIN_DECLS

/* Runs slow work off the main thread, one job at a time, showing progress and Cancel. */
#define PS_TYPE_JOB_BAR (ps_job_bar_get_type())
G_DECLARE_FINAL_TYPE(PsJobBar, ps_job_bar, PS, JOB_BAR, AdwBin)

typedef struct PsJob PsJob;

typedef struct {
    const char *title;    /* untranslated, as is the next */
    const char *failure;  /* the heading of the dialog that shows an error */
    gboolean must_finish; /* neither Cancel nor closing the window stops it */
    /* On a worker thread; leaves its results in @data. */
    gboolean (*run)(PsJob *job, gpointer data, GError **error);
    /* On the main thread, after success. @window is the bar's. */
    void (*finish)(gpointer window, gpointer data);
    GDestroyNotify free;
} PsJobKind;

/* Takes @data. */
void ps_job_bar_add(PsJobBar *self, const PsJobKind *kind, gpointer data);

gboolean ps_job_bar_is_idle(PsJobBar *self);

/* Cancels everything; FALSE, cancelling nothing, while a job must finish. */
gboolean ps_job_bar_stop(PsJobBar *self);

GCancellable *ps_job_get_cancellable(PsJob *job);
/* From any thread; shaped like the library's progress callbacks. */
void ps_job_set_progress(double fraction, gpointer job);

G_END_DECLS
