#include "commission/lss-rig.h"
#include "protocol/frame-script.h"

#define REMOTE_BUS "socketcand://bench/can3"

static NtLssRig *aim_at_ax031701(NtLssRig *rig)
{
    nt_lss_rig_aim(rig, 0);
    rig->plan.global = TRUE;
    return rig;
}

static NtLssRig *aim_at_first(const char *devices)
{
    NtLssRig *rig = nt_lss_rig_new(devices);

    nt_lss_rig_aim(rig, 0);
    return rig;
}

/* The frames are those of sections 3.1.2 and 3.1.3 of the manual, with 500 ms as the delay. */
NT_TEST(a_fresh_ax031701_is_commissioned_with_the_frames_of_its_manual)
{
    g_autoptr(NtLssRig) rig = aim_at_ax031701(nt_lss_rig_new("ax031701@127"));

    ck_assert_str_eq(nt_lss_rig_commission(rig, 0x50, 250000), "done");
    ck_assert_str_eq(nt_lss_rig_get_traffic(rig),
                     "7E5#0401 7E5#1150 7E4#110000 7E5#17 7E4#170000 7E5#0400 "
                     "7E5#0401 7E5#130003 7E4#130000 7E5#15F401 7E5#17 7E4#170000 7E5#0400");
    ck_assert_str_eq(rig->told->str, "Checking the device\nSetting node ID 80\nStoring node ID 80\n"
                                     "Looking for the device\nSetting 250 kbit/s\n"
                                     "Changing over to 250 kbit/s\nStoring 250 kbit/s\n"
                                     "Looking for the device\n");
    ck_assert(rig->outcome.found);
    ck_assert_uint_eq(rig->outcome.device.node_id, 80);
    ck_assert_uint_eq(rig->outcome.device.identity.serial, 100127);
    ck_assert_uint_eq(rig->outcome.bit_rate, 250000);
    ck_assert_uint_eq(nt_lss_rig_get_bit_rate(rig), 250000);

    nt_lss_rig_power_cycle(rig);
    ck_assert(nt_lss_rig_answers(rig, 80));
    ck_assert(!nt_lss_rig_answers(rig, 127));
    nt_lss_rig_set_bit_rate(rig, 125000);
    ck_assert(!nt_lss_rig_answers(rig, 80));
}

NT_TEST(nothing_is_sent_while_the_device_changes_its_rate)
{
    g_autoptr(NtLssRig) rig = aim_at_ax031701(nt_lss_rig_new("ax031701@127"));
    gint64 activated_us = NT_NEVER;

    nt_client_set_sync_period(rig->work.client, 10, NULL);
    ck_assert_str_eq(nt_lss_rig_commission(rig, 0, 500000), "done");
    nt_client_run_for(rig->work.client, 100 * NT_MS);
    for (guint i = 0; i < rig->frames->len; i++) {
        const NtFrame *frame = &g_array_index(rig->frames, NtFrame, i);

        ck_assert(frame->time_us < activated_us || frame->time_us >= activated_us + 1000 * NT_MS);
        if (frame->id == 0x7E5 && frame->data[0] == 0x15)
            activated_us = frame->time_us;
    }
    ck_assert(activated_us != NT_NEVER);
    ck_assert_uint_eq(g_array_index(rig->frames, NtFrame, rig->frames->len - 1).id, 0x080);
}

NT_TEST(a_device_is_picked_by_its_identity_and_reset_onto_its_new_id)
{
    g_autoptr(NtLssRig) rig = aim_at_first("valve@5,valve@6");

    ck_assert_str_eq(nt_lss_rig_commission(rig, 9, 0), "done");
    nt_assert_contains(nt_lss_rig_get_traffic(rig), "7E5#0400000000000000 000#8205");
    ck_assert_ptr_null(strstr(nt_lss_rig_get_traffic(rig), "7E5#0401"));
    nt_lss_rig_power_cycle(rig);
    ck_assert(nt_lss_rig_answers(rig, 9));
    ck_assert(nt_lss_rig_answers(rig, 6));
    ck_assert(!nt_lss_rig_answers(rig, 5));
}

/* By section 3.3.1 of its manual. */
NT_TEST(a_chipf40_takes_100_kbit_and_loses_its_settings_with_a_new_id)
{
    g_autoptr(NtLssRig) rig = aim_at_first("chipf40@64");
    g_autoptr(NtValue) on = nt_value_new_int(NT_UNSIGNED8, 1);
    NtSimDevice *device = nt_lss_rig_get_device(rig, 0);

    ck_assert(nt_sim_device_poke(device, 0x642300, on));
    ck_assert_str_eq(nt_lss_rig_commission(rig, 9, 100000), "done");
    g_autoptr(NtValue) afterwards = nt_sim_device_peek(device, 0x642300);
    ck_assert_int_eq(nt_value_get_int(afterwards), 0);
}

