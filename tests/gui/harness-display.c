/* The X server, the main loop and screenshots. */
#include "gui/harness.h"

#include "app/style.h"
#include "base/locales.h"
#include "core/base/locale.h"
#include "gui/audit.h"

#include <gdk/x11/gdkx.h>
#include <signal.h>
#include <stdio.h>
#include <sys/prctl.h>
#include <unistd.h>

/* Only ends a wait that would never end; an emulated machine needs much of it. */
#define PATIENCE_S 120

static int screen_width = 1280;
static int screen_height = 720;

static void die_with_parent(gpointer data)
{
    prctl(PR_SET_PDEATHSIG, SIGTERM);
}

void nt_gui_get_screen_size(int *width, int *height)
{
    *width = screen_width;
    *height = screen_height;
}

static void start_x_server(void)
{
    int scale =
        g_getenv("GDK_SCALE") != NULL ? (int)g_ascii_strtoll(g_getenv("GDK_SCALE"), NULL, 10) : 1;
    const char *size = g_getenv("NODETUNE_SCREEN");
    if (size != NULL)
        ck_assert_int_eq(sscanf(size, "%dx%d", &screen_width, &screen_height), 2);

    g_autofree char *screen =
        g_strdup_printf("%dx%dx24", screen_width * scale, screen_height * scale);
    const char *argv[] = {"Xvfb", "-displayfd", "1",   "-screen",  "0",
                          screen, "-nolisten",  "tcp", "-noreset", NULL};
    g_autoptr(GError) error = NULL;
    int output = -1;
    g_spawn_async_with_pipes(NULL, (char **)argv, NULL,
                             G_SPAWN_SEARCH_PATH | G_SPAWN_STDERR_TO_DEV_NULL |
                                 G_SPAWN_DO_NOT_REAP_CHILD,
                             die_with_parent, NULL, NULL, NULL, &output, NULL, &error);
    nt_assert_no_error(error);

    char display[16] = ":";
    gsize length = 1;
    while (length < sizeof display - 1 && read(output, &display[length], 1) == 1 &&
           display[length] != '\n')
        length++;
    display[length] = '\0';
    ck_assert_msg(length > 1, "Xvfb did not start");
    g_setenv("DISPLAY", display, TRUE);
}

void nt_gui_start(void)
{
    start_x_server();
    g_setenv("GDK_BACKEND", "x11", TRUE);
    g_setenv("GDK_DEBUG", "gl-disable", TRUE);
    g_setenv("GSK_RENDERER", "cairo", TRUE);
    g_setenv("GTK_A11Y", "test", TRUE);
    g_setenv("ADW_DISABLE_PORTAL", "1", TRUE);
    /* An address that cannot be connected to keeps the test off the desktop's own session. */
    g_setenv("DBUS_SESSION_BUS_ADDRESS", "disabled:", TRUE);
    if (g_getenv("NODETUNE_LANGUAGE") != NULL)
        nt_test_use_locale(g_getenv("NODETUNE_LANGUAGE"));
    nt_locale_init();
    gtk_disable_setlocale();

    adw_init();
    nt_style_load();
    g_object_set(gtk_settings_get_default(), "gtk-enable-animations", FALSE, "gtk-font-name",
                 "Cantarell 11", "gtk-cursor-blink", FALSE, "gtk-decoration-layout", ":close",
                 "gtk-xft-hintstyle", "hintslight", "gtk-hint-font-metrics", TRUE, NULL);
}

void nt_gui_present(GtkWindow *window)
{
    /* Without a compositor GTK would draw a frame of its own around the content. */
    gtk_widget_remove_css_class(GTK_WIDGET(window), "solid-csd");
    gtk_window_set_default_size(window, screen_width, screen_height);
    gtk_window_present(window);
    nt_gui_wait_until(gtk_widget_get_width(GTK_WIDGET(window)) > 0);

    GdkSurface *surface = gtk_native_get_surface(GTK_NATIVE(window));
    g_autofree char *id = g_strdup_printf("%lu", gdk_x11_surface_get_xid(surface));
    g_auto(NtTestRun) run = nt_test_run_args("xdotool", "windowfocus", id);
    nt_gui_settle();
}

static void save_screen(const char *name)
{
    const char *folder = g_getenv("NODETUNE_SCREENSHOTS");
    if (folder == NULL)
        return;

    g_autofree char *path = g_strdup_printf("%s/%s.png", folder, name);
    g_mkdir_with_parents(folder, 0755);
    nt_gui_settle();
    gdk_display_sync(gdk_display_get_default());
    g_auto(NtTestRun) run = nt_test_run_args("import", "-silent", "-window", "root", path);
    ck_assert_msg(run.status == 0, "import: %s", run.err);
}

gint64 nt_gui_give_up_time(void)
{
    const char *patience = g_getenv("NODETUNE_PATIENCE");
    gint64 seconds = patience != NULL ? g_ascii_strtoll(patience, NULL, 10) : PATIENCE_S;
    return g_get_monotonic_time() + seconds * G_USEC_PER_SEC;
}

gboolean nt_gui_may_wait(gint64 give_up_time)
{
    if (g_get_monotonic_time() < give_up_time)
        return TRUE;
    save_screen("failure");
    return FALSE;
}

void nt_gui_iterate(void)
{
    if (!g_main_context_iteration(NULL, FALSE))
        g_usleep(2000);
}

static void wait_for_frames(GtkWidget *window)
{
    if (!gtk_widget_get_mapped(window))
        return;

    g_autoptr(GdkFrameClock) clock = g_object_ref(gtk_widget_get_frame_clock(window));
    gint64 wanted = gdk_frame_clock_get_frame_counter(clock) + 2;
    while (gtk_widget_get_mapped(window) && gdk_frame_clock_get_frame_counter(clock) < wanted) {
        gdk_frame_clock_request_phase(clock, GDK_FRAME_CLOCK_PHASE_UPDATE);
        nt_gui_iterate();
    }
}

void nt_gui_settle(void)
{
    gdk_display_sync(gdk_display_get_default());
    for (int i = 0; i < 50 && g_main_context_pending(NULL); i++)
        nt_gui_iterate();

    GList *windows = gtk_window_list_toplevels();
    for (GList *link = windows; link != NULL; link = link->next)
        g_object_ref(link->data);
    for (GList *link = windows; link != NULL; link = link->next)
        wait_for_frames(link->data);
    g_list_free_full(windows, g_object_unref);
}

void nt_gui_set_dark(gboolean dark)
{
    adw_style_manager_set_color_scheme(adw_style_manager_get_default(),
                                       dark ? ADW_COLOR_SCHEME_FORCE_DARK
                                            : ADW_COLOR_SCHEME_FORCE_LIGHT);
    nt_gui_settle();
}

void nt_gui_screenshot(const char *name)
{
    save_screen(name);
    nt_gui_check_names(name);
}
