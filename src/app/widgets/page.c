#include "app/widgets/page.h"

#include "app/model/signal-group.h"

#define TICK_MS 100

typedef struct {
    NtSubject *subject;
    GSignalGroup *subject_signals;
    GSignalGroup *config_signals;

    /* What the page is bound to. Without a datasheet it is not bound. */
    NtDatasheet *datasheet;
    NtConfig *config;
    NtTuner *focused; /* the tuner that the page has given a focus */

    guint refresh_idle;
    guint tick_timer;
} NtPagePrivate;

G_DEFINE_ABSTRACT_TYPE_WITH_PRIVATE(NtPage, nt_page, ADW_TYPE_BIN)

static void call(NtPage *self, void (*function)(NtPage *))
{
    NtPagePrivate *priv = nt_page_get_instance_private(self);
    if (function != NULL && priv->datasheet != NULL)
        function(self);
}

static void refresh(NtPage *self)
{
    NtPagePrivate *priv = nt_page_get_instance_private(self);

    g_clear_handle_id(&priv->refresh_idle, g_source_remove);
    call(self, NT_PAGE_GET_CLASS(self)->refresh);
}

static gboolean on_refresh_idle(gpointer data)
{
    refresh(data);
    return G_SOURCE_REMOVE;
}

void nt_page_queue_refresh(gpointer page)
{
    NtPagePrivate *priv = nt_page_get_instance_private(page);

    /* Ahead of layout and drawing, so that no frame shows stale values. */
    if (priv->refresh_idle == 0 && gtk_widget_get_mapped(page))
        priv->refresh_idle = g_idle_add_full(G_PRIORITY_HIGH_IDLE, on_refresh_idle, page, NULL);
}

static gboolean on_tick(gpointer data)
{
    call(data, NT_PAGE_GET_CLASS(data)->tick);
    return G_SOURCE_CONTINUE;
}

static void drop_focus(NtPage *self)
{
    NtPagePrivate *priv = nt_page_get_instance_private(self);
    g_autoptr(NtTuner) tuner = g_steal_pointer(&priv->focused);

    if (tuner != NULL)
        nt_tuner_set_focus(tuner, self, NT_NO_BLOCK);
}

void nt_page_focus_block(gpointer page, NtSource block)
{
    NtPagePrivate *priv = nt_page_get_instance_private(page);

    if (priv->datasheet == NULL || !gtk_widget_get_mapped(page))
        return;
    g_set_object(&priv->focused, nt_subject_get_tuner(priv->subject));
    if (priv->focused != NULL)
        nt_tuner_set_focus(priv->focused, page, block);
}

static void unbind(NtPage *self)
{
    NtPagePrivate *priv = nt_page_get_instance_private(self);

    call(self, NT_PAGE_GET_CLASS(self)->unbind);
    drop_focus(self);
    g_signal_group_set_target(priv->config_signals, NULL);
    g_clear_pointer(&priv->datasheet, nt_datasheet_unref);
    g_clear_object(&priv->config);
}

static void bind_if_shown(NtPage *self)
{
    NtPagePrivate *priv = nt_page_get_instance_private(self);
    NtPageClass *klass = NT_PAGE_GET_CLASS(self);

    if (priv->datasheet != NULL || priv->subject == NULL ||
        !gtk_widget_get_mapped(GTK_WIDGET(self)) || !nt_page_fits(self, priv->subject))
        return;
    if (klass->needs_config && nt_subject_get_config(priv->subject) == NULL)
        return;

    priv->datasheet = nt_datasheet_ref(nt_subject_get_datasheet(priv->subject));
    g_set_object(&priv->config, nt_subject_get_config(priv->subject));
    g_signal_group_set_target(priv->config_signals, priv->config);
    if (klass->bind != NULL)
        klass->bind(self, priv->subject);
    refresh(self);
}

static void on_subject_changed(NtPage *self)
{
    NtPagePrivate *priv = nt_page_get_instance_private(self);

    if (priv->datasheet != nt_subject_get_datasheet(priv->subject) ||
        priv->config != nt_subject_get_config(priv->subject)) {
        unbind(self);
        bind_if_shown(self);
    } else {
        nt_page_queue_refresh(self);
    }
}

