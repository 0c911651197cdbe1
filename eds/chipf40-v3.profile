# SYS TEC CANopen ChipF40 V3, which has four more digital inputs in place of the PWM outputs. It has
# the product code of the standard version, so its name tells it apart.

[Profile]
Format=1
Title=SYS TEC CANopen ChipF40 V3
Extends=chipf40

[Identity]
Vendor=0x3F
Products=0x217
DeviceNames=*Chip*F40*V3*
ProductNames=*Chip*F40*V3*

[Variants]
Object=2000:00
Eds.0=chipf40-v3
Eds.1=chipf40-v3-1
Eds.2=chipf40-v3-2
Eds.3=chipf40-v3-3
Eds.4=chipf40-v3-4
Eds.5=chipf40-v3-5
Eds.6=chipf40-v3-6

[Object 2000]
Value.0=0: 18 inputs, 8 outputs, 2 analog
Value.1=1: 12 inputs, 8 outputs, 8 analog
Value.2=2: 20 inputs, 8 outputs
Value.3=3: 12 inputs, 16 outputs
Value.4=4: 20 inputs, 8 analog
Value.5=5: 28 inputs
Value.6=6: 20 inputs, 4 outputs, 4 analog

[Pins digital-input when 2000=0]
Pins=13;14;15;16;17;32;31;26;25;24;23;22;21;18;7;8;33;34

[Pins digital-input when 2000=1]
Pins=23;24;25;26;27;28;29;30;7;8;33;34

[Pins digital-input when 2000=2]
Pins=11;12;13;14;15;16;17;18;23;24;25;26;27;28;29;30;7;8;33;34

[Pins digital-input when 2000=3]
Pins=11;12;13;14;15;16;17;18;7;8;33;34

[Pins digital-input when 2000=4]
Pins=23;24;25;26;27;28;29;30;21;22;31;32;1;2;3;4;7;8;33;34

[Pins digital-input when 2000=5]
Pins=11;12;13;14;15;16;17;18;23;24;25;26;27;28;29;30;21;22;31;32;1;2;3;4;7;8;33;34

[Pins digital-input when 2000=6]
Pins=1;2;15;16;17;18;23;24;25;26;27;28;29;30;21;22;7;8;33;34
