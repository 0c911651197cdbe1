#include "app/tables/tables-page.h"

#include "app/tables/curve-plot.h"
#include "app/tables/fit-dialog.h"
#include "app/tables/point-grid.h"
#include "app/tables/table-toolbar.h"
#include "app/widgets/feedback.h"
#include "app/widgets/shorthand.h"
#include "core/tuning/advice.h"

#include <glib/gi18n.h>

/* The page's own tick is too slow for a point that should glide. This one yields to all else. */
#define LIVE_MS 33
/* A profile that is played rests at its end for so long. */
#define PLAY_REST_MS 600

struct _NtTablesPage {
    NtPage parent_instance;

    NtTableEditor *editor; /* NULL while unbound, or where the profile has a fault */
    NtTuner *tuner;
    GtkWindow *dialog; /* weak */
    guint live_timer;
    gint64 play_start_us;
    guint shown_number;

    NtTableToolbar *toolbar;
    GtkToggleButton *play;
    GtkStack *views;
    NtCurvePlot *plot;
    NtPointGrid *grid;
    GtkLabel *empty_title;
    GtkLabel *empty_text;
    GtkButton *use_source;
    GtkWidget *notice;
    GtkImage *notice_icon;
    GtkLabel *notice_text;
};

G_DEFINE_FINAL_TYPE(NtTablesPage, nt_tables_page, NT_TYPE_PAGE)

static NtSource get_block(NtTablesPage *self)
{
    return (NtSource){NT_SOURCE_TABLE, nt_table_editor_get_number(self->editor)};
}

static const NtCurve *get_curve(NtTablesPage *self)
{
    return nt_table_editor_get_curve(self->editor);
}

/* The operating point */

static NtOperatingPoint make_operating_point(const NtCurve *curve, double position, int y)
{
    NtOperatingPoint point = {TRUE, position, y, ""};
    g_autofree char *input = nt_quantity_format(&curve->x_quantity, position);
    g_autofree char *output = nt_quantity_format(&curve->y_quantity, y);

    g_snprintf(point.readout, sizeof point.readout, "%s → %s", input, output);
    return point;
}

static gint64 get_duration_ms(const NtCurve *curve)
{
    return nt_curve_get_point(curve, nt_curve_count(curve) - 1).position;
}

static NtOperatingPoint follow_source(NtTablesPage *self)
{
    const NtCurve *curve = get_curve(self);
    const NtBlocks *blocks = nt_preview_get_blocks(nt_tuner_get_preview(self->tuner));
    const NtTableState *state = &blocks->state.tables[get_block(self).number - 1];
    g_autofree char *source = nt_source_name(curve->table.source);
    NtOperatingPoint point = {0};

    if (!nt_tuner_is_live(self->tuner, get_block(self)) || state->status == NT_READING_ABSENT)
        g_snprintf(point.readout, sizeof point.readout, _("No reading from %s"), source);
    else if (!nt_curve_is_timed(curve))
        point = make_operating_point(curve, state->x, state->output);
    else if (state->on)
        point = make_operating_point(curve, (double)MIN(state->elapsed_ms, get_duration_ms(curve)),
                                     state->output);
    else
        g_snprintf(point.readout, sizeof point.readout, _("Waiting for %s to come on"), source);
    return point;
}

static NtOperatingPoint follow_play(NtTablesPage *self)
{
    const NtCurve *curve = get_curve(self);
    gint64 elapsed_ms = (g_get_monotonic_time() - self->play_start_us) / 1000;
    double position = (double)MIN(elapsed_ms, get_duration_ms(curve));

    if (elapsed_ms > get_duration_ms(curve) + PLAY_REST_MS)
        gtk_toggle_button_set_active(self->play, FALSE);
    return make_operating_point(curve, position, nt_curve_get_value(curve, position));
}

static gboolean on_live_timer(gpointer data)
{
    NtTablesPage *self = data;
    NtOperatingPoint point =
        gtk_toggle_button_get_active(self->play) ? follow_play(self) : follow_source(self);

    nt_curve_plot_set_operating_point(self->plot, &point);
    return G_SOURCE_CONTINUE;
}

