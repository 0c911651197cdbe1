#include "app/tables/point-grid.h"

#include "app/widgets/place-mark.h"
#include "app/widgets/shorthand.h"
#include "app/widgets/value-field.h"

#include <glib/gi18n.h>

#define NUMBER_WIDTH 22

/* In the order of the list. */
static const NtResponse responses[] = {NT_RESPONSE_RAMP, NT_RESPONSE_JUMP, NT_RESPONSE_IGNORE};

typedef struct {
    NtPointGrid *grid;
    guint point;
    GtkWidget *box;
    NtValueField *x;
    NtValueField *y;
    GtkDropDown *segment; /* the first row has none */
    GtkWidget *mark;
} Row;

struct _NtPointGrid {
    AdwBin parent_instance;

    NtTableEditor *editor;
    NtSubject *subject;
    gboolean updating;
    guint shown_number;
    guint shown_selected;
    Row rows[NT_TABLE_POINTS];

    GtkLabel *x_heading;
    GtkScrolledWindow *scroller;
    GtkBox *list;
};

G_DEFINE_FINAL_TYPE(NtPointGrid, nt_point_grid, ADW_TYPE_BIN)

/* Showing */

static void show_tooltip(NtPointGrid *self, gpointer widget, NtAddress address)
{
    NtValue *value = nt_config_get(nt_table_editor_get_config(self->editor), address);
    g_autofree char *raw = value != NULL ? nt_value_to_string(value) : g_strdup("–");
    g_autofree char *text =
        g_strdup_printf(_("Object %04X:%02X, raw value %s"), NT_ADDRESS_ARGS(address), raw);

    nt_widget_update_tooltip(widget, address != 0 ? text : NULL);
}

static void show_field(NtPointGrid *self, NtValueField *field, NtAddress address,
                       const NtQuantity *quantity)
{
    NtConfig *config = nt_table_editor_get_config(self->editor);
    NtMeaning meaning;

    nt_config_describe(config, address, &meaning);
    meaning.quantity = *quantity;
    nt_value_field_show(field, &meaning, nt_config_get(config, address));
    show_tooltip(self, field, address);
}

/* The least settled of the places of a point's three objects. */
static NtPlace find_place(NtPointGrid *self, const NtTableLayout *objects, guint point)
{
    const NtAddress addresses[] = {objects->x[point], objects->y[point], objects->response[point]};
    NtPlace place = NT_PLACE_FOUND;

    for (guint i = 0; i < G_N_ELEMENTS(addresses); i++) {
        NtPlace own =
            addresses[i] != 0 ? nt_subject_get_place(self->subject, addresses[i]) : NT_PLACE_FOUND;

        if (own != NT_PLACE_FOUND && (place == NT_PLACE_FOUND || own < place))
            place = own;
    }
    return place;
}

static void show_row(NtPointGrid *self, Row *row)
{
    const NtTableLayout *objects = nt_table_editor_get_objects(self->editor);
    const NtCurve *curve = nt_table_editor_get_curve(self->editor);
    guint point = row->point;

    gtk_widget_set_visible(row->box, point < curve->capacity);
    if (point >= curve->capacity)
        return;

    show_field(self, row->x, objects->x[point], &curve->x_quantity);
    show_field(self, row->y, objects->y[point], &curve->y_quantity);
    for (guint i = 0; row->segment != NULL && i < G_N_ELEMENTS(responses); i++) {
        if (responses[i] == curve->table.response[point])
            gtk_drop_down_set_selected(row->segment, i);
    }
    if (row->segment != NULL)
        show_tooltip(self, row->segment, objects->response[point]);
    nt_place_mark_set(row->mark, find_place(self, objects, point),
                      nt_subject_get_file(self->subject) != NULL);
    nt_widget_set_class(row->box, "ignored", point >= nt_curve_count(curve));
    nt_widget_set_class(row->box, "current", point == nt_table_editor_get_selected(self->editor));
}

