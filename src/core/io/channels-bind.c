/* Finds a dictionary's channels by the sections of its profile. */
#include "core/io/channel-group.h"

#include "core/base/error.h"
#include "core/base/text.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

#define CONDITION_WORD "when "

struct NtIo {
    NtDatasheet *datasheet;
    GArray *channels[NT_IO_N_KINDS];
};

/* Which lines of a kind are wired. */
typedef struct {
    gint64 skip;
    GStrv pins; /* NULL for all lines */
} Wiring;

typedef struct {
    NtIo *io;
    const NtIoGroup *group;
    const Wiring *wiring;
    NtIoKind kind;
    guint n_lines; /* so far, wired or not */
} Binder;

static gboolean holds(const NtIo *self, const NtCondition *condition)
{
    return nt_condition_evaluate(condition, NULL, nt_datasheet_get_values(self->datasheet)) ==
           NT_TRUTH_TRUE;
}

static gboolean read_wiring(const NtIo *self, NtSection section, Wiring *wirings, GError **error)
{
    static const char *const keys[] = {"Pins", "Skip", NULL};
    const char *skip_text = nt_section_get(section, "Skip");
    g_autoptr(NtCondition) condition = NULL;
    const char *rest = NULL;
    gint64 skip = 0;
    NtIoKind kind;

    if (!nt_io_read_heading(section, &kind, &rest, error) ||
        !nt_section_check_keys(section, keys, error))
        return FALSE;
    if (skip_text != NULL && !nt_profile_number_parse(skip_text, &skip, error))
        return nt_section_blame(section, "Skip", error);
    if (*rest != '\0') {
        if (g_ascii_strncasecmp(rest, CONDITION_WORD, strlen(CONDITION_WORD)) == 0)
            condition = nt_condition_parse(rest + strlen(CONDITION_WORD), error);
        else
            g_set_error_literal(error, NT_ERROR, NT_ERROR_SYNTAX,
                                _("Only “when” and a condition may follow the kind of channel."));
        if (condition == NULL)
            return nt_section_blame(section, NULL, error);
    }

    if (holds(self, condition)) {
        g_strfreev(wirings[kind].pins);
        wirings[kind].pins = nt_profile_get_list(section.profile, section.name, "Pins");
        wirings[kind].skip = CLAMP(skip, 0, NT_IO_MAX_CHANNELS);
    }
    return TRUE;
}

static gboolean is_digital(NtIoKind kind)
{
    return kind == NT_IO_DIGITAL_INPUT || kind == NT_IO_DIGITAL_OUTPUT;
}

/* 0 for a type that has no bits to tell apart. */
static int count_bits(NtDataType type)
{
    NtDataKind kind = nt_data_type_kind(type);

    return kind == NT_KIND_SIGNED || kind == NT_KIND_UNSIGNED ? 8 * (int)nt_data_type_size(type)
                                                              : 0;
}

static NtIoField find_field(const Binder *self, NtIoPart part, const NtBindings *bindings, int bit)
{
    const NtIoField none = {NULL, NT_IO_WHOLE};
    if (!(self->group->parts & 1U << part))
        return none;

    NtAddress address = nt_reference_resolve(&self->group->references[part], bindings, NULL);
    const NtEntry *entry =
        nt_dictionary_find(nt_datasheet_get_dictionary(self->io->datasheet), address);
    if (entry == NULL || !nt_data_type_is_number(entry->type))
        return none;
    if (part == NT_IO_ENABLE || part == NT_IO_DEBOUNCE)
        bit = NT_IO_WHOLE;
    return bit < count_bits(entry->type) ? (NtIoField){entry, bit} : none;
}

