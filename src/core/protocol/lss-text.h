/* LSS frames in words. */
#pragma once

#include "core/protocol/lss.h"

/* Appends what a request or a reply says, such as "LSS request: set node ID 80". */
void nt_lss_describe(const NtFrame *frame, GString *text);
