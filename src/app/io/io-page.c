#include "app/io/io-page.h"

#include "app/io/analog-view.h"
#include "app/io/flag-check.h"
#include "app/io/line-bank.h"
#include "app/io/output-card.h"
#include "app/supervision/group-card.h"
#include "app/widgets/shorthand.h"

#include <glib/gi18n.h>

/* The sections are the kinds of channel, and then the profile's group of settings. */
#define SECTION_GROUP NT_IO_N_KINDS
#define N_SECTIONS (SECTION_GROUP + 1)

/* How many channels are shown, and so polled, at once. */
#define LINES_AT_ONCE (4 * NT_LINE_BANK_SIZE)
#define OTHERS_AT_ONCE 8
#define CARDS_ABREAST 4
#define GROUP_WIDTH 640

struct _NtIoPage {
    NtPage parent_instance;

    NtIo *io;
    NtDesk *desk; /* NULL where the profile has a mistake */
    GPtrArray *groups;
    guint section; /* outlasts the subject, so that devices can be compared */
    const NtIoChannel *shown;
    guint n_shown;
    gboolean updating;

    GtkWidget *toolbar;
    GtkBox *sections;
    GtkDropDown *range;
    GtkStringList *ranges;
    AdwBin *enable_bin;
    GtkDropDown *drive;
    GtkWidget *hint;
    GtkLabel *hint_text;
    GtkWidget *start_button;
    GtkWidget *read_button;
    GtkWidget *problem;
    GtkLabel *problem_text;
    AdwBin *body;
};

G_DEFINE_FINAL_TYPE(NtIoPage, nt_io_page, NT_TYPE_PAGE)

static gboolean is_digital(guint section)
{
    return section == NT_IO_DIGITAL_INPUT || section == NT_IO_DIGITAL_OUTPUT;
}

static gboolean shows_outputs(NtIoPage *self)
{
    return self->n_shown > 0 && nt_io_kind_is_output(self->shown->kind);
}

static guint count_at_once(guint section)
{
    return is_digital(section) ? LINES_AT_ONCE : OTHERS_AT_ONCE;
}

static const NtIoChannel *get_channels(NtIoPage *self, guint section, guint *n_channels)
{
    *n_channels = 0;
    return section != SECTION_GROUP ? nt_io_get_channels(self->io, section, n_channels) : NULL;
}

static void show_problem(NtIoPage *self, const char *message)
{
    nt_label_update(self->problem_text, message != NULL ? message : "");
    gtk_widget_set_visible(self->problem, message != NULL);
}

/* The hint */

static gboolean waits_for_sync(NtIoPage *self, NtNode *node)
{
    NtValueSource values = nt_node_get_value_source(node);
    NtIoCarrier carrier;

    for (guint i = 0; i < self->n_shown; i++) {
        if (nt_io_find_carrier(&self->shown[i], &values, &carrier) &&
            carrier.transmission <= NT_PDO_SYNC_MAX)
            return TRUE;
    }
    return FALSE;
}

/* Why the node does not do what the page shows, or NULL. */
static const char *explain_node(NtIoPage *self, NtSubject *subject, gboolean *needs_start)
{
    NtNode *node = nt_subject_get_node(subject);
    NtDeviceLink *link = nt_subject_get_link(subject);
    NtNmtState state = nt_node_get_state(node);
    gboolean by_rpdo = shows_outputs(self) && nt_desk_get_drive(self->desk) == NT_DRIVE_BY_RPDO;
    NtLinkState link_state = link != NULL ? nt_device_link_get_state(link) : NT_LINK_READY;

    if (link_state != NT_LINK_READY && link_state != NT_LINK_BUSY && state != NT_NMT_STOPPED)
        return nt_device_link_get_status(link);

    *needs_start = TRUE;
    if (state == NT_NMT_STOPPED)
        return _("The node is stopped, so its inputs and outputs cannot be seen or set.");
    if (by_rpdo && state != NT_NMT_OPERATIONAL)
        return _("The node takes RPDOs only while it is operational.");

    *needs_start = FALSE;
    if (nt_node_has_other_master(node))
        return _("Another master is using this node’s SDO channel, so only values that PDOs carry "
                 "are up to date.");
    if (by_rpdo && waits_for_sync(self, node))
        return _("These outputs take an RPDO only at the next SYNC.");
    if (shows_outputs(self) && nt_desk_get_drive(self->desk) == NT_DRIVE_NOT &&
        nt_subject_can_send(subject))
        return _("To set outputs, choose how to drive them in place of “Watch only”.");
    return NULL;
}

