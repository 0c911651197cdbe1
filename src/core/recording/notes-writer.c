#include "core/base/input-limits.h"
#include "core/recording/notes.h"

#include <string.h>

/* A larger value is a file rather than a setting. */
#define MAX_VALUE_SIZE (4 * NT_KIB)

struct NtNotesWriter {
    GString *text;
    /* Those written so far, which lines name by their position, from 1. */
    GPtrArray *profiles;
    GPtrArray *datasheets;
};

const char *nt_note_kind_token(NtNoteKind kind)
{
    static const char *const tokens[] = {
        [NT_NOTE_BUS] = "bus",     [NT_NOTE_IDENTITY] = "identity", [NT_NOTE_DATASHEET] = "use",
        [NT_NOTE_VALUE] = "value", [NT_NOTE_STATUS] = "status",     [NT_NOTE_FAULT] = "fault",
        [NT_NOTE_POLL] = "poll",   [NT_NOTE_SDO_FRAME] = "sdo",
    };

    return kind < G_N_ELEMENTS(tokens) ? tokens[kind] : NULL;
}

static void put_number(GString *text, gint64 number)
{
    g_string_append_printf(text, "\t%" G_GINT64_FORMAT, number);
}

static void put_hex(GString *text, guint32 number)
{
    g_string_append_printf(text, "\t0x%X", number);
}

static void put_text(GString *text, const char *words)
{
    g_string_append_uri_escaped(g_string_append_c(text, '\t'), words, " ", TRUE);
}

static void put_data(GString *text, const void *data, gsize size)
{
    g_autofree char *encoded = g_base64_encode(data, size);

    g_string_append(g_string_append_c(text, '\t'), encoded);
}

static void put_bytes(GString *text, GBytes *bytes)
{
    gsize size = 0;
    const void *data = bytes != NULL ? g_bytes_get_data(bytes, &size) : NULL;

    put_data(text, data, size);
}

static guint add_profile(NtNotesWriter *self, NtProfile *profile)
{
    guint position;

    if (profile == NULL)
        return 0;
    if (g_ptr_array_find(self->profiles, profile, &position))
        return position + 1;

    guint parent = add_profile(self, nt_profile_get_parent(profile));
    g_string_append(self->text, "profile");
    put_number(self->text, parent);
    put_text(self->text, nt_profile_get_name(profile));
    put_bytes(self->text, nt_profile_get_bytes(profile));
    g_string_append_c(self->text, '\n');
    g_ptr_array_add(self->profiles, nt_profile_ref(profile));
    return self->profiles->len;
}

/* A file that is assigned to several nodes is read for each of them. */
static gboolean is_same_datasheet(gconstpointer a, gconstpointer b)
{
    return a == b || (nt_datasheet_get_profile(a) == nt_datasheet_get_profile(b) &&
                      g_str_equal(nt_datasheet_get_name(a), nt_datasheet_get_name(b)) &&
                      g_bytes_equal(nt_eds_get_bytes(nt_datasheet_get_eds(a)),
                                    nt_eds_get_bytes(nt_datasheet_get_eds(b))));
}

static guint add_datasheet(NtNotesWriter *self, NtDatasheet *datasheet)
{
    guint position;

    if (datasheet == NULL)
        return 0;
    if (g_ptr_array_find_with_equal_func(self->datasheets, datasheet, is_same_datasheet, &position))
        return position + 1;

    guint profile = add_profile(self, nt_datasheet_get_profile(datasheet));
    g_string_append(self->text, "datasheet");
    put_number(self->text, profile);
    put_text(self->text, nt_datasheet_get_name(datasheet));
    put_bytes(self->text, nt_eds_get_bytes(nt_datasheet_get_eds(datasheet)));
    g_string_append_c(self->text, '\n');
    g_ptr_array_add(self->datasheets, nt_datasheet_ref(datasheet));
    return self->datasheets->len;
}

