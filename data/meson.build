datadir = get_option('datadir')

# What `-Dgui=false` installs too.
programs = get_option('gui') ? ['nodetune-cli', 'nodetune'] : ['nodetune-cli']
foreach program : programs
  configure_file(
    input: program + '.1.in',
    output: program + '.1',
    configuration: {'VERSION': meson.project_version()},
    install_dir: get_option('mandir') / 'man1',
  )
  install_data('nodetune.bash',
    rename: program,
    install_dir: datadir / 'bash-completion/completions',
  )
endforeach

if not get_option('gui')
  subdir_done()
endif

i18n = import('i18n')
po_dir = meson.project_source_root() / 'po'

# merge_file() does not watch the translations, so it is given copies that are renewed with them.
templates = {}
foreach kind, source : {
  'desktop': app_id + '.desktop.in',
  'mime.xml': app_id + '.mime.xml.in',
  'metainfo.xml': configure_file(
    input: app_id + '.metainfo.xml.in',
    output: 'metainfo-with-homepage.xml',
    configuration: {'HOMEPAGE': get_option('homepage')},
  ),
}
  templates += {kind: custom_target(
    input: source,
    output: 'template.@0@.in'.format(kind),
    command: ['cp', '@INPUT@', '@OUTPUT@'],
    depends: catalogues,
  )}
endforeach

desktop_files = [
  i18n.merge_file(
    type: 'desktop',
    input: templates['desktop'],
    output: app_id + '.desktop',
    po_dir: po_dir,
    args: ['--keyword=', '--keyword=Name', '--keyword=GenericName', '--keyword=Comment',
           '--keyword=Keywords'],
    install: true,
    install_dir: datadir / 'applications',
  ),
  i18n.merge_file(
    input: templates['metainfo.xml'],
    output: app_id + '.metainfo.xml',
    po_dir: po_dir,
    install: true,
    install_dir: datadir / 'metainfo',
  ),
  i18n.merge_file(
    input: templates['mime.xml'],
    output: app_id + '.xml',
    po_dir: po_dir,
    install: true,
    install_dir: datadir / 'mime/packages',
  ),
]

icons = meson.project_source_root() / 'ui/icons/scalable/apps'
install_data(icons / app_id + '.svg', install_dir: datadir / 'icons/hicolor/scalable/apps')
install_data(icons / app_id + '-symbolic.svg', install_dir: datadir / 'icons/hicolor/symbolic/apps')
install_data(schema_file, install_dir: datadir / 'glib-2.0/schemas')

meson.add_install_script('update-caches', datadir)
