#include "blocks/joystick.h"

#include "blocks/arithmetic.h"

int32_t nt_joystick_value(const NtJoystickConfig *config, int32_t reading)
{
    int32_t zone = config->neutral_zone;
    int32_t travel = reading - nt_saturate(reading, -zone, zone);

    return nt_saturate((int64_t)travel + config->offset, INT32_MIN, INT32_MAX);
}

int32_t nt_joystick_reading(const NtJoystickConfig *config, int32_t value)
{
    int64_t travel = (int64_t)value - config->offset;
    int32_t zone = travel > 0 ? config->neutral_zone : -config->neutral_zone;

    return travel == 0 ? 0 : nt_saturate(travel + zone, INT32_MIN, INT32_MAX);
}
