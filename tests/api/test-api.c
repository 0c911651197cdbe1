/* libnodetune through its public header, against a device whose EDS is written here. */
#include "support/test.h"

#include <gio/gio.h>
#include <math.h>
#include <nodetune/nodetune.h>
#include <sys/prctl.h>

#define NODE 5
/* Only a silent node is waited for, so a busy machine may take its time. */
#define PATIENT_MS 60000

#define TEXT_TYPE 0x09
#define DOMAIN_TYPE 0x0F
/* The device has one object of each data type. */
#define INDEX_OF(type) (0x2000 + (type))

static char *describe_device(void)
{
    g_autoptr(GString) eds = g_string_new("[DeviceInfo]\nProductName=Bench\n"
                                          "[1000]\nParameterName=Device type\nDataType=7\n"
                                          "AccessType=ro\nDefaultValue=0x20191\n");

    for (int type = NODETUNE_BOOLEAN; type <= NODETUNE_UNSIGNED64; type++)
        g_string_append_printf(eds, "[%04X]\nParameterName=Type %d\nDataType=%d\nAccessType=rw\n",
                               INDEX_OF(type), type, type);
    return g_strdup_printf("%s@%d", nt_test_write_file("bench.eds", eds->str), NODE);
}

static NodetuneBus *open_bus(const char *name)
{
    g_autoptr(GError) error = NULL;
    NodetuneBus *bus = nodetune_bus_open(name, &error);

    nt_assert_no_error(error);
    nodetune_bus_set_timeout(bus, PATIENT_MS);
    nodetune_bus_set_request_gap(bus, 0);
    return bus;
}

static NodetuneBus *open_bench(void)
{
    g_autofree char *device = describe_device();
    g_autofree char *name = g_strconcat("sim:", device, NULL);

    return open_bus(name);
}

static void expect_error(GError **error, GQuark domain, int code)
{
    ck_assert_msg(*error != NULL, "no error, where %d was expected", code);
    ck_assert_msg(g_error_matches(*error, domain, code), "%s %d: %s",
                  g_quark_to_string((*error)->domain), (*error)->code, (*error)->message);
    g_clear_error(error);
}

static void expect_bytes(NodetuneBus *bus, int type, const char *expected, gsize size)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) bytes = nodetune_read_bytes(bus, NODE, INDEX_OF(type), 0, &error);

    nt_assert_no_error(error);
    ck_assert_uint_eq(g_bytes_get_size(bytes), size);
    ck_assert_mem_eq(g_bytes_get_data(bytes, NULL), expected, size);
}

NT_TEST(the_version_is_the_projects)
{
    ck_assert_str_eq(nodetune_get_version(), NT_VERSION);
}

NT_TEST(a_scan_lists_the_demo_network)
{
    g_autoptr(NodetuneBus) bus = open_bus("sim:");
    g_autoptr(GError) error = NULL;

    nodetune_bus_set_timeout(bus, 2000);
    g_autoptr(GByteArray) ids = nodetune_scan(bus, &error);
    nt_assert_no_error(error);
    ck_assert_uint_eq(ids->len, 5);
    ck_assert_mem_eq(ids->data, ((guint8[]){2, 3, 16, 64, 127}), 5);
}

static void note_run(gpointer has_run)
{
    *(gboolean *)has_run = TRUE;
}

NT_TEST(a_scan_runs_no_source_of_the_program)
{
    g_autoptr(NodetuneBus) bus = open_bench();
    gboolean has_run = FALSE;
    guint source = g_idle_add_once(note_run, &has_run);

    nodetune_bus_set_timeout(bus, 0);
    g_autoptr(GByteArray) ids = nodetune_scan(bus, NULL);
    ck_assert_ptr_nonnull(ids);
    ck_assert(!has_run);
    g_source_remove(source);
}

