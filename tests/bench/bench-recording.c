/* Decoding, opening and previewing large recordings, made from a real one in the corpus. */
#include "core/recording/what-if.h"
#include "core/tuning/examples.h"
#include "recording/playback.h"
#include "support/test.h"

#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>

#define BRAKE_LOG "logs/calumroy__CANopen_socketCAN_Test__can_log_070825_brake_sensor_test1.log"
#define BRAKE_EDS "eds/calumroy__CANopen_socketCAN_Test__EDS-23123-1.01.eds"
#define NODE_ID 127
#define ROUNDS 5
#define HOUR_MS 3600000

typedef struct {
    double wall_s;
    double cpu_s;
    double peak_mib;
} Cost;

static double seconds_of(struct timeval time)
{
    return (double)time.tv_sec + (double)time.tv_usec / G_USEC_PER_SEC;
}

static Cost cost_of(const struct rusage *usage)
{
    return (Cost){(double)g_get_monotonic_time() / G_USEC_PER_SEC,
                  seconds_of(usage->ru_utime) + seconds_of(usage->ru_stime),
                  (double)usage->ru_maxrss / 1024};
}

static Cost own_cost_since(Cost start)
{
    struct rusage usage;

    getrusage(RUSAGE_SELF, &usage);
    Cost cost = cost_of(&usage);
    return (Cost){cost.wall_s - start.wall_s, cost.cpu_s - start.cpu_s, cost.peak_mib};
}

static Cost run(const char *const *argv)
{
    g_autoptr(GError) error = NULL;
    Cost start = own_cost_since((Cost){0});
    struct rusage usage;
    GPid pid;
    int status;

    if (!g_spawn_async(NULL, (char **)argv, NULL,
                       G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD | G_SPAWN_STDOUT_TO_DEV_NULL,
                       NULL, NULL, &pid, &error))
        g_error("%s", error->message);
    if (wait4(pid, &status, 0, &usage) != pid || status != 0)
        g_error("%s failed", argv[0]);

    Cost cost = cost_of(&usage);
    cost.wall_s -= start.wall_s;
    return cost;
}

#define RUN(...) run((const char *const[]){__VA_ARGS__, NULL})

static Cost best_of(Cost a, Cost b)
{
    return (Cost){MIN(a.wall_s, b.wall_s), MIN(a.cpu_s, b.cpu_s), MAX(a.peak_mib, b.peak_mib)};
}

static void stretch(const char *path, const char *n_frames)
{
    const char *tool = nt_test_source_path("tests/bench/stretch-log");

    RUN("sh", "-c", "\"$0\" \"$1\" \"$2\" >\"$3\"", tool, nt_test_corpus_path(BRAKE_LOG), n_frames,
        path);
}

static Cost decode(const char *path)
{
    g_autofree char *eds = g_strdup_printf("--eds=%d=%s", NODE_ID, nt_test_corpus_path(BRAKE_EDS));

    return RUN(nt_test_build_path("nodetune-cli"), "decode", path, eds, "--format=summary");
}

static void measure_decoding(const char *path)
{
    Cost ours = {INFINITY, INFINITY, 0};
    Cost peer = ours;

    stretch(path, "1000000");
    for (guint i = 0; i < ROUNDS; i++) {
        ours = best_of(ours, decode(path));
        peer = best_of(peer, RUN("log2asc", "-I", path, "-O", "/dev/null", "can0"));
    }
    printf("Summary of 1,000,000 frames\t%.3f s (%.3f s of CPU); log2asc %.3f s (%.3f s): %.1f "
           "times (%.1f times) as fast\t15 times\n",
           ours.wall_s, ours.cpu_s, peer.wall_s, peer.cpu_s, peer.wall_s / ours.wall_s,
           peer.cpu_s / ours.cpu_s);

    stretch(path, "10000000");
    printf(
        "Memory for the summary of 1,000,000 and 10,000,000 frames\t%.1f and %.1f MiB\tthe same\n",
        ours.peak_mib, decode(path).peak_mib);
}

