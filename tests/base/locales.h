/* Other languages for a test, on a machine that need not have their locales installed. */
#pragma once

/* Compiles a locale such as "de_DE" into the test's own folder, and names it in the environment.
 * Programs that the test starts then use it, and so does the test after nt_locale_init(). */
void nt_test_use_locale(const char *name);

/* Puts the environment back to untranslated messages. */
void nt_test_use_plain_locale(void);
