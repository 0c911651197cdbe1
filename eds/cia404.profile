# Measuring devices and closed-loop controllers (CiA 404).
#
# Most values exist in four types, told apart by the first digit: 6 for REAL32, and 7, 8 and 9 for
# INTEGER16, 24 and 32. Process values (PV) take their unit and decimals from objects. The scale of
# field values (FV) is the vendor's choice, so they stay raw unless a device's profile says more.

[Profile]
Format=1
Title=Measuring device
Extends=cia301

# Digital inputs and outputs

[Object 6000, 6020]
Role=input

[Object 6020]
Label=Digital input {s}

[Object 6002, 6030, 6202, 6240, 6250, 6260]
Role=setting

[Object 6030]
Label=Digital input {s} polarity

[Object 6200, 6220]
Role=output

[Object 6220]
Label=Digital output {s}

[Object 6240]
Label=Digital output {s} polarity

[Object 6250]
Label=Digital output {s} fault mode

[Object 6260]
Label=Digital output {s} fault state

# Analog inputs

[Object 6100, 7100, 8100, 9100]
Label=Input {s} field value
Role=input

[Object 6130, 7130, 8130, 9130]
Label=Input {s} process value
Role=input

[Object 6140, 7140, 8140, 9140]
Label=Input {s} net value
Role=input

[Object 6110, 6112, 6114, 6126, 6127, 6131, 6132, 61A0, 61A1]
Role=setting

[Object x120, x121, x122, x123, x124, x133, x134, x135, x138, x148, x149 when x>=6 & x<=9]
Role=setting

# Automatic calibration, zero and tare.
[Object 6111, 6125, 6139]
Role=command
Hex=true

[Object 6110]
Label=Input {s} sensor type
Value.1=Thermocouple J
Value.2=Thermocouple K
Value.3=Thermocouple L
Value.4=Thermocouple N
Value.5=Thermocouple R
Value.6=Thermocouple S
Value.7=Thermocouple T
Value.30=Pt100
Value.31=Pt200
Value.32=Pt500
Value.33=Pt1000
Value.40=Voltage
Value.41=±10 V
Value.42=0 to 10 V
Value.50=Current
Value.51=4 to 20 mA
Value.52=0 to 20 mA
Value.60=Frequency
Value.70=Strain gauge
OtherValues=true

[Object 6112]
Label=Input {s} operating mode
Value.0=Off
Value.1=Normal
OtherValues=true

[Object 6114]
Label=Input {s} sample period
Unit=µs

[Object 6120, 7120, 8120, 9120]
Label=Input {s} scaling 1 field value

[Object 6121, 7121, 8121, 9121]
Label=Input {s} scaling 1 process value

[Object 6122, 7122, 8122, 9122]
Label=Input {s} scaling 2 field value

[Object 6123, 7123, 8123, 9123]
Label=Input {s} scaling 2 process value

[Object 6124, 7124, 8124, 9124]
Label=Input {s} offset

[Object 6126]
Label=Input {s} scaling factor

[Object 6127]
Label=Input {s} scaling offset

[Object 6131]
Label=Input {s} unit
Note=A unit code by CiA 303-2, such as 0xFD260000 for mV.
Hex=true

[Object 6132]
Label=Input {s} decimals

[Object 6133, 7133, 8133, 9133]
Label=Input {s} transmit delta

[Object 6134, 7134, 8134, 9134]
Label=Input {s} transmit lower limit

[Object 6135, 7135, 8135, 9135]
Label=Input {s} transmit upper limit

[Object 6148, 7148, 8148, 9148]
Label=Input {s} span start

[Object 6149, 7149, 8149, 9149]
Label=Input {s} span end

[Group status channels]
Objects=6150

[Object 6150]
Label=Input {s} status
Role=input
Value.0=Valid
OtherValues=true
Bit.0=Not valid
Bit.1=Positive overload
Bit.2=Negative overload

[Object 61A0]
Label=Input {s} filter
Value.0=No filter
Value.1=Moving average
Value.2=Repeating average
OtherValues=true

[Object 61A1]
Label=Input {s} filter constant

# Vendors differ on whether the span is in field or process values, so it is left raw.
[Object x121, x123, x124, x130, x133, x134, x135, x138, x140 when x>=6 & x<=9]
UnitFrom=6131:s

[Object x121, x123, x124, x130, x133, x134, x135, x138, x140 when x>=7 & x<=9]
DecimalsFrom=6132:s

# Analog outputs

[Object 6300, 7300, 8300, 9300]
Label=Output {s} process value
Role=output

[Object 6330, 7330, 8330, 9330]
Label=Output {s} field value
Role=output

[Object 6301, 6302, 6310, 6331, 6332, 6340]
Role=setting

[Object x320, x321, x322, x323, x341 when x>=6 & x<=9]
Role=setting

[Object 6301, 6331]
Hex=true

[Object 6310]
Label=Output {s} type

[Object 6340]
Label=Output {s} fault mode

[Object x300, x320, x322 when x>=6 & x<=9]
UnitFrom=6301:s

[Object x300, x320, x322 when x>=7 & x<=9]
DecimalsFrom=6302:s

[Object x321, x323, x330, x341 when x>=6 & x<=9]
UnitFrom=6331:s

[Object x321, x323, x330, x341 when x>=7 & x<=9]
DecimalsFrom=6332:s

[Emcy 5010]
Text=Self-test failed

[Emcy 5020]
Text=Automatic calibration failed

[Emcy 5030]
Text=Sensor fault

[Emcy 6310]
Text=Settings lost

[Emcy F001]
Text=Input overloaded

[Emcy F002]
Text=Output overloaded

# The objects of an input channel. A device's own profile adds to them.

[Block input]
Each=7130;6130;8130;9130;7100;6100;8100;9100
Mode=6112:s
SensorType=6110:s
FilterType=61A0:s
FilterConstant=61A1:s
Field1=7120:s;6120:s;8120:s;9120:s
Process1=7121:s;6121:s;8121:s;9121:s
Field2=7122:s;6122:s;8122:s;9122:s
Process2=7123:s;6123:s;8123:s;9123:s
Factor=6126:s
Offset=6127:s
ProcessUnit=6131:s
ProcessDecimals=6132:s
SpanStart=7148:s;6148:s;8148:s;9148:s
SpanEnd=7149:s;6149:s;8149:s;9149:s
FieldValue=7100:s;6100:s;8100:s;9100:s
ProcessValue=7130:s;6130:s;8130:s;9130:s
Status=6150:s

[Codes mode]
off=0
analog=1

[Codes sensor]
voltage=40
current=50
frequency=60

[Codes filter]
none=0
moving=1
repeating=2
