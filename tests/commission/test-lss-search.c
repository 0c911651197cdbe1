#include "commission/lss-rig.h"
#include "core/base/error.h"

/* "255=0x1234:…" for each device, or the error's message. */
static const char *describe(GArray *devices, GError **error)
{
    g_autoptr(GArray) found = devices;
    g_autoptr(GString) text = g_string_new(*error != NULL ? (*error)->message : "");

    for (guint i = 0; found != NULL && i < found->len; i++) {
        const NtLssDevice *device = &g_array_index(found, NtLssDevice, i);
        g_autofree char *address = nt_lss_device_format_address(device);

        g_string_append_printf(text, "%u=%s ", device->node_id, address);
    }
    g_clear_error(error);
    return g_intern_string(text->str);
}

static const char *fastscan(NtLssRig *rig)
{
    GError *error = NULL;

    return describe(nt_lss_find_unconfigured(&rig->work, &error), &error);
}

static const char *find_valves(NtLssRig *rig)
{
    GError *error = NULL;

    return describe(nt_lss_find_product(&rig->work, 0x1234, 0x80000043, &error), &error);
}

NT_TEST(fastscan_finds_every_device_without_an_id_and_no_other)
{
    g_autoptr(NtLssRig) rig = nt_lss_rig_new("valve@255,valve@7,valve@255,valve@255");

    ck_assert_str_eq(fastscan(rig), "255=" NT_TEST_VALVE "100255 255=" NT_TEST_VALVE
                                    "100257 255=" NT_TEST_VALVE "100258 ");
    ck_assert(!nt_lss_rig_is_anyone_in_configuration(rig));
}

/* This and the next are what instances of CANopenNode's canopend do on one bus. */
NT_TEST(a_found_device_that_agrees_to_everything_hides_no_other)
{
    g_autoptr(NtLssRig) rig = nt_lss_rig_new("valve@255,chipf40@255");

    rig->agrees_when_found = TRUE;
    const char *found = fastscan(rig);
    ck_assert(g_str_has_prefix(found, "255=0x3F:"));
    ck_assert(g_str_has_suffix(found, " 255=" NT_TEST_VALVE "100255 "));
    ck_assert_ptr_null(strstr(found, "0x0:0x0:0x0:0"));
}

NT_TEST(devices_that_answer_one_after_another_are_found_at_the_first_attempt)
{
    g_autoptr(NtLssRig) rig = nt_lss_rig_new("valve@255,valve@255");

    rig->only_late = nt_lss_rig_get_device(rig, 1);
    rig->n_late = G_MAXUINT;
    rig->delay_ms = 35;
    ck_assert_str_eq(fastscan(rig), "255=" NT_TEST_VALVE "100255 255=" NT_TEST_VALVE "100256 ");
    ck_assert_str_eq(rig->told->str, "Looking for devices\nFound 1 device; looking for more\n"
                                     "Found 2 devices; looking for more\n");
}

NT_TEST(devices_that_differ_in_the_last_bit_alone_are_told_apart)
{
    g_autoptr(NtLssRig) rig = nt_lss_rig_new("valve@255,valve@255");
    g_autoptr(NtValue) serial = nt_value_new_int(NT_UNSIGNED32, 100254);

    nt_sim_device_poke(nt_lss_rig_get_device(rig, 1), 0x101804, serial);
    ck_assert_str_eq(fastscan(rig), "255=" NT_TEST_VALVE "100254 255=" NT_TEST_VALVE "100255 ");
}

NT_TEST(fastscan_finds_nothing_where_all_have_an_id)
{
    g_autoptr(NtLssRig) rig = nt_lss_rig_new("valve@7,ax031701@127");

    ck_assert_str_eq(fastscan(rig), "");
}

static const guint32 extreme_serials[] = {0, 1, 0x80000000, 0xFFFFFFFF};

NT_TEST_EACH(searches_reach_the_ends_of_the_range, extreme_serials)
{
    g_autoptr(NtLssRig) rig = nt_lss_rig_new("valve@255");
    g_autoptr(NtValue) serial = nt_value_new_int(NT_UNSIGNED32, extreme_serials[_i]);
    g_autofree char *expected = g_strdup_printf("255=" NT_TEST_VALVE "%u ", extreme_serials[_i]);

    nt_sim_device_poke(nt_lss_rig_get_device(rig, 0), 0x101804, serial);
    ck_assert_str_eq(fastscan(rig), expected);
    ck_assert_str_eq(find_valves(rig), expected);
}

