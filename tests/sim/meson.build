support_sources += files('rig.c', 'rig-device.c')

unit_tests += files(
  'test-sim-ax031701-rules.c',
  'test-sim-ax031701.c',
  'test-sim-chipf40.c',
  'test-sim-dat7016.c',
  'test-sim-dissector.c',
  'test-sim-errors.c',
  'test-sim-mcan4sg-tools.c',
  'test-sim-mcan4sg.c',
  'test-sim-mcb402.c',
  'test-sim-network.c',
  'test-sim-nmt.c',
  'test-sim-pdos.c',
  'test-sim-sdo-server.c',
)
