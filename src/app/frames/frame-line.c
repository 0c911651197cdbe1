#include "app/frames/frame-line.h"

#include "app/widgets/shorthand.h"

#include <glib/gi18n.h>

/* Two digits and a space. */
#define BYTE_WIDTH 3

struct _NtFrameLine {
    GtkBox parent_instance;

    GtkLabel *time;
    GtkLabel *rate;
    GtkLabel *sent;
    GtkLabel *id;
    GtkLabel *data;
    GtkLabel *words;
    guint8 marked;
};

G_DEFINE_FINAL_TYPE(NtFrameLine, nt_frame_line, GTK_TYPE_BOX)

static char *format_data(const NtFrame *frame)
{
    GString *text = g_string_new(NULL);

    if (frame->flags & NT_FRAME_REMOTE) {
        g_string_printf(text, _("Remote, length %u"), frame->length);
        return g_string_free(text, FALSE);
    }
    for (guint i = 0; i < MIN(frame->length, NT_FRAME_MAX_LENGTH); i++)
        g_string_append_printf(text, "%s%02X", i > 0 ? " " : "", frame->data[i]);
    return g_string_free(text, FALSE);
}

static void mark_bytes(NtFrameLine *self, guint8 bytes)
{
    if (bytes == self->marked)
        return;

    g_autoptr(PangoAttrList) list = pango_attr_list_new();
    for (guint i = 0; i < NT_FRAME_MAX_LENGTH; i++) {
        if (!(bytes & 1U << i))
            continue;

        PangoAttribute *marks[] = {pango_attr_weight_new(PANGO_WEIGHT_BOLD),
                                   pango_attr_underline_new(PANGO_UNDERLINE_SINGLE)};
        for (gsize j = 0; j < G_N_ELEMENTS(marks); j++) {
            marks[j]->start_index = i * BYTE_WIDTH;
            marks[j]->end_index = (i + 1) * BYTE_WIDTH - 1;
            pango_attr_list_insert(list, marks[j]);
        }
    }
    self->marked = bytes;
    gtk_label_set_attributes(self->data, list);
}

static void show_content(NtFrameLine *self, NtMonitor *monitor, const NtStoredFrame *stored,
                         guint8 changed)
{
    const NtFrame *frame = &stored->frame;
    g_autofree char *data = format_data(frame);
    g_autoptr(GString) words = g_string_new(NULL);

    nt_monitor_describe_stored(monitor, stored, words);
    if (frame->flags & NT_FRAME_ERROR)
        nt_label_update(self->id, _("Error"));
    else
        nt_label_printf(self->id, frame->flags & NT_FRAME_EXTENDED ? "%08X" : "%03X", frame->id);
    nt_label_update(self->sent, frame->flags & NT_FRAME_SENT ? C_("frame", "sent") : "");
    nt_label_update(self->data, data);
    mark_bytes(self, frame->flags & NT_FRAME_REMOTE ? 0 : changed);
    nt_label_update(self->words, words->str);
    nt_widget_set_class(self->words, "error",
                        stored->service == NT_SERVICE_EMCY || frame->flags & NT_FRAME_ERROR);
}

void nt_frame_line_show_frame(NtFrameLine *self, NtMonitor *monitor, const NtStoredFrame *stored,
                              gint64 origin_us)
{
    gint64 time_us = stored->frame.time_us - origin_us;

    nt_label_printf(self->time, "%s%" G_GINT64_FORMAT ".%06d", time_us < 0 ? "−" : "",
                    ABS(time_us) / G_USEC_PER_SEC, (int)(ABS(time_us) % G_USEC_PER_SEC));
    gtk_widget_set_visible(GTK_WIDGET(self->rate), FALSE);
    show_content(self, monitor, stored, 0);
}

void nt_frame_line_show_identifier(NtFrameLine *self, NtMonitor *monitor,
                                   const NtIdentifierRow *row)
{
    nt_label_printf(self->time, "%" G_GUINT64_FORMAT, row->count);
    if (row->rate_hz > 0)
        nt_label_printf(self->rate, _("%.1f/s"), row->rate_hz);
    else
        nt_label_update(self->rate, "–");
    gtk_widget_set_visible(GTK_WIDGET(self->rate), TRUE);
    show_content(self, monitor, &row->last, row->changed_lately);
}

void nt_frame_line_show_titles(NtFrameLine *self, gboolean by_identifier)
{
    nt_label_update(self->time, by_identifier ? _("Count") : _("Time (s)"));
    nt_label_update(self->rate, _("Rate"));
    gtk_widget_set_visible(GTK_WIDGET(self->rate), by_identifier);
    nt_label_update(self->id, _("ID"));
    nt_label_update(self->data, _("Data"));
    nt_label_update(self->words, _("Meaning"));
}

static gboolean nt_frame_line_query_tooltip(GtkWidget *widget, int x, int y, gboolean by_keyboard,
                                            GtkTooltip *tooltip)
{
    GtkLabel *words = NT_FRAME_LINE(widget)->words;

    gtk_tooltip_set_text(tooltip, gtk_label_get_text(words));
    return pango_layout_is_ellipsized(gtk_label_get_layout(words));
}

static void nt_frame_line_class_init(NtFrameLineClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    widget_class->query_tooltip = nt_frame_line_query_tooltip;
    gtk_widget_class_set_css_name(widget_class, "frameline");
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_LIST_ITEM);
    gtk_widget_class_set_template_from_resource(widget_class, NT_UI_PATH "frame-line.ui");
    gtk_widget_class_bind_template_child(widget_class, NtFrameLine, time);
    gtk_widget_class_bind_template_child(widget_class, NtFrameLine, rate);
    gtk_widget_class_bind_template_child(widget_class, NtFrameLine, sent);
    gtk_widget_class_bind_template_child(widget_class, NtFrameLine, id);
    gtk_widget_class_bind_template_child(widget_class, NtFrameLine, data);
    gtk_widget_class_bind_template_child(widget_class, NtFrameLine, words);
}

static void nt_frame_line_init(NtFrameLine *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
