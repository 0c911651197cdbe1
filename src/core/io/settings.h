/* Loads a channel's settings into the structs of src/blocks. Private to this folder. A part that
 * the channel lacks has the default of CiA 401. Each returns FALSE where a value is not known.
 */
#pragma once

#include "blocks/joystick.h"
#include "blocks/port.h"
#include "core/io/io-preview.h"

/* The channel is bit 0 of a port. */
gboolean nt_io_load_input_port(const NtIoChannel *channel, const NtValueSource *settings,
                               NtInputPort *port);
gboolean nt_io_load_output_port(const NtIoChannel *channel, const NtValueSource *settings,
                                NtOutputPort *port);
gboolean nt_io_load_joystick(const NtIoChannel *channel, const NtValueSource *settings,
                             NtJoystickConfig *config);

/* Rounds and saturates; 0 for what is not a number. */
gint32 nt_io_to_int32(double number);
