# MicroControl µCAN.4.sg-BOX strain gauge module, from its manual. docs/profiles.md and
# docs/profile-blocks.md describe the format, and docs/assumptions.md explains what is assumed.

[Profile]
Format=1
Title=MicroControl µCAN.4.sg-BOX
Extends=cia404

[Identity]
Vendor=0x0E
Products=0x0012F779
ProductNames=*CAN.4.sg*

[Timing]
RequestGap=10

[LSS]
Note=This module uses LSS only if all its node ID and bit rate switches are off.

# Communication

[Object 1002]
Label=Module status
Value.0=No fault
OtherValues=true
Bit.0=EEPROM does not answer
Bit.1=EEPROM write failed
Bit.4=Converter of channels 1 and 2 does not answer
Bit.5=Converter of channels 1 and 2 stopped
Bit.8=Converter of channels 3 and 4 does not answer
Bit.9=Converter of channels 3 and 4 stopped

[Object 1029:01]
OtherValues=false

# The manual gives it in ms.
[Object 1800-1803:03]
Assumed=true

[Object 1800-1803:05]
Note=The module counts this in steps of 5 ms.

[Object 1F80]
Label=After power-on
Note=
Value.0=Wait to be started
Value.2=Start all nodes
Value.8=Start by itself
OtherValues=false

[Object 2010]
Label=Customer data {s}
Note=Free for your own use. A write goes to the EEPROM at once.
SelfSaving=true

[Object 201A]
Label=On a new node ID
Note=What becomes of stored PDO and EMCY identifiers.
Value.0=Keep stored identifiers
Value.1=Return to the predefined ones
Value.2=Add the node ID to them

[Object 2E00]
Label=PDO byte order
Note=Big-endian data does not comply with CANopen, so other devices may misread it.
Value.0=Little-endian (Intel)
Value.1=Big-endian (Motorola)

[Object 2E10]
Label=Boot-up message
Note=Leaving it out does not comply with CANopen.
Value.0=Sent
Value.1=Not sent

[Object 2E22:01]
Label=Frames received

[Object 2E22:02]
Label=Frames sent

[Object 2E22:03]
Label=Error frames

[Group start-up own]
Objects=2E10

[Group device]
Label=Device
Objects=2E00;201A

[Limit 1800-1803:05]
Except=1..4

[Limit 1800-1803:02]
Except=241..253

# The channels

[Object 6110]
Value.70=Strain gauge, ±50 mV

[Object 6112]
Value.0=Off
Value.1=On
OtherValues=false

[Object 61A0]
Value.0=No filter
Value.1=Moving average
OtherValues=false

[Object 61A1]
Note=Each of the 200 readings a second moves the value by its difference, divided by this.

[Object 6126]
Note=It multiplies the signal in steps of 0.00001 mV, and gives the process value without its decimal point.

[Object 6127]
Note=It is added to the process value without its decimal point.

[Object 6132]
Note=It only places the decimal point. The number that the module sends stays the same.

# While scaling is on, the field value is the signal as the process value would give it unscaled.
[Object 9100]
Unit=mV
Decimals=5

# Otherwise it is the converter's count: 6553600 for 50 mV.
[Object 9100 when 6126:s=1 & 6127:s=0]
Decimals=0
Factor=50/6553600
ShownDecimals=5

# 8888h is a reading like any other only while the status is known not to say otherwise.
[Object 9100, 9130]
Invalid=0x8888

[Object 9100, 9130 when 6150:s mask 0x01=0]
Invalid=

[Object 9100, 9130 when 2E00=1]
PdoBigEndian=true

[Object 5380]
Label=Input {s} calibration, low point
Note=Apply the low load, then write the process value that it stands for.

[Object 5381]
Label=Input {s} calibration, high point
Note=Apply the high load, then write the process value that it stands for. The module then sets its factor and offset.

[Object 5380, 5381]
Role=command
Like=9130:s

[Block input]
FieldRange=-50;50
FactorDecimals=5
Calibrate1=5380:s
Calibrate2=5381:s

# Emergencies

[Emcy 5030 when b3!=0 | b4!=0 | b5!=0 | b6!=0]
Text=Sensor fault, channel {flags}
TextPlural=Sensor fault, channels {flags}
Flag.3.0=1
Flag.4.0=2
Flag.5.0=3
Flag.6.0=4

[Emcy 8100]
Text=CAN warning limit reached

[Emcy 8110]
Text=CAN overrun, too many messages

[Emcy 8120]
Text=CAN error passive

[Emcy 8100 when b3=0x10]
Text=CAN warning limit reached, after bit errors

[Emcy 8100 when b3=0x20]
Text=CAN warning limit reached, after stuffing errors

[Emcy 8100 when b3=0x30]
Text=CAN warning limit reached, after form errors

[Emcy 8100 when b3=0x40]
Text=CAN warning limit reached, after CRC errors

[Emcy 8100 when b3=0x50]
Text=CAN warning limit reached, after acknowledgement errors

[Emcy 8120 when b3=0x10]
Text=CAN error passive, after bit errors

[Emcy 8120 when b3=0x20]
Text=CAN error passive, after stuffing errors

[Emcy 8120 when b3=0x30]
Text=CAN error passive, after form errors

[Emcy 8120 when b3=0x40]
Text=CAN error passive, after CRC errors

[Emcy 8120 when b3=0x50]
Text=CAN error passive, after acknowledgement errors

[Emcy 8130]
Text=Heartbeat or guarding lost

[Emcy 8140]
Text=Recovered from bus-off

[Emcy 8150]
Text=Another node sends with one of its identifiers

# LEDs. The manual's figures of the patterns are missing: those of the network LED are taken from
# CiA 303-3, and the module LED has only its meanings.

[Leds]
Names=network;module
Assumed=true

[Led network]
Label=Network LED
Note=Marked ON/CAN on the case. Green and red may show together.
Colours=green;red

[Led module]
Label=Module LED
Note=Marked ERROR on the case. Green is normal, and any red is a fault.
Colours=green;red

[LedPattern network green flickering & network red flickering]
Text=The module is detecting the bit rate.
Alternating=true

[LedPattern network green single-flash]
Text=The device is stopped: it answers neither SDOs nor PDOs.
Shows=stopped

[LedPattern network green blinking]
Text=The device is pre-operational: it can be set up, but sends no PDOs.
Shows=pre-operational

[LedPattern network green on]
Text=The module is operational: it sends PDOs.
Shows=operational

[LedPattern network red off]
Text=The device has no communication error.
Shows=no-fault
Assumed=false

[LedPattern network red single-flash]
Text=The device’s CAN error counters have reached the warning limit.
Shows=warning-limit

[LedMeaning network error-passive]
Text=The module’s CAN controller is error passive.
Assumed=false

[LedPattern network red on]
Text=The device’s CAN controller is bus-off.
Shows=bus-off

[LedMeaning module running]
Text=The module has power, and works.
Assumed=false

[LedMeaning module bit-rate]
Text=The bit rate switches are set wrongly.
Assumed=false

[LedMeaning module address]
Text=The address switches are set wrongly.
Assumed=false

[LedMeaning module signal]
Text=A measured signal is beyond its limits.
Assumed=false
