support_sources += files('client-peer.c')

unit_tests += files(
  'test-client.c',
  'test-client-adapter.c',
  'test-client-sim.c',
  'test-client-thread.c',
)
