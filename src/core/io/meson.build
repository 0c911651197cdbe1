core_sources += files(
  'carrier.c',
  'channel-group.c',
  'channels-bind.c',
  'channels.c',
  'io-preview.c',
  'io-sending.c',
  'settings.c',
)
