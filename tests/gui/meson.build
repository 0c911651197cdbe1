gui_support_sources = files('harness-display.c', 'harness-input.c', 'harness-search.c')
gui_tests = files(
  'test-harness.c',
)
gui_benchmarks = []

subdir('trend')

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

foreach source : gui_benchmarks
  name = fs.stem(source)
  benchmark(name, executable(name, source, dependencies: gui_support_dep), timeout: 900)
endforeach
