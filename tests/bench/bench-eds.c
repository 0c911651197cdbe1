/* How long an EDS takes to load, and whether that grows in proportion. */
#include "core/dictionary/library.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define CORPUS_FILE "eds/calumroy__CANopen_socketCAN_Test__EDS-23123-1.01.eds"
#define ROUNDS 21
#define GROWTH 10
#define TARGET_MS 10.0

static int compare_times(const void *a, const void *b)
{
    return (*(const gint64 *)a > *(const gint64 *)b) - (*(const gint64 *)a < *(const gint64 *)b);
}

/* Loading waits for nothing, so this is its time on an idle machine, however busy this one is. */
static gint64 get_cpu_time_us(void)
{
    struct timespec now;

    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (gint64)now.tv_sec * G_USEC_PER_SEC + now.tv_nsec / 1000;
}

static double measure_median_ms(GBytes *bytes, guint *n_entries)
{
    gint64 times_us[ROUNDS];

    for (guint i = 0; i < ROUNDS; i++) {
        gint64 start_us = get_cpu_time_us();
        g_autoptr(NtEds) eds = nt_eds_new_from_bytes(bytes, NULL);
        times_us[i] = get_cpu_time_us() - start_us;
        nt_dictionary_get_entries(nt_eds_get_dictionary(eds), n_entries);
    }
    qsort(times_us, ROUNDS, sizeof *times_us, compare_times);
    return (double)times_us[ROUNDS / 2] / 1000;
}

/* Repeats the file, moving each copy's objects to indexes of their own. */
static GBytes *enlarge(GBytes *bytes)
{
    g_autofree char *text = g_strndup(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    GString *out = g_string_new(NULL);
    guint index = 0x1FFF;

    for (guint copy = 0; copy < GROWTH; copy++) {
        for (guint i = 0; lines[i] != NULL; i++) {
            const char *line = lines[i];
            if (line[0] == '[' && strspn(line + 1, "0123456789ABCDEF") == 4) {
                index += line[5] == ']';
                g_string_append_printf(out, "[%04X%s\n", index, line + 5);
            } else {
                g_string_append_printf(out, "%s\n", line);
            }
        }
    }
    return g_string_free_to_bytes(out);
}

static void report(GBytes *bytes, double target_ms)
{
    guint n_entries = 0;
    double ms = measure_median_ms(bytes, &n_entries);

    printf("Load an EDS of %zu kB with %u entries\t%.1f ms of CPU\ttarget %.0f ms\n",
           g_bytes_get_size(bytes) / 1000, n_entries, ms, target_ms);
}

int main(void)
{
    const char *corpus = g_getenv("NODETUNE_CORPUS");
    g_autofree char *path = corpus != NULL ? g_build_filename(corpus, CORPUS_FILE, NULL) : NULL;
    g_autoptr(NtLibrary) library = nt_library_new(NULL);
    g_autoptr(GError) error = NULL;

    /* Without the corpus, the largest bundled file stands in. */
    g_autoptr(NtDatasheet) datasheet =
        nt_library_load(library, path != NULL ? path : "ax031701", &error);
    if (datasheet == NULL) {
        fprintf(stderr, "%s\n", error->message);
        return EXIT_FAILURE;
    }

    GBytes *bytes = nt_eds_get_bytes(nt_datasheet_get_eds(datasheet));
    g_autoptr(GBytes) large = enlarge(bytes);
    report(bytes, TARGET_MS);
    report(large, TARGET_MS * GROWTH);
    return EXIT_SUCCESS;
}
