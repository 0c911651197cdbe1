app_sources += files(
  'fault-card.c',
  'led-lookup.c',
  'node-text.c',
  'overview-page.c',
  'register-card.c',
  'status-card.c',
)
