/* Small EDS texts, and short ways to look into them. */
#pragma once

#include "core/dictionary/eds.h"

/* What a file needs to have no warnings, if object 2000h follows. */
#define SAMPLE_HEAD \
    "[FileInfo]\n[DeviceInfo]\n[MandatoryObjects]\n[ManufacturerObjects]\n1=0x2000\n"
#define SAMPLE_HEAD_LINES 5

/* Both fail the test where the file is refused. */
NtEds *sample_read(const char *text);
NtEds *sample_read_bytes(GBytes *bytes);

/* Fails the test where there is none. */
const NtEntry *sample_find(const NtEds *eds, guint16 index, guint8 sub);
/* The value for node 5, or "absent". Interned. */
const char *sample_show(const NtStated *stated);
/* A line for each problem: "7: warning: …". Interned. */
const char *sample_problems(const NtEds *eds);
