core_sources += files(
  'workspace-choices.c',
  'workspace.c',
)