NT_TEST(one_late_answer_anywhere_never_gives_a_wrong_identity)
{
    g_autoptr(NtLssRig) prompt = nt_lss_rig_new("valve@255");

    fastscan(prompt);
    ck_assert_uint_gt(prompt->n_answers, 100);
    for (guint late = 1; late <= prompt->n_answers; late++) {
        g_autoptr(NtLssRig) rig = nt_lss_rig_new("valve@255");

        rig->first_late = late;
        rig->n_late = 1;
        rig->delay_ms = 70;
        ck_assert_str_eq(fastscan(rig), "255=" NT_TEST_VALVE "100255 ");
        ck_assert(!nt_lss_rig_is_anyone_in_configuration(rig));
    }
}

NT_TEST(a_slow_device_is_found_with_more_patience)
{
    g_autoptr(NtLssRig) rig = nt_lss_rig_new("valve@255");

    rig->n_late = G_MAXUINT;
    rig->delay_ms = 120;
    ck_assert_str_eq(fastscan(rig), "255=" NT_TEST_VALVE "100255 ");
    ck_assert_str_eq(find_valves(rig), "255=" NT_TEST_VALVE "100255 ");
}

NT_TEST(an_identity_that_cannot_be_verified_is_not_reported)
{
    g_autoptr(NtLssRig) rig = nt_lss_rig_new("valve@255");

    rig->lost_answer = 0x44;
    nt_assert_contains(fastscan(rig), "but not to the identity that came of it");
    ck_assert(!nt_lss_rig_is_anyone_in_configuration(rig));
}

NT_TEST(a_device_without_fastscan_is_noticed)
{
    g_autoptr(NtLssRig) rig = nt_lss_rig_new("valve@255");

    rig->lost_request = 0x51;
    nt_assert_contains(fastscan(rig), "it has no fastscan");
}

NT_TEST(a_cancelled_scan_releases_the_devices_found)
{
    g_autoptr(NtLssRig) rig = nt_lss_rig_new("valve@255,valve@255");
    g_autoptr(GError) error = NULL;

    rig->cancel_at = "Found 1 device";
    ck_assert_ptr_null(nt_lss_find_unconfigured(&rig->work, &error));
    ck_assert(g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED));
    ck_assert(!nt_lss_rig_is_anyone_in_configuration(rig));
}

NT_TEST(the_search_for_a_product_finds_devices_that_have_an_id_too)
{
    g_autoptr(NtLssRig) rig = nt_lss_rig_new("valve@255,valve@7,ax031701@127");

    ck_assert_str_eq(find_valves(rig), "7=" NT_TEST_VALVE "100007 255=" NT_TEST_VALVE "100255 ");
    ck_assert(!nt_lss_rig_is_anyone_in_configuration(rig));
}

NT_TEST(an_inquiry_tells_the_identity_and_node_id_of_the_only_device)
{
    g_autoptr(NtLssRig) rig = nt_lss_rig_new("valve@7");
    NtLssDevice device;

    ck_assert(nt_lss_inquire(&rig->work, &(NtLssPlan){.global = TRUE}, &device, NULL));
    g_autofree char *address = nt_lss_device_format_address(&device);
    ck_assert_str_eq(address, NT_TEST_VALVE "100007");
    ck_assert_uint_eq(device.node_id, 7);
    ck_assert(!nt_lss_rig_is_anyone_in_configuration(rig));
}

NT_TEST(an_inquiry_that_nobody_answers_fails)
{
    g_autoptr(NtLssRig) rig = nt_lss_rig_new("generic/cia301@7");
    g_autoptr(GError) error = NULL;
    NtLssDevice device;

    ck_assert(!nt_lss_inquire(&rig->work, &(NtLssPlan){.global = TRUE}, &device, &error));
    ck_assert(g_error_matches(error, NT_ERROR, NT_ERROR_NOT_FOUND));
}

NT_TEST(nothing_is_searched_for_while_only_listening)
{
    g_autoptr(NtClient) client =
        nt_client_new(nt_local_bus_new("rig", 125000, NT_CLOCK_VIRTUAL), TRUE, NULL, NULL);
    g_autoptr(GError) error = NULL;

    ck_assert_ptr_null(nt_lss_find_unconfigured(&(NtLssWork){.client = client}, &error));
    ck_assert(g_error_matches(error, NT_ERROR, NT_ERROR_LISTEN_ONLY));
}
