# The communication objects that every CANopen device may have (CiA 301 and CiA 302).

[Profile]
Format=1
Title=CANopen device

# Identity and status

[Object 1000]
Label=Device type
Hex=true

[Object 1001]
Label=Error register
Role=status
Bit.0=Generic error
Bit.1=Current
Bit.2=Voltage
Bit.3=Temperature
Bit.4=Communication
Bit.5=Device profile error
Bit.7=Manufacturer error

[Object 1002]
Label=Manufacturer status
Role=status
Hex=true

[Object 1003]
Label=Error history {s}
Role=status
Hex=true

[Object 1003:00]
Label=Errors in the history
Note=Writing 0 clears the history.
Role=command

[Object 1008]
Label=Device name

[Object 1009]
Label=Hardware version

[Object 100A]
Label=Software version

[Object 1018:01]
Label=Vendor ID

[Object 1018:02]
Label=Product code

[Object 1018:03]
Label=Revision

[Object 1018:01-03]
Hex=true

[Object 1018:04]
Label=Serial number

# These describe one device, or the way to it, and must not be copied to another.
[Object 1000, 1008-100B, 1018, 1020-1022, 1200:01-02, 1F56, 1F57]
Role=status

# Commands

[Object 1010]
Note=Writing 0x65766173, which spells “save”, stores the settings.

[Object 1011]
Note=Writing 0x64616F6C, which spells “load”, restores the factory settings at the next reset.

[Object 1010, 1011]
Role=command
Hex=true

# The operating system's prompt, program download, and requests to a manager.
[Object 1023-1026, 1F25, 1F50, 1F51, 1F82]
Role=command

# SYNC, time and EMCY

[Object 1005]
Label=SYNC identifier
Hex=true

[Object 1006]
Label=SYNC period
Note=The time from one SYNC to the next. 0 leaves it open.
Unit=µs

[Object 1007]
Label=SYNC window
Note=How long after a SYNC its PDOs may be sent. 0 sets no limit.
Unit=µs

[Object 1012]
Label=Time stamp identifier
Hex=true

[Object 1013]
Label=Time stamp
Role=output
Unit=µs

[Object 1014]
Label=EMCY identifier
Hex=true

[Object 1015]
Label=EMCY inhibit time
Note=The shortest time between two emergency messages.
Unit=ms
Decimals=1

[Object 1019]
Label=SYNC counter overflow

[Object 1028]
Label=EMCY consumer {s}
Hex=true

# Supervision

[Object 100C]
Label=Guard time
Note=How often the master guards the node. 0 turns life guarding off.
Unit=ms

[Object 100D]
Label=Life time factor
Note=How many guard times may pass without a request. 0 turns life guarding off.

[Object 1016]
Label=Heartbeat consumer {s}
Note=Bits 16–23 hold the node that is watched, and bits 0–15 the time in milliseconds.
Hex=true

[Object 1017]
Label=Heartbeat period
Note=0 turns the heartbeat off.
Unit=ms

[Object 1029]
Value.0=Go pre-operational
Value.1=Keep the state
Value.2=Stop
OtherValues=true

[Object 1029:01]
Label=On a communication error
Note=What an operational device does when it misses a heartbeat or guarding request, or goes bus-off.

[Object 1F80]
Label=After power-on
Note=With 0, most devices wait to be started, and some start by themselves. Other values are the bits of CiA 302.
Hex=true
Value.0=The device’s usual start
Value.2=Start all nodes
Value.4=Wait to be started
Value.8=Start by itself
OtherValues=true

[Object 1200-12FF:01-02]
Hex=true

[Group heartbeat]
Label=Heartbeat
Objects=1017

[Group consumers]
Label=Watched Nodes
Objects=1016

[Group guarding]
Label=Life Guarding
Objects=100C;100D

[Group errors]
Label=Errors
Objects=1029;1015

[Group start-up]
Label=Start-up
Objects=1F80

[Group sync]
Label=SYNC
Objects=1005-1007;1019

[Group status]
Objects=1002

# PDOs

[Object 1400-1BFF:00-FF]
Role=setting

[Object 1400-15FF:01]
Label=RPDO {n} identifier

[Object 1400-15FF:02]
Label=RPDO {n} transmission type
Value.0=At the next SYNC
Value.254=At once (manufacturer)
Value.255=At once (profile)
OtherValues=true

[Object 1400-15FF:03]
Label=RPDO {n} inhibit time

[Object 1400-15FF:05]
Label=RPDO {n} timeout

[Object 1600-17FF:00]
Label=RPDO {n} mapped objects

[Object 1600-17FF]
Label=RPDO {n} mapping {s}

[Object 1800-19FF:01]
Label=TPDO {n} identifier

[Object 1800-19FF:02]
Label=TPDO {n} transmission type
Note=From 1 to 240, the PDO is sent after that many SYNCs.
Value.0=At the SYNC after an event
Value.1=At every SYNC
Value.252=On request, sampled at SYNC
Value.253=On request
Value.254=On an event (manufacturer)
Value.255=On an event (profile)
OtherValues=true

[Object 1800-19FF:03]
Label=TPDO {n} inhibit time
Note=The shortest time between two transmissions.

[Object 1800-19FF:05]
Label=TPDO {n} event timer
Note=The longest time between two transmissions. 0 turns the timer off.

[Object 1800-19FF:06]
Label=TPDO {n} SYNC start value

[Object 1A00-1BFF:00]
Label=TPDO {n} mapped objects

[Object 1A00-1BFF]
Label=TPDO {n} mapping {s}

[Object 1400-15FF:01, 1600-17FF, 1800-19FF:01, 1A00-1BFF]
Hex=true

[Object 1400-15FF:03, 1800-19FF:03]
Unit=ms
Decimals=1

[Object 1400-15FF:05, 1800-19FF:05]
Unit=ms

# The reserved transmission types.
[Limit 1400-15FF:02]
Except=241..253
OnWrite=true

[Limit 1800-19FF:02]
Except=241..251
OnWrite=true

# Reserved: devices list it, and refuse to have it written.
[Object 1400-15FF:04, 1800-19FF:04]
Role=status

# The LEDs of CiA 303-3, which a device need not have.

[Leds]
Names=run;error
Assumed=true

[Led run]
Label=Run LED
Colours=green

[Led error]
Label=Error LED
Colours=red

[LedPattern run on]
Text=The device is operational: it sends and takes PDOs.
Shows=operational

[LedPattern run blinking]
Text=The device is pre-operational: it can be set up, but sends no PDOs.
Shows=pre-operational

[LedPattern run single-flash]
Text=The device is stopped: it answers neither SDOs nor PDOs.
Shows=stopped

[LedPattern run triple-flash]
Text=Software is being downloaded to the device.

[LedPattern run off]
Text=The device has no power, or is resetting.
Shows=boot-up

[LedPattern error off]
Text=The device has no communication error.
Shows=no-fault

[LedPattern error blinking]
Text=The device’s configuration is not valid.
Shows=configuration

[LedPattern error single-flash]
Text=The device’s CAN error counters have reached the warning limit.
Shows=warning-limit

[LedPattern error double-flash]
Text=The device has missed a heartbeat or a guarding request.
Shows=error-control

[LedPattern error triple-flash]
Text=The device has not received SYNC in time.
Shows=sync

[LedPattern error quadruple-flash]
Text=The device has not received an expected PDO in time.
Shows=event-timer

[LedPattern error on]
Text=The device’s CAN controller is bus-off.
Shows=bus-off

[LedPattern run flickering & error flickering]
Text=The device is detecting the bit rate, or is being set up by LSS.
Alternating=true