NT_TEST(a_device_known_only_by_its_identity_tells_the_node_id_to_reset)
{
    g_autoptr(NtLssRig) rig = aim_at_first("valve@5");

    rig->plan.device.node_id = 0;
    ck_assert_str_eq(nt_lss_rig_commission(rig, 9, 1000000), "done");
    ck_assert(nt_lss_rig_answers(rig, 9));
}

NT_TEST(a_device_that_was_left_in_configuration_does_not_get_the_same_id)
{
    g_autoptr(NtLssRig) rig = aim_at_first("valve@5,valve@6");
    NtFrame all = nt_script_frame("7E5#0401000000000000", 0);

    nt_client_send_frame(rig->work.client, &all, NULL);
    ck_assert_str_eq(nt_lss_rig_commission(rig, 9, 0), "done");
    nt_lss_rig_power_cycle(rig);
    ck_assert(nt_lss_rig_answers(rig, 6));
}

NT_TEST(an_unconfigured_device_gets_a_rate_and_then_an_id_without_any_nmt)
{
    g_autoptr(NtLssRig) rig = aim_at_first("valve@255");

    ck_assert_str_eq(nt_lss_rig_commission(rig, 0, 50000), "done");
    ck_assert_uint_eq(rig->outcome.device.node_id, 255);
    ck_assert_str_eq(nt_lss_rig_commission(rig, 3, 0), "done");
    ck_assert_ptr_null(strstr(nt_lss_rig_get_traffic(rig), "000#"));
    ck_assert(nt_lss_rig_answers(rig, 3));
}

NT_TEST(an_unconfigured_device_without_inquiries_is_reached_by_the_global_switch)
{
    g_autoptr(NtLssRig) rig = nt_lss_rig_new("ax031701@255");

    rig->plan = (NtLssPlan){.device.node_id = 255, .global = TRUE};
    nt_assert_contains(nt_lss_rig_commission(rig, 0, 250000), "could not be confirmed");
    ck_assert_str_eq(nt_lss_rig_commission(rig, 4, 0), "done");
    ck_assert_uint_eq(rig->outcome.device.identity.product, 0xAA031701);
}

NT_TEST(a_taken_id_is_refused_before_any_lss_frame)
{
    g_autoptr(NtLssRig) rig = aim_at_ax031701(nt_lss_rig_new("ax031701@127,valve@6"));

    ck_assert_str_eq(nt_lss_rig_commission(rig, 6, 0),
                     "Node ID 6 is taken. Choose another. Nothing was changed.");
    ck_assert_str_eq(nt_lss_rig_get_traffic(rig), "");
}

NT_TEST(there_is_no_global_switch_without_confirmation)
{
    g_autoptr(NtLssRig) rig = aim_at_first("ax031701@127");

    nt_assert_contains(nt_lss_rig_commission(rig, 6, 0), "Confirm that it is the only one");
    ck_assert_str_eq(nt_lss_rig_get_traffic(rig), "");
}

NT_TEST(a_device_that_was_exchanged_or_is_absent_is_left_alone)
{
    g_autoptr(NtLssRig) rig = aim_at_ax031701(nt_lss_rig_new("ax031701@127"));

    rig->plan.device.identity.serial++;
    nt_assert_contains(nt_lss_rig_commission(rig, 6, 0), "Node 127 is another device");
    rig->plan.device.node_id = 100;
    nt_assert_contains(nt_lss_rig_commission(rig, 6, 0), "Node 100 does not answer");
    ck_assert_str_eq(nt_lss_rig_get_traffic(rig), "");
}

NT_TEST(a_global_switch_that_reaches_two_devices_stops_at_the_inquiry)
{
    g_autoptr(NtLssRig) rig = aim_at_first("valve@5,valve@6");

    rig->plan.global = TRUE;
    nt_assert_contains(nt_lss_rig_commission(rig, 9, 0), "Several devices answered at once");
    ck_assert_ptr_null(strstr(nt_lss_rig_get_traffic(rig), "7E5#11"));
    ck_assert(!nt_lss_rig_is_anyone_in_configuration(rig));
}

NT_TEST(a_global_switch_that_reaches_only_another_device_changes_nothing)
{
    g_autoptr(NtLssRig) rig = aim_at_first("generic/cia301@5,valve@6");

    rig->plan.global = TRUE;
    nt_assert_contains(nt_lss_rig_commission(rig, 9, 0), "Another device answered LSS");
    ck_assert(!nt_lss_rig_is_anyone_in_configuration(rig));
    ck_assert(nt_lss_rig_answers(rig, 6));
}

