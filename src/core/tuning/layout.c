#include "core/tuning/layout-private.h"

NtLayout *nt_layout_new(NtDatasheet *datasheet, GError **error)
{
    g_autoptr(NtLayout) self = g_atomic_rc_box_new0(NtLayout);

    self->datasheet = nt_datasheet_ref(datasheet);
    if (!nt_layout_read_profile(self, error))
        return NULL;
    return g_steal_pointer(&self);
}

NtLayout *nt_layout_ref(NtLayout *self)
{
    return g_atomic_rc_box_acquire(self);
}

static void layout_clear(gpointer data)
{
    NtLayout *self = data;

    for (guint kind = 0; kind < NT_SOURCE_KINDS; kind++)
        g_clear_pointer(&self->blocks[kind], g_array_unref);
    nt_datasheet_unref(self->datasheet);
}

void nt_layout_unref(NtLayout *self)
{
    g_atomic_rc_box_release_full(self, layout_clear);
}

NtDatasheet *nt_layout_get_datasheet(const NtLayout *self)
{
    return self->datasheet;
}

guint nt_layout_count(const NtLayout *self, NtSourceKind kind)
{
    g_return_val_if_fail(kind < NT_SOURCE_KINDS, 0);

    return kind == NT_SOURCE_NONE ? 0 : self->blocks[kind]->len;
}

static gconstpointer get_block(const NtLayout *self, NtSourceKind kind, guint number)
{
    if (number < 1 || number > nt_layout_count(self, kind))
        return NULL;
    return self->blocks[kind]->data + (number - 1) * g_array_get_element_size(self->blocks[kind]);
}

const NtInputLayout *nt_layout_get_input(const NtLayout *self, guint number)
{
    return get_block(self, NT_SOURCE_INPUT, number);
}

const NtReceivedLayout *nt_layout_get_received(const NtLayout *self, guint number)
{
    return get_block(self, NT_SOURCE_RECEIVED, number);
}

const NtTableLayout *nt_layout_get_table(const NtLayout *self, guint number)
{
    return get_block(self, NT_SOURCE_TABLE, number);
}

const NtLogicLayout *nt_layout_get_logic(const NtLayout *self, guint number)
{
    return get_block(self, NT_SOURCE_LOGIC, number);
}

NtAddress nt_layout_get_value_address(const NtLayout *self, NtSource source)
{
    gconstpointer block = get_block(self, source.kind, source.number);
    const NtInputLayout *input = block;

    if (block == NULL)
        return 0;

    switch (source.kind) {
    case NT_SOURCE_INPUT:
        if (input->parts[NT_INPUT_FIELD_VALUE] == 0)
            return input->parts[NT_INPUT_PROCESS_VALUE];
        return input->parts[NT_INPUT_FIELD_VALUE];
    case NT_SOURCE_RECEIVED:
        return ((const NtReceivedLayout *)block)->value;
    case NT_SOURCE_TABLE:
        return ((const NtTableLayout *)block)->output;
    case NT_SOURCE_LOGIC:
        return ((const NtLogicLayout *)block)->output;
    default:
        return *(const NtAddress *)block;
    }
}

static gboolean is_among(NtAddress address, const NtAddress *addresses, guint count)
{
    for (guint i = 0; i < count; i++) {
        if (addresses[i] == address)
            return TRUE;
    }
    return FALSE;
}

static gboolean selector_has(NtSelector selector, NtAddress address)
{
    return selector.kind == address || selector.number == address;
}

static gboolean table_has(const NtTableLayout *table, NtAddress address)
{
    return selector_has(table->source, address) || table->axis == address ||
           table->x_decimals == address || table->y_decimals == address ||
           is_among(address, table->response, table->n_points) ||
           is_among(address, table->x, table->n_points) ||
           is_among(address, table->y, table->n_points);
}

static gboolean logic_has(const NtLogicLayout *logic, NtAddress address)
{
    for (guint f = 0; f < NT_LOGIC_FUNCTIONS; f++) {
        const NtFunctionLayout *function = &logic->functions[f];

        if (function->table == address || function->combination == address)
            return TRUE;
        for (guint c = 0; c < NT_LOGIC_CONDITIONS; c++) {
            const NtConditionLayout *condition = &function->conditions[c];

            if (selector_has(condition->left, address) || selector_has(condition->right, address) ||
                condition->comparison == address)
                return TRUE;
        }
    }
    return logic->enable == address || logic->selected_table == address;
}

static gboolean block_has(const NtLayout *self, NtSource source, NtAddress address)
{
    gconstpointer block = get_block(self, source.kind, source.number);
    const NtReceivedLayout *received = block;

    if (nt_layout_get_value_address(self, source) == address)
        return TRUE;

    switch (source.kind) {
    case NT_SOURCE_INPUT:
        return is_among(address, ((const NtInputLayout *)block)->parts, NT_INPUT_N_PARTS);
    case NT_SOURCE_RECEIVED:
        return received->decimals == address || received->low == address ||
               received->high == address;
    case NT_SOURCE_TABLE:
        return table_has(block, address);
    case NT_SOURCE_LOGIC:
        return logic_has(block, address);
    default:
        return FALSE;
    }
}

NtSource nt_layout_find_block(const NtLayout *self, NtAddress address)
{
    for (guint kind = 0; kind < NT_SOURCE_KINDS && address != 0; kind++) {
        for (guint number = 1; number <= nt_layout_count(self, kind); number++) {
            NtSource block = {kind, number};

            if (block_has(self, block, address))
                return block;
        }
    }
    return (NtSource){NT_SOURCE_NONE, 0};
}

gint64 nt_layout_encode(const NtLayout *self, NtCodeSet set, int option)
{
    g_return_val_if_fail(set < NT_N_CODE_SETS, -1);

    return option >= 0 && option < NT_CODE_OPTIONS ? self->codes[set].codes[option] : -1;
}

int nt_layout_decode(const NtLayout *self, NtCodeSet set, gint64 code)
{
    g_return_val_if_fail(set < NT_N_CODE_SETS, -1);

    for (int option = 0; option < NT_CODE_OPTIONS && code >= 0; option++) {
        if (self->codes[set].codes[option] == code)
            return option;
    }
    return -1;
}

gboolean nt_layout_is_assumed(const NtLayout *self, NtCodeSet set, int option)
{
    return nt_layout_encode(self, set, option) >= 0 && self->codes[set].assumed[option];
}
