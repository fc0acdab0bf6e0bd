gallery_resources = gnome.compile_resources(
  'gallery-resources',
  'gallery.gresource.xml',
  c_name: 'sx_gallery',
)
