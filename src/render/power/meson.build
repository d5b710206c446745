render_sources += files(
  'ps-arrows.c',
  'ps-chart-capture.c',
  'ps-chart-sequence.c',
  'ps-wave-view.c',
  'ps-waveforms.c',
)
