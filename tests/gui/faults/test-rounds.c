/* Connecting, scanning, editing and disconnecting again and again. Under the sanitizers,
 * LeakSanitizer finds what is lost; this counts what is still held. */
#include "gui/window-harness.h"

#define N_ROUNDS 1000
/* A scan spends most of its time waiting, so this many workbenches take their rounds at once. */
#define N_WORKBENCHES 25
#define N_WARM_UP_ROUNDS 4
/* Of two rounds each. */
#define N_WINDOW_LAPS 5

#define DEVICE "sim:dat7016@16"
#define NODE_ID 16
#define HEARTBEAT_TIME NT_ADDRESS(0x1017, 0)

/* Less than the smallest allocation: nothing can be left by each round. */
#define MAX_BYTES_A_ROUND 16
/* The caches of GTK and Pango go on filling. */
#define MAX_BYTES_A_WINDOW_ROUND 1024

#ifdef __SANITIZE_ADDRESS__
size_t __sanitizer_get_current_allocated_bytes(void);
#endif

typedef struct {
    gint64 n_bytes;
    guint n_descriptors;
} Holdings;

static gint n_objects; /* atomic; those of the rounds that are still alive */

static guint count_entries(const char *folder)
{
    g_autoptr(GDir) dir = g_dir_open(folder, 0, NULL);
    guint count = 0;

    while (g_dir_read_name(dir) != NULL)
        count++;
    return count;
}

/* GLib keeps a pool of threads, and has two of its own. */
static guint count_our_threads(void)
{
    g_autoptr(GDir) dir = g_dir_open("/proc/self/task", 0, NULL);
    guint count = 0;

    for (const char *id = g_dir_read_name(dir); id != NULL; id = g_dir_read_name(dir)) {
        g_autofree char *path = g_build_filename("/proc/self/task", id, "comm", NULL);
        g_autofree char *name = NULL;
        count += g_file_get_contents(path, &name, NULL, NULL) && g_str_has_prefix(name, "nt-");
    }
    return count;
}

/* Only AddressSanitizer counts exactly: glibc and GSlice keep what is freed. */
static gint64 count_bytes(void)
{
#ifdef __SANITIZE_ADDRESS__
    return (gint64)__sanitizer_get_current_allocated_bytes();
#else
    return 0;
#endif
}

/* Fails the test unless the rounds' objects and threads all end. */
static Holdings measure_at_rest(void)
{
    nt_gui_wait_until(g_atomic_int_get(&n_objects) == 0 && count_our_threads() == 0);
    g_thread_pool_stop_unused_threads();
    return (Holdings){count_bytes(), count_entries("/proc/self/fd")};
}

static void forget_object(gpointer data, GObject *object)
{
    g_atomic_int_add(&n_objects, -1);
}

static void follow_objects(NtSubject *subject)
{
    NtSession *session = nt_subject_get_session(subject);
    gpointer objects[] = {
        subject,
        session,
        nt_session_get_client(session),
        nt_session_get_monitor(session),
        nt_subject_get_node(subject),
        nt_subject_get_link(subject),
        nt_subject_get_config(subject),
    };

    for (gsize i = 0; i < G_N_ELEMENTS(objects); i++) {
        g_atomic_int_inc(&n_objects);
        g_object_weak_ref(objects[i], forget_object, NULL);
    }
}

static NtSubject *find_ready(NtWorkbench *workbench)
{
    NtSubject *subject = nt_workbench_find_node(workbench, NODE_ID);

    if (subject == NULL || nt_workbench_is_scanning(workbench) ||
        nt_device_link_get_state(nt_subject_open_link(subject)) != NT_LINK_READY)
        return NULL;
    return subject;
}

/* Every other round leaves its edit as a draft, which a later one takes up. */
static void edit(NtSubject *subject, guint round)
{
    NtConfig *config = nt_subject_get_config(subject);

    follow_objects(subject);
    ck_assert(nt_config_set_number(config, HEARTBEAT_TIME, 100 + round, NULL));
    if (round % 2 == 1)
        nt_config_revert(config);
}

static void run_rounds(NtWorkbench *const *workbenches, guint n_rounds)
{
    guint n_begun = 0;

    for (guint n_done = 0; n_done < n_rounds; g_main_context_iteration(NULL, n_done < n_rounds)) {
        for (guint i = 0; i < N_WORKBENCHES; i++) {
            NtWorkbench *workbench = workbenches[i];
            NtSubject *subject = find_ready(workbench);

            if (subject != NULL) {
                edit(subject, n_done++);
                nt_workbench_disconnect(workbench);
            }
            if (n_begun < n_rounds && nt_workbench_get_session(workbench) == NULL &&
                nt_workbench_get_connecting(workbench) == NULL) {
                nt_workbench_connect(workbench, DEVICE, 0);
                n_begun++;
            }
        }
    }
}

NT_TEST(a_thousand_rounds_of_connect_scan_edit_and_disconnect_leave_nothing_behind)
{
    NtWorkbench *workbenches[N_WORKBENCHES];

    for (guint i = 0; i < N_WORKBENCHES; i++)
        workbenches[i] = nt_workbench_new();
    run_rounds(workbenches, N_WARM_UP_ROUNDS * N_WORKBENCHES);

    Holdings before = measure_at_rest();
    run_rounds(workbenches, N_ROUNDS);
    Holdings after = measure_at_rest();
    ck_assert_uint_eq(after.n_descriptors, before.n_descriptors);
    ck_assert_int_lt(after.n_bytes - before.n_bytes, (gint64)N_ROUNDS * MAX_BYTES_A_ROUND);

    for (guint i = 0; i < N_WORKBENCHES; i++)
        g_object_unref(workbenches[i]);
}

static void run_window_rounds(NtWindow *window, guint n_rounds)
{
    static const char *const pages[] = {"PDOs", "Objects", "Overview"};

    for (guint round = 0; round < n_rounds; round++) {
        nt_gui_activate(window, "connect", DEVICE);
        nt_gui_wait_until(find_ready(nt_window_get_workbench(window)) != NULL);
        nt_gui_activate(window, "nmt", "start");
        edit(nt_window_get_subject(window), round);
        for (gsize i = 0; i < G_N_ELEMENTS(pages); i++)
            nt_gui_show_page(window, pages[i]);
        nt_gui_activate(window, "disconnect", NULL);
    }
}

NT_TEST(rounds_through_the_window_leave_nothing_behind)
{
    NtWindow *window = nt_gui_open_window();
    guint n_growths = 0;

    run_window_rounds(window, 2);
    /* A cache grows by leaps, and a leak in every lap. */
    for (guint lap = 0; lap < N_WINDOW_LAPS; lap++) {
        Holdings before = measure_at_rest();
        run_window_rounds(window, 2);
        Holdings after = measure_at_rest();

        ck_assert_uint_eq(after.n_descriptors, before.n_descriptors);
        n_growths += after.n_bytes - before.n_bytes > (gint64)2 * MAX_BYTES_A_WINDOW_ROUND;
    }
    ck_assert_uint_le(n_growths, N_WINDOW_LAPS / 2);
    nt_gui_close_window(window);
}
