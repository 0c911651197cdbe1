app_sources += files(
  'bus-opener.c',
  'edit.c',
  'recorded-settings.c',
  'reversed-list.c',
  'subject-custom.c',
  'subject.c',
  'tuner-channel.c',
  'tuner-recorded.c',
  'tuner.c',
  'workbench-choices.c',
  'workbench-recording.c',
  'workbench.c',
)
