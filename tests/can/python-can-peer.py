"""Connects python-can to the socketcand server on the given port and checks a burst of frames."""
import logging
import sys

import can

# It warns of every read that ends inside a message.
logging.disable(logging.WARNING)

port, count = int(sys.argv[1]), int(sys.argv[2])
bus = can.Bus(interface="socketcand", channel="can0", host="127.0.0.1", port=port)
bus.send(can.Message(arbitration_id=0x80, is_extended_id=False))
bus.send(can.Message(arbitration_id=0x1ABCDEF, data=[1, 0xF0]))

expected = 0
while expected < count:
    message = bus.recv()
    if message.arbitration_id == 0x181:
        number = int.from_bytes(message.data, sys.byteorder)
        if number != expected:
            sys.exit(f"frame {number} came instead of {expected}")
        expected += 1
