#include "core/base/error.h"
#include "core/dictionary/library.h"
#include "dictionary/eds-samples.h"
#include "support/test.h"

#include <glib/gstdio.h>

#define VENDOR 0xABCDU
#define PROFILE "[Profile]\nFormat=1\n"
#define N_THREADS 4

static const char *write_file(const char *relative, const char *contents)
{
    g_autofree char *folder = g_path_get_dirname(nt_test_scratch_path(relative));

    ck_assert_int_eq(g_mkdir_with_parents(folder, 0700), 0);
    return nt_test_write_file(relative, contents);
}

static const char *write_eds(const char *relative, guint32 product, guint32 revision)
{
    g_autofree char *text =
        g_strdup_printf("[DeviceInfo]\nVendorNumber=%u\nProductNumber=%u\n"
                        "RevisionNumber=%u\n[1000]\nDataType=7\nDefaultValue=0xF0191\n",
                        VENDOR, product, revision);
    return write_file(relative, text);
}

static NtLibrary *open_library(void)
{
    return nt_library_new(nt_test_scratch_path("devices"));
}

/* Takes the datasheet, and gives "NAME with PROFILE". */
static const char *summarize(NtDatasheet *datasheet)
{
    if (datasheet == NULL)
        return "none";

    g_autofree char *text =
        g_strdup_printf("%s with %s", nt_datasheet_get_name(datasheet),
                        nt_profile_get_name(nt_datasheet_get_profile(datasheet)));
    nt_datasheet_unref(datasheet);
    return g_intern_string(text);
}

static const char *match(NtLibrary *library, guint32 product, guint32 revision)
{
    NtIdentity identity = {NT_IDENTITY_VENDOR | NT_IDENTITY_PRODUCT | NT_IDENTITY_REVISION,
                           .vendor = VENDOR, .product = product, .revision = revision};
    return summarize(nt_library_match(library, &identity));
}

NT_TEST(every_bundled_file_loads_without_a_warning)
{
    g_autoptr(NtLibrary) library = nt_library_new(NULL);
    g_auto(GStrv) names = nt_library_list(library);
    g_autoptr(NtLibrary) as_users = nt_library_new(nt_test_source_path("eds"));
    g_auto(GStrv) problems = nt_library_list_problems(as_users);

    ck_assert_pstr_eq(problems[0], NULL);
    ck_assert(g_strv_contains((const char *const *)names, "ax031701"));
    ck_assert(!g_strv_contains((const char *const *)names, NT_GENERIC_NAME));
    for (guint i = 0; names[i] != NULL; i++) {
        g_autoptr(GError) error = NULL;
        g_autoptr(NtDatasheet) datasheet = nt_library_load(library, names[i], &error);
        nt_assert_no_error(error);
        ck_assert_str_eq(sample_problems(nt_datasheet_get_eds(datasheet)), "");
    }
}

NT_TEST(a_device_without_an_eds_gets_the_objects_of_cia_301)
{
    NtIdentity identity = {NT_IDENTITY_DEVICE_TYPE, .device_type = 0x00020194};
    g_autoptr(NtDatasheet) generic = nt_library_get_generic(nt_library_get_default(), &identity);
    const NtEds *eds = nt_datasheet_get_eds(generic);

    ck_assert_str_eq(sample_problems(eds), "");
    ck_assert_str_eq(nt_profile_get_name(nt_datasheet_get_profile(generic)), "cia404");
    ck_assert_int_eq(sample_find(eds, 0x1017, 0)->type, NT_UNSIGNED16);
    ck_assert_str_eq(sample_show(&sample_find(eds, 0x1803, 1)->default_value), "1157");
    ck_assert_str_eq(summarize(nt_library_match(nt_library_get_default(), &identity)), "none");
}

NT_TEST(the_default_library_reads_the_users_data_folder)
{
    write_eds(".local/share/nodetune/devices/Pump.EDS", 1, 1);

    ck_assert_str_eq(match(nt_library_get_default(), 1, 1), "Pump with cia401");
    ck_assert_str_eq(summarize(nt_library_load(nt_library_get_default(), "pump", NULL)),
                     "Pump with cia401");
}

