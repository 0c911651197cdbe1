# MCB-402 joystick controller, built on the frenzel + berg CO4013A in mode 4, from its manual.
# docs/profiles.md and docs/profile-channels.md describe the format, and docs/assumptions.md lists
# what is assumed.

[Profile]
Format=1
Title=MCB-402 joystick controller
Extends=cia401

# The chip vendor's EDS has no product code, and the name of another chip in 1008h.
[Identity]
Vendor=0x58
Products=0x01040131
DeviceTypes=0x01070191
DeviceNames=*CO4013*;*CO4011*
ProductNames=MCB*402*;CO4013A4

[Timing]
StoreState=pre-operational

[LSS]
Note=This board has no LSS. Set its node ID and bit rate with the jumpers on CN3.

[Object 1002]
Label=Status register
Bit.30=Node guarding error
Bit.31=Operational

[Object 100E]
Label=Guarding and heartbeat identifier
Hex=true

[Object 1015]
Note=The shortest time between two emergency messages, in steps of 1 ms.

[Object 2000]
Label=Chip maker

[Object 2101]
Label=Operating mode
Value.0=Push-button memory, with frozen axes
Value.1=Push-button memory
Value.2=Switch memory, with frozen axes
Value.3=Switch memory
Value.4=No memory function

[Object 2180]
Label=Restart after bus-off
Note=0 leaves the controller bus-off.
Unit=ms

[Group errors own]
Objects=2180

[Group status mode]
Objects=2101

# Buttons and outputs. The board wires 7 of the chip's 20 inputs.

[Object 5003]
Label=Input line {s} debounce
Note=0 turns debouncing off.
Unit=ms

[Object 5003:11]
Label=Button 1 debounce

[Object 5003:12]
Label=Button 2 debounce

[Object 5003:13]
Label=Button 3 debounce

[Object 5003:14]
Label=Button 4 debounce

[Object 5003:15]
Label=Button 5 debounce

[Object 5003:16]
Label=Button 6 debounce

[Object 5003:17]
Label=Button 7 debounce

[Object 6000:01]
Label=Memory flags
Note=Always 0 in this operating mode.

[Object 6000:02]
Label=Direction inputs
Note=Not wired on the MCB-402.

[Object 6000:03]
Label=Buttons
Note=A set bit is a pressed button, unless its polarity is inverted.
Bit.0=Button 1
Bit.1=Button 2
Bit.2=Button 3
Bit.3=Button 4
Bit.4=Button 5
Bit.5=Button 6
Bit.6=Button 7

[Object 6000:04]
Label=Inputs IN8 to IN11
Note=Not wired on the MCB-402.

[Object 6002:03]
Label=Buttons polarity

[Object 6006:03]
Label=Buttons any edge

[Object 6007:03]
Label=Buttons rising edge

[Object 6008:03]
Label=Buttons falling edge

[Object 6200:01]
Label=LED outputs
Note=A set bit makes that output sink current, unless its polarity is inverted.

[Channels digital-input]
Debounce=5003:n

[Pins digital-input]
Skip=16
Pins=CN6 13;CN6 11;CN6 9;CN6 7;CN6 5;CN6 3;CN6 1

[Channels digital-output]
Label=OUT{n-1}

[Pins digital-output]
Pins=CN10 2;CN10 3;CN10 4;CN10 5

# Axes, in percent of the travel from the centre (2.5 V) to either end. The chip's manual calls the
# fourth W, and the board's T.

[Object 6401]
Unit=%
Factor=100/32768
ShownDecimals=1

[Object 6401 when 6431:s>=0x8000]
Signed=false

[Object 5401, 6424-6428, 6431]
Like=6401:s

[Object 6424-6428, 6431]
Signed=true

[Object 5401]
Note=Within this distance of the centre the axis reads 0. Past it, the value starts from 0.

[Object 6431]
Note=Added to the value. 100 % makes it run from 0 instead of from −100 %.

[Object 5401:01]
Label=X axis neutral zone

[Object 5401:02]
Label=Y axis neutral zone

[Object 5401:03]
Label=Z axis neutral zone

[Object 5401:04]
Label=T axis neutral zone

[Object 6401:01]
Label=X axis

[Object 6401:02]
Label=Y axis

[Object 6401:03]
Label=Z axis

[Object 6401:04]
Label=T axis

[Object 6421:01]
Label=X axis triggers

[Object 6421:02]
Label=Y axis triggers

[Object 6421:03]
Label=Z axis triggers

[Object 6421:04]
Label=T axis triggers

[Object 6424:01]
Label=X axis upper limit

[Object 6424:02]
Label=Y axis upper limit

[Object 6424:03]
Label=Z axis upper limit

[Object 6424:04]
Label=T axis upper limit

[Object 6425:01]
Label=X axis lower limit

[Object 6425:02]
Label=Y axis lower limit

[Object 6425:03]
Label=Z axis lower limit

[Object 6425:04]
Label=T axis lower limit

[Object 6426:01]
Label=X axis delta

[Object 6426:02]
Label=Y axis delta

[Object 6426:03]
Label=Z axis delta

[Object 6426:04]
Label=T axis delta

[Object 6427:01]
Label=X axis negative delta

[Object 6427:02]
Label=Y axis negative delta

[Object 6427:03]
Label=Z axis negative delta

[Object 6427:04]
Label=T axis negative delta

[Object 6428:01]
Label=X axis positive delta

[Object 6428:02]
Label=Y axis positive delta

[Object 6428:03]
Label=Z axis positive delta

[Object 6428:04]
Label=T axis positive delta

[Object 6431:01]
Label=X axis offset

[Object 6431:02]
Label=Y axis offset

[Object 6431:03]
Label=Z axis offset

[Object 6431:04]
Label=T axis offset

[Channels analog-input]
NeutralZone=5401:s
Rule=any
UpperInclusive=false
RuleAssumed=false

[Pins analog-input]
Pins=CN5 2;CN9 2;CN7 2;CN8 2

# Faults

[Emcy 3120]
Text=Cable break

[Emcy 3120 when b4!=0]
Text=Cable break, {flags} axis
TextPlural=Cable break, {flags} axes
Flag.4.0=X
Flag.4.1=Y
Flag.4.2=Z
Flag.4.3=T

[Emcy 8100]
Text=CAN controller in the error warning state

[Emcy 8130]
Text=Life guarding timeout

[Emcy 8140]
Text=Back from bus-off
