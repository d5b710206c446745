render_sources += files(
  'ps-lot-charts.c',
  'ps-lot-report.c',
)
