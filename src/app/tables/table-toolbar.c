#include "app/tables/table-toolbar.h"

#include "app/widgets/block-switcher.h"
#include "app/widgets/option-chooser.h"
#include "app/widgets/place-mark.h"
#include "app/widgets/shorthand.h"

#include <glib/gi18n.h>

struct _NtTableToolbar {
    AdwBin parent_instance;

    NtTableEditor *editor;
    NtSubject *subject;
    gboolean updating;

    NtBlockSwitcher *tables;
    NtOptionChooser *source;
    GtkWidget *source_mark;
    GtkBox *source_box;
    GtkBox *axis_box;
    GtkWidget *axis_mark;
    GtkToggleButton *by_data;
    GtkToggleButton *by_time;
    GtkBox *decimals_box;
    GtkWidget *decimals_mark;
    GtkDropDown *decimals;
    GtkStringList *decimals_names;
};

G_DEFINE_FINAL_TYPE(NtTableToolbar, nt_table_toolbar, ADW_TYPE_BIN)

static void show_place(NtTableToolbar *self, GtkWidget *mark, NtAddress address)
{
    nt_place_mark_set(mark, nt_subject_get_place(self->subject, address),
                      nt_subject_get_file(self->subject) != NULL);
}

static void show_tables(NtTableToolbar *self)
{
    const NtLayout *layout = nt_table_editor_get_layout(self->editor);
    NtValueSource values = nt_config_get_source(nt_table_editor_get_config(self->editor));
    NtBlocksConfig blocks;

    nt_layout_load(layout, &values, &blocks);
    nt_block_switcher_show(self->tables, layout, &blocks,
                           (NtSource){NT_SOURCE_TABLE, nt_table_editor_get_number(self->editor)});
}

static void show_source(NtTableToolbar *self)
{
    NtSelector selector = nt_table_editor_get_objects(self->editor)->source;
    gboolean by_number = nt_subject_get_place(self->subject, selector.number) == NT_PLACE_EDITED;
    g_autofree char *tooltip =
        g_strdup_printf(_("Objects %04X:%02X and %04X:%02X"), NT_ADDRESS_ARGS(selector.kind),
                        NT_ADDRESS_ARGS(selector.number));

    nt_option_chooser_show_sources(self->source, nt_table_editor_get_layout(self->editor),
                                   NT_SOURCE_NONE,
                                   nt_table_editor_get_curve(self->editor)->table.source);
    nt_widget_update_tooltip(self->source_box, tooltip);
    show_place(self, self->source_mark, by_number ? selector.number : selector.kind);
}

static void show_axis(NtTableToolbar *self)
{
    NtAddress address = nt_table_editor_get_objects(self->editor)->axis;
    gboolean timed = nt_curve_is_timed(nt_table_editor_get_curve(self->editor));

    gtk_widget_set_visible(GTK_WIDGET(self->axis_box), address != 0);
    gtk_toggle_button_set_active(timed ? self->by_time : self->by_data, TRUE);
    if (address != 0)
        show_place(self, self->axis_mark, address);
}

static void show_decimals(NtTableToolbar *self)
{
    NtAddress address = nt_table_editor_get_objects(self->editor)->y_decimals;
    const NtCurve *curve = nt_table_editor_get_curve(self->editor);
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();

    for (int i = 0; i <= MAX(curve->decimals_limits.high, curve->table.y_decimals); i++) {
        g_autofree char *name = g_strdup_printf("%d", i);

        g_strv_builder_add(builder, name);
    }

    g_auto(GStrv) names = g_strv_builder_end(builder);
    g_autofree char *tooltip = g_strdup_printf(_("Object %04X:%02X"), NT_ADDRESS_ARGS(address));

    gtk_widget_set_visible(GTK_WIDGET(self->decimals_box), address != 0);
    nt_string_list_update(self->decimals_names, (const char *const *)names);
    gtk_drop_down_set_selected(self->decimals, curve->table.y_decimals);
    nt_widget_update_tooltip(self->decimals, tooltip);
    if (address != 0)
        show_place(self, self->decimals_mark, address);
}

