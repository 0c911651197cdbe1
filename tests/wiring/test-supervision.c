/* Groups of objects, and supervision in words. The layout of 1016h is that of CiA 301. */
#include "core/wiring/object-group.h"
#include "core/wiring/supervision.h"
#include "monitor/traffic.h"
#include "support/test.h"
#include "tuning/settings.h"

static const char *list_group(NtDatasheet *datasheet, const char *name)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GPtrArray) groups = nt_object_groups_list(datasheet, &error);
    const NtObjectGroup *group = nt_object_groups_find(groups, name);
    GArray *addresses = g_array_new(FALSE, FALSE, sizeof(NtAddress));

    nt_assert_no_error(error);
    for (guint i = 0; group != NULL && i < group->entries->len; i++)
        g_array_append_val(addresses, ((const NtEntry *)group->entries->pdata[i])->address);
    return nt_test_join_addresses(addresses);
}

static const struct {
    const char *device;
    const char *group;
    const char *entries;
} members[] = {
    {"ax031701", "start-up", "5555:00"},     {"chipf40", "start-up", "2001:01 2001:02"},
    {"chipf40-v3", "io", "2000:00"},         {"chipf40-v3", "errors", "67FE:01"},
    {"mcb402", "status", "1002:00 2101:00"}, {"mcb402", "consumers", ""},
};

NT_TEST_EACH(a_group_has_the_standard_objects_and_the_devices_own, members)
{
    ck_assert_str_eq(
        list_group(nt_test_settings_open(members[_i].device)->datasheet, members[_i].group),
        members[_i].entries);
}

static const struct {
    const char *section;
    const char *message;
} mistakes[] = {
    {"[Group]\nObjects=1017\n", "needs a name"},
    {"[Group mine]\nObject=1017\n", "Object"},
    {"[Group mine]\nObjects=heartbeat\n", "[Group mine]"},
};

NT_TEST_EACH(a_mistake_in_a_group_is_named, mistakes)
{
    g_autoptr(NtDatasheet) datasheet =
        nt_test_datasheet_with("dat7016", "cia401", mistakes[_i].section);
    g_autoptr(GError) error = NULL;

    ck_assert_ptr_null(nt_object_groups_list(datasheet, &error));
    nt_assert_contains(error->message, mistakes[_i].message);
}

static const struct {
    const char *settings;
    const char *object;
    const char *explanation;
    const char *warning;
} cases[] = {
    {"1017=0", "1017", "sends no heartbeat", "Node 7 expects this device’s heartbeat within 300"},
    {"1017=300", "1017", "every 300 ms", "Node 7 expects"},
    {"1017=299", "1017", "every 299 ms", NULL},
    {"1017=0 100C=100 100D=3", "100D", "after 300 ms", NULL},
    {"1017=0 100C=100 100D=1", "100D", "after 100 ms", "a moment late"},
    {"1017=50 100C=100 100D=3", "100D", "after 300 ms", "cannot work together"},
    {"1017=50 100C=100 100D=0", "100D", "is off", NULL},
    {"1016:01=0x000701F5", "1016:01", "501 ms without a heartbeat from node 7", NULL},
    {"1016:01=0x000701F4", "1016:01", "500 ms", "only every 500 ms"},
    {"1016:01=0x00070000", "1016:01", "not watched", NULL},
    {"1016:01=0x000801F4", "1016:01", "node 8", "Node 8 sends no heartbeat"},
    {"1016:01=0x000901F4", "1016:01", "node 9", "has not been seen"},
    {"1016:01=0x000501F4", "1016:01", "node 5", "is this device"},
    {"1016:01=0x00C801F4", "1016:01", "node 200", "from 1 to 127"},
    {"1016:01=0x00070400,0x00070500", "1016:02", "1280 ms", "watched twice"},
    {"1005=0x40000080", "1005", "sends the SYNC, with identifier 080h", NULL},
    {"1005=0x40000080 1006=0", "1006", NULL, "without a period"},
    {"1006=1000 1007=1001", "1007", NULL, "longer than the SYNC period"},
    {"1006=0 1007=1001", "1007", NULL, NULL},
};

#define U32 "DataType=7\nAccessType=rw\nDefaultValue=0\n"
#define ALL_OBJECTS                                                                           \
    "[1000]\n" U32 "[1005]\n" U32 "[1006]\n" U32 "[1007]\n" U32 "[100C]\n" U32 "[100D]\n" U32 \
    "[1016]\nObjectType=8\n[1016sub1]\n" U32 "[1016sub2]\n" U32 "[1017]\n" U32

static void check_words(char *text, const char *expected)
{
    if (expected != NULL)
        nt_assert_contains(text, expected);
    else
        ck_assert_pstr_eq(text, NULL);
    g_free(text);
}

/* The device is node 5. Node 7 beats every 500 ms and watches it; node 8 has no heartbeat. */
NT_TEST_EACH(settings_are_explained_and_those_that_cannot_work_are_warned_of, cases)
{
    g_autoptr(NtMonitor) monitor = nt_test_monitor_new();
    NtTestSettings *settings = nt_test_settings_open(nt_test_write_file("all.eds", ALL_OBJECTS));
    NtSupervision supervision = {settings->values, 5, monitor};
    NtAddress address = nt_test_address(cases[_i].object);

    nt_test_feed_read(monitor, 7, NT_ADDRESS(0x1017, 0), 2, 500);
    nt_test_feed_read(monitor, 7, NT_ADDRESS(0x1016, 1), 4, 0x0005012C);
    nt_test_feed_read(monitor, 8, NT_ADDRESS(0x1017, 0), 2, 0);
    nt_test_feed(monitor, "707#7F");
    nt_test_settings_put(settings, cases[_i].settings);

    check_words(nt_supervision_explain(&supervision, address), cases[_i].explanation);
    check_words(nt_supervision_warn(&supervision, address), cases[_i].warning);
}
