#include "app/lss/lss-form.h"

#include "app/widgets/shorthand.h"
#include "core/can/interface.h"

#include <glib/gi18n.h>

struct _NtLssForm {
    GtkBox parent_instance;

    AdwActionRow *device_row;
    GtkSpinButton *node_id;
    AdwComboRow *bit_rate;
    guint n_unstored;
    GtkLabel *problem;
    GtkWidget *warnings;
    GtkWidget *global_list;
    GtkCheckButton *global;

    NtMonitor *monitor; /* NULL while the fields are being filled */
    NtLssPlan plan;     /* with a reference to its datasheet */
    guint32 rates[1 + NT_LSS_N_BIT_RATES];
    gboolean complete;
};

G_DEFINE_FINAL_TYPE(NtLssForm, nt_lss_form, GTK_TYPE_BOX)

static guint changed_signal;
static guint submitted_signal;

static const char *get_name(const NtLssDevice *device, NtDatasheet *datasheet)
{
    const char *product =
        datasheet != NULL
            ? nt_dictionary_get_info(nt_datasheet_get_dictionary(datasheet))->product_name
            : "";

    if (*device->identity.name != '\0')
        return device->identity.name;
    return *product != '\0' ? product : _("Unknown device");
}

void nt_lss_describe_in_row(AdwActionRow *row, const NtLssDevice *device, NtDatasheet *datasheet)
{
    const char *name = get_name(device, datasheet);
    g_autofree char *title = nt_lss_device_has_node_id(device)
                                 ? g_strdup_printf(_("%s, node %u"), name, device->node_id)
                                 : g_strdup(name);
    g_autofree char *address = nt_lss_device_format_address(device);
    g_autofree char *identity = g_strdup_printf(_("Identity %s"), address);

    adw_preferences_row_set_use_markup(ADW_PREFERENCES_ROW(row), FALSE);
    adw_preferences_row_set_title(ADW_PREFERENCES_ROW(row), title);
    adw_action_row_set_subtitle(row, device->identity.known != 0 ? identity : "");
    gtk_widget_set_tooltip_text(GTK_WIDGET(row), _("An identity is the vendor, product, revision "
                                                   "and serial number, as in object 1018h"));
}

static void add_warning(NtLssForm *self, const char *text)
{
    GtkWidget *line = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 10);
    GtkWidget *icon = gtk_image_new_from_icon_name("dialog-warning-symbolic");
    GtkWidget *label = nt_label_new(text, NULL);

    gtk_widget_set_valign(icon, GTK_ALIGN_START);
    nt_widget_set_accessible_name(icon, _("Warning"));
    gtk_widget_set_hexpand(label, TRUE);
    gtk_label_set_wrap(GTK_LABEL(label), TRUE);
    gtk_box_append(GTK_BOX(line), icon);
    gtk_box_append(GTK_BOX(line), label);
    gtk_box_append(GTK_BOX(self->warnings), line);
}

static void show_warnings(NtLssForm *self)
{
    g_auto(GStrv) warnings = nt_lss_plan_list_warnings(&self->plan, self->monitor, NULL);

    nt_box_clear(self->warnings);
    for (guint i = 0; warnings[i] != NULL; i++)
        add_warning(self, warnings[i]);
    if (self->n_unstored > 0) {
        g_autofree char *text =
            g_strdup_printf(ngettext("%u written setting is not stored, and will be lost. To keep "
                                     "it, cancel and press Store first.",
                                     "%u written settings are not stored, and will be lost. To "
                                     "keep them, cancel and press Store first.",
                                     self->n_unstored),
                            self->n_unstored);
        add_warning(self, text);
    }
    gtk_widget_set_visible(self->warnings, gtk_widget_get_first_child(self->warnings) != NULL);
}

void nt_lss_form_set_unstored(NtLssForm *self, guint count)
{
    self->n_unstored = count;
}

/* The spin button has a new value only once the typing is over. */
static guint read_node_id(NtLssForm *self)
{
    g_autofree char *text =
        g_strstrip(g_strdup(gtk_editable_get_text(GTK_EDITABLE(self->node_id))));
    guint8 node_id = 0;

    return nt_node_id_parse(text, &node_id, NULL) ? node_id : NT_NODE_ID_MAX + 1;
}

static void update(NtLssForm *self)
{
    NtLssPlan *plan = &self->plan;
    g_autoptr(GError) error = NULL;

    if (self->monitor == NULL)
        return;

    guint node_id = read_node_id(self);
    plan->node_id = node_id != plan->device.node_id ? node_id : 0;
    plan->bit_rate = self->rates[adw_combo_row_get_selected(self->bit_rate)];
    plan->global = gtk_check_button_get_active(self->global);
    self->complete = nt_lss_plan_check(plan, self->monitor, &error) &&
                     (plan->node_id != 0 || plan->bit_rate != 0) &&
                     (plan->global || !nt_lss_plan_needs_global(plan));

    nt_label_show(self->problem, error != NULL ? error->message : NULL);
    nt_widget_set_class(self->node_id, "error", error != NULL);
    show_warnings(self);
    g_signal_emit(self, changed_signal, 0);
}

