app_sources += files(
  'fault-card.c',
  'node-text.c',
  'overview-page.c',
  'status-card.c',
)
