support_sources += files('frame-script.c', 'sdo-rig.c')

unit_tests += files(
  'test-emcy.c',
  'test-heartbeat.c',
  'test-led.c',
  'test-lss-master.c',
  'test-nmt.c',
  'test-pdo.c',
  'test-sdo-client.c',
  'test-sdo-observer.c',
  'test-sdo-queue.c',
  'test-tshark.c',
)
