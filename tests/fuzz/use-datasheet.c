#include "core/commission/traits.h"
#include "core/curve/curve.h"
#include "core/io/io-preview.h"
#include "core/tuning/advice.h"
#include "core/tuning/preview.h"
#include "core/wiring/pdo-review.h"
#include "core/wiring/supervision.h"
#include "fuzz/fuzz.h"

#define NODE_ID 5
#define PREVIEW_MS 3
/* Of a large dictionary, only so many entries are shown and edited. */
#define N_SHOWN 64
#define N_EDITED 4

static void show_entry(NtConfig *config, const NtEntry *entry)
{
    NtSupervision supervision = {nt_config_get_source(config), NODE_ID, NULL};
    NtMeaning meaning;

    nt_config_describe(config, entry->address, &meaning);
    nt_fuzz_check_text(entry->name);
    nt_fuzz_check_text(meaning.label);
    nt_fuzz_check_text(meaning.note);
    nt_fuzz_check_text(meaning.hazard);
    nt_fuzz_take_text(nt_supervision_explain(&supervision, entry->address));
    nt_fuzz_take_text(nt_supervision_warn(&supervision, entry->address));

    g_autofree char *text = nt_meaning_format(&meaning, nt_config_get(config, entry->address));
    nt_fuzz_check_text(text);
    nt_value_unref(nt_meaning_parse(&meaning, text, NULL));
}

static void edit_entry(NtConfig *config, const NtEntry *entry)
{
    g_autoptr(GError) error = NULL;

    if (!nt_data_type_is_number(entry->type) || !nt_config_is_setting(config, entry->address))
        return;
    nt_config_set_number(config, entry->address,
                         nt_value_get_number(nt_config_get(config, entry->address)) + 1, &error);
    nt_fuzz_check_error(error);
}

static void use_blocks(NtRules *rules, const NtValueSource *values)
{
    NtLayout *layout = nt_rules_get_layout(rules);
    g_autoptr(NtPreview) preview = nt_preview_new(layout);

    g_array_unref(nt_rules_validate(rules, values));
    g_array_unref(nt_advice_list(layout, values));
    nt_preview_load(preview, values);
    nt_preview_hold(preview, PREVIEW_MS);
    g_array_unref(nt_preview_list_outputs(preview));
    for (guint number = 1; number <= nt_layout_count(layout, NT_SOURCE_TABLE); number++) {
        NtCurve curve;

        nt_curve_load(&curve, rules, number, values);
        g_free(nt_curve_to_text(&curve));
    }
}

static void use_channels(NtDatasheet *datasheet, const NtValueSource *values)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(NtIo) io = nt_io_new(datasheet, &error);

    nt_fuzz_check_error(error);
    for (NtIoKind kind = 0; io != NULL && kind < NT_IO_N_KINDS; kind++) {
        guint n_channels = 0;
        const NtIoChannel *channels = nt_io_get_channels(io, kind, &n_channels);

        for (guint i = 0; i < MIN(n_channels, N_SHOWN); i++) {
            double raw = 0;

            nt_fuzz_check_text(channels[i].label);
            nt_fuzz_check_text(channels[i].pin);
            for (NtIoPart part = 0; part < NT_IO_N_PARTS; part++)
                nt_io_channel_get(&channels[i], part, values, &raw);
        }
    }
}

static void use_pdos(const NtDictionary *dictionary, const NtValueSource *values)
{
    g_autoptr(GArray) setups = nt_pdo_setups_list(dictionary, values);

    for (guint i = 0; i < MIN(setups->len, N_EDITED); i++)
        g_strfreev(nt_pdo_setup_list_warnings(&g_array_index(setups, NtPdoSetup, i), setups, NULL,
                                              NODE_ID));
    g_array_unref(nt_pdo_list_mappable(dictionary, FALSE));
}

void nt_fuzz_use_datasheet(NtDatasheet *datasheet)
{
    g_autoptr(NtConfig) config = nt_config_new(datasheet, NODE_ID);
    g_autoptr(GError) error = NULL;
    NtValueSource values = nt_config_get_source(config);
    NtRules *rules = nt_config_get_rules(config, &error);
    NtLssTraits traits;
    guint n_entries = 0;
    const NtEntry *entries =
        nt_dictionary_get_entries(nt_config_get_dictionary(config), &n_entries);

    nt_fuzz_check_error(error);
    for (guint i = 0; i < n_entries; i += n_entries / N_SHOWN + 1)
        show_entry(config, &entries[i]);
    for (guint i = n_entries / N_EDITED / 2; i < n_entries; i += n_entries / N_EDITED + 1)
        edit_entry(config, &entries[i]);
    if (rules != NULL)
        use_blocks(rules, &values);
    use_channels(datasheet, &values);
    use_pdos(nt_config_get_dictionary(config), &values);
    nt_lss_traits_read(datasheet, &traits, NULL);
    nt_config_undo(config);
}
