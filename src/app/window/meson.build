app_sources += files(
  'bus-actions.c',
  'change-bar.c',
  'edit-actions.c',
  'node-actions.c',
  'page-stack.c',
  'sidebar.c',
  'silence-hint.c',
  'subject-row.c',
  'trend-feed.c',
  'window.c',
)
