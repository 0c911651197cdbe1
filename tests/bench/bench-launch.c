/* From starting `nodetune --demo` to the first sample that its trend draws. */
#include "gui/harness.h"

#include <stdio.h>

#define ROUNDS 5

static double launch_s(void)
{
    g_autoptr(GError) error = NULL;
    gint64 start_us = g_get_monotonic_time();
    g_autoptr(GSubprocess) process =
        g_subprocess_new(G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_MERGE, &error,
                         nt_test_build_path("nodetune"), "--demo", NULL);
    nt_assert_no_error(error);

    g_autoptr(GDataInputStream) lines =
        g_data_input_stream_new(g_subprocess_get_stdout_pipe(process));
    for (;;) {
        g_autofree char *line = g_data_input_stream_read_line(lines, NULL, NULL, NULL);
        ck_assert_msg(line != NULL, "the window ended without plotting");
        if (strstr(line, "First sample plotted") != NULL)
            break;
    }

    double seconds = (double)(g_get_monotonic_time() - start_us) / G_USEC_PER_SEC;
    g_subprocess_force_exit(process);
    g_subprocess_wait(process, NULL, NULL);
    return seconds;
}

NT_TEST(launch)
{
    double slowest = 0;

    nt_gui_start();
    g_setenv("G_MESSAGES_DEBUG", G_LOG_DOMAIN, TRUE);
    for (int i = 0; i < ROUNDS; i++) {
        double seconds = launch_s();
        slowest = MAX(slowest, seconds);
    }
    printf("Launch to the demo's first plotted sample, slowest of %d: %.2f s (target 1 s)\n",
           ROUNDS, slowest);
}
