#include "config/device-bench.h"
#include "core/base/error.h"
#include "core/config/compare.h"

static void count_call(guint *count)
{
    (*count)++;
}

/* Tables 9 and 10 of the manual. */
NT_TEST(a_new_sensor_type_loads_its_defaults)
{
    g_autoptr(NtConfig) config = nt_test_config("ax031701", 5);

    nt_test_edit(config, "6110:01=10000");
    ck_assert_int_eq(nt_test_get(config, "7148:01"), 10);
    ck_assert_int_eq(nt_test_get(config, "7120:01"), 50);
    ck_assert_int_eq(nt_test_get(config, "7122:01"), 950);
    ck_assert_int_eq(nt_test_get(config, "7149:01"), 990);
    ck_assert_int_eq(nt_test_get(config, "2102:01"), 1);
    ck_assert(!nt_config_is_edited(config, nt_test_address("2102:01")));
}

static const char *const orders[] = {
    "6110:01=50 2100:01=1 7120:01=5000",
    "7120:01=5000 2100:01=1 6110:01=50",
};

NT_TEST_EACH(given_values_win_over_side_effects_in_any_order, orders)
{
    g_autoptr(NtConfig) config = nt_test_config("ax031701", 5);

    nt_test_edit(config, orders[_i]);
    ck_assert_int_eq(nt_test_get(config, "2100:01"), 1);
    ck_assert_int_eq(nt_test_get(config, "7120:01"), 5000);
    ck_assert_int_eq(nt_test_get(config, "7148:01"), 1000);
    ck_assert_int_eq(nt_test_get(config, "7149:01"), 21000);
}

NT_TEST(values_that_are_legal_only_together_are_accepted_together)
{
    g_autoptr(NtConfig) config = nt_test_config("ax031701", 5);

    ck_assert(!nt_test_try_edit(config, "3015:0A=200", NULL));
    nt_test_edit(config, "3015:0A=200 3015:0B=300");
    ck_assert_int_eq(nt_test_get(config, "3015:0A"), 200);
}

NT_TEST(setting_the_present_sensor_type_resets_nothing)
{
    g_autoptr(NtConfig) config = nt_test_config("ax031701", 5);

    nt_test_edit(config, "7120:01=700");
    nt_test_edit(config, "6110:01=40");
    ck_assert_int_eq(nt_test_get(config, "7120:01"), 700);
}

static const struct {
    const char *values;
    const char *named;
} refusals[] = {
    {"1017=100 7120:01=4600", "7120:01"},
    {"7122:01=5001 7149:01=5400", "7122:01"},
    {"6110:01=41", "6110:01"},
    {"3015:02=30", "3015:02"},
    {"3010=2 3011=1 3015:0B=4501", "3015:0B"},
    {"2102:01=1", "read-only"},
    {"1010:01=1", "command"},
    {"2500:01=1", "process data"},
    {"2FFF=1", "2FFF:00"},
    {"1A00:01=0x61100110", "6110:01"},
    {"1A00:01=0x71000120", "32 bits"},
    {"1A00:00=3", "maps nothing"},
    {"1A03:03=0x71000110 1A03:00=3", "80 bits"},
};

NT_TEST_EACH(a_refused_edit_names_the_object_and_changes_nothing, refusals)
{
    g_autoptr(NtConfig) config = nt_test_config("ax031701", 5);
    g_autoptr(GError) error = NULL;
    guint n_changes = 0;

    g_signal_connect_swapped(config, "changed", G_CALLBACK(count_call), &n_changes);
    ck_assert(!nt_test_try_edit(config, refusals[_i].values, &error));
    nt_assert_contains(error->message, refusals[_i].named);
    ck_assert(!nt_config_is_modified(config));
    ck_assert_ptr_null(nt_config_get_undo_label(config));
    ck_assert_uint_eq(n_changes, 0);
}

NT_TEST(a_number_is_rounded_and_checked_against_its_type)
{
    g_autoptr(NtConfig) config = nt_test_config("ax031701", 5);
    g_autoptr(GError) error = NULL;

    ck_assert(nt_config_set_number(config, nt_test_address("3016:02"), 12.5, NULL));
    ck_assert_int_eq(nt_test_get(config, "3016:02"), 13);
    ck_assert(!nt_config_set_number(config, nt_test_address("3016:02"), 40000, &error));
    nt_assert_contains(error->message, "3016:02");
}

NT_TEST(a_source_may_be_narrowed_past_a_tables_points)
{
    g_autoptr(NtConfig) config = nt_test_config("ax031701", 5);

    nt_test_edit(config, "3010=2 3011=1 3015:0B=4500");
    nt_test_edit(config, "7122:01=3000");
    ck_assert_int_eq(nt_test_get(config, "3015:0B"), 4500);
}

NT_TEST(a_fault_elsewhere_does_not_stand_in_the_way)
{
    g_autoptr(NtConfig) config = nt_test_config("ax031701", 5);

    nt_test_force(config, "3025:02=99");
    nt_test_edit(config, "3015:02=5");
    nt_test_edit(config, "3025:02=15");
}

