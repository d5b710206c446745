lib_sources += files(
  'ps-archive-capture.c',
  'ps-archive-pack.c',
  'ps-archive-unpack.c',
  'ps-unit-summary.c',
)
