app_sources += files(
  'flow-card.c',
)
