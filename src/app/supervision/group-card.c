#include "app/supervision/group-card.h"

#include "app/supervision/consumer-row.h"
#include "app/widgets/feedback.h"
#include "app/widgets/setting-row.h"
#include "app/widgets/shorthand.h"
#include "core/config/objects.h"
#include "core/wiring/supervision.h"

#include <glib/gi18n.h>

/* Its widgets are made when it is first shown, since a device may have 127 idle consumers. */
typedef struct {
    const NtEntry *entry;
    GtkWidget *box;
    GtkWidget *row;
    GtkWidget *caption;
    GtkWidget *warning;
} Item;

struct _NtGroupCard {
    GtkBox parent_instance;

    NtSubject *subject;
    GtkSizeGroup *titles;
    GArray *items;
    GtkWidget *heading;
    GtkWidget *sends_sync;
};

G_DEFINE_FINAL_TYPE(NtGroupCard, nt_group_card, GTK_TYPE_BOX)

static guint32 get_number(NtGroupCard *self, NtAddress address)
{
    return (guint32)nt_value_get_int(nt_subject_get_value(self->subject, address));
}

static void on_sends_sync_toggled(NtGroupCard *self, GtkCheckButton *button)
{
    guint32 cob_id = get_number(self, NT_SYNC_COB_ID_ADDRESS);
    guint32 wanted = gtk_check_button_get_active(button) ? cob_id | NT_SYNC_PRODUCER
                                                         : cob_id & ~NT_SYNC_PRODUCER;
    g_autoptr(GError) error = NULL;

    if (wanted == cob_id)
        return;
    nt_config_set_number(nt_subject_get_config(self->subject), NT_SYNC_COB_ID_ADDRESS, wanted,
                         &error);
    if (nt_toast_error(self, error))
        nt_group_card_refresh(self);
}

/* A device without a SYNC period cannot send one. */
static void offer_sending_sync(NtGroupCard *self, GtkWidget *box)
{
    NtConfig *config = nt_subject_get_config(self->subject);

    if (!nt_config_is_setting(config, NT_SYNC_COB_ID_ADDRESS) ||
        nt_config_get(config, NT_SYNC_PERIOD_ADDRESS) == NULL)
        return;

    self->sends_sync = gtk_check_button_new_with_label(_("The device sends the SYNC itself"));
    gtk_widget_set_halign(self->sends_sync, GTK_ALIGN_START);
    gtk_widget_set_tooltip_text(self->sends_sync,
                                _("Bit 30 of 1005h. A device that cannot do this refuses it."));
    g_signal_connect_swapped(self->sends_sync, "toggled", G_CALLBACK(on_sends_sync_toggled), self);
    gtk_box_append(GTK_BOX(box), self->sends_sync);
}

static GtkWidget *new_wrapping_label(const char *css_classes)
{
    GtkWidget *label = nt_label_new(NULL, css_classes);

    g_object_set(label, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, "hexpand", TRUE, NULL);
    return label;
}

static void build_item(NtGroupCard *self, Item *item, GtkWidget *previous)
{
    NtAddress address = item->entry->address;
    GtkWidget *notice = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8);

    item->box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 2);
    item->row = nt_address_is_consumer(address)
                    ? nt_consumer_row_new(self->subject, address)
                    : GTK_WIDGET(nt_setting_row_new(NULL, self->titles));
    item->caption = new_wrapping_label("caption dim-label");
    item->warning = new_wrapping_label(NULL);

    gtk_widget_add_css_class(notice, "notice");
    gtk_widget_set_margin_top(notice, 4);
    gtk_box_append(GTK_BOX(notice), gtk_image_new_from_icon_name("dialog-warning-symbolic"));
    gtk_box_append(GTK_BOX(notice), item->warning);
    g_object_bind_property(item->warning, "visible", notice, "visible", G_BINDING_DEFAULT);

    gtk_box_append(GTK_BOX(item->box), item->row);
    gtk_box_append(GTK_BOX(item->box), item->caption);
    gtk_box_append(GTK_BOX(item->box), notice);
    if (address == NT_SYNC_COB_ID_ADDRESS)
        offer_sending_sync(self, item->box);
    gtk_box_insert_child_after(GTK_BOX(self), item->box, previous);
}

