project('nodetune', 'c',
  version: '0.1.0',
  license: 'MIT',
  meson_version: '>= 1.0',
  default_options: [
    'c_std=gnu11',
    'buildtype=debugoptimized',
    'warning_level=2',
    'pkgconfig.relocatable=true',
  ],
)

app_id = 'app.nodetune.Nodetune'
resource_root = '/app/nodetune/Nodetune'
cc = meson.get_compiler('c')
gnome = import('gnome')

add_project_arguments(
  '-D_GNU_SOURCE',
  '-DG_LOG_DOMAIN="nodetune"',
  '-DGETTEXT_PACKAGE="nodetune"',
  '-DNT_APP_ID="@0@"'.format(app_id),
  '-DNT_VERSION="@0@"'.format(meson.project_version()),
  '-DGLIB_VERSION_MIN_REQUIRED=GLIB_VERSION_2_74',
  '-DGLIB_VERSION_MAX_ALLOWED=GLIB_VERSION_2_74',
  cc.get_supported_arguments(
    '-Wformat=2',
    '-Wlogical-op',
    '-Wmissing-prototypes',
    '-Wshadow',
    '-Wstrict-prototypes',
    '-Wundef',
    '-Wvla',
    '-Wwrite-strings',
    # Callbacks have fixed signatures.
    '-Wno-unused-parameter',
  ),
  language: 'c',
)

gio_dep = dependency('gio-2.0', version: '>= 2.74', include_type: 'system')
json_dep = dependency('json-glib-1.0', include_type: 'system')
socketcan_dep = dependency('libsocketcan', include_type: 'system')
math_dep = cc.find_library('m', required: false)
check_dep = dependency('check', version: '>= 0.15', required: get_option('tests'))

# Every file of these folders is compiled in, so the programs run from wherever they are.
resources = {}
foreach name, folder : {'devices': 'eds', 'ui': 'ui'}
  source_dir = meson.current_source_dir() / folder
  list = custom_target(name + '.gresource.xml',
    output: name + '.gresource.xml',
    command: [find_program('tools/list-resources'), source_dir, resource_root / name, '@OUTPUT@'],
    build_always_stale: true,
  )
  resources += {name: custom_target(name + '-resources.c',
    input: list,
    output: name + '-resources.c',
    depfile: name + '-resources.d',
    command: [
      find_program('glib-compile-resources'), '--generate-source', '--internal',
      '--c-name=nt_' + name, '--sourcedir', source_dir, '--dependency-file=@DEPFILE@',
      '--target=@OUTPUT@', '@INPUT@',
    ],
  )}
endforeach

subdir('src')

# Declared here so that the programs are at the top of the build folder.
cli = executable('nodetune-cli', cli_sources, dependencies: [sim_dep, json_dep], install: true)
if get_option('gui')
  app = executable('nodetune', app_main, dependencies: app_dep, install: true)
endif

subdir('po')
subdir('data')
subdir('help')

if check_dep.found()
  subdir('tests')
endif
