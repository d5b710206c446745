app_sources += files(
  'ps-compare-window.c',
  'ps-library-window.c',
  'ps-source-view.c',
  'ps-spec-editor-dialogs.c',
  'ps-spec-editor-list.c',
  'ps-spec-editor.c',
  'ps-spec-form.c',
  'ps-window-import.c',
  'ps-window-specs.c',
)
