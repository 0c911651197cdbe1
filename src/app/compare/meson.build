app_sources += files(
  'compare-dialog.c',
  'compare-side.c',
  'curve-card.c',
  'curve-overlay.c',
)
