#include "app/compare/compare-dialog.h"

#include "app/compare/compare-side.h"
#include "app/compare/curve-card.h"
#include "app/dialogs/dialog.h"
#include "app/dialogs/help.h"
#include "app/dialogs/row-list.h"
#include "app/files/file-opener.h"
#include "app/widgets/shorthand.h"
#include "core/config/compare.h"

#include <glib/gi18n.h>

enum {
    LEFT,
    RIGHT,
    N_SIDES
};

struct _NtCompareDialog {
    AdwWindow parent_instance;

    NtWorkbench *workbench;
    NtConfig *configs[N_SIDES]; /* as compared, factory defaults included */
    GPtrArray *taken_into;      /* a configuration for each step that can be undone from here */
    guint refresh_source;

    AdwWindowTitle *title;
    NtCompareSide *left;
    NtCompareSide *right;
    GtkWidget *refusal;
    GtkLabel *refusal_text;
    GtkButton *remedy;
    GtkStack *stack;
    AdwStatusPage *nothing;
    NtRowList *list;
    GtkWidget *curve_pane;
    GtkBox *curves;
};

G_DEFINE_FINAL_TYPE(NtCompareDialog, nt_compare_dialog, ADW_TYPE_WINDOW)

static NtSource find_block(NtConfig *config, NtAddress address)
{
    NtRules *rules = nt_config_get_rules(config, NULL);
    return rules != NULL ? nt_layout_find_block(nt_rules_get_layout(rules), address) : NT_NO_BLOCK;
}

/* Showing */

static NtArrows get_arrows(NtCompareDialog *self)
{
    return NT_ARROWS_SHOWN | (nt_compare_side_get_config(self->left) != NULL ? NT_ARROW_LEFT : 0) |
           (nt_compare_side_get_config(self->right) != NULL ? NT_ARROW_RIGHT : 0);
}

static const char *describe_value(const NtValue *value, const char *text)
{
    if (value == NULL)
        return _("No such setting");
    return *text != '\0' ? text : "–";
}

static void add_difference(NtCompareDialog *self, const NtDifference *difference)
{
    gboolean has_both = difference->left != NULL && difference->right != NULL;
    g_autofree char *raw =
        nt_row_describe_raw(difference->address, difference->left, difference->right);

    nt_row_list_add(self->list,
                    &(NtRow){
                        .title = difference->label,
                        .before = describe_value(difference->left, difference->left_text),
                        .after = describe_value(difference->right, difference->right_text),
                        .tooltip = raw,
                        .arrows = has_both ? get_arrows(self) : NT_ARROWS_SHOWN,
                        .address = difference->address,
                    });
}

static void show_curves(NtCompareDialog *self, const GArray *differences)
{
    g_autoptr(GHashTable) shown = g_hash_table_new(NULL, NULL);

    nt_box_clear(self->curves);
    for (guint i = 0; i < differences->len; i++) {
        NtAddress address = g_array_index(differences, NtDifference, i).address;
        NtSource block = find_block(self->configs[LEFT], address);
        if (block.kind != NT_SOURCE_TABLE ||
            !g_hash_table_add(shown, GUINT_TO_POINTER(block.number)))
            continue;

        GtkWidget *card = nt_curve_card_new(self->configs, block.number, address, get_arrows(self));
        if (card != NULL)
            gtk_box_append(self->curves, card);
    }
    gtk_widget_set_visible(self->curve_pane,
                           gtk_widget_get_first_child(GTK_WIDGET(self->curves)) != NULL);
}

static void show_nothing(NtCompareDialog *self, const char *icon_name, const char *title,
                         const char *description)
{
    g_object_set(self->nothing, "icon-name", icon_name, "title", title, "description", description,
                 NULL);
    gtk_stack_set_visible_child(self->stack, GTK_WIDGET(self->nothing));
    adw_window_title_set_subtitle(self->title, NULL);
}

