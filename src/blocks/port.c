#include "blocks/port.h"

uint32_t nt_input_port_read(const NtInputPort *port, uint32_t lines)
{
    return lines ^ port->polarity;
}

uint32_t nt_input_port_events(const NtInputPort *port, uint32_t before, uint32_t after)
{
    uint32_t wanted = port->any_edge | (port->rising_edge & after) | (port->falling_edge & before);

    return port->events_enabled ? (before ^ after) & wanted : 0;
}

static uint32_t merge(uint32_t kept, uint32_t taken, uint32_t mask)
{
    return (kept & ~mask) | (taken & mask);
}

uint32_t nt_output_port_write(const NtOutputPort *port, uint32_t lines, uint32_t value)
{
    return merge(lines, value ^ port->polarity, port->filter);
}

uint32_t nt_output_port_fail(const NtOutputPort *port, uint32_t lines)
{
    return merge(lines, port->error_value, port->error_mode);
}

uint16_t nt_pwm_pulse_width(uint16_t period, uint16_t duty)
{
    return (uint16_t)(((uint32_t)period * duty + NT_PWM_FULL_DUTY / 2) / NT_PWM_FULL_DUTY);
}
