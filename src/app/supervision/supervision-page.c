#include "app/supervision/supervision-page.h"

#include "app/supervision/group-card.h"
#include "app/widgets/shorthand.h"

#include <glib/gi18n.h>

/* A card's heading and margins take about the room of a setting. */
#define CARD_WEIGHT 1

struct _NtSupervisionPage {
    NtPage parent_instance;

    GPtrArray *cards;

    GtkStack *stack;
    GtkLabel *absence;
    GtkBox *left;
    GtkBox *right;
};

G_DEFINE_FINAL_TYPE(NtSupervisionPage, nt_supervision_page, NT_TYPE_PAGE)

static void refresh(NtPage *page)
{
    NtSupervisionPage *self = NT_SUPERVISION_PAGE(page);
    guint n_shown = 0;

    for (guint i = 0; i < self->cards->len; i++)
        n_shown += nt_group_card_refresh(self->cards->pdata[i]);
    gtk_stack_set_visible_child_name(self->stack, n_shown > 0 ? "cards" : "empty");
}

static guint weigh(NtGroupCard *card)
{
    guint n_shown = nt_group_card_refresh(card);
    return n_shown > 0 ? n_shown + CARD_WEIGHT : 0;
}

/* In their order, with about half in each column. */
static void place_cards(NtSupervisionPage *self)
{
    guint total = 0;
    guint placed = 0;

    for (guint i = 0; i < self->cards->len; i++)
        total += weigh(self->cards->pdata[i]);
    for (guint i = 0; i < self->cards->len; i++) {
        guint weight = weigh(self->cards->pdata[i]);

        gtk_box_append(2 * placed + weight <= total ? self->left : self->right,
                       self->cards->pdata[i]);
        placed += weight;
    }
}

static void bind(NtPage *page, NtSubject *subject)
{
    NtSupervisionPage *self = NT_SUPERVISION_PAGE(page);
    g_autoptr(GError) error = NULL;
    g_autoptr(GPtrArray) groups = nt_object_groups_list(nt_subject_get_datasheet(subject), &error);
    g_autoptr(GtkSizeGroup) titles = gtk_size_group_new(GTK_SIZE_GROUP_HORIZONTAL);

    nt_label_update(self->absence,
                    groups == NULL
                        ? error->message
                        : _("This device has no settings for heartbeat, guarding, errors "
                            "or start-up."));
    for (guint i = 0; groups != NULL && i < groups->len; i++) {
        const NtObjectGroup *group = groups->pdata[i];

        if (!g_str_equal(group->name, NT_GROUP_STATUS) && !g_str_equal(group->name, NT_GROUP_IO))
            g_ptr_array_add(self->cards, nt_group_card_new(subject, group, titles));
    }
    place_cards(self);
}

static void unbind(NtPage *page)
{
    NtSupervisionPage *self = NT_SUPERVISION_PAGE(page);

    g_ptr_array_set_size(self->cards, 0);
    nt_box_clear(self->left);
    nt_box_clear(self->right);
}

static void nt_supervision_page_finalize(GObject *object)
{
    g_ptr_array_unref(NT_SUPERVISION_PAGE(object)->cards);
    G_OBJECT_CLASS(nt_supervision_page_parent_class)->finalize(object);
}

static void nt_supervision_page_class_init(NtSupervisionPageClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = nt_supervision_page_finalize;
    NT_PAGE_CLASS(klass)->needs_config = TRUE;
    NT_PAGE_CLASS(klass)->bind = bind;
    NT_PAGE_CLASS(klass)->unbind = unbind;
    NT_PAGE_CLASS(klass)->refresh = refresh;

    gtk_widget_class_set_template_from_resource(widget_class, NT_UI_PATH "supervision-page.ui");
    gtk_widget_class_bind_template_child(widget_class, NtSupervisionPage, stack);
    gtk_widget_class_bind_template_child(widget_class, NtSupervisionPage, absence);
    gtk_widget_class_bind_template_child(widget_class, NtSupervisionPage, left);
    gtk_widget_class_bind_template_child(widget_class, NtSupervisionPage, right);
}

static void nt_supervision_page_init(NtSupervisionPage *self)
{
    self->cards = g_ptr_array_new();
    gtk_widget_init_template(GTK_WIDGET(self));
}
