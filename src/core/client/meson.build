core_sources += files(
  'announcer.c',
  'client.c',
  'engine-loop.c',
  'engine.c',
  'outbox.c',
)
