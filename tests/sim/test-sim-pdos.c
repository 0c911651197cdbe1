/* Process data as in CiA 301. TPDO 1 maps 2000h, which is 1234h; RPDO 1 maps 2001h. */
#include "sim/rig.h"

#define START "000#0105"
#define SYNC "080#"
#define TPDO "185#3412"

static void remap(NtSimRig *rig, guint16 index, const guint32 *entries)
{
    NtAddress cob_id = NT_ADDRESS(index - 0x200, 1);
    gint64 enabled = nt_sim_rig_read(rig, cob_id);
    guint count = 0;

    nt_sim_rig_write(rig, cob_id, enabled | 0x80000000);
    nt_sim_rig_write(rig, NT_ADDRESS(index, 0), 0);
    for (; entries[count] != 0; count++)
        nt_sim_rig_write(rig, NT_ADDRESS(index, count + 1), entries[count]);
    nt_sim_rig_write(rig, NT_ADDRESS(index, 0), count);
    nt_sim_rig_write(rig, cob_id, enabled);
}

static void write_while_disabled(NtSimRig *rig, NtAddress address, gint64 number)
{
    nt_sim_rig_write(rig, 0x180001, 0x80000185);
    nt_sim_rig_write(rig, address, number);
    nt_sim_rig_write(rig, 0x180001, 0x185);
}

NT_TEST(an_event_driven_tpdo_is_sent_at_the_start_and_on_a_change)
{
    g_autoptr(NtSimRig) rig = nt_sim_rig_new_generic();

    nt_assert_frames(nt_sim_rig_wait(rig, 1000), "");
    nt_assert_frames(nt_sim_rig_send(rig, START), TPDO);
    nt_assert_frames(nt_sim_rig_send(rig, START " " SYNC), "");
    nt_assert_frames(nt_sim_rig_wait(rig, 1000), "");
    nt_sim_rig_poke(rig, 0x200000, 1);
    nt_assert_frames(nt_sim_rig_wait(rig, 0), "185#0100");
    nt_sim_rig_send(rig, "000#8005");
    nt_sim_rig_poke(rig, 0x200000, 2);
    nt_assert_frames(nt_sim_rig_wait(rig, 1000), "");
}

NT_TEST(the_event_timer_starts_again_with_every_transmission)
{
    g_autoptr(NtSimRig) rig = nt_sim_rig_new_generic();

    nt_sim_rig_write(rig, 0x180005, 100);
    nt_sim_rig_send(rig, START);
    nt_assert_frames(nt_sim_rig_wait(rig, 250), TPDO " " TPDO);
    nt_sim_rig_poke(rig, 0x200000, 1);
    nt_assert_frames(nt_sim_rig_wait(rig, 99), "185#0100");
    nt_assert_frames(nt_sim_rig_wait(rig, 1), "185#0100");
}

NT_TEST(type_254_with_a_timer_waits_for_it)
{
    g_autoptr(NtSimRig) rig = nt_sim_rig_new_generic();

    nt_sim_rig_write(rig, 0x180002, 254);
    nt_sim_rig_write(rig, 0x180005, 100);
    nt_sim_rig_send(rig, START);
    nt_sim_rig_poke(rig, 0x200000, 1);
    nt_assert_frames(nt_sim_rig_wait(rig, 99), "");
    nt_assert_frames(nt_sim_rig_wait(rig, 1), "185#0100");
}

NT_TEST(the_inhibit_time_delays_a_tpdo_which_then_has_the_latest_value)
{
    g_autoptr(NtSimRig) rig = nt_sim_rig_new_generic();

    write_while_disabled(rig, 0x180003, 200);
    nt_sim_rig_send(rig, START);
    nt_sim_rig_write(rig, 0x200000, 1);
    nt_sim_rig_write(rig, 0x200000, 2);
    nt_assert_frames(nt_sim_rig_wait(rig, 19), "");
    nt_assert_frames(nt_sim_rig_wait(rig, 1), "185#0200");
}

