#include "app/frames/frame-sender.h"

#include "app/widgets/shorthand.h"
#include "core/base/error.h"

#include <glib/gi18n.h>

#define MAX_STANDARD_ID 0x7FF
#define MAX_EXTENDED_ID 0x1FFFFFFF

struct _NtFrameSender {
    GtkBox parent_instance;

    NtWorkbench *workbench;

    GtkEditable *identifier;
    GtkEditable *bytes;
    GtkCheckButton *extended;
    GtkCheckButton *remote;
    GtkSpinButton *length;
    GtkStack *payload;
    GtkLabel *meaning;
    GtkWidget *send_button;
};

G_DEFINE_FINAL_TYPE(NtFrameSender, nt_frame_sender, GTK_TYPE_BOX)

static gboolean refuse(GError **error, const char *message)
{
    g_set_error_literal(error, NT_ERROR, NT_ERROR_SYNTAX, message);
    return FALSE;
}

/* Takes away the 0x or h that some write. */
static const char *strip_radix(char *word)
{
    gsize length = strlen(word);

    if (g_ascii_strncasecmp(word, "0x", 2) == 0)
        return word + 2;
    if (length > 1 && g_ascii_tolower(word[length - 1]) == 'h')
        word[length - 1] = '\0';
    return word;
}

static gboolean parse_identifier(const char *typed, NtFrame *frame, GError **error)
{
    g_autofree char *text = g_strstrip(g_strdup(typed));
    guint64 id = 0;

    if (!g_ascii_string_to_unsigned(strip_radix(text), 16, 0, MAX_EXTENDED_ID, &id, NULL))
        return refuse(error, _("Give the identifier in hexadecimal, such as 205."));
    if (id > MAX_STANDARD_ID && !(frame->flags & NT_FRAME_EXTENDED))
        return refuse(error, _("An identifier above 7FF needs 29 bits."));
    frame->id = (guint32)id;
    return TRUE;
}

static gboolean parse_bytes(const char *typed, NtFrame *frame, GError **error)
{
    g_auto(GStrv) words = g_strsplit_set(typed, " \t,.", -1);

    for (char **word = words; *word != NULL; word++) {
        const char *digits = strip_radix(*word);
        gsize length = strlen(digits);

        if (strspn(digits, "0123456789abcdefABCDEF") != length || length % 2 != 0 ||
            (length == 0 && **word != '\0'))
            return refuse(error, _("Give each byte as two hexadecimal digits, such as 01 7F."));
        if (frame->length + length / 2 > NT_FRAME_MAX_LENGTH)
            return refuse(error, _("A frame holds at most 8 bytes."));
        for (gsize i = 0; i < length; i += 2)
            frame->data[frame->length++] =
                g_ascii_xdigit_value(digits[i]) * 16 + g_ascii_xdigit_value(digits[i + 1]);
    }
    return TRUE;
}

static gboolean read_frame(NtFrameSender *self, NtFrame *frame, GError **error)
{
    *frame =
        (NtFrame){.flags = gtk_check_button_get_active(self->extended) ? NT_FRAME_EXTENDED : 0};
    if (!parse_identifier(gtk_editable_get_text(self->identifier), frame, error))
        return FALSE;
    if (!gtk_check_button_get_active(self->remote))
        return parse_bytes(gtk_editable_get_text(self->bytes), frame, error);

    frame->flags |= NT_FRAME_REMOTE;
    frame->length = gtk_spin_button_get_value_as_int(self->length);
    return TRUE;
}

static void tell(NtFrameSender *self, const char *text, gboolean is_problem)
{
    nt_label_update(self->meaning, text);
    nt_widget_set_class(self->meaning, "error", is_problem);
}

/* Says what the frame would mean, so that a slip shows before it is on the bus. */
static void on_changed(NtFrameSender *self)
{
    NtMonitor *monitor = self->workbench != NULL ? nt_workbench_get_monitor(self->workbench) : NULL;
    g_autoptr(GString) words = g_string_new(NULL);
    g_autoptr(GError) error = NULL;
    NtFrame frame;

    if (monitor == NULL)
        return;
    gtk_stack_set_visible_child_name(
        self->payload, gtk_check_button_get_active(self->remote) ? "length" : "bytes");
    if (read_frame(self, &frame, &error))
        nt_monitor_describe_frame(monitor, &frame, words);
    tell(self, error != NULL ? error->message : words->str,
         error != NULL && *gtk_editable_get_text(self->identifier) != '\0');
    gtk_widget_set_sensitive(self->send_button, error == NULL);
}

static void on_send(NtFrameSender *self)
{
    NtSession *session = nt_workbench_get_session(self->workbench);
    g_autoptr(GError) error = NULL;
    NtFrame frame;

    if (session != NULL && (!read_frame(self, &frame, &error) ||
                            !nt_client_send_frame(nt_session_get_client(session), &frame, &error)))
        tell(self, error->message, TRUE);
}

void nt_frame_sender_set_workbench(NtFrameSender *self, NtWorkbench *workbench)
{
    self->workbench = g_object_ref(workbench);
}

static void nt_frame_sender_finalize(GObject *object)
{
    g_clear_object(&NT_FRAME_SENDER(object)->workbench);
    G_OBJECT_CLASS(nt_frame_sender_parent_class)->finalize(object);
}

static void nt_frame_sender_class_init(NtFrameSenderClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = nt_frame_sender_finalize;
    gtk_widget_class_set_template_from_resource(widget_class, NT_UI_PATH "frame-sender.ui");
    gtk_widget_class_bind_template_child(widget_class, NtFrameSender, identifier);
    gtk_widget_class_bind_template_child(widget_class, NtFrameSender, bytes);
    gtk_widget_class_bind_template_child(widget_class, NtFrameSender, extended);
    gtk_widget_class_bind_template_child(widget_class, NtFrameSender, remote);
    gtk_widget_class_bind_template_child(widget_class, NtFrameSender, length);
    gtk_widget_class_bind_template_child(widget_class, NtFrameSender, payload);
    gtk_widget_class_bind_template_child(widget_class, NtFrameSender, meaning);
    gtk_widget_class_bind_template_child(widget_class, NtFrameSender, send_button);
    gtk_widget_class_bind_template_callback(widget_class, on_changed);
    gtk_widget_class_bind_template_callback(widget_class, on_send);
}

static void nt_frame_sender_init(NtFrameSender *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    g_signal_connect(self, "map", G_CALLBACK(on_changed), NULL);
}
