/* Counts what is wrong with a file, and lists it when pressed: the problems of its text by line,
 * then the settings that the device would not accept. It is hidden where there are none. */
#pragma once

#include "core/config/config.h"

#include <adwaita.h>

#define NT_TYPE_PROBLEMS_BUTTON (nt_problems_button_get_type())
G_DECLARE_FINAL_TYPE(NtProblemsButton, nt_problems_button, NT, PROBLEMS_BUTTON, GtkButton)

/* `config` may be NULL. */
void nt_problems_button_set_config(NtProblemsButton *self, NtConfig *config);
