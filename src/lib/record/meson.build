lib_sources += files(
  'ps-entry.c',
  'ps-record.c',
  'ps-waiver.c',
)