/* Little-endian two's complement, by CiA 301. */
static const struct {
    NodetuneType type;
    gint64 value;
    const char *wire;
    gsize size;
} integers[] = {
    {NODETUNE_BOOLEAN, 1, "\x01", 1},
    {NODETUNE_INTEGER8, -128, "\x80", 1},
    {NODETUNE_INTEGER16, -266, "\xF6\xFE", 2},
    {NODETUNE_INTEGER24, -2, "\xFE\xFF\xFF", 3},
    {NODETUNE_INTEGER32, G_MAXINT32, "\xFF\xFF\xFF\x7F", 4},
    {NODETUNE_INTEGER40, -1, "\xFF\xFF\xFF\xFF\xFF", 5},
    {NODETUNE_INTEGER48, -0x800000000000, "\0\0\0\0\0\x80", 6},
    {NODETUNE_INTEGER56, 0x7FFFFFFFFFFFFF, "\xFF\xFF\xFF\xFF\xFF\xFF\x7F", 7},
    {NODETUNE_INTEGER64, G_MININT64, "\0\0\0\0\0\0\0\x80", 8},
    {NODETUNE_UNSIGNED8, 255, "\xFF", 1},
    {NODETUNE_UNSIGNED16, 266, "\x0A\x01", 2},
    {NODETUNE_UNSIGNED24, 0x800001, "\x01\0\x80", 3},
    {NODETUNE_UNSIGNED32, G_MAXUINT32, "\xFF\xFF\xFF\xFF", 4},
    {NODETUNE_UNSIGNED40, 0x8000000001, "\x01\0\0\0\x80", 5},
    {NODETUNE_UNSIGNED48, 0x800000000001, "\x01\0\0\0\0\x80", 6},
    {NODETUNE_UNSIGNED56, 0x80000000000001, "\x01\0\0\0\0\0\x80", 7},
    {NODETUNE_UNSIGNED64, (gint64)(G_MAXUINT64 - 1), "\xFE\xFF\xFF\xFF\xFF\xFF\xFF\xFF", 8},
};

NT_TEST_EACH(an_integer_goes_to_the_device_and_back_exactly, integers)
{
    g_autoptr(NodetuneBus) bus = open_bench();
    g_autoptr(GError) error = NULL;
    NodetuneType type = integers[_i].type;
    gint64 value = 0;

    nodetune_write_integer(bus, NODE, INDEX_OF(type), 0, type, integers[_i].value, &error);
    nt_assert_no_error(error);
    expect_bytes(bus, type, integers[_i].wire, integers[_i].size);
    ck_assert(nodetune_read_integer(bus, NODE, INDEX_OF(type), 0, type, &value, NULL));
    ck_assert_int_eq(value, integers[_i].value);
}

NT_TEST(a_real_is_ieee_754_on_the_wire)
{
    g_autoptr(NodetuneBus) bus = open_bench();
    double value = 0;

    ck_assert(nodetune_write_real(bus, NODE, 0x2008, 0, NODETUNE_REAL32, 6.25, NULL));
    expect_bytes(bus, NODETUNE_REAL32, "\0\0\xC8\x40", 4);
    ck_assert(nodetune_write_bytes(bus, NODE, 0x2011, 0, "\0\0\0\0\0\0\x04\xC0", 8, NULL));
    ck_assert(nodetune_read_real(bus, NODE, 0x2011, 0, NODETUNE_REAL64, &value, NULL));
    ck_assert_double_eq(value, -2.5);
}

NT_TEST(text_is_written_without_its_nul_and_read_up_to_one)
{
    g_autoptr(NodetuneBus) bus = open_bench();

    ck_assert(nodetune_write_text(bus, NODE, INDEX_OF(TEXT_TYPE), 0, "Bench 12", NULL));
    expect_bytes(bus, TEXT_TYPE, "Bench 12", 8);
    ck_assert(nodetune_write_bytes(bus, NODE, INDEX_OF(DOMAIN_TYPE), 0, "Rig\0\xFF\x1B", 6, NULL));

    g_autofree char *text = nodetune_read_text(bus, NODE, INDEX_OF(DOMAIN_TYPE), 0, NULL);
    ck_assert_str_eq(text, "Rig");
}