NT_TEST(the_closest_revision_that_is_not_newer_is_chosen)
{
    g_autoptr(NtLibrary) library = open_library();

    write_eds("devices/v1-1.eds", 1, 0x10001);
    write_eds("devices/v1-5.eds", 1, 0x10005);
    write_eds("devices/v2-3.eds", 1, 0x20003);

    ck_assert_str_eq(match(library, 1, 0x10005), "v1-5 with cia401");
    ck_assert_str_eq(match(library, 1, 0x10004), "v1-1 with cia401");
    ck_assert_str_eq(match(library, 1, 0x20000), "v2-3 with cia401");
    ck_assert_str_eq(match(library, 2, 0x10005), "none");
}

NT_TEST(a_vendors_eds_gets_the_profile_of_its_identity)
{
    g_autoptr(NtLibrary) library = open_library();

    write_file("devices/pump.profile", PROFILE "[Identity]\nVendor=0xABCD\nProducts=1\n");

    ck_assert_str_eq(summarize(nt_library_load(library, write_eds("a.eds", 1, 0), NULL)),
                     "a with pump");
    ck_assert_str_eq(summarize(nt_library_load(library, write_eds("pump.eds", 2, 0), NULL)),
                     "pump with cia401");
}

NT_TEST(a_profile_beside_a_file_is_used)
{
    g_autoptr(NtLibrary) library = open_library();

    write_file("box.profile", PROFILE);
    ck_assert_str_eq(summarize(nt_library_load(library, write_eds("box.eds", 1, 0), NULL)),
                     "box with box");
}

NT_TEST(a_variant_is_chosen_by_its_objects_value)
{
    g_autoptr(NtLibrary) library = open_library();

    write_file("devices/chip.profile",
               PROFILE "[Variants]\nObject=2000\nEds.0=chip\nEds.1=a-chip\n");
    write_eds("devices/a-chip.eds", 1, 0);
    write_eds("devices/chip.eds", 1, 0);
    g_autoptr(NtDatasheet) chip = nt_library_load(library, "chip", NULL);

    ck_assert_str_eq(match(library, 1, 0), "chip with chip");
    ck_assert_uint_eq(nt_profile_get_variant_object(nt_datasheet_get_profile(chip)),
                      NT_ADDRESS(0x2000, 0));
    ck_assert_str_eq(summarize(nt_library_match_variant(library, chip, 1)), "a-chip with chip");
    ck_assert_str_eq(summarize(nt_library_match_variant(library, chip, 2)), "none");
}

NT_TEST(the_users_files_win_and_may_extend_the_bundled_ones)
{
    g_autoptr(NtLibrary) library = open_library();

    write_eds("devices/ax031701.eds", 7, 0);
    write_file("devices/cia401.profile", PROFILE "Extends=cia401\n[Timing]\nRequestGap=3\n");
    g_autoptr(NtDatasheet) datasheet = nt_library_load(library, "ax031701", NULL);
    g_autoptr(NtProfile) profile = nt_library_load_profile(library, "cia401", NULL);

    ck_assert_str_eq(nt_datasheet_get_path(datasheet),
                     nt_test_scratch_path("devices/ax031701.eds"));
    ck_assert_uint_eq(nt_profile_get_timing(profile)->request_gap_ms, 3);
    ck_assert_str_eq(nt_profile_get_title(profile), "I/O module");
}

NT_TEST(sections_are_inherited_key_by_key_but_identity_is_not)
{
    g_autoptr(NtLibrary) library = open_library();

    write_file("devices/a.profile", PROFILE "[Identity]\nVendor=1\n[Gadget one]\nA=1\nB=2\n");
    write_file("devices/b.profile",
               PROFILE "Extends=a\n[Gadget two]\n[gadget ONE]\nb=x; y;\nC=3\n");
    g_autoptr(NtProfile) profile = nt_library_load_profile(library, "b", NULL);
    g_auto(GStrv) sections = nt_profile_list_sections(profile, "gadget");
    g_auto(GStrv) keys = nt_profile_list_keys(profile, "Gadget one");
    g_auto(GStrv) items = nt_profile_get_list(profile, "Gadget one", "B");

    ck_assert(g_strv_equal((const char *const *)sections,
                           (const char *const[]){"Gadget one", "Gadget two", NULL}));
    ck_assert(g_strv_equal((const char *const *)keys, (const char *const[]){"A", "B", "C", NULL}));
    ck_assert(g_strv_equal((const char *const *)items, (const char *const[]){"x", "y", NULL}));
    ck_assert_ptr_null(nt_profile_get_string(profile, "Identity", "Vendor"));
}

