/* A device that restarts or is exchanged while it is written to, and an apply that outlives its
 * connection. */
#include "cli/cli-helpers.h"
#include "config/device-bench.h"
#include "core/config/config-file.h"
#include "core/config/device-link.h"
#include "faults/outside.h"
#include "sim/station.h"

#include <signal.h>

#define EDITS "2112:01=500 3016:02=33 3016:03=44 3016:04=55"
#define N_EDITS 4
#define SLOW_GAP_MS 2000
#define POWER_CUT_US (20 * G_TIME_SPAN_MILLISECOND)

#define AWAIT(condition) \
    while (!(condition)) \
    g_main_context_iteration(NULL, TRUE)

/* After some confirmed writes, switches the device off, and the same or a stranger on. */
typedef struct {
    NtDeviceBench *bench;
    NtSimNetwork *spare;
    NtSimDevice *stranger;
    NtSimDevice *successor;
    guint n_to_go;
    guint gap_ms; /* with none, the next write goes out before anything has booted */
    gint64 power_us;
    guint n_strangers_writes;
} Saboteur;

static void watch_replies(gpointer data, const NtFrame *frame, const NtFrameSink *sink)
{
    Saboteur *self = data;

    if (frame->id == 0x705)
        nt_client_set_request_gap(self->bench->remote.client, 5, 0);
    if (frame->id != 0x585 || frame->data[0] != 0x60 || self->n_to_go == 0 || --self->n_to_go > 0)
        return;
    nt_client_set_request_gap(self->bench->remote.client, 5, self->gap_ms);
    nt_sim_device_set_powered(self->bench->device, FALSE);
    self->power_us = frame->time_us + POWER_CUT_US;
}

static gint64 bring_successor(gpointer data, gint64 now_us, const NtFrameSink *sink)
{
    Saboteur *self = data;

    if (now_us >= self->power_us) {
        nt_sim_device_set_powered(self->successor, TRUE);
        self->power_us = NT_NEVER;
    }
    return self->power_us;
}

static NtSimWriteFate count_write(NtAddress address, const NtValue *value, gpointer count)
{
    ++*(guint *)count;
    return NT_SIM_WRITE_NORMALLY;
}

static Saboteur *saboteur_new(void)
{
    Saboteur *self = g_new0(Saboteur, 1);

    self->bench = nt_device_bench_new("ax031701@5");
    self->spare = nt_sim_network_new("sim:ax031701@5", NULL);
    self->stranger = nt_sim_network_get_device(self->spare, 0);
    self->successor = self->stranger;
    self->power_us = NT_NEVER;
    nt_sim_device_add_to_serial(self->stranger, 1);
    nt_sim_device_set_write_hook(self->stranger, count_write, &self->n_strangers_writes);
    nt_sim_device_set_powered(self->stranger, FALSE);
    nt_sim_network_attach(self->spare, self->bench->bus);
    nt_local_bus_attach(self->bench->bus, &(NtStation){watch_replies, bring_successor, NULL, self});
    return self;
}

static void saboteur_free(Saboteur *self)
{
    nt_device_bench_free(self->bench);
    nt_sim_network_unref(self->spare);
    g_free(self);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Saboteur, saboteur_free)

static NtConfig *new_wanted(void)
{
    NtConfig *wanted = nt_test_config("ax031701", 5);

    nt_test_edit(wanted, EDITS);
    return wanted;
}

static const struct {
    guint after;
    guint gap_ms;
} moments[] = {
    {1, 0}, {1, SLOW_GAP_MS}, {2, 0}, {3, SLOW_GAP_MS}, {N_EDITS, 0}, {N_EDITS, SLOW_GAP_MS},
};

NT_TEST_EACH(a_device_that_takes_the_id_during_an_apply_gets_no_write_and_no_store, moments)
{
    g_autoptr(Saboteur) saboteur = saboteur_new();
    g_autoptr(NtConfig) wanted = new_wanted();

    saboteur->n_to_go = moments[_i].after;
    saboteur->gap_ms = moments[_i].gap_ms;
    g_autoptr(NtReport) report = nt_device_bench_apply(saboteur->bench, wanted, NT_APPLY_STORE);

    ck_assert_uint_eq(saboteur->n_strangers_writes, 0);
    ck_assert_int_eq(report->outcome, NT_OUTCOME_INCOMPLETE);
    nt_assert_contains(report->obstacle->message, "Another device now has node ID 5");
}

NT_TEST_EACH(a_restart_during_an_apply_leaves_the_device_wholly_old, moments)
{
    g_autoptr(Saboteur) saboteur = saboteur_new();
    g_autoptr(NtConfig) old = nt_test_config("ax031701", 5);
    g_autoptr(NtConfig) wanted = new_wanted();

    saboteur->successor = saboteur->bench->device;
    saboteur->n_to_go = moments[_i].after;
    saboteur->gap_ms = moments[_i].gap_ms;
    g_autoptr(NtReport) report = nt_device_bench_apply(saboteur->bench, wanted, NT_APPLY_STORE);

    ck_assert_int_eq(report->outcome, NT_OUTCOME_UNDONE);
    nt_assert_contains(report->cause->message, "Node 5 restarted");
    nt_device_bench_assert_holds(saboteur->bench->device, old);
}

