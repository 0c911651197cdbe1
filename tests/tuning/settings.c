#include "tuning/settings.h"

#include "core/dictionary/library.h"
#include "support/test.h"

/* Keeps what tests never free in reach of the leak checker. */
static gpointer keep(gpointer data)
{
    static GSList *volatile kept;

    kept = g_slist_prepend(kept, data);
    return data;
}

static NtValue *get_value(gpointer data, NtAddress address)
{
    NtTestSettings *self = data;
    const NtValueSource *own = nt_datasheet_get_values(self->datasheet);
    gpointer value;

    if (g_hash_table_lookup_extended(self->changed, GUINT_TO_POINTER(address), NULL, &value))
        return value;
    return own->get(own->data, address);
}

NtTestSettings *nt_test_settings_new(NtDatasheet *datasheet)
{
    NtTestSettings *self = keep(g_new0(NtTestSettings, 1));
    g_autoptr(GError) error = NULL;

    self->datasheet = nt_datasheet_ref(datasheet);
    self->rules = nt_rules_new(datasheet, &error);
    nt_assert_no_error(error);
    self->layout = nt_rules_get_layout(self->rules);
    self->values = (NtValueSource){get_value, self};
    self->changed = g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)nt_value_unref);
    return self;
}

static NtDatasheet *load(const char *file)
{
    g_autoptr(GError) error = NULL;
    NtDatasheet *datasheet = nt_library_load(nt_library_get_default(), file, &error);

    nt_assert_no_error(error);
    return datasheet;
}

NtTestSettings *nt_test_settings_open(const char *file)
{
    g_autoptr(NtDatasheet) datasheet = load(file);

    return nt_test_settings_new(datasheet);
}

NtDatasheet *nt_test_datasheet_with(const char *file, const char *extends, const char *sections)
{
    g_autoptr(NtDatasheet) base = load(file);
    char *text = g_strdup_printf("[Profile]\nFormat=1\nExtends=%s\n%s", extends, sections);
    g_autoptr(GBytes) bytes = g_bytes_new_take(text, strlen(text));
    g_autoptr(GError) error = NULL;
    g_autoptr(NtProfile) profile =
        nt_library_parse_profile(nt_library_get_default(), "mine", bytes, &error);

    nt_assert_no_error(error);
    return keep(nt_datasheet_new("mine", NULL, nt_datasheet_get_eds(base), profile));
}

const char *nt_test_three_tables_path(void)
{
    return nt_test_source_path("tests/tuning/data/three-tables.eds");
}

NtAddress nt_test_address(const char *text)
{
    NtAddress address = 0;

    ck_assert_msg(nt_address_parse(text, &address, NULL), "no address: %s", text);
    return address;
}

double nt_test_settings_get(const NtTestSettings *self, const char *address)
{
    return nt_layout_read_number(self->layout, nt_test_address(address), &self->values);
}

void nt_test_settings_store(NtTestSettings *self, NtAddress address, NtValue *value)
{
    g_hash_table_insert(self->changed, GUINT_TO_POINTER(address),
                        value != NULL ? nt_value_ref(value) : NULL);
}

void nt_test_settings_accept(NtTestSettings *self, NtAddress address, NtValue *value)
{
    g_autoptr(GArray) effects = nt_rules_list_effects(self->rules, address, value, &self->values);

    nt_test_settings_store(self, address, value);
    for (guint i = 0; i < effects->len; i++) {
        NtEffect effect = g_array_index(effects, NtEffect, i);

        nt_test_settings_store(self, effect.address, effect.value);
    }
}

static const char *assign(NtTestSettings *self, NtAddress address, const char *text,
                          gboolean checked)
{
    const NtEntry *entry =
        nt_dictionary_find(nt_datasheet_get_dictionary(self->datasheet), address);
    g_autoptr(GError) error = NULL;

    ck_assert_msg(entry != NULL, "no entry %06X", address);

    double number = g_ascii_strtod(text, NULL);
    g_autoptr(NtValue) value = entry->type == NT_REAL32
                                   ? nt_value_new_number(NT_REAL32, number, NULL)
                                   : nt_value_new_int(entry->type, (gint64)number);

    if (!checked)
        nt_test_settings_store(self, address, value);
    else if (nt_rules_check_write(self->rules, address, value, &self->values, &error))
        nt_test_settings_accept(self, address, value);
    return error != NULL ? keep(g_strdup(error->message)) : NULL;
}

static const char *assign_all(NtTestSettings *self, const char *assignments, gboolean checked)
{
    g_auto(GStrv) items = g_strsplit(assignments, " ", -1);
    const char *refusal = NULL;

    for (guint i = 0; items[i] != NULL && refusal == NULL; i++) {
        g_auto(GStrv) words = g_strsplit_set(items[i], "=,", -1);

        for (guint k = 1; words[k] != NULL && refusal == NULL; k++)
            refusal = assign(self, nt_test_address(words[0]) + k - 1, words[k], checked);
    }
    return refusal;
}

void nt_test_settings_put(NtTestSettings *self, const char *assignments)
{
    assign_all(self, assignments, FALSE);
}

const char *nt_test_settings_write(NtTestSettings *self, const char *assignments)
{
    return assign_all(self, assignments, TRUE);
}

const char *nt_test_join_addresses(GArray *addresses)
{
    GString *text = g_string_new(NULL);

    for (guint i = 0; i < addresses->len; i++) {
        g_string_append_printf(text, "%s" NT_ADDRESS_FORMAT, i > 0 ? " " : "",
                               NT_ADDRESS_ARGS(g_array_index(addresses, NtAddress, i)));
    }
    g_array_unref(addresses);
    return keep(g_string_free(text, FALSE));
}
