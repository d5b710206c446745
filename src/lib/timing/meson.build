lib_sources += files(
  'ps-cvt.c',
  'ps-modeline.c',
  'ps-timing-check.c',
  'ps-timing.c',
)
