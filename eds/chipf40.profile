# SYS TEC CANopen ChipF40, from its system manual L-1062e_9. docs/profiles.md and
# docs/profile-channels.md describe the format, and docs/assumptions.md lists what is assumed.

[Profile]
Format=1
Title=SYS TEC CANopen ChipF40
Extends=cia401

# Version 3301002 differs only in its DIP switches, and is delivered in configuration 1.
[Identity]
Vendor=0x3F
Products=0x217;3301002
DeviceNames=*Chip*F40;*Chip*F40,*
ProductNames=*Chip*F40;*Chip*F40,*

[Variants]
Object=2000:00
Eds.0=chipf40
Eds.1=chipf40-1
Eds.2=chipf40-2
Eds.3=chipf40-3
Eds.4=chipf40-4
Eds.5=chipf40-5
Eds.6=chipf40-6

[Timing]
BootTime=2500

[LSS]
Note=A node ID or bit rate set by LSS overrides the DIP switches, and a new node ID resets every setting.

# Configuration and start-up

[Object 2000]
Label=I/O configuration
Note=Decides which pins are inputs and outputs. Once it is written, the DIP switches no longer do.
Hazard=Another I/O configuration resets every setting and changes which pins are outputs. That can damage the module and what is wired to it, so disconnect the I/O pins first.
SelfSaving=true
Value.0=0: 14 inputs, 8 outputs, 2 analog
Value.1=1: 8 inputs, 8 outputs, 8 analog
Value.2=2: 16 inputs, 8 outputs
Value.3=3: 8 inputs, 16 outputs
Value.4=4: 16 inputs, 8 analog
Value.5=5: 24 inputs
Value.6=6: 16 inputs, 4 outputs, 4 analog

[Object 2001]
SelfSaving=true

[Object 2001:01]
Label=Start the network
Note=From its next reset on, the module starts every node, itself included.
Value.0=No
Value.1=Yes

[Object 2001:02]
Label=Delay before starting the network
Unit=ms

[Group io]
Label=Configuration
Objects=2000

[Group start-up own]
Objects=2001

[Object 1029:01, 67FE:01]
Label=On an error
Note=The outputs take their error values only if the state changes.
OtherValues=false

# Inputs and outputs, which the manual counts from 0

[Object 6401]
Label=AI {s-1}
Note=Ten bits, aligned left. The volts are for a reference of 5 V.
Unit=V
Factor=5/32768
ShownDecimals=3

[Object 6421]
Label=AI {s-1} triggers
Bit.0=Above the upper limit
Bit.1=Below the lower limit
Bit.2=Changed by more than delta

[Object 6422]
Label=Inputs that triggered
Note=Reading it, or sending it in a PDO, clears it.
Bit.0=AI 0
Bit.1=AI 1
Bit.2=AI 2
Bit.3=AI 3
Bit.4=AI 4
Bit.5=AI 5
Bit.6=AI 6
Bit.7=AI 7

[Object 6423]
OtherValues=false

[Object 6424]
Label=AI {s-1} upper limit

[Object 6425]
Label=AI {s-1} lower limit

[Object 6426]
Label=AI {s-1} delta

[Object 6500]
Label=PWM {s-1} duty
Role=output

[Object 6510]
Label=PWM {s-1} period
Note=At least 43 µs, or 86 µs while the bus runs at 10 kbit/s.
Role=setting
Unit=µs

[Object 6543]
Label=PWM {s-1} error mode
Value.0=Keep the duty
Value.1=Take the error value

[Object 6544]
Label=PWM {s-1} error value

[Object 6500, 6544]
Unit=%
Factor=100/65535
ShownDecimals=1

[Limit 6421]
Max=7

[Limit 6510]
Min=43

[Channels digital-input]
Label=DI {n-1}

[Channels digital-output]
Label=DO {n-1}

[Channels analog-input]
Low=0
High=0x7FE0
Rule=limit-and-change
UpperInclusive=false
RuleAssumed=false

[Channels pwm-output]
Label=PWM {n-1}
Value=6500
Period=6510:s
ErrorMode=6543:s
ErrorValue=6544:s

[Pins analog-input]
Pins=11;12;13;14;15;16;17;18

[Pins pwm-output]
Pins=7;8;33;34

[Pins digital-input when 2000=0]
Pins=13;14;15;16;17;32;31;26;25;24;23;22;21;18

[Pins digital-input when 2000=1]
Pins=23;24;25;26;27;28;29;30

[Pins digital-input when 2000=2]
Pins=11;12;13;14;15;16;17;18;23;24;25;26;27;28;29;30

[Pins digital-input when 2000=3]
Pins=11;12;13;14;15;16;17;18

[Pins digital-input when 2000=4]
Pins=23;24;25;26;27;28;29;30;21;22;31;32;1;2;3;4

[Pins digital-input when 2000=5]
Pins=11;12;13;14;15;16;17;18;23;24;25;26;27;28;29;30;21;22;31;32;1;2;3;4

[Pins digital-input when 2000=6]
Pins=1;2;15;16;17;18;23;24;25;26;27;28;29;30;21;22

[Pins digital-output when 2000=0]
Pins=30;29;28;27;1;2;3;4

[Pins digital-output when 2000=1]
Pins=1;2;3;4;21;22;31;32

[Pins digital-output when 2000=2]
Pins=1;2;3;4;21;22;31;32

[Pins digital-output when 2000=3]
Pins=1;2;3;4;21;22;31;32;23;24;25;26;27;28;29;30

[Pins digital-output when 2000=6]
Pins=3;4;31;32

# Faults

[Emcy 5000]
Text=Restarted by a hardware reset

[Emcy 6100]
Text=Restarted by a software reset

[Emcy 6101]
Text=Restarted by the watchdog

[Emcy 6102]
Text=Stack overrun: the outputs stay in their error state until a reset

[Emcy 8110]
Text=CAN message lost: the bus load is too high

[Emcy 8130]
Text=Life guarding or heartbeat lost

[Emcy 8130 when b3!=0]
Text=Heartbeat of node {b3} lost
Assumed=true

[Emcy 8140]
Text=The CAN controller was bus-off

# The LEDs: those of CiA 303-3, version 1.0

[Leds]
Assumed=false

[Led run]
Note=The green one, D2.

[Led error]
Note=The red one, D1.

[LedPattern run off]
Assumed=true

[LedPattern run triple-flash]
Text=

[LedPattern error blinking]
Text=

[LedPattern error triple-flash]
Text=

[LedPattern error quadruple-flash]
Text=

[LedPattern run blinking & error blinking]
Text=The module is being set up by LSS.
Alternating=true

[LedPattern run flickering & error flickering]
Text=The DIP switches are set to restore the factory settings.
Alternating=false

[LedPattern run triple-flash & error triple-flash]
Text=The firmware has overrun its stack. Only a reset ends this.