static void on_play_toggled(NtTablesPage *self)
{
    self->play_start_us = g_get_monotonic_time();
}

static void stop_watching(NtTablesPage *self)
{
    g_clear_handle_id(&self->live_timer, g_source_remove);
    gtk_toggle_button_set_active(self->play, FALSE);
    self->shown_number = 0;
}

static void watch(NtTablesPage *self)
{
    if (self->shown_number != get_block(self).number || !nt_curve_is_timed(get_curve(self)))
        gtk_toggle_button_set_active(self->play, FALSE);
    self->shown_number = get_block(self).number;
    nt_page_focus_block(self, get_block(self));
    if (self->live_timer == 0)
        self->live_timer = g_timeout_add_full(G_PRIORITY_LOW, LIVE_MS, on_live_timer, self, NULL);
}

/* Showing */

static GStrv list_warnings(NtTablesPage *self)
{
    NtConfig *config = nt_table_editor_get_config(self->editor);
    const NtLayout *layout = nt_table_editor_get_layout(self->editor);
    NtValueSource values = nt_config_get_source(config);
    g_autoptr(GArray) advice = nt_advice_list(layout, &values);
    g_autoptr(GArray) violations = nt_rules_validate(nt_config_get_rules(config, NULL), &values);
    g_autoptr(GStrvBuilder) messages = g_strv_builder_new();

    for (guint i = 0; i < advice->len; i++) {
        if (nt_source_equal(g_array_index(advice, NtAdvice, i).block, get_block(self)))
            g_strv_builder_add(messages, g_array_index(advice, NtAdvice, i).message);
    }
    for (guint i = 0; i < violations->len; i++) {
        const NtViolation *violation = &g_array_index(violations, NtViolation, i);

        if (nt_source_equal(nt_layout_find_block(layout, violation->address), get_block(self)))
            g_strv_builder_add(messages, violation->message);
    }
    return g_strv_builder_end(messages);
}

/* A refusal, or else the first warning with the others in its tooltip. */
static void show_notice(NtTablesPage *self)
{
    const char *problem = nt_table_editor_get_problem(self->editor);
    g_auto(GStrv) warnings = list_warnings(self);
    g_autofree char *all = g_strjoinv("\n", warnings);
    guint count = g_strv_length(warnings);

    gtk_widget_set_visible(self->notice, problem != NULL || count > 0);
    nt_widget_set_class(self->notice, "refusal", problem != NULL);
    nt_widget_update_tooltip(self->notice, problem == NULL && count > 1 ? all : NULL);
    gtk_image_set_from_icon_name(self->notice_icon, problem != NULL ? "dialog-error-symbolic"
                                                                    : "dialog-warning-symbolic");
    if (problem != NULL || count <= 1)
        nt_label_update(self->notice_text, problem != NULL ? problem : all);
    else
        nt_label_printf(
            self->notice_text,
            ngettext("%s There is %u more warning.", "%s There are %u more warnings.", count - 1),
            warnings[0], count - 1);
}

/* What a table most likely is meant to read; none if the device offers nothing. */
static NtSource find_usual_source(NtTablesPage *self)
{
    g_autoptr(GArray) sources = nt_layout_list_sources(nt_table_editor_get_layout(self->editor));

    for (guint i = 1; i < sources->len; i++) {
        if (!nt_source_equal(g_array_index(sources, NtSource, i), get_block(self)))
            return g_array_index(sources, NtSource, i);
    }
    return NT_NO_BLOCK;
}

static void show_unused(NtTablesPage *self)
{
    NtSource source = find_usual_source(self);
    g_autofree char *name = nt_source_name(source);
    g_autofree char *offer = g_strdup_printf(_("_Use %s"), name);

    nt_label_printf(self->empty_title, _("Table %u Has No Source"), get_block(self).number);
    nt_label_update(self->empty_text, _("A table turns its source into an output along a curve, or "
                                        "plays a profile in time when its source comes on."));
    gtk_button_set_label(self->use_source, offer);
    gtk_widget_set_visible(GTK_WIDGET(self->use_source), source.kind != NT_SOURCE_NONE);
}

