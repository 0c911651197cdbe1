core_sources += files(
  'history-reduce.c',
  'history-thin.c',
  'history.c',
  'signal.c',
)
