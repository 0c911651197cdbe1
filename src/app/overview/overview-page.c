#include "app/overview/overview-page.h"

#include "app/flow/flow-card.h"
#include "app/overview/fault-card.h"
#include "app/overview/led-lookup.h"
#include "app/overview/node-text.h"
#include "app/overview/register-card.h"
#include "app/overview/status-card.h"
#include "app/widgets/facts.h"
#include "app/widgets/shorthand.h"
#include "core/base/text.h"

#include <glib/gi18n.h>

struct _NtOverviewPage {
    NtPage parent_instance;

    GtkLabel *title;
    GtkLabel *subtitle;
    GtkWidget *led_button;
    GtkWidget *controls;
    GtkWidget *notice;
    GtkLabel *notice_text;
    GtkWidget *notice_button;
    NtPage *flow_card;
    GtkWidget *live_column;
    NtPage *status_card;
    NtPage *fault_card;
    NtPage *register_card;
    NtFacts *identity;
    GtkWidget *eds_button;
    GtkWidget *pdo_card;
    NtFacts *pdos;
};

G_DEFINE_FINAL_TYPE(NtOverviewPage, nt_overview_page, NT_TYPE_PAGE)

static void add_number(NtFacts *facts, const char *name, gboolean known, guint32 number,
                       const char *words)
{
    if (known && *words != '\0')
        nt_facts_addf(facts, name, "%s (%Xh)", words, number);
    else if (known)
        nt_facts_addf(facts, name, "%08Xh", number);
}

static void show_identity(NtOverviewPage *self, NtSubject *subject)
{
    NtNode *node = nt_subject_get_node(subject);
    NtDatasheet *datasheet = nt_subject_get_datasheet(subject);
    const NtDeviceInfo *info = nt_dictionary_get_info(nt_datasheet_get_dictionary(datasheet));
    const NtIdentity *id = node != NULL ? nt_node_get_identity(node) : &info->identity;
    gboolean has_eds = node == NULL || nt_node_get_datasheet(node) != NULL;
    guint16 profile_number = id->device_type & G_MAXUINT16;
    g_autofree char *profile =
        profile_number != 0 ? g_strdup_printf("CiA %u", profile_number) : g_strdup("");

    nt_facts_begin(self->identity);
    add_number(self->identity, _("Vendor"), id->known & NT_IDENTITY_VENDOR, id->vendor,
               has_eds ? info->vendor_name : "");
    add_number(self->identity, _("Product"), id->known & NT_IDENTITY_PRODUCT, id->product, "");
    add_number(self->identity, _("Revision"), id->known & NT_IDENTITY_REVISION, id->revision, "");
    if (id->known & NT_IDENTITY_SERIAL && node != NULL)
        nt_facts_addf(self->identity, _("Serial number"), "%u", id->serial);
    add_number(self->identity, _("Device type"), id->known & NT_IDENTITY_DEVICE_TYPE,
               id->device_type, profile);
    if (node != NULL) {
        nt_facts_add(self->identity, _("EDS"),
                     has_eds ? nt_datasheet_get_name(datasheet) : _("None"));
    } else {
        const char *path = nt_config_file_get_path(nt_subject_get_file(subject));
        g_autofree char *shown = path != NULL ? nt_text_sanitize(path, -1) : NULL;

        nt_facts_add(self->identity, _("File"), shown);
    }
    nt_facts_end(self->identity);
}

static char *describe_pdo(NtSubject *subject, const NtPdo *pdo)
{
    const NtDictionary *dictionary = nt_datasheet_get_dictionary(nt_subject_get_datasheet(subject));
    g_autofree char *when = nt_pdo_transmission_describe(pdo->transmission, pdo->is_rpdo);
    GString *text = g_string_new(NULL);

    g_string_printf(text, "%03Xh · %s", nt_cob_id_get_identifier(pdo->cob_id), when);
    if (pdo->rate_hz > 0)
        g_string_append_printf(text, " · %.0f/s", MAX(1, pdo->rate_hz));
    if (pdo->assumed)
        g_string_append_printf(text, " · %s", _("assumed from the EDS"));
    if (pdo->n_short > 0)
        g_string_append_printf(text, " · %s", _("frames too short"));

    for (guint i = 0; i < pdo->layout.n_fields; i++) {
        NtAddress address = pdo->layout.fields[i].address;
        const NtEntry *entry = nt_dictionary_find(dictionary, address);
        NtMeaning meaning;

        g_string_append(text, i == 0 ? "\n" : ", ");
        if (entry != NULL) {
            nt_subject_describe(subject, entry, &meaning);
            g_string_append(text, meaning.label);
        } else {
            g_string_append_printf(text, NT_ADDRESS_FORMAT, NT_ADDRESS_ARGS(address));
        }
    }
    return g_string_free(text, FALSE);
}

static void show_pdos(NtOverviewPage *self, NtSubject *subject, NtNode *node)
{
    nt_facts_begin(self->pdos);
    for (guint i = 0; node != NULL && i < nt_node_get_n_pdos(node); i++) {
        const NtPdo *pdo = nt_node_get_pdo(node, i);
        if (!pdo->enabled || pdo->layout.n_fields == 0)
            continue;

        g_autofree char *name = g_strdup_printf("%cPDO %u", pdo->is_rpdo ? 'R' : 'T', pdo->number);
        g_autofree char *text = describe_pdo(subject, pdo);
        nt_facts_add(self->pdos, name, text);
    }
    nt_facts_end(self->pdos);
    gtk_widget_set_visible(self->pdo_card, gtk_widget_get_visible(GTK_WIDGET(self->pdos)));
}