static void show_hint(NtIoPage *self, NtSubject *subject)
{
    NtDeviceLink *link = nt_subject_get_link(subject);
    NtLinkState state = link != NULL ? nt_device_link_get_state(link) : NT_LINK_READY;
    gboolean needs_start = FALSE;
    const char *text =
        nt_desk_is_file(self->desk) ? NULL : explain_node(self, subject, &needs_start);

    nt_label_show(self->hint_text, text);
    gtk_widget_set_visible(self->hint, text != NULL);
    gtk_widget_set_visible(self->start_button, needs_start && nt_subject_can_send(subject));
    gtk_widget_set_visible(self->read_button,
                           (state == NT_LINK_HELD_BACK || state == NT_LINK_FAILED) &&
                               nt_subject_can_send(subject));
}

static void refresh(NtPage *page)
{
    NtIoPage *self = NT_IO_PAGE(page);
    NtSubject *subject = nt_page_get_subject(page);

    if (self->desk == NULL)
        return;
    gtk_widget_set_visible(GTK_WIDGET(self->drive),
                           shows_outputs(self) && !nt_desk_is_file(self->desk));
    gtk_widget_set_sensitive(GTK_WIDGET(self->drive), nt_subject_can_send(subject));
    show_hint(self, subject);
    nt_desk_refresh(self->desk);
}

static void tick(NtPage *page)
{
    if (NT_IO_PAGE(page)->desk != NULL)
        nt_desk_tick(NT_IO_PAGE(page)->desk);
}

/* The body */

static GtkWidget *new_banks(NtIoPage *self)
{
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 10);

    for (guint i = 0; i < self->n_shown; i += NT_LINE_BANK_SIZE)
        gtk_box_append(GTK_BOX(box),
                       nt_line_bank_new(self->desk, &self->shown[i], self->n_shown - i));
    return box;
}

static GtkWidget *new_output_cards(NtIoPage *self)
{
    GtkGrid *grid = g_object_new(GTK_TYPE_GRID, "row-spacing", 10, "column-spacing", 10,
                                 "column-homogeneous", TRUE, NULL);

    for (int i = 0; i < (int)self->n_shown; i++)
        gtk_grid_attach(grid, nt_output_card_new(self->desk, &self->shown[i]), i % CARDS_ABREAST,
                        i / CARDS_ABREAST, 1, 1);
    return GTK_WIDGET(grid);
}

static GtkWidget *new_group(NtIoPage *self)
{
    NtGroupCard *card = nt_group_card_new(nt_desk_get_subject(self->desk),
                                          nt_object_groups_find(self->groups, NT_GROUP_IO), NULL);

    nt_desk_follow(self->desk, card, G_CALLBACK(nt_group_card_refresh), NULL);
    return g_object_new(ADW_TYPE_CLAMP, "child", card, "maximum-size", GROUP_WIDTH, "valign",
                        GTK_ALIGN_START, NULL);
}

static GtkWidget *new_body(NtIoPage *self)
{
    GtkWidget *content = NULL;

    if (self->section == SECTION_GROUP)
        content = new_group(self);
    else if (is_digital(self->section))
        content = new_banks(self);
    else if (shows_outputs(self))
        content = new_output_cards(self);
    else
        return nt_analog_view_new(self->desk, self->shown, self->n_shown);

    gtk_widget_add_css_class(content, "page");
    return g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", content, NULL);
}

static GtkWidget *new_enable_check(NtIoPage *self)
{
    if (self->n_shown == 0 || self->shown->fields[NT_IO_ENABLE].entry == NULL)
        return NULL;
    return nt_flag_check_new(self->desk, self->shown, NT_IO_ENABLE,
                             nt_io_part_label(self->shown->kind, NT_IO_ENABLE));
}

