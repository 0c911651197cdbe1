benchmarks = {
  'bench-client': support_dep,
  'bench-eds': support_dep,
  'bench-fit': support_dep,
  'bench-history': support_dep,
  'bench-limits': support_dep,
  'bench-monitor': support_dep,
  'bench-preview': support_dep,
  'bench-reception': support_dep,
  'bench-recording': support_dep,
  'bench-sim': support_dep,
  'bench-socketcand': support_dep,
}
if get_option('gui')
  benchmarks += {
    'bench-launch': gui_support_dep,
    'bench-trend': gui_support_dep,
    'bench-window': gui_support_dep,
  }
endif

foreach name, dependency : benchmarks
  benchmark(name, executable(name, name + '.c', dependencies: dependency), timeout: 900)
endforeach
