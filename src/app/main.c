#include "app/style.h"

#include <adwaita.h>

int main(int argc, char **argv)
{
    g_autoptr(AdwApplication) application = adw_application_new(NT_APP_ID, 0);
    g_signal_connect(application, "startup", G_CALLBACK(nt_style_load), NULL);
    return g_application_run(G_APPLICATION(application), argc, argv);
}