void nt_page_set_subject(NtPage *self, NtSubject *subject)
{
    NtPagePrivate *priv = nt_page_get_instance_private(self);
    if (priv->subject == subject)
        return;

    unbind(self);
    g_signal_group_set_target(priv->subject_signals, subject);
    g_set_object(&priv->subject, subject);
    bind_if_shown(self);
}

gboolean nt_page_fits(NtPage *self, NtSubject *subject)
{
    NtPageClass *klass = NT_PAGE_GET_CLASS(self);
    return klass->fits == NULL || klass->fits(subject);
}

gboolean nt_page_needs_config(NtPage *self)
{
    return NT_PAGE_GET_CLASS(self)->needs_config;
}

void nt_page_reveal(NtPage *self, guint item)
{
    if (NT_PAGE_GET_CLASS(self)->reveal != NULL && nt_page_get_subject(self) != NULL)
        NT_PAGE_GET_CLASS(self)->reveal(self, item);
}

NtSubject *nt_page_get_subject(gpointer page)
{
    NtPagePrivate *priv = nt_page_get_instance_private(page);
    return priv->datasheet != NULL ? priv->subject : NULL;
}

NtConfig *nt_page_get_config(gpointer page)
{
    NtPagePrivate *priv = nt_page_get_instance_private(page);
    return priv->config;
}

static void nt_page_map(GtkWidget *widget)
{
    NtPage *self = NT_PAGE(widget);
    NtPagePrivate *priv = nt_page_get_instance_private(self);

    GTK_WIDGET_CLASS(nt_page_parent_class)->map(widget);
    if (priv->datasheet != NULL)
        refresh(self);
    else
        bind_if_shown(self);
    if (NT_PAGE_GET_CLASS(self)->tick != NULL)
        priv->tick_timer = g_timeout_add(TICK_MS, on_tick, self);
}

static void nt_page_unmap(GtkWidget *widget)
{
    NtPagePrivate *priv = nt_page_get_instance_private(NT_PAGE(widget));

    g_clear_handle_id(&priv->refresh_idle, g_source_remove);
    g_clear_handle_id(&priv->tick_timer, g_source_remove);
    GTK_WIDGET_CLASS(nt_page_parent_class)->unmap(widget);
    drop_focus(NT_PAGE(widget));
}

/* The first control, unless a page has a better one. Before its first layout it has no order. */
static gboolean nt_page_grab_focus(GtkWidget *widget)
{
    /* Asking the page itself would lead back here, where it has no control. */
    return gtk_widget_get_width(widget) > 0 &&
           gtk_widget_child_focus(gtk_widget_get_first_child(widget), GTK_DIR_TAB_FORWARD);
}

/* A page's own dispose comes before ours, and would be too late for unbinding. */
static void nt_page_unroot(GtkWidget *widget)
{
    nt_page_set_subject(NT_PAGE(widget), NULL);
    GTK_WIDGET_CLASS(nt_page_parent_class)->unroot(widget);
}

static void nt_page_finalize(GObject *object)
{
    NtPagePrivate *priv = nt_page_get_instance_private(NT_PAGE(object));

    g_clear_object(&priv->subject_signals);
    g_clear_object(&priv->config_signals);
    g_clear_object(&priv->subject);
    G_OBJECT_CLASS(nt_page_parent_class)->finalize(object);
}

static void nt_page_class_init(NtPageClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = nt_page_finalize;
    GTK_WIDGET_CLASS(klass)->grab_focus = nt_page_grab_focus;
    GTK_WIDGET_CLASS(klass)->map = nt_page_map;
    GTK_WIDGET_CLASS(klass)->unmap = nt_page_unmap;
    GTK_WIDGET_CLASS(klass)->unroot = nt_page_unroot;
}

static void nt_page_init(NtPage *self)
{
    NtPagePrivate *priv = nt_page_get_instance_private(self);

    priv->subject_signals = nt_signal_group_new(NT_TYPE_SUBJECT);
    g_signal_group_connect_swapped(priv->subject_signals, "changed", G_CALLBACK(on_subject_changed),
                                   self);
    priv->config_signals = nt_signal_group_new(NT_TYPE_CONFIG);
    g_signal_group_connect_swapped(priv->config_signals, "changed",
                                   G_CALLBACK(nt_page_queue_refresh), self);
}