static void show_x_heading(NtPointGrid *self)
{
    const NtTableLayout *objects = nt_table_editor_get_objects(self->editor);
    const char *heading = "X";
    const char *help = NULL;

    if (nt_curve_is_timed(nt_table_editor_get_curve(self->editor))) {
        gboolean gaps = objects->time_base == NT_TIME_SINCE_PREVIOUS;

        heading = gaps ? _("Takes") : _("Time");
        help = gaps ? _("The time since the previous point.") : _("The time since the start.");
    }

    g_autofree char *tooltip =
        help != NULL && objects->time_base_assumed
            ? g_strdup_printf(_("%s That is assumed: the device’s manual does not say."), help)
            : g_strdup(help);

    nt_label_update(self->x_heading, heading);
    nt_widget_update_tooltip(self->x_heading, tooltip);
}

static void scroll_to(NtPointGrid *self, const Row *row)
{
    graphene_rect_t bounds;

    if (gtk_widget_compute_bounds(row->box, GTK_WIDGET(self->list), &bounds))
        gtk_adjustment_clamp_page(gtk_scrolled_window_get_vadjustment(self->scroller),
                                  bounds.origin.y, bounds.origin.y + bounds.size.height);
}

void nt_point_grid_refresh(NtPointGrid *self)
{
    guint number = nt_table_editor_get_number(self->editor);
    guint selected = nt_table_editor_get_selected(self->editor);
    gboolean has_problem = nt_table_editor_get_problem(self->editor) != NULL;

    self->updating = TRUE;
    for (guint i = 0; i < NT_TABLE_POINTS; i++) {
        Row *row = &self->rows[i];

        /* Text that was refused goes when its reason does, unless it is being corrected. */
        if (number != self->shown_number ||
            (!has_problem &&
             !(gtk_widget_get_state_flags(row->box) & GTK_STATE_FLAG_FOCUS_WITHIN))) {
            nt_value_field_reset(row->x);
            nt_value_field_reset(row->y);
        }
        show_row(self, row);
    }
    self->updating = FALSE;

    show_x_heading(self);
    if (selected != self->shown_selected)
        scroll_to(self, &self->rows[selected]);
    self->shown_number = number;
    self->shown_selected = selected;
}

void nt_point_grid_set_editor(NtPointGrid *self, NtTableEditor *editor, NtSubject *subject)
{
    self->editor = editor;
    self->subject = subject;
    self->shown_number = 0;
}

/* Editing */

/* Text that was typed for one table must not land in the next. */
static gboolean is_current(const NtPointGrid *self)
{
    return self->editor != NULL && !self->updating &&
           self->shown_number == nt_table_editor_get_number(self->editor);
}

static void on_entered(NtValueField *field, NtValue *value, Row *row)
{
    NtTableEditor *editor = row->grid->editor;

    if (!is_current(row->grid))
        return;

    const NtTableLayout *objects = nt_table_editor_get_objects(editor);
    NtCurve curve = *nt_table_editor_get_curve(editor);
    g_autofree char *label = g_strdup_printf(_("Move point %u"), row->point + 1);
    NtMeaning meaning;

    nt_config_describe(nt_table_editor_get_config(editor),
                       field == row->x ? objects->x[row->point] : objects->y[row->point], &meaning);

    double raw = nt_meaning_get_raw(&meaning, value);

    if (field == row->x)
        nt_curve_set_x(&curve, row->point, (gint32)CLAMP(raw, G_MININT32, G_MAXINT32));
    else
        curve.table.y[row->point] = (gint16)CLAMP(raw, G_MININT16, G_MAXINT16);
    if (!nt_table_editor_apply(editor, &curve, label)) {
        g_autofree char *problem = g_strdup(nt_table_editor_get_problem(editor));

        nt_value_field_refuse(field, problem);
    }
}

static void on_refused(Row *row, const char *message)
{
    if (is_current(row->grid))
        nt_table_editor_set_problem(row->grid->editor, message);
}

static void on_segment_chosen(Row *row)
{
    if (is_current(row->grid))
        nt_table_editor_set_response(row->grid->editor, row->point,
                                     responses[gtk_drop_down_get_selected(row->segment)]);
}

static void on_row_entered(Row *row)
{
    if (is_current(row->grid))
        nt_table_editor_select(row->grid->editor, row->point);
}

