# What is installed is the same under sanitizers, but other programs could not link to it.
if get_option('b_sanitize') == 'none'
  test('test-install', find_program('test-install'),
    args: meson.project_build_root(),
    env: {'PYTHONDONTWRITEBYTECODE': '1'},
    depends: [
      api_lib, cli, catalogues, get_variable('app', []), get_variable('desktop_files', []),
      get_variable('help_folders', []),
    ],
    protocol: 'tap',
    suite: 'install',
    timeout: 900,
  )
endif