static void enable_actions(NtTablesPage *self)
{
    static const char *const names[] = {"table.paste", "table.import", "table.copy"};
    GtkWidget *widget = GTK_WIDGET(self);
    const NtCurve *curve = self->editor != NULL ? get_curve(self) : NULL;
    gboolean in_use = curve != NULL && curve->table.source.kind != NT_SOURCE_NONE;

    for (guint i = 0; i < G_N_ELEMENTS(names); i++)
        gtk_widget_action_set_enabled(widget, names[i], in_use);
    gtk_widget_action_set_enabled(widget, "table.add",
                                  in_use && nt_curve_count(curve) < curve->capacity);
    gtk_widget_action_set_enabled(
        widget, "table.remove",
        in_use && nt_curve_can_remove(curve, nt_table_editor_get_selected(self->editor)));
    gtk_widget_set_visible(GTK_WIDGET(self->play), in_use && nt_curve_is_timed(curve));
    gtk_widget_set_visible(GTK_WIDGET(self->toolbar), curve != NULL);
    gtk_stack_set_visible_child_name(self->views, in_use ? "curve" : "empty");
}

static void refresh(NtPage *page)
{
    NtTablesPage *self = NT_TABLES_PAGE(page);

    enable_actions(self);
    if (self->editor == NULL)
        return;

    watch(self);
    nt_curve_plot_refresh(self->plot);
    nt_point_grid_refresh(self->grid);
    /* A notice that came or went would move the plot under the pointer. */
    if (nt_table_editor_is_moving(self->editor))
        return;
    nt_table_toolbar_refresh(self->toolbar);
    show_unused(self);
    show_notice(self);
}

/* Binding */

static gboolean fits(NtSubject *subject)
{
    NtLayout *layout = nt_subject_get_layout(subject);

    return layout != NULL && nt_layout_count(layout, NT_SOURCE_TABLE) > 0;
}

static guint find_first_in_use(const NtLayout *layout, NtConfig *config)
{
    NtValueSource values = nt_config_get_source(config);

    for (guint number = 1; number <= nt_layout_count(layout, NT_SOURCE_TABLE); number++) {
        NtSelector selector = nt_layout_get_table(layout, number)->source;

        if (nt_layout_read_selector(layout, selector, &values).kind != NT_SOURCE_NONE)
            return number;
    }
    return 1;
}

static void share_editor(NtTablesPage *self, NtTableEditor *editor, NtSubject *subject)
{
    nt_table_toolbar_set_editor(self->toolbar, editor, subject);
    nt_point_grid_set_editor(self->grid, editor, subject);
    nt_curve_plot_set_editor(self->plot, editor,
                             subject != NULL && nt_subject_get_file(subject) != NULL);
}

static void bind_subject(NtPage *page, NtSubject *subject)
{
    NtTablesPage *self = NT_TABLES_PAGE(page);
    NtConfig *config = nt_page_get_config(self);
    g_autoptr(GError) error = NULL;
    const NtRules *rules = nt_config_get_rules(config, &error);

    if (rules == NULL) {
        nt_label_update(self->empty_title, _("The Device’s Profile Has a Fault"));
        nt_label_update(self->empty_text, error->message);
        gtk_widget_hide(GTK_WIDGET(self->use_source));
        gtk_widget_hide(self->notice);
        return;
    }

    self->tuner = g_object_ref(nt_subject_get_tuner(subject));
    self->editor =
        nt_table_editor_new(config, find_first_in_use(nt_rules_get_layout(rules), config));
    g_signal_connect_swapped(self->editor, "changed", G_CALLBACK(nt_page_queue_refresh), self);
    g_signal_connect_swapped(self->editor, "reported", G_CALLBACK(nt_toast), self);
    share_editor(self, self->editor, subject);
}