/* Up and Down stay in their column, as in a spreadsheet. Escape also takes back a refusal. */
static gboolean on_field_key(GtkEventController *keys, guint key, guint code, GdkModifierType state,
                             Row *row)
{
    NtPointGrid *self = row->grid;
    gboolean is_x = gtk_event_controller_get_widget(keys) == GTK_WIDGET(row->x);
    int point = (int)row->point + (key == GDK_KEY_Down) - (key == GDK_KEY_Up);

    if (key == GDK_KEY_Escape && is_current(self))
        nt_table_editor_set_problem(self->editor, NULL);
    if (point == (int)row->point || point < 0 || point >= NT_TABLE_POINTS ||
        !gtk_widget_get_visible(self->rows[point].box))
        return FALSE;
    return gtk_widget_grab_focus(GTK_WIDGET(is_x ? self->rows[point].x : self->rows[point].y));
}

/* Building */

static NtValueField *add_field(Row *row, GtkBox *cells, const char *column)
{
    g_autofree char *name = g_strdup_printf("%s%u", column, row->point + 1);
    GtkWidget *field = g_object_new(NT_TYPE_VALUE_FIELD, "name", name, NULL);
    GtkEventController *keys = gtk_event_controller_key_new();

    gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
    g_signal_connect(keys, "key-pressed", G_CALLBACK(on_field_key), row);
    gtk_widget_add_controller(field, keys);
    g_signal_connect(field, "entered", G_CALLBACK(on_entered), row);
    g_signal_connect_swapped(field, "refused", G_CALLBACK(on_refused), row);
    gtk_box_append(cells, field);
    return NT_VALUE_FIELD(field);
}

static GtkWidget *make_segment(Row *row)
{
    if (row->point == 0)
        return adw_bin_new();

    const char *names[G_N_ELEMENTS(responses) + 1] = {NULL};
    g_autofree char *name = g_strdup_printf("segment%u", row->point + 1);
    g_autofree char *label = g_strdup_printf(_("Segment to point %u"), row->point + 1);

    for (guint i = 0; i < G_N_ELEMENTS(responses); i++)
        names[i] = nt_response_name(responses[i]);
    row->segment = GTK_DROP_DOWN(gtk_drop_down_new_from_strings(names));
    gtk_widget_set_name(GTK_WIDGET(row->segment), name);
    nt_drop_down_ellipsize(row->segment);
    nt_widget_set_accessible_name(row->segment, label);
    g_signal_connect_swapped(row->segment, "notify::selected", G_CALLBACK(on_segment_chosen), row);
    return GTK_WIDGET(row->segment);
}

static void build_row(NtPointGrid *self, guint point)
{
    Row *row = &self->rows[point];
    g_autofree char *text = g_strdup_printf("%u", point + 1);
    GtkWidget *number = nt_label_new(text, "dim-label numeric");
    GtkBox *cells = g_object_new(GTK_TYPE_BOX, "homogeneous", TRUE, "hexpand", TRUE, NULL);
    GtkEventController *focus = gtk_event_controller_focus_new();

    *row = (Row){self, point, .box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 2)};
    g_object_set(number, "width-request", NUMBER_WIDTH, "xalign", 1.0F, NULL);
    gtk_widget_add_css_class(row->box, "point-row");
    gtk_box_append(GTK_BOX(row->box), number);
    row->x = add_field(row, cells, "x");
    row->y = add_field(row, cells, "y");
    gtk_box_append(cells, make_segment(row));
    gtk_box_append(GTK_BOX(row->box), GTK_WIDGET(cells));
    row->mark = nt_place_mark_new();
    gtk_box_append(GTK_BOX(row->box), row->mark);

    g_signal_connect_swapped(focus, "enter", G_CALLBACK(on_row_entered), row);
    gtk_widget_add_controller(row->box, focus);
    gtk_box_append(self->list, row->box);
}

static void nt_point_grid_class_init(NtPointGridClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    gtk_widget_class_set_template_from_resource(widget_class, NT_UI_PATH "table-grid.ui");
    gtk_widget_class_bind_template_child(widget_class, NtPointGrid, x_heading);
    gtk_widget_class_bind_template_child(widget_class, NtPointGrid, scroller);
    gtk_widget_class_bind_template_child(widget_class, NtPointGrid, list);
}

static void nt_point_grid_init(NtPointGrid *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    for (guint i = 0; i < NT_TABLE_POINTS; i++)
        build_row(self, i);
}
