# Differs from the AX031701 in indexes, counts, source numbers, codes and the meaning of time.

[Profile]
Format=1
Title=Three tables
Extends=cia404

[Identity]
Vendor=0xABCDEF
Products=3

[Object 7100, 7120, 7122]
Unit=bar
Decimals=2

[Object 5z00]
Value.0=Not used
Value.4=Setpoint
Value.7=Curve
Value.9=Input

[Object 5z07, 5z08]
DecimalsFrom=5z03

[Block received]
Each=2200
Value=2200:s
Low=2201:s
High=2202:s

[Block table]
Each=5z00
Source=5z00
Number=5z01
Axis=5z02
YDecimals=5z03
Response=5z05:s
X=5z06:s
Y=5z07:s
Output=5z08
TimeBase=start

[Codes source]
none=0
received=4
table=7
input=9

[Codes axis]
data=1
time=2

[Codes response]
ramp=0
jump=1
ignore=2

[Order 5z06]

[Limit 5z06 when 5z02=1]
FromSource=true
