# An invented device for the tests of the monitor.
[Profile]
Format=1
Title=Gauge

[Identity]
Vendor=0xABC
Products=7

[Timing]
RequestGap=2

[Object 2000:01]
Label=Pressure
Unit=bar
DecimalsFrom=2001
Invalid=0x7FFF

[Object 2000:02]
Label=Offset

[Object 2002:01]
Label=Alarm

[Object 2002:02]
Label=Ready

[Emcy 5030]
Text=Sensor fault, channel {b3}
