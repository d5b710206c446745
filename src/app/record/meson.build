app_sources += files(
  'ps-checklist-page.c',
  'ps-limit-row.c',
  'ps-photo-list.c',
  'ps-print.c',
  'ps-recovery.c',
  'ps-waive.c',
  'ps-window-file.c',
  'ps-window-recent.c',
)