static guint show_differences(NtCompareDialog *self)
{
    g_autoptr(GArray) differences = nt_config_compare(self->configs[LEFT], self->configs[RIGHT]);
    g_autofree char *count = g_strdup_printf(
        ngettext("%u difference", "%u differences", differences->len), differences->len);

    if (differences->len == 0) {
        show_nothing(self, "emblem-ok-symbolic", _("No Differences"),
                     _("What only follows from another node ID does not count."));
        return 0;
    }
    nt_row_list_begin(self->list);
    for (guint i = 0; i < differences->len; i++)
        add_difference(self, &g_array_index(differences, NtDifference, i));
    nt_row_list_end(self->list);
    show_curves(self, differences);
    adw_window_title_set_subtitle(self->title, count);
    gtk_stack_set_visible_child_name(self->stack, "differences");
    return differences->len;
}

static NtConfig *dup_config(NtCompareSide *side, NtCompareSide *other)
{
    NtConfig *own = nt_compare_side_get_config(side);
    NtConfig *model = nt_compare_side_get_config(other);

    if (own != NULL)
        return g_object_ref(own);
    if (nt_compare_side_get_subject(side) != NULL || model == NULL)
        return NULL;
    return nt_config_new_defaults(nt_config_get_datasheet(model), nt_config_get_node_id(model));
}

static void refresh(NtCompareDialog *self)
{
    g_autoptr(NtConfig) left = dup_config(self->left, self->right);
    g_autoptr(NtConfig) right = dup_config(self->right, self->left);
    gboolean are_same =
        nt_compare_side_get_subject(self->left) == nt_compare_side_get_subject(self->right);
    gboolean can_compare = left != NULL && right != NULL && !are_same;
    guint count = 0;

    g_set_object(&self->configs[LEFT], left);
    g_set_object(&self->configs[RIGHT], right);
    if (can_compare)
        count = show_differences(self);
    else if (are_same)
        show_nothing(self, "view-dual-symbolic", _("Choose Two Sides"),
                     _("Compare any two of a node, a file and the factory defaults."));
    else
        show_nothing(self, "content-loading-symbolic", _("Not Read Yet"),
                     _("The differences appear once the node’s settings have been read."));

    NtArrows arrows = count > 0 ? get_arrows(self) : 0;
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "compare.all-left", arrows & NT_ARROW_LEFT);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "compare.all-right", arrows & NT_ARROW_RIGHT);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "compare.undo", self->taken_into->len > 0);
}

static gboolean on_refresh_due(gpointer data)
{
    NT_COMPARE_DIALOG(data)->refresh_source = 0;
    refresh(data);
    return G_SOURCE_REMOVE;
}

/* Not at once, since the button that caused the change may go with it. */
static void on_side_changed(NtCompareDialog *self)
{
    gtk_widget_set_visible(self->refusal, FALSE);
    if (self->refresh_source == 0)
        self->refresh_source = g_idle_add_full(G_PRIORITY_HIGH, on_refresh_due, self, NULL);
}

/* Taking across */

static gboolean take(NtCompareDialog *self, gboolean to_left, const NtAddress *addresses,
                     guint n_addresses)
{
    NtConfig *into = self->configs[to_left ? LEFT : RIGHT];
    NtConfig *from = self->configs[to_left ? RIGHT : LEFT];
    g_autoptr(GError) error = NULL;

    if (nt_config_take(into, from, addresses, n_addresses, &error)) {
        /* Only a step that changed something is in the history, and has asked for a refresh. */
        if (self->refresh_source != 0)
            g_ptr_array_add(self->taken_into, g_object_ref(into));
        return TRUE;
    }
    nt_label_update(self->refusal_text, error->message);
    gtk_widget_set_visible(GTK_WIDGET(self->remedy), FALSE);
    gtk_widget_set_visible(self->refusal, TRUE);
    return FALSE;
}

