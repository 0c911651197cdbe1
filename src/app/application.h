#pragma once

#include <adwaita.h>

#define NT_TYPE_APPLICATION (nt_application_get_type())
G_DECLARE_FINAL_TYPE(NtApplication, nt_application, NT, APPLICATION, AdwApplication)

NtApplication *nt_application_new(void);