NT_TEST(a_faulty_profile_refuses_edits_and_says_why)
{
    g_autoptr(NtConfig) config =
        nt_test_config(nt_test_derive_device("ax031701", "[Apply]\nPreOperational=wrong\n"), 5);
    g_autoptr(GError) error = NULL;

    ck_assert(!nt_test_try_edit(config, "1017=100", &error));
    nt_assert_contains(error->message, "derived.profile");
    ck_assert_ptr_null(nt_config_get_rules(config, NULL));
}

NT_TEST(what_an_edit_would_reset_can_be_asked_beforehand)
{
    g_autoptr(NtConfig) config = nt_test_config("ax031701", 5);
    g_autoptr(NtValue) ten_volts = nt_value_new_int(NT_UNSIGNED8, 1);
    g_autoptr(GArray) changes =
        nt_config_predict(config, &(NtSetting){nt_test_address("2100:01"), ten_volts}, 1, NULL);
    const char *const expected[] = {"2111:01", "7122:01", "7123:01", "7149:01"};

    ck_assert_uint_eq(changes->len, G_N_ELEMENTS(expected));
    for (guint i = 0; i < changes->len; i++)
        ck_assert_uint_eq(g_array_index(changes, NtChange, i).address,
                          nt_test_address(expected[i]));
    ck_assert_int_eq(nt_value_get_int(g_array_index(changes, NtChange, 1).after), 9500);
    ck_assert(!nt_config_is_modified(config));
}

NT_TEST(undo_and_redo_take_side_effects_along)
{
    g_autoptr(NtConfig) config = nt_test_config("ax031701", 5);
    guint n_notified = 0;

    g_signal_connect_swapped(config, "notify::modified", G_CALLBACK(count_call), &n_notified);
    nt_test_edit(config, "6110:01=10000");
    nt_assert_contains(nt_config_get_undo_label(config), "Change ");
    nt_config_undo(config);
    ck_assert_int_eq(nt_test_get(config, "7122:01"), 4500);
    ck_assert_int_eq(nt_test_get(config, "2102:01"), 3);
    ck_assert(!nt_config_is_modified(config));
    nt_config_redo(config);
    ck_assert_int_eq(nt_test_get(config, "7122:01"), 950);
    ck_assert_uint_eq(n_notified, 3);

    nt_config_undo(config);
    nt_test_edit(config, "1017=100");
    ck_assert_ptr_null(nt_config_get_redo_label(config));
}

NT_TEST(a_drag_is_one_step_and_finishes_once)
{
    g_autoptr(NtConfig) config = nt_test_config("ax031701", 5);
    guint n_finished = 0;

    g_signal_connect_swapped(config, "edit-finished", G_CALLBACK(count_call), &n_finished);
    nt_config_begin_group(config, "Move point 2");
    nt_test_edit(config, "3015:02=11");
    nt_config_begin_group(config, "Inner");
    nt_test_edit(config, "3015:02=12 3016:02=7");
    nt_config_end_group(config);
    ck_assert_uint_eq(n_finished, 0);
    nt_config_end_group(config);

    ck_assert_uint_eq(n_finished, 1);
    ck_assert_str_eq(nt_config_get_undo_label(config), "Move point 2");
    nt_config_undo(config);
    ck_assert(!nt_config_is_modified(config));
    ck_assert_ptr_null(nt_config_get_undo_label(config));
}

NT_TEST(a_cancelled_drag_leaves_no_trace_but_keeps_news_from_the_device)
{
    g_autoptr(NtConfig) config = nt_test_config("ax031701", 5);

    nt_config_begin_group(config, "Move point 2");
    nt_test_edit(config, "3015:02=11");
    nt_test_force(config, "1017=250");
    nt_config_cancel_group(config);
    ck_assert_int_eq(nt_test_get(config, "1017"), 250);
    ck_assert(!nt_config_is_modified(config));
    ck_assert_ptr_null(nt_config_get_undo_label(config));
}

NT_TEST(revert_can_be_undone)
{
    g_autoptr(NtConfig) config = nt_test_config("ax031701", 5);

    nt_test_edit(config, "1017=100 3016:02=7");
    nt_config_revert(config);
    ck_assert(!nt_config_is_modified(config));
    nt_config_undo(config);

    g_autoptr(GArray) changes = nt_config_list_changes(config);
    ck_assert_uint_eq(changes->len, 2);
    ck_assert_uint_eq(g_array_index(changes, NtChange, 1).address, nt_test_address("3016:02"));
    ck_assert_int_eq(nt_value_get_int(g_array_index(changes, NtChange, 1).before), 10);
}

NT_TEST(the_history_is_bounded)
{
    g_autoptr(NtConfig) config = nt_test_config("ax031701", 5);
    guint n_steps = 0;

    for (int i = 0; i < NT_CONFIG_MAX_UNDO_STEPS + 2; i++)
        ck_assert(nt_config_set_number(config, nt_test_address("1017"), 100 + i, NULL));
    for (; nt_config_get_undo_label(config); n_steps++)
        nt_config_undo(config);
    ck_assert_uint_eq(n_steps, NT_CONFIG_MAX_UNDO_STEPS);
    ck_assert_int_eq(nt_test_get(config, "1017"), 101);
}

