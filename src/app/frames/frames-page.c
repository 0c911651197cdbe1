#include "app/frames/frames-page.h"

#include "app/frames/frame-list.h"
#include "app/frames/frame-sender.h"
#include "app/widgets/shorthand.h"

#include <glib/gi18n.h>

#define REFRESH_MS 100

#define PDO_SERVICES (NT_SERVICE_BIT(NT_SERVICE_TPDO) | NT_SERVICE_BIT(NT_SERVICE_RPDO))
#define CYCLIC_SERVICES \
    (PDO_SERVICES | NT_SERVICE_BIT(NT_SERVICE_SYNC) | NT_SERVICE_BIT(NT_SERVICE_HEARTBEAT))
#define ALL_SERVICES (NT_SERVICE_BIT(NT_SERVICE_LSS + 1) - 1)

static const struct {
    const char *label;
    guint services;
} service_choices[] = {
    {N_("All Services"), 0},
    {N_("All but Cyclic"), ALL_SERVICES & ~CYCLIC_SERVICES},
    {"PDO", PDO_SERVICES},
    {"SDO", NT_SERVICE_BIT(NT_SERVICE_SDO_REQUEST) | NT_SERVICE_BIT(NT_SERVICE_SDO_REPLY)},
    {"EMCY", NT_SERVICE_BIT(NT_SERVICE_EMCY)},
    {"NMT", NT_SERVICE_BIT(NT_SERVICE_NMT)},
    {N_("Heartbeat"), NT_SERVICE_BIT(NT_SERVICE_HEARTBEAT)},
    {"SYNC, TIME", NT_SERVICE_BIT(NT_SERVICE_SYNC) | NT_SERVICE_BIT(NT_SERVICE_TIME)},
    {"LSS", NT_SERVICE_BIT(NT_SERVICE_LSS)},
    {N_("Errors and Others"), NT_SERVICE_BIT(NT_SERVICE_NONE)},
};

struct _NtFramesPage {
    AdwBin parent_instance;

    NtWorkbench *workbench;
    NtMonitor *monitor;
    NtFrameFilter filter;
    NtFrameSelection *selection; /* NULL while it lists identifiers */
    GArray *identifiers;         /* the NtIdentifierRow that pass */
    GByteArray *node_ids;        /* by position among the choices, from 0 for all */
    guint timer;
    gboolean is_setting_up;
    gint64 wanted_us; /* NT_NEVER for no moment to reveal */
    gint64 followed_us;

    GtkToggleButton *by_identifier;
    GtkDropDown *nodes;
    GtkDropDown *services;
    GtkCheckButton *join_sdo;
    GtkLabel *count;
    GtkWidget *follow_button;
    GtkWidget *eds_button;
    GMenu *eds_menu;
    GtkMenuButton *send_menu;
    NtFrameSender *sender;
    NtFrameLine *titles;
    GtkStack *stack;
    NtFrameList *list;
    AdwStatusPage *empty;
    GtkWidget *show_all_button;
};

G_DEFINE_FINAL_TYPE(NtFramesPage, nt_frames_page, ADW_TYPE_BIN)

static NtFrameStore *get_store(NtFramesPage *self)
{
    return nt_monitor_get_frames(self->monitor);
}

/* The list */

static void on_fill(NtFramesPage *self, NtFrameLine *line, guint position)
{
    NtStoredFrame stored;

    if (self->selection == NULL)
        nt_frame_line_show_identifier(line, self->monitor,
                                      &g_array_index(self->identifiers, NtIdentifierRow, position));
    else if (nt_frame_selection_get(self->selection, position, &stored))
        nt_frame_line_show_frame(line, self->monitor, &stored,
                                 nt_workbench_get_origin_us(self->workbench));
}

static void on_chosen(NtFramesPage *self, guint position)
{
    NtStoredFrame stored;

    if (self->selection == NULL)
        stored = g_array_index(self->identifiers, NtIdentifierRow, position).last;
    else if (!nt_frame_selection_get(self->selection, position, &stored))
        return;
    gtk_widget_activate_action(GTK_WIDGET(self), "win.reveal-time", "x", stored.frame.time_us);

    /* That comes back as a time, which other frames may have too. */
    self->wanted_us = NT_NEVER;
    self->followed_us = nt_monitor_get_now_us(self->monitor);
    nt_frame_list_select(self->list, position);
}

