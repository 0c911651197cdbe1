core_sources += files(
  'adapter.c',
  'channel.c',
  'device.c',
  'plan.c',
  'procedure.c',
  'search.c',
  'traits.c',
)
