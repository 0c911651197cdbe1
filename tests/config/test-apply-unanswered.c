#include "config/fault-injection.h"
#include "core/base/error.h"

NT_TEST(a_lost_request_at_any_write_leaves_the_device_wholly_old)
{
    nt_test_undo_at_every_write(NT_SIM_WRITE_DROP_REQUEST, NT_ERROR);
}

NT_TEST(a_lost_reply_at_any_write_is_read_back_and_not_repeated)
{
    g_autoptr(NtFaultRig) faults = nt_fault_rig_new();

    for (guint i = 0; i < faults->n_writes; i++) {
        g_autoptr(NtApply) apply = nt_fault_rig_prepare(faults, i, NT_SIM_WRITE_DROP_REPLY, FALSE);
        g_autoptr(NtReport) report = nt_apply_run(apply, &faults->bench->remote);

        ck_assert_int_eq(report->outcome, NT_OUTCOME_APPLIED);
        ck_assert_uint_eq(faults->n_seen, faults->n_writes);
        nt_device_bench_assert_holds(faults->bench->device, faults->new);
    }
}
