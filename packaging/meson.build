# The shared library is for other programs. Ours link the same objects statically, so they run
# from any prefix and from the build folder.
lib_dir = meson.project_source_root() / 'src/lib'
describe_library = find_program('describe-library.sh')
public_headers = run_command(describe_library, 'headers', lib_dir, check: true).stdout().split()
public_header_files = []
foreach header : public_headers
  public_header_files += files('../src/lib' / header)
  install_headers('../src/lib' / header, subdir: 'panelscope' / fs.parent(header))
endforeach

umbrella_header = custom_target(
  output: 'panelscope.h',
  command: [describe_library, 'umbrella', lib_dir],
  depend_files: public_header_files,
  capture: true,
  install: true,
  install_dir: get_option('includedir') / 'panelscope',
)
exports = custom_target(
  output: 'exports.map',
  command: [describe_library, 'exports', lib_dir],
  depend_files: public_header_files,
  capture: true,
)
libpanelscope_shared = shared_library(
  'panelscope',
  link_whole: libpanelscope,
  link_args: '-Wl,--version-script=' + exports.full_path(),
  link_depends: exports,
  version: meson.project_version(),
  soversion: 0,
  install: true,
)
import('pkgconfig').generate(
  name: 'panelscope',
  description: 'Holds notebook LCD panels against their datasheets',
  version: meson.project_version(),
  libraries: ['-L${libdir}', '-lpanelscope', '-lm'],
  requires: 'gio-2.0 >= ' + glib_version,
  subdirs: 'panelscope',
)

manuals = []
foreach name, program : {'panelscope': panelscope, 'panelscope-cli': panelscope_cli}
  manuals += custom_target(
    input: name + '.1.in',
    output: name + '.1',
    command: [find_program('make-manual.sh'), '@INPUT@', program, meson.project_version()],
    capture: true,
    build_by_default: meson.can_run_host_binaries(),
    install: meson.can_run_host_binaries(),
    install_dir: get_option('mandir') / 'man1',
  )
  install_data('completion.bash', rename: name, install_dir: datadir / 'bash-completion/completions')
endforeach