void nt_table_toolbar_refresh(NtTableToolbar *self)
{
    gboolean in_use = nt_table_editor_get_curve(self->editor)->table.source.kind != NT_SOURCE_NONE;

    self->updating = TRUE;
    show_tables(self);
    show_source(self);
    show_axis(self);
    show_decimals(self);
    gtk_widget_set_sensitive(GTK_WIDGET(self->axis_box), in_use);
    gtk_widget_set_sensitive(GTK_WIDGET(self->decimals_box), in_use);
    self->updating = FALSE;
}

void nt_table_toolbar_set_editor(NtTableToolbar *self, NtTableEditor *editor, NtSubject *subject)
{
    self->editor = editor;
    self->subject = subject;
}

static gboolean is_by_user(const NtTableToolbar *self)
{
    return self->editor != NULL && !self->updating;
}

static void on_table_chosen(NtTableToolbar *self)
{
    if (is_by_user(self))
        nt_table_editor_set_number(self->editor, nt_block_switcher_get_number(self->tables));
}

static void on_source_chosen(NtTableToolbar *self)
{
    if (is_by_user(self))
        nt_table_editor_set_source(self->editor, nt_option_chooser_get_source(self->source));
}

static void on_axis_toggled(NtTableToolbar *self, GtkToggleButton *button)
{
    if (is_by_user(self) && gtk_toggle_button_get_active(button))
        nt_table_editor_set_axis(self->editor,
                                 button == self->by_time ? NT_AXIS_TIME : NT_AXIS_DATA);
}

static void on_decimals_chosen(NtTableToolbar *self)
{
    if (is_by_user(self))
        nt_table_editor_set_y_decimals(self->editor,
                                       (int)gtk_drop_down_get_selected(self->decimals));
}

static void nt_table_toolbar_class_init(NtTableToolbarClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    g_type_ensure(NT_TYPE_BLOCK_SWITCHER);
    g_type_ensure(NT_TYPE_OPTION_CHOOSER);
    gtk_widget_class_set_template_from_resource(widget_class, NT_UI_PATH "table-toolbar.ui");
    gtk_widget_class_bind_template_child(widget_class, NtTableToolbar, tables);
    gtk_widget_class_bind_template_child(widget_class, NtTableToolbar, source);
    gtk_widget_class_bind_template_child(widget_class, NtTableToolbar, source_box);
    gtk_widget_class_bind_template_child(widget_class, NtTableToolbar, axis_box);
    gtk_widget_class_bind_template_child(widget_class, NtTableToolbar, by_data);
    gtk_widget_class_bind_template_child(widget_class, NtTableToolbar, by_time);
    gtk_widget_class_bind_template_child(widget_class, NtTableToolbar, decimals_box);
    gtk_widget_class_bind_template_child(widget_class, NtTableToolbar, decimals);
    gtk_widget_class_bind_template_child(widget_class, NtTableToolbar, decimals_names);
    gtk_widget_class_bind_template_callback(widget_class, on_table_chosen);
    gtk_widget_class_bind_template_callback(widget_class, on_source_chosen);
    gtk_widget_class_bind_template_callback(widget_class, on_axis_toggled);
    gtk_widget_class_bind_template_callback(widget_class, on_decimals_chosen);
}

static GtkWidget *add_mark(GtkBox *box)
{
    GtkWidget *mark = nt_place_mark_new();

    gtk_box_append(box, mark);
    return mark;
}

static void nt_table_toolbar_init(NtTableToolbar *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    self->source_mark = add_mark(self->source_box);
    self->axis_mark = add_mark(self->axis_box);
    self->decimals_mark = add_mark(self->decimals_box);
    nt_option_chooser_set_accessible_name(self->source, _("Source"));
}
