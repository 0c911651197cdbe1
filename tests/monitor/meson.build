support_sources += files('rig.c', 'traffic.c')
unit_tests += files(
  'test-frame-store.c',
  'test-journal.c',
  'test-monitor-describe.c',
  'test-monitor-events.c',
  'test-monitor-nodes.c',
  'test-monitor-pdos.c',
  'test-session-actions.c',
  'test-session-sim.c',
  'test-session-survey.c',
)