static void on_moved(NtFramesPage *self)
{
    gtk_widget_set_visible(self->follow_button,
                           self->selection != NULL && !nt_frame_list_is_following(self->list) &&
                               nt_workbench_get_session(self->workbench) != NULL);
}

static void on_follow_clicked(NtFramesPage *self)
{
    gtk_widget_grab_focus(GTK_WIDGET(self->list));
    nt_frame_list_follow(self->list);
}

static guint list_identifiers(NtFramesPage *self)
{
    g_array_set_size(self->identifiers, 0);
    for (guint i = 0; i < nt_frame_store_get_n_rows(get_store(self)); i++) {
        NtIdentifierRow row = nt_frame_store_get_row(get_store(self), i);
        if (nt_frame_filter_passes(&self->filter, &row.last))
            g_array_append_val(self->identifiers, row);
    }
    return self->identifiers->len;
}

static void show_count(NtFramesPage *self, guint count)
{
    guint64 n_dropped = nt_frame_store_get_first(get_store(self));
    gboolean has_frames = nt_frame_store_get_end(get_store(self)) > 0;

    if (self->selection == NULL)
        nt_label_printf(self->count, ngettext("%u identifier", "%u identifiers", count), count);
    else if (n_dropped > 0)
        nt_label_printf(self->count, ngettext("The last %u frame", "The last %u frames", count),
                        count);
    else
        nt_label_printf(self->count, ngettext("%u frame", "%u frames", count), count);

    gtk_stack_set_visible_child_name(self->stack, count > 0 ? "list" : "empty");
    adw_status_page_set_title(self->empty, has_frames ? _("No Frame Matches") : _("No Frames Yet"));
    adw_status_page_set_description(
        self->empty, has_frames ? NULL : _("Whatever passes on the bus is listed here."));
    gtk_widget_set_visible(self->show_all_button, has_frames);
}

static void reveal_wanted(NtFramesPage *self)
{
    guint64 after = nt_frame_store_find_time(get_store(self), self->wanted_us + 1);
    guint position = nt_frame_selection_find(self->selection, after);

    nt_frame_list_select(self->list, MAX(position, 1) - 1);
}

/* The choices */

static void list_nodes(NtFramesPage *self)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    guint selected = 0;

    g_byte_array_set_size(self->node_ids, 0);
    for (guint8 id = 0; id <= NT_NODE_ID_MAX; id++) {
        NtNode *node = id > 0 ? nt_monitor_find_node(self->monitor, id) : NULL;
        const char *name = node != NULL ? nt_node_get_name(node) : "";

        if (id > 0 && node == NULL && !nt_monitor_suspects_node(self->monitor, id))
            continue;

        g_autofree char *label = *name != '\0' ? g_strdup_printf(_("Node %u (%s)"), id, name)
                                               : g_strdup_printf(_("Node %u"), id);
        if (id == self->filter.node_id)
            selected = self->node_ids->len;
        g_strv_builder_add(builder, id > 0 ? label : _("All Nodes"));
        g_byte_array_append(self->node_ids, &id, 1);
    }

    g_auto(GStrv) labels = g_strv_builder_end(builder);
    self->is_setting_up = TRUE;
    nt_string_list_update(GTK_STRING_LIST(gtk_drop_down_get_model(self->nodes)),
                          (const char *const *)labels);
    gtk_drop_down_set_selected(self->nodes, selected);
    self->is_setting_up = FALSE;
}

static gboolean needs_eds(NtFramesPage *self, guint8 id)
{
    NtNode *node = nt_monitor_find_node(self->monitor, id);

    if (node == NULL)
        return nt_monitor_suspects_node(self->monitor, id);
    return nt_node_get_datasheet(node) == NULL && !nt_node_is_identifying(node);
}

static void list_undecoded(NtFramesPage *self)
{
    int count = 0;

    for (guint8 id = 1; id <= NT_NODE_ID_MAX; id++)
        count += needs_eds(self, id);
    gtk_widget_set_visible(self->eds_button, count > 0);
}

