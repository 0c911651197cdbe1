#include "app/trend/trend-span-picker.h"

#include <glib/gi18n-lib.h>

static const int preset_seconds[] = {1, 2, 5, 10, 30, 60, 120, 300, 900, 3600, 14400, 28800, 0};

#define N_PRESETS G_N_ELEMENTS(preset_seconds)

struct _NtTrendSpanPicker {
    AdwBin parent_instance;
    gint64 span_us;
    GtkDropDown *drop_down;
    GtkStringList *choices; /* the presets, then the present span if it is none of them */
    gboolean updating;
};

G_DEFINE_FINAL_TYPE(NtTrendSpanPicker, nt_trend_span_picker, ADW_TYPE_BIN)

static GParamSpec *span_property;

static char *format_span(gint64 span_us)
{
    if (span_us == 0)
        return g_strdup(C_("time span", "All"));

    gint64 unit_us = span_us >= G_TIME_SPAN_HOUR     ? G_TIME_SPAN_HOUR
                     : span_us >= G_TIME_SPAN_MINUTE ? G_TIME_SPAN_MINUTE
                     : span_us >= G_TIME_SPAN_SECOND ? G_TIME_SPAN_SECOND
                                                     : G_TIME_SPAN_MILLISECOND;
    const char *unit = unit_us == G_TIME_SPAN_HOUR     ? "h"
                       : unit_us == G_TIME_SPAN_MINUTE ? "min"
                       : unit_us == G_TIME_SPAN_SECOND ? "s"
                                                       : "ms";
    double count = (double)span_us / (double)unit_us;
    char number[G_ASCII_DTOSTR_BUF_SIZE];
    g_ascii_formatd(number, sizeof number, count < 10 ? "%.2g" : "%.0f", count);
    return g_strjoin(" ", number, unit, NULL);
}

static void set_span(NtTrendSpanPicker *self, gint64 span_us)
{
    if (span_us == self->span_us)
        return;
    self->span_us = span_us;

    guint position = 0;
    while (position < N_PRESETS && preset_seconds[position] * G_TIME_SPAN_SECOND != span_us)
        position++;
    g_autofree char *other = position == N_PRESETS ? format_span(span_us) : NULL;
    guint n_others = g_list_model_get_n_items(G_LIST_MODEL(self->choices)) - N_PRESETS;
    self->updating = TRUE;
    gtk_string_list_splice(self->choices, N_PRESETS, n_others, (const char *[]){other, NULL});
    gtk_drop_down_set_selected(self->drop_down, position);
    self->updating = FALSE;
    g_object_notify_by_pspec(G_OBJECT(self), span_property);
}

static void on_selected(NtTrendSpanPicker *self)
{
    guint position = gtk_drop_down_get_selected(self->drop_down);
    if (!self->updating && position < N_PRESETS)
        set_span(self, preset_seconds[position] * G_TIME_SPAN_SECOND);
}

static void nt_trend_span_picker_get_property(GObject *object, guint id, GValue *value,
                                              GParamSpec *pspec)
{
    g_value_set_int64(value, NT_TREND_SPAN_PICKER(object)->span_us);
}

static void nt_trend_span_picker_set_property(GObject *object, guint id, const GValue *value,
                                              GParamSpec *pspec)
{
    set_span(NT_TREND_SPAN_PICKER(object), g_value_get_int64(value));
}

static void nt_trend_span_picker_class_init(NtTrendSpanPickerClass *klass)
{
    GObjectClass *object_class = G_OBJECT_CLASS(klass);
    object_class->get_property = nt_trend_span_picker_get_property;
    object_class->set_property = nt_trend_span_picker_set_property;
    span_property =
        g_param_spec_int64("span", NULL, NULL, 0, G_MAXINT64, G_TIME_SPAN_SECOND,
                           G_PARAM_READWRITE | G_PARAM_EXPLICIT_NOTIFY | G_PARAM_STATIC_STRINGS);
    g_object_class_install_property(object_class, 1, span_property);
}

static void nt_trend_span_picker_init(NtTrendSpanPicker *self)
{
    self->span_us = preset_seconds[0] * G_TIME_SPAN_SECOND;
    self->choices = gtk_string_list_new(NULL);
    for (gsize i = 0; i < N_PRESETS; i++)
        gtk_string_list_take(self->choices, format_span(preset_seconds[i] * G_TIME_SPAN_SECOND));

    GtkWidget *drop_down = gtk_drop_down_new(G_LIST_MODEL(self->choices), NULL);
    self->drop_down = GTK_DROP_DOWN(drop_down);
    gtk_widget_set_tooltip_text(drop_down, _("Time Span"));
    gtk_accessible_update_property(GTK_ACCESSIBLE(drop_down), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                   _("Time Span"), -1);
    g_signal_connect_swapped(drop_down, "notify::selected", G_CALLBACK(on_selected), self);
    adw_bin_set_child(ADW_BIN(self), drop_down);
}
