core_sources += files(
  'bus-text.c',
  'bus.c',
  'frame-queue.c',
  'local-bus.c',
)