static void show_notice(NtOverviewPage *self, NtNode *node)
{
    gboolean shared = node != NULL && nt_node_has_other_master(node);
    gboolean unknown =
        node != NULL && nt_node_get_datasheet(node) == NULL && !nt_node_is_identifying(node);

    gtk_widget_set_visible(self->notice, shared || unknown);
    gtk_widget_set_visible(self->notice_button, !shared);
    nt_label_update(self->notice_text,
                    shared ? _("Another master is using this node’s SDO channel, so Nodetune holds "
                               "back its own reads.")
                           : _("There is no EDS for this device, so its objects and signals have "
                               "no names."));
}

static void refresh(NtPage *page)
{
    NtOverviewPage *self = NT_OVERVIEW_PAGE(page);
    NtSubject *subject = nt_page_get_subject(page);
    NtNode *node = nt_subject_get_node(subject);

    nt_label_update(self->title, nt_subject_get_title(subject));
    if (node != NULL) {
        g_autofree char *state = nt_node_dup_state_text(node);
        nt_label_printf(self->subtitle, _("Node %u · %s"), nt_node_get_id(node), state);
    } else {
        nt_label_update(self->subtitle, nt_profile_get_title(nt_datasheet_get_profile(
                                            nt_subject_get_datasheet(subject))));
    }
    gtk_widget_set_visible(GTK_WIDGET(self->flow_card), nt_page_get_config(page) != NULL &&
                                                            nt_page_fits(self->flow_card, subject));
    show_notice(self, node);
    show_identity(self, subject);
    show_pdos(self, subject, node);
}

static void on_led_clicked(NtOverviewPage *self)
{
    NtSubject *subject = nt_page_get_subject(self);

    nt_led_lookup_present(GTK_WINDOW(gtk_widget_get_root(GTK_WIDGET(self))),
                          nt_subject_get_datasheet(subject), nt_subject_get_title(subject));
}

static void bind(NtPage *page, NtSubject *subject)
{
    NtOverviewPage *self = NT_OVERVIEW_PAGE(page);
    gboolean is_node = nt_subject_get_node(subject) != NULL;
    const NtProfile *profile = nt_datasheet_get_profile(nt_subject_get_datasheet(subject));

    gtk_widget_set_visible(self->led_button, nt_profile_get_leds(profile)->n_leds > 0);
    gtk_widget_set_visible(GTK_WIDGET(self->register_card),
                           nt_page_fits(self->register_card, subject));
    gtk_widget_set_visible(self->controls, is_node);
    gtk_widget_set_visible(self->live_column, is_node);
    gtk_widget_set_visible(self->eds_button, is_node);
    nt_page_set_subject(self->flow_card, subject);
    nt_page_set_subject(self->status_card, is_node ? subject : NULL);
    nt_page_set_subject(self->fault_card, is_node ? subject : NULL);
    nt_page_set_subject(self->register_card, subject);
}

static void unbind(NtPage *page)
{
    nt_page_set_subject(NT_OVERVIEW_PAGE(page)->flow_card, NULL);
    nt_page_set_subject(NT_OVERVIEW_PAGE(page)->status_card, NULL);
    nt_page_set_subject(NT_OVERVIEW_PAGE(page)->fault_card, NULL);
    nt_page_set_subject(NT_OVERVIEW_PAGE(page)->register_card, NULL);
}

static void nt_overview_page_class_init(NtOverviewPageClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    NT_PAGE_CLASS(klass)->bind = bind;
    NT_PAGE_CLASS(klass)->unbind = unbind;
    NT_PAGE_CLASS(klass)->refresh = refresh;

    g_type_ensure(NT_TYPE_FACTS);
    g_type_ensure(NT_TYPE_FAULT_CARD);
    g_type_ensure(NT_TYPE_FLOW_CARD);
    g_type_ensure(NT_TYPE_REGISTER_CARD);
    g_type_ensure(NT_TYPE_STATUS_CARD);
    gtk_widget_class_set_template_from_resource(widget_class, NT_UI_PATH "overview-page.ui");
    gtk_widget_class_bind_template_child(widget_class, NtOverviewPage, title);
    gtk_widget_class_bind_template_child(widget_class, NtOverviewPage, subtitle);
    gtk_widget_class_bind_template_child(widget_class, NtOverviewPage, controls);
    gtk_widget_class_bind_template_child(widget_class, NtOverviewPage, notice);
    gtk_widget_class_bind_template_child(widget_class, NtOverviewPage, notice_text);
    gtk_widget_class_bind_template_child(widget_class, NtOverviewPage, notice_button);
    gtk_widget_class_bind_template_child(widget_class, NtOverviewPage, flow_card);
    gtk_widget_class_bind_template_child(widget_class, NtOverviewPage, live_column);
    gtk_widget_class_bind_template_child(widget_class, NtOverviewPage, status_card);
    gtk_widget_class_bind_template_child(widget_class, NtOverviewPage, fault_card);
    gtk_widget_class_bind_template_child(widget_class, NtOverviewPage, identity);
    gtk_widget_class_bind_template_child(widget_class, NtOverviewPage, eds_button);
    gtk_widget_class_bind_template_child(widget_class, NtOverviewPage, pdo_card);
    gtk_widget_class_bind_template_child(widget_class, NtOverviewPage, pdos);
    gtk_widget_class_bind_template_child(widget_class, NtOverviewPage, register_card);
    gtk_widget_class_bind_template_child(widget_class, NtOverviewPage, led_button);
    gtk_widget_class_bind_template_callback(widget_class, on_led_clicked);
}

static void nt_overview_page_init(NtOverviewPage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
