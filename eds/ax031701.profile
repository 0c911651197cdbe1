# Axiomatic AX031701 single universal input controller, from its user manual UMAX031701.
# docs/profiles.md and docs/profile-blocks.md describe the format, and docs/assumptions.md explains
# what is marked as assumed.

[Profile]
Format=1
Title=Axiomatic AX031701
Extends=cia404

[Identity]
Vendor=0x55
Products=0xAA031701
ProductNames=*AX031701*

# The manual knows only the global switch, gives each request with its shortest length, and has the
# device restart at the end.
[LSS]
GlobalOnly=true
ShortRequests=true
Restarts=true

# Communication

[Object 1002]
Role=status
Hex=true

[Object 1020]
Role=status
Hex=true
Note=The firmware's build date and time, in hexadecimal digits.

[Object 1029:01-05]
Value.0=Go to pre-operational
Value.1=No change of state
Value.2=Stop
OtherValues=false

[Object 1029:01]
Label=On a communication fault

[Object 1029:02]
Label=On a digital input fault

[Object 1029:03]
Label=On an analog input fault

[Object 1029:04]
Label=On a digital output fault

[Object 1029:05]
Label=On an analog output fault

[Group start-up own]
Objects=5555

[Object 5555]
Label=Start in operational
Note=Only for use without a CANopen master.
Value.0=No
Value.1=Yes

[Emcy F001]
Text=Input overload

[Emcy F001 when b4=0x20]
Text=Input {b3} out of range, high
Assumed=true

[Emcy F001 when b4=0x40]
Text=Input {b3} out of range, low
Assumed=true

[Emcy 8100]
Text=RPDO timeout

[Emcy 8130 when b4=0x10]
Text=Life guarding timeout
Assumed=true

[Emcy 8130 when b4=0x80]
Text=Heartbeat of node {b3} lost
Assumed=true

# The input

[Object 6112]
Label=Operating mode
Value.0=Off
Value.1=Analog
Value.10=Digital
Value.20=Analog and on/off
OtherValues=false

[Object 6110]
Label=Sensor type
Value.40=Voltage
Value.50=Current
Value.60=Frequency or RPM
Value.10000=PWM
Value.10010=Counter
OtherValues=false

[Object 2100]
Label=Range

[Object 2100 when 6110:s=40]
Value.0=0 to 5 V
Value.1=0 to 10 V

[Object 2100 when 6110:s=50]
Value.0=0 to 20 mA
Value.1=4 to 20 mA

[Object 2100 when 6110:s=60,10000]
Value.0=0.5 Hz to 20 kHz

[Object 2100 when 6110:s=10010]
Value.0=Pulse count
Value.1=Pulses in a time window
Value.2=Time for a number of pulses

[Object 2101]
Label=Pulses per revolution
Note=With 0, the input measures hertz and not RPM.

[Object 2102]
Label=Field value decimals
Role=status

[Object 2103]
Label=Mains filter
Value.0=Off
Value.1=50 Hz
Value.2=60 Hz
Value.3=50 Hz and 60 Hz

[Object 2020]
Label=Pull resistor
Value.0=None
Value.1=10 kΩ pull-up, active low
Value.2=10 kΩ pull-down, active high

[Object 2021]
Label=Debounce time
Unit=ms

[Object 6030]
Label=Polarity
Value.0=Normal
Value.1=Inverse
Value.2=Latched
OtherValues=false

[Object 2030]
Label=Edge filter
Value.0=Off
Value.1=111 ns
Value.2=1.78 µs
Value.3=14.22 µs

[Object 2031]
Label=Frequency overflow
Unit=Hz

[Object 2040]
Label=Restart count at
Unit=pulses

[Object 2041]
Label=Time window
Unit=ms

[Object 2042]
Label=Pulse window
Unit=pulses
Assumed=true
Note=The manual gives no free index for this object; 2042h is assumed.

[Object 61A0]
Label=Filter
Value.0=None
Value.1=Moving average
Value.2=Repeating average
OtherValues=false

[Object 61A1]
Label=Filter constant
Note=The number of readings that are averaged, one each millisecond.

[Object 6020]
Label=Input {s} state
Value.0=Off
Value.1=On

[Object 7100:01]
Label=Input 1
Unit=
DecimalsFrom=2102:s

