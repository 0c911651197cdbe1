#include "commission/lss-rig.h"
#include "core/base/error.h"

static NtLssRig *survey(const char *devices)
{
    NtLssRig *rig = nt_lss_rig_new(devices);

    nt_lss_rig_survey(rig);
    nt_lss_rig_aim(rig, 0);
    return rig;
}

static const char *check(NtLssRig *rig)
{
    g_autoptr(GError) error = NULL;

    return nt_lss_plan_check(&rig->plan, rig->monitor, &error) ? ""
                                                               : g_intern_string(error->message);
}

static const char *warnings(NtLssRig *rig, gboolean expect_harm)
{
    gboolean harms_others = !expect_harm;
    g_auto(GStrv) list = nt_lss_plan_list_warnings(&rig->plan, rig->monitor, &harms_others);
    g_autofree char *text = g_strjoinv("\n", list);

    ck_assert_int_eq(harms_others, expect_harm);
    return g_intern_string(text);
}

/* An EDS with that profile beside it. */
static NtDatasheet *load_with_profile(gboolean has_lss, const char *section)
{
    g_autofree char *profile = g_strconcat("[Profile]\nFormat=1\n[LSS]\n", section, NULL);
    g_autofree char *eds = g_strdup_printf(
        "[DeviceInfo]\nLSS_Supported=%d\n[1000]\nDataType=7\nAccessType=ro\n", has_lss);

    nt_test_write_file("box.profile", profile);
    return nt_library_load(nt_library_get_default(), nt_test_write_file("box.eds", eds), NULL);
}

NT_TEST(the_id_of_another_node_is_taken_and_the_devices_own_is_not)
{
    g_autoptr(NtLssRig) rig = survey("valve@5,ax031701@127");

    rig->plan.node_id = 127;
    nt_assert_contains(check(rig), "Node ID 127 is taken by “");
    rig->plan.node_id = 5;
    ck_assert_str_eq(check(rig), "");
    rig->plan.device.node_id = 0;
    ck_assert_str_eq(check(rig), "");
    rig->plan.node_id = 128;
    nt_assert_contains(check(rig), "from 1 to 127");
}

NT_TEST(a_rate_outside_the_table_is_refused)
{
    g_autoptr(NtLssRig) rig = survey("valve@5");

    rig->plan.bit_rate = 83333;
    nt_assert_contains(check(rig), "LSS cannot set 83.333 kbit/s");
}

NT_TEST(a_device_with_switches_is_refused_in_its_profiles_words)
{
    g_autoptr(NtLssRig) rig = survey("valve@5");

    rig->plan.datasheet = load_with_profile(FALSE, "Note=Use the wheel under the lid.\n");
    nt_assert_contains(check(rig), "cannot be changed from here. Use the wheel under the lid.");
    nt_datasheet_unref(rig->plan.datasheet);
    rig->plan.datasheet = load_with_profile(FALSE, "");
    nt_assert_contains(check(rig), "look for switches");
}

static const struct {
    const char *section;
    const char *complaint;
} faulty_sections[] = {
    {"Global=true", "box.profile: [LSS] has no key called Global"},
    {"Restarts=maybe", "box.profile: [LSS] Restarts"},
    {"SwitchDelay=65536", "from 0 to 65535"},
};

NT_TEST_EACH(a_faulty_section_is_named, faulty_sections)
{
    g_autoptr(NtLssRig) rig = survey("valve@5");

    rig->plan.datasheet = load_with_profile(TRUE, faulty_sections[_i].section);
    nt_assert_contains(check(rig), faulty_sections[_i].complaint);
}

NT_TEST(the_profile_gives_the_switch_delay)
{
    g_autoptr(NtLssRig) rig = survey("valve@5");

    rig->plan.datasheet = load_with_profile(TRUE, "switchdelay=5000\n");
    ck_assert_str_eq(nt_lss_rig_commission(rig, 0, 20000), "done");
    nt_assert_contains(nt_lss_rig_get_traffic(rig), "7E5#1588130000000000");
}

NT_TEST(a_global_switch_warns_of_other_nodes_and_names_those_known_to_obey)
{
    g_autoptr(NtLssRig) mixed = survey("ax031701@127,valve@5,valve@6");
    g_autoptr(NtLssRig) twins = survey("ax031701@127,valve@5,ax031701@9");
    g_autoptr(NtLssRig) alone = survey("ax031701@127");

    nt_assert_contains(warnings(mixed, TRUE), "Nodes 5, 6 are on this bus too.");
    nt_assert_contains(warnings(twins, TRUE), "Node 9 has LSS too");
    ck_assert_str_eq(warnings(alone, FALSE), "The device restarts, and loses every setting that is "
                                             "not stored in its flash.");
}

NT_TEST(a_new_rate_warns_of_the_nodes_that_it_strands)
{
    g_autoptr(NtLssRig) rig = survey("valve@5,valve@6");

    rig->plan.bit_rate = 125000;
    ck_assert_str_eq(warnings(rig, FALSE), "");
    rig->plan.bit_rate = 250000;
    nt_assert_contains(warnings(rig, TRUE), "Node 6 would be left at the old bit rate");
}

NT_TEST(an_identity_is_read_in_decimal_or_hexadecimal)
{
    NtLssAddress address;

    ck_assert(nt_lss_address_parse("85: 0xAA031701 :10100h:4294967295", 4, &address, NULL));
    ck_assert_mem_eq(address.parts, ((guint32[]){0x55, 0xAA031701, 0x10100, 0xFFFFFFFF}), 16);
}

static const char *const bad_identities[] = {
    "",          "1:2:3",    "1:2:3:4:5",        "1:2:3:",      "1:2:3:-4",
    "1:2:3:4.5", "1:2:3:zz", "1:2:3:4294967296", "1:2:3:1.000",
};

NT_TEST_EACH(what_is_no_identity_is_refused, bad_identities)
{
    g_autoptr(GError) error = NULL;
    NtLssAddress address;

    ck_assert(!nt_lss_address_parse(bad_identities[_i], 4, &address, &error));
    nt_assert_contains(error->message, "VENDOR:PRODUCT:REVISION:SERIAL");
}
