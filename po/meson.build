# The template is made by tools/update-po, which reads more kinds of file than Meson's own targets.
catalogues = import('i18n').gettext(meson.project_name(), args: ['--from-code=UTF-8'])[0]
