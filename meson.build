project(
  'panelscope',
  'c',
  version: '0.1.0',
  license: 'GPL-3.0-or-later',
  meson_version: '>= 1.0',
  default_options: ['c_std=gnu11', 'warning_level=2', 'buildtype=debugoptimized'],
)

fs = import('fs')
gnome = import('gnome')
i18n = import('i18n')
cc = meson.get_compiler('c')

application_id = 'io.github.panelscope.Panelscope'

# The floor is Debian 12. The guards below keep newer API out, and newer deprecations quiet.
glib_version = '2.74'
gtk_version = '4.8'
adwaita_version = '1.2'

glib_dep = dependency('gio-2.0', version: '>= ' + glib_version)
math_dep = cc.find_library('m', required: false)
libusb_dep = dependency('libusb-1.0')
cairo_deps = [dependency('pangocairo'), dependency('cairo-pdf'), dependency('cairo-svg'), dependency('gdk-pixbuf-2.0')]
gtk_deps = [
  dependency('gtk4', version: '>= ' + gtk_version),
  dependency('libadwaita-1', version: '>= ' + adwaita_version),
]

project_args = [
  '-D_GNU_SOURCE',
  '-DG_LOG_DOMAIN="panelscope"',
  '-DGETTEXT_PACKAGE="panelscope"',
  '-DPS_APPLICATION_ID="@0@"'.format(application_id),
  '-DPS_LOCALE_DIR="@0@"'.format(get_option('prefix') / get_option('localedir')),
  '-DPS_VERSION="@0@"'.format(meson.project_version()),
]
foreach prefix, version : {'GLIB': glib_version, 'GDK': gtk_version, 'ADW': adwaita_version}
  foreach guard : ['MIN_REQUIRED', 'MAX_ALLOWED']
    project_args += '-D@0@_VERSION_@1@=@0@_VERSION_@2@'.format(prefix, guard, version.underscorify())
  endforeach
endforeach
project_args += cc.get_supported_arguments(
  '-Wformat=2',
  '-Wmissing-prototypes',
  '-Wshadow',
  '-Wstrict-prototypes',
  '-Wundef',
  '-Wvla',
  '-Wwrite-strings',
  '-Werror=implicit-function-declaration',
  # Callbacks have fixed signatures, and tables leave their last members zero.
  '-Wno-unused-parameter',
  '-Wno-missing-field-initializers',
)
add_project_arguments(project_args, language: 'c')

subdir('data')
subdir('src/lib')
subdir('src/device')
subdir('src/pdf')
subdir('src/render')
subdir('src/cli')
subdir('resources')
subdir('src/app')
subdir('packaging')
subdir('help')
subdir('po')

if get_option('tests')
  subdir('tests')
  subdir('benchmarks')
endif