NT_TEST(a_device_that_is_plugged_in_while_the_plan_awaits_confirmation_gets_no_write)
{
    g_autoptr(Saboteur) saboteur = saboteur_new();
    g_autoptr(NtConfig) wanted = new_wanted();
    const NtRemote *remote = &saboteur->bench->remote;

    /* It has its own supply, so no boot-up gives it away. */
    nt_sim_device_set_fault(saboteur->stranger, "unplugged", TRUE);
    nt_sim_device_set_powered(saboteur->stranger, TRUE);
    nt_client_run_for(remote->client, 5 * G_TIME_SPAN_SECOND);
    g_autoptr(NtApply) apply = nt_apply_prepare(remote, wanted, NULL, 0, NULL);
    nt_sim_device_set_fault(saboteur->bench->device, "unplugged", TRUE);
    nt_sim_device_set_fault(saboteur->stranger, "unplugged", FALSE);

    g_autoptr(NtReport) report = nt_apply_run(apply, remote);
    ck_assert_int_eq(report->outcome, NT_OUTCOME_UNTOUCHED);
    nt_assert_contains(report->cause->message, "Another device now has node ID 5");
    ck_assert_uint_eq(saboteur->n_strangers_writes, 0);
}

/* Switches the device off when it sends its first segment. */
static void watch_segments(gpointer data, const NtFrame *frame, const NtFrameSink *sink)
{
    Saboteur *self = data;

    if (frame->id == 0x585 && frame->data[0] == 0x00 && self->n_to_go > 0) {
        self->n_to_go = 0;
        nt_sim_device_set_powered(self->bench->device, FALSE);
        self->power_us = frame->time_us + self->gap_ms * G_TIME_SPAN_MILLISECOND;
    }
}

/* It is back before the next segment is asked for, or only after the timeout. */
static const guint absences_ms[] = {1, 2000};

NT_TEST_EACH(a_transfer_that_a_restart_cuts_in_two_fails_and_the_next_is_whole, absences_ms)
{
    g_autoptr(NtDeviceBench) bench = nt_device_bench_new("mcan4sg@5");
    Saboteur saboteur = {
        .bench = bench,
        .successor = bench->device,
        .n_to_go = 1,
        .gap_ms = absences_ms[_i],
        .power_us = NT_NEVER,
    };
    NtSdoRequest request = {.node_id = 5, .address = NT_ADDRESS(0x1008, 0)};
    g_autoptr(NtValue) name = nt_sim_device_peek(bench->device, request.address);
    g_autoptr(GBytes) expected = nt_value_to_bytes(name);

    nt_local_bus_attach(bench->bus, &(NtStation){watch_segments, bring_successor, NULL, &saboteur});
    ck_assert_ptr_null(nt_client_read(bench->remote.client, &request, NULL, NULL));

    nt_client_run_for(bench->remote.client, 5 * G_TIME_SPAN_SECOND);
    g_autoptr(GBytes) bytes = nt_client_read(bench->remote.client, &request, NULL, NULL);
    ck_assert(bytes != NULL && g_bytes_equal(bytes, expected));
}

static void hear_nothing(gpointer data, const NtFrame *frame, const NtFrameSink *sink)
{
}

static gint64 poll_as_other_master(gpointer data, gint64 now_us, const NtFrameSink *sink)
{
    gint64 *due_us = data;

    if (now_us >= *due_us) {
        NtFrame request = nt_sdo_frame_new(0x605, 0x40, NT_ADDRESS(0x7100, 1), 0);
        sink->send(&request, sink->data);
        *due_us = now_us + 7 * G_TIME_SPAN_MILLISECOND;
    }
    return *due_us;
}

NT_TEST(another_master_that_polls_the_node_neither_spoils_an_apply_nor_passes_for_a_twin)
{
    static gint64 due_us;
    g_autoptr(NtDeviceBench) bench = nt_device_bench_new("ax031701@5");
    g_autoptr(NtConfig) wanted = new_wanted();

    nt_local_bus_set_bit_rate(bench->bus, NT_SIM_BIT_RATE);
    nt_local_bus_attach(bench->bus,
                        &(NtStation){hear_nothing, poll_as_other_master, NULL, &due_us});
    g_autoptr(NtReport) report = nt_device_bench_apply(bench, wanted, 0);

    nt_assert_no_error(report->cause);
    nt_device_bench_assert_holds(bench->device, wanted);
}

typedef struct {
    GMutex lock;
    GCond changed;
    guint n_writes;
    gboolean may_go_on;
} Gate;

