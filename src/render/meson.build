render_sources = files(
  'ps-canvas.c',
  'ps-chart-bandwidth.c',
  'ps-chart-beat.c',
  'ps-chart-gamut.c',
  'ps-chart-gauges.c',
  'ps-chart-pinout.c',
  'ps-chart-plan.c',
  'ps-chart-reach.c',
  'ps-chart-timing.c',
  'ps-chart-white.c',
  'ps-chart.c',
  'ps-diagram.c',
  'ps-hex.c',
  'ps-image.c',
  'ps-pages-table.c',
  'ps-pages.c',
  'ps-picture.c',
  'ps-report-cover.c',
  'ps-report.c',
  'ps-theme.c',
)
subdir('lot')
subdir('optics')
subdir('power')

librender = static_library('panelscope-render', render_sources, dependencies: [lib_dep, cairo_deps])

render_dep = declare_dependency(
  link_with: librender,
  include_directories: include_directories('.'),
  dependencies: [lib_dep, cairo_deps],
)
