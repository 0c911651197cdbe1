core_sources += files(
  'decoder.c',
  'notes-reader.c',
  'notes-writer.c',
  'recorder.c',
  'recording-load.c',
  'recording.c',
  'scribe.c',
  'trial.c',
  'what-if.c',
)
