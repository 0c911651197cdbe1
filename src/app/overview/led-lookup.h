/* A window that tells what the LEDs on a device's case mean: the user picks the patterns seen. */
#pragma once

#include "core/dictionary/datasheet.h"

#include <adwaita.h>

#define NT_TYPE_LED_LOOKUP (nt_led_lookup_get_type())
G_DECLARE_FINAL_TYPE(NtLedLookup, nt_led_lookup, NT, LED_LOOKUP, AdwWindow)

/* `device` is its name for people. */
void nt_led_lookup_present(GtkWindow *parent, NtDatasheet *datasheet, const char *device);

/* "Run LED", or "Network LED, red" for one that has several colours. */
char *nt_led_dup_name(const NtLedInfo *led, NtLedColour colour);
