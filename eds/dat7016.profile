# Datexel DAT 7016 four-channel mV and thermocouple input, from its CANopen user guide.
# docs/profiles.md and docs/profile-channels.md describe the format, and docs/assumptions.md lists
# what is assumed.

[Profile]
Format=1
Title=Datexel DAT 7016
Extends=cia401

[Identity]
Vendor=0x3CD
Products=0x4
ProductNames=DAT*7016*

[Timing]
RestoreResets=true

[LSS]
Note=This module has no LSS. Set its node ID and bit rate with its DIP switches.

[Object 1011]
Note=Writing 0x64616F6C, which spells “load”, restores the factory settings and restarts the module.

[Object 2101]
Label=Node ID
Note=Set by the DIP switches.

[Object 2102]
Label=Bit rate
Note=Set by the DIP switches.
Value.0=10 kbit/s
Value.1=20 kbit/s
Value.2=50 kbit/s
Value.3=125 kbit/s
Value.4=250 kbit/s
Value.5=500 kbit/s
Value.6=800 kbit/s
Value.7=1 Mbit/s

[Group status switches]
Objects=2101;2102

[Object 2107]
Label=Channel {s} sensor type
Value.0=Not used
Value.1=±100 mV
Value.24=Thermocouple J
Value.25=Thermocouple K
Value.26=Thermocouple T
Value.27=Thermocouple E
Value.28=Thermocouple R
Value.29=Thermocouple S
Value.30=Thermocouple B
Value.31=Thermocouple N

[Object 6401]
Label=Channel {s}
Note=The manual gives no scale for this value.
Unit=counts

[Object 6423]
Value.0=Off
Value.255=On
OtherValues=false

[Object 6424]
Label=Channel {s} upper limit

[Object 6425]
Label=Channel {s} lower limit

[Object 6426]
Label=Channel {s} delta

[Channels analog-input]
SensorType=2107:s
EnabledValue=255
Rule=one-limit-and-change
UpperInclusive=true
RuleAssumed=false
