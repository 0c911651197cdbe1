/* A bundled device whose every name and text would do harm if it were taken for more than text. */
#pragma once

/* Markup that does not parse, a mnemonic, a format, and a shell's substitution. Each text starts
 * with this, and goes on with control codes and a turn of the writing direction. */
#define NT_TEST_HOSTILE_START "=<b>R&D_%n$(id)"

/* A file name of the same kind, without its extension. It is not UTF-8. */
#define NT_TEST_HOSTILE_NAME "<i>a&b_%s\033[2J\xE9\xE2\x80\xAE\n'"

/* Writes the EDS and its profile into the test's folder, and returns the path of the EDS. */
const char *nt_test_write_hostile_device(const char *device);
