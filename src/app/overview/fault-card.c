#include "app/overview/fault-card.h"

#include "app/widgets/facts.h"
#include "app/widgets/feedback.h"
#include "app/widgets/shorthand.h"
#include "core/monitor/objects.h"

#include <glib/gi18n.h>

#define ERROR_REGISTER_ADDRESS NT_ADDRESS(0x1001, 0)

struct _NtFaultCard {
    NtPage parent_instance;

    GCancellable *cancellable;

    GtkLabel *heading;
    GtkLabel *no_faults;
    NtFacts *faults;
    GtkLabel *no_history;
    NtFacts *history;
    GtkWidget *read_button;
    GtkWidget *clear_button;
};

G_DEFINE_FINAL_TYPE(NtFaultCard, nt_fault_card, NT_TYPE_PAGE)

static void add_emcy(NtFacts *facts, const char *name, NtNode *node, const NtEmcy *emcy)
{
    g_autofree char *title = nt_node_dup_emcy_title(node, emcy);
    nt_facts_addf(facts, name, "%s (%04Xh)", title, emcy->code);
}

/* A profile may have its own names for the bits. */
static char *describe_error_register(NtSubject *subject, guint8 bits)
{
    const NtEntry *entry = nt_dictionary_find(
        nt_datasheet_get_dictionary(nt_subject_get_datasheet(subject)), ERROR_REGISTER_ADDRESS);
    g_autoptr(NtValue) value = nt_value_new_int(NT_UNSIGNED8, bits);
    NtMeaning meaning;

    if (entry == NULL || entry->type != NT_UNSIGNED8)
        return nt_error_register_describe(bits);
    nt_subject_describe(subject, entry, &meaning);
    return nt_meaning_format(&meaning, value);
}

static void show_faults(NtFaultCard *self, NtNode *node)
{
    guint n_faults = 0;
    const NtFault *faults = nt_node_get_faults(node, &n_faults);
    guint8 error_register = 0;

    nt_facts_begin(self->faults);
    for (guint i = 0; i < n_faults; i++)
        add_emcy(
            self->faults,
            nt_fault_state_describe(faults[i].uncertain ? NT_FAULT_UNCERTAIN : NT_FAULT_ACTIVE),
            node, &faults[i].emcy);
    if (nt_node_get_error_register(node, &error_register) && error_register != 0) {
        g_autofree char *bits = describe_error_register(nt_page_get_subject(self), error_register);
        nt_facts_add(self->faults, _("Error register"), bits);
    }
    nt_facts_end(self->faults);
    gtk_widget_set_visible(GTK_WIDGET(self->no_faults), n_faults == 0 && error_register == 0);
}

static void show_history(NtFaultCard *self, NtSubject *subject, NtNode *node)
{
    guint n_entries = 0;
    const NtEmcy *entries = nt_node_get_error_history(node, &n_entries);

    nt_facts_begin(self->history);
    for (guint i = 0; i < n_entries; i++) {
        g_autofree char *position = g_strdup_printf("%u", i + 1);
        add_emcy(self->history, position, node, &entries[i]);
    }
    nt_facts_end(self->history);

    const char *absence = NULL;
    if (nt_node_get_refusal(node, NT_ERROR_COUNT_ADDRESS) != 0)
        absence = _("This device keeps none.");
    else if (nt_node_get_value(node, NT_ERROR_COUNT_ADDRESS) == NULL)
        absence = _("Not read yet.");
    else if (n_entries == 0)
        absence = _("Empty.");
    nt_label_show(self->no_history, absence);

    gtk_widget_set_sensitive(self->read_button, nt_subject_can_send(subject));
    gtk_widget_set_sensitive(self->clear_button, nt_subject_can_send(subject) && n_entries > 0);
}

static void refresh(NtPage *page)
{
    NtFaultCard *self = NT_FAULT_CARD(page);
    NtSubject *subject = nt_page_get_subject(page);
    NtNode *node = nt_subject_get_node(subject);

    nt_label_printf(self->heading, _("Faults of Node %u"), nt_node_get_id(node));
    show_faults(self, node);
    show_history(self, subject, node);
}

static void on_errors_read(GObject *session, GAsyncResult *result, gpointer data)
{
    g_autoptr(NtFaultCard) self = data;
    g_autoptr(GError) error = NULL;

    nt_session_read_errors_finish(NT_SESSION(session), result, &error);
    nt_toast_error(self, error);
    nt_page_queue_refresh(self);
}

static void read_errors(NtFaultCard *self, gboolean clear)
{
    NtSubject *subject = nt_page_get_subject(self);

    if (subject != NULL)
        nt_session_read_errors_async(nt_subject_get_session(subject), nt_subject_get_node(subject),
                                     clear, self->cancellable, on_errors_read, g_object_ref(self));
}

static void on_read_clicked(NtFaultCard *self)
{
    read_errors(self, FALSE);
}

static void clear_history(gpointer self)
{
    read_errors(self, TRUE);
}

static void on_clear_clicked(NtFaultCard *self)
{
    nt_confirm(self, _("Clear the Device’s Error History?"),
               _("The entries cannot be brought back. Faults that are active stay active."),
               _("C_lear"), clear_history);
}

static gboolean fits(NtSubject *subject)
{
    return nt_subject_get_node(subject) != NULL;
}

static void bind(NtPage *page, NtSubject *subject)
{
    NT_FAULT_CARD(page)->cancellable = g_cancellable_new();
}

static void unbind(NtPage *page)
{
    g_cancellable_cancel(NT_FAULT_CARD(page)->cancellable);
    g_clear_object(&NT_FAULT_CARD(page)->cancellable);
}

static void nt_fault_card_class_init(NtFaultCardClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    NT_PAGE_CLASS(klass)->fits = fits;
    NT_PAGE_CLASS(klass)->bind = bind;
    NT_PAGE_CLASS(klass)->unbind = unbind;
    NT_PAGE_CLASS(klass)->refresh = refresh;

    g_type_ensure(NT_TYPE_FACTS);
    gtk_widget_class_set_template_from_resource(widget_class, NT_UI_PATH "fault-card.ui");
    gtk_widget_class_bind_template_child(widget_class, NtFaultCard, heading);
    gtk_widget_class_bind_template_child(widget_class, NtFaultCard, no_faults);
    gtk_widget_class_bind_template_child(widget_class, NtFaultCard, faults);
    gtk_widget_class_bind_template_child(widget_class, NtFaultCard, no_history);
    gtk_widget_class_bind_template_child(widget_class, NtFaultCard, history);
    gtk_widget_class_bind_template_child(widget_class, NtFaultCard, read_button);
    gtk_widget_class_bind_template_child(widget_class, NtFaultCard, clear_button);
    gtk_widget_class_bind_template_callback(widget_class, on_read_clicked);
    gtk_widget_class_bind_template_callback(widget_class, on_clear_clicked);
}

static void nt_fault_card_init(NtFaultCard *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