NT_TEST(nothing_is_stored_when_two_devices_take_the_id)
{
    g_autoptr(NtLssRig) rig = aim_at_ax031701(nt_lss_rig_new("ax031701@127,ax031701@10"));

    nt_assert_contains(nt_lss_rig_commission(rig, 9, 0), "Nothing was stored: switch them all off");
    ck_assert_ptr_null(strstr(nt_lss_rig_get_traffic(rig), "7E5#17"));
    ck_assert(nt_lss_rig_answers(rig, 127) && nt_lss_rig_answers(rig, 10));
}

NT_TEST(a_refused_rate_leaves_the_stored_id_and_the_adapter_as_they_are)
{
    g_autoptr(NtLssRig) rig = aim_at_ax031701(nt_lss_rig_new("ax031701@127"));

    ck_assert_str_eq(nt_lss_rig_commission(rig, 5, 100000),
                     "The device has stored node ID 5. The device does not support 100 kbit/s, and "
                     "keeps what it had. The device now answers as node 5 at 125 kbit/s.");
    ck_assert(rig->outcome.found);
    ck_assert_uint_eq(rig->outcome.device.node_id, 5);
    ck_assert(!nt_lss_rig_is_anyone_in_configuration(rig));
}

NT_TEST(an_id_that_cannot_be_stored_lasts_until_the_restart)
{
    g_autoptr(NtLssRig) rig = aim_at_first("valve@5");

    nt_sim_device_set_options(nt_lss_rig_get_device(rig, 0), NT_SIM_LSS_CANNOT_STORE);
    ck_assert_str_eq(nt_lss_rig_commission(rig, 9, 250000),
                     "The device took node ID 9, but does not support storing it, and loses it at "
                     "a restart. The device now answers as node 9 at 125 kbit/s.");
    nt_assert_contains(nt_lss_rig_get_traffic(rig), "7E4#1701");
    ck_assert(!nt_lss_rig_is_anyone_in_configuration(rig));
    nt_lss_rig_power_cycle(rig);
    ck_assert(nt_lss_rig_answers(rig, 5));
}

NT_TEST(a_device_that_restarts_without_storing_is_found_where_it_was)
{
    g_autoptr(NtLssRig) rig = aim_at_ax031701(nt_lss_rig_new("ax031701@127"));

    nt_sim_device_set_options(nt_lss_rig_get_device(rig, 0), NT_SIM_LSS_CANNOT_STORE);
    nt_assert_contains(nt_lss_rig_commission(rig, 9, 0), "now answers as node 127 at 125 kbit/s.");
    nt_assert_contains(nt_lss_rig_commission(rig, 0, 250000),
                       "took 250 kbit/s, but does not support storing it, and loses it at a "
                       "restart. The device now answers as node 127 at 125 kbit/s.");
    ck_assert_uint_eq(nt_lss_rig_get_bit_rate(rig), 125000);
}

NT_TEST(an_unconfirmed_store_is_not_repeated_and_counts_as_unknown)
{
    g_autoptr(NtLssRig) rig = aim_at_first("valve@5");

    rig->lost_answer = 0x17;
    ck_assert_str_eq(nt_lss_rig_commission(rig, 9, 0),
                     "The device took node ID 9, but did not confirm storing it, so it is not "
                     "known what it has after a restart. The device now answers as node 9 at "
                     "125 kbit/s.");
    ck_assert_ptr_null(strstr(strstr(nt_lss_rig_get_traffic(rig), "7E5#17") + 1, "7E5#17"));
    ck_assert(!nt_lss_rig_is_anyone_in_configuration(rig));
}

NT_TEST(an_unconfirmed_id_is_not_stored)
{
    g_autoptr(NtLssRig) rig = aim_at_first("valve@5");

    rig->lost_answer = 0x11;
    const char *account = nt_lss_rig_commission(rig, 9, 0);
    nt_assert_contains(account, "No device confirmed node ID 9, and nothing was stored.");
    nt_assert_contains(account, "now answers as node 5");
    ck_assert_ptr_null(strstr(nt_lss_rig_get_traffic(rig), "7E5#17"));
    ck_assert(!nt_lss_rig_is_anyone_in_configuration(rig));
}

NT_TEST(a_device_that_never_changed_over_is_released_at_the_old_rate)
{
    g_autoptr(NtLssRig) rig = aim_at_first("valve@5");

    rig->lost_request = 0x15;
    nt_assert_contains(nt_lss_rig_commission(rig, 0, 250000), "answers as node 5 at 125 kbit/s.");
    ck_assert_uint_eq(nt_lss_rig_get_bit_rate(rig), 125000);
    ck_assert(!nt_lss_rig_is_anyone_in_configuration(rig));
}

