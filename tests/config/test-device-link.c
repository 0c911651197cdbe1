/* These run on the real clock, since a link works on a thread; they wait for conditions. */
#include "config/device-bench.h"
#include "core/base/error.h"
#include "core/config/device-link.h"
#include "core/config/draft.h"

#define PATIENT_MS 60000
#define AWAIT(condition) \
    while (!(condition)) \
    g_main_context_iteration(NULL, TRUE)

typedef struct {
    NtSimNetwork *network;
    NtSimDevice *device;
    NtBus *bus;
    NtSession *session;
    NtDeviceLink *link;
    GAsyncResult *result;
    /* Sent by the bus's thread when set, as someone else's. */
    NtFrame *foreign;
} Desk;

static void hear_nothing(gpointer data, const NtFrame *frame, const NtFrameSink *sink)
{
}

static gint64 send_foreign(gpointer data, gint64 now_us, const NtFrameSink *sink)
{
    g_autofree NtFrame *frame = g_atomic_pointer_exchange(&((Desk *)data)->foreign, NULL);

    if (frame)
        sink->send(frame, sink->data);
    return now_us + 10 * G_TIME_SPAN_MILLISECOND;
}

static void write_as_other_master(Desk *desk, const char *address, guint16 number)
{
    NtFrame frame = nt_sdo_frame_new(NT_SDO_REQUEST_ID + 5,
                                     NT_SDO_REQUEST_DOWNLOAD | NT_SDO_EXPEDITED |
                                         NT_SDO_SIZE_GIVEN | NT_SDO_EXPEDITED_BITS(2),
                                     nt_test_address(address), number);
    g_atomic_pointer_set(&desk->foreign, g_memdup2(&frame, sizeof frame));
}

static NtNode *get_node(Desk *desk)
{
    return nt_monitor_find_node(nt_session_get_monitor(desk->session), 5);
}

static NtConfig *get_config(Desk *desk)
{
    return nt_device_link_get_config(desk->link);
}

static void await_state(Desk *desk, NtLinkState state)
{
    AWAIT(nt_device_link_get_state(desk->link) == state);
}

static Desk *connect_desk(gboolean listen_only)
{
    Desk *desk = g_new0(Desk, 1);

    desk->network = nt_sim_network_new("sim:ax031701@5", NULL);
    desk->device = nt_sim_network_get_device(desk->network, 0);
    desk->bus = nt_local_bus_new("desk", 0, NT_CLOCK_REAL);
    nt_sim_network_attach(desk->network, desk->bus);
    nt_local_bus_attach(desk->bus, &(NtStation){hear_nothing, send_foreign, NULL, desk});
    desk->session = nt_session_new(desk->bus, listen_only, nt_library_get_default());
    nt_client_set_timeout(nt_session_get_client(desk->session), PATIENT_MS);
    AWAIT(get_node(desk));
    return desk;
}

static Desk *open_desk(void)
{
    Desk *desk = connect_desk(FALSE);

    desk->link = nt_device_link_new(desk->session, get_node(desk));
    await_state(desk, NT_LINK_READY);
    return desk;
}

static void close_link(Desk *desk)
{
    nt_device_link_close(desk->link);
    g_object_add_weak_pointer(G_OBJECT(desk->link), (gpointer *)&desk->link);
    g_clear_object(&desk->result);
    g_object_unref(desk->link);
    AWAIT(!desk->link);
}

/* The bus's thread may look at the desk a little longer, so that stays. */
static void close_desk(Desk *desk)
{
    static Desk *closed;

    close_link(desk);
    nt_session_close(desk->session);
    g_object_unref(desk->session);
    nt_sim_network_unref(desk->network);
    g_atomic_pointer_set(&closed, desk);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Desk, close_desk)

static void keep_result(GObject *source, GAsyncResult *result, gpointer data)
{
    g_set_object(&((Desk *)data)->result, result);
}

static NtReport *await_report(Desk *desk)
{
    AWAIT(desk->result);
    g_autoptr(GAsyncResult) result = g_steal_pointer(&desk->result);
    return nt_device_link_apply_finish(desk->link, result);
}

static gboolean await_done(Desk *desk, GError **error)
{
    AWAIT(desk->result);
    g_autoptr(GAsyncResult) result = g_steal_pointer(&desk->result);
    return nt_device_link_finish(desk->link, result, error);
}

static NtOutcome apply_edits(Desk *desk)
{
    nt_device_link_apply_async(desk->link, NULL, 0, keep_result, desk);
    g_autoptr(NtReport) report = await_report(desk);
    return report->outcome;
}