NT_TEST(a_new_baseline_moves_unedited_values_and_keeps_edits)
{
    g_autoptr(NtConfig) config = nt_test_config("ax031701", 5);
    NtValueSource baseline = nt_config_get_baseline_source(config);

    nt_test_edit(config, "1017=100");
    nt_test_force(config, "1017=200 3016:02=7");
    ck_assert_int_eq(nt_test_get(config, "1017"), 100);
    ck_assert_int_eq(nt_value_get_int(baseline.get(baseline.data, nt_test_address("1017"))), 200);
    ck_assert_int_eq(nt_test_get(config, "3016:02"), 7);
    ck_assert(!nt_config_is_edited(config, nt_test_address("3016:02")));

    nt_test_force(config, "1017=100");
    ck_assert(!nt_config_is_modified(config));
}

NT_TEST(default_identifiers_move_to_another_node_and_chosen_ones_stay)
{
    g_autoptr(NtConfig) five = nt_test_config("ax031701", 5);

    nt_test_edit(five, "1800:01=0xC0000185 1400:01=0x40000333");
    g_autoptr(NtConfig) nine = nt_config_copy_for_node(five, 9);
    ck_assert_int_eq(nt_test_get(nine, "1800:01"), 0xC0000189);
    ck_assert_int_eq(nt_test_get(nine, "1801:01"), 0xC0000289);
    ck_assert_int_eq(nt_test_get(nine, "1400:01"), 0x40000333);
}

NT_TEST(what_follows_from_another_node_id_is_no_difference)
{
    g_autoptr(NtConfig) five = nt_test_config("ax031701", 5);
    g_autoptr(NtConfig) nine = nt_test_config("ax031701", 9);

    nt_test_edit(five, "7120:01=750 1801:01=0x40000285");
    g_autoptr(GArray) differences = nt_config_compare(five, nine);
    ck_assert_uint_eq(differences->len, 2);
    ck_assert_uint_eq(g_array_index(differences, NtDifference, 0).address,
                      nt_test_address("1801:01"));
    ck_assert_str_eq(g_array_index(differences, NtDifference, 1).left_text, "0.750 V");
    ck_assert_str_eq(g_array_index(differences, NtDifference, 1).right_text, "0.500 V");
}

NT_TEST(a_file_is_compared_with_its_factory_defaults)
{
    const char *dcf = "[DeviceComissioning]\nNodeID=5\n"
                      "[1014]\nDataType=7\nAccessType=rw\nDefaultValue=0x85\nParameterValue=0x85\n"
                      "[1017]\nDataType=6\nAccessType=rw\nDefaultValue=0\nParameterValue=100\n";
    g_autoptr(NtConfig) file = nt_test_config(nt_test_write_file("five.dcf", dcf), 0);
    g_autoptr(NtConfig) factory = nt_config_new_defaults(nt_config_get_datasheet(file), 9);
    g_autoptr(GArray) differences = nt_config_compare(file, factory);

    ck_assert_int_eq(nt_test_get(factory, "1014"), 0x89);
    ck_assert_uint_eq(differences->len, 1);
    ck_assert_uint_eq(g_array_index(differences, NtDifference, 0).address, nt_test_address("1017"));
}

NT_TEST(values_are_taken_across_singly_or_all)
{
    g_autoptr(NtConfig) five = nt_test_config("ax031701", 5);
    g_autoptr(NtConfig) nine = nt_test_config("ax031701", 9);
    NtAddress cob_id = nt_test_address("1800:01");

    nt_test_edit(five, "1800:01=0xC0000185 6110:01=50 7120:01=750 3010=2 3011=1 3015:0B=20000");
    nt_test_edit(five, "7122:01=15000");
    ck_assert(nt_config_take(nine, five, &cob_id, 1, NULL));
    ck_assert_int_eq(nt_test_get(nine, "1800:01"), 0xC0000189);
    ck_assert_int_eq(nt_test_get(nine, "6110:01"), 40);

    ck_assert(nt_config_take(nine, five, NULL, 0, NULL));
    g_autoptr(GArray) differences = nt_config_compare(five, nine);
    ck_assert_uint_eq(differences->len, 0);
}

NT_TEST(an_object_that_one_side_lacks_is_a_difference)
{
    const char *entry = "ParameterName=A\nDataType=5\nAccessType=rw\nDefaultValue=1\n";
    g_autofree char *one = g_strconcat("[2000]\n", entry, NULL);
    g_autofree char *two = g_strconcat(one, "[2001]\n", entry, NULL);
    g_autoptr(NtConfig) left = nt_test_config(nt_test_write_file("one.eds", one), 0);
    g_autoptr(NtConfig) right = nt_test_config(nt_test_write_file("two.eds", two), 0);
    g_autoptr(GArray) differences = nt_config_compare(left, right);

    ck_assert_uint_eq(differences->len, 1);
    ck_assert_ptr_null(g_array_index(differences, NtDifference, 0).left);
    ck_assert_str_eq(g_array_index(differences, NtDifference, 0).right_text, "1");
}
