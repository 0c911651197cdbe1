#include "app/window/silence-hint.h"

#include "app/widgets/shorthand.h"

#include <glib/gi18n.h>

typedef struct {
    const char *label;
    const char *action;
} NextStep;

static const NextStep next_steps[] = {
    [NT_SILENCE_ABSENT] = {N_("_Scan"), "win.scan"},
    [NT_SILENCE_NOT_STARTED] = {N_("_Start Node"), "win.nmt::start"},
    [NT_SILENCE_WAITS_FOR_SYNC] = {N_("_Send SYNC"), "win.sync-period(100)"},
    [NT_SILENCE_WAITS_FOR_EVENT] = {N_("_Plot an Object…"), "win.reveal(('objects', uint32 0))"},
    [NT_SILENCE_NO_TPDO] = {N_("_Plot an Object…"), "win.reveal(('objects', uint32 0))"},
    [NT_SILENCE_UNKNOWN_MAPPING] = {N_("_Choose an EDS File…"), "win.choose-eds"},
};

struct _NtSilenceHint {
    GtkBox parent_instance;

    GtkWidget *label;
    GtkWidget *button;
    const NextStep *step;
};

G_DEFINE_FINAL_TYPE(NtSilenceHint, nt_silence_hint, GTK_TYPE_BOX)

static void offer(NtSilenceHint *self, const char *text, const NextStep *step)
{
    nt_label_update(self->label, text);
    if (step == self->step)
        return;

    self->step = step;
    if (self->button != NULL)
        gtk_box_remove(GTK_BOX(self), g_steal_pointer(&self->button));
    if (step == NULL)
        return;

    self->button = gtk_button_new_with_mnemonic(_(step->label));
    gtk_widget_set_halign(self->button, GTK_ALIGN_CENTER);
    gtk_widget_add_css_class(self->button, "suggested-action");
    gtk_actionable_set_detailed_action_name(GTK_ACTIONABLE(self->button), step->action);
    gtk_box_append(GTK_BOX(self), self->button);
}

/* Nothing can be asked of a recorded node. */
static void offer_for_recorded(NtSilenceHint *self, NtNode *node)
{
    if (nt_node_get_datasheet(node) == NULL)
        offer(self, _("The recording does not tell what this node’s PDOs hold. Its EDS would."),
              &next_steps[NT_SILENCE_UNKNOWN_MAPPING]);
    else
        offer(self, _("The recording has no values of what is plotted. Look under Signals."), NULL);
}

void nt_silence_hint_update(NtSilenceHint *self, NtSubject *subject)
{
    NtNode *node = subject != NULL ? nt_subject_get_node(subject) : NULL;
    NtSilence silence = node != NULL ? nt_node_get_silence(node) : NT_SILENCE_NONE;

    if (node == NULL)
        offer(self, _("Select a node to see its signals."), NULL);
    else if (nt_subject_get_session(subject) == NULL && silence != NT_SILENCE_NONE)
        offer_for_recorded(self, node);
    else if (silence == NT_SILENCE_NONE)
        offer(self, _("Nothing is plotted. Choose something under Signals."), NULL);
    else if (silence == NT_SILENCE_UNKNOWN_MAPPING && nt_node_is_identifying(node))
        offer(self, _("Reading the node’s PDOs…"), NULL);
    else
        offer(self, nt_silence_describe(silence), &next_steps[silence]);
}

static void nt_silence_hint_class_init(NtSilenceHintClass *klass)
{
}

static void nt_silence_hint_init(NtSilenceHint *self)
{
    g_object_set(self, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 12, "halign",
                 GTK_ALIGN_CENTER, "valign", GTK_ALIGN_CENTER, NULL);

    self->label = g_object_new(GTK_TYPE_LABEL, "wrap", TRUE, "justify", GTK_JUSTIFY_CENTER, NULL);
    gtk_widget_add_css_class(self->label, "dim-label");
    gtk_box_append(GTK_BOX(self), self->label);
    nt_silence_hint_update(self, NULL);
}
