#include "app/overview/register-card.h"

#include "app/widgets/facts.h"
#include "app/widgets/feedback.h"
#include "core/wiring/object-group.h"

#include <glib/gi18n.h>

/* A node that raises faults without a pause is not asked more often. */
#define LEAST_READ_GAP_US G_TIME_SPAN_SECOND

struct _NtRegisterCard {
    NtPage parent_instance;

    NtNode *node;
    GPtrArray *entries;
    GCancellable *cancellable;
    NtNmtState state;
    gboolean stale;
    gboolean reading;
    gboolean asked; /* the read is the user's, so its failure is told */
    gint64 read_us;

    NtFacts *registers;
    GtkWidget *read_button;
};

G_DEFINE_FINAL_TYPE(NtRegisterCard, nt_register_card, NT_TYPE_PAGE)

static void on_read(GObject *session, GAsyncResult *result, gpointer data)
{
    g_autoptr(NtRegisterCard) self = data;
    g_autoptr(GError) error = NULL;

    nt_session_read_objects_finish(NT_SESSION(session), result, NULL, &error);
    if (self->asked)
        nt_toast_error(self, error);
    self->reading = FALSE;
    self->asked = FALSE;
    nt_page_queue_refresh(self);
}

static void read_registers(NtRegisterCard *self)
{
    g_autofree NtAddress *addresses = g_new(NtAddress, self->entries->len);

    for (guint i = 0; i < self->entries->len; i++)
        addresses[i] = ((const NtEntry *)self->entries->pdata[i])->address;
    self->stale = FALSE;
    self->reading = TRUE;
    self->read_us = g_get_monotonic_time();
    nt_session_read_objects_async(nt_subject_get_session(nt_page_get_subject(self)), self->node,
                                  addresses, self->entries->len, self->cancellable, NULL, on_read,
                                  g_object_ref(self));
}

static void on_read_clicked(NtRegisterCard *self)
{
    self->asked = TRUE;
    if (!self->reading)
        read_registers(self);
}

static gboolean may_read_unasked(NtRegisterCard *self, NtSubject *subject)
{
    NtDeviceLink *link = nt_subject_get_link(subject);

    return nt_subject_can_send(subject) && link != NULL &&
           nt_device_link_get_state(link) == NT_LINK_READY &&
           nt_node_get_state(self->node) != NT_NMT_STOPPED &&
           !nt_node_has_other_master(self->node) &&
           g_get_monotonic_time() - self->read_us >= LEAST_READ_GAP_US;
}

static void add_register(NtRegisterCard *self, NtSubject *subject, const NtEntry *entry)
{
    const NtValue *value = nt_node_get_value(self->node, entry->address);
    NtMeaning meaning;

    nt_subject_describe(subject, entry, &meaning);

    g_autofree char *text = nt_meaning_format(&meaning, value);
    if (value != NULL)
        nt_facts_add(self->registers, meaning.label, text);
    else if (nt_node_get_refusal(self->node, entry->address) != 0)
        nt_facts_add(self->registers, meaning.label, _("The device does not tell."));
    else
        nt_facts_add(self->registers, meaning.label, _("Not read yet."));
}

/* Also ten times a second, since PDOs may carry a register. */
static void refresh(NtPage *page)
{
    NtRegisterCard *self = NT_REGISTER_CARD(page);
    NtSubject *subject = nt_page_get_subject(page);

    nt_facts_begin(self->registers);
    for (guint i = 0; i < self->entries->len; i++)
        add_register(self, subject, self->entries->pdata[i]);
    nt_facts_end(self->registers);
    gtk_widget_set_sensitive(self->read_button, nt_subject_can_send(subject));

    if (self->stale && !self->reading && may_read_unasked(self, subject))
        read_registers(self);
}

static void on_node_changed(NtRegisterCard *self, guint changes)
{
    if (changes & NT_NODE_CHANGED_FAULTS || self->state != nt_node_get_state(self->node))
        self->stale = TRUE;
    self->state = nt_node_get_state(self->node);
}

/* NULL where there are none. */
static GPtrArray *list_registers(NtSubject *subject)
{
    g_autoptr(GPtrArray) groups = nt_object_groups_list(nt_subject_get_datasheet(subject), NULL);
    const NtObjectGroup *group = nt_object_groups_find(groups, NT_GROUP_STATUS);

    return group != NULL ? g_ptr_array_ref(group->entries) : NULL;
}

static gboolean fits(NtSubject *subject)
{
    NtNode *node = nt_subject_get_node(subject);
    g_autoptr(GPtrArray) entries =
        node != NULL && nt_node_get_datasheet(node) != NULL ? list_registers(subject) : NULL;

    return entries != NULL;
}

static void bind(NtPage *page, NtSubject *subject)
{
    NtRegisterCard *self = NT_REGISTER_CARD(page);

    self->node = nt_subject_get_node(subject);
    self->entries = list_registers(subject);
    self->cancellable = g_cancellable_new();
    self->state = nt_node_get_state(self->node);
    self->stale = TRUE;
    self->read_us = 0;
    g_signal_connect_swapped(self->node, "changed", G_CALLBACK(on_node_changed), self);
}

static void unbind(NtPage *page)
{
    NtRegisterCard *self = NT_REGISTER_CARD(page);

    g_signal_handlers_disconnect_by_data(self->node, self);
    g_cancellable_cancel(self->cancellable);
    g_clear_object(&self->cancellable);
    g_clear_pointer(&self->entries, g_ptr_array_unref);
}

static void nt_register_card_class_init(NtRegisterCardClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    NT_PAGE_CLASS(klass)->fits = fits;
    NT_PAGE_CLASS(klass)->bind = bind;
    NT_PAGE_CLASS(klass)->unbind = unbind;
    NT_PAGE_CLASS(klass)->refresh = refresh;
    NT_PAGE_CLASS(klass)->tick = refresh;

    g_type_ensure(NT_TYPE_FACTS);
    gtk_widget_class_set_template_from_resource(widget_class, NT_UI_PATH "register-card.ui");
    gtk_widget_class_bind_template_child(widget_class, NtRegisterCard, registers);
    gtk_widget_class_bind_template_child(widget_class, NtRegisterCard, read_button);
    gtk_widget_class_bind_template_callback(widget_class, on_read_clicked);
}

static void nt_register_card_init(NtRegisterCard *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
