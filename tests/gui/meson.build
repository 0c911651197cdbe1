gui_support_sources = files(
  'audit.c',
  'harness-display.c',
  'harness-input.c',
  'harness-search.c',
  'window-harness.c',
)
gui_tests = files(
  'test-harness.c',
  'test-window-monitor.c',
  'test-window-objects.c',
)

subdir('trend')
subdir('inputs')
subdir('tables')
subdir('logic')
subdir('pdos')
subdir('supervision')
subdir('io')
subdir('overview')
subdir('flow')
subdir('lss')
subdir('files')
subdir('replay')
subdir('tour')

gui_support_dep = declare_dependency(
  link_with: static_library('gui-support', gui_support_sources,
    dependencies: [support_dep, app_dep],
  ),
  dependencies: [support_dep, app_dep],
)

foreach source : gui_tests
  name = fs.stem(source)
  test(name, executable(name, source, dependencies: gui_support_dep),
    protocol: 'tap',
    suite: 'gui',
    timeout: 900,
  )
endforeach

# It needs a kernel with CAN, so the SocketCAN suite runs it.
socketcan_gui_tests = [
  executable('test-window-socketcan', 'test-window-socketcan.c', '../socketcan/kernel.c',
    dependencies: gui_support_dep,
  ),
]

executable('screenshots', 'screenshots.c', dependencies: gui_support_dep)
