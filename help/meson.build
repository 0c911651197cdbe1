# Each language is built as LANGUAGE/nodetune/*.page, as it is installed, so that F1 also works from
# the build folder. Meson's own gnome.yelp() translates only while installing.
help_pages = files(
  'C/change-node-id.page',
  'C/compare.page',
  'C/connect.page',
  'C/copy-settings.page',
  'C/drive-io.page',
  'C/edit-object.page',
  'C/find-devices.page',
  'C/fit-curve.page',
  'C/index.page',
  'C/look-at-frames.page',
  'C/map-pdos.page',
  'C/read-fault.page',
  'C/replay.page',
  'C/scale-sensor.page',
  'C/set-conditions.page',
  'C/shape-curve.page',
  'C/supervise.page',
  'C/watch-signals.page',
  'C/work-offline.page',
  'C/write-changes.page',
)

help_languages = {'C': []}
if find_program('itstool', required: false).found()
  foreach language : import('fs').read('LINGUAS').split()
    help_languages += {language: files(language / language + '.po')}
  endforeach
else
  warning('Without itstool, the help is built only in English.')
endif

help_folders = []
foreach language, translation : help_languages
  help_folders += custom_target('help-' + language,
    input: [translation, help_pages],
    output: language,
    command: [find_program('../tools/build-help'), '@OUTPUT@', '@INPUT@'],
    install: true,
    install_dir: get_option('datadir') / 'help',
  )
endforeach
