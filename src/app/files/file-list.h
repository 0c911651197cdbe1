/* The start page's ways into working offline: open, new, and the latest files. */
#pragma once

#include <adwaita.h>

#define NT_TYPE_FILE_LIST (nt_file_list_get_type())
G_DECLARE_FINAL_TYPE(NtFileList, nt_file_list, NT, FILE_LIST, AdwBin)