static void show_range(NtIoPage *self, guint position)
{
    guint n_channels = 0;
    const NtIoChannel *channels = get_channels(self, self->section, &n_channels);
    guint first = position * count_at_once(self->section);

    self->shown = channels != NULL ? &channels[first] : NULL;
    self->n_shown = channels != NULL ? MIN(n_channels - first, count_at_once(self->section)) : 0;
    show_problem(self, NULL);
    adw_bin_set_child(self->body, new_body(self));
    adw_bin_set_child(self->enable_bin, new_enable_check(self));
    nt_desk_watch(self->desk, self->shown, self->n_shown);
    refresh(NT_PAGE(self));
}

static void show_section(NtIoPage *self)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    guint at_once = count_at_once(self->section);
    guint n_channels = 0;
    const NtIoChannel *channels = get_channels(self, self->section, &n_channels);

    for (guint i = 0; i < n_channels; i += at_once) {
        g_autofree char *name = g_strdup_printf("%s – %s", channels[i].label,
                                                channels[MIN(i + at_once, n_channels) - 1].label);
        g_strv_builder_add(builder, name);
    }

    g_auto(GStrv) names = g_strv_builder_end(builder);
    self->updating = TRUE;
    nt_string_list_update(self->ranges, (const char *const *)names);
    gtk_drop_down_set_selected(self->range, 0);
    self->updating = FALSE;
    gtk_widget_set_visible(GTK_WIDGET(self->range), n_channels > at_once);
    show_range(self, 0);
}

/* The toolbar */

static void on_range_chosen(NtIoPage *self)
{
    if (!self->updating && self->desk != NULL)
        show_range(self, gtk_drop_down_get_selected(self->range));
}

static void on_drive_chosen(NtIoPage *self)
{
    if (self->desk != NULL) {
        nt_desk_set_drive(self->desk, gtk_drop_down_get_selected(self->drive));
        nt_page_queue_refresh(self);
    }
}

static void on_section_toggled(NtIoPage *self, GtkToggleButton *button)
{
    if (gtk_toggle_button_get_active(button)) {
        self->section = GPOINTER_TO_UINT(g_object_get_data(G_OBJECT(button), "section"));
        show_section(self);
    }
}

/* NULL for a section that the device lacks. */
static const char *get_section_label(NtIoPage *self, guint section)
{
    const NtObjectGroup *group = nt_object_groups_find(self->groups, NT_GROUP_IO);
    guint n_channels = 0;

    if (section == SECTION_GROUP)
        return group != NULL && nt_page_get_config(self) != NULL ? group->label : NULL;
    get_channels(self, section, &n_channels);
    return n_channels > 0 ? nt_io_kind_label(section) : NULL;
}

static void add_sections(NtIoPage *self)
{
    GtkToggleButton *chosen = NULL;

    for (guint section = 0; section < N_SECTIONS; section++) {
        const char *label = get_section_label(self, section);
        if (label == NULL)
            continue;

        GtkToggleButton *button =
            g_object_new(GTK_TYPE_TOGGLE_BUTTON, "label", label, "group", chosen, NULL);
        g_object_set_data(G_OBJECT(button), "section", GUINT_TO_POINTER(section));
        g_signal_connect_swapped(button, "toggled", G_CALLBACK(on_section_toggled), self);
        gtk_box_append(self->sections, GTK_WIDGET(button));
        if (chosen == NULL || section == self->section)
            chosen = button;
    }
    if (chosen != NULL)
        gtk_toggle_button_set_active(chosen, TRUE);
}

/* The page */

/* A mistake in the profile is shown here, so that the page does not just go missing. */
static gboolean fits(NtSubject *subject)
{
    NtDatasheet *datasheet = nt_subject_get_datasheet(subject);
    g_autoptr(NtIo) io = nt_io_new(datasheet, NULL);
    g_autoptr(GPtrArray) groups = nt_object_groups_list(datasheet, NULL);

    return io == NULL || !nt_io_is_empty(io) || nt_object_groups_find(groups, NT_GROUP_IO) != NULL;
}

