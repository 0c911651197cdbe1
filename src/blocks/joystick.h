/* One axis of a joystick: a neutral zone around its centre, then an offset. */
#pragma once

#include <stdint.h>

typedef struct {
    uint16_t neutral_zone; /* to either side of 0 */
    int32_t offset;
} NtJoystickConfig;

/* Past the zone the value starts from 0, so it falls short of the reading by the zone's width. */
int32_t nt_joystick_value(const NtJoystickConfig *config, int32_t reading);
/* The reading that gives a value; the centre for any within the zone. */
int32_t nt_joystick_reading(const NtJoystickConfig *config, int32_t value);