NT_TEST(broken_files_are_reported_and_spoil_nothing_else)
{
    g_autoptr(NtLibrary) library = open_library();
    g_autoptr(GError) error = NULL;

    write_file("devices/cia301.profile", "rubbish");
    write_file("devices/ax031701.eds", "%PDF-1.4");
    write_file("devices/a.profile", PROFILE "Extends=b\n");
    write_file("devices/b.profile", PROFILE "Extends=a\n");
    write_eds("devices/a.eds", 2, 0);
    write_eds("devices/good.eds", 1, 0);
    g_auto(GStrv) problems = nt_library_list_problems(library);
    g_autofree char *all = g_strjoinv("\n", problems);

    ck_assert_uint_eq(g_strv_length(problems), 4);
    nt_assert_contains(all, "ax031701.eds: This is a PDF document");
    nt_assert_contains(all, "ends up extending itself");
    ck_assert_str_eq(match(library, 1, 0), "good with cia401");
    nt_assert_contains(summarize(nt_library_load(library, "ax031701", NULL)), "ax031701 with");
    ck_assert_ptr_null(nt_library_load(library, "a", &error));
    nt_assert_contains(error->message, "a.profile");
}

NT_TEST(an_unknown_name_is_refused_with_the_known_ones)
{
    g_autoptr(GError) name = NULL;
    g_autoptr(GError) path = NULL;

    ck_assert_ptr_null(nt_library_load(nt_library_get_default(), "nonesuch", &name));
    nt_assert_contains(name->message, "ax031701");
    ck_assert_ptr_null(nt_library_load(nt_library_get_default(), "nonesuch.eds", &path));
    ck_assert(g_error_matches(path, G_FILE_ERROR, G_FILE_ERROR_NOENT));
}

NT_TEST(an_added_file_gets_a_safe_name_and_replaces_nothing)
{
    g_autoptr(NtLibrary) library = open_library();
    g_autoptr(GError) error = NULL;

    ck_assert_str_eq(match(library, 1, 0), "none");
    g_autofree char *first = nt_library_add(library, write_eds(".my pump.eds", 1, 0), NULL);
    g_autofree char *again = nt_library_add(library, write_eds(".my pump.eds", 1, 0), NULL);
    g_autofree char *other = nt_library_add(library, write_eds(".my pump.eds", 2, 0), NULL);

    ck_assert_str_eq(first, "my-pump");
    ck_assert_str_eq(again, "my-pump");
    ck_assert_str_eq(other, "my-pump-2");
    ck_assert_str_eq(match(library, 1, 0), "my-pump with cia401");
    ck_assert_ptr_null(nt_library_add(library, write_file("manual.eds", "%PDF-1.4"), &error));
    ck_assert(g_error_matches(error, NT_ERROR, NT_ERROR_WRONG_KIND));
    ck_assert(!g_file_test(nt_test_scratch_path("devices/manual.eds"), G_FILE_TEST_EXISTS));
}

static gpointer match_and_reload(gpointer library)
{
    const char *result = NULL;

    for (guint i = 0; i < 3; i++) {
        result = match(library, 1, 0);
        nt_library_reload(library);
    }
    return (gpointer)result;
}

NT_TEST(threads_share_a_library)
{
    g_autoptr(NtLibrary) library = open_library();
    GThread *threads[N_THREADS];

    write_eds("devices/pump.eds", 1, 0);
    for (guint i = 0; i < N_THREADS; i++)
        threads[i] = g_thread_new("user", match_and_reload, library);
    for (guint i = 0; i < N_THREADS; i++) {
        const char *result = g_thread_join(threads[i]);
        ck_assert_str_eq(result, "pump with cia401");
    }
}
