/* What a person at a bench would do by hand: drive the inputs of a simulated device or of a file's
 * preview, cause faults, and cut the power. It hides itself for a real device. */
#pragma once

#include "app/model/subject.h"

#include <adwaita.h>

#define NT_TYPE_TEST_BENCH (nt_test_bench_get_type())
G_DECLARE_FINAL_TYPE(NtTestBench, nt_test_bench, NT, TEST_BENCH, AdwBin)

/* Call it whenever the subject, which may be NULL, is another or has changed. */
void nt_test_bench_update(NtTestBench *self, NtSubject *subject);
