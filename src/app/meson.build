app_sources = files(
  'ps-application.c',
  'ps-chart-view.c',
  'ps-detail-row.c',
  'ps-dialogs.c',
  'ps-document.c',
  'ps-edid-page.c',
  'ps-export.c',
  'ps-field-editor.c',
  'ps-field-tree.c',
  'ps-file-chooser.c',
  'ps-findings-list.c',
  'ps-folding-box.c',
  'ps-hex-view.c',
  'ps-job-bar.c',
  'ps-overview-page.c',
  'ps-page.c',
  'ps-preferences.c',
  'ps-settings.c',
  'ps-tab-stop.c',
  'ps-topic-page.c',
  'ps-widgets.c',
  'ps-window-arrivals.c',
  'ps-window-backups.c',
  'ps-window-devices.c',
  'ps-window-doctor.c',
  'ps-window-export.c',
  'ps-window-open.c',
  'ps-window-pages.c',
  'ps-window-write.c',
  'ps-window.c',
  'ps-worker.c',
)
subdir('lot')
subdir('optics')
subdir('power')
subdir('record')
subdir('specs')
subdir('tuners')

# A library, so that the tests can drive the very window that users get.
libapp = static_library(
  'panelscope-app',
  app_sources,
  app_resources,
  compiled_schema,
  include_directories: app_resources_include,
  dependencies: [device_dep, pdf_dep, render_dep, gtk_deps],
)

app_dep = declare_dependency(
  link_with: libapp,
  include_directories: include_directories('.'),
  dependencies: [device_dep, pdf_dep, render_dep, gtk_deps],
)

panelscope = executable('panelscope', 'main.c', dependencies: app_dep, install: true)
