subdir('panels')

window_resources = gnome.compile_resources(
  'window-resources',
  'window.gresource.xml',
  source_dir: ['.', '../data/icons'],
  c_name: 'sx_window',
)

manual_resources = gnome.compile_resources(
  'manual-resources',
  'manual.gresource.xml',
  source_dir: '../docs',
  c_name: 'sx_manual',
)
