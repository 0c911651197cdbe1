/* Other vendors' files, of which no profile knows. */
#include "config/device-bench.h"
#include "core/config/compare.h"
#include "core/config/config-file.h"
#include "core/protocol/pdo.h"

#include <glob.h>

#define N_FILES 62
#define NODE_ID 33

static GStrv list_files(void)
{
    glob_t found;

    ck_assert_int_eq(glob(nt_test_corpus_path("eds/*"), 0, NULL, &found), 0);
    ck_assert_uint_ge(found.gl_pathc, N_FILES);
    GStrv paths = g_strdupv(found.gl_pathv);
    globfree(&found);
    return paths;
}

static guint count_differences(NtConfig *left, NtConfig *right)
{
    g_autoptr(GArray) differences = nt_config_compare(left, right);
    return differences->len;
}

NT_CORPUS_TEST(every_file_is_saved_byte_for_byte_and_equals_itself_on_another_node)
{
    g_auto(GStrv) paths = list_files();
    const char *copy = nt_test_scratch_path("copy.dcf");

    for (char **path = paths; *path; path++) {
        g_autoptr(NtConfigFile) file = nt_config_file_open(nt_library_get_default(), *path, NULL);
        NtConfig *config = nt_config_file_get_config(file);

        ck_assert(nt_config_file_save_as(file, copy, NULL));
        g_autoptr(NtEds) saved = nt_eds_load(copy, NULL);
        ck_assert_msg(g_bytes_equal(nt_eds_get_bytes(saved), nt_eds_get_bytes(nt_datasheet_get_eds(
                                                                 nt_config_get_datasheet(config)))),
                      "%s", *path);

        g_autoptr(NtConfig) moved = nt_config_copy_for_node(config, NODE_ID);
        ck_assert_msg(count_differences(moved, config) == 0, "%s", *path);
    }
}

/* Where the device lets that be done. */
static void swap_first_mapped_objects(NtConfig *config)
{
    NtAddress first = NT_ADDRESS(NT_TPDO_MAPPING_INDEX, 1);
    NtAddress second = NT_ADDRESS(NT_TPDO_MAPPING_INDEX, 2);
    NtSetting swapped[] = {{first, nt_config_get(config, second)},
                           {second, nt_config_get(config, first)}};

    if (swapped[0].value && swapped[1].value)
        nt_config_set_many(config, swapped, G_N_ELEMENTS(swapped), NULL, NULL);
}

NT_CORPUS_TEST(every_device_is_dumped_remapped_and_restored_from_its_dump)
{
    g_auto(GStrv) paths = list_files();
    const char *dump = nt_test_scratch_path("dump.dcf");
    guint n_remapped = 0;

    for (char **path = paths; *path; path++) {
        g_autofree char *devices = g_strdup_printf("%s@%d", *path, NODE_ID);
        g_autoptr(NtDeviceBench) bench = nt_device_bench_new(devices);
        g_autoptr(NtDatasheet) datasheet = nt_library_load(nt_library_get_default(), *path, NULL);
        g_autoptr(NtConfig) held = nt_remote_read_config(&bench->remote, datasheet, NULL);

        ck_assert(nt_config_dump(held, dump, NULL));
        g_autoptr(NtConfig) dumped = nt_test_config(dump, 0);
        ck_assert_msg(count_differences(dumped, held) == 0, "%s", *path);

        swap_first_mapped_objects(held);
        NtConfig *const steps[] = {held, dumped};
        for (gsize i = 0; i < G_N_ELEMENTS(steps); i++) {
            g_autoptr(NtReport) report =
                nt_test_apply_to(bench, bench->remote.node_id, steps[i], 0);
            g_autofree char *text = nt_report_describe(report);
            /* With Granularity=64, as some files have, the simulator refuses any new mapping. */
            gboolean is_unmappable =
                report->outcome == NT_OUTCOME_UNDONE &&
                g_error_matches(report->cause, NT_SDO_ABORT, NT_SDO_ABORT_NOT_MAPPABLE);
            ck_assert_msg(report->outcome == NT_OUTCOME_APPLIED || is_unmappable, "%s: %s", *path,
                          text);
            n_remapped += steps[i] == held && !is_unmappable && report->n_writes > 0;
        }
        g_autoptr(NtConfig) restored = nt_remote_read_config(&bench->remote, datasheet, NULL);
        ck_assert_msg(count_differences(dumped, restored) == 0, "%s", *path);
    }
    ck_assert_uint_ge(n_remapped, 10);
}