static void measure_browsing(NtRecording *recording)
{
    NtMonitor *monitor = nt_recording_get_monitor(recording);
    g_autoptr(GString) text = g_string_new(NULL);
    Cost start = own_cost_since((Cost){0});
    g_autoptr(NtFrameSelection) selection = nt_frame_selection_new(
        nt_monitor_get_frames(monitor), &(NtFrameFilter){.node_id = NODE_ID});
    guint count = nt_frame_selection_get_count(selection);
    NtStoredFrame stored;

    for (guint i = 0; i < 50 && nt_frame_selection_get(selection, count / 2 + i, &stored); i++)
        nt_monitor_describe_stored(monitor, &stored, text);
    nt_recording_seek(recording, stored.frame.time_us);
    printf("Filtering %u frames, putting 50 in words, and seeking there\t%.1f ms of CPU\t16 ms\n",
           count, own_cost_since(start).cpu_s * 1000);
}

static void measure_opening(const char *path)
{
    const char *eds = nt_test_corpus_path(BRAKE_EDS);
    g_autoptr(NtDatasheet) datasheet = nt_library_load(nt_library_get_default(), eds, NULL);
    Cost start = own_cost_since((Cost){0});
    g_autoptr(NtRecording) recording = nt_test_load_recording_as(path, NODE_ID, datasheet);
    Cost cost = own_cost_since(start);

    printf("Opening 10,000,000 frames\t%.2f s (%.2f s of CPU), %.0f MiB\t5 s, 600 MiB\n",
           cost.wall_s, cost.cpu_s, cost.peak_mib);
    measure_browsing(recording);
}

/* The input sweeps from 0.5 V to 4.5 V every four seconds. */
static void write_hour(const char *path, guint period_ms)
{
    FILE *file = fopen(path, "w");

    for (guint ms = 0; ms < HOUR_MS; ms += period_ms)
        fprintf(file, "(%u.%03u) can0 1FF#%04X0000\n", ms / 1000, ms % 1000,
                GUINT16_SWAP_LE_BE(500 + ms % 4000));
    fclose(file);
}

static void measure_what_if(const char *path, const char *example, guint period_ms)
{
    g_autoptr(NtDatasheet) datasheet = nt_example_load(nt_library_get_default(), example, NULL);
    g_autoptr(NtLayout) layout = nt_layout_new(datasheet, NULL);

    write_hour(path, period_ms);
    g_autoptr(NtRecording) recording = nt_test_load_recording_as(path, NODE_ID, datasheet);
    Cost start = own_cost_since((Cost){0});
    g_autoptr(NtWhatIf) what_if =
        nt_what_if_new(layout, nt_monitor_find_node(nt_recording_get_monitor(recording), NODE_ID));
    Cost blocking = own_cost_since(start);

    /* As on the Tables page, which plots the output of the table that is edited. */
    g_autoptr(GArray) plotted = g_array_new(FALSE, FALSE, sizeof(NtAddress));
    NtAddress output = nt_layout_get_value_address(layout, (NtSource){NT_SOURCE_TABLE, 1});

    g_array_append_val(plotted, output);
    nt_what_if_update(what_if, nt_datasheet_get_values(datasheet), plotted);
    while (nt_what_if_is_busy(what_if))
        g_main_context_iteration(NULL, TRUE);
    Cost cost = own_cost_since(start);
    printf(
        "What-if over an hour of samples %u ms apart, %s\t%.2f s (%.2f s of CPU, %.0f ms of it on "
        "the main thread)\t1 s\n",
        period_ms, example, cost.wall_s, cost.cpu_s, blocking.cpu_s * 1000);
}

NT_CORPUS_TEST(decoding)
{
    measure_decoding(nt_test_scratch_path("large.log"));
}

NT_CORPUS_TEST(opening)
{
    stretch(nt_test_scratch_path("large.log"), "10000000");
    measure_opening(nt_test_scratch_path("large.log"));
}

NT_TEST(what_if)
{
    measure_what_if(nt_test_scratch_path("hour.log"), "sensor-curve", 10);
    measure_what_if(nt_test_scratch_path("hour.log"), "timed-fill", 10);
    measure_what_if(nt_test_scratch_path("hour.log"), "sensor-curve", 1);
}