NT_TEST(cancelling_at_first_changes_nothing)
{
    g_autoptr(NtLssRig) rig = aim_at_first("valve@5");
    g_autoptr(GError) error = NULL;

    rig->cancel_at = "Checking";
    rig->plan.node_id = 9;
    ck_assert(!nt_lss_commission(&rig->work, &rig->plan, &rig->outcome, &error));
    ck_assert(g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED));
    ck_assert_str_eq(nt_lss_rig_get_traffic(rig), "");
}

NT_TEST(cancelling_later_finishes_the_id_and_leaves_the_rate)
{
    g_autoptr(NtLssRig) rig = aim_at_first("valve@5");

    rig->cancel_at = "Setting node ID";
    ck_assert_str_eq(nt_lss_rig_commission(rig, 9, 250000),
                     "The device has stored node ID 9. The bit rate was not changed.");
    ck_assert(nt_lss_rig_answers(rig, 9));
}

typedef struct {
    NtLssRig *rig;
    gint64 due_us;
} User;

/* Runs the command half a minute after the pause began. */
static gint64 play_user(gpointer data, gint64 now_us, const NtFrameSink *sink)
{
    User *user = data;

    if (user->due_us == NT_NEVER && strstr(user->rig->told->str, "sudo") != NULL)
        user->due_us = now_us + 30 * G_TIME_SPAN_SECOND;
    if (now_us >= user->due_us) {
        nt_local_bus_set_bit_rate(user->rig->bus, 250000);
        user->rig->lost_request = 0;
    } else if (user->due_us != NT_NEVER) {
        user->rig->lost_request = 0x13;
    }
    return now_us + 100 * NT_MS;
}

static void ignore_frame(gpointer data, const NtFrame *frame, const NtFrameSink *sink)
{
}

static const guint32 told_rates[] = {125000, 0};

/* An adapter that does not tell its rate is asked through the device, which is deaf meanwhile. */
NT_TEST_EACH(it_pauses_with_the_command_until_the_rate_has_changed, told_rates)
{
    g_autoptr(NtLssRig) rig =
        aim_at_ax031701(nt_lss_rig_new_on(REMOTE_BUS, told_rates[_i], "ax031701@127"));
    User user = {rig, NT_NEVER};

    nt_local_bus_attach(rig->bus, &(NtStation){ignore_frame, play_user, NULL, &user});
    ck_assert_str_eq(nt_lss_rig_commission(rig, 0, 250000), "done");
    nt_assert_contains(rig->told->str,
                       "Changing over to 250 kbit/s\nsudo ip link set can3 down && sudo ip link "
                       "set can3 up type can bitrate 250000\nStoring 250 kbit/s\n");
    ck_assert_int_ge(nt_client_now(rig->work.client), user.due_us);
}

NT_TEST(giving_up_the_pause_says_how_to_get_the_device_back)
{
    g_autoptr(NtLssRig) rig =
        aim_at_ax031701(nt_lss_rig_new_on(REMOTE_BUS, 125000, "ax031701@127"));

    rig->cancel_at = "sudo";
    nt_assert_contains(nt_lss_rig_commission(rig, 5, 250000),
                       "The device has stored node ID 5. The adapter did not follow to 250 kbit/s. "
                       "The device was told to change to 250 kbit/s, where it is out of reach");
    ck_assert(!rig->outcome.found);
    ck_assert(!nt_lss_rig_answers(rig, 5));
    nt_lss_rig_power_cycle(rig);
    ck_assert(nt_lss_rig_answers(rig, 5));
}

NT_TEST(a_bus_without_a_bit_rate_needs_no_pause)
{
    g_autoptr(NtLssRig) rig = aim_at_ax031701(nt_lss_rig_new_on("rig", 0, "ax031701@127"));

    ck_assert_str_eq(nt_lss_rig_commission(rig, 0, 250000), "done");
    ck_assert_ptr_null(strstr(rig->told->str, "sudo"));
}

static void lose_link_at_store(const NtProgress *progress, gpointer data)
{
    if (g_str_has_prefix(progress->text, "Storing"))
        nt_local_bus_set_state(((NtLssRig *)data)->bus, NT_BUS_GONE);
}

NT_TEST(a_lost_link_is_reported_with_what_it_leaves_open)
{
    g_autoptr(NtLssRig) rig = aim_at_first("valve@5");

    rig->work.progress = lose_link_at_store;
    const char *account = nt_lss_rig_commission(rig, 9, 0);
    nt_assert_contains(account, "The link to rig is lost.");
    nt_assert_contains(account, "could not be told to leave its configuration state");
    nt_assert_contains(account, "Switch it off and on");
}
