#include "app/inputs/received-grid.h"

#include "app/widgets/setting-row.h"
#include "app/widgets/shorthand.h"
#include "core/tuning/flow.h"

#include <glib/gi18n.h>

#define FIELD_WIDTH 150

enum {
    NAME,
    VALUE,
    DECIMALS,
    LOW,
    HIGH,
    READERS,
    N_COLUMNS
};

static const char *const headings[N_COLUMNS] = {
    [VALUE] = N_("Value"), [DECIMALS] = N_("Decimals"), [LOW] = N_("Low"),
    [HIGH] = N_("High"),   [READERS] = N_("Read By"),
};

struct _NtReceivedGrid {
    GtkGrid parent_instance;

    GtkWidget *cells[NT_BLOCKS_RECEIVED][N_COLUMNS];
};

G_DEFINE_FINAL_TYPE(NtReceivedGrid, nt_received_grid, GTK_TYPE_GRID)

static const NtReceivedLayout *get_received(NtSubject *subject, guint position)
{
    return subject != NULL ? nt_layout_get_received(nt_subject_get_layout(subject), position + 1)
                           : NULL;
}

static char *list_readers(NtSubject *subject, NtSource source)
{
    NtPreview *preview = nt_tuner_get_preview(nt_subject_get_tuner(subject));
    g_autoptr(GArray) blocks = nt_layout_list_sources(nt_subject_get_layout(subject));
    GString *text = g_string_new(NULL);

    for (guint i = 0; i < blocks->len; i++) {
        NtSource block = g_array_index(blocks, NtSource, i);
        if (nt_flow_get_sources(&nt_preview_get_blocks(preview)->config, block) &
            nt_source_set_of(source)) {
            g_autofree char *name = nt_source_name(block);
            g_string_append_printf(text, "%s%s", text->len > 0 ? ", " : "", name);
        }
    }
    if (text->len == 0)
        g_string_assign(text, _("Nothing"));
    return g_string_free(text, FALSE);
}

void nt_received_grid_show(NtReceivedGrid *self, NtSubject *subject)
{
    for (guint i = 0; i < NT_BLOCKS_RECEIVED; i++) {
        const NtReceivedLayout *received = get_received(subject, i);
        NtReceivedLayout objects = received != NULL ? *received : (NtReceivedLayout){0};
        GtkWidget **cells = self->cells[i];

        nt_setting_row_show(NT_SETTING_ROW(cells[DECIMALS]), subject, objects.decimals);
        nt_setting_row_show(NT_SETTING_ROW(cells[LOW]), subject, objects.low);
        nt_setting_row_show(NT_SETTING_ROW(cells[HIGH]), subject, objects.high);
        gtk_widget_set_visible(cells[NAME], received != NULL);
        gtk_widget_set_visible(cells[VALUE], received != NULL);

        g_autofree char *readers =
            received != NULL ? list_readers(subject, (NtSource){NT_SOURCE_RECEIVED, i + 1}) : NULL;
        nt_label_show(cells[READERS], readers);
    }
}

void nt_received_grid_show_values(NtReceivedGrid *self, NtSubject *subject)
{
    for (guint i = 0; i < NT_BLOCKS_RECEIVED && get_received(subject, i) != NULL; i++) {
        g_autofree char *text =
            nt_tuner_format(nt_subject_get_tuner(subject), (NtSource){NT_SOURCE_RECEIVED, i + 1});
        nt_label_update(self->cells[i][VALUE], text);
    }
}

static GtkWidget *build_cell(guint position, guint column)
{
    g_autofree char *name = nt_source_name((NtSource){NT_SOURCE_RECEIVED, position + 1});
    GtkWidget *cell = NULL;

    if (column >= DECIMALS && column <= HIGH) {
        cell = GTK_WIDGET(nt_setting_row_new("", NULL));
        gtk_widget_set_size_request(cell, FIELD_WIDTH, -1);
        gtk_widget_set_hexpand(cell, FALSE);
        return cell;
    }

    cell = nt_label_new(column == NAME ? name : NULL, column == READERS ? "dim-label" : "numeric");
    gtk_label_set_width_chars(GTK_LABEL(cell), 10);
    gtk_label_set_ellipsize(GTK_LABEL(cell), PANGO_ELLIPSIZE_END);
    gtk_widget_set_valign(cell, GTK_ALIGN_START);
    gtk_widget_add_css_class(cell, "beside-setting");
    return cell;
}

static void nt_received_grid_class_init(NtReceivedGridClass *klass)
{
}

static void nt_received_grid_init(NtReceivedGrid *self)
{
    GtkGrid *grid = GTK_GRID(self);

    gtk_grid_set_row_spacing(grid, 5);
    gtk_grid_set_column_spacing(grid, 12);
    for (int column = 0; column < N_COLUMNS; column++) {
        if (headings[column] != NULL)
            gtk_grid_attach(grid, nt_label_new(_(headings[column]), "heading"), column, 0, 1, 1);
        for (int i = 0; i < NT_BLOCKS_RECEIVED; i++) {
            self->cells[i][column] = build_cell(i, column);
            gtk_grid_attach(grid, self->cells[i][column], column, i + 1, 1, 1);
        }
    }
}