static void set_label(const Binder *self, NtIoChannel *channel, const NtMeaning *meaning,
                      guint position)
{
    int bit = channel->fields[NT_IO_VALUE].bit;
    g_autofree char *numbered = NULL;
    const char *label = meaning->label;

    if (self->group->label != NULL) {
        NtBindings bindings = {0};

        nt_bindings_set(&bindings, NT_VARIABLE_N, position + 1);
        numbered = nt_bindings_expand(&bindings, self->group->label);
    }
    if (numbered == NULL && bit != NT_IO_WHOLE)
        /* Translators: an object's name, and the number of one of its bits. */
        numbered = g_strdup_printf(_("%s, bit %d"), meaning->label, bit);
    if (numbered != NULL)
        label = numbered;
    for (guint i = 0; bit != NT_IO_WHOLE && i < meaning->n_bits; i++) {
        if (meaning->bits[i].value == bit)
            label = meaning->bits[i].name;
    }
    nt_text_sanitize_into(channel->label, sizeof channel->label, label, -1);
}

static void set_range(NtIoChannel *channel)
{
    const NtEntry *entry = channel->fields[NT_IO_VALUE].entry;
    int bits = is_digital(channel->kind) ? 1 : count_bits(entry->type);
    gboolean is_signed = bits > 1 && nt_data_type_kind(entry->type) == NT_KIND_SIGNED;

    if (channel->low != channel->high)
        return;

    /* A float's type tells nothing of its range. */
    channel->low = is_signed ? -ldexp(1, bits - 1) : 0;
    channel->high = bits > 0 ? channel->low + ldexp(1, bits) - 1 : 1;
    if (!is_digital(channel->kind) && entry->low_limit.value != NULL &&
        entry->high_limit.value != NULL) {
        channel->low = nt_value_get_number(entry->low_limit.value);
        channel->high = nt_value_get_number(entry->high_limit.value);
    }
}

static guint8 list_triggers(const NtIoChannel *channel)
{
    static const NtIoPart parts[] = {NT_IO_UPPER_LIMIT, NT_IO_LOWER_LIMIT, NT_IO_DELTA, NT_IO_FALL,
                                     NT_IO_RISE};
    guint8 triggers = 0;

    for (guint i = 0; i < G_N_ELEMENTS(parts); i++) {
        if (channel->fields[parts[i]].entry != NULL)
            triggers |= 1U << i;
    }
    return triggers;
}

static void add_line(Binder *self, NtIoField value, const NtMeaning *meaning, NtBindings bindings)
{
    GArray *channels = self->io->channels[self->kind];
    const Wiring *wiring = self->wiring;
    NtIoChannel channel = self->group->model;

    self->n_lines++;
    if (self->n_lines <= wiring->skip || channels->len == NT_IO_MAX_CHANNELS ||
        (wiring->pins != NULL && wiring->pins[channels->len] == NULL))
        return;

    channel.datasheet = self->io->datasheet;
    channel.kind = self->kind;
    channel.fields[NT_IO_VALUE] = value;
    /* No sub-index goes further. */
    bindings.known &= ~(1U << NT_VARIABLE_N);
    if (self->n_lines <= G_MAXUINT8)
        nt_bindings_set(&bindings, NT_VARIABLE_N, self->n_lines);
    for (NtIoPart part = NT_IO_VALUE + 1; part < NT_IO_N_PARTS; part++)
        channel.fields[part] = find_field(self, part, &bindings, value.bit);
    channel.triggers = list_triggers(&channel);
    set_label(self, &channel, meaning, channels->len);
    set_range(&channel);
    if (wiring->pins != NULL)
        nt_text_sanitize_into(channel.pin, sizeof channel.pin, wiring->pins[channels->len], -1);
    g_array_append_val(channels, channel);
}

