#include "ps-topic-page.h"

#include "optics/ps-gamut-tools.h"
#include "optics/ps-optical-bar.h"
#include "power/ps-capture-card.h"
#include "ps-chart-view.h"
#include "ps-findings-list.h"
#include "ps-page.h"

#define LEAST_CHART_HEIGHT 140

struct _PsTopicPage {
    AdwBin parent_instance;
    PsDocument *document;
    PsTopic topic;
    GtkStack *stack;
    AdwStatusPage *empty;
    GtkWidget *upper;
    GtkBox *charts;
    GtkWidget *hint;
    GtkLabel *hint_label;
    GtkBox *registers;
    GtkWidget *lower;
    PsFindingsList *findings;
};

G_DEFINE_FINAL_TYPE(PsTopicPage, ps_topic_page, ADW_TYPE_BIN)

static gboolean
is_optical(PsTopic topic)
{
    return topic == PS_TOPIC_COLOR || topic == PS_TOPIC_LUMINANCE;
}

/* What the page lacks; NULL when it has its evidence. */
static const char *
describe_need(const PsResult *result, PsTopic topic)
{
    const PsInspection *inspection = result->inspection;
    gboolean is_lvds = result->spec != NULL && result->spec->interface == PS_INTERFACE_LVDS;

    if (topic == PS_TOPIC_TIMING && inspection->edid == NULL)
        return _("Read a panel, or open a file with its EDID.");
    if (topic == PS_TOPIC_LINK && inspection->dpcd == NULL && !is_lvds)
        return _(
            "To judge the link, read the panel over AUX, or open a DPCD dump or a kernel log.");
    return NULL;
}

static void
show_registers(PsTopicPage *self, const PsDpcd *dpcd)
{
    g_autoptr(PsField) root = dpcd ? ps_dpcd_describe(dpcd) : ps_field_new_root();

    ps_box_clear(self->registers);
    for (guint i = 0; i < root->children->len; i++) {
        const PsField *group = root->children->pdata[i];
        GtkWidget *list =
            g_object_new(GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_NONE, NULL);
        g_autoptr(GPtrArray) facts = ps_facts_new();

        for (guint k = 0; k < group->children->len; k++) {
            const PsField *field = group->children->pdata[k];

            ps_facts_take(facts, field->label, g_strdup(field->value));
        }
        ps_list_box_add_facts(GTK_LIST_BOX(list), facts);
        gtk_widget_add_css_class(list, "boxed-list");
        gtk_box_append(self->registers, ps_label_new(group->label, "heading"));
        gtk_box_append(self->registers, list);
    }
    gtk_widget_set_visible(GTK_WIDGET(self->registers), root->children->len > 0);
}

/* Without a chart, what is above the findings takes only the height that it needs. */
static void
share_height(PsTopicPage *self, gboolean has_charts)
{
    GtkWidget *panes = gtk_widget_get_parent(self->upper);

    if (gtk_paned_get_resize_start_child(GTK_PANED(panes)) == has_charts)
        return;
    g_object_set(self->upper, "vscrollbar-policy",
                 has_charts ? GTK_POLICY_AUTOMATIC : GTK_POLICY_NEVER, "min-content-height",
                 has_charts ? LEAST_CHART_HEIGHT : -1, NULL);
    g_object_set(panes, "resize-start-child", has_charts, "resize-end-child", !has_charts,
                 "position-set", FALSE, NULL);
}

static void
refresh(gpointer page)
{
    PsTopicPage *self = page;
    const PsResult *result = ps_document_get_result(self->document);
    g_autoptr(GPtrArray) findings = ps_result_list_topic(result, self->topic);
    const char *need = describe_need(result, self->topic);
    gboolean has_tools = is_optical(self->topic) || self->topic == PS_TOPIC_POWER;
    gboolean has_charts = self->topic == PS_TOPIC_POWER && result->inspection->capture != NULL;

    for (const PsChart *const *chart = ps_charts; *chart; chart++)
        has_charts |= (*chart)->topic == self->topic && (*chart)->count(result) > 0;
    show_registers(self, self->topic == PS_TOPIC_LINK ? result->inspection->dpcd : NULL);
    has_charts |= gtk_widget_get_visible(GTK_WIDGET(self->registers));

    ps_findings_list_show(self->findings, self->document, findings);
    gtk_label_set_text(self->hint_label, need ? need : "");
    gtk_widget_set_visible(self->hint, need != NULL);
    gtk_widget_set_visible(self->upper, has_charts || has_tools || need != NULL);
    share_height(self, has_charts);
    gtk_widget_set_visible(self->lower, findings->len > 0);
    adw_status_page_set_description(self->empty,
                                    need ? need
                                         : _("These limits come from a datasheet. Choose the panel "
                                             "in the header bar, or open its spec."));
    gtk_stack_set_visible_child_name(
        self->stack, has_charts || has_tools || findings->len > 0 ? "content" : "empty");
}

GtkWidget *
ps_topic_page_new(PsDocument *document, PsTopic topic)
{
    PsTopicPage *self = g_object_new(PS_TYPE_TOPIC_PAGE, NULL);

    self->document = g_object_ref(document);
    self->topic = topic;
    if (is_optical(topic))
        gtk_box_append(self->charts, ps_optical_bar_new(document));
    if (topic == PS_TOPIC_POWER)
        gtk_box_append(self->charts, ps_capture_card_new(document));
    for (const PsChart *const *chart = ps_charts; *chart; chart++) {
        if ((*chart)->topic == topic && !(*chart)->is_for_paper)
            gtk_box_append(self->charts, ps_chart_card_new(document, *chart));
        if ((*chart)->topic == topic && *chart == &ps_chart_gamut)
            ps_gamut_card_add_tools(gtk_widget_get_last_child(GTK_WIDGET(self->charts)));
    }
    ps_page_follow(self, document, refresh);
    return GTK_WIDGET(self);
}

static void
ps_topic_page_dispose(GObject *object)
{
    adw_bin_set_child(ADW_BIN(object), NULL);
    gtk_widget_dispose_template(GTK_WIDGET(object), PS_TYPE_TOPIC_PAGE);
    g_clear_object(&PS_TOPIC_PAGE(object)->document);
    G_OBJECT_CLASS(ps_topic_page_parent_class)->dispose(object);
}

static void
ps_topic_page_class_init(PsTopicPageClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->dispose = ps_topic_page_dispose;
    g_type_ensure(PS_TYPE_FINDINGS_LIST);
    gtk_widget_class_set_template_from_resource(widget_class, PS_RESOURCES "ps-topic-page.ui");
    gtk_widget_class_bind_template_child(widget_class, PsTopicPage, stack);
    gtk_widget_class_bind_template_child(widget_class, PsTopicPage, empty);
    gtk_widget_class_bind_template_child(widget_class, PsTopicPage, upper);
    gtk_widget_class_bind_template_child(widget_class, PsTopicPage, charts);
    gtk_widget_class_bind_template_child(widget_class, PsTopicPage, hint);
    gtk_widget_class_bind_template_child(widget_class, PsTopicPage, hint_label);
    gtk_widget_class_bind_template_child(widget_class, PsTopicPage, registers);
    gtk_widget_class_bind_template_child(widget_class, PsTopicPage, lower);
    gtk_widget_class_bind_template_child(widget_class, PsTopicPage, findings);
}

static void
ps_topic_page_init(PsTopicPage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