static void take_value(GtkWidget *widget, const char *action, GVariant *parameter)
{
    NtCompareDialog *self = NT_COMPARE_DIALOG(widget);
    NtAddress address = 0;
    gboolean to_left = FALSE;

    g_variant_get(parameter, "(ub)", &address, &to_left);
    NtSource block = find_block(self->configs[LEFT], address);
    if (take(self, to_left, &address, 1) || block.kind == NT_SOURCE_NONE)
        return;

    /* A value that does not fit among its neighbours does when they come along. */
    g_autofree char *name = nt_source_name(block);
    g_autofree char *label = g_strdup_printf(_("Take All of %s"), name);
    gtk_button_set_label(self->remedy, label);
    gtk_actionable_set_action_target_value(GTK_ACTIONABLE(self->remedy), parameter);
    gtk_actionable_set_action_name(GTK_ACTIONABLE(self->remedy), "compare.take-block");
    gtk_widget_set_visible(GTK_WIDGET(self->remedy), TRUE);
}

/* Also the settings that agree, since a new source or type would reset them. */
static GArray *list_block_settings(NtCompareDialog *self, NtSource block)
{
    GArray *addresses = g_array_new(FALSE, FALSE, sizeof(NtAddress));
    guint n_entries = 0;
    const NtEntry *entries =
        nt_dictionary_get_entries(nt_config_get_dictionary(self->configs[LEFT]), &n_entries);

    for (guint i = 0; i < n_entries; i++) {
        NtSource owner = find_block(self->configs[LEFT], entries[i].address);
        if (owner.kind == block.kind && owner.number == block.number &&
            nt_config_is_setting(self->configs[LEFT], entries[i].address) &&
            nt_config_is_setting(self->configs[RIGHT], entries[i].address))
            g_array_append_val(addresses, entries[i].address);
    }
    return addresses;
}

static void take_block(GtkWidget *widget, const char *action, GVariant *parameter)
{
    NtCompareDialog *self = NT_COMPARE_DIALOG(widget);
    NtAddress address = 0;
    gboolean to_left = FALSE;

    g_variant_get(parameter, "(ub)", &address, &to_left);
    NtSource block = find_block(self->configs[LEFT], address);
    NtConfig *into = self->configs[to_left ? LEFT : RIGHT];
    g_autoptr(GArray) addresses = list_block_settings(self, block);
    g_autofree char *name = nt_source_name(block);
    g_autofree char *label = g_strdup_printf(_("Take %s across"), name);

    if (addresses->len == 0)
        return;
    nt_config_begin_group(into, label);
    take(self, to_left, (const NtAddress *)addresses->data, addresses->len);
    nt_config_end_group(into);
}

static void take_all(GtkWidget *widget, const char *action, GVariant *parameter)
{
    take(NT_COMPARE_DIALOG(widget), g_str_equal(action, "compare.all-left"), NULL, 0);
}

static void undo(GtkWidget *widget, const char *action, GVariant *parameter)
{
    NtCompareDialog *self = NT_COMPARE_DIALOG(widget);
    g_autoptr(NtConfig) config =
        g_ptr_array_steal_index(self->taken_into, self->taken_into->len - 1);

    nt_config_undo(config);
    gtk_widget_action_set_enabled(widget, "compare.undo", self->taken_into->len > 0);
}

/* Choosing */

static void open_file(GtkWidget *widget, const char *action, GVariant *parameter)
{
    nt_files_choose(GTK_WINDOW(widget));
}

/* While this dialog is up, only opening a file shows another subject. */
static void on_file_opened(NtCompareDialog *self)
{
    NtSubject *subject = nt_workbench_get_subject(self->workbench);

    if (subject != NULL && subject != nt_compare_side_get_subject(self->left))
        nt_compare_side_choose(self->right, subject);
}

/* The latest other file, else for a file the only node, else the factory defaults. */
static NtSubject *guess_counterpart(NtWorkbench *workbench, NtSubject *subject)
{
    GListModel *files = nt_workbench_get_files(workbench);
    GListModel *nodes = nt_workbench_get_nodes(workbench);

    for (guint i = g_list_model_get_n_items(files); i-- > 0;) {
        g_autoptr(NtSubject) file = g_list_model_get_item(files, i);
        if (file != subject)
            return file;
    }
    g_autoptr(NtSubject) node = g_list_model_get_item(nodes, 0);
    return g_list_model_get_n_items(nodes) == 1 && node != subject ? node : NULL;
}

