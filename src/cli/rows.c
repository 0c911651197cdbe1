#include "cli/rows.h"

#include "core/base/text.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <stdio.h>
#include <unistd.h>

/* One long cell does not push the rest of every row off the screen. */
#define MAX_ALIGNED_WIDTH 28

typedef struct {
    char *text;
    JsonNode *json;
} Cell;

struct NtRows {
    const NtColumn *columns;
    guint n_columns;
    GArray *cells;
};

static void clear_cell(gpointer data)
{
    Cell *cell = data;

    g_free(cell->text);
    json_node_unref(cell->json);
}

NtRows *nt_rows_new(const NtColumn *columns, guint n_columns)
{
    NtRows *self = g_new0(NtRows, 1);

    self->columns = columns;
    self->n_columns = n_columns;
    self->cells = g_array_new(FALSE, FALSE, sizeof(Cell));
    g_array_set_clear_func(self->cells, clear_cell);
    return self;
}

void nt_rows_free(NtRows *self)
{
    g_array_unref(self->cells);
    g_free(self);
}

static void add_cell(NtRows *self, char *text, JsonNode *json)
{
    g_array_append_vals(self->cells, &(Cell){text, json}, 1);
}

void nt_rows_add_text(NtRows *self, const char *text)
{
    if (text == NULL) {
        add_cell(self, g_strdup("-"), json_node_new(JSON_NODE_NULL));
        return;
    }

    char *safe = nt_text_sanitize(text, -1);
    add_cell(self, safe, json_node_init_string(json_node_alloc(), safe));
}

void nt_rows_add_number(NtRows *self, gint64 number, gboolean known)
{
    if (known)
        add_cell(self, g_strdup_printf("%" G_GINT64_FORMAT, number),
                 json_node_init_int(json_node_alloc(), number));
    else
        nt_rows_add_text(self, NULL);
}

void nt_rows_add_address(NtRows *self, NtAddress address)
{
    g_autofree char *text = g_strdup_printf(NT_ADDRESS_FORMAT, NT_ADDRESS_ARGS(address));
    nt_rows_add_text(self, text);
}

void nt_rows_add_value(NtRows *self, const NtValue *value, const NtMeaning *meaning)
{
    if (value == NULL) {
        add_cell(self, g_strdup(""), json_node_new(JSON_NODE_NULL));
    } else if (meaning == NULL) {
        add_cell(self, nt_value_to_string(value), nt_json_from_value(value));
    } else {
        g_autofree char *text = nt_meaning_format(meaning, value);
        nt_rows_add_text(self, text);
    }
}

JsonNode *nt_json_from_value(const NtValue *value)
{
    NtDataKind kind = nt_data_type_kind(nt_value_get_type(value));
    gint64 integer = nt_value_get_int(value);

    if (kind == NT_KIND_SIGNED || kind == NT_KIND_BOOLEAN ||
        (kind == NT_KIND_UNSIGNED && integer >= 0))
        return json_node_init_int(json_node_alloc(), integer);

    /* By way of the text, so that a REAL32 of 0.1 is not 0.10000000149. */
    g_autofree char *text = nt_value_to_string(value);
    if (kind == NT_KIND_REAL && isfinite(nt_value_get_number(value)))
        return json_node_init_double(json_node_alloc(), g_ascii_strtod(text, NULL));
    return json_node_init_string(json_node_alloc(), text);
}

void nt_json_print(JsonNode *node)
{
    g_autofree char *text = json_to_string(node, FALSE);

    puts(text);
    json_node_unref(node);
}

static void print_json(const NtRows *self)
{
    g_autoptr(JsonArray) rows = json_array_new();
    JsonObject *row = NULL;

    for (guint i = 0; i < self->cells->len; i++) {
        if (row == NULL || i % self->n_columns == 0) {
            row = json_object_new();
            json_array_add_object_element(rows, row);
        }
        json_object_set_member(row, self->columns[i % self->n_columns].key,
                               json_node_copy(g_array_index(self->cells, Cell, i).json));
    }
    nt_json_print(json_node_init_array(json_node_alloc(), rows));
}

static int width_of(const char *text)
{
    return MIN(g_utf8_strlen(text, -1), MAX_ALIGNED_WIDTH);
}

static void print_cell(const NtRows *self, guint column, const char *text, const int *widths)
{
    if (column + 1 == self->n_columns)
        puts(text);
    else
        printf("%s%*s\t", text, MAX(widths[column] - width_of(text), 0), "");
}

void nt_rows_print(const NtRows *self, gboolean json)
{
    if (json) {
        print_json(self);
        return;
    }

    const Cell *cells = (const Cell *)(gconstpointer)self->cells->data;
    g_autofree int *widths = g_new0(int, self->n_columns);
    if (self->cells->len > 0 && isatty(STDOUT_FILENO)) {
        for (guint column = 0; column < self->n_columns; column++) {
            const char *title = _(self->columns[column].title);

            widths[column] = width_of(title);
            for (guint i = column; i < self->cells->len; i += self->n_columns)
                widths[column] = MAX(widths[column], width_of(cells[i].text));
            print_cell(self, column, title, widths);
        }
    }
    for (guint i = 0, column = 0; i < self->cells->len; i++) {
        print_cell(self, column, cells[i].text, widths);
        column = column + 1 < self->n_columns ? column + 1 : 0;
    }
}
