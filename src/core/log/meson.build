core_sources += files(
  'candump.c',
)
