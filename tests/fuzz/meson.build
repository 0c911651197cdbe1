# libFuzzer targets (docs/fuzzing.md). They link only where all code is instrumented for it, as
# tools/fuzz arranges. Other builds compile them, so that they keep up with the interfaces.
fuzz_sources = files(
  'fuzz-candump.c',
  'fuzz-capture.c',
  'fuzz-eds.c',
  'fuzz-ixxat.c',
  'fuzz-monitor.c',
  'fuzz-peak.c',
  'fuzz-profile.c',
  'fuzz-sdo-client.c',
  'fuzz-simulator.c',
  'fuzz-socketcand.c',
  'fuzz-stored.c',
  'fuzz-table.c',
  'fuzz-vector.c',
)
fuzz_support_sources = files('fuzz.c', 'use-datasheet.c', 'use-log.c', 'use-monitor.c')

is_fuzzing = get_option('c_args').contains('-fsanitize=fuzzer-no-link')
fuzz_lib = static_library('fuzz-support', fuzz_support_sources, is_fuzzing ? [] : fuzz_sources,
  c_args: '-DNT_TEST_SOURCE_DIR="@0@"'.format(meson.project_source_root()),
  include_directories: test_root,
  dependencies: sim_dep,
)

foreach source : is_fuzzing ? fuzz_sources : []
  executable(fs.stem(source), source,
    include_directories: test_root,
    link_args: '-fsanitize=fuzzer',
    link_with: fuzz_lib,
    dependencies: sim_dep,
  )
endforeach
