app_sources += files(
  'condition-row.c',
  'function-card.c',
  'logic-edits.c',
  'logic-page.c',
  'logic-text.c',
)
