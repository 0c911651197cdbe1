core_sources += files(
  'emcy.c',
  'heartbeat.c',
  'led.c',
  'nmt.c',
  'pdo.c',
  'producer.c',
  'sdo-observer.c',
  'sdo.c',
  'service.c',
)
