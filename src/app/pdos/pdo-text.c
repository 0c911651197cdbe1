#include "app/pdos/pdo-text.h"

#include "core/can/interface.h"

#include <glib/gi18n.h>
#include <math.h>

/* For a file that states none, and a virtual bus. */
#define ASSUMED_BIT_RATE 125000
#define ASSUMED_SYNC_PERIOD_MS 100

char *nt_mapping_entry_describe(NtSubject *subject, guint32 entry)
{
    NtAddress address = NT_PDO_ENTRY_ADDRESS(entry);
    const NtEntry *mapped =
        nt_dictionary_find(nt_datasheet_get_dictionary(nt_subject_get_datasheet(subject)), address);
    NtMeaning meaning;

    if (nt_pdo_entry_is_dummy(entry))
        return g_strdup_printf(_("Gap (%s)"), nt_data_type_name(NT_ADDRESS_INDEX(address)));
    if (mapped == NULL)
        return g_strdup_printf(NT_ADDRESS_FORMAT, NT_ADDRESS_ARGS(address));
    nt_subject_describe(subject, mapped, &meaning);
    return g_strdup(meaning.label);
}

static guint32 find_bit_rate(NtSubject *subject)
{
    NtSession *session = nt_subject_get_session(subject);
    guint32 bit_rate =
        session != NULL
            ? nt_monitor_get_bus_status(nt_session_get_monitor(session))->bit_rate
            : nt_dictionary_get_info(nt_config_get_dictionary(nt_subject_get_config(subject)))
                  ->bit_rate;
    return bit_rate != 0 ? bit_rate : ASSUMED_BIT_RATE;
}

static guint find_sync_period_ms(NtSubject *subject)
{
    NtSession *session = nt_subject_get_session(subject);
    guint period_ms = session != NULL ? nt_session_get_sync_period(session) : 0;
    return period_ms != 0 ? period_ms : ASSUMED_SYNC_PERIOD_MS;
}

char *nt_pdo_traffic_describe(NtSubject *subject, const NtPdoSetup *setup, const GArray *setups)
{
    guint32 bit_rate = find_bit_rate(subject);
    guint sync_ms = find_sync_period_ms(subject);
    NtPdoTraffic traffic = nt_pdo_setup_estimate(setup, sync_ms);
    if (traffic.frame_bits == 0)
        return NULL;

    double percent_per_hz = 100.0 * traffic.frame_bits / bit_rate;
    double device_percent = 0;
    for (guint i = 0; i < setups->len; i++) {
        NtPdoTraffic one = nt_pdo_setup_estimate(&g_array_index(setups, NtPdoSetup, i), sync_ms);
        device_percent += 100.0 * one.frame_bits * one.steady_hz / bit_rate;
    }

    g_autofree char *rate = nt_bit_rate_format(bit_rate);
    GString *text = g_string_new(NULL);
    g_string_printf(text,
                    _("Bus load at %s: %.1f %% for %.3g frames/s, and %.1f %% for all of the "
                      "device’s TPDOs."),
                    rate, percent_per_hz * traffic.steady_hz, traffic.steady_hz, device_percent);
    g_string_append_c(text, ' ');
    if (nt_pdo_transmission_needs_sync(setup->transmission))
        g_string_append_printf(text, _("That is with a SYNC every %u ms."), sync_ms);
    else if (isinf(traffic.most_hz))
        g_string_append(text, _("Events come on top, with no inhibit time to limit them."));
    else if (traffic.most_hz > traffic.steady_hz)
        g_string_append_printf(text, _("Events can raise this PDO’s to %.1f %%."),
                               MIN(100, percent_per_hz * traffic.most_hz));
    return g_string_free(text, FALSE);
}