static guint8 suggest_node_id(const NtLssPlan *plan, NtMonitor *monitor)
{
    NtLssPlan trial = *plan;

    if (nt_lss_device_has_node_id(&plan->device))
        return plan->device.node_id;
    for (trial.node_id = 1; trial.node_id < NT_NODE_ID_MAX; trial.node_id++) {
        if (nt_lss_plan_check(&trial, monitor, NULL))
            break;
    }
    return trial.node_id;
}

static void list_bit_rates(NtLssForm *self, guint32 present)
{
    g_autoptr(GtkStringList) names = gtk_string_list_new(NULL);
    g_autofree char *rate = nt_bit_rate_format(present);
    guint count = 1;

    gtk_string_list_take(names,
                         present != 0 ? g_strdup_printf(_("Keep %s"), rate) : g_strdup(_("Keep")));
    for (guint index = NT_LSS_N_BIT_RATES; index-- > 0;) {
        if (nt_lss_bit_rate_at(index) == present)
            continue;
        self->rates[count++] = nt_lss_bit_rate_at(index);
        gtk_string_list_take(names, nt_bit_rate_format(nt_lss_bit_rate_at(index)));
    }
    adw_combo_row_set_model(self->bit_rate, G_LIST_MODEL(names));
    adw_combo_row_set_selected(self->bit_rate, 0);
}

static void clear(NtLssForm *self)
{
    g_clear_object(&self->monitor);
    g_clear_pointer(&self->plan.datasheet, nt_datasheet_unref);
}

void nt_lss_form_set_device(NtLssForm *self, NtMonitor *monitor, const NtLssDevice *device,
                            NtDatasheet *datasheet, gboolean offer_global)
{
    NtLssPlan plan = {
        .device = *device,
        .datasheet = datasheet != NULL ? nt_datasheet_ref(datasheet) : NULL,
    };

    clear(self);
    self->plan = plan;
    nt_lss_describe_in_row(self->device_row, &plan.device, plan.datasheet);
    gtk_spin_button_set_value(self->node_id, suggest_node_id(&plan, monitor));
    list_bit_rates(self, nt_monitor_get_bus_status(monitor)->bit_rate);
    gtk_check_button_set_active(self->global, FALSE);
    gtk_widget_set_visible(self->global_list, offer_global || nt_lss_plan_needs_global(&plan));
    self->monitor = g_object_ref(monitor);
    update(self);
}

gboolean nt_lss_form_is_complete(NtLssForm *self)
{
    return self->complete;
}

const NtLssPlan *nt_lss_form_get_plan(NtLssForm *self)
{
    update(self);
    return &self->plan;
}

static void on_node_id_activated(NtLssForm *self)
{
    g_signal_emit(self, submitted_signal, 0);
}

static gboolean nt_lss_form_grab_focus(GtkWidget *widget)
{
    return gtk_widget_grab_focus(GTK_WIDGET(NT_LSS_FORM(widget)->node_id));
}

static void nt_lss_form_dispose(GObject *object)
{
    clear(NT_LSS_FORM(object));
    G_OBJECT_CLASS(nt_lss_form_parent_class)->dispose(object);
}

static void nt_lss_form_class_init(NtLssFormClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->dispose = nt_lss_form_dispose;
    widget_class->grab_focus = nt_lss_form_grab_focus;
    changed_signal = g_signal_new("changed", NT_TYPE_LSS_FORM, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                  NULL, G_TYPE_NONE, 0);
    submitted_signal = g_signal_new("submitted", NT_TYPE_LSS_FORM, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                    NULL, G_TYPE_NONE, 0);
    gtk_widget_class_set_template_from_resource(widget_class, NT_UI_PATH "lss-form.ui");
    gtk_widget_class_bind_template_child(widget_class, NtLssForm, device_row);
    gtk_widget_class_bind_template_child(widget_class, NtLssForm, node_id);
    gtk_widget_class_bind_template_child(widget_class, NtLssForm, bit_rate);
    gtk_widget_class_bind_template_child(widget_class, NtLssForm, problem);
    gtk_widget_class_bind_template_child(widget_class, NtLssForm, warnings);
    gtk_widget_class_bind_template_child(widget_class, NtLssForm, global_list);
    gtk_widget_class_bind_template_child(widget_class, NtLssForm, global);
    gtk_widget_class_bind_template_callback(widget_class, update);
}

static void nt_lss_form_init(NtLssForm *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    nt_combo_row_keep_whole(self->bit_rate);
    g_signal_connect_swapped(gtk_editable_get_delegate(GTK_EDITABLE(self->node_id)), "activate",
                             G_CALLBACK(on_node_id_activated), self);
}