static void fill_eds_menu(GtkMenuButton *button, gpointer data)
{
    NtFramesPage *self = data;

    g_menu_remove_all(self->eds_menu);
    for (guint8 id = 1; id <= NT_NODE_ID_MAX; id++) {
        if (!needs_eds(self, id))
            continue;

        g_autofree char *label = g_strdup_printf(_("For Node %u…"), id);
        g_autofree char *action = g_strdup_printf("win.choose-eds-for(%u)", id);
        g_menu_append(self->eds_menu, label, action);
    }
}

static gboolean refresh(gpointer data)
{
    NtFramesPage *self = data;
    guint n_removed = 0;
    guint n_added = 0;

    if (self->selection != NULL)
        nt_frame_selection_update(self->selection, &n_removed, &n_added);

    guint count = self->selection != NULL ? nt_frame_selection_get_count(self->selection)
                                          : list_identifiers(self);
    nt_frame_list_update(self->list, count, n_removed);
    show_count(self, count);
    list_nodes(self);
    list_undecoded(self);

    gint64 now_us = nt_monitor_get_now_us(self->monitor);
    if (nt_workbench_get_recording(self->workbench) != NULL && now_us != self->followed_us)
        self->wanted_us = now_us;
    self->followed_us = now_us;
    if (self->wanted_us != NT_NEVER && self->selection != NULL) {
        reveal_wanted(self);
        self->wanted_us = NT_NEVER;
    }
    return G_SOURCE_CONTINUE;
}

static void update_timer(NtFramesPage *self)
{
    g_clear_handle_id(&self->timer, g_source_remove);
    if (self->monitor != NULL && gtk_widget_get_mapped(GTK_WIDGET(self))) {
        self->timer = g_timeout_add(REFRESH_MS, refresh, self);
        refresh(self);
    }
}

static void apply_filter(NtFramesPage *self)
{
    gboolean by_identifier = gtk_toggle_button_get_active(self->by_identifier);
    NtStoredFrame stored;

    /* The user stays at the same moment. */
    if (self->selection != NULL && !nt_frame_list_is_following(self->list) &&
        nt_frame_selection_get(self->selection, nt_frame_list_get_selected(self->list), &stored))
        self->wanted_us = stored.frame.time_us;

    self->filter.services = service_choices[gtk_drop_down_get_selected(self->services)].services;
    self->filter.join_sdo = gtk_check_button_get_active(self->join_sdo);
    g_clear_pointer(&self->selection, nt_frame_selection_free);
    if (self->monitor != NULL && !by_identifier)
        self->selection = nt_frame_selection_new(get_store(self), &self->filter);

    gtk_widget_set_sensitive(GTK_WIDGET(self->join_sdo), !by_identifier);
    nt_frame_line_show_titles(self->titles, by_identifier);
    nt_frame_list_reset(self->list, 0,
                        !by_identifier && nt_workbench_get_session(self->workbench) != NULL);
    self->followed_us = NT_NEVER;
    on_moved(self);
    update_timer(self);
}

static void on_filter_changed(NtFramesPage *self)
{
    guint position = gtk_drop_down_get_selected(self->nodes);

    if (self->is_setting_up || self->monitor == NULL)
        return;
    self->filter.node_id = position < self->node_ids->len ? self->node_ids->data[position] : 0;
    apply_filter(self);
}

static void on_show_all_clicked(NtFramesPage *self)
{
    gtk_drop_down_set_selected(self->nodes, 0);
    gtk_drop_down_set_selected(self->services, 0);
}

void nt_frames_page_reveal_time(NtFramesPage *self, gint64 time_us)
{
    self->wanted_us = time_us;
    if (self->timer != 0)
        refresh(self);
}

static void on_session_changed(NtFramesPage *self)
{
    NtSession *session = nt_workbench_get_session(self->workbench);
    gboolean can_send = session != NULL && !nt_session_is_listen_only(session);

    g_clear_pointer(&self->selection, nt_frame_selection_free);
    g_set_object(&self->monitor, nt_workbench_get_monitor(self->workbench));
    self->wanted_us = NT_NEVER;
    self->filter.node_id = 0;
    gtk_menu_button_popdown(self->send_menu);
    gtk_widget_set_visible(GTK_WIDGET(self->send_menu), session != NULL);
    gtk_widget_set_sensitive(GTK_WIDGET(self->send_menu), can_send);
    nt_widget_update_tooltip(self->send_menu, can_send ? _("Send a Raw Frame")
                                                       : _("Nothing is sent in listen-only"));
    apply_filter(self);
}

/* The type */

