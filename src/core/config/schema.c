#include "core/config/schema.h"

#include "core/config/objects.h"

static guint8 *find_traits(const NtSchema *self, NtAddress address)
{
    const NtEntry *entry = nt_dictionary_find(self->dictionary, address);
    return entry ? &self->traits[entry - self->entries] : NULL;
}

/* Errors come and go, and the length of an array tells nothing. */
static gboolean is_fact(const NtEntry *entry, const NtMeaning *meaning)
{
    guint16 index = NT_ADDRESS_INDEX(entry->address);

    if (meaning->role != NT_ROLE_STATUS ||
        (index >= NT_INDEX_ERROR_REGISTER && index <= NT_ERROR_HISTORY_INDEX))
        return FALSE;
    return entry->object->kind == NT_OBJECT_VARIABLE || NT_ADDRESS_SUB(entry->address) != 0 ||
           nt_index_is_pdo_mapping(index);
}

static NtTraits classify(const NtSchema *self, const NtEntry *entry)
{
    NtMeaning meaning;
    NtTraits traits = 0;

    /* A domain is a program or a log: it may be huge, and need not read back as it was written. */
    if (!nt_entry_is_readable(entry) || entry->type == NT_DOMAIN)
        return 0;
    nt_datasheet_describe(self->datasheet, entry, NULL, &meaning);
    if (meaning.role == NT_ROLE_SETTING && nt_entry_is_writable(entry))
        traits |= NT_TRAIT_SETTING;
    if (is_fact(entry, &meaning))
        traits |= NT_TRAIT_FACT;
    if (meaning.hazard)
        traits |= NT_TRAIT_HAZARD;
    if (meaning.self_saving)
        traits |= NT_TRAIT_SELF_SAVING;
    return traits;
}

static void mark_pre_operational(NtSchema *self)
{
    NtProfile *profile = nt_datasheet_get_profile(self->datasheet);
    g_auto(GStrv) patterns = nt_profile_get_list(profile, "Apply", "PreOperational");

    for (char **text = patterns; *text; text++) {
        NtPattern pattern;
        if (!nt_pattern_parse(*text, &pattern, &self->flaw)) {
            g_prefix_error(&self->flaw,
                           "%s.profile: [Apply] PreOperational: ", nt_profile_get_name(profile));
            return;
        }
        for (guint i = 0; i < self->n_entries; i++) {
            NtAddress address = self->entries[i].address;
            /* A mapping's count is a setting like its entries. */
            NtAddress first = NT_ADDRESS(NT_ADDRESS_INDEX(address), 1);
            if (nt_pattern_match(&pattern, address, NULL) ||
                (!pattern.has_sub && nt_pattern_match(&pattern, first, NULL)))
                self->traits[i] |= NT_TRAIT_NEEDS_PRE_OPERATIONAL;
        }
    }
}

static void note_reset(NtSchema *self, NtAddress resetter, NtAddress address)
{
    guint8 *traits = find_traits(self, address);
    if (!traits || address == resetter)
        return;

    GArray *list = g_hash_table_lookup(self->reset_by, GUINT_TO_POINTER(address));
    if (!list) {
        list = g_array_new(FALSE, FALSE, sizeof(NtAddress));
        g_hash_table_insert(self->reset_by, GUINT_TO_POINTER(address), list);
    }
    g_array_append_val(list, resetter);
    *find_traits(self, resetter) |= NT_TRAIT_RESETTER;
    if (!(*traits & NT_TRAIT_SETTING) &&
        nt_entry_is_readable(&self->entries[traits - self->traits]))
        *traits |= NT_TRAIT_FACT;
}

static void find_resets(NtSchema *self)
{
    for (guint i = 0; i < self->n_entries; i++) {
        NtAddress address = self->entries[i].address;
        if (!(self->traits[i] & NT_TRAIT_SETTING))
            continue;
        g_autoptr(GArray) resets = nt_rules_list_resets(self->rules, address);
        for (guint j = 0; j < resets->len; j++)
            note_reset(self, address, g_array_index(resets, NtAddress, j));
    }
}

static void add_resetter(NtSchema *self, NtAddress address, GHashTable *seen)
{
    if (!nt_address_set_add(seen, address))
        return;
    const GArray *earlier = nt_schema_get_reset_by(self, address);
    for (guint i = 0; earlier && i < earlier->len; i++)
        add_resetter(self, g_array_index(earlier, NtAddress, i), seen);
    g_array_append_val(self->resetters, address);
}

