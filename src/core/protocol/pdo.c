#include "core/protocol/pdo.h"

#include "core/base/error.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define STANDARD_ID_MASK 0x7FFu
#define EXTENDED_ID_MASK 0x1FFFFFFFu

/* The dictionary's indexes up to this one define the basic data types. */
#define LAST_TYPE_INDEX 0x001F

guint32 nt_cob_id_get_identifier(guint32 cob_id)
{
    return cob_id & (cob_id & NT_COB_ID_EXTENDED ? EXTENDED_ID_MASK : STANDARD_ID_MASK);
}

guint32 nt_cob_id_set_enabled(guint32 cob_id, gboolean enabled)
{
    return enabled ? cob_id & ~NT_COB_ID_DISABLED : cob_id | NT_COB_ID_DISABLED;
}

gboolean nt_cob_id_matches(guint32 cob_id, const NtFrame *frame)
{
    guint format = frame->flags & (NT_FRAME_EXTENDED | NT_FRAME_ERROR | NT_FRAME_FD);

    return !(cob_id & NT_COB_ID_DISABLED) && frame->id == nt_cob_id_get_identifier(cob_id) &&
           format == (cob_id & NT_COB_ID_EXTENDED ? NT_FRAME_EXTENDED : 0);
}

gboolean nt_pdo_transmission_needs_sync(guint8 type)
{
    return type <= NT_PDO_SYNC_MAX || type == NT_PDO_RTR_SYNC;
}

static char *describe_tpdo_type(guint8 type)
{
    switch (type) {
    case NT_PDO_SYNC_ACYCLIC:
        return g_strdup(_("On the next SYNC after a change"));
    case 1:
        return g_strdup(_("On every SYNC"));
    case NT_PDO_RTR_SYNC:
        return g_strdup(_("On request, as sampled at SYNC"));
    case NT_PDO_RTR_EVENT:
        return g_strdup(_("On request"));
    case NT_PDO_EVENT_MAKER:
        return g_strdup(_("On the manufacturer’s events or by timer"));
    case NT_PDO_EVENT_PROFILE:
        return g_strdup(_("On the device profile’s events or by timer"));
    default:
        return g_strdup_printf(
            g_dngettext(GETTEXT_PACKAGE, "Once in %u SYNC", "Once in %u SYNCs", type), type);
    }
}

char *nt_pdo_transmission_describe(guint8 type, gboolean is_rpdo)
{
    if (type > NT_PDO_SYNC_MAX && type < (is_rpdo ? NT_PDO_EVENT_MAKER : NT_PDO_RTR_SYNC))
        return g_strdup_printf(_("Reserved type %u"), type);
    if (!is_rpdo)
        return describe_tpdo_type(type);
    return g_strdup(type <= NT_PDO_SYNC_MAX ? _("Takes effect at the next SYNC")
                                            : _("Takes effect at once"));
}

gboolean nt_pdo_entry_is_dummy(guint32 entry)
{
    return NT_ADDRESS_INDEX(NT_PDO_ENTRY_ADDRESS(entry)) <= LAST_TYPE_INDEX;
}

gboolean nt_pdo_layout_init(NtPdoLayout *self, const guint32 *entries, gsize n_entries,
                            GError **error)
{
    guint offset = 0;

    self->n_fields = 0;
    self->length = 0;
    for (gsize i = 0; i < n_entries; i++) {
        guint8 bits = NT_PDO_ENTRY_BITS(entries[i]);

        if (offset + bits > NT_PDO_MAX_BITS) {
            g_set_error(error, NT_ERROR, NT_ERROR_RANGE,
                        _("The mapping takes more than the %d bits of a PDO: map fewer objects"),
                        NT_PDO_MAX_BITS);
            return FALSE;
        }
        if (bits > 0 && !nt_pdo_entry_is_dummy(entries[i]))
            self->fields[self->n_fields++] =
                (NtPdoField){NT_PDO_ENTRY_ADDRESS(entries[i]), offset, bits};
        offset += bits;
        self->length = (offset + 7) / 8;
    }
    return TRUE;
}

double nt_pdo_get_real(const NtFrame *frame, const NtPdoField *field)
{
    guint64 bits = nt_pdo_get_unsigned(frame, field);

    if (field->bits == 8 * sizeof(float)) {
        guint32 narrow = (guint32)bits;
        float number;
        memcpy(&number, &narrow, sizeof number);
        return number;
    }
    if (field->bits == 8 * sizeof(double)) {
        double number;
        memcpy(&number, &bits, sizeof number);
        return number;
    }
    return NAN;
}

void nt_pdo_reverse(NtFrame *frame, const NtPdoField *field)
{
    if (field->offset % 8 != 0 || field->bits % 8 != 0 || !nt_pdo_has_field(frame, field))
        return;

    guint64 bits = GUINT64_SWAP_LE_BE(nt_pdo_get_unsigned(frame, field));
    nt_pdo_put(frame, field, bits >> (NT_PDO_MAX_BITS - field->bits));
}

void nt_pdo_put(NtFrame *frame, const NtPdoField *field, guint64 bits)
{
    guint64 mask = (G_MAXUINT64 >> (NT_PDO_MAX_BITS - field->bits)) << field->offset;
    guint64 word;

    memcpy(&word, frame->data, sizeof word);
    word = (GUINT64_FROM_LE(word) & ~mask) | ((bits << field->offset) & mask);
    word = GUINT64_TO_LE(word);
    memcpy(frame->data, &word, sizeof word);
    frame->length = MAX(frame->length, (field->offset + field->bits + 7) / 8);
}