void nt_frames_page_set_workbench(NtFramesPage *self, NtWorkbench *workbench)
{
    self->workbench = g_object_ref(workbench);
    nt_frame_sender_set_workbench(self->sender, workbench);
    g_signal_connect_object(workbench, "session-changed", G_CALLBACK(on_session_changed), self,
                            G_CONNECT_SWAPPED);
}

static void nt_frames_page_dispose(GObject *object)
{
    NtFramesPage *self = NT_FRAMES_PAGE(object);

    g_clear_handle_id(&self->timer, g_source_remove);
    g_clear_object(&self->monitor);
    G_OBJECT_CLASS(nt_frames_page_parent_class)->dispose(object);
}

static void nt_frames_page_finalize(GObject *object)
{
    NtFramesPage *self = NT_FRAMES_PAGE(object);

    g_clear_pointer(&self->selection, nt_frame_selection_free);
    g_array_unref(self->identifiers);
    g_byte_array_unref(self->node_ids);
    g_clear_object(&self->workbench);
    G_OBJECT_CLASS(nt_frames_page_parent_class)->finalize(object);
}

static void nt_frames_page_class_init(NtFramesPageClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->dispose = nt_frames_page_dispose;
    G_OBJECT_CLASS(klass)->finalize = nt_frames_page_finalize;
    g_type_ensure(NT_TYPE_FRAME_LINE);
    g_type_ensure(NT_TYPE_FRAME_LIST);
    g_type_ensure(NT_TYPE_FRAME_SENDER);
    gtk_widget_class_set_template_from_resource(widget_class, NT_UI_PATH "frames-page.ui");
    gtk_widget_class_bind_template_child(widget_class, NtFramesPage, by_identifier);
    gtk_widget_class_bind_template_child(widget_class, NtFramesPage, nodes);
    gtk_widget_class_bind_template_child(widget_class, NtFramesPage, services);
    gtk_widget_class_bind_template_child(widget_class, NtFramesPage, join_sdo);
    gtk_widget_class_bind_template_child(widget_class, NtFramesPage, count);
    gtk_widget_class_bind_template_child(widget_class, NtFramesPage, follow_button);
    gtk_widget_class_bind_template_child(widget_class, NtFramesPage, eds_button);
    gtk_widget_class_bind_template_child(widget_class, NtFramesPage, eds_menu);
    gtk_widget_class_bind_template_child(widget_class, NtFramesPage, send_menu);
    gtk_widget_class_bind_template_child(widget_class, NtFramesPage, sender);
    gtk_widget_class_bind_template_child(widget_class, NtFramesPage, titles);
    gtk_widget_class_bind_template_child(widget_class, NtFramesPage, stack);
    gtk_widget_class_bind_template_child(widget_class, NtFramesPage, list);
    gtk_widget_class_bind_template_child(widget_class, NtFramesPage, empty);
    gtk_widget_class_bind_template_child(widget_class, NtFramesPage, show_all_button);
    gtk_widget_class_bind_template_callback(widget_class, on_fill);
    gtk_widget_class_bind_template_callback(widget_class, on_chosen);
    gtk_widget_class_bind_template_callback(widget_class, on_moved);
    gtk_widget_class_bind_template_callback(widget_class, on_filter_changed);
    gtk_widget_class_bind_template_callback(widget_class, on_follow_clicked);
    gtk_widget_class_bind_template_callback(widget_class, on_show_all_clicked);
}

static void nt_frames_page_init(NtFramesPage *self)
{
    self->identifiers = g_array_new(FALSE, FALSE, sizeof(NtIdentifierRow));
    self->node_ids = g_byte_array_new();
    gtk_widget_init_template(GTK_WIDGET(self));

    for (gsize i = 0; i < G_N_ELEMENTS(service_choices); i++)
        gtk_string_list_append(GTK_STRING_LIST(gtk_drop_down_get_model(self->services)),
                               _(service_choices[i].label));
    nt_drop_down_ellipsize(self->nodes);
    gtk_menu_button_set_create_popup_func(GTK_MENU_BUTTON(self->eds_button), fill_eds_menu, self,
                                          NULL);
    g_signal_connect_after(self, "map", G_CALLBACK(update_timer), NULL);
    g_signal_connect_after(self, "unmap", G_CALLBACK(update_timer), NULL);
}
