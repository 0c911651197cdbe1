/* Connecting, scanning, editing and disconnecting again and again. Under the sanitizers,
 * LeakSanitizer finds what is lost; this counts what is still held. */
#include "gui/window-harness.h"

#include <malloc.h>

#define N_ROUNDS 1000
/* A scan spends most of its time waiting, so this many workbenches take their rounds at once. */
#define N_WORKBENCHES 25
#define N_WINDOW_ROUNDS 12
#define N_WARM_UP_ROUNDS 4

#define DEVICE "sim:dat7016@16"
#define NODE_ID 16
#define HEARTBEAT_TIME NT_ADDRESS(0x1017, 0)

/* Less than the smallest allocation: nothing can be left by each round. */
#define MAX_BYTES_A_ROUND 16
/* GTK's caches go on filling, but a connection holds a hundred times as much. */
#define MAX_BYTES_A_WINDOW_ROUND 4096

#ifdef __SANITIZE_ADDRESS__
size_t __sanitizer_get_current_allocated_bytes(void);
#endif

typedef struct {
    gint64 n_bytes;
    guint n_descriptors;
    guint n_threads;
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

static Holdings measure(void)
{
#ifdef __SANITIZE_ADDRESS__
    gsize n_bytes = __sanitizer_get_current_allocated_bytes();
#else
    struct mallinfo2 heap = mallinfo2();
    gsize n_bytes = heap.uordblks + heap.hblkhd;
#endif
    return (Holdings){(gint64)n_bytes, count_entries("/proc/self/fd"), count_our_threads()};
}

static Holdings measure_at_rest(void)
{
    nt_gui_wait_until(g_atomic_int_get(&n_objects) == 0 && count_our_threads() == 0);
    g_thread_pool_stop_unused_threads();
    return measure();
}

static void assert_no_growth(Holdings before, guint n_rounds, gint64 max_bytes_a_round)
{
    Holdings after = measure_at_rest();

    g_print("# %u rounds: %+" G_GINT64_FORMAT " bytes\n", n_rounds, after.n_bytes - before.n_bytes);
    ck_assert_uint_eq(after.n_descriptors, before.n_descriptors);
#ifdef __SANITIZE_ADDRESS__
    ck_assert_int_lt(after.n_bytes - before.n_bytes, n_rounds * max_bytes_a_round);
#endif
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
    assert_no_growth(before, N_ROUNDS, MAX_BYTES_A_ROUND);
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

    run_window_rounds(window, N_WARM_UP_ROUNDS);
    Holdings before = measure_at_rest();
    run_window_rounds(window, N_WINDOW_ROUNDS);
    assert_no_growth(before, N_WINDOW_ROUNDS, MAX_BYTES_A_WINDOW_ROUND);
    nt_gui_close_window(window);
}
