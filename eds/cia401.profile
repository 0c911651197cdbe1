# Generic I/O modules (CiA 401). The standard gives analog values no scale, so they are counts.

[Profile]
Format=1
Title=I/O module
Extends=cia301

# Digital inputs: by 8 bits from 6000h, one by one from 6020h, and by 16 and 32 bits from 6100h.

[Object 6000, 6020-6027, 6100, 6120]
Role=input

[Object 6002-6008, 6030-6087, 6102-6108, 6122-6128]
Role=setting

[Object 6000, 6002, 6003, 6006-6008, 6100-6108, 6120-6128]
Hex=true

[Object 6000]
Label=Digital inputs {s}

[Object 6100]
Label=Digital inputs {s}, 16-bit

[Object 6120]
Label=Digital inputs {s}, 32-bit

[Object 6002]
Label=Digital inputs {s} polarity
Note=A set bit inverts that input.

[Object 6003]
Label=Digital inputs {s} filter

[Object 6005]
Label=Send digital inputs on change

[Object 6006]
Label=Digital inputs {s} any edge

[Object 6007]
Label=Digital inputs {s} rising edge

[Object 6008]
Label=Digital inputs {s} falling edge

# Digital outputs, in the same four widths.

[Object 6200, 6220-6227, 6300, 6320]
Role=output

[Object 6202-6208, 6240-6277, 6302-6308, 6322-6328]
Role=setting

[Object 6200-6208, 6300-6308, 6320-6328]
Hex=true

[Object 6200]
Label=Digital outputs {s}

[Object 6300]
Label=Digital outputs {s}, 16-bit

[Object 6320]
Label=Digital outputs {s}, 32-bit

[Object 6202]
Label=Digital outputs {s} polarity
Note=A set bit inverts that output.

[Object 6206]
Label=Digital outputs {s} error mode
Note=A set bit makes that output take its error value on a fault; otherwise it keeps its state.

[Object 6207]
Label=Digital outputs {s} error value

[Object 6208]
Label=Digital outputs {s} filter mask

# Analog inputs

[Object 6400-6404]
Label=Analog input {s}
Role=input

[Object 6421, 6423-6432]
Role=setting

[Object 6421]
Label=Analog input {s} triggers
Bit.0=Above the upper limit
Bit.1=Below the lower limit
Bit.2=Changed by more than delta
Bit.3=Fell by more than the negative delta
Bit.4=Rose by more than the positive delta

[Object 6422]
Label=Analog trigger source {s}
Role=status
Hex=true

[Object 6423]
Label=Send analog inputs on events

[Object 6424]
Label=Analog input {s} upper limit

[Object 6425]
Label=Analog input {s} lower limit

[Object 6426]
Label=Analog input {s} delta

[Object 6427]
Label=Analog input {s} negative delta

[Object 6428]
Label=Analog input {s} positive delta

[Object 6424-6428]
Like=6401:s

[Object 6430]
Label=Analog input {s} unit
Hex=true

[Object 6431]
Label=Analog input {s} offset

[Object 6432]
Label=Analog input {s} pre-scaling

# Analog outputs

[Object 6410-6414]
Label=Analog output {s}
Role=output

[Object 6441-6447, 6450]
Role=setting

[Object 6443]
Label=Analog output {s} error mode
Value.0=Keep the value
Value.1=Take the error value
OtherValues=true

[Object 6444]
Label=Analog output {s} error value

[Object 6450]
Label=Analog output {s} unit
Hex=true

[Object 6005, 6423]
Value.0=Off
Value.1=On
OtherValues=true

[Object 67FE]
Role=setting
Value.0=Go pre-operational
Value.1=Keep the state
Value.2=Stop
OtherValues=true

[Object 67FE:01]
Label=On a communication error

[Group errors]
Objects=1029;67FE;1015

[Emcy 2310]
Text=Output overloaded

[Emcy 2320]
Text=Short circuit at an output

[Emcy 2330]
Text=Open load at an output

[Emcy 3110]
Text=Input voltage too high

[Emcy 3120]
Text=Input voltage too low

[Emcy 3210]
Text=Internal voltage too high

[Emcy 3220]
Text=Internal voltage too low

[Emcy 3310]
Text=Output voltage too high

[Emcy 3320]
Text=Output voltage too low

# The channels. Of each kind, the first section whose objects the device has counts.

[Channels digital-input]
Label=Input {n}
Value=6000
Polarity=6002:s
Filter=6003:s
Enable=6005
AnyEdge=6006:s
RisingEdge=6007:s
FallingEdge=6008:s

[Channels digital-input 16-bit]
Label=Input {n}
Value=6100
Polarity=6102:s
Filter=6103:s
Enable=6005
AnyEdge=6106:s
RisingEdge=6107:s
FallingEdge=6108:s

[Channels digital-input 32-bit]
Label=Input {n}
Value=6120
Polarity=6122:s
Filter=6123:s
Enable=6005
AnyEdge=6126:s
RisingEdge=6127:s
FallingEdge=6128:s

[Channels digital-input single]
Label=Input {n}
Value=602x
Polarity=603x:s
Enable=6005
AnyEdge=605x:s
RisingEdge=606x:s
FallingEdge=607x:s

[Channels digital-output]
Label=Output {n}
Value=6200
Polarity=6202:s
ErrorMode=6206:s
ErrorValue=6207:s
Filter=6208:s

[Channels digital-output 16-bit]
Label=Output {n}
Value=6300
Polarity=6302:s
ErrorMode=6306:s
ErrorValue=6307:s
Filter=6308:s

[Channels digital-output 32-bit]
Label=Output {n}
Value=6320
Polarity=6322:s
ErrorMode=6326:s
ErrorValue=6327:s
Filter=6328:s

[Channels digital-output single]
Label=Output {n}
Value=622x
Polarity=624x:s
ErrorMode=625x:s
ErrorValue=626x:s
Filter=627x:s

# The top byte of the device type is 1 for a joystick.
[Channels analog-input]
Value=6401;6402;6400
Offset=6431:s
Enable=6423
Triggers=6421:s
UpperLimit=6424:s
LowerLimit=6425:s
Delta=6426:s
NegativeDelta=6427:s
PositiveDelta=6428:s
Rule=one-limit-and-change
UpperInclusive=true
RuleAssumed=true
AxisWhen=1000 mask 0xFF000000=0x01000000

[Channels analog-input float]
Value=6403
Enable=6423

[Channels analog-output]
Value=6411;6412;6410
ErrorMode=6443:s
ErrorValue=6444:s

[Channels analog-output float]
Value=6413
ErrorMode=6443:s
ErrorValue=6445:s
