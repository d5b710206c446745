#include "ps-job-bar.h"

#include "ps-dialogs.h"
#include "ps-worker.h"

/* Also how long a job runs before the bar appears. */
#define TICK_MS 120

struct PsJob {
    const PsJobKind *kind;
    gpointer data;
    GCancellable *cancellable;
    int permille; /* negative while unknown */
};

struct _PsJobBar {
    AdwBin parent_instance;
    GQueue jobs; /* the first is running */
    guint tick;
    GtkRevealer *revealer;
    GtkLabel *title;
    GtkProgressBar *progress;
    GtkWidget *cancel;
};

G_DEFINE_FINAL_TYPE(PsJobBar, ps_job_bar, ADW_TYPE_BIN)

static void start_next(PsJobBar *self);

GCancellable *
ps_job_get_cancellable(PsJob *job)
{
    return job->cancellable;
}

void
ps_job_set_progress(double fraction, gpointer job)
{
    g_atomic_int_set(&((PsJob *)job)->permille, (int)(fraction * 1000));
}

static gboolean
on_tick(gpointer data)
{
    PsJobBar *self = data;
    PsJob *job = g_queue_peek_head(&self->jobs);
    int permille = g_atomic_int_get(&job->permille);

    gtk_label_set_text(self->title, _(job->kind->title));
    gtk_widget_set_visible(self->cancel, !job->kind->must_finish);
    gtk_revealer_set_reveal_child(self->revealer, TRUE);
    if (permille < 0)
        gtk_progress_bar_pulse(self->progress);
    else
        gtk_progress_bar_set_fraction(self->progress, permille / 1000.0);
    return G_SOURCE_CONTINUE;
}

static void
work(GTask *task, gpointer bar, gpointer data, GCancellable *cancellable)
{
    PsJob *job = data;
    GError *error = NULL;

    if (!g_cancellable_set_error_if_cancelled(cancellable, &error) &&
        job->kind->run(job, job->data, &error))
        g_task_return_boolean(task, TRUE);
    else
        g_task_return_error(task, error);
}

static void
on_work_done(GObject *object, GAsyncResult *result, gpointer unused)
{
    PsJobBar *self = PS_JOB_BAR(object);
    PsJob *job = g_queue_peek_head(&self->jobs);
    GtkRoot *window = gtk_widget_get_root(GTK_WIDGET(self));
    g_autoptr(GError) error = NULL;

    if (g_task_propagate_boolean(G_TASK(result), &error) && window != NULL)
        job->kind->finish(window, job->data);
    else if (window != NULL && !g_cancellable_is_cancelled(job->cancellable))
        ps_show_message(self, _(job->kind->failure), error->message);

    g_queue_pop_head(&self->jobs);
    job->kind->free(job->data);
    g_object_unref(job->cancellable);
    g_free(job);
    start_next(self);
}

static void
start_next(PsJobBar *self)
{
    PsJob *job = g_queue_peek_head(&self->jobs);

    if (job == NULL) {
        g_clear_handle_id(&self->tick, g_source_remove);
        if (self->revealer != NULL)
            gtk_revealer_set_reveal_child(self->revealer, FALSE);
        return;
    }

    ps_worker_start(self, job->cancellable, work, on_work_done, job, NULL);
}

void
ps_job_bar_add(PsJobBar *self, const PsJobKind *kind, gpointer data)
{
    PsJob job = {kind, data, g_cancellable_new(), -1};

    g_queue_push_tail(&self->jobs, g_memdup2(&job, sizeof job));
    if (self->jobs.length > 1)
        return;
    self->tick = g_timeout_add(TICK_MS, on_tick, self);
    start_next(self);
}

gboolean
ps_job_bar_is_idle(PsJobBar *self)
{
    return self->jobs.length == 0;
}

gboolean
ps_job_bar_stop(PsJobBar *self)
{
    for (GList *link = self->jobs.head; link != NULL; link = link->next) {
        if (((PsJob *)link->data)->kind->must_finish)
            return FALSE;
    }
    for (GList *link = self->jobs.head; link != NULL; link = link->next)
        g_cancellable_cancel(((PsJob *)link->data)->cancellable);
    return TRUE;
}

static void
on_cancel_clicked(PsJobBar *self)
{
    PsJob *job = g_queue_peek_head(&self->jobs);

    if (job != NULL && !job->kind->must_finish)
        g_cancellable_cancel(job->cancellable);
}

static void
ps_job_bar_dispose(GObject *object)
{
    g_clear_handle_id(&PS_JOB_BAR(object)->tick, g_source_remove);
    adw_bin_set_child(ADW_BIN(object), NULL);
    gtk_widget_dispose_template(GTK_WIDGET(object), PS_TYPE_JOB_BAR);
    G_OBJECT_CLASS(ps_job_bar_parent_class)->dispose(object);
}

static void
ps_job_bar_class_init(PsJobBarClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->dispose = ps_job_bar_dispose;
    gtk_widget_class_set_template_from_resource(widget_class, PS_RESOURCES "ps-job-bar.ui");
    gtk_widget_class_bind_template_child(widget_class, PsJobBar, revealer);
    gtk_widget_class_bind_template_child(widget_class, PsJobBar, title);
    gtk_widget_class_bind_template_child(widget_class, PsJobBar, progress);
    gtk_widget_class_bind_template_child(widget_class, PsJobBar, cancel);
    gtk_widget_class_bind_template_callback(widget_class, on_cancel_clicked);
}

static void
ps_job_bar_init(PsJobBar *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