/* What a table's source resets depends on that source's range, so tables come last. */
static void order_resetters(NtSchema *self)
{
    g_autoptr(GHashTable) seen = nt_address_set_new();
    NtLayout *layout = nt_rules_get_layout(self->rules);

    for (int tables = FALSE; tables <= TRUE; tables++) {
        for (guint i = 0; i < self->n_entries; i++) {
            NtAddress address = self->entries[i].address;
            if (self->traits[i] & NT_TRAIT_RESETTER &&
                (nt_layout_find_block(layout, address).kind == NT_SOURCE_TABLE) == tables)
                add_resetter(self, address, seen);
        }
    }
}

NtSchema *nt_schema_new(NtDatasheet *datasheet)
{
    NtSchema *self = g_atomic_rc_box_new0(NtSchema);

    self->datasheet = nt_datasheet_ref(datasheet);
    self->dictionary = nt_datasheet_get_dictionary(datasheet);
    self->entries = nt_dictionary_get_entries(self->dictionary, &self->n_entries);
    self->resetters = g_array_new(FALSE, FALSE, sizeof(NtAddress));
    self->reset_by = g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_array_unref);
    self->traits = g_new(guint8, self->n_entries);
    for (guint i = 0; i < self->n_entries; i++)
        self->traits[i] = classify(self, &self->entries[i]);

    NtAddress variant = nt_profile_get_variant_object(nt_datasheet_get_profile(datasheet));
    self->variant = nt_schema_has(self, variant, NT_TRAIT_SETTING) ? variant : 0;

    mark_pre_operational(self);
    if (!self->flaw)
        self->rules = nt_rules_new(datasheet, &self->flaw);
    if (self->rules) {
        find_resets(self);
        order_resetters(self);
    }
    return self;
}

NtSchema *nt_schema_ref(NtSchema *self)
{
    return g_atomic_rc_box_acquire(self);
}

static void clear_schema(gpointer data)
{
    NtSchema *self = data;

    g_clear_pointer(&self->rules, nt_rules_unref);
    g_clear_error(&self->flaw);
    g_array_unref(self->resetters);
    g_hash_table_unref(self->reset_by);
    g_free(self->traits);
    nt_datasheet_unref(self->datasheet);
}

void nt_schema_unref(NtSchema *self)
{
    g_atomic_rc_box_release_full(self, clear_schema);
}

gboolean nt_schema_check(const NtSchema *self, GError **error)
{
    if (self->flaw)
        g_propagate_error(error, g_error_copy(self->flaw));
    return !self->flaw;
}

gboolean nt_schema_has(const NtSchema *self, NtAddress address, NtTraits traits)
{
    const guint8 *own = find_traits(self, address);
    return own && *own & traits;
}

const GArray *nt_schema_get_reset_by(const NtSchema *self, NtAddress address)
{
    return g_hash_table_lookup(self->reset_by, GUINT_TO_POINTER(address));
}

void nt_schema_simulate(const NtSchema *self, NtValueTable *values, NtAddress address,
                        NtValue *value, GHashTable *reset)
{
    if (nt_schema_has(self, address, NT_TRAIT_RESETTER)) {
        NtValueSource source = nt_value_table_get_source(values);
        g_autoptr(GArray) effects = nt_rules_list_effects(self->rules, address, value, &source);

        for (guint i = 0; i < effects->len; i++) {
            const NtEffect *effect = &g_array_index(effects, NtEffect, i);
            if (effect->value)
                nt_value_table_set(values, effect->address, effect->value);
            if (reset)
                nt_address_set_add(reset, effect->address);
        }
    }
    nt_value_table_set(values, address, value);
}

void nt_schema_describe(const NtSchema *self, NtAddress address, const NtValueTable *values,
                        NtMeaning *meaning)
{
    const NtEntry *entry = nt_dictionary_find(self->dictionary, address);
    NtValueSource source = nt_value_table_get_source(values);

    if (entry) {
        nt_datasheet_describe(self->datasheet, entry, &source, meaning);
        return;
    }
    const NtValue *value = nt_value_table_get(values, address);
    NtDataType type = value ? nt_value_get_type(value) : NT_OCTET_STRING;
    *meaning = (NtMeaning){
        .role = NT_ROLE_STATUS,
        .type = type,
        .read_as = type,
        .quantity = NT_QUANTITY_RAW,
    };
    g_snprintf(meaning->label, sizeof meaning->label, NT_ADDRESS_FORMAT, NT_ADDRESS_ARGS(address));
}

char *nt_schema_name(const NtSchema *self, NtAddress address, const NtValueTable *values)
{
    NtMeaning meaning;

    nt_schema_describe(self, address, values, &meaning);
    if (!nt_dictionary_find(self->dictionary, address))
        return g_strdup(meaning.label);
    return g_strdup_printf("%s (" NT_ADDRESS_FORMAT ")", meaning.label, NT_ADDRESS_ARGS(address));
}
