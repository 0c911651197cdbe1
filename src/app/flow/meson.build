app_sources += files(
  'flow-card.c',
  'flow-graph.c',
)
