app_sources += files(
  'consumer-row.c',
  'group-card.c',
  'supervision-page.c',
)