NT_TEST(what_does_not_fit_is_refused_and_not_sent)
{
    g_autoptr(NodetuneBus) bus = open_bench();
    GError *error = NULL;

    ck_assert(nodetune_write_integer(bus, NODE, 0x2005, 0, NODETUNE_UNSIGNED8, 7, NULL));
    ck_assert(!nodetune_write_integer(bus, NODE, 0x2005, 0, NODETUNE_UNSIGNED8, 256, &error));
    expect_error(&error, NODETUNE_ERROR, NODETUNE_ERROR_INVALID);
    ck_assert(!nodetune_write_integer(bus, NODE, 0x2005, 0, NODETUNE_UNSIGNED8, -1, &error));
    expect_error(&error, NODETUNE_ERROR, NODETUNE_ERROR_INVALID);
    ck_assert(!nodetune_write_integer(bus, NODE + 256, 0x2005, 0, NODETUNE_UNSIGNED8, 1, &error));
    expect_error(&error, NODETUNE_ERROR, NODETUNE_ERROR_INVALID);
    ck_assert(!nodetune_write_integer(bus, NODE, 0x2005, 0, NODETUNE_REAL32, 1, &error));
    expect_error(&error, NODETUNE_ERROR, NODETUNE_ERROR_INVALID);
    ck_assert(!nodetune_write_integer(bus, NODE, 0x2005, 0, 0x10005, 1, &error));
    expect_error(&error, NODETUNE_ERROR, NODETUNE_ERROR_INVALID);
    ck_assert(!nodetune_write_real(bus, NODE, 0x2005, 0, NODETUNE_UNSIGNED8, 1, &error));
    expect_error(&error, NODETUNE_ERROR, NODETUNE_ERROR_INVALID);
    ck_assert(!nodetune_write_real(bus, NODE, 0x2008, 0, NODETUNE_REAL32, NAN, &error));
    expect_error(&error, NODETUNE_ERROR, NODETUNE_ERROR_INVALID);
    ck_assert(!nodetune_send_nmt(bus, 256, NODETUNE_NMT_RESET_NODE, &error));
    expect_error(&error, NODETUNE_ERROR, NODETUNE_ERROR_INVALID);
    ck_assert(!nodetune_send_nmt(bus, NODE, 0x181, &error));
    expect_error(&error, NODETUNE_ERROR, NODETUNE_ERROR_INVALID);
    expect_bytes(bus, NODETUNE_UNSIGNED8, "\x07", 1);
}

NT_TEST(an_answer_of_another_width_is_not_taken_for_the_type)
{
    g_autoptr(NodetuneBus) bus = open_bench();
    GError *error = NULL;
    gint64 integer = 42;
    double real = 0;

    ck_assert(!nodetune_read_integer(bus, NODE, 0x201B, 0, NODETUNE_UNSIGNED32, &integer, &error));
    expect_error(&error, NODETUNE_ERROR, NODETUNE_ERROR_WRONG_TYPE);
    ck_assert_int_eq(integer, 42);
    ck_assert(!nodetune_read_real(bus, NODE, 0x2008, 0, NODETUNE_REAL64, &real, &error));
    expect_error(&error, NODETUNE_ERROR, NODETUNE_ERROR_WRONG_TYPE);
}

NT_TEST(a_refusal_carries_its_abort_code)
{
    g_autoptr(NodetuneBus) bus = open_bench();
    GError *error = NULL;

    ck_assert_ptr_null(nodetune_read_bytes(bus, NODE, 0x5FFF, 0, &error));
    nt_assert_contains(error->message, "5FFF:00");
    expect_error(&error, NODETUNE_SDO_ABORT, 0x06020000);
    ck_assert(!nodetune_write_integer(bus, NODE, 0x1000, 0, NODETUNE_UNSIGNED32, 1, &error));
    expect_error(&error, NODETUNE_SDO_ABORT, 0x06010002);
    ck_assert_ptr_null(nodetune_read_bytes(bus, NODE, 0, 0, &error));
    expect_error(&error, NODETUNE_SDO_ABORT, 0x06020000);
}

