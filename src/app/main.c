#include "app/application.h"
#include "core/base/locale.h"
#include <signal.h>

int main(int argc, char **argv)
{
    nt_locale_init();
    gtk_disable_setlocale();
    g_set_application_name("Nodetune");
    /* A limit on the size of files is then an error like a full disk, and not the end. */
    signal(SIGXFSZ, SIG_IGN);

    g_autoptr(NtApplication) application = nt_application_new();
    return g_application_run(G_APPLICATION(application), argc, argv);
}
