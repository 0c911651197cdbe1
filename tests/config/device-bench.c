#include "config/device-bench.h"

#include "core/config/apply-private.h"

#define BOOT_US (2 * G_USEC_PER_SEC)

NtDeviceBench *nt_device_bench_new(const char *devices)
{
    g_autofree char *name = g_strconcat(NT_SIM_BUS_PREFIX, devices, NULL);
    g_autoptr(GError) error = NULL;
    NtDeviceBench *self = g_new0(NtDeviceBench, 1);

    self->network = nt_sim_network_new(name, &error);
    nt_assert_no_error(error);
    self->device = nt_sim_network_get_device(self->network, 0);
    self->bus = nt_local_bus_new("bench", 0, NT_CLOCK_VIRTUAL);
    nt_sim_network_attach(self->network, self->bus);
    self->remote.client = nt_client_new(self->bus, FALSE, NULL, NULL);
    self->remote.node_id = nt_sim_device_get_node_id(self->device);
    nt_client_run_for(self->remote.client, BOOT_US);
    return self;
}

void nt_device_bench_free(NtDeviceBench *self)
{
    g_object_unref(self->remote.client);
    nt_sim_network_unref(self->network);
    g_free(self);
}

static void clear_setting(gpointer data)
{
    nt_value_unref(((NtSetting *)data)->value);
}

static GArray *parse_values(const NtDictionary *dictionary, const char *values)
{
    GArray *settings = g_array_new(FALSE, FALSE, sizeof(NtSetting));
    g_auto(GStrv) words = g_strsplit_set(values, " =", -1);

    g_array_set_clear_func(settings, clear_setting);
    for (char **word = words; word[0] && word[1]; word += 2) {
        NtSetting setting = {nt_test_address(word[0]), NULL};
        const NtEntry *entry = nt_dictionary_find(dictionary, setting.address);
        setting.value =
            nt_value_new_int(entry ? entry->type : NT_UNSIGNED8, g_ascii_strtoll(word[1], NULL, 0));
        g_array_append_val(settings, setting);
    }
    return settings;
}

void nt_device_bench_poke(NtDeviceBench *self, const char *values)
{
    g_autoptr(GArray) settings = parse_values(nt_sim_device_get_dictionary(self->device), values);

    for (guint i = 0; i < settings->len; i++) {
        const NtSetting *setting = &g_array_index(settings, NtSetting, i);
        ck_assert(nt_sim_device_poke(self->device, setting->address, setting->value));
    }
}

NtReport *nt_device_bench_apply(NtDeviceBench *self, NtConfig *wanted, NtApplyFlags flags)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(NtApply) apply = nt_apply_prepare(&self->remote, wanted, NULL, flags, &error);

    nt_assert_no_error(error);
    return nt_apply_run(apply, &self->remote);
}

NtConfig *nt_device_bench_read(NtDeviceBench *self)
{
    g_autoptr(GError) error = NULL;
    NtIdentity identity;

    ck_assert(nt_remote_identify(&self->remote, &identity, NULL));
    g_autoptr(NtDatasheet) datasheet =
        nt_remote_find_datasheet(&self->remote, nt_library_get_default(), &identity, &error);
    nt_assert_no_error(error);
    NtConfig *config = nt_remote_read_config(&self->remote, datasheet, &error);
    nt_assert_no_error(error);
    return config;
}

void nt_device_bench_assert_holds(NtSimDevice *device, NtConfig *config)
{
    guint n_entries;
    const NtEntry *entries =
        nt_dictionary_get_entries(nt_config_get_dictionary(config), &n_entries);

    for (guint i = 0; i < n_entries; i++) {
        NtAddress address = entries[i].address;
        NtValue *wanted = nt_config_get(config, address);
        g_autoptr(NtValue) held = nt_sim_device_peek(device, address);
        if (wanted && nt_config_is_setting(config, address) && !nt_value_equal(held, wanted))
            ck_abort_msg(NT_ADDRESS_FORMAT " is %g, not %g", NT_ADDRESS_ARGS(address),
                         nt_value_get_number(held), nt_value_get_number(wanted));
    }
}

gint64 nt_test_peek(NtSimDevice *device, const char *address)
{
    g_autoptr(NtValue) value = nt_sim_device_peek(device, nt_test_address(address));

    ck_assert_ptr_nonnull(value);
    return nt_value_get_int(value);
}

gint64 nt_test_get(NtConfig *config, const char *address)
{
    NtValue *value = nt_config_get(config, nt_test_address(address));

    ck_assert_msg(value != NULL, "%s has no value", address);
    return nt_value_get_int(value);
}

NtConfig *nt_test_config(const char *file, guint8 node_id)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(NtDatasheet) datasheet = nt_library_load(nt_library_get_default(), file, &error);

    nt_assert_no_error(error);
    return nt_config_new(datasheet, node_id);
}

gboolean nt_test_try_edit(NtConfig *config, const char *values, GError **error)
{
    g_autoptr(GArray) settings = parse_values(nt_config_get_dictionary(config), values);

    return nt_config_set_many(config, (NtSetting *)settings->data, settings->len, NULL, error);
}

void nt_test_edit(NtConfig *config, const char *values)
{
    g_autoptr(GError) error = NULL;

    nt_test_try_edit(config, values, &error);
    nt_assert_no_error(error);
}

void nt_test_force(NtConfig *config, const char *values)
{
    g_autoptr(GArray) settings = parse_values(nt_config_get_dictionary(config), values);

    nt_config_update_baseline(config, (NtSetting *)settings->data, settings->len);
}

char *nt_test_list_writes(const NtStep *steps, guint n_steps)
{
    GString *text = g_string_new(NULL);

    for (guint i = 0; i < n_steps; i++) {
        gint64 number = nt_value_get_int(steps[i].after);
        if (steps[i].kind != NT_STEP_WRITE)
            continue;
        g_string_append_printf(text, "%s" NT_ADDRESS_FORMAT "=", text->len > 0 ? " " : "",
                               NT_ADDRESS_ARGS(steps[i].address));
        if (number > G_MAXUINT16)
            g_string_append_printf(text, "0x%08" G_GINT64_MODIFIER "X", number);
        else
            g_string_append_printf(text, "%" G_GINT64_FORMAT, number);
    }
    return g_string_free(text, FALSE);
}

const char *nt_test_derive_device(const char *name, const char *sections)
{
    g_autofree char *source = g_strdup_printf("eds/%s.eds", name);
    g_autofree char *profile =
        g_strdup_printf("[Profile]\nFormat=1\nExtends=%s\n%s", name, sections);
    g_autofree char *eds = NULL;

    ck_assert(g_file_get_contents(nt_test_source_path(source), &eds, NULL, NULL));
    nt_test_write_file("derived.profile", profile);
    return nt_test_write_file("derived.eds", eds);
}

NtReport *nt_test_apply_to(NtDeviceBench *bench, guint8 node_id, NtConfig *wanted,
                           NtApplyFlags flags)
{
    NtRemote remote = bench->remote;
    GError *error = NULL;

    remote.node_id = node_id;
    remote.datasheet = NULL;
    g_autoptr(NtApply) apply = nt_apply_prepare(&remote, wanted, NULL, flags, &error);
    return apply != NULL ? nt_apply_run(apply, &remote) : nt_report_new_untouched(node_id, error);
}
