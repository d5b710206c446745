app_sources += files(
  'ps-lot-window.c',
  'ps-station-window.c',
  'ps-window-lot.c',
)