void nt_compare_dialog_present(GtkWindow *window, NtWorkbench *workbench)
{
    NtCompareDialog *self = g_object_new(NT_TYPE_COMPARE_DIALOG, NULL);
    NtSubject *subject = nt_workbench_get_subject(workbench);

    self->workbench = g_object_ref(workbench);
    nt_compare_side_set_up(self->left, workbench, LEFT);
    nt_compare_side_set_up(self->right, workbench, RIGHT);
    nt_compare_side_choose(self->left, subject);
    nt_compare_side_choose(self->right, guess_counterpart(workbench, subject));
    g_signal_connect_object(workbench, "selection-changed", G_CALLBACK(on_file_opened), self,
                            G_CONNECT_SWAPPED);
    nt_dialog_present(self, window);
}

static void nt_compare_dialog_dispose(GObject *object)
{
    NtCompareDialog *self = NT_COMPARE_DIALOG(object);

    g_clear_handle_id(&self->refresh_source, g_source_remove);
    g_clear_object(&self->configs[LEFT]);
    g_clear_object(&self->configs[RIGHT]);
    g_clear_pointer(&self->taken_into, g_ptr_array_unref);
    G_OBJECT_CLASS(nt_compare_dialog_parent_class)->dispose(object);
    g_clear_object(&self->workbench);
}

static void install_actions(GtkWidgetClass *widget_class)
{
    gtk_widget_class_install_action(widget_class, "compare.take", "(ub)", take_value);
    gtk_widget_class_install_action(widget_class, "compare.take-block", "(ub)", take_block);
    gtk_widget_class_install_action(widget_class, "compare.all-left", NULL, take_all);
    gtk_widget_class_install_action(widget_class, "compare.all-right", NULL, take_all);
    gtk_widget_class_install_action(widget_class, "compare.undo", NULL, undo);
    gtk_widget_class_install_action(widget_class, "compare.open", NULL, open_file);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_z, GDK_CONTROL_MASK, "compare.undo",
                                        NULL);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_o, GDK_CONTROL_MASK, "compare.open",
                                        NULL);
}

static void nt_compare_dialog_class_init(NtCompareDialogClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->dispose = nt_compare_dialog_dispose;
    install_actions(widget_class);

    g_type_ensure(NT_TYPE_COMPARE_SIDE);
    g_type_ensure(NT_TYPE_ROW_LIST);
    gtk_widget_class_set_template_from_resource(widget_class, NT_UI_PATH "compare-dialog.ui");
    gtk_widget_class_bind_template_child(widget_class, NtCompareDialog, title);
    gtk_widget_class_bind_template_child(widget_class, NtCompareDialog, left);
    gtk_widget_class_bind_template_child(widget_class, NtCompareDialog, right);
    gtk_widget_class_bind_template_child(widget_class, NtCompareDialog, refusal);
    gtk_widget_class_bind_template_child(widget_class, NtCompareDialog, refusal_text);
    gtk_widget_class_bind_template_child(widget_class, NtCompareDialog, remedy);
    gtk_widget_class_bind_template_child(widget_class, NtCompareDialog, stack);
    gtk_widget_class_bind_template_child(widget_class, NtCompareDialog, nothing);
    gtk_widget_class_bind_template_child(widget_class, NtCompareDialog, list);
    gtk_widget_class_bind_template_child(widget_class, NtCompareDialog, curve_pane);
    gtk_widget_class_bind_template_child(widget_class, NtCompareDialog, curves);
    gtk_widget_class_bind_template_callback(widget_class, on_side_changed);
}

static void nt_compare_dialog_init(NtCompareDialog *self)
{
    self->taken_into = g_ptr_array_new_with_free_func(g_object_unref);
    gtk_widget_init_template(GTK_WIDGET(self));
    nt_help_offer(self, NT_HELP_COMPARE);
}
