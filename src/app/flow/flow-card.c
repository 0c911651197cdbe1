#include "app/flow/flow-card.h"

#include "app/flow/flow-graph.h"
#include "app/plot/plot-theme.h"
#include "app/widgets/shorthand.h"

#include <glib/gi18n.h>

#define PASSAGE_HEIGHT 10
#define ARROW_SIZE 6.0

struct _NtFlowCard {
    NtPage parent_instance;

    NtFlowGraph *graph;
    GPtrArray *widgets; /* one for each node of the graph */

    GtkWidget *tables_button;
    GtkWidget *logic_button;
    GtkOverlay *overlay;
    GtkDrawingArea *wires;
    GtkBox *columns;
};

G_DEFINE_FINAL_TYPE(NtFlowCard, nt_flow_card, NT_TYPE_PAGE)

static const NtFlowNode *node_at(NtFlowCard *self, guint position)
{
    return &g_array_index(self->graph->nodes, NtFlowNode, position);
}

/* Wires */

static void draw_wire(cairo_t *cr, const graphene_rect_t *from, const graphene_rect_t *to,
                      gboolean is_passage)
{
    double x0 = from->origin.x + from->size.width;
    double y0 = from->origin.y + from->size.height / 2;
    double x1 = to->origin.x - (is_passage ? 0 : ARROW_SIZE);
    double y1 = to->origin.y + to->size.height / 2;
    double reach = MAX(30, ABS(x1 - x0) / 2);
    const double dash = 4;

    /* A wire that leads back carries the previous step's value. */
    cairo_set_dash(cr, &dash, x1 < x0 ? 1 : 0, 0);
    cairo_move_to(cr, x0, y0);
    cairo_curve_to(cr, x0 + reach, y0, x1 - reach, y1, x1, y1);
    if (is_passage)
        cairo_rel_line_to(cr, to->size.width, 0);
    cairo_stroke(cr);
    if (is_passage)
        return;

    cairo_move_to(cr, x1 + ARROW_SIZE, y1);
    cairo_line_to(cr, x1 - 1, y1 - ARROW_SIZE * 0.7);
    cairo_line_to(cr, x1 - 1, y1 + ARROW_SIZE * 0.7);
    cairo_fill(cr);
}

static void draw_wires(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
    NtFlowCard *self = data;
    const GdkRGBA *color = &nt_plot_theme_get_current()->dim_text;

    cairo_push_group(cr);
    cairo_set_source_rgb(cr, color->red, color->green, color->blue);
    cairo_set_line_width(cr, 1.5);
    for (guint i = 0; self->graph != NULL && i < self->graph->edges->len; i++) {
        const NtFlowEdge *edge = &g_array_index(self->graph->edges, NtFlowEdge, i);
        graphene_rect_t from;
        graphene_rect_t to;

        if (gtk_widget_compute_bounds(self->widgets->pdata[edge->from], GTK_WIDGET(area), &from) &&
            gtk_widget_compute_bounds(self->widgets->pdata[edge->to], GTK_WIDGET(area), &to))
            draw_wire(cr, &from, &to, node_at(self, edge->to)->kind == NT_FLOW_PASSAGE);
    }
    cairo_pop_group_to_source(cr);
    cairo_paint_with_alpha(cr, 0.8 * color->alpha);
}

/* Blocks */

static GVariant *editor_of(const NtFlowNode *node, const NtLayout *layout)
{
    if (node->kind == NT_FLOW_PDO)
        return g_variant_new("(su)", "pdos", node->pdo);

    switch (node->source.kind) {
    case NT_SOURCE_INPUT:
        return g_variant_new("(su)", "inputs", node->source.number);
    case NT_SOURCE_TABLE:
        return g_variant_new("(su)", "tables", node->source.number);
    case NT_SOURCE_LOGIC:
        return g_variant_new("(su)", "logic", node->source.number);
    default:
        return g_variant_new("(su)", "objects", nt_layout_get_value_address(layout, node->source));
    }
}

static GtkWidget *node_widget_new(const NtFlowNode *node, const NtLayout *layout)
{
    if (node->kind == NT_FLOW_PASSAGE)
        return g_object_new(ADW_TYPE_BIN, "height-request", PASSAGE_HEIGHT, NULL);

    gboolean is_pdo = node->kind == NT_FLOW_PDO;
    g_autofree char *name =
        is_pdo ? g_strdup_printf("TPDO %u", node->pdo) : nt_source_name(node->source);
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8);
    GtkWidget *value = nt_label_new(NULL, is_pdo ? "numeric body dim-label" : "numeric");
    GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "child", box, NULL);

    g_object_set(value, "hexpand", TRUE, "xalign", 1.0, "width-chars", is_pdo ? 4 : 8, NULL);
    if (is_pdo)
        nt_label_printf(value, "%03Xh", node->identifier);
    gtk_box_append(GTK_BOX(box), nt_label_new(name, "body"));
    gtk_box_append(GTK_BOX(box), value);

    gtk_widget_add_css_class(button, "flow-block");
    nt_widget_set_accessible_name(button, name);
    gtk_actionable_set_action_target_value(GTK_ACTIONABLE(button), editor_of(node, layout));
    gtk_actionable_set_action_name(GTK_ACTIONABLE(button), "win.reveal");
    return button;
}

