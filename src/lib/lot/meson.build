lib_sources += files(
  'ps-lot-add.c',
  'ps-lot-list.c',
  'ps-lot.c',
)
