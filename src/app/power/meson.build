app_sources += files(
  'ps-capture-card.c',
  'ps-map-editor.c',
  'ps-recorder.c',
  'ps-wave-area.c',
  'ps-window-capture.c',
  'ps-window-channels.c',
)