static void build(NtFlowCard *self, const NtLayout *layout)
{
    g_autofree GtkBox **columns = g_new(GtkBox *, self->graph->n_columns);

    nt_box_clear(self->columns);
    g_ptr_array_set_size(self->widgets, 0);
    for (guint i = 0; i < self->graph->n_columns; i++) {
        columns[i] = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing",
                                  6, "valign", GTK_ALIGN_CENTER, NULL);
        gtk_box_append(self->columns, GTK_WIDGET(columns[i]));
    }
    for (guint i = 0; i < self->graph->nodes->len; i++) {
        const NtFlowNode *node = node_at(self, i);
        GtkWidget *widget = node_widget_new(node, layout);

        /* What crosses a column is mostly the input on its way to the first PDO, which is on top.
         */
        if (node->kind == NT_FLOW_PASSAGE && node->source.kind == NT_SOURCE_INPUT)
            gtk_box_prepend(columns[node->column], widget);
        else
            gtk_box_append(columns[node->column], widget);
        g_ptr_array_add(self->widgets, widget);
    }
    gtk_widget_queue_draw(GTK_WIDGET(self->wires));
}

static void show_values(NtPage *page)
{
    NtFlowCard *self = NT_FLOW_CARD(page);
    NtTuner *tuner = nt_subject_get_tuner(nt_page_get_subject(page));

    for (guint i = 0; i < self->graph->nodes->len; i++) {
        if (node_at(self, i)->kind != NT_FLOW_BLOCK)
            continue;

        g_autofree char *text = nt_tuner_format(tuner, node_at(self, i)->source);
        nt_label_update(gtk_widget_get_last_child(gtk_button_get_child(self->widgets->pdata[i])),
                        text);
    }
}

static gboolean has_none(NtFlowCard *self, const NtLayout *layout, NtSourceKind kind)
{
    for (guint i = 0; i < self->graph->nodes->len; i++)
        if (node_at(self, i)->source.kind == kind)
            return FALSE;
    return nt_layout_count(layout, kind) > 0;
}

static void refresh(NtPage *page)
{
    NtFlowCard *self = NT_FLOW_CARD(page);
    NtLayout *layout = nt_subject_get_layout(nt_page_get_subject(page));
    g_autoptr(NtFlowGraph) graph = nt_flow_graph_new(nt_page_get_subject(page));

    if (self->graph == NULL || !nt_flow_graph_equal(graph, self->graph)) {
        g_clear_pointer(&self->graph, nt_flow_graph_free);
        self->graph = g_steal_pointer(&graph);
        build(self, layout);
    }
    gtk_widget_set_visible(self->tables_button, has_none(self, layout, NT_SOURCE_TABLE));
    gtk_widget_set_visible(self->logic_button, has_none(self, layout, NT_SOURCE_LOGIC));
    show_values(page);
}

static gboolean fits(NtSubject *subject)
{
    NtLayout *layout = nt_subject_get_layout(subject);
    return layout != NULL && nt_layout_count(layout, NT_SOURCE_TABLE) > 0;
}

static void unbind(NtPage *page)
{
    g_clear_pointer(&NT_FLOW_CARD(page)->graph, nt_flow_graph_free);
}

static void nt_flow_card_finalize(GObject *object)
{
    g_ptr_array_unref(NT_FLOW_CARD(object)->widgets);
    G_OBJECT_CLASS(nt_flow_card_parent_class)->finalize(object);
}

static void nt_flow_card_class_init(NtFlowCardClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = nt_flow_card_finalize;
    NT_PAGE_CLASS(klass)->needs_config = TRUE;
    NT_PAGE_CLASS(klass)->fits = fits;
    NT_PAGE_CLASS(klass)->unbind = unbind;
    NT_PAGE_CLASS(klass)->refresh = refresh;
    NT_PAGE_CLASS(klass)->tick = show_values;

    gtk_widget_class_set_template_from_resource(widget_class, NT_UI_PATH "flow-card.ui");
    gtk_widget_class_bind_template_child(widget_class, NtFlowCard, tables_button);
    gtk_widget_class_bind_template_child(widget_class, NtFlowCard, logic_button);
    gtk_widget_class_bind_template_child(widget_class, NtFlowCard, overlay);
    gtk_widget_class_bind_template_child(widget_class, NtFlowCard, wires);
    gtk_widget_class_bind_template_child(widget_class, NtFlowCard, columns);
}

static void nt_flow_card_init(NtFlowCard *self)
{
    self->widgets = g_ptr_array_new();
    gtk_widget_init_template(GTK_WIDGET(self));
    gtk_overlay_set_measure_overlay(self->overlay, GTK_WIDGET(self->columns), TRUE);
    gtk_drawing_area_set_draw_func(self->wires, draw_wires, self, NULL);
    nt_plot_theme_watch(GTK_WIDGET(self->wires));
}
