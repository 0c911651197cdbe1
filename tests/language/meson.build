texts = find_program('test-texts.py')
test('test-texts', texts, depends: help_folders, args: meson.project_build_root(), suite: 'language')

test('test-results', executable('test-results', 'test-results.c', dependencies: support_dep),
  depends: [cli, catalogues],
  protocol: 'tap',
  suite: 'language',
  timeout: 900,
)

if get_option('gui')
  foreach name : ['test-window-german', 'test-window-help']
    test(name, executable(name, name + '.c', dependencies: gui_support_dep),
      depends: [catalogues, help_folders],
      protocol: 'tap',
      suite: 'gui',
      timeout: 900,
    )
  endforeach
endif