NT_TEST(a_cyclic_tpdo_answers_every_nth_sync_while_operational)
{
    g_autoptr(NtSimRig) rig = nt_sim_rig_new_generic();

    nt_sim_rig_write(rig, 0x180002, 2);
    nt_assert_frames(nt_sim_rig_send(rig, SYNC " " SYNC " " START " " SYNC), "");
    nt_assert_frames(nt_sim_rig_send(rig, SYNC), TPDO);
    nt_assert_frames(nt_sim_rig_send(rig, SYNC), "");
    nt_assert_frames(nt_sim_rig_send(rig, SYNC), TPDO);
}

NT_TEST(a_cyclic_tpdo_begins_at_its_start_value)
{
    g_autoptr(NtSimRig) rig = nt_sim_rig_new_generic();

    nt_sim_rig_write(rig, 0x101900, 10);
    nt_sim_rig_write(rig, 0x180002, 2);
    write_while_disabled(rig, 0x180006, 3);
    nt_assert_frames(nt_sim_rig_send(rig, START " 080#01 080#02"), "");
    nt_assert_frames(nt_sim_rig_send(rig, "080#03"), TPDO);
    nt_assert_frames(nt_sim_rig_send(rig, "080#04"), "");
    nt_assert_frames(nt_sim_rig_send(rig, "080#05"), TPDO);
}

NT_TEST(an_acyclic_tpdo_answers_the_sync_after_a_change)
{
    g_autoptr(NtSimRig) rig = nt_sim_rig_new_generic();

    nt_sim_rig_write(rig, 0x100500, 0x90);
    nt_sim_rig_write(rig, 0x180002, 0);
    nt_assert_frames(nt_sim_rig_send(rig, START " 090# 090#"), TPDO);
    nt_sim_rig_poke(rig, 0x200000, 1);
    nt_assert_frames(nt_sim_rig_send(rig, SYNC), "");
    nt_assert_frames(nt_sim_rig_send(rig, "090#"), "185#0100");
}

static const struct {
    gint64 type;
    gint64 cob_id;
    const char *reply;
} requests[] = {
    {252, 0x185, TPDO}, /* as sampled at the SYNC */
    {253, 0x185, "185#0100"},
    {255, 0x185, "185#0100"},
    {253, 0x40000185, ""},
};

NT_TEST_EACH(a_remote_request_is_answered_by_type, requests)
{
    g_autoptr(NtSimRig) rig = nt_sim_rig_new_generic();

    nt_sim_rig_write(rig, 0x180001, requests[_i].cob_id);
    nt_sim_rig_write(rig, 0x180002, requests[_i].type);
    nt_sim_rig_send(rig, START " " SYNC);
    nt_sim_rig_poke(rig, 0x200000, 1);
    nt_sim_rig_wait(rig, 0);
    nt_assert_frames(nt_sim_rig_send(rig, "185#R"), requests[_i].reply);
}

NT_TEST(a_remapped_tpdo_packs_bits_under_its_new_identifier)
{
    g_autoptr(NtSimRig) rig = nt_sim_rig_new_generic();

    remap(rig, 0x1A00, (const guint32[]){0x20030001, 0x20000010, 0});
    nt_sim_rig_write(rig, 0x180001, 0x80000185);
    nt_sim_rig_write(rig, 0x180001, 0x20012345);
    nt_assert_frames(nt_sim_rig_send(rig, START), "00012345#692400");
}

NT_TEST(an_rpdo_is_taken_while_operational_and_skips_dummies)
{
    g_autoptr(NtSimRig) rig = nt_sim_rig_new_generic();

    remap(rig, 0x1600, (const guint32[]){0x00050008, 0x2001000C, 0x20030001, 0});
    nt_sim_rig_send(rig, "205#AAFE0F");
    ck_assert_int_eq(nt_sim_rig_read(rig, 0x200100), 0);
    nt_sim_rig_send(rig, START " 205#AAFE0F5555");
    ck_assert_int_eq(nt_sim_rig_read(rig, 0x200100), -2);
    ck_assert_int_eq(nt_sim_rig_read(rig, 0x200300), 0);
}