static NtPlace get_place(Desk *desk, const char *address)
{
    return nt_device_link_get_place(desk->link, nt_test_address(address));
}

static void restart_device(Desk *desk)
{
    nt_sim_device_set_powered(desk->device, FALSE);
    nt_sim_device_set_powered(desk->device, TRUE);
    AWAIT(nt_device_link_get_state(desk->link) != NT_LINK_READY);
    await_state(desk, NT_LINK_READY);
}

static void set_serial(Desk *desk, guint32 serial)
{
    g_autoptr(NtValue) value = nt_value_new_int(NT_UNSIGNED32, serial);
    nt_sim_device_poke(desk->device, nt_test_address("1018:04"), value);
}

NT_TEST(a_value_goes_from_edited_to_written_to_stored)
{
    g_autoptr(Desk) desk = open_desk();

    ck_assert_int_eq(get_place(desk, "3016:02"), NT_PLACE_FOUND);
    nt_test_edit(get_config(desk), "3016:02=33");
    ck_assert_int_eq(get_place(desk, "3016:02"), NT_PLACE_EDITED);

    nt_device_link_plan_async(desk->link, NULL, 0, keep_result, desk);
    AWAIT(desk->result);
    g_autoptr(NtPlan) plan = nt_device_link_plan_finish(desk->link, desk->result, NULL);
    g_clear_object(&desk->result);
    ck_assert_uint_eq(nt_plan_count_writes(plan), 1);
    ck_assert_int_eq(nt_test_peek(desk->device, "3016:02"), 10);

    ck_assert_int_eq(apply_edits(desk), NT_OUTCOME_APPLIED);
    ck_assert_int_eq(nt_test_peek(desk->device, "3016:02"), 33);
    ck_assert_int_eq(get_place(desk, "3016:02"), NT_PLACE_WRITTEN);
    ck_assert_uint_eq(nt_device_link_count_unstored(desk->link), 1);

    nt_device_link_store_async(desk->link, keep_result, desk);
    ck_assert(await_done(desk, NULL));
    restart_device(desk);
    ck_assert_int_eq(get_place(desk, "3016:02"), NT_PLACE_STORED);
    ck_assert_int_eq(nt_test_get(get_config(desk), "3016:02"), 33);

    nt_device_link_restore_defaults_async(desk->link, TRUE, keep_result, desk);
    ck_assert(await_done(desk, NULL));
    AWAIT(nt_test_get(get_config(desk), "3016:02") == 10);
    g_autoptr(GPtrArray) backups = nt_device_link_list_backups(desk->link);
    ck_assert_uint_eq(backups->len, 2);
}

NT_TEST(a_restart_loses_what_was_only_written_and_keeps_what_is_edited)
{
    g_autoptr(Desk) desk = open_desk();

    nt_test_edit(get_config(desk), "3016:02=33");
    apply_edits(desk);
    nt_test_edit(get_config(desk), "3016:03=44");
    restart_device(desk);

    ck_assert_int_eq(nt_test_get(get_config(desk), "3016:02"), 10);
    ck_assert_int_eq(get_place(desk, "3016:03"), NT_PLACE_EDITED);
    nt_assert_contains(nt_device_link_get_notice(desk->link), "lost 1 setting");
}

NT_TEST(an_edit_made_during_an_apply_stays_pending)
{
    g_autoptr(Desk) desk = open_desk();

    nt_test_edit(get_config(desk), "3016:02=33");
    nt_device_link_apply_async(desk->link, NULL, 0, keep_result, desk);
    ck_assert_int_eq(nt_device_link_get_state(desk->link), NT_LINK_BUSY);
    nt_config_undo(get_config(desk));
    nt_report_unref(await_report(desk));

    ck_assert_int_eq(nt_test_peek(desk->device, "3016:02"), 33);
    ck_assert_int_eq(nt_test_get(get_config(desk), "3016:02"), 10);
    ck_assert(nt_config_is_modified(get_config(desk)));
}

static NtSimWriteFate refuse_y3(NtAddress address, const NtValue *value, gpointer data)
{
    return address == NT_ADDRESS(0x3016, 3) ? NT_SIM_WRITE_REFUSE : NT_SIM_WRITE_NORMALLY;
}

static NtSimWriteFate drop_link_at_y3(NtAddress address, const NtValue *value, gpointer data)
{
    if (address != NT_ADDRESS(0x3016, 3))
        return NT_SIM_WRITE_NORMALLY;
    nt_local_bus_set_state(data, NT_BUS_GONE);
    return NT_SIM_WRITE_DROP_REPLY;
}

