subdir('gallery')
