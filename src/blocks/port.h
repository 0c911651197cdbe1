/* The digital lines of CiA 401, one in each bit, and its PWM outputs. A line's bit is set while it
 * is active, whichever voltage that takes. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#define NT_PWM_FULL_DUTY UINT16_MAX

typedef struct {
    uint32_t polarity;
    bool events_enabled;
    uint32_t any_edge;
    uint32_t rising_edge;
    uint32_t falling_edge;
} NtInputPort;

/* What the device reports for its lines; and, given that, the lines. */
uint32_t nt_input_port_read(const NtInputPort *port, uint32_t lines);
/* The bits whose change, as reported, asks for the PDO to be sent. */
uint32_t nt_input_port_events(const NtInputPort *port, uint32_t before, uint32_t after);

typedef struct {
    uint32_t polarity;
    uint32_t filter; /* the lines that a write may change */
    uint32_t error_mode;
    uint32_t error_value; /* the polarity does not apply to it */
} NtOutputPort;

/* Both return the new state of the lines. */
uint32_t nt_output_port_write(const NtOutputPort *port, uint32_t lines, uint32_t value);
uint32_t nt_output_port_fail(const NtOutputPort *port, uint32_t lines);

/* In the unit of the period. */
uint16_t nt_pwm_pulse_width(uint16_t period, uint16_t duty);
