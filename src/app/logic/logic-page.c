#include "app/logic/logic-page.h"

#include "app/logic/function-card.h"
#include "app/logic/logic-edits.h"
#include "app/widgets/advice-view.h"
#include "app/widgets/block-switcher.h"
#include "app/widgets/feedback.h"
#include "app/widgets/shorthand.h"
#include "core/tuning/flow.h"

#include <glib/gi18n.h>

struct _NtLogicPage {
    NtPage parent_instance;

    NtTuner *tuner;
    guint number;

    NtBlockSwitcher *blocks;
    GtkSwitch *enabled;
    GtkLabel *output;
    GtkStack *stack;
    AdwStatusPage *off;
    NtAdviceView *advice;
    GtkBox *functions;
    NtFunctionCard *cards[NT_LOGIC_FUNCTIONS];
};

G_DEFINE_FINAL_TYPE(NtLogicPage, nt_logic_page, NT_TYPE_PAGE)

static NtSource get_block(NtLogicPage *self)
{
    return (NtSource){NT_SOURCE_LOGIC, self->number};
}

static const NtBlocksConfig *get_settings(NtLogicPage *self)
{
    return &nt_preview_get_blocks(nt_tuner_get_preview(self->tuner))->config;
}

static void show_results(NtPage *page)
{
    NtLogicPage *self = NT_LOGIC_PAGE(page);
    g_autofree char *output = nt_tuner_format(self->tuner, get_block(self));

    nt_label_update(self->output, output);
    for (guint i = 0; i < NT_LOGIC_FUNCTIONS; i++)
        nt_function_card_show_results(self->cards[i]);
}

static void refresh(NtPage *page)
{
    NtLogicPage *self = NT_LOGIC_PAGE(page);
    NtSubject *subject = nt_page_get_subject(page);
    NtLayout *layout = nt_subject_get_layout(subject);
    NtValueSource values = nt_config_get_source(nt_page_get_config(page));
    g_autoptr(GArray) advice = nt_advice_list(layout, &values);
    gboolean enabled = nt_flow_is_active(get_settings(self), get_block(self));
    g_autofree char *title = g_strdup_printf(_("Logic %u Is Switched Off"), self->number);

    nt_page_focus_block(self, get_block(self));
    nt_block_switcher_show(self->blocks, layout, get_settings(self), get_block(self));
    gtk_switch_set_active(self->enabled, enabled);
    adw_status_page_set_title(self->off, title);
    gtk_stack_set_visible_child_name(self->stack, enabled ? "on" : "off");
    nt_advice_view_show(self->advice, advice, get_block(self), -1);
    for (guint i = 0; i < NT_LOGIC_FUNCTIONS; i++)
        nt_function_card_show(self->cards[i], subject, self->number, i, advice);
    show_results(page);
}

static void set_enabled(NtLogicPage *self, gboolean enabled)
{
    g_autoptr(GError) error = NULL;

    if (self->tuner == NULL || enabled == nt_flow_is_active(get_settings(self), get_block(self)))
        return;
    nt_logic_set_enabled(nt_page_get_config(self), nt_subject_get_layout(nt_page_get_subject(self)),
                         self->number, enabled, &error);
    nt_toast_error(self, error);
    nt_page_queue_refresh(self);
}

static void on_switched(NtLogicPage *self)
{
    set_enabled(self, gtk_switch_get_active(self->enabled));
}

static void on_switch_on_clicked(NtLogicPage *self)
{
    set_enabled(self, TRUE);
}

static void reveal(NtPage *page, guint item)
{
    NtLayout *layout = nt_subject_get_layout(nt_page_get_subject(page));

    NT_LOGIC_PAGE(page)->number = CLAMP(item, 1, nt_layout_count(layout, NT_SOURCE_LOGIC));
    refresh(page);
}

static void on_block_chosen(NtLogicPage *self)
{
    reveal(NT_PAGE(self), nt_block_switcher_get_number(self->blocks));
}

static gboolean fits(NtSubject *subject)
{
    NtLayout *layout = nt_subject_get_layout(subject);
    return layout != NULL && nt_layout_count(layout, NT_SOURCE_LOGIC) > 0 &&
           nt_layout_count(layout, NT_SOURCE_TABLE) > 0;
}

static void bind(NtPage *page, NtSubject *subject)
{
    NtLogicPage *self = NT_LOGIC_PAGE(page);

    self->tuner = g_object_ref(nt_subject_get_tuner(subject));
    self->number = 1;
}

static void unbind(NtPage *page)
{
    NtLogicPage *self = NT_LOGIC_PAGE(page);

    for (guint i = 0; i < NT_LOGIC_FUNCTIONS; i++)
        nt_function_card_clear(self->cards[i]);
    g_clear_object(&self->tuner);
}

static void nt_logic_page_class_init(NtLogicPageClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    NT_PAGE_CLASS(klass)->needs_config = TRUE;
    NT_PAGE_CLASS(klass)->fits = fits;
    NT_PAGE_CLASS(klass)->bind = bind;
    NT_PAGE_CLASS(klass)->unbind = unbind;
    NT_PAGE_CLASS(klass)->refresh = refresh;
    NT_PAGE_CLASS(klass)->tick = show_results;
    NT_PAGE_CLASS(klass)->reveal = reveal;

    g_type_ensure(NT_TYPE_ADVICE_VIEW);
    g_type_ensure(NT_TYPE_BLOCK_SWITCHER);
    gtk_widget_class_set_template_from_resource(widget_class, NT_UI_PATH "logic-page.ui");
    gtk_widget_class_bind_template_child(widget_class, NtLogicPage, blocks);
    gtk_widget_class_bind_template_child(widget_class, NtLogicPage, enabled);
    gtk_widget_class_bind_template_child(widget_class, NtLogicPage, output);
    gtk_widget_class_bind_template_child(widget_class, NtLogicPage, stack);
    gtk_widget_class_bind_template_child(widget_class, NtLogicPage, off);
    gtk_widget_class_bind_template_child(widget_class, NtLogicPage, advice);
    gtk_widget_class_bind_template_child(widget_class, NtLogicPage, functions);
    gtk_widget_class_bind_template_callback(widget_class, on_block_chosen);
    gtk_widget_class_bind_template_callback(widget_class, on_switch_on_clicked);
    gtk_widget_class_bind_template_callback(widget_class, on_switched);
}

static void nt_logic_page_init(NtLogicPage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    for (guint i = 0; i < NT_LOGIC_FUNCTIONS; i++) {
        g_autofree char *name = g_strdup_printf("function_%c", 'A' + i);
        self->cards[i] = g_object_new(NT_TYPE_FUNCTION_CARD, "name", name, NULL);
        gtk_box_append(self->functions, GTK_WIDGET(self->cards[i]));
    }
}