static void close_dialog(NtTablesPage *self)
{
    GtkWindow *dialog = self->dialog;

    g_clear_weak_pointer(&self->dialog);
    if (dialog != NULL)
        gtk_window_destroy(dialog);
}

static void unbind(NtPage *page)
{
    NtTablesPage *self = NT_TABLES_PAGE(page);

    if (self->editor == NULL)
        return;

    close_dialog(self);
    stop_watching(self);
    share_editor(self, NULL, NULL);
    g_signal_handlers_disconnect_by_data(self->editor, self);
    nt_table_editor_cancel_move(self->editor);
    g_clear_object(&self->editor);
    g_clear_object(&self->tuner);
}

static void reveal(NtPage *page, guint number)
{
    NtTablesPage *self = NT_TABLES_PAGE(page);

    if (self->editor != NULL && self->dialog == NULL)
        nt_table_editor_set_number(self->editor, number);
}

/* Actions */

static void on_use_source(NtTablesPage *self)
{
    nt_table_editor_set_source(self->editor, find_usual_source(self));
    enable_actions(self);
    gtk_widget_grab_focus(GTK_WIDGET(self->plot));
}

static void add_point(GtkWidget *widget, const char *name, GVariant *parameter)
{
    nt_table_editor_add(NT_TABLES_PAGE(widget)->editor);
}

static void remove_point(GtkWidget *widget, const char *name, GVariant *parameter)
{
    nt_table_editor_remove(NT_TABLES_PAGE(widget)->editor);
}

static void copy_points(GtkWidget *widget, const char *name, GVariant *parameter)
{
    g_autofree char *text = nt_curve_to_text(get_curve(NT_TABLES_PAGE(widget)));

    gdk_clipboard_set_text(gtk_widget_get_clipboard(widget), text);
    nt_toast(widget, _("Copied the points"));
}

static void open_fit_dialog(NtTablesPage *self, const char *text, const char *path)
{
    GtkWidget *widget = GTK_WIDGET(self);

    if (self->editor == NULL || !gtk_widget_get_mapped(widget))
        return;
    close_dialog(self);
    g_set_weak_pointer(&self->dialog, nt_fit_dialog_new(GTK_WINDOW(gtk_widget_get_root(widget)),
                                                        self->editor, text, path));
    gtk_window_present(self->dialog);
}

static void on_clipboard_read(GObject *clipboard, GAsyncResult *result, gpointer data)
{
    g_autoptr(NtTablesPage) self = data;
    g_autofree char *text = gdk_clipboard_read_text_finish(GDK_CLIPBOARD(clipboard), result, NULL);
    GtkRoot *root = gtk_widget_get_root(GTK_WIDGET(self));
    GtkWidget *focus = root != NULL ? gtk_root_get_focus(root) : NULL;

    if (text == NULL)
        nt_toast(self, _("There is no text to paste. Copy two columns of a spreadsheet first."));
    else if (GTK_IS_TEXT(focus) && strpbrk(g_strchomp(text), "\r\n") == NULL)
        gtk_widget_activate_action(focus, "clipboard.paste", NULL);
    else
        open_fit_dialog(self, text, NULL);
}

static void paste_points(GtkWidget *widget, const char *name, GVariant *parameter)
{
    gdk_clipboard_read_text_async(gtk_widget_get_clipboard(widget), NULL, on_clipboard_read,
                                  g_object_ref(widget));
}

static void on_file_chosen(gpointer widget, const char *path)
{
    open_fit_dialog(widget, NULL, path);
}

static void import_points(GtkWidget *widget, const char *name, GVariant *parameter)
{
    static const char *const suffixes[] = {"csv", "tsv", "txt", "dat"};
    GtkFileFilter *filter = gtk_file_filter_new();

    gtk_file_filter_set_name(filter, _("CSV and text files"));
    for (guint i = 0; i < G_N_ELEMENTS(suffixes); i++)
        gtk_file_filter_add_suffix(filter, suffixes[i]);
    nt_choose_file(widget, _("Import Measured Points"), filter, NULL, on_file_chosen);
}

/* The type */