NT_TEST(a_stopped_node_answers_again_once_it_is_pre_operational)
{
    g_autoptr(NodetuneBus) bus = open_bench();
    GError *error = NULL;
    gint64 value = 0;

    ck_assert(nodetune_read_integer(bus, NODE, 0x1000, 0, NODETUNE_UNSIGNED32, &value, NULL));
    ck_assert(nodetune_send_nmt(bus, NODE, NODETUNE_NMT_STOP, NULL));
    nodetune_bus_set_timeout(bus, 50);
    ck_assert_ptr_null(nodetune_read_bytes(bus, NODE, 0x1000, 0, &error));
    expect_error(&error, NODETUNE_ERROR, NODETUNE_ERROR_TIMEOUT);

    nodetune_bus_set_timeout(bus, PATIENT_MS);
    ck_assert(nodetune_send_nmt(bus, NODETUNE_ALL_NODES, NODETUNE_NMT_ENTER_PRE_OPERATIONAL, NULL));
    ck_assert(nodetune_read_integer(bus, NODE, 0x1000, 0, NODETUNE_UNSIGNED32, &value, NULL));
    ck_assert_int_eq(value, 0x20191);
}

static const struct {
    const char *name;
    NodetuneError code;
} bad_buses[] = {
    {"sim:ax031701@200", NODETUNE_ERROR_INVALID},
    {"sim:no-such-device@1", NODETUNE_ERROR_NOT_FOUND},
    {"sim:no/such/file.eds@1", NODETUNE_ERROR_NOT_FOUND},
    {"socketcand://", NODETUNE_ERROR_INVALID},
};

NT_TEST_EACH(a_bus_that_cannot_be_opened_gives_a_public_code, bad_buses)
{
    GError *error = NULL;

    ck_assert_ptr_null(nodetune_bus_open(bad_buses[_i].name, &error));
    expect_error(&error, NODETUNE_ERROR, bad_buses[_i].code);
}

static void die_with_parent(gpointer data)
{
    prctl(PR_SET_PDEATHSIG, SIGTERM);
}

NT_TEST(a_server_that_goes_away_is_a_lost_link)
{
    g_autoptr(GSubprocessLauncher) launcher = g_subprocess_launcher_new(
        G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_SILENCE);
    g_autofree char *device = describe_device();
    GError *error = NULL;

    g_subprocess_launcher_set_child_setup(launcher, die_with_parent, NULL, NULL);
    g_autoptr(GSubprocess) server = g_subprocess_launcher_spawn(
        launcher, NULL, nt_test_build_path("nodetune-cli"), "sim", device, "--listen", "0", NULL);
    g_autoptr(GDataInputStream) output =
        g_data_input_stream_new(g_subprocess_get_stdout_pipe(server));
    g_autofree char *name = g_data_input_stream_read_line(output, NULL, NULL, NULL);
    g_autoptr(NodetuneBus) bus = open_bus(name);

    expect_bytes(bus, NODETUNE_UNSIGNED8, "\0", 1);
    g_subprocess_force_exit(server);
    ck_assert(g_subprocess_wait(server, NULL, NULL));
    ck_assert_ptr_null(nodetune_scan(bus, &error));
    expect_error(&error, NODETUNE_ERROR, NODETUNE_ERROR_LINK);
    ck_assert(!nodetune_send_nmt(bus, NODE, NODETUNE_NMT_START, &error));
    expect_error(&error, NODETUNE_ERROR, NODETUNE_ERROR_LINK);
}
