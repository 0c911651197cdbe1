/* Puts the test's own folder on a small disk, in a mount namespace that ends with the test. */
#pragma once

#include "support/test.h"

const char *nt_disk_obstacle(void);

/* Is skipped where this user can have no mount namespace. */
#define NT_DISK_TEST(name) NT_TEST_FULL(name, 1, nt_disk_obstacle)
#define NT_DISK_TEST_EACH(name, rows) NT_TEST_FULL(name, G_N_ELEMENTS(rows), nt_disk_obstacle)

/* Call it first, while the test has no threads. */
void nt_disk_mount(void);
void nt_disk_set_full(gboolean full);
void nt_disk_set_read_only(gboolean read_only);

/* Fails the test if a temporary file was left anywhere in its folder. */
void nt_disk_assert_tidy(void);
