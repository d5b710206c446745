lib_sources += files(
  'ps-compare-limits.c',
  'ps-compare-pins.c',
  'ps-compare.c',
)
