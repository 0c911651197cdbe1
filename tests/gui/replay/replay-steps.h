/* Steps that the tests of frames, recordings and the workspace share. */
#pragma once

#include "gui/files/steps.h"

#define FIELD_VALUE NT_ADDRESS(0x7100, 1)

/* Writes a log of ten seconds, from 100 s on its clock, and returns its path. Node 127 is started
 * at 1 s, sends 1, 2, … 7 V in the AX031701's factory TPDO from 2 s on, raises a fault at 5.5 s and
 * stops at 9 s. Node 5 is asked for its name, "Valve bank", in segments. One line is damaged. */
const char *nt_replay_write_log(void);
/* Opens a recording as the Open action does, and waits for it. */
NtRecording *nt_replay_open(NtWindow *window, const char *path);
/* Gives node 127 of the open recording the AX031701's EDS. */
void nt_replay_assign_eds(NtWindow *window);

/* Borrowed, or NULL. */
NtSignal *nt_replay_find_plotted(NtWindow *window, NtAddress address);
