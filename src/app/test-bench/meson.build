app_sources += files(
  'stimulus-editor.c',
  'test-bench.c',
)
