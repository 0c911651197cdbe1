gui_tests += files(
  'test-plot.c',
  'test-trend-export.c',
  'test-trend-model.c',
  'test-trend-panel.c',
  'test-trend-render.c',
)