NT_TEST(a_synchronous_rpdo_counts_from_the_next_sync)
{
    g_autoptr(NtSimRig) rig = nt_sim_rig_new_generic();

    nt_sim_rig_write(rig, 0x140002, 1);
    nt_sim_rig_send(rig, START " 205#0100 205#0200");
    ck_assert_int_eq(nt_sim_rig_read(rig, 0x200100), 0);
    nt_sim_rig_send(rig, SYNC);
    ck_assert_int_eq(nt_sim_rig_read(rig, 0x200100), 2);
}

NT_TEST(a_short_rpdo_is_an_error_and_is_not_taken)
{
    g_autoptr(NtSimRig) rig = nt_sim_rig_new_generic();

    nt_sim_rig_send(rig, START);
    nt_assert_frames(nt_sim_rig_send(rig, "205#01"), "085#1082.11.0100000000");
    ck_assert_int_eq(nt_sim_rig_read(rig, 0x200100), 0);
    nt_assert_frames(nt_sim_rig_send(rig, "205#0100"), "085#0000.00.0000000000");
}

NT_TEST(an_rpdo_is_awaited_from_its_first_arrival)
{
    g_autoptr(NtSimRig) rig = nt_sim_rig_new_generic();

    nt_sim_rig_write(rig, 0x140005, 100);
    nt_sim_rig_send(rig, START);
    nt_assert_frames(nt_sim_rig_wait(rig, 1000), "");
    nt_sim_rig_send(rig, "205#0100");
    nt_assert_frames(nt_sim_rig_wait(rig, 99), "");
    nt_assert_frames(nt_sim_rig_wait(rig, 1), "085#5082.11.0100000000");
    nt_assert_frames(nt_sim_rig_send(rig, "205#0100"), "085#0000.00.0000000000");
}

typedef enum {
    ENABLED,
    DISABLED,
    UNMAPPED,
} Stage;

static const struct {
    Stage stage;
    NtAddress address;
    gint64 value;
    guint32 abort;
} writes[] = {
    {ENABLED, 0x180001, 0x186, 0x06090030},
    {ENABLED, 0x180001, 0x20000185, 0x06090030},
    {ENABLED, 0x180001, 0x40000185, 0},
    {ENABLED, 0x180001, 0x80000186, 0},
    {ENABLED, 0x180002, 241, 0x06090030},
    {ENABLED, 0x180002, 251, 0x06090030},
    {ENABLED, 0x140002, 253, 0x06090030},
    {ENABLED, 0x180003, 10, 0x06090030},
    {ENABLED, 0x180003, 0, 0},
    {ENABLED, 0x180006, 1, 0x06090030},
    {ENABLED, 0x1A0000, 0, 0x06010000},
    {ENABLED, 0x160001, 0, 0x06010000},
    {DISABLED, 0x180001, 0x000, 0x06090030},
    {DISABLED, 0x180001, 0x180, 0x06090030},
    {DISABLED, 0x180001, 0x605, 0x06090030},
    {DISABLED, 0x180001, 0x701, 0x06090030},
    {DISABLED, 0x180001, 0x985, 0x06090030},
    {DISABLED, 0x180001, 0x80000000, 0},
    {DISABLED, 0x180006, 241, 0x06090030},
    {DISABLED, 0x1A0001, 0x64010010, 0x06010000},
    {UNMAPPED, 0x1A0001, 0x5FFF0010, 0x06020000},
    {UNMAPPED, 0x1A0001, 0x20020010, 0x06040041}, /* not mappable */
    {UNMAPPED, 0x1A0001, 0x20060008, 0x06040041}, /* cannot be read */
    {UNMAPPED, 0x160001, 0x64010010, 0x06040041}, /* cannot be written */
    {UNMAPPED, 0x1A0001, 0x20000020, 0x06040041}, /* longer than the object */
    {UNMAPPED, 0x1A0001, 0x00050008, 0x06040041}, /* a dummy is for RPDOs */
    {UNMAPPED, 0x160001, 0x00060010, 0x06040041}, /* a dummy that the EDS does not offer */
    {UNMAPPED, 0x1A0000, 2, 0x06020000},          /* the second entry is empty */
    {UNMAPPED, 0x1A0000, 65, 0x06090031},
};

