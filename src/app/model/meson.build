app_sources += files(
  'bus-opener.c',
  'edit.c',
  'reversed-list.c',
  'subject.c',
  'tuner-channel.c',
  'tuner.c',
  'workbench.c',
)
