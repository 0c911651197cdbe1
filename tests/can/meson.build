support_sources += files('bus-helpers.c')

unit_tests += files(
  'test-bus-text.c',
  'test-interface.c',
  'test-local-bus.c',
  'test-socketcand-client.c',
  'test-socketcand-message.c',
  'test-socketcand-server.c',
)
