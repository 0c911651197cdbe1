core_sources += files(
  'bus-open.c',
  'bus-text.c',
  'bus.c',
  'frame-queue.c',
  'interface.c',
  'link.c',
  'local-bus.c',
  'socketcan.c',
  'socketcand-client.c',
  'socketcand-message.c',
  'socketcand-server.c',
  'socketcand-stream.c',
)
