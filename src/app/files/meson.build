app_sources += files(
  'drafts-dialog.c',
  'file-list.c',
  'file-opener.c',
  'library-dialog.c',
  'library-survey.c',
  'new-dialog.c',
  'problems-button.c',
  'recent.c',
)
