tuning_support_dep = declare_dependency(
  link_with: static_library('tuning-support', 'tuning-support.c', dependencies: bench_dep),
  include_directories: include_directories('.'),
  dependencies: bench_dep,
)

test_programs += [
  {'source': files('test-tune-timing.c'), 'uses': tuning_support_dep, 'needs': 'bench'},
  {'source': files('test-tune-timing-command.c'), 'uses': tuning_support_dep, 'needs': 'bench'},
  {'source': files('test-tune-sequence.c'), 'uses': tuning_support_dep, 'needs': 'bench'},
  {'source': files('test-tune-backlight.c'), 'uses': tuning_support_dep, 'needs': 'bench'},
  {'source': files('test-tune-color.c'), 'uses': tuning_support_dep, 'needs': 'bench'},
]