static char *describe(const NtMeaning *meaning)
{
    const char *saving =
        meaning->self_saving ? _("The device stores it as soon as it is written.") : NULL;

    return meaning->note != NULL ? g_strjoin(" ", meaning->note, saving, NULL) : g_strdup(saving);
}

static void show_item(NtGroupCard *self, const Item *item)
{
    const NtSupervision supervision = {
        .values = nt_subject_get_source(self->subject),
        .node_id = nt_subject_get_node_id(self->subject),
        .monitor = nt_subject_get_monitor(self->subject),
    };
    NtAddress address = item->entry->address;
    g_autofree char *caption = nt_supervision_explain(&supervision, address);
    g_autofree char *warning = nt_supervision_warn(&supervision, address);
    NtMeaning meaning;

    if (NT_IS_CONSUMER_ROW(item->row))
        nt_consumer_row_refresh(NT_CONSUMER_ROW(item->row));
    else
        nt_setting_row_show(NT_SETTING_ROW(item->row), self->subject, address);

    nt_subject_describe(self->subject, item->entry, &meaning);
    if (caption == NULL && !NT_IS_CONSUMER_ROW(item->row))
        caption = describe(&meaning);
    nt_label_show(item->caption, caption);
    nt_label_show(item->warning, warning != NULL ? warning : meaning.hazard);
}

/* Of the idle consumers, one is enough to add the next, and those just emptied keep their mark. */
static gboolean is_wanted(NtGroupCard *self, NtAddress address, gboolean *has_idle_consumer)
{
    NtConfig *config = nt_subject_get_config(self->subject);

    /* An EDS may promise what the device then refuses. */
    if (nt_subject_get_node(self->subject) != NULL && nt_config_get(config, address) == NULL)
        return FALSE;
    if (!nt_address_is_consumer(address) || get_number(self, address) != 0)
        return TRUE;

    gboolean is_first = !*has_idle_consumer;
    *has_idle_consumer = TRUE;
    return is_first || nt_config_is_edited(config, address);
}

guint nt_group_card_refresh(NtGroupCard *self)
{
    GtkWidget *previous = self->heading;
    gboolean has_idle_consumer = FALSE;
    guint n_shown = 0;

    for (guint i = 0; i < self->items->len; i++) {
        Item *item = &g_array_index(self->items, Item, i);
        gboolean wanted = is_wanted(self, item->entry->address, &has_idle_consumer);

        if (wanted && item->box == NULL)
            build_item(self, item, previous);
        if (item->box == NULL)
            continue;

        previous = item->box;
        gtk_widget_set_visible(item->box, wanted);
        if (wanted) {
            show_item(self, item);
            n_shown++;
        }
    }
    if (self->sends_sync != NULL)
        gtk_check_button_set_active(GTK_CHECK_BUTTON(self->sends_sync),
                                    (get_number(self, NT_SYNC_COB_ID_ADDRESS) & NT_SYNC_PRODUCER) !=
                                        0);
    gtk_widget_set_visible(GTK_WIDGET(self), n_shown > 0);
    return n_shown;
}

NtGroupCard *nt_group_card_new(NtSubject *subject, const NtObjectGroup *group, GtkSizeGroup *titles)
{
    NtGroupCard *self = g_object_new(NT_TYPE_GROUP_CARD, "name", group->name, NULL);

    self->subject = g_object_ref(subject);
    g_set_object(&self->titles, titles);
    nt_label_update(self->heading, group->label);
    for (guint i = 0; i < group->entries->len; i++) {
        Item item = {.entry = group->entries->pdata[i]};
        g_array_append_val(self->items, item);
    }
    return self;
}

static void nt_group_card_finalize(GObject *object)
{
    NtGroupCard *self = NT_GROUP_CARD(object);

    g_clear_object(&self->subject);
    g_clear_object(&self->titles);
    g_array_unref(self->items);
    G_OBJECT_CLASS(nt_group_card_parent_class)->finalize(object);
}

static void nt_group_card_class_init(NtGroupCardClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = nt_group_card_finalize;
}

static void nt_group_card_init(NtGroupCard *self)
{
    static const char *const classes[] = {"vertical", "card", "section", "dense", NULL};

    self->items = g_array_new(FALSE, FALSE, sizeof(Item));
    self->heading = new_wrapping_label("heading");
    g_object_set(self, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 6, "css-classes",
                 classes, NULL);
    gtk_box_append(GTK_BOX(self), self->heading);
}
