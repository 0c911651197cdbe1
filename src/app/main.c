#include "app/application.h"
#include "core/base/locale.h"

int main(int argc, char **argv)
{
    nt_locale_init();
    g_set_application_name("Nodetune");

    g_autoptr(NtApplication) application = nt_application_new();
    return g_application_run(G_APPLICATION(application), argc, argv);
}