NT_TEST_EACH(a_change_of_parameters_follows_the_rules_of_the_standard, writes)
{
    g_autoptr(NtSimRig) rig = nt_sim_rig_new_generic();

    if (writes[_i].stage >= DISABLED) {
        nt_sim_rig_write(rig, 0x140001, 0x80000205);
        nt_sim_rig_write(rig, 0x180001, 0x80000185);
    }
    if (writes[_i].stage == UNMAPPED) {
        nt_sim_rig_write(rig, 0x160000, 0);
        nt_sim_rig_write(rig, 0x1A0000, 0);
    }
    ck_assert_uint_eq(nt_sim_rig_try_write(rig, writes[_i].address, writes[_i].value),
                      writes[_i].abort);
}

NT_TEST(a_mapping_of_more_than_64_bits_is_refused)
{
    g_autoptr(NtSimRig) rig = nt_sim_rig_new_generic();

    nt_sim_rig_write(rig, 0x180001, 0x80000185);
    nt_sim_rig_write(rig, 0x1A0000, 0);
    nt_sim_rig_write(rig, 0x1A0001, 0x20040040);
    nt_sim_rig_write(rig, 0x1A0002, 0x20030001);
    ck_assert_uint_eq(nt_sim_rig_try_write(rig, 0x1A0000, 2), 0x06040042);
    nt_sim_rig_write(rig, 0x1A0000, 1);
    nt_sim_rig_write(rig, 0x180001, 0x185);
    nt_assert_frames(nt_sim_rig_send(rig, START), "185#0102030405060708");
}

NT_TEST(an_input_moves_within_its_limits_once_it_is_mapped)
{
    g_autoptr(NtSimRig) rig = nt_sim_rig_new_generic();
    NtSimInput input;
    gint64 least = G_MAXINT64;
    gint64 most = 0;

    ck_assert(!nt_sim_device_get_input(rig->device, 0, &input));
    remap(rig, 0x1A00, (const guint32[]){0x64010010, 0});
    ck_assert(nt_sim_device_get_input(rig->device, 0, &input));
    ck_assert_uint_eq(input.address, 0x640100);
    for (guint i = 0; i < 100; i++) {
        nt_sim_rig_wait(rig, 100);
        gint64 value = nt_sim_rig_read(rig, 0x640100);
        least = MIN(least, value);
        most = MAX(most, value);
    }
    ck_assert_int_ge(least, 1000);
    ck_assert_int_le(most, 2000);
    ck_assert_int_gt(most - least, 500);
}

NT_TEST(an_input_follows_its_stimulus_or_stays_where_it_was_poked)
{
    g_autoptr(NtSimRig) rig = nt_sim_rig_new_generic();
    const NtStimulus quarter = {NT_WAVEFORM_CONSTANT, .level = 0.25};

    remap(rig, 0x1A00, (const guint32[]){0x64010010, 0});
    nt_sim_rig_poke(rig, 0x640100, 0x0123);
    nt_assert_frames(nt_sim_rig_send(rig, START), "185#2301");
    nt_assert_frames(nt_sim_rig_wait(rig, 1000), "");
    ck_assert(nt_sim_device_set_input(rig->device, 0, &quarter));
    nt_assert_frames(nt_sim_rig_wait(rig, 1000), "185#E204");
    ck_assert(!nt_sim_device_set_input(rig->device, 1, &quarter));
}

NT_TEST(a_granularity_of_64_still_lets_bytes_be_mapped)
{
    g_autofree char *text = NULL;

    ck_assert(g_file_get_contents(nt_test_source_path("eds/mcb402.eds"), &text, NULL, NULL));
    g_autoptr(GString) eds = g_string_new(text);
    ck_assert_uint_eq(g_string_replace(eds, "Granularity=8", "Granularity=64", 0), 1);

    g_autofree char *device = g_strconcat(nt_test_write_file("coarse.eds", eds->str), "@3", NULL);
    g_autoptr(NtSimRig) rig = nt_sim_rig_new(device);
    nt_sim_rig_write(rig, NT_ADDRESS(0x1A01, 0), 0);
    nt_sim_rig_write(rig, NT_ADDRESS(0x1A01, 1), 0x60000308);
}
