core_sources += files(
  'stimulus.c',
)
