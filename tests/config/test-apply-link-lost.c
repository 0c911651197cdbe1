#include "config/fault-injection.h"

/* A change of sensor type resets ten settings and that of a source eleven; all the sources and the
 * sensor may be written before they are read again. */
#define MOST_UNKNOWN (1 + 10 + 6 * 13)

static const NtReportItem *find_item(const NtReport *report, NtAddress address)
{
    for (guint i = 0; i < report->n_items; i++) {
        if (report->items[i].address == address)
            return &report->items[i];
    }
    return NULL;
}

/* Whatever the report does not list is as it was, and was not to change. */
static void assert_report_is_right(const NtFaultRig *faults, const NtReport *report)
{
    guint n_entries;
    const NtEntry *entries =
        nt_dictionary_get_entries(nt_config_get_dictionary(faults->old), &n_entries);
    guint n_unknown = 0;

    for (guint i = 0; i < n_entries; i++) {
        NtAddress address = entries[i].address;
        const NtReportItem *item = find_item(report, address);
        g_autoptr(NtValue) held = nt_sim_device_peek(faults->bench->device, address);
        gboolean is_old = nt_value_equal(held, nt_config_get(faults->old, address));
        gboolean is_new = nt_value_equal(held, nt_config_get(faults->new, address));
        NtHolds truth = is_old ? NT_HOLDS_OLD : is_new ? NT_HOLDS_NEW : NT_HOLDS_OTHER;

        if (item && item->holds == NT_HOLDS_UNKNOWN)
            n_unknown++;
        else if (item ? item->holds != truth || !nt_value_equal(item->value, held)
                      : nt_config_is_setting(faults->old, address) && !(is_old && is_new))
            ck_abort_msg("the report is wrong about " NT_ADDRESS_FORMAT, NT_ADDRESS_ARGS(address));
    }

    NtAddress last = report->writes[report->n_writes - 1].address;
    ck_assert_int_eq(find_item(report, last)->holds, NT_HOLDS_UNKNOWN);
    ck_assert_uint_le(n_unknown, MOST_UNKNOWN);
    /* Once the points have been read again, only the write in flight is in doubt. */
    if (NT_ADDRESS_INDEX(last) < 0x2000)
        ck_assert_uint_eq(n_unknown, 1);
}

static const struct {
    NtSimWriteFate fate;
    gboolean undo;
} drops[] = {
    {NT_SIM_WRITE_DROP_REPLY, TRUE},
    {NT_SIM_WRITE_DROP_REQUEST, FALSE},
};

NT_TEST_EACH(a_link_dropped_at_any_write_is_reported_exactly_and_can_be_mended, drops)
{
    g_autoptr(NtFaultRig) faults = nt_fault_rig_new();
    const NtRemote *remote = &faults->bench->remote;

    for (guint i = 0; i < faults->n_writes; i++) {
        g_autoptr(NtApply) apply = nt_fault_rig_prepare(faults, i, drops[_i].fate, TRUE);
        g_autoptr(NtReport) report = nt_apply_run(apply, remote);

        ck_assert_int_eq(report->outcome, NT_OUTCOME_INCOMPLETE);
        ck_assert_uint_eq(report->n_writes, i + 1);
        assert_report_is_right(faults, report);

        nt_local_bus_set_state(faults->bench->bus, NT_BUS_ACTIVE);
        nt_client_run_for(remote->client, G_TIME_SPAN_MILLISECOND);
        g_autoptr(NtReport) mended =
            drops[_i].undo ? nt_apply_undo(apply, remote) : nt_apply_finish(apply, remote);
        g_autofree char *text = nt_report_describe(mended);
        ck_assert_msg(mended->outcome == (drops[_i].undo ? NT_OUTCOME_UNDONE : NT_OUTCOME_APPLIED),
                      "write %u: %s", i, text);
        nt_device_bench_assert_holds(faults->bench->device,
                                     drops[_i].undo ? faults->old : faults->new);
    }
}
