#include "app/preferences/preferences.h"

#include "app/preferences/preferences-dialog.h"
#include "app/preferences/schema.h"
#include "app/window/window.h"
#include "core/base/input-limits.h"
#include "core/signal/history-cap.h"

GSettings *nt_preferences_get(void)
{
    static GSettings *settings;

    if (settings == NULL) {
        g_autoptr(GSettingsSchema) schema = nt_settings_schema_find();
        settings = schema != NULL ? g_settings_new_full(schema, NULL, NULL) : NULL;
    }
    return settings;
}

gboolean nt_preferences_should_reopen(void)
{
    return nt_preferences_get() == NULL || g_settings_get_boolean(nt_preferences_get(), "reopen");
}

static void apply_color_scheme(GSettings *settings)
{
    /* In the order of the schema's enumeration. */
    static const AdwColorScheme schemes[] = {
        ADW_COLOR_SCHEME_DEFAULT,
        ADW_COLOR_SCHEME_FORCE_LIGHT,
        ADW_COLOR_SCHEME_FORCE_DARK,
    };
    guint chosen = g_settings_get_enum(settings, "color-scheme");

    if (chosen < G_N_ELEMENTS(schemes))
        adw_style_manager_set_color_scheme(adw_style_manager_get_default(), schemes[chosen]);
}

static void apply_timeout(NtWorkbench *workbench)
{
    NtSession *session = nt_workbench_get_session(workbench);

    if (session != NULL)
        nt_client_set_timeout(nt_session_get_client(session),
                              g_settings_get_uint(nt_preferences_get(), "sdo-timeout"));
}

/* The history's cap waits for a new bus, so that a slip in the dialog thins nothing out. */
static void on_session_changed(NtWorkbench *workbench)
{
    gsize cap_mib = g_settings_get_uint(nt_preferences_get(), "history-memory");

    apply_timeout(workbench);
    if (nt_workbench_get_session(workbench) != NULL)
        nt_history_pool_set_cap(nt_monitor_get_history_pool(nt_workbench_get_monitor(workbench)),
                                cap_mib * NT_MIB);
}

static void on_window_added(GtkApplication *application, GtkWindow *window, gpointer data)
{
    if (!NT_IS_WINDOW(window))
        return;

    NtWorkbench *workbench = nt_window_get_workbench(NT_WINDOW(window));
    g_signal_connect(workbench, "session-changed", G_CALLBACK(on_session_changed), NULL);
    g_signal_connect_object(nt_preferences_get(), "changed::sdo-timeout", G_CALLBACK(apply_timeout),
                            workbench, G_CONNECT_SWAPPED);
}

static void show_dialog(GSimpleAction *action, GVariant *parameter, gpointer application)
{
    nt_preferences_dialog_present(gtk_application_get_active_window(application),
                                  nt_preferences_get());
}

void nt_preferences_attach(GtkApplication *application)
{
    static const GActionEntry actions[] = {{.name = "preferences", .activate = show_dialog}};
    GSettings *settings = nt_preferences_get();

    if (settings == NULL)
        return;

    g_action_map_add_action_entries(G_ACTION_MAP(application), actions, G_N_ELEMENTS(actions),
                                    application);
    g_signal_connect(application, "window-added", G_CALLBACK(on_window_added), NULL);
    g_signal_connect(settings, "changed::color-scheme", G_CALLBACK(apply_color_scheme), NULL);
    apply_color_scheme(settings);
}
