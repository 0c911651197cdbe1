#include "core/io/carrier.h"

#include "core/base/error.h"

#include <glib/gi18n-lib.h>

#define MAPPING_OFFSET (NT_RPDO_MAPPING_INDEX - NT_RPDO_COMMUNICATION_INDEX)

static guint32 get_number(const NtValueSource *values, guint16 index, guint8 sub, guint32 fallback)
{
    const NtValue *value = values->get(values->data, NT_ADDRESS(index, sub));

    return value != NULL ? (guint32)nt_value_get_int(value) : fallback;
}

static gboolean load_layout(const NtValueSource *values, guint16 index, NtPdoLayout *layout)
{
    guint32 entries[NT_PDO_MAX_BITS];
    guint32 count = get_number(values, index, 0, 0);

    if (count > G_N_ELEMENTS(entries))
        return FALSE;
    for (guint i = 0; i < count; i++) {
        const NtValue *value = values->get(values->data, NT_ADDRESS(index, i + 1));

        /* The place of every later entry would be a guess. */
        if (value == NULL)
            return FALSE;
        entries[i] = (guint32)nt_value_get_int(value);
    }
    return nt_pdo_layout_init(layout, entries, count, NULL);
}

static gboolean maps(const NtPdoLayout *layout, const NtIoField *field)
{
    for (guint i = 0; i < layout->n_fields; i++) {
        if (layout->fields[i].address == field->entry->address &&
            field->bit < layout->fields[i].bits)
            return TRUE;
    }
    return FALSE;
}

static gboolean load(const NtValueSource *values, guint16 index, NtIoCarrier *carrier)
{
    carrier->cob_id = get_number(values, index, NT_PDO_SUB_COB_ID, NT_COB_ID_DISABLED);
    carrier->transmission =
        get_number(values, index, NT_PDO_SUB_TRANSMISSION, NT_PDO_EVENT_PROFILE);
    carrier->inhibit_time = get_number(values, index, NT_PDO_SUB_INHIBIT_TIME, 0);
    carrier->event_timer_ms = get_number(values, index, NT_PDO_SUB_EVENT_TIMER, 0);
    /* Files give the identifier 0 to PDOs that they do not use; it belongs to NMT. */
    return !(carrier->cob_id & NT_COB_ID_DISABLED) &&
           nt_cob_id_get_identifier(carrier->cob_id) != 0 &&
           load_layout(values, index + MAPPING_OFFSET, &carrier->layout);
}

gboolean nt_io_find_carrier(const NtIoChannel *channel, const NtValueSource *values,
                            NtIoCarrier *carrier)
{
    guint first = nt_io_kind_is_output(channel->kind) ? NT_RPDO_COMMUNICATION_INDEX
                                                      : NT_TPDO_COMMUNICATION_INDEX;
    guint n_objects = 0;
    const NtObject *objects =
        nt_dictionary_get_objects(nt_datasheet_get_dictionary(channel->datasheet), &n_objects);

    for (guint i = 0; i < n_objects && objects[i].index < first + NT_PDO_MAX_COUNT; i++) {
        if (objects[i].index >= first && load(values, objects[i].index, carrier) &&
            maps(&carrier->layout, &channel->fields[NT_IO_VALUE])) {
            carrier->number = objects[i].index - first + 1;
            return TRUE;
        }
    }
    return FALSE;
}

gboolean nt_io_make_frame(const NtIoChannel *channel, const NtIoCarrier *carrier,
                          const NtValueSource *values, double raw, NtFrame *frame, GError **error)
{
    g_autoptr(NtValue) own = nt_io_channel_new_value(channel, NT_IO_VALUE, values, raw, error);
    if (own == NULL)
        return FALSE;

    *frame = (NtFrame){
        .id = nt_cob_id_get_identifier(carrier->cob_id),
        .flags = carrier->cob_id & NT_COB_ID_EXTENDED ? NT_FRAME_EXTENDED : 0,
        .length = carrier->layout.length,
    };
    for (guint i = 0; i < carrier->layout.n_fields; i++) {
        const NtPdoField *field = &carrier->layout.fields[i];
        const NtValue *value = field->address == nt_io_channel_get_address(channel, NT_IO_VALUE)
                                   ? own
                                   : values->get(values->data, field->address);

        if (value == NULL) {
            g_set_error(error, NT_ERROR, NT_ERROR_NOT_FOUND,
                        _("RPDO %u also sets %04X:%02X, whose value is not known. Read it from the "
                          "device, or give it a value, first."),
                        carrier->number, NT_ADDRESS_ARGS(field->address));
            return FALSE;
        }
        nt_pdo_put(frame, field, nt_value_get_bits(value));
    }
    return TRUE;
}