static void bind(NtPage *page, NtSubject *subject)
{
    NtIoPage *self = NT_IO_PAGE(page);
    g_autoptr(GError) error = NULL;

    self->io = nt_io_new(nt_subject_get_datasheet(subject), &error);
    gtk_widget_set_visible(self->toolbar, self->io != NULL);
    gtk_widget_set_visible(self->hint, FALSE);
    show_problem(self, self->io == NULL ? error->message : NULL);
    if (self->io == NULL)
        return;

    self->groups = nt_object_groups_list(nt_subject_get_datasheet(subject), NULL);
    self->desk = nt_desk_new(subject, self->io);
    g_signal_connect_object(self->desk, "problem", G_CALLBACK(show_problem), self,
                            G_CONNECT_SWAPPED);
    add_sections(self);
}

/* Out of sight, nothing is polled and nothing is driven. */
static void rest(NtIoPage *self)
{
    gtk_drop_down_set_selected(self->drive, NT_DRIVE_NOT);
    if (self->desk != NULL)
        nt_desk_watch(self->desk, NULL, 0);
}

static void unbind(NtPage *page)
{
    NtIoPage *self = NT_IO_PAGE(page);

    rest(self);
    adw_bin_set_child(self->body, NULL);
    adw_bin_set_child(self->enable_bin, NULL);
    nt_box_clear(self->sections);
    self->shown = NULL;
    self->n_shown = 0;
    g_clear_object(&self->desk);
    g_clear_pointer(&self->groups, g_ptr_array_unref);
    g_clear_pointer(&self->io, nt_io_unref);
}

static void nt_io_page_map(GtkWidget *widget)
{
    NtIoPage *self = NT_IO_PAGE(widget);

    if (self->desk != NULL)
        nt_desk_watch(self->desk, self->shown, self->n_shown);
    GTK_WIDGET_CLASS(nt_io_page_parent_class)->map(widget);
}

static void nt_io_page_unmap(GtkWidget *widget)
{
    GTK_WIDGET_CLASS(nt_io_page_parent_class)->unmap(widget);
    rest(NT_IO_PAGE(widget));
}

static void nt_io_page_class_init(NtIoPageClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    NT_PAGE_CLASS(klass)->fits = fits;
    NT_PAGE_CLASS(klass)->bind = bind;
    NT_PAGE_CLASS(klass)->unbind = unbind;
    NT_PAGE_CLASS(klass)->refresh = refresh;
    NT_PAGE_CLASS(klass)->tick = tick;
    widget_class->map = nt_io_page_map;
    widget_class->unmap = nt_io_page_unmap;

    gtk_widget_class_set_template_from_resource(widget_class, NT_UI_PATH "io-page.ui");
    gtk_widget_class_bind_template_child(widget_class, NtIoPage, toolbar);
    gtk_widget_class_bind_template_child(widget_class, NtIoPage, sections);
    gtk_widget_class_bind_template_child(widget_class, NtIoPage, range);
    gtk_widget_class_bind_template_child(widget_class, NtIoPage, ranges);
    gtk_widget_class_bind_template_child(widget_class, NtIoPage, enable_bin);
    gtk_widget_class_bind_template_child(widget_class, NtIoPage, drive);
    gtk_widget_class_bind_template_child(widget_class, NtIoPage, hint);
    gtk_widget_class_bind_template_child(widget_class, NtIoPage, hint_text);
    gtk_widget_class_bind_template_child(widget_class, NtIoPage, start_button);
    gtk_widget_class_bind_template_child(widget_class, NtIoPage, read_button);
    gtk_widget_class_bind_template_child(widget_class, NtIoPage, problem);
    gtk_widget_class_bind_template_child(widget_class, NtIoPage, problem_text);
    gtk_widget_class_bind_template_child(widget_class, NtIoPage, body);
    gtk_widget_class_bind_template_callback(widget_class, on_drive_chosen);
    gtk_widget_class_bind_template_callback(widget_class, on_range_chosen);
}

static void nt_io_page_init(NtIoPage *self)
{
    const char *const drives[] = {
        [NT_DRIVE_NOT] = _("Watch only"),
        [NT_DRIVE_BY_SDO] = _("Drive by SDO"),
        [NT_DRIVE_BY_RPDO] = _("Drive by RPDO"),
        NULL,
    };
    g_autoptr(GtkStringList) names = gtk_string_list_new(drives);

    gtk_widget_init_template(GTK_WIDGET(self));
    gtk_drop_down_set_model(self->drive, G_LIST_MODEL(names));
    nt_drop_down_ellipsize(self->range);
}