static guint count_edits(Desk *desk)
{
    g_autoptr(GArray) changes = nt_config_list_changes(get_config(desk));
    return changes->len;
}

NT_TEST(edits_that_were_undone_on_the_device_stay_pending)
{
    g_autoptr(Desk) desk = open_desk();
    NtMonitor *monitor = nt_session_get_monitor(desk->session);

    nt_sim_device_set_write_hook(desk->device, refuse_y3, NULL);
    nt_test_edit(get_config(desk), "3016:02=33 3016:03=44");
    ck_assert_int_eq(apply_edits(desk), NT_OUTCOME_UNDONE);
    gint64 end_us = nt_client_now(nt_session_get_client(desk->session));
    AWAIT(nt_monitor_get_now_us(monitor) > end_us);
    ck_assert_uint_eq(count_edits(desk), 2);
    ck_assert_uint_eq(nt_device_link_count_unstored(desk->link), 0);
}

static const gboolean undos[] = {FALSE, TRUE};

NT_TEST_EACH(after_a_lost_link_an_apply_is_finished_or_undone, undos)
{
    g_autoptr(Desk) desk = open_desk();

    nt_sim_device_set_write_hook(desk->device, drop_link_at_y3, desk->bus);
    nt_test_edit(get_config(desk), "3016:02=33 3016:03=44 3016:04=55");
    ck_assert_int_eq(apply_edits(desk), NT_OUTCOME_INCOMPLETE);
    await_state(desk, NT_LINK_LOST);

    nt_sim_device_set_write_hook(desk->device, NULL, NULL);
    nt_local_bus_set_state(desk->bus, NT_BUS_ACTIVE);
    await_state(desk, NT_LINK_READY);
    ck_assert_uint_eq(nt_device_link_get_incomplete(desk->link)->n_items, 3);
    nt_device_link_store_async(desk->link, keep_result, desk);
    ck_assert(!await_done(desk, NULL));

    nt_device_link_resume_async(desk->link, undos[_i], keep_result, desk);
    nt_report_unref(await_report(desk));
    ck_assert_ptr_null(nt_device_link_get_incomplete(desk->link));
    ck_assert_int_eq(nt_test_peek(desk->device, "3016:03"), undos[_i] ? 20 : 44);
    ck_assert_uint_eq(count_edits(desk), undos[_i] ? 3 : 0);
}

NT_TEST(edits_are_never_written_to_another_device_and_come_back_with_their_own)
{
    g_autoptr(Desk) desk = open_desk();
    g_autoptr(NtConfig) own = g_object_ref(get_config(desk));
    guint32 serial = nt_test_peek(desk->device, "1018:04");

    nt_test_edit(own, "3016:02=33");
    set_serial(desk, 42);
    ck_assert_int_eq(apply_edits(desk), NT_OUTCOME_UNTOUCHED);
    ck_assert_int_eq(nt_test_peek(desk->device, "3016:02"), 10);
    AWAIT(get_config(desk) && get_config(desk) != own);
    await_state(desk, NT_LINK_READY);
    ck_assert_uint_eq(count_edits(desk), 0);
    nt_assert_contains(nt_device_link_get_notice(desk->link), "Your edits are kept");

    set_serial(desk, serial);
    nt_device_link_load(desk->link);
    AWAIT(get_config(desk) == own);
    ck_assert_uint_eq(count_edits(desk), 1);
}

NT_TEST(pending_edits_come_back_from_their_draft)
{
    g_autoptr(Desk) desk = open_desk();

    nt_test_edit(get_config(desk), "6110:01=10000");
    close_link(desk);
    g_autoptr(GPtrArray) drafts = nt_draft_list();
    ck_assert_uint_eq(drafts->len, 1);
    ck_assert_uint_eq(((NtDraft *)drafts->pdata[0])->identity.vendor, 0x55);

    desk->link = nt_device_link_new(desk->session, get_node(desk));
    await_state(desk, NT_LINK_READY);
    ck_assert_int_eq(get_place(desk, "7122:01"), NT_PLACE_EDITED);
    ck_assert_int_eq(nt_test_get(get_config(desk), "2102:01"), 1);

    apply_edits(desk);
    g_autoptr(GDir) folder =
        g_dir_open(nt_test_scratch_path(".local/state/nodetune/drafts"), 0, NULL);
    ck_assert_ptr_null(g_dir_read_name(folder));
}

