optical_dep = declare_dependency(
  link_with: static_library(
    'optical-support',
    'optical-support.c',
    c_args: '-DSCRIPTED_METER_FOLDER="@0@"'.format(meson.current_source_dir()),
    dependencies: support_dep,
  ),
  include_directories: include_directories('.'),
  dependencies: [support_dep, optics_deps],
)

test_programs += [
  {'source': files('test-optical-read.c'), 'uses': [optical_dep, device_dep]},
  {'source': files('test-optical-check.c'), 'uses': [optical_dep, device_dep]},
  {'source': files('test-color.c'), 'uses': [optical_dep, device_dep]},
  {'source': files('test-photodiode.c'), 'uses': [optical_dep, device_dep]},
  {'source': files('test-meter.c'), 'uses': [optical_dep, device_dep]},
]
