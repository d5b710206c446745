test('catalogs', find_program('test-catalogs.sh'), env: test_env, protocol: 'tap', timeout: 300)

test(
  'desktop',
  find_program('test-desktop.sh'),
  args: [meson.project_source_root(), meson.project_build_root(), meson.project_version()],
  depends: [desktop_files, manuals, libpanelscope_shared, umbrella_header],
  env: test_env,
  protocol: 'tap',
  timeout: 300,
)