static gboolean nt_tables_page_grab_focus(GtkWidget *widget)
{
    GtkWidget *plot = GTK_WIDGET(NT_TABLES_PAGE(widget)->plot);

    if (gtk_widget_get_mapped(plot))
        return gtk_widget_grab_focus(plot);
    return GTK_WIDGET_CLASS(nt_tables_page_parent_class)->grab_focus(widget);
}

static void nt_tables_page_unmap(GtkWidget *widget)
{
    stop_watching(NT_TABLES_PAGE(widget));
    GTK_WIDGET_CLASS(nt_tables_page_parent_class)->unmap(widget);
}

static void nt_tables_page_class_init(NtTablesPageClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    NtPageClass *page_class = NT_PAGE_CLASS(klass);

    page_class->needs_config = TRUE;
    page_class->fits = fits;
    page_class->bind = bind_subject;
    page_class->unbind = unbind;
    page_class->refresh = refresh;
    page_class->reveal = reveal;
    widget_class->grab_focus = nt_tables_page_grab_focus;
    widget_class->unmap = nt_tables_page_unmap;

    gtk_widget_class_install_action(widget_class, "table.add", NULL, add_point);
    gtk_widget_class_install_action(widget_class, "table.remove", NULL, remove_point);
    gtk_widget_class_install_action(widget_class, "table.copy", NULL, copy_points);
    gtk_widget_class_install_action(widget_class, "table.paste", NULL, paste_points);
    gtk_widget_class_install_action(widget_class, "table.import", NULL, import_points);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_c, GDK_CONTROL_MASK, "table.copy",
                                        NULL);

    g_type_ensure(NT_TYPE_TABLE_TOOLBAR);
    g_type_ensure(NT_TYPE_CURVE_PLOT);
    g_type_ensure(NT_TYPE_POINT_GRID);
    gtk_widget_class_set_template_from_resource(widget_class, NT_UI_PATH "tables-page.ui");
    gtk_widget_class_bind_template_child(widget_class, NtTablesPage, toolbar);
    gtk_widget_class_bind_template_child(widget_class, NtTablesPage, play);
    gtk_widget_class_bind_template_child(widget_class, NtTablesPage, views);
    gtk_widget_class_bind_template_child(widget_class, NtTablesPage, plot);
    gtk_widget_class_bind_template_child(widget_class, NtTablesPage, grid);
    gtk_widget_class_bind_template_child(widget_class, NtTablesPage, empty_title);
    gtk_widget_class_bind_template_child(widget_class, NtTablesPage, empty_text);
    gtk_widget_class_bind_template_child(widget_class, NtTablesPage, use_source);
    gtk_widget_class_bind_template_child(widget_class, NtTablesPage, notice);
    gtk_widget_class_bind_template_child(widget_class, NtTablesPage, notice_icon);
    gtk_widget_class_bind_template_child(widget_class, NtTablesPage, notice_text);
    gtk_widget_class_bind_template_callback(widget_class, on_play_toggled);
    gtk_widget_class_bind_template_callback(widget_class, on_use_source);
}

static void nt_tables_page_init(NtTablesPage *self)
{
    GtkEventController *shortcuts = gtk_shortcut_controller_new();

    gtk_widget_init_template(GTK_WIDGET(self));

    /* Wherever the focus is, and ahead of entries, which get back what is only one line. */
    gtk_event_controller_set_propagation_phase(shortcuts, GTK_PHASE_CAPTURE);
    gtk_shortcut_controller_set_scope(GTK_SHORTCUT_CONTROLLER(shortcuts),
                                      GTK_SHORTCUT_SCOPE_GLOBAL);
    gtk_shortcut_controller_add_shortcut(
        GTK_SHORTCUT_CONTROLLER(shortcuts),
        gtk_shortcut_new(gtk_keyval_trigger_new(GDK_KEY_v, GDK_CONTROL_MASK),
                         gtk_named_action_new("table.paste")));
    gtk_widget_add_controller(GTK_WIDGET(self), shortcuts);
}