static void bind_pattern(Binder *self, const NtPattern *pattern)
{
    const NtDatasheet *datasheet = self->io->datasheet;
    guint n_entries = 0;
    const NtEntry *entries =
        nt_dictionary_get_entries(nt_datasheet_get_dictionary(datasheet), &n_entries);

    for (guint i = 0; i < n_entries && self->n_lines < 2 * NT_IO_MAX_CHANNELS; i++) {
        const NtEntry *entry = &entries[i];
        int n_bits = is_digital(self->kind) ? count_bits(entry->type) : 0;
        NtBindings bindings = {0};
        NtMeaning meaning;

        if (!nt_data_type_is_number(entry->type) ||
            !nt_pattern_match_entry(pattern, entry, &bindings))
            continue;

        nt_datasheet_describe(datasheet, entry, NULL, &meaning);
        if (n_bits == 0)
            add_line(self, (NtIoField){entry, NT_IO_WHOLE}, &meaning, bindings);
        for (int bit = 0; bit < n_bits; bit++)
            add_line(self, (NtIoField){entry, bit}, &meaning, bindings);
    }
}

/* `bound` has a bit for each kind that has found its objects. Other objects of such a kind show the
 * same lines in another width. */
static gboolean bind_section(NtIo *self, NtSection section, const Wiring *wirings, guint *bound,
                             GError **error)
{
    g_auto(NtIoGroup) group = {0};

    if (!nt_io_group_init(&group, section, error))
        return FALSE;

    NtIoKind kind = group.model.kind;
    gboolean is_axis = group.axis_condition != NULL && holds(self, group.axis_condition);
    Binder binder = {self, &group, &wirings[kind], is_axis ? NT_IO_AXIS : kind, 0};

    for (guint i = 0; i < group.patterns->len && !(*bound & 1U << kind); i++) {
        bind_pattern(&binder, &g_array_index(group.patterns, NtPattern, i));
        if (binder.n_lines > 0)
            *bound |= 1U << kind;
    }
    return TRUE;
}

static gboolean bind_all(NtIo *self, Wiring *wirings, GError **error)
{
    const NtProfile *profile = nt_datasheet_get_profile(self->datasheet);
    g_auto(GStrv) pin_sections = nt_profile_list_sections(profile, "Pins");
    g_auto(GStrv) sections = nt_profile_list_sections(profile, "Channels");
    guint bound = 0;

    for (guint i = 0; pin_sections[i] != NULL; i++) {
        if (!read_wiring(self, (NtSection){profile, pin_sections[i]}, wirings, error))
            return FALSE;
    }
    for (guint i = 0; sections[i] != NULL; i++) {
        if (!bind_section(self, (NtSection){profile, sections[i]}, wirings, &bound, error))
            return FALSE;
    }
    return TRUE;
}

NtIo *nt_io_new(NtDatasheet *datasheet, GError **error)
{
    g_autoptr(NtIo) self = g_atomic_rc_box_new0(NtIo);
    Wiring wirings[NT_IO_N_KINDS] = {0};

    self->datasheet = nt_datasheet_ref(datasheet);
    for (NtIoKind kind = 0; kind < NT_IO_N_KINDS; kind++)
        self->channels[kind] = g_array_new(FALSE, FALSE, sizeof(NtIoChannel));

    gboolean is_bound = bind_all(self, wirings, error);
    for (NtIoKind kind = 0; kind < NT_IO_N_KINDS; kind++)
        g_strfreev(wirings[kind].pins);
    return is_bound ? g_steal_pointer(&self) : NULL;
}

NtIo *nt_io_ref(NtIo *self)
{
    return g_atomic_rc_box_acquire(self);
}

static void clear_io(gpointer data)
{
    NtIo *self = data;

    for (NtIoKind kind = 0; kind < NT_IO_N_KINDS; kind++)
        g_array_unref(self->channels[kind]);
    nt_datasheet_unref(self->datasheet);
}

void nt_io_unref(NtIo *self)
{
    g_atomic_rc_box_release_full(self, clear_io);
}

gboolean nt_io_is_empty(const NtIo *self)
{
    for (NtIoKind kind = 0; kind < NT_IO_N_KINDS; kind++) {
        if (self->channels[kind]->len > 0)
            return FALSE;
    }
    return TRUE;
}

const NtIoChannel *nt_io_get_channels(const NtIo *self, NtIoKind kind, guint *n_channels)
{
    *n_channels = self->channels[kind]->len;
    return (const NtIoChannel *)self->channels[kind]->data;
}