/* Holds the device at its second write. */
static NtSimWriteFate wait_at_gate(NtAddress address, const NtValue *value, gpointer data)
{
    Gate *gate = data;
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&gate->lock);

    gate->n_writes++;
    g_cond_broadcast(&gate->changed);
    while (gate->n_writes == 2 && !gate->may_go_on)
        g_cond_wait(&gate->changed, &gate->lock);
    return NT_SIM_WRITE_NORMALLY;
}

static void kill_apply_half_way(NtOutside *outside)
{
    static Gate gate;
    g_autoptr(NtConfig) wanted = new_wanted();
    const char *path = nt_test_scratch_path("wanted.dcf");

    ck_assert(nt_config_dump(wanted, path, NULL));
    nt_sim_device_set_write_hook(outside->device, wait_at_gate, &gate);
    g_auto(NtTestJob) job = nt_test_job_start("apply", "--bus", outside->bus_name, "5", path);

    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&gate.lock);
    while (gate.n_writes < 2)
        g_cond_wait(&gate.changed, &gate.lock);
    g_auto(NtTestRun) killed = nt_test_job_end(&job, SIGKILL);
    gate.may_go_on = TRUE;
    g_cond_broadcast(&gate.changed);
}

typedef struct {
    NtSession *session;
    NtDeviceLink *link;
} Visit;

static Visit visit(const NtOutside *outside)
{
    NtSession *session =
        nt_session_new(nt_bus_open(outside->bus_name, NULL, NULL), FALSE, nt_library_get_default());
    NtNode *node = nt_monitor_assign_datasheet(nt_session_get_monitor(session), 5, NULL);
    NtDeviceLink *link = nt_device_link_new(session, node);

    AWAIT(nt_device_link_get_state(link) == NT_LINK_READY);
    return (Visit){session, link};
}

static void leave(Visit *self)
{
    nt_device_link_close(self->link);
    nt_session_close(self->session);
    g_object_unref(self->link);
    g_object_unref(self->session);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Visit, leave)

static gboolean is_found_half_way(const NtOutside *outside)
{
    g_auto(Visit) again = visit(outside);
    return nt_device_link_get_incomplete(again.link) != NULL;
}

static void keep_result(GObject *source, GAsyncResult *result, gpointer slot)
{
    g_set_object((GAsyncResult **)slot, result);
}

static const gboolean undoes[] = {FALSE, TRUE};

NT_TEST_EACH(an_apply_whose_process_was_killed_is_finished_or_undone_by_the_next, undoes)
{
    g_autoptr(NtOutside) outside = nt_outside_new("ax031701@5", NULL);
    g_autoptr(NtConfig) goal = undoes[_i] ? nt_test_config("ax031701", 5) : new_wanted();
    g_autoptr(GAsyncResult) result = NULL;

    kill_apply_half_way(outside);
    g_auto(Visit) next = visit(outside);
    nt_assert_contains(nt_device_link_get_incomplete(next.link)->summary, "new: 2, old: 2,");

    nt_device_link_resume_async(next.link, undoes[_i], keep_result, &result);
    AWAIT(result != NULL);
    g_autoptr(NtReport) report = nt_device_link_apply_finish(next.link, result);
    ck_assert_int_eq(report->outcome, undoes[_i] ? NT_OUTCOME_UNDONE : NT_OUTCOME_APPLIED);
    nt_device_bench_assert_holds(outside->device, goal);
    nt_device_bench_assert_holds(outside->device, nt_device_link_get_config(next.link));
    ck_assert(!nt_config_is_modified(nt_device_link_get_config(next.link)));
    ck_assert(!is_found_half_way(outside));
}

NT_TEST(half_way_is_told_of_that_device_alone_and_until_it_is_taken_as_it_is)
{
    g_autoptr(NtOutside) outside = nt_outside_new("ax031701@5", NULL);
    g_autoptr(NtValue) serial = nt_sim_device_peek(outside->device, nt_test_address("1018:04"));
    g_autoptr(NtValue) other = nt_value_new_int(NT_UNSIGNED32, 42);

    kill_apply_half_way(outside);
    nt_sim_device_poke(outside->device, nt_test_address("1018:04"), other);
    ck_assert(!is_found_half_way(outside));
    nt_sim_device_poke(outside->device, nt_test_address("1018:04"), serial);
    ck_assert(is_found_half_way(outside));

    g_auto(Visit) next = visit(outside);
    nt_device_link_load(next.link);
    AWAIT(nt_device_link_get_state(next.link) == NT_LINK_READY);
    ck_assert_int_eq(nt_test_get(nt_device_link_get_config(next.link), "2112:01"), 500);
    ck_assert(!is_found_half_way(outside));
}

NT_TEST(a_device_that_has_since_returned_to_its_former_settings_is_not_half_way)
{
    g_autoptr(NtOutside) outside = nt_outside_new("ax031701@5", NULL);

    kill_apply_half_way(outside);
    nt_sim_device_set_powered(outside->device, FALSE);
    nt_sim_device_set_powered(outside->device, TRUE);
    ck_assert(!is_found_half_way(outside));
}