[Object 7100:01 when 6110:s=40]
Unit=V
Decimals=3

[Object 7100:01 when 6110:s=50]
Unit=mA
Decimals=3

[Object 7100:01 when 6110:s=60 & 2101:s=0]
Unit=Hz
Decimals=0
Signed=false

[Object 7100:01 when 6110:s=60 & 2101:s!=0]
Unit=rpm
Decimals=1
Signed=false

[Object 7100:01 when 6110:s=10000]
Unit=%
Decimals=1

[Object 7100:01 when 6110:s=10010]
Unit=pulses
Decimals=0
Signed=false

# The manual gives three decimals for both windows, though this one counts pulses.
[Object 7100:01 when 6110:s=10010 & 2100:s=1]
Assumed=true

[Object 7100:01 when 6110:s=10010 & 2100:s=2]
Unit=s
Decimals=3

[Object 7100:01 when 6112:s=10]
Unit=
Decimals=0
Signed=true
Assumed=false

[Object 7100:02]
Label=Input 1 frequency
Unit=Hz
Decimals=0
Signed=false
Assumed=true

[Object 7120]
Label=Scaling point 1, field value
Like=7100:s
Note=Also the low end of the range that tables see.

[Object 7122]
Label=Scaling point 2, field value
Like=7100:s
Note=Also the high end of the range that tables see.

[Object 7148]
Label=Span start
Like=7100:s
Note=A reading below this is a fault.

[Object 7149]
Label=Span end
Like=7100:s
Note=A reading above this is a fault.

[Object 2111]
Label=Fault hysteresis
Like=7100:s
Note=How far inside the span the reading must return to clear a fault.

[Object 2110]
Label=Detect faults
Value.0=No
Value.1=Yes

[Object 2112]
Label=Fault delay
Unit=ms

[Object 6132]
Label=Process value decimals

[Object 7121]
Label=Scaling point 1, process value

[Object 7123]
Label=Scaling point 2, process value

[Object 7130]
Label=Input {s} process value

[Object 7121, 7123, 7130]
Unit=
DecimalsFrom=6132:s

[Object 7121, 7123, 7130 when 6110:s=60,10010 & 6112:s!=10]
Signed=false

# Scaled one to one, the process value has the unit of the field value.
[Object 7130 when 7121:s=7120:s & 7123:s=7122:s & 6132:s=2102:s]
Like=7100:s

# Other sources

[Object 2500]
Label=Received {s}
Role=output
DecimalsFrom=2502:s

[Object 2502]
Label=Received {s} decimals

[Object 2520]
Label=Received {s} low
Like=2500:s

[Object 2522]
Label=Received {s} high
Like=2500:s

[Object 5010]
Label=Constant {s}
Note=Compared with raw values: 2500 stands for 2.500 V.

[Object 5020]
Label=Supply voltage
Unit=V
ShownDecimals=1

[Object 5030]
Label=Processor temperature
Unit=°C
ShownDecimals=1

[Values source]
Value.0=Not used
Value.1=Received value
Value.2=Input
Value.3=Constant
Value.4=Lookup table
Value.5=Logic block
Value.6=Supply voltage
Value.7=Processor temperature
AssumedValues=2;4;5;6;7

# Lookup tables

[Object 30z0]
Label=Table {z} source
Values=source

[Object 30z1]
Label=Table {z} source number

[Object 30z2]
Label=Table {z} X decimals

[Object 30z3]
Label=Table {z} Y decimals

[Object 30z4:01]
Label=Table {z} X axis
Value.0=Data
Value.1=Time

[Object 30z4:02-0B]
Label=Table {z} response {s}
Value.0=Ignore
Value.1=Ramp
Value.2=Jump

[Object 30z5]
Label=Table {z} X{s}
DecimalsFrom=30z2

[Object 30z5 when 30z0=1 & 30z1>=1]
Like=2500:(30z1)

[Object 30z5 when 30z0=2 & 30z1=1]
Like=7100:01
Signed=true

[Object 30z5 when 30z0=5]
Unit=%
Decimals=1

[Object 30z5 when 30z0=6]
Unit=V

[Object 30z5 when 30z0=7]
Unit=°C

[Object 30z5 when 30z4:01=1]
Unit=ms
Decimals=0
Signed=true
Assumed=true
Note=The time since the previous point.

[Object 30z6]
Label=Table {z} Y{s}
DecimalsFrom=30z3

