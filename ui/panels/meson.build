panel_resources = gnome.compile_resources(
  'panel-resources',
  'panels.gresource.xml',
  source_dir: ['.', '../../data/highlighting'],
  c_name: 'sx_panels',
)