NT_TEST(edits_carry_over_to_another_datasheet)
{
    g_autoptr(Desk) desk = open_desk();
    g_autoptr(NtConfig) file = nt_test_config(nt_test_derive_device("ax031701", ""), 5);
    NtDatasheet *chosen = nt_config_get_datasheet(file);

    nt_test_edit(get_config(desk), "3016:02=33");
    nt_monitor_assign_datasheet(nt_session_get_monitor(desk->session), 5, chosen);
    AWAIT(nt_config_get_datasheet(get_config(desk)) == chosen);
    ck_assert_int_eq(get_place(desk, "3016:02"), NT_PLACE_EDITED);
}

NT_TEST(another_masters_writes_are_followed_and_hold_reading_back)
{
    g_autoptr(Desk) desk = open_desk();

    nt_test_edit(get_config(desk), "3016:03=44");
    write_as_other_master(desk, "3016:02", 33);
    AWAIT(nt_test_get(get_config(desk), "3016:02") == 33);
    ck_assert_uint_eq(count_edits(desk), 1);

    write_as_other_master(desk, "6110:01", 10000);
    await_state(desk, NT_LINK_HELD_BACK);
    nt_assert_contains(nt_device_link_get_status(desk->link), "Another master");
    nt_device_link_load(desk->link);
    await_state(desk, NT_LINK_READY);
    ck_assert_int_eq(nt_test_get(get_config(desk), "7122:01"), 950);
}

NT_TEST(listen_only_reads_nothing)
{
    g_autoptr(Desk) desk = connect_desk(TRUE);

    desk->link = nt_device_link_new(desk->session, get_node(desk));
    nt_device_link_load(desk->link);
    ck_assert_int_eq(nt_device_link_get_state(desk->link), NT_LINK_HELD_BACK);
    ck_assert_ptr_null(get_config(desk));
    ck_assert_int_eq(apply_edits(desk), NT_OUTCOME_UNTOUCHED);
}

static void keep_message(char **kept, const char *message)
{
    *kept = g_strdup(message);
}

NT_TEST(live_mode_writes_at_the_end_of_each_drag_until_one_fails)
{
    g_autoptr(Desk) desk = open_desk();
    g_autofree char *message = NULL;

    g_signal_connect_swapped(desk->link, "live-write-failed", G_CALLBACK(keep_message), &message);
    nt_device_link_set_live(desk->link, TRUE);
    nt_config_begin_group(get_config(desk), "Drag");
    nt_test_edit(get_config(desk), "3016:02=33");
    ck_assert_int_eq(nt_device_link_get_state(desk->link), NT_LINK_READY);
    nt_config_end_group(get_config(desk));
    nt_test_edit(get_config(desk), "3016:02=34");
    AWAIT(count_edits(desk) == 0);
    ck_assert_int_eq(nt_test_peek(desk->device, "3016:02"), 34);

    nt_sim_device_set_write_hook(desk->device, refuse_y3, NULL);
    nt_test_edit(get_config(desk), "3016:03=44");
    AWAIT(message);
    nt_assert_contains(message, "3016:03");
    ck_assert(!nt_device_link_get_live(desk->link));
    g_autoptr(GPtrArray) backups = nt_device_link_list_backups(desk->link);
    ck_assert_uint_eq(backups->len, 1);
}

NT_TEST(a_process_value_is_written_at_once_but_not_during_an_apply)
{
    g_autoptr(Desk) desk = open_desk();
    g_autoptr(NtValue) value = nt_value_new_int(NT_INTEGER16, 123);
    g_autoptr(NtConfig) file = nt_test_config("ax031701", 9);
    g_autoptr(GError) error = NULL;

    nt_device_link_write_async(desk->link, nt_test_address("2500:01"), value, 0, keep_result, desk);
    ck_assert(await_done(desk, NULL));
    ck_assert_int_eq(nt_test_peek(desk->device, "2500:01"), 123);

    nt_test_edit(file, "3016:02=33");
    nt_device_link_apply_async(desk->link, file, 0, NULL, NULL);
    nt_device_link_write_async(desk->link, nt_test_address("2500:01"), value, 0, keep_result, desk);
    ck_assert(!await_done(desk, &error));
    ck_assert(g_error_matches(error, G_IO_ERROR, G_IO_ERROR_BUSY));
    await_state(desk, NT_LINK_READY);
    ck_assert_int_eq(get_place(desk, "3016:02"), NT_PLACE_WRITTEN);
}