[Object 30z7]
Label=Table {z}
DecimalsFrom=30z3

# Logic blocks

[Object 4000]
Label=Logic {s} enabled
Value.0=No
Value.1=Yes

[Object 4010]
Label=Logic {s} selected table
Role=input

[Object 4020]
Label=Logic {s}
Unit=%
Decimals=1

[Object 4x02]
Value.0=Default
Value.1=1 and 2 and 3
Value.2=1 or 2 or 3
Value.3=(1 and 2) or 3
Value.4=(1 or 2) and 3

[Object 4xyz:01, 4xyz:03 when x>=1 & y>=1]
Values=source

[Object 4xyz:05 when x>=1 & y>=1]
Value.0=Equal
Value.1=Not equal
Value.2=Greater than
Value.3=Greater than or equal
Value.4=Less than
Value.5=Less than or equal

# Blocks

[Block input]
Each=7100:01
Model=universal
Range=2100:s
PulsesPerRevolution=2101:s
Pull=2020:s
Polarity=6030:s
Debounce=2021:s
EdgeFilter=2030:s
FrequencyOverflow=2031:s
ResetCount=2040:s
TimeWindow=2041:s
PulseWindow=2042:s
MainsFilter=2103:s
FaultEnable=2110:s
Hysteresis=2111:s
FaultDelay=2112:s
FieldDecimals=2102:s
State=6020:s
Frequency=7100:02

[Block received]
Each=2500
Value=2500:s
Decimals=2502:s
Low=2520:s
High=2522:s

[Block constant]
Each=5010
Value=5010:s

[Block supply]
Each=5020
Value=5020

[Block temperature]
Each=5030
Value=5030

[Block table]
Each=30z0
Source=30z0
Number=30z1
XDecimals=30z2
YDecimals=30z3
Axis=30z4:01
Response=30z4:s
X=30z5:s
Y=30z6:s
Output=30z7
TimeBase=previous
TimeBaseAssumed=true

[Block logic]
Each=4x01:01
Enable=4000:x
SelectedTable=4010:x
Output=4020:x
Table=4x01:y
Combination=4x02:y
LeftSource=4xyz:01
LeftNumber=4xyz:02
RightSource=4xyz:03
RightNumber=4xyz:04
Operator=4xyz:05

# To correct one of these, change [Values source] and the conditions on 30z0 above as well.
[Codes source]
none=0
received=1
input=2
constant=3
table=4
logic=5
supply=6
temperature=7
Assumed=input;table;logic;supply;temperature

[Codes axis]
data=0
time=1

[Codes response]
ignore=0
ramp=1
jump=2

[Codes operator]
equal=0
not-equal=1
greater=2
greater-equal=3
less=4
less-equal=5

[Codes combination]
default=0
all=1
any=2
and-or=3
or-and=4

[Codes mode]
digital=10
analog-switch=20

[Codes sensor]
pwm=10000
counter=10010

[Codes pull]
none=0
up=1
down=2

[Codes polarity]
normal=0
inverse=1
latched=2

# Limits

[Limit 1017]
Except=1..9

[Limit 2021, 2112]
Max=60000

[Limit 2031]
Max=50

[Limit 2101]
Max=1000

[Limit 61A1]
Min=1
Max=1000

[Limit 6132, 2502, 30z2, 30z3]
Max=4

[Limit 30z1]
Max=6

[Limit 4xyz:02, 4xyz:04 when x>=1 & y>=1]
Max=6

[Limit 4x01]
Min=1
Max=6

[Order 7148]
Then=7120:s;7122:s;7149:s

[Limit 7148, 7120, 7122, 7149, 2111]
Min=0

[Limit 7148, 7120, 7122 when 6110:s=40 & 2100:s=0 & 6112:s!=10]
Max=5000

[Limit 7149 when 6110:s=40 & 2100:s=0 & 6112:s!=10]
Max=5500

[Limit 2111 when 6110:s=40 & 2100:s=0 & 6112:s!=10]
Max=500

[Limit 7148, 7120, 7122 when 6110:s=40 & 2100:s=1 & 6112:s!=10]
Max=10000

[Limit 7149 when 6110:s=40 & 2100:s=1 & 6112:s!=10]
Max=11000

[Limit 2111 when 6110:s=40 & 2100:s=1 & 6112:s!=10]
Max=1000

