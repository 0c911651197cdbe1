#include "app/compare/curve-card.h"

#include "app/compare/curve-overlay.h"
#include "app/widgets/shorthand.h"

#include <glib/gi18n.h>

struct _NtCurveCard {
    GtkBox parent_instance;

    NtOverlayCurve curves[2];
    NtAddress address;

    GtkLabel *title;
    GtkWidget *to_left;
    GtkWidget *to_right;
    GtkDrawingArea *plot;
};

G_DEFINE_FINAL_TYPE(NtCurveCard, nt_curve_card, GTK_TYPE_BOX)

static void draw(GtkDrawingArea *plot, cairo_t *cr, int width, int height, gpointer data)
{
    g_autoptr(NtPlotText) text = nt_plot_text_new(gtk_widget_get_pango_context(GTK_WIDGET(plot)));

    nt_overlay_draw(cr, text, nt_plot_theme_get_current(), NT_CURVE_CARD(data)->curves, width,
                    height);
}

static void on_arrow_clicked(NtCurveCard *self, GtkWidget *button)
{
    gtk_widget_activate_action(button, "compare.take-block", "(ub)", self->address,
                               button == self->to_left);
}

static void set_up_arrow(GtkWidget *button, const char *description, gboolean sensitive)
{
    gtk_widget_set_tooltip_text(button, description);
    nt_widget_set_accessible_name(button, description);
    gtk_widget_set_sensitive(button, sensitive);
}

GtkWidget *nt_curve_card_new(NtConfig *const sides[2], guint table, NtAddress address,
                             NtArrows arrows)
{
    NtOverlayCurve left;
    NtOverlayCurve right;

    if (!nt_overlay_curve_load(&left, sides[0], table) ||
        !nt_overlay_curve_load(&right, sides[1], table))
        return NULL;

    NtCurveCard *self = g_object_new(NT_TYPE_CURVE_CARD, NULL);
    g_autofree char *name = nt_source_name((NtSource){NT_SOURCE_TABLE, table});
    g_autofree char *to_left = g_strdup_printf(_("Take all of %s to the left"), name);
    g_autofree char *to_right = g_strdup_printf(_("Take all of %s to the right"), name);
    g_autofree char *description = g_strdup_printf(_("Both curves of %s"), name);

    self->curves[0] = left;
    self->curves[1] = right;
    self->address = address;
    nt_label_update(self->title, name);
    set_up_arrow(self->to_left, to_left, (arrows & NT_ARROW_LEFT) != 0);
    set_up_arrow(self->to_right, to_right, (arrows & NT_ARROW_RIGHT) != 0);
    nt_widget_set_accessible_name(self->plot, description);
    return GTK_WIDGET(self);
}

static void nt_curve_card_class_init(NtCurveCardClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    gtk_widget_class_set_template_from_resource(widget_class, NT_UI_PATH "curve-card.ui");
    gtk_widget_class_bind_template_child(widget_class, NtCurveCard, title);
    gtk_widget_class_bind_template_child(widget_class, NtCurveCard, to_left);
    gtk_widget_class_bind_template_child(widget_class, NtCurveCard, to_right);
    gtk_widget_class_bind_template_child(widget_class, NtCurveCard, plot);
    gtk_widget_class_bind_template_callback(widget_class, on_arrow_clicked);
}

static void nt_curve_card_init(NtCurveCard *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    gtk_drawing_area_set_draw_func(self->plot, draw, self, NULL);
    nt_plot_theme_watch(GTK_WIDGET(self->plot));
}