static void put_identity(GString *text, const NtIdentity *identity)
{
    put_hex(text, identity->known);
    put_hex(text, identity->device_type);
    put_hex(text, identity->vendor);
    put_hex(text, identity->product);
    put_hex(text, identity->revision);
    put_hex(text, identity->serial);
    put_text(text, identity->name);
}

static void put_fault(GString *text, const NtFault *fault)
{
    put_number(text, MAX(fault->since_us, 0));
    put_number(text, fault->uncertain);
    put_hex(text, fault->emcy.code);
    put_number(text, fault->emcy.has_register);
    put_hex(text, fault->emcy.error_register);
    put_data(text, fault->emcy.maker, fault->emcy.n_maker);
}

static void put_details(GString *text, const NtNote *note, guint datasheet)
{
    switch (note->kind) {
    case NT_NOTE_BUS:
        put_number(text, note->bus.state);
        put_number(text, note->bus.bit_rate);
        put_number(text, note->bus.unacknowledged);
        put_number(text, (gint64)note->bus.dropped);
        break;
    case NT_NOTE_IDENTITY:
        put_identity(text, &note->identity);
        break;
    case NT_NOTE_DATASHEET:
        put_number(text, datasheet);
        break;
    case NT_NOTE_VALUE:
        put_hex(text, note->value.address);
        put_number(text, note->value.lasting);
        put_number(text, note->value.doubted);
        put_hex(text, note->value.refusal);
        put_bytes(text, note->value.bytes);
        break;
    case NT_NOTE_STATUS:
        put_hex(text, note->status.state);
        put_number(text, note->status.inferred);
        put_number(text, note->status.lost);
        break;
    case NT_NOTE_FAULT:
        put_fault(text, &note->fault);
        break;
    case NT_NOTE_POLL:
        put_hex(text, note->poll.address);
        put_number(text, note->poll.on);
        break;
    case NT_NOTE_SDO_FRAME:
        put_hex(text, note->frame.id);
        put_data(text, note->frame.data, note->frame.length);
        break;
    }
}

void nt_notes_writer_add(const NtNote *note, gpointer writer)
{
    NtNotesWriter *self = writer;

    if (note->kind == NT_NOTE_VALUE && note->value.bytes != NULL &&
        g_bytes_get_size(note->value.bytes) > MAX_VALUE_SIZE)
        return;

    guint datasheet = note->kind == NT_NOTE_DATASHEET ? add_datasheet(self, note->datasheet) : 0;
    g_string_append(self->text, nt_note_kind_token(note->kind));
    put_number(self->text, MAX(note->time_us, 0));
    put_number(self->text, note->node_id);
    put_details(self->text, note, datasheet);
    g_string_append_c(self->text, '\n');
}

NtNotesWriter *nt_notes_writer_new(NtMonitor *monitor)
{
    NtNotesWriter *self = g_new0(NtNotesWriter, 1);

    self->text = g_string_new(NT_NOTES_MAGIC "\t" G_STRINGIFY(NT_NOTES_VERSION) "\n");
    self->profiles = g_ptr_array_new_with_free_func((GDestroyNotify)nt_profile_unref);
    self->datasheets = g_ptr_array_new_with_free_func((GDestroyNotify)nt_datasheet_unref);
    nt_monitor_list_notes(monitor, nt_notes_writer_add, self);
    g_string_append(self->text, "begin\n");
    return self;
}

void nt_notes_writer_free(NtNotesWriter *self)
{
    g_string_free(self->text, TRUE);
    g_ptr_array_unref(self->datasheets);
    g_ptr_array_unref(self->profiles);
    g_free(self);
}

void nt_notes_writer_add_bound(NtNotesWriter *self, gint64 time_us)
{
    g_string_append(self->text, "frame");
    put_number(self->text, MAX(time_us, 0));
    g_string_append_c(self->text, '\n');
}

GBytes *nt_notes_writer_take(NtNotesWriter *self)
{
    if (self->text->len == 0)
        return NULL;

    GBytes *bytes = g_string_free_to_bytes(self->text);
    self->text = g_string_new(NULL);
    return bytes;
}
