/* The digital and analog inputs and outputs of an I/O module, one kind at a time. */
#pragma once

#include "app/widgets/page.h"

#define NT_TYPE_IO_PAGE (nt_io_page_get_type())
G_DECLARE_FINAL_TYPE(NtIoPage, nt_io_page, NT, IO_PAGE, NtPage)