[Limit 7148, 7120, 7122 when 6110:s=50 & 6112:s!=10]
Max=20000

[Limit 7149 when 6110:s=50 & 6112:s!=10]
Max=22000

[Limit 2111 when 6110:s=50 & 6112:s!=10]
Max=2000

[Limit 7148, 7120, 7122 when 6110:s=60 & 2101:s=0 & 6112:s!=10]
Max=20000

[Limit 7149 when 6110:s=60 & 2101:s=0 & 6112:s!=10]
Max=22000

[Limit 2111 when 6110:s=60 & 2101:s=0 & 6112:s!=10]
Max=2000

[Limit 7148, 7120, 7122 when 6110:s=60 & 2101:s!=0 & 6112:s!=10]
Max=60000

[Limit 2111 when 6110:s=60 & 2101:s!=0 & 6112:s!=10]
Max=6000

[Limit 7148, 7120, 7122 when 6110:s=10000 & 6112:s!=10]
Max=1000

[Limit 7149 when 6110:s=10000 & 6112:s!=10]
Max=1100

[Limit 2111 when 6110:s=10000 & 6112:s!=10]
Max=100

[Limit 7120, 7122, 7149 when 6110:s=50 & 2100:s=1 & 6112:s!=10]
Min=4000

[Limit 7148, 7120, 7122, 7149 when 6110:s=60 & 2101:s=0 & 6112:s!=10]
Min=1

[Order 2520]
Then=2522:s
Strict=true

[Order 30z5 when 30z4:01=0]

[Limit 30z5 when 30z4:01=0]
FromSource=true

[Limit 30z5:01 when 30z4:01=1]
Min=0
Max=0

[Limit 30z5:02-0B when 30z4:01=1]
Min=1
Max=86400000

# Side effects

[Effect 6110 when 6110:s=40,50]
Set=2020:s=0

[Effect 6110]
Set=2100:s=0
Preset=input

[Effect 2100]
Preset=input

# Assumed, as is the next.
[Effect 6112]
OnFlip=6112:s=10
Preset=input

[Effect 2101 when 6110:s=60 & 6112:s!=10]
OnFlip=2101:s=0
Preset=input

[Effect 30z4:01 when 30z4:01=1]
Set=30z2=0;30z5:01=0;30z6:01=0

# Assumed.
[Effect 30z0, 30z1 when 30z4:01=0]
OnChange=true
Spread=true
Certain=false

[Preset input when 6110:s=40 & 2100:s=0]
Set=2102:s=3;7148:s=200;7120:s=500;7122:s=4500;7149:s=4800;2111:s=100

[Preset input when 6110:s=40 & 2100:s=1]
Set=2102:s=3;7148:s=200;7120:s=500;7122:s=9500;7149:s=9800;2111:s=200

[Preset input when 6110:s=50 & 2100:s=0]
Set=2102:s=3;7148:s=0;7120:s=0;7122:s=20000;7149:s=20000;2111:s=250

[Preset input when 6110:s=50 & 2100:s=1]
Set=2102:s=3;7148:s=1000;7120:s=4000;7122:s=20000;7149:s=21000;2111:s=250

[Preset input when 6110:s=60 & 2101:s=0]
Set=2102:s=0;7148:s=100;7120:s=150;7122:s=2400;7149:s=2500;2111:s=5

[Preset input when 6110:s=60 & 2101:s!=0]
Set=2102:s=1;7148:s=500;7120:s=1000;7122:s=30000;7149:s=33000;2111:s=100

[Preset input when 6110:s=10000]
Set=2102:s=1;7148:s=10;7120:s=50;7122:s=950;7149:s=990;2111:s=10

[Preset input when 6110:s=10010 & 2100:s=0]
Set=2102:s=0;7148:s=0;7120:s=0;7122:s=60000;7149:s=60000;2111:s=60000

[Preset input when 6110:s=10010 & 2100:s!=0]
Set=2102:s=3;7148:s=0;7120:s=0;7122:s=60000;7149:s=60000;2111:s=60000

[Preset input when 6112:s=10]
Set=2102:s=0;7148:s=0;7120:s=0;7122:s=1;7149:s=1;2111:s=0

[Preset input]
Set=6132:s=2102:s;7121:s=7120:s;7123:s=7122:s
